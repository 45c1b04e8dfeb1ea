//! Choosing the ages and years to fit. A choice that was made for other data is clipped to these.

use std::ops::RangeInclusive;

use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::json;

use super::Experience;
use super::observations::{NEGLIGIBLE, Observations, Observed, calendar_year};
use crate::scenario::Error;
use crate::scenario::attributes::{Attributes, input, whole};

const LEAST_AGES: u32 = 3;
/// The oldest age that can be fitted, which leaves room to close the table.
const OLDEST_AGE: u32 = 110;
/// From this age a cell may be empty because nobody is left. Below it, an empty cell is a mistake.
const SPARSE_AGE: u32 = 90;
/// One death in a few days of exposure. A higher rate is a mistake in the data.
const HIGHEST_RATE: f64 = 100.0;
const ROWS: &str = "mortality.values";
const GROUP: &str = "Ages and years to fit";

/// The parameters are a model's defaults: its first age, how many of the latest years it fits, and its last age.
#[derive(Deserialize, JsonSchema)]
pub struct WindowInputs<const FIRST_AGE: u32, const USUAL_YEARS: u32, const LAST_AGE: u32 = 89> {
    /// # First age
    #[schemars(transform = fitted_age(FIRST_AGE))]
    first_age: u32,
    /// # Last age
    /// Leave out an open group, such as 99 and over.
    #[schemars(transform = fitted_age(LAST_AGE))]
    last_age: u32,
    #[schemars(title = "First year", description = format!("Without it, at most {USUAL_YEARS} years are fitted."))]
    #[schemars(transform = fitted_year(1990))]
    first_year: Option<u32>,
    /// # Last year
    /// Without it, the fit runs to the end of the data.
    #[schemars(transform = fitted_year(2002))]
    last_year: Option<u32>,
    /// # Years to leave out
    /// Such as those of a war or a pandemic.
    #[schemars(transform = input(json!([])).rows(0, 100).folded(GROUP))]
    excluded_years: Vec<ExcludedYear>,
}

#[derive(Deserialize, JsonSchema)]
#[schemars(title = "Year", transform = calendar_year(2020).required())]
struct ExcludedYear(u32);

fn fitted_age(default: u32) -> Attributes {
    whole(default).between(0.0, f64::from(OLDEST_AGE)).slider(0.0, f64::from(OLDEST_AGE)).folded(GROUP)
}

fn fitted_year(start: u32) -> Attributes {
    calendar_year(start).slider(1950.0, 2030.0).off().folded(GROUP)
}

impl<const FIRST_AGE: u32, const USUAL_YEARS: u32, const LAST_AGE: u32>
    WindowInputs<FIRST_AGE, USUAL_YEARS, LAST_AGE>
{
    /// For a model that needs at least so many years.
    pub fn window(&self, least_years: u32) -> Window {
        let Self { first_age, last_age, first_year, last_year, .. } = *self;
        let excluded_years = self.excluded_years.iter().map(|year| year.0).collect();
        Window {
            first_age,
            last_age,
            first_year,
            last_year,
            excluded_years,
            usual_years: USUAL_YEARS,
            least_years,
        }
    }
}

/// Its errors name the inputs above, and the rows of an input `mortality`.
pub struct Window {
    first_age: u32,
    last_age: u32,
    first_year: Option<u32>,
    last_year: Option<u32>,
    excluded_years: Vec<u32>,
    usual_years: u32,
    least_years: u32,
}

impl Window {
    pub fn select(&self, data: &Observations) -> Result<Experience, Error> {
        let mut warnings = Vec::new();
        let mut ages: Vec<u32> = self.ages(data, &mut warnings)?.collect();
        let years = self.years(data, &mut warnings)?;
        warnings.extend(stop_where_data_thin_out(&mut ages, &years, data));
        let (mut deaths, mut exposures) = (Vec::new(), Vec::new());
        for &age in &ages {
            let cells = years.iter().map(|&year| usable_cell(data, year, age));
            let cells: Vec<Observed> = cells.collect::<Result<_, _>>()?;
            deaths.push(
                cells.iter().map(|cell| if cell.deaths < NEGLIGIBLE { 0.0 } else { cell.deaths }).collect(),
            );
            exposures.push(cells.iter().map(|cell| cell.exposure).collect());
        }
        let excluded_years = self.excluded_years.clone();
        let mut experience = Experience { ages, years, excluded_years, deaths, exposures, warnings };
        check_totals(&experience)?;
        warn_of_open_group(&mut experience, data);
        Ok(experience)
    }

    fn ages(&self, data: &Observations, warnings: &mut Vec<String>) -> Result<RangeInclusive<u32>, Error> {
        let asked = self.first_age..=self.last_age;
        if length(&asked) < LEAST_AGES {
            let message = format!(
                "Must be at least {}, so that there are {LEAST_AGES} ages to fit.",
                self.first_age + LEAST_AGES - 1
            );
            return Err(Error::input("last_age", message));
        }
        let held = *data.ages.start()..=OLDEST_AGE.min(*data.ages.end());
        if length(&held) < LEAST_AGES {
            return Err(Error::input(
                ROWS,
                format!("The data must have at least {LEAST_AGES} ages up to {OLDEST_AGE}."),
            ));
        }
        let ages = overlap(&asked, &held, LEAST_AGES).unwrap_or(held);
        warnings.extend(clipping("ages", &asked, &data.ages, &ages));
        Ok(ages)
    }

