//! How the shares of the classes change from entry.

use super::Scale;
use crate::report::Unit::{Number, Probability};
use crate::report::{Axis, Chart, Refusal, Series};

/// The share of drivers that may still be in another class than in the long run.
const SETTLED: f64 = 0.01;
const MOST_YEARS: usize = 200;
/// There are so many colours.
const MOST_LAYERS: usize = 8;

pub fn class_axis() -> Axis {
    Axis::new("Class", Number).whole()
}

/// The first of the `years`, counted from 0 at entry, in which the shares are near their long-run values.
pub fn years_to_settle(years: impl Iterator<Item = Vec<f64>>, stationary: &[f64]) -> Result<f64, Refusal> {
    let misplaced = |shares: &[f64]| {
        shares.iter().zip(stationary).map(|(share, last)| (share - last).abs()).sum::<f64>() / 2.0
    };
    let found = years.take(MOST_YEARS + 1).position(|shares| misplaced(&shares) <= SETTLED);
    found
        .map(|year| year as f64)
        .ok_or_else(|| Refusal(format!("the shares have not settled after {MOST_YEARS} years")))
}

/// Stacked from the first class up. A long scale has its classes in groups.
pub fn shares_chart(scale: &Scale, years: &[Vec<f64>]) -> Chart {
    let layers = scale.classes().min(MOST_LAYERS);
    let layer = |layer: usize| {
        let (from, to) = (layer * scale.classes() / layers, (layer + 1) * scale.classes() / layers);
        let label = match to - from {
            1 => format!("Class {}", scale.numbers[from]),
            _ => format!("Classes {} to {}", scale.numbers[from], scale.numbers[to - 1]),
        };
        let edges = (0..).zip(years).map(|(year, shares)| {
            (f64::from(year), shares[..from].iter().sum(), shares[..to].iter().sum::<f64>().min(1.0))
        });
        Series::new(label, edges.clone().map(|(year, _, top)| (year, top))).with_band(edges)
    };
    let (x, y) = (
        Axis::new("Years since entry", Number).whole(),
        Axis::new("Share in this class or a lower one", Probability),
    );
    Chart::of_series("Where drivers are", x, y.within(0.0, 1.0), (0..layers).map(layer))
}
