//! What the charts of ruin against capital share.

use crate::math::grid::{geometric, including, linear, round_up};
use crate::report::Unit::{Fraction, Money, Probability};
use crate::report::{Answer, Axis, Chart, Series};
use crate::stats::Histogram;

pub fn capital_axis() -> Axis {
    Axis::new("Capital u", Money)
}

pub fn ruin_axis() -> Axis {
    Axis::new("Probability of ruin", Probability)
}

/// A log axis that follows the reference curve, however far another strays.
pub fn probability_axis(reference: &Series) -> Axis {
    let lowest = reference.points.iter().flat_map(|(_, y)| *y).fold(1.0, f64::min);
    ruin_axis().log().within(lowest / 10.0, 1.0)
}

pub fn error_axis() -> Axis {
    Axis::new("Relative error", Fraction).within(-1.0, 1.0)
}

/// A round capital that shows both this one and, unless it is far off, the one that is `needed`.
pub fn reach(capital: f64, mean_claim: f64, needed: &Answer) -> f64 {
    let near = capital.max(5.0 * mean_claim);
    let needed = needed.as_ref().map_or(5.0 * near, |needed| needed.value.min(50.0 * near));
    round_up(1.2 * near.max(needed))
}

/// Even steps, and finer ones near zero so that the curve holds up on a log axis.
pub fn capitals(reach: f64) -> Vec<f64> {
    including(linear(0.0, reach, 50), geometric(reach / 200.0, reach / 15.0, 8))
}

/// The share of paths whose deepest loss exceeds each capital of the chart.
pub fn simulated_curve(label: &str, chart: &Chart, deepest: &Histogram) -> Series {
    deepest.exceedance(label, &Series::all_xs(chart.series()), 0.0)
}
