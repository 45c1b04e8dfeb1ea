//! A life table as a scenario gives it.

use std::ops::RangeInclusive;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::json;

use super::table::{Improvement, Law, LifeTable, makeham_rates};
use crate::report::{Axis, Chart, Series, Unit, format};
use crate::samples::LifeTableSample;
use crate::scenario::Error;
use crate::scenario::attributes::{Attributes, editor, fraction, input, number, whole};
use crate::scenario::editable::{Editable, Preview};
use crate::scenario::field::{Content, Editor};

#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[schemars(transform = editor(Editor::LifeTable))]
pub enum LifeTableInput {
    /// # A published table
    Sample(#[schemars(title = "Table", transform = input(json!("pma92-c20")))] LifeTableSample),
    /// # My own table
    Custom(#[schemars(title = "My own table")] CustomTable),
    /// # Makeham's law
    /// The force of mortality at age x is A + B·cˣ.
    Makeham(#[schemars(title = "Makeham's law")] Makeham),
}

#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
pub struct CustomTable {
    /// # Rates by age
    /// One row for each age, with no gaps. The last rate must be 1.
    #[schemars(transform = input(json!([{ "age": 0, "qx": 1 }])).required().rows(1, 151).holding(Content::LifeTable))]
    rows: Vec<Row>,
    /// # Year of the rates
    /// Improvements count from this year.
    #[schemars(transform = whole(2020).unit(Unit::CalendarYear).between(1900.0, 2100.0))]
    base_year: u32,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize, JsonSchema)]
struct Row {
    /// # Age
    #[schemars(transform = whole(0).between(0.0, 150.0).required().continuing(1.0).known_as(&["x"]))]
    age: u32,
    /// # Rate qx
    #[schemars(transform = number(1.0).between(0.0, 1.0).required().known_as(&["q", "q x", "rate", "mortality"]))]
    qx: f64,
    /// # Improvement
    #[schemars(transform = fraction(0.0).unit(Unit::Number).between(-0.2, 0.2))]
    improvement: f64,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize, JsonSchema)]
pub struct Makeham {
    /// # Constant A
    #[schemars(transform = number(0.00022).between(0.0, 0.1).slider(0.0, 0.005))]
    constant: f64,
    /// # Level B
    #[schemars(transform = number(2.7e-6).between(1e-9, 0.01).log_slider(1e-7, 1e-3))]
    level: f64,
    /// # Yearly growth c
    #[schemars(transform = number(1.124).between(1.0, 1.3).slider(1.05, 1.15))]
    growth: f64,
}

/// The attributes of a person's age in whole years.
pub fn age(default: u32) -> Attributes {
    whole(default).between(0.0, 150.0).slider(20.0, 100.0)
}

impl CustomTable {
    fn table(&self) -> Result<LifeTable, Error> {
        let rows = &self.rows;
        if let Some(before) = rows.windows(2).position(|pair| pair[1].age != pair[0].age + 1) {
            let message = format!("Must be {}, one more than the row before.", rows[before].age + 1);
            return Err(Error::input(&format!("rows.{}.age", before + 1), message));
        }
        if rows[rows.len() - 1].qx != 1.0 {
            let message =
                "The table must close with a rate of 1. Add a row for the age that nobody outlives.";
            return Err(Error::input(&format!("rows.{}.qx", rows.len() - 1), message));
        }
        let rates: Vec<f64> = rows.iter().map(|row| row.improvement).collect();
        let improves = rates.iter().any(|rate| *rate != 0.0);
        Ok(LifeTable {
            name: "Your table",
            credit: None,
            first_age: rows[0].age,
            rates: rows.iter().map(|row| row.qx).collect(),
            improvement: improves.then_some(Improvement { base_year: self.base_year, rates }),
            law: None,
        })
    }

    fn copy_of(table: &LifeTable) -> Self {
        let improvement = table.improvement.as_ref();
        let row = |(index, qx): (usize, &f64)| Row {
            age: table.first_age + index as u32,
            qx: crate::math::grid::significant(*qx, 9),
            improvement: improvement.map_or(0.0, |improvement| improvement.rates[index]),
        };
        let base_year = improvement.map_or(2020, |improvement| improvement.base_year);
        Self { rows: table.rates.iter().enumerate().map(row).collect(), base_year }
    }
}

impl LifeTableInput {
    /// The years that improvements can count from.
    pub const BASE_YEARS: RangeInclusive<u32> = 1900..=2100;
    /// The most by which a rate can improve or worsen in a year.
    pub const MOST_IMPROVEMENT: f64 = 0.2;

    /// One's own table with the same rates.
    pub fn custom(table: &LifeTable) -> Self {
        Self::Custom(CustomTable::copy_of(table))
    }

    /// The table, for the input at the path `at`.
    pub fn table(&self, at: &str) -> Result<LifeTable, Error> {
        match *self {
            Self::Sample(sample) => Ok(LifeTable::of_sample(sample)),
            Self::Custom(ref custom) => custom.table().map_err(|error| error.inside("custom").inside(at)),
            Self::Makeham(Makeham { constant, level, growth }) => Ok(LifeTable {
                name: "Makeham's law",
                credit: None,
                first_age: 0,
                rates: makeham_rates(constant, level, growth),
                improvement: None,
                law: Some(Law { constant, level, growth }),
            }),
        }
    }
}

impl Editable for LifeTableInput {
    fn preview(&self) -> Result<Preview, Error> {
        let table = self.table("")?;
        let ages = (table.first_age..).map(f64::from);
        let series = Series::new("Rate of mortality", ages.zip(table.rates.iter().copied()));
        let (x, y) = (Axis::new("Age", Unit::Number), Axis::default().log());
        let age = 65.clamp(table.first_age, table.last_age());
        let years = format::brief(table.survival(age, None).life_expectancy(), Unit::Years);
        let credit = table.credit.unwrap_or_default();
        Ok(Preview {
            chart: Chart::of_series("Rate of mortality by age, on a log scale", x, y, [series]),
            caption: format!("Life expectancy at {age}: {years} years. {credit}"),
            handles: Vec::new(),
        })
    }

    /// One's own table starts as a copy of the one in use.
    fn resembling(self, earlier: &Self) -> Self {
        match (&self, earlier.table("")) {
            (Self::Custom(_), Ok(table)) => Self::Custom(CustomTable::copy_of(&table)),
            _ => self,
        }
    }
}
