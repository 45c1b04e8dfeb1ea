//! What the models of a large portfolio share.

use crate::math::grid::linear;
use crate::report::{Axis, Series, Style, Unit};
use crate::scenario::attributes::{Attributes, number};

pub fn horizon() -> Attributes {
    number(10.0).unit(Unit::Years).between(0.001, 1000.0).log_slider(0.1, 100.0)
}

pub fn claim_rate() -> Attributes {
    number(2.0).between(0.001, 1e6).log_slider(0.1, 1000.0)
}

/// The premium less the expected claims, for a year. What is only rounding counts as zero.
pub fn drift(annual_premium: f64, annual_claims: f64) -> f64 {
    let drift = annual_premium - annual_claims;
    if drift.abs() <= 1e-12 * annual_premium { 0.0 } else { drift }
}

/// The axes of a chart of sample paths.
pub fn path_axes() -> (Axis, Axis) {
    (Axis::new("Years", Unit::Years), Axis::new("Surplus", Unit::Money))
}

/// The surplus after each of the `losses`, which share the horizon equally.
pub fn path(label: String, capital: f64, horizon: f64, losses: &[f64]) -> Series {
    let mut surplus = capital;
    let heights = [0.0].iter().chain(losses).map(|loss| {
        surplus -= loss;
        surplus
    });
    Series::new(label, linear(0.0, horizon, losses.len()).into_iter().zip(heights)).styled(Style::Trace)
}
