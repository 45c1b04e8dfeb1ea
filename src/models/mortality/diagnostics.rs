//! What was fitted, and how well.

use crate::life::projection::{Experience, FittedRate};
use crate::report::Unit::{CalendarYear, Number};
use crate::report::{Axis, Chart, HeatMap, Refusal, ReportBuilder};
use crate::scenario::Error;

pub fn age_axis() -> Axis {
    Axis::new("Age", Number)
}

pub fn year_axis() -> Axis {
    Axis::new("Year", CalendarYear)
}

/// The error for a refusal by the method that the input `method` names.
pub fn no_fit(Refusal(reason): Refusal, is_poisson: bool) -> Error {
    let other = if is_poisson { "" } else { "the Poisson likelihood, or " };
    Error::input("method", format!("There is no fit: {reason}. Try {other}other ages or years."))
}

/// For a model whose work grows quickly with the years. One that takes logarithms needs deaths in every cell, and
/// any other in every age and year.
pub fn check_cells(experience: &Experience, takes_logarithms: bool) -> Result<(), Error> {
    const MOST_YEARS: usize = 200;
    if experience.years.len() > MOST_YEARS {
        return Err(Error::input("first_year", format!("At most {MOST_YEARS} years can be used.")));
    }
    let is_empty = experience.deaths.iter().any(|row| row.iter().sum::<f64>() == 0.0)
        || (0..experience.years.len()).any(|year| experience.deaths_in(year) == 0.0);
    let remedy = |Refusal(reason)| {
        Error::input(
            "first_age",
            format!("These cells cannot be used: {reason}. Choose other ages or years."),
        )
    };
    if takes_logarithms || is_empty { experience.require_deaths(0).map_err(remedy) } else { Ok(()) }
}

pub fn describe_data(report: &mut ReportBuilder, experience: &Experience) {
    experience.warnings.iter().for_each(|warning| report.warn(warning));
    report.explain(format!("The model is fitted to {}.", cells_used(experience)));
}

pub fn cells_used(experience: &Experience) -> String {
    let left_out = experience.span().filter(|year| experience.place_of(*year).is_none());
    let left_out: Vec<String> = left_out.map(|year| year.to_string()).collect();
    let without =
        if left_out.is_empty() { String::new() } else { format!(", without {}", left_out.join(", ")) };
    format!(
        "ages {} to {} in the years {} to {}{without}",
        experience.ages[0],
        experience.last_age(),
        experience.years[0],
        experience.last_year()
    )
}

pub fn residuals(experience: &Experience, fitted: FittedRate) -> Chart {
    let grid = (
        experience.span().map(f64::from).collect(),
        experience.ages.iter().copied().map(f64::from).collect(),
    );
    let residual = |year: f64, age: f64| {
        let row = (age as u32 - experience.ages[0]) as usize;
        Some(experience.residual(row, experience.place_of(year as u32)?, fitted))
    };
    let heat = HeatMap::graph("Deviance residual", Number, grid, residual).diverging();
    Chart::of_heat("Residuals, in which a year of birth runs diagonally", year_axis(), age_axis(), heat)
}
