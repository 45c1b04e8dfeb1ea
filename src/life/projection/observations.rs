//! Deaths and exposures as a scenario gives them, and the same by year and age.

use std::ops::RangeInclusive;

use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::report::Unit;
use crate::samples::mortality::MortalitySample;
use crate::scenario::Error;
use crate::scenario::attributes::{Attributes, input, number, whole};
use crate::scenario::field::Content;

/// Less than this many person-years, or deaths, counts as none.
pub const NEGLIGIBLE: f64 = 1e-9;

const YEAR_HEADINGS: &[&str] = &["calendar year", "period", "yr"];
const DEATH_HEADINGS: &[&str] = &["death", "death count", "number of deaths", "d", "dx", "dxt"];
const EXPOSURE_HEADINGS: &[&str] =
    &["exposures", "central exposure", "exposed to risk", "person years", "population", "etr", "e", "ext"];

#[derive(Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum MortalityInput {
    /// # A bundled sample
    Sample(#[schemars(title = "Sample", transform = input(json!("denmark-male")))] MortalitySample),
    /// # My own data
    /// One population, with a row for each year and single age, in any order. The exposure is in
    /// person-years. The table that this starts with is synthetic.
    Values(
        #[schemars(title = "Rows", transform = input(synthetic_rows()).rows(1, 40_000).holding(Content::Mortality))]
         Vec<Row>,
    ),
}

#[derive(Deserialize, JsonSchema)]
pub struct Row {
    /// # Year
    #[schemars(transform = calendar_year(2020).required().continuing(0.0).known_as(YEAR_HEADINGS))]
    year: u32,
    /// # Age
    #[schemars(transform = whole(65).between(0.0, 150.0).required().continuing(1.0).known_as(&["x"]))]
    age: u32,
    /// # Deaths
    #[schemars(transform = number(100.0).between(0.0, 1e9).required().known_as(DEATH_HEADINGS))]
    deaths: f64,
    /// # Exposure
    #[schemars(transform = number(1e4).between(0.0, 1e12).required().known_as(EXPOSURE_HEADINGS))]
    exposure: f64,
}

pub fn calendar_year(default: u32) -> Attributes {
    whole(default).unit(Unit::CalendarYear).between(1500.0, 2200.0)
}

fn synthetic_rows() -> Value {
    let deaths_from_65 = [
        (2015, [1302, 1428, 1575, 1721]),
        (2016, [1281, 1411, 1540, 1702]),
        (2017, [1246, 1370, 1514, 1655]),
        (2018, [1239, 1361, 1496, 1648]),
        (2019, [1203, 1329, 1457, 1611]),
    ];
    let mut rows = Vec::new();
    for (year, by_age) in deaths_from_65 {
        for (age, deaths) in (65..).zip(by_age) {
            rows.push(json!({ "year": year, "age": age, "deaths": deaths, "exposure": 100_000 }));
        }
    }
    rows.into()
}

#[derive(Clone, Copy)]
pub struct Observed {
    /// Its place among the rows that were given.
    pub row: usize,
    pub deaths: f64,
    pub exposure: f64,
}

/// A grid of years and ages, which may have holes.
pub struct Observations {
    pub years: RangeInclusive<u32>,
    pub ages: RangeInclusive<u32>,

    cells: Vec<Option<Observed>>,
}

impl MortalityInput {
    /// The data, for the input at the path `at`.
    pub fn observations(&self, at: &str) -> Result<Observations, Error> {
        match self {
            Self::Sample(sample) => Observations::new(&rows_of(*sample)),
            Self::Values(rows) => Observations::new(rows).map_err(|error| error.inside(at)),
        }
    }
}

fn rows_of(sample: MortalitySample) -> Vec<Row> {
    let mut rows = Vec::new();
    for found in sample.load() {
        let cells = (0..).zip(found.deaths).zip(found.exposures);
        rows.extend(cells.map(|((age, deaths), exposure)| Row { year: found.year, age, deaths, exposure }));
    }
    rows
}

impl Observations {
    fn new(rows: &[Row]) -> Result<Self, Error> {
        let range = |of: fn(&Row) -> u32| {
            rows.iter().map(of).min().unwrap_or(0)..=rows.iter().map(of).max().unwrap_or(0)
        };
        let (years, ages) = (range(|row| row.year), range(|row| row.age));
        let cells = vec![None; years.clone().count() * ages.clone().count()];
        let mut grid = Self { years, ages, cells };
        for (row, &Row { year, age, deaths, exposure }) in rows.iter().enumerate() {
            let place = grid.place(year, age);
            if grid.cells[place].replace(Observed { row, deaths, exposure }).is_some() {
                let message = format!(
                    "An earlier row has age {age} in {year} already. Give one population, such as one sex."
                );
                return Err(Error::input(&format!("values.{row}.age"), message));
            }
        }
        Ok(grid)
    }

    fn place(&self, year: u32, age: u32) -> usize {
        let width = self.ages.end() - self.ages.start() + 1;
        ((year - self.years.start()) * width + age - self.ages.start()) as usize
    }

    pub fn cell(&self, year: u32, age: u32) -> Option<Observed> {
        if self.years.contains(&year) && self.ages.contains(&age) {
            self.cells[self.place(year, age)]
        } else {
            None
        }
    }

    /// The central death rate, if the cell has any exposure.
    pub fn rate(&self, year: u32, age: u32) -> Option<f64> {
        self.cell(year, age)
            .filter(|cell| cell.exposure >= NEGLIGIBLE)
            .map(|cell| cell.deaths / cell.exposure)
    }

    /// A year's central death rates from an age upward, until the exposure runs out.
    pub fn rates_from(&self, year: u32, age: u32) -> Vec<f64> {
        (age..).map_while(|age| self.rate(year, age)).collect()
    }
}