    fn years(&self, data: &Observations, warnings: &mut Vec<String>) -> Result<Vec<u32>, Error> {
        let (held, least) = (&data.years, self.least_years);
        if length(held) < least {
            return Err(Error::input(ROWS, format!("The data must cover at least {least} years.")));
        }
        let last = self.last_year.unwrap_or(*held.end());
        let end = last.min(*held.end());
        let too_few = |at: &str, bound: &str, year: u32| {
            Error::input(at, format!("Must be at {bound} {year}, so that there are {least} years to fit."))
        };
        if length(&(*held.start()..=end)) < least {
            return Err(too_few("last_year", "least", held.start() + least - 1));
        }
        let asked = self.first_year.unwrap_or((end + 1 - self.usual_years).max(*held.start()))..=last;
        let span =
            overlap(&asked, held, least).ok_or_else(|| too_few("first_year", "most", end + 1 - least))?;
        warnings.extend(clipping("years", &asked, held, &span));
        if let Some(year) = self.excluded_years.iter().find(|year| !span.contains(year)) {
            warnings.push(format!("The year {year} is left out, but was not among the years to fit anyway."));
        }
        let years: Vec<u32> = span.filter(|year| !self.excluded_years.contains(year)).collect();
        if years.len() < least as usize {
            return Err(Error::input(
                "excluded_years",
                format!("At least {least} years must be left to fit."),
            ));
        }
        Ok(years)
    }
}

fn length(range: &RangeInclusive<u32>) -> u32 {
    (range.end() + 1).saturating_sub(*range.start())
}

fn overlap(
    asked: &RangeInclusive<u32>,
    held: &RangeInclusive<u32>,
    least: u32,
) -> Option<RangeInclusive<u32>> {
    Some(*asked.start().max(held.start())..=*asked.end().min(held.end())).filter(|both| length(both) >= least)
}

fn clipping(
    noun: &str,
    asked: &RangeInclusive<u32>,
    held: &RangeInclusive<u32>,
    used: &RangeInclusive<u32>,
) -> Option<String> {
    let written = |range: &RangeInclusive<u32>| format!("{} to {}", range.start(), range.end());
    let (held, fitted) = (written(held), written(used));
    (asked != used).then(|| format!("The {noun} are clipped to {fitted}, because the data cover {held}."))
}

/// Drops the ages from the first old one that has an unusable cell, and says so.
fn stop_where_data_thin_out(ages: &mut Vec<u32>, years: &[u32], data: &Observations) -> Option<String> {
    let mut old_ages =
        ages.iter().enumerate().skip(LEAST_AGES as usize).filter(|(_, age)| **age >= SPARSE_AGE);
    let bad_year = |age: u32| years.iter().find(|year| usable_cell(data, **year, age).is_err());
    let (place, age, year) = old_ages.find_map(|(place, &age)| Some((place, age, bad_year(age)?)))?;
    ages.truncate(place);
    Some(format!("The fit stops at age {}, because age {age} has too little exposure in {year}.", age - 1))
}

fn usable_cell(data: &Observations, year: u32, age: u32) -> Result<Observed, Error> {
    const REMEDY: &str = "Correct it, or fit ages or years that leave it out.";
    let Some(cell) = data.cell(year, age) else {
        let message =
            format!("There is no row for age {age} in {year}, and the fit needs every single age. {REMEDY}");
        return Err(Error::input(ROWS, message));
    };
    let fault = match cell.exposure {
        ..NEGLIGIBLE => "no exposure",
        exposure if cell.deaths > HIGHEST_RATE * exposure => "far more deaths than its exposure allows",
        _ => return Ok(cell),
    };
    Err(Error::input(
        &format!("{ROWS}.{}.exposure", cell.row),
        format!("Age {age} in {year} has {fault}. {REMEDY}"),
    ))
}

fn check_totals(experience: &Experience) -> Result<(), Error> {
    let total = |cells: &[Vec<f64>]| cells.iter().flatten().sum::<f64>();
    if total(&experience.deaths) > total(&experience.exposures) {
        let message =
            "There are more deaths than person-years. Are the columns swapped, or in different units?";
        return Err(Error::input(ROWS, message));
    }
    Ok(())
}

/// Old ages thin out, unless the last stands for everyone older too.
fn warn_of_open_group(experience: &mut Experience, data: &Observations) {
    let (age, [.., before, last]) = (experience.last_age(), &experience.exposures[..]) else { return };
    if age >= 75 && age == *data.ages.end() && last.iter().zip(before).all(|(last, before)| last > before) {
        experience.warnings.push(format!(
            "Age {age} has more exposure than the age before it in every year. If it stands for {age} and \
             over, fit only the ages below it."
        ));
    }
}
