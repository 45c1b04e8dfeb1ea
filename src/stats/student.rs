//! Student's law in one dimension or two, fitted by maximum likelihood.

use super::sample::{deviation, mean};
use crate::math::minimum::of_smooth;
use crate::math::{dot, exp, ln, ln_gamma, ln1p};
use crate::report::Refusal;

/// At the upper end the law is as good as normal.
pub const FREEDOMS: (f64, f64) = (1.0, 200.0);
/// As a share of themselves. The likelihood is flat in them.
pub const FREEDOM_PRECISION: f64 = 1e-4;
const MOST_STEPS: usize = 300;
const SETTLED: f64 = 1e-9;

#[derive(Clone)]
pub struct StudentFit {
    pub freedom: f64,
    pub locations: Vec<f64>,
    /// They are not standard deviations.
    pub scales: Vec<f64>,
    /// Zero in one dimension.
    pub correlation: f64,
}

/// The degrees of freedom that make a `loss` least, exactly at an end of their range if it falls all the way.
pub fn best_freedom(loss: &dyn Fn(f64) -> f64) -> f64 {
    let (low, high) = (ln(FREEDOMS.0), ln(FREEDOMS.1));
    match of_smooth(&|ln_freedom| loss(exp(ln_freedom)), (low, high), 1e-6).place {
        place if place == high => FREEDOMS.1,
        place => exp(place),
    }
}

impl StudentFit {
    /// The squared distance of each row from the centre, in the law's own scales.
    fn distances(&self, columns: &[&[f64]]) -> Vec<f64> {
        let score =
            |column: usize, row: usize| (columns[column][row] - self.locations[column]) / self.scales[column];
        let distance = |row: usize| {
            let first = score(0, row);
            let rest = if columns.len() == 2 { score(1, row) - self.correlation * first } else { 0.0 };
            first * first + rest * rest / (1.0 - self.correlation * self.correlation)
        };
        (0..columns[0].len()).map(distance).collect()
    }

    /// A step of the EM method, in the quicker form of Kent, Tyler and Vardi (1994).
    fn reweighted(&self, columns: &[&[f64]]) -> Self {
        let weights: Vec<f64> =
            self.distances(columns).iter().map(|distance| 1.0 / (self.freedom + distance)).collect();
        let total: f64 = weights.iter().sum();
        let locations: Vec<f64> = columns.iter().map(|column| dot(&weights, column) / total).collect();
        let product = |one: usize, other: usize| {
            let rows = weights.iter().zip(columns[one]).zip(columns[other]);
            rows.map(|((weight, x), y)| weight * (x - locations[one]) * (y - locations[other])).sum::<f64>()
                / total
        };
        let scales: Vec<f64> = (0..columns.len()).map(|column| product(column, column).sqrt()).collect();
        let correlation = if columns.len() == 2 { product(0, 1) / (scales[0] * scales[1]) } else { 0.0 };
        Self { freedom: self.freedom, locations, scales, correlation }
    }

    fn with_freedom(&self, freedom: f64, columns: &[&[f64]]) -> Option<Self> {
        let mut fit = Self { freedom, ..self.clone() };
        for _ in 0..MOST_STEPS {
            let next = fit.reweighted(columns);
            let moved = |column: usize| {
                ((next.locations[column] - fit.locations[column]).abs()
                    + (next.scales[column] - fit.scales[column]).abs())
                    / fit.scales[column]
            };
            let turned = (next.correlation - fit.correlation).abs() / (1.0 - next.correlation.abs());
            if (0..columns.len()).map(moved).sum::<f64>() + turned < SETTLED {
                return Some(next);
            }
            fit = Some(next).filter(|next| next.correlation.abs() < 1.0 - 1e-6)?;
        }
        None
    }

    /// For each row, and without a constant.
    fn ln_likelihood(&self, columns: &[&[f64]]) -> f64 {
        let (freedom, size) = (self.freedom, columns.len() as f64);
        let volume = self.scales.iter().map(|scale| ln(*scale)).sum::<f64>()
            + ln1p(-self.correlation * self.correlation) / 2.0;
        let falls: Vec<f64> =
            self.distances(columns).iter().map(|distance| ln1p(distance / freedom)).collect();
        ln_gamma((freedom + size) / 2.0)
            - ln_gamma(freedom / 2.0)
            - size / 2.0 * ln(freedom)
            - volume
            - (freedom + size) / 2.0 * mean(&falls)
    }

    pub fn new(columns: &[&[f64]]) -> Result<Self, Refusal> {
        let (locations, scales) = columns.iter().map(|column| (mean(column), deviation(column))).unzip();
        let latest =
            std::cell::RefCell::new(Self { freedom: FREEDOMS.1, locations, scales, correlation: 0.0 });
        // Each search starts where the last ended.
        let fitted = |freedom: f64| {
            let fit = latest.borrow().with_freedom(freedom, columns)?;
            latest.replace(fit.clone());
            Some(fit)
        };
        let freedom =
            best_freedom(&|freedom| fitted(freedom).map_or(f64::NAN, |fit| -fit.ln_likelihood(columns)));
        // A best fit that stands next to none at all is only where the search gave up.
        let sound = fitted(0.9 * freedom).and_then(|_| fitted(freedom));
        sound.ok_or_else(|| {
            Refusal::because("so many values are equal, or on one line, that Student's law has no best fit")
        })
    }
}
