//! Choosing the grid for a total: how far it must reach, and how fine it must be.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::Rc;

use super::discretise::common_span;
use super::distribution::{Grids, beyond_the_grid};
use super::lattice::{Atoms, reaches};
use super::methods::{Cumulative, transform};
use super::{Distribution, Lattice, Method, Part, Rule, Total};
use crate::report::{Estimate, Refusal};
use crate::risk::severity::Form;

pub const MAX_POINTS: usize = 1 << 20;
const FIRST_POINTS: usize = 1 << 10;
const SEARCH_POINTS: usize = 1 << 8;
/// Blurred point masses cost whole spans of accuracy, so no more than this is asked of them.
const BLURRED_TOLERANCE: f64 = 2e-4;

/// The bits of a span, and a number of points.
type GridKey = (u64, usize);

/// One law of claims on the grids that have been tried.
#[derive(Clone, Default)]
pub struct KnownTails(Rc<RefCell<BTreeMap<GridKey, Vec<f64>>>>);

impl Total {
    /// Totals of one part that differ only in their count can share the work of laying out the claims.
    pub fn sharing(self, known: &KnownTails) -> Self {
        Self { known_tails: Some(known.clone()), ..self }
    }

    fn spread_tails(&self, span: f64, points: usize) -> Vec<Vec<f64>> {
        let lay_out = || self.tails(Rule::MeanPreserving, span, points);
        let (Some(known), [_]) = (&self.known_tails, &self.parts[..]) else { return lay_out() };
        let mut known = known.0.borrow_mut();
        vec![known.entry((span.to_bits(), points)).or_insert_with(|| lay_out().remove(0)).clone()]
    }

    /// A distribution that gives each of the rising `levels` to a relative `tolerance`, or as
    /// nearly as the largest grid can.
    pub fn up_to_level(
        &self,
        levels: &[f64],
        tolerance: f64,
        method: Method,
    ) -> Result<Distribution, Refusal> {
        let top_level = levels[levels.len() - 1];
        let is_good = |distribution: &Distribution| {
            let blurred = if distribution.is_blurred() { BLURRED_TOLERANCE } else { 0.0 };
            let floor = distribution.quantile(top_level).map_or(0.0, |top| top.value / 100.0);
            levels.iter().flat_map(|level| distribution.quantile(*level)).all(|found| {
                // Rounding noise is beyond the help of a finer grid.
                let noise = 10.0 * distribution.finest().noise / (1.0 - top_level);
                found.error() <= tolerance.max(blurred).max(noise) * found.value.max(floor)
            })
        };
        let mut reach = self.reach_for(top_level)?;
        for _ in 0..4 {
            let distribution = self.refined(reach, method, &is_good)?;
            if distribution.quantile(top_level).is_ok() {
                return Ok(distribution);
            }
            reach *= 2.0;
        }
        Err(beyond_the_grid())
    }

    /// A distribution that is accurate at this amount.
    pub fn up_to_amount(&self, amount: f64) -> Result<Distribution, Refusal> {
        let is_good = |distribution: &Distribution| distribution.is_accurate_at(amount);
        let reach = if amount > 0.0 { 1.02 * amount.min(self.largest()) } else { 0.0 };
        self.refined(if reach > 0.0 { reach } else { self.typical() }, Method::Fft, &is_good)
    }

    /// The distribution with the claims moved onto a given lattice. `points` is a power of two.
    pub fn on_lattice(
        &self,
        (span, points): (f64, usize),
        rule: Rule,
        method: Method,
    ) -> Result<Distribution, Refusal> {
        let lattice = self.lattice(span, &self.tails(rule, span, points), method, None)?;
        let mut mean = Estimate::exact(0.0);
        for Part { count, claims } in &self.parts {
            let expected_claims = count.cumulants().mean;
            let claim = rule.mean(&**claims, span);
            if claim.value > 0.0 {
                mean = mean.combine(claim, |sum, claim| sum + expected_claims * claim);
            }
        }
        Ok(Distribution { grids: Grids::Exact(lattice), mean, largest: f64::INFINITY })
    }

    /// Whether every claim is a multiple of this span.
    pub fn lies_on(&self, span: f64) -> bool {
        self.natural_span().is_some_and(|own| ((own / span).round() * span / own - 1.0).abs() < 1e-9)
    }

    /// The span on which every claim lies, if there is one.
    fn natural_span(&self) -> Option<f64> {
        let mut amounts = Vec::new();
        for part in &self.parts {
            let Form::Points(points) = part.claims.form() else { return None };
            amounts.extend(points.iter().map(|point| point.amount));
        }
        if amounts.is_empty() { Some(1.0) } else { common_span(&amounts) }
    }

    fn largest(&self) -> f64 {
        self.parts.iter().map(Part::largest).sum()
    }

    /// A first guess at the size of a total that is not zero.
    fn typical(&self) -> f64 {
        let size = |part: &Part| {
            let claims = part.count.cumulants().mean * part.claims.survival(0.0);
            part.claims.typical() * if claims.is_finite() { claims.max(1.0) } else { 10.0 }
        };
        let sum: f64 = self.parts.iter().map(size).sum();
        if sum > 0.0 { sum } else { 1.0 }
    }

    fn tails(&self, rule: Rule, span: f64, points: usize) -> Vec<Vec<f64>> {
        self.parts.iter().map(|part| rule.tails(&*part.claims, span, points)).collect()
    }

