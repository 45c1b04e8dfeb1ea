//! The sum of the two layers' totals. It needs only the law of the sum on one event.

use std::rc::Rc;

use super::inputs::Dependence;
use super::pair::{Exposure, Pair};
use super::year::Year;
use crate::report::{Answer, Estimate, Refusal};
use crate::risk::compound::{Distribution, Method, Part, Total, common_span};
use crate::risk::severity::{Claims, Discrete, Form, Point};

/// The spans across the wider layer, on the finer of two lattices.
const SPANS: f64 = 256.0;
/// Losses this rare among a layer's own cannot move a quantile.
const FARTHEST_TAIL: f64 = 1e-12;

#[derive(Clone, Copy, PartialEq)]
pub enum Link {
    /// Both totals come from the same events.
    SharedEvents,
    /// Each has the same law, but events of its own.
    None,
}

pub struct Sum {
    /// The finer first.
    laws: [Distribution; 2],
    /// How much of the mean each lattice cuts off.
    cut_off: [f64; 2],
    span: f64,
    /// The least error of a TVaR.
    blur: f64,
}

fn claims_of(masses: impl IntoIterator<Item = f64>, span: f64) -> Claims {
    let points =
        (0..).zip(masses).map(|(point, probability)| Point { amount: f64::from(point) * span, probability });
    Rc::new(Discrete::new(points.collect()))
}

fn total_on(year: &Year, link: Link, span: f64, ends: [f64; 2]) -> Total {
    let last = ends.map(|end| (end / span - 1e-9).ceil() as usize);
    if link == Link::None {
        let part = |side: usize| {
            let mut alone = [0, 0];
            alone[side] = last[side];
            let masses = year.pair.masses(span, alone).into_iter().flatten();
            Part { count: year.count.clone(), claims: claims_of(masses, span) }
        };
        return Total::new(vec![part(0), part(1)]);
    }
    let mut sums = vec![0.0; last[0] + last[1] + 1];
    for (up, row) in year.pair.masses(span, last).iter().enumerate() {
        sums[up..].iter_mut().zip(row).for_each(|(sum, mass)| *sum += mass);
    }
    Total::of(year.count.clone(), claims_of(sums, span))
}

/// A point mass between two points is shared between them. Under dependence its upper share then meets
/// the other layer's largest losses, and both lattices may be out alike.
fn is_biased(pair: &Pair, ends: [f64; 2], span: f64) -> bool {
    let has_stray_mass = |(side, end): (&Exposure, f64)| {
        let is_on_lattice = (end / span - (end / span).round()).abs() < 1e-9;
        matches!(side.losses.form(), Form::Points(_)) || (end == side.band.limit && !is_on_lattice)
    };
    pair.dependence != Dependence::Independent && pair.sides.iter().zip(ends).any(has_stray_mass)
}

impl Sum {
    /// Quantiles can be read up to `top_level`.
    pub fn new(year: &Year, link: Link, top_level: f64) -> Result<Self, Refusal> {
        // No quantile is above this, so no larger part of an event need be told from it.
        let reach = |side: usize| year.total(side).reach_for((1.0 + top_level) / 2.0);
        let ceiling = reach(0)? + reach(1)?;
        let ends = year.pair.sides.each_ref().map(|side| side.extent(FARTHEST_TAIL).min(ceiling));
        let widest = ends[0].max(ends[1]);
        if widest == 0.0 {
            return Err(Refusal::because("no loss reaches either layer"));
        }
        let wanted = 2.0 * widest / SPANS;
        let anchors = [common_span(&ends), Some(ends[0].min(ends[1]))];
        let anchor = anchors.into_iter().flatten().find(|span| *span >= wanted).unwrap_or(widest);
        let span = anchor / (anchor / wanted).round() / 2.0;
        let typical = year.pair.sides.iter().map(|side| side.claims().typical()).fold(0.0, f64::max);
        if span > 2.0 * typical {
            return Err(Refusal::because("the layers are too wide for a lattice of their usual losses"));
        }
        let totals = [span, 2.0 * span].map(|span| total_on(year, link, span, ends));
        let mean = year.total(0).cumulants.mean + year.total(1).cumulants.mean;
        let [fine, coarse] =
            totals.each_ref().map(|total| total.up_to_level(&[top_level], 1e-4, Method::Fft));
        Ok(Self {
            laws: [fine?, coarse?],
            cut_off: totals.map(|total| (mean - total.cumulants.mean).max(0.0)),
            span,
            blur: if link == Link::SharedEvents && is_biased(&year.pair, ends, span) {
                span
            } else {
                span / 50.0
            },
        })
    }

    /// The finer value. The factor covers an error that falls only as the root of the span.
    fn read(&self, figure: impl Fn(usize) -> Answer, more_error: f64) -> Answer {
        let (fine, coarse) = (figure(0)?, figure(1)?);
        if fine.value.is_infinite() {
            return Ok(fine);
        }
        Ok(Estimate::numerical(
            fine.value,
            fine.error() + 2.5 * (fine.value - coarse.value).abs() + more_error,
        ))
    }

    pub fn var(&self, level: f64) -> Answer {
        self.read(|grid| self.laws[grid].quantile(level), self.span)
    }

    pub fn tvar(&self, level: f64) -> Answer {
        let tvar = |grid: usize| {
            Ok(self.laws[grid].tvar(level)?.map(|tvar| tvar + self.cut_off[grid] / (1.0 - level)))
        };
        self.read(tvar, self.blur)
    }

    /// For drawing.
    pub fn exceedance(&self, amount: f64) -> Option<f64> {
        self.laws[0].exceedance(amount).ok()?.drawable()
    }
}
