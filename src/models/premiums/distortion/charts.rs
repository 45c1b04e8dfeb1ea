use super::liability::Weighting;
use super::{Study, shortfall_weights};
use crate::math::grid::{including, linear};
use crate::report::Unit::{Fraction, Money, Number, PerMoney, Probability};
use crate::report::{Axis, Chart, Series, Style};

const BINS: usize = 120;
/// A law with more amounts than this is drawn in bins.
const FEW_AMOUNTS: usize = 40;

/// The outcomes, cut into pieces that each run from just above one edge to the next.
struct Pieces {
    edges: Vec<f64>,
    /// Whether each piece is the one amount at its upper edge.
    are_points: bool,
}

impl Pieces {
    fn new(study: &Study) -> Option<Self> {
        let (liability, tail) = (&study.liability, study.inputs.tail_probability);
        let amounts = liability.amounts();
        if let Some(amounts) = amounts.as_ref().filter(|amounts| amounts.len() <= FEW_AMOUNTS) {
            return Some(Self { edges: [&[-1.0], &amounts[..]].concat(), are_points: true });
        }
        let quantile = |tail: f64| liability.var(tail).ok();
        let (from, var) = (quantile(0.9995)?, quantile(tail)?);
        // A very heavy tail would squeeze the body into the first bin.
        let to = quantile((tail / 20.0).min(0.001))?.min(from + 2.0 * (var.max(quantile(0.05)?) - from));
        let mut edges = linear(from, to, if amounts.is_some() { BINS / 4 } else { BINS });
        // The weights leap at the VaR, so the nearest edge moves there.
        if let Some(nearest) = edges.iter_mut().min_by(|a, b| (**a - var).abs().total_cmp(&(**b - var).abs()))
        {
            *nearest = var;
        }
        (to > from).then_some(Self { edges, are_points: false })
    }

    fn masses(&self, survival: &dyn Fn(f64) -> f64) -> Vec<f64> {
        let chances: Vec<f64> = self.edges.iter().map(|edge| survival(*edge)).collect();
        chances.windows(2).map(|pair| (pair[0] - pair[1]).max(0.0)).collect()
    }

    /// `height` takes the number of a piece and its width.
    fn series(&self, label: &str, height: &dyn Fn(usize, f64) -> f64) -> Series {
        let point = |(piece, ends): (usize, &[f64])| match self.are_points {
            true => (ends[1], height(piece, 1.0)),
            false => ((ends[0] + ends[1]) / 2.0, height(piece, ends[1] - ends[0])),
        };
        let series = Series::new(label, self.edges.windows(2).enumerate().map(point));
        series.styled(if self.are_points { Style::Points } else { Style::Line })
    }

    /// A series for each weighting, from the number, the weighted mass and the width of each piece.
    fn weighted(&self, study: &Study, height: &dyn Fn(usize, f64, f64) -> f64) -> Vec<Series> {
        let mut series = Vec::new();
        for (place, valuation) in study.valuations.iter().enumerate() {
            let Some(survival) = study.liability.weighted_survival(valuation.weighting) else { continue };
            let masses = self.masses(&survival);
            let one = self.series(valuation.title, &|piece, width| height(piece, masses[piece], width));
            series.push(if place < 2 || self.are_points { one } else { one.styled(Style::Dashed) });
        }
        series
    }
}

fn outcome_axis() -> Axis {
    Axis::new("Liability, in units", Money)
}

fn var(study: &Study) -> Option<f64> {
    study.liability.var(study.inputs.tail_probability).ok()
}

pub fn density(study: &Study) -> Option<Chart> {
    let pieces = Pieces::new(study)?;
    let masses = pieces.masses(&|amount| study.liability.survival(amount));
    let (style, y) = match pieces.are_points {
        true => (Style::Points, Axis::new("Probability", Probability).log()),
        false => (Style::Area, Axis::new("Probability density", PerMoney)),
    };
    let original = pieces.series("Best estimate", &|piece, width| masses[piece] / width).styled(style);
    let series = [original].into_iter().chain(pieces.weighted(study, &|_, mass, width| mass / width));
    let chart = Chart::of_series("The law before and after weighting", outcome_axis(), y, series);
    Some(chart.rule("Mean", study.liability.mean()).rule("VaR", var(study)))
}

pub fn weights(study: &Study) -> Option<Chart> {
    let pieces = Pieces::new(study)?;
    let masses = pieces.masses(&|amount| study.liability.survival(amount));
    // The ratio of two masses that are mere rounding would be noise.
    let weight =
        |piece: usize, mass: f64, _| if masses[piece] > 1e-12 { mass / masses[piece] } else { f64::NAN };
    let series =
        [pieces.series("Best estimate", &|_, _| 1.0)].into_iter().chain(pieces.weighted(study, &weight));
    let chart =
        Chart::of_series("The weight on each outcome", outcome_axis(), Axis::new("Weight φ", Number), series);
    Some(chart.rule("VaR", var(study)))
}

/// A value against its parameter, beside the level of the `other` of the two main valuations.
fn by_parameter(study: &Study, title: &str, x: Axis, own: Series, other: usize) -> Chart {
    let other = &study.valuations[other];
    let level = study.priced(&other.units).ok();
    let level = Series::new(other.title, own.points.iter().map(|(at, _)| (*at, level))).styled(Style::Dashed);
    Chart::of_series(title, x, Axis::new("Value", Money), [own, level])
}

pub fn by_risk_aversion(study: &Study) -> Option<Chart> {
    let (tilt, liability) = (study.inputs.risk_aversion, &study.liability);
    let equivalent = study.valuations[0].units.clone().and_then(|units| liability.tilt_for(units));
    let equivalent = equivalent.ok().filter(|tilt| tilt.is_finite()).unwrap_or(0.0);
    let end = (2.0 * tilt.max(equivalent)).min(0.95 * liability.tilt_limit());
    let tilts = (end > 1e-200).then(|| including(linear(0.0, end, 40), [tilt]))?;
    let value = |tilt: f64| study.priced(&liability.value(Weighting::Esscher { tilt })).ok();
    let (x, own) = (Axis::new("Esscher parameter a", PerMoney), Series::graph("Esscher", &tilts, value));
    Some(by_parameter(study, "The Esscher value against a", x, own, 0).mark("This a", tilt, value(tilt)))
}

pub fn by_cost_of_capital(study: &Study) -> Chart {
    let (cost, tail) = (study.inputs.cost_of_capital, study.inputs.tail_probability);
    let value = |cost: f64| study.priced(&study.liability.value(shortfall_weights(tail, cost))).ok();
    let own = Series::graph("Cost of capital", &linear(0.0, (2.0 * cost).clamp(0.2, 1.0), 20), value);
    let x = Axis::new("Cost of capital c", Fraction);
    by_parameter(study, "The cost of capital value against c", x, own, 1).mark("This c", cost, value(cost))
}
