//! The chart of a total's distribution, which several models open with.

use super::{Approximation, Distribution, Total};
use crate::math::grid::linear;
use crate::report::{Axis, Chart, Estimate, Series, Style, Unit};

impl Total {
    /// The density beside its approximations, leaving out about `tail` at the top, and the range
    /// of amounts that it covers.
    pub fn density_chart(&self, distribution: &Distribution, tail: f64) -> Option<(Chart, (f64, f64))> {
        let (from, to) = distribution.body(tail)?;
        let exact = distribution.density((from, to));
        let peak = exact.points.iter().flat_map(|(_, height)| *height).fold(0.0, f64::max);
        let series = Approximation::beside(exact, self, |law, amount| Some(law.density(amount)));
        let x = Axis::new("Total claims in a year", Unit::Money);
        let y = Axis::new("Probability density", Unit::PerMoney).within(0.0, 1.3 * peak);
        Some((Chart::of_series("Distribution of the total claims", x, y, series), (from, to)))
    }
}

impl Distribution {
    /// The amount that is exceeded in a share `tail` of the years with a loss.
    pub fn loss_quantile(&self, tail: f64) -> Option<f64> {
        let some_loss = self.exceedance(0.0).ok()?.value;
        Some(self.quantile(1.0 - (tail * some_loss).max(1e-8)).ok()?.value)
    }

    /// The amounts between which the years with a loss lie, but for `tail` of them at the top.
    pub fn body(&self, tail: f64) -> Option<(f64, f64)> {
        // A very heavy tail would squeeze the body into the first bin.
        let high = self.loss_quantile(tail)?.min(8.0 * self.loss_quantile(0.1)?);
        let low = self.loss_quantile(0.9999)?;
        (high > 0.0).then_some((if low < high / 3.0 || low == high { 0.0 } else { low }, high))
    }

    /// The probability per unit of money between two amounts, leaving out any mass at zero. On a
    /// short lattice it is a column at each point.
    fn density(&self, (from, to): (f64, f64)) -> Series {
        const BINS: f64 = 120.0;
        let span = self.finest().span;
        let (edges, style) = if self.is_exact() {
            let points_a_bin = ((to - from) / span / BINS).ceil().max(1.0);
            let first = ((from / span).floor().max(1.0) - 0.5) * span;
            let bins = ((to - first) / (points_a_bin * span)).ceil().max(1.0);
            let last = first + bins * points_a_bin * span;
            let style = if points_a_bin == 1.0 { Style::Columns } else { Style::Area };
            (linear(first, last, bins as usize), style)
        } else {
            (linear(from, to, BINS as usize), Style::Area)
        };
        let masses: Vec<_> = edges.windows(2).map(|bin| self.between(bin[0], bin[1]).ok()).collect();
        let point = |(bin, mass): (&[f64], &Option<Estimate>)| {
            ((bin[0] + bin[1]) / 2.0, mass.map(|mass| mass.value / (bin[1] - bin[0])))
        };
        Series::new(label(&masses), edges.windows(2).zip(&masses).map(point)).styled(style)
    }
}

/// With very many claims even the largest grid is coarse, and the curve must not be called exact.
fn label(masses: &[Option<Estimate>]) -> &'static str {
    let sum = |part: fn(&Estimate) -> f64| masses.iter().flatten().map(part).sum::<f64>();
    if sum(Estimate::error) <= 0.03 * sum(|mass| mass.value) { "Exact" } else { "Rough, from a coarse grid" }
}