    fn lattice(
        &self,
        span: f64,
        tails: &[Vec<f64>],
        method: Method,
        atoms: Option<Atoms>,
    ) -> Result<Lattice, Refusal> {
        let cumulative = if tails.is_empty() {
            Cumulative { values: vec![1.0; 2], noise: 0.0 }
        } else {
            method.cumulative(&self.parts, tails)?
        };
        Ok(Lattice::new(span, cumulative, atoms))
    }

    /// An amount a little beyond the quantile, found on small grids that grow or shrink to fit.
    pub fn reach_for(&self, level: f64) -> Result<f64, Refusal> {
        let zero_probability = self.zero_probability()?;
        let mut reach = 4.0 * self.typical();
        if reaches(zero_probability, level) {
            return Ok(reach);
        }
        for _ in 0..200 {
            let span = reach / SEARCH_POINTS as f64;
            let tails = self.tails(Rule::MeanPreserving, span, SEARCH_POINTS);
            let atoms = Some(Atoms::at_zero(zero_probability));
            match self.lattice(span, &tails, Method::Fft, atoms)?.quantile(level) {
                Some(found) if found >= reach / 8.0 => return Ok(1.1 * found + 4.0 * span),
                Some(found) => reach = 2.0 * found + 4.0 * span,
                None => reach *= 6.0,
            }
            if !(1e-100..1e100).contains(&reach) {
                break;
            }
        }
        Err(beyond_the_grid())
    }

    fn refined(
        &self,
        reach: f64,
        method: Method,
        is_good: &dyn Fn(&Distribution) -> bool,
    ) -> Result<Distribution, Refusal> {
        // Many parts share the limit, as each takes a transform of its own.
        let most_points = (4 * MAX_POINTS / self.parts.len().max(4)).max(FIRST_POINTS);
        self.refined_within(most_points, reach, method, is_good)
    }

    /// The exact lattice if there is one that fits, or else ever finer grids until one is good.
    pub(super) fn refined_within(
        &self,
        most_points: usize,
        reach: f64,
        method: Method,
        is_good: &dyn Fn(&Distribution) -> bool,
    ) -> Result<Distribution, Refusal> {
        if let Some(span) = self.natural_span().filter(|span| reach / span + 2.0 <= most_points as f64) {
            let points = ((reach / span) as usize + 2).next_power_of_two().max(16);
            let exact = self.on_lattice((span, points), Rule::Rounding, method)?;
            return Ok(Distribution { largest: self.largest(), ..exact });
        }
        let mut points = FIRST_POINTS;
        let mut best = self.spread(reach, points, method)?;
        while !is_good(&best) && 4 * points <= most_points {
            points *= 4;
            // A method that cannot go finer keeps its last result, with that result's error.
            let Ok(finer) = self.spread(reach, points, method) else { break };
            best = finer;
        }
        Ok(best)
    }

    /// The claims spread onto three nested grids, the finest with this many points.
    fn spread(&self, reach: f64, points: usize, method: Method) -> Result<Distribution, Refusal> {
        let widest_span = reach / (points / 4 - 1) as f64;
        let cap = self.common_cap().filter(|cap| *cap >= widest_span && *cap <= 2.0 * reach);
        // With the cap on every grid, the point masses at its multiples stay sharp.
        let span = cap.map_or(widest_span, |cap| cap / (cap / widest_span).floor()) / 4.0;
        let atoms = match cap {
            Some(cap) => self.atoms_at_multiples(cap, span * points as f64)?,
            None => Atoms::at_zero(self.zero_probability()?),
        };
        let blur = self.blur(span, reach, &atoms)?;

        let fine = self.spread_tails(span, points);
        let middle = coarsened(&fine);
        let coarse = coarsened(&middle);
        let lattice = |span: f64, tails| self.lattice(span, tails, method, Some(atoms.clone()));
        let lattices = [lattice(span, &fine)?, lattice(2.0 * span, &middle)?, lattice(4.0 * span, &coarse)?];
        let grids = Grids::Refined { lattices: Box::new(lattices), blur };
        Ok(Distribution { grids, mean: self.cumulants.mean.into(), largest: self.largest() })
    }

    fn common_cap(&self) -> Option<f64> {
        let mut caps = self.parts.iter().map(Part::largest_claim);
        let first = caps.next().filter(|cap| cap.is_finite())?;
        caps.all(|cap| cap == first).then_some(first)
    }

    /// The years in which every claim is either zero or at the cap.
    fn atoms_at_multiples(&self, cap: f64, reach: f64) -> Result<Atoms, Refusal> {
        let points = (2 * (reach / cap) as usize + 4).next_power_of_two();
        let excesses = self
            .parts
            .iter()
            .map(|part| vec![-part.claims.survival(0.0), part.claims.survival(cap.next_down())]);
        let mut cumulative = transform(&self.parts, excesses, points)?;
        cumulative[0] = self.zero_probability()?;
        Ok(Atoms { spacing: cap, cumulative })
    }
}

/// Mean-preserving tails at twice the span.
fn coarsened(tails: &[Vec<f64>]) -> Vec<Vec<f64>> {
    let halved = |tails: &Vec<f64>| tails.chunks(2).map(|pair| (pair[0] + pair[1]) / 2.0).collect();
    tails.iter().map(halved).collect()
}
