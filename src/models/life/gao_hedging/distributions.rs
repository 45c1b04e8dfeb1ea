//! Charts of the distributions of the total cost and of the hedging error.

use super::losses::Losses;
use super::simulation::{Hedging, Outcomes};
use crate::math::grid::{including, linear};
use crate::report::Unit::{Fraction, Money, Probability};
use crate::report::format::percent;
use crate::report::{Axis, Chart, Series, Style, value_of};
use crate::stats::Histogram;

const BINS: usize = 60;

fn cost_axis() -> Axis {
    Axis::new("Total cost, discounted to today", Money)
}

fn share_axis() -> Axis {
    Axis::new("Share of paths", Fraction)
}

/// A strategy's total cost is its `price` and its simulated `losses`.
struct Strategy<'a> {
    label: &'static str,
    losses: &'a Histogram,
    price: f64,
}

impl<'a> Strategy<'a> {
    /// The hedge, no hedge, and the swaptions if there are any.
    fn all(hedging: &Hedging, outcomes: &'a Outcomes) -> Vec<Self> {
        let new = |label, losses: &'a Losses, price| Self { label, losses: &losses.amounts.histogram, price };
        let swaptions = hedging.hedge.swaptions.as_ref();
        let swaptions = swaptions.map(|held| new("With swaptions", &outcomes.swaption_errors, held.price));
        let hedged = new("With the hedge", &outcomes.errors[0], hedging.hedge.price);
        [hedged, new("With no hedge", &outcomes.unhedged, 0.0)].into_iter().chain(swaptions).collect()
    }

    fn quantile(&self, level: f64) -> f64 {
        self.price + self.losses.rough_quantile(level)
    }

    /// Bins of this `width`, from the one whose middle is `first`.
    fn bins(&self, first: f64, width: f64) -> Series {
        let from = first - width / 2.0 - self.price;
        let bins = self.losses.bins(self.label, (from, from + BINS as f64 * width), BINS).points;
        Series::new(self.label, (0..BINS).map(|bin| (first + bin as f64 * width, bins[bin].1)))
    }
}

pub fn exceedance(hedging: &Hedging, outcomes: &Outcomes) -> Option<Chart> {
    let strategies = Strategy::all(hedging, outcomes);
    let (hedged, unhedged, level) = (&strategies[0], &strategies[1], hedging.level.max(0.99));
    let (low, high) = (hedged.quantile(0.01).min(0.0), hedged.quantile(level).max(unhedged.quantile(level)));
    // The hedged curve is steep, and the unhedged one drops at zero.
    let steep = linear(hedged.quantile(0.01), hedged.quantile(0.999), 30);
    let costs = including(linear(low, high, BINS), steep.into_iter().chain([0.0]));
    let series =
        strategies.iter().map(|strategy| strategy.losses.exceedance(strategy.label, &costs, strategy.price));
    let y = Axis::new("Probability of a higher cost", Probability).log().within((1.0 - level) / 10.0, 1.0);
    let chart = Chart::of_series("How likely the guarantee is to cost more", cost_axis(), y, series);
    (high > low).then(|| chart.rule("Price", hedged.price))
}

pub fn total_cost(hedging: &Hedging, outcomes: &Outcomes) -> Option<Chart> {
    let strategies = Strategy::all(hedging, outcomes);
    let (hedged, unhedged) = (&strategies[0], &strategies[1]);
    let (low, high) = (hedged.quantile(0.002).min(0.0), hedged.quantile(0.998).max(unhedged.quantile(0.95)));
    let width = Some((high - low) / (BINS - 2) as f64).filter(|width| *width > 0.0)?;
    // One bin is centred on zero, where the cost with no hedge has a point mass.
    let first = (low / width).floor() * width;
    let series = [hedged, unhedged].map(|strategy| strategy.bins(first, width).styled(Style::Columns));
    Some(Chart::of_series("Total cost, short of the far tail", cost_axis(), share_axis(), series))
}

pub fn hedging_error(hedging: &Hedging, outcomes: &Outcomes) -> Option<Chart> {
    let errors = &outcomes.errors[0].amounts.histogram;
    let range = (errors.rough_quantile(0.005), errors.rough_quantile(hedging.level.max(0.995)));
    let series = [errors.bins("Hedging error", range, BINS).styled(Style::Columns)];
    let x = Axis::new("Hedging error, discounted to today", Money);
    let chart = Chart::of_series("The hedging error", x, share_axis(), series);
    let quantile = value_of(&errors.quantile(hedging.level));
    (range.1 > range.0).then(|| chart.rule(&format!("{} quantile", percent(hedging.level)), quantile))
}
