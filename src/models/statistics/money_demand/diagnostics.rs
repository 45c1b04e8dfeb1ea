//! Tests of an equation's errors, and of its stability.

use super::equations::Equation;
use crate::math::special::{beta_regularised, gamma_upper};
use crate::math::{exp, ln, powi};
use crate::report::Refusal;
use crate::stats::regression::Regression;
use crate::stats::sample::mean;

/// A year of quarters.
pub const LAGS: usize = 4;

/// A statistic and its p-value.
pub type Test = Result<(f64, f64), Refusal>;

/// Whether further columns explain any of the residuals, in the F form.
fn added(equation: &Equation, further: Vec<Vec<f64>>) -> Test {
    let (count, before) = (further.len() as f64, equation.fit.squares());
    let wider = Regression::new(&[equation.columns.clone(), further].concat(), &equation.fit.residuals)?;
    let (after, freedom) = (wider.squares().clamp(1e-30 * before, before * (1.0 - 1e-15)), wider.freedom());
    let chance = beta_regularised(freedom / 2.0, count / 2.0, ln(after / before), ln(1.0 - after / before));
    Ok(((before - after) / count / (after / freedom), chance.clamp(0.0, 1.0)))
}

pub fn serial_correlation(equation: &Equation) -> Test {
    let residuals = &equation.fit.residuals;
    let lagged = |lag: usize| {
        (0..residuals.len())
            .map(|place| place.checked_sub(lag).map_or(0.0, |earlier| residuals[earlier]))
            .collect()
    };
    added(equation, (1..=LAGS).map(lagged).collect())
}

pub fn reset(equation: &Equation) -> Test {
    let centre = mean(&equation.fit.fitted);
    added(equation, vec![equation.fit.fitted.iter().map(|fitted| powi(fitted - centre, 2)).collect()])
}

pub fn normality(equation: &Equation) -> Test {
    let residuals = &equation.fit.residuals;
    let spread = (equation.fit.squares() / residuals.len() as f64).sqrt();
    let moment = |order: u32| {
        residuals.iter().map(|residual| powi(residual / spread, order)).sum::<f64>() / residuals.len() as f64
    };
    let statistic = residuals.len() as f64 / 6.0 * (powi(moment(3), 2) + powi(moment(4) - 3.0, 2) / 4.0);
    Ok((statistic, exp(-statistic / 2.0)))
}

pub fn changing_variance(equation: &Equation) -> Test {
    let squares: Vec<f64> = equation.fit.residuals.iter().map(|residual| residual * residual).collect();
    let lagged = (1..=LAGS).map(|lag| squares[LAGS - lag..squares.len() - lag].to_vec());
    let columns: Vec<Vec<f64>> = lagged.chain([vec![1.0; squares.len() - LAGS]]).collect();
    let statistic = (squares.len() - LAGS) as f64 * Regression::new(&columns, &squares[LAGS..])?.r_squared();
    Ok((statistic, gamma_upper(LAGS as f64 / 2.0, statistic / 2.0)))
}

fn part(equation: &Equation, rows: std::ops::Range<usize>) -> Option<Regression> {
    let columns: Vec<Vec<f64>> =
        equation.columns.iter().map(|column| column[rows.clone()].to_vec()).collect();
    Regression::new(&columns, &equation.target[rows]).ok()
}

/// The equation on its first rows alone, for each last row that allows a fit.
pub fn recursive(equation: &Equation) -> Vec<(usize, Regression)> {
    (equation.columns.len()..equation.target.len())
        .filter_map(|last| Some((last, part(equation, 0..last + 1)?)))
        .collect()
}

/// How far the CUSUM of squares may stray at 5%, for so many recursive residuals (Edgerton and Wells, 1994).
pub fn cusum_margin(count: f64) -> f64 {
    let half = count / 2.0 - 1.0;
    (1.358_101_5 - (0.670_121_8 + 0.885_869_4 / half.sqrt()) / half.sqrt()) / half.sqrt()
}

/// Chow's F for a change in every coefficient from each row on, over the middle 70% of the rows.
pub fn breaks(equation: &Equation) -> Vec<(usize, f64)> {
    let (count, size) = (equation.target.len(), equation.columns.len());
    let at = |row: usize| {
        let [before, after] = [part(equation, 0..row)?, part(equation, row..count)?];
        let apart = before.squares() + after.squares();
        Some((
            row,
            (equation.fit.squares() - apart) / size as f64 / (apart / (before.freedom() + after.freedom())),
        ))
        .filter(|found| found.1.is_finite())
    };
    (count * 15 / 100..count * 85 / 100).filter_map(at).collect()
}
