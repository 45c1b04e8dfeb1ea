use super::inputs::Bond;
use super::perils::Erosion;
use super::{Contract, Inputs, Perils};
use crate::math::grid::linear;
use crate::report::Unit::{Fraction, Money, Probability, Years};
use crate::report::format::{money, years};
use crate::report::{Axis, Chart, HeatMap, Series};

/// The charts run from a quarter of the threshold and the term to these multiples of them.
const HIGHEST: f64 = 3.0;
const LONGEST: f64 = 2.0;
/// The error that is sought in a drawn probability, and the most that is accepted.
const TOLERANCE: f64 = 1e-3;
const WORST_ERROR: f64 = 0.05;

/// The price over thresholds and terms. Any exhaustion point keeps its ratio to the threshold.
pub struct Surface {
    contract: Contract,
    bond: Bond,
    thresholds: Vec<f64>,
    /// One for each threshold, unless it is too rough to draw.
    erosions: Vec<Option<Erosion>>,
    longest: f64,
}

fn threshold_axis() -> Axis {
    Axis::new("Threshold D", Money)
}

fn term_axis() -> Axis {
    Axis::new("Term T", Years)
}

impl Surface {
    pub fn new(inputs: &Inputs, contract: &Contract, perils: &Perils) -> Option<Self> {
        let Contract { layer, term, .. } = *contract;
        let longest = if perils.intensity.turns_negative(LONGEST * term) { term } else { LONGEST * term };
        let timeline = perils.timeline(longest, HIGHEST * layer.top(), TOLERANCE).ok()?;
        let factors = linear(0.25, HIGHEST, 44);
        let erosion = |factor: &f64| {
            let erosion =
                timeline.erosion(&|index| index.roughly_eroded(layer.times(*factor), inputs.wang_shift));
            erosion.ok().filter(|erosion| erosion.error < WORST_ERROR)
        };
        Some(Self {
            contract: *contract,
            bond: inputs.bond,
            thresholds: factors.iter().map(|factor| factor * layer.threshold).collect(),
            erosions: factors.iter().map(erosion).collect(),
            longest,
        })
    }

    /// `threshold` is one of the surface's own, but for rounding.
    fn price(&self, threshold: f64, term: f64) -> Option<f64> {
        let place = self.thresholds.partition_point(|own| *own < threshold * (1.0 - 1e-9));
        let erosion = self.erosions.get(place)?.as_ref().filter(|_| term <= self.longest)?;
        // Further digits would be noise in a legend.
        Some((self.contract.with_term(term).rough_price(self.bond, erosion) * 1e5).round() / 1e5)
    }

    fn price_label(&self) -> String {
        format!("{} price", self.bond.title())
    }

    pub fn by_threshold(&self, price: Option<f64>) -> Chart {
        let slice = |factor: f64| {
            let term = factor * self.contract.term;
            Series::graph(years(term), &self.thresholds, |threshold| self.price(threshold, term))
        };
        let y = Axis::new(self.price_label(), Fraction);
        Chart::of_series("Price against the threshold", threshold_axis(), y, [1.0, 0.5, LONGEST].map(slice))
            .mark("This bond", self.contract.layer.threshold, price)
    }

    pub fn by_term(&self, price: Option<f64>) -> Chart {
        let terms = linear(self.longest / 48.0, self.longest, 47);
        let slice = |factor: f64| {
            let threshold = factor * self.contract.layer.threshold;
            Series::graph(format!("D = {}", money(threshold)), &terms, |term| self.price(threshold, term))
        };
        let y = Axis::new(self.price_label(), Fraction);
        Chart::of_series("Price against the term", term_axis(), y, [1.0, 0.5, HIGHEST].map(slice)).mark(
            "This bond",
            self.contract.term,
            price,
        )
    }

    fn cells(&self) -> (Vec<f64>, Vec<f64>) {
        (self.thresholds.iter().copied().step_by(2).collect(), linear(self.longest / 8.0, self.longest, 14))
    }

    pub fn heat_map(&self, price: Option<f64>) -> Chart {
        let heat = HeatMap::graph(&self.price_label(), Fraction, self.cells(), |threshold, term| {
            self.price(threshold, term)
        });
        let chart = Chart::of_heat("Price by threshold and term", threshold_axis(), term_axis(), heat);
        chart.mark("This bond", self.contract.layer.threshold, price.and(Some(self.contract.term)))
    }

    pub fn difference(&self, other: &Self) -> Chart {
        let gap = |threshold, term| Some(self.price(threshold, term)? - other.price(threshold, term)?);
        let heat = HeatMap::graph("Difference, as a share of par", Fraction, self.cells(), gap).diverging();
        Chart::of_heat(
            "This price less that under the other assumptions",
            threshold_axis(),
            term_axis(),
            heat,
        )
    }
}

pub fn time_axis() -> Axis {
    Axis::new("Time", Years)
}

pub fn survival(contract: &Contract, triggered: &Erosion) -> Option<Chart> {
    let triggered = Some(triggered).filter(|triggered| triggered.error < WORST_ERROR)?;
    let series = Series::graph("Computed", &linear(0.0, contract.term, 96), |time| 1.0 - triggered.at(time));
    let y = Axis::new("Not yet triggered", Probability);
    Some(Chart::of_series("The chance that the bond survives", time_axis(), y, [series]))
}
