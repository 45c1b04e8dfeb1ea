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

pub fn describe_data(report: &mut ReportBuilder, experience: &Experience) {
    experience.warnings.iter().for_each(|warning| report.warn(warning));
    let left_out = experience.span().filter(|year| experience.place_of(*year).is_none());
    let left_out: Vec<String> = left_out.map(|year| year.to_string()).collect();
    let without =
        if left_out.is_empty() { String::new() } else { format!(", without {}", left_out.join(", ")) };
    report.explain(format!(
        "The model is fitted to ages {} to {} in the years {} to {}{without}.",
        experience.ages[0],
        experience.last_age(),
        experience.years[0],
        experience.last_year(),
    ));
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
