//! The losses of one event to the two layers.

use super::inputs::Dependence;
use crate::math::grid::{geometric, including, linear};
use crate::math::quadrature::THREE_POINTS;
use crate::math::{exp, ln, ln1p};
use crate::report::Estimate;
use crate::risk::compound::Rule;
use crate::risk::programme::Band;
use crate::risk::schedule::Schedule;
use crate::risk::severity::{Claims, Form, Weight};

/// An unlimited layer is integrated as far as losses that are this rare among its own.
const FARTHEST_TAIL: f64 = 1e-40;
const MOST_KINKS: usize = 150;

#[derive(Clone)]
pub struct Exposure {
    pub losses: Claims,
    pub band: Band,
}

#[derive(Clone)]
pub struct Pair {
    pub sides: [Exposure; 2],
    pub dependence: Dependence,
    /// α of the bivariate Pareto.
    pub shape: f64,
}

impl Exposure {
    /// The layer's part of one loss.
    pub fn claims(&self) -> Claims {
        Schedule::new(&[(self.band.retention, 0.0, 1.0)])
            .capped(Some(self.band.limit).filter(|limit| limit.is_finite()))
            .apply(&self.losses)
    }

    pub fn hit_probability(&self) -> f64 {
        self.losses.survival(self.band.retention)
    }

    /// The limit, or where the losses all but end if that is sooner.
    pub fn extent(&self, tail: f64) -> f64 {
        let farthest = self.losses.upper_quantile((tail * self.hit_probability()).max(1e-300));
        self.band.part(farthest)
    }

    /// Weights and values of the survival function, for integrals across the layer.
    fn nodes(&self, fineness: usize) -> Vec<(f64, f64)> {
        let (claims, end) = (self.claims(), self.extent(FARTHEST_TAIL));
        let start = claims.typical().min(end) / 1e3;
        if !start.is_normal() {
            return Vec::new();
        }
        let kinks: Vec<f64> = match claims.form() {
            Form::Points(points) if points.len() <= MOST_KINKS => {
                points.iter().map(|point| point.amount).collect()
            }
            _ => claims.landmarks(),
        };
        let steps = (ln(end / start).ceil() as usize).min(70);
        let edges = including(linear(0.0, end, 4), geometric(start, end, steps).into_iter().chain(kinks));
        let in_panel = |from: f64, width: f64| {
            THREE_POINTS.map(|(node, weight)| (weight * width, claims.survival(from + node * width)))
        };
        let mut nodes = Vec::new();
        for pair in edges.windows(2) {
            let width = (pair[1] - pair[0]) / fineness as f64;
            nodes.extend((0..fineness).flat_map(|part| in_panel(pair[0] + part as f64 * width, width)));
        }
        nodes
    }
}

impl Pair {
    /// The chance that both losses exceed amounts that they each exceed with these chances.
    pub fn both(&self, first: f64, second: f64) -> f64 {
        let (rarer, commoner) = (first.min(second), first.max(second));
        match self.dependence {
            Dependence::Independent => first * second,
            Dependence::SameRisk => rarer,
            Dependence::BivariatePareto if rarer <= 0.0 => 0.0,
            // (r^(−1/α) + c^(−1/α) − 1)^(−α), with the rarer taken out so that nothing overflows.
            Dependence::BivariatePareto => {
                let rest = exp(ln(rarer / commoner) / self.shape) - exp(ln(rarer) / self.shape);
                rarer * exp(-self.shape * ln1p(rest))
            }
        }
    }

    /// The same layers, the lower one moved to this retention.
    pub fn moved_to(&self, retention: f64) -> Self {
        let mut moved = self.clone();
        let lowest = self.lowest_retention();
        moved
            .sides
            .iter_mut()
            .for_each(|side| side.band.retention = retention + (side.band.retention - lowest));
        moved
    }

    pub fn lowest_retention(&self) -> f64 {
        self.sides[0].band.retention.min(self.sides[1].band.retention)
    }

    /// The probabilities of the two parts, with a row for each point of the second. Each margin
    /// keeps its mean, and its `last` point holds all that lies beyond.
    pub fn masses(&self, span: f64, last: [usize; 2]) -> Vec<Vec<f64>> {
        let at_least = |side: usize| {
            let tails = Rule::MeanPreserving.tails(&*self.sides[side].claims(), span, last[side]);
            [1.0].into_iter().chain(tails).chain([0.0]).collect::<Vec<f64>>()
        };
        let (across, up) = (at_least(0), at_least(1));
        let both = |first: f64, second: f64| {
            if first.max(second) >= 1.0 { first.min(second) } else { self.both(first, second) }
        };
        let corners: Vec<Vec<f64>> =
            up.iter().map(|second| across.iter().map(|first| both(*first, *second)).collect()).collect();
        let row = |rows: &[Vec<f64>]| {
            let strip: Vec<f64> = rows[0].iter().zip(&rows[1]).map(|(lower, upper)| lower - upper).collect();
            strip.windows(2).map(|pair| (pair[0] - pair[1]).max(0.0)).collect()
        };
        corners.windows(2).map(row).collect()
    }

    /// The mean of the product of the two parts: the integral of the joint survival function over
    /// both layers. Each part must have a finite variance.
    pub fn product_mean(&self) -> Estimate {
        match self.dependence {
            Dependence::Independent => (self.sides[0].claims().mean() * self.sides[1].claims().mean()).into(),
            Dependence::SameRisk => (self.weighted_by_other(0) + self.weighted_by_other(1)).into(),
            Dependence::BivariatePareto => {
                let [fine, coarse] = [2, 1].map(|fineness| self.double_integral(fineness));
                Estimate::numerical(
                    fine,
                    (fine - coarse).abs() + self.left_out(0) + self.left_out(1) + 1e-12 * fine,
                )
            }
        }
    }

    /// The integral across one layer of the survival function times the other layer's part.
    fn weighted_by_other(&self, side: usize) -> f64 {
        let (Exposure { losses, band }, other) = (&self.sides[side], self.sides[1 - side].band);
        let [start, end] = [other.retention, other.top()].map(|kink| kink.clamp(band.retention, band.top()));
        let integral = |power, from: f64, to: f64| {
            if from < to { losses.integral(Weight::power(power), from, to) } else { 0.0 }
        };
        let beyond = if end < band.top() { other.limit * integral(0, end, band.top()) } else { 0.0 };
        integral(1, start, end) + other.part(start) * integral(0, start, end) + beyond
    }

    fn double_integral(&self, fineness: usize) -> f64 {
        let [across, up] = self.sides.each_ref().map(|side| side.nodes(fineness));
        let inner = |second: f64| {
            across.iter().map(|(weight, first)| weight * self.both(*first, second)).sum::<f64>()
        };
        up.iter().map(|(weight, second)| weight * inner(*second)).sum()
    }

    /// A bound on the integral beyond one side's nodes, by the Cauchy-Schwarz inequality.
    fn left_out(&self, side: usize) -> f64 {
        let end = self.sides[side].extent(FARTHEST_TAIL);
        let square = 2.0 * self.sides[side].claims().integral(Weight::power(1), end, f64::INFINITY);
        (square * self.sides[1 - side].claims().moment(2)).sqrt()
    }
}
