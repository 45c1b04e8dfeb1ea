//! The compound binomial model: a surplus that is tested once a period.
//!
//! Amounts are counted in steps, a step being one period's premium. Ruin is a surplus of zero or
//! less at the end of a period. With T(k) the chance that a period's claims X exceed k steps, and
//! R(u) = Σ T(k) over k ≥ u, ψ(0) = E X and
//!
//! P(X = 0)·ψ(u) = R(u) + Σ T(k)·ψ(u − k), over k from 1 to u − 1.

mod adjustment;
mod deficit;
mod geometric;
mod horizon;

pub use deficit::Deficit;
pub use geometric::Geometric;

use super::Book;
use super::reference::{SMALLEST, above_underflow};
use crate::math::renewal::{self, Sequence};
use crate::math::{exp, ln};
use crate::report::format::count;
use crate::report::{Answer, Estimate, Refusal};
use crate::risk::compound::Rule;
use crate::risk::severity::Claims;

/// The most steps of capital.
pub const MOST_STEPS: usize = 1_000_000;
/// The most that a search or a comparison goes to.
pub const MOST_FURTHER_STEPS: usize = 300_000;

/// A period has at most one claim, which is moved onto the steps in a way that keeps its mean.
#[derive(Clone)]
pub struct Periods {
    claims: Claims,
    /// One step, in money.
    span: f64,
    /// Of a claim in a period.
    chance: f64,
    /// E X, which is below one.
    mean: f64,
}

/// T and R at each of the first steps.
struct Tails {
    above: Vec<f64>,
    rests: Vec<f64>,
    /// P(X = 0).
    quiet: f64,
}

/// ψ up to some number of steps.
pub struct Solution {
    at_zero: f64,
    /// From one step upwards.
    sequence: Sequence,
}

impl Periods {
    /// For a period's total claims in whole premiums, with a mean below one.
    pub fn of_totals(totals: Claims) -> Self {
        Self { mean: totals.mean(), claims: totals, span: 1.0, chance: 1.0 }
    }

    /// The model that tends to the book's in continuous time, as the steps in a mean claim grow.
    pub fn approximating(book: &Book, steps_per_claim: f64) -> Self {
        let mean = book.without_capital();
        let (span, chance) = (book.mean / steps_per_claim, mean / steps_per_claim);
        Self { claims: book.claims.clone(), span, chance, mean }
    }

    pub fn span(&self) -> f64 {
        self.span
    }

    /// The expected claims of a period, in steps.
    pub fn mean(&self) -> f64 {
        self.mean
    }

    /// T at each of the first steps.
    pub fn exceedances(&self, steps: usize) -> Vec<f64> {
        let tails = Rule::MeanPreserving.tails(&*self.claims, self.span, steps);
        tails.into_iter().map(|tail| self.chance * tail).collect()
    }

    fn rest(&self, step: usize) -> f64 {
        self.chance * self.claims.stop_loss(step as f64 * self.span) / self.span
    }

    /// Up to and including this step.
    fn tails(&self, last: usize) -> Tails {
        let above = self.exceedances(last.max(1) + 1);
        let rests = sums_from_each(&above, self.rest(above.len()));
        // Written so, a small margin is not lost to the errors of the cells.
        Tails { quiet: 1.0 - self.mean + rests[1], above, rests }
    }

    pub fn solve(&self, steps: usize) -> Solution {
        let tails = self.tails(steps);
        Solution { at_zero: self.mean, sequence: tails.renew(&tails.rests[1..]) }
    }

    /// The fewest steps of capital that hold ψ to `target`.
    pub fn steps_for(&self, target: f64) -> Answer {
        // The first fall below the start alone can bring ruin, which bounds ψ from below.
        let is_too_few = |steps: usize| self.rest(steps) * (1.0 - target) > target * (1.0 - self.mean);
        for steps in [1_000, 4_000, 16_000, 64_000, MOST_FURTHER_STEPS] {
            if let Some(found) =
                (!is_too_few(steps)).then(|| self.solve(steps).first_within(target)).flatten()
            {
                return Ok(found);
            }
        }
        Err(too_many_steps())
    }
}

pub fn too_many_steps() -> Refusal {
    Refusal(format!("it takes more than {} steps of the grid", count(MOST_FURTHER_STEPS as u32)))
}

/// The sum from each term onwards, where `beyond` follows the last.
fn sums_from_each(terms: &[f64], beyond: f64) -> Vec<f64> {
    let mut sums = vec![0.0; terms.len()];
    let mut total = beyond;
    for (sum, term) in sums.iter_mut().zip(terms).rev() {
        total += term;
        *sum = total;
    }
    sums
}

impl Tails {
    /// Solves the equation of ψ with another term in the place of R.
    fn renew(&self, forcing: &[f64]) -> Sequence {
        let scaled = |terms: &[f64]| terms.iter().map(|term| term / self.quiet).collect::<Vec<_>>();
        renewal::solve(&scaled(&self.above[1..]), &scaled(forcing))
    }
}

impl Solution {
    pub fn steps(&self) -> usize {
        self.sequence.values.len()
    }

    pub fn at(&self, steps: usize) -> Estimate {
        let Some(index) = steps.checked_sub(1) else { return self.at_zero.into() };
        let (value, rounding) = (self.sequence.values[index].min(1.0), self.sequence.error(index));
        if value + rounding < SMALLEST {
            return above_underflow(0.0);
        }
        // The cells themselves are good to about nine digits.
        Estimate::numerical(value, rounding + 1e-9 * value * (1.0 - ln(value.max(SMALLEST))))
    }

    /// A smooth curve through the steps, for a `position` up to the last.
    pub fn between(&self, position: f64) -> f64 {
        let first = (position as usize).min(self.steps() - 1);
        let [left, right] = [first, first + 1].map(|steps| ln(self.at(steps).value.max(SMALLEST)));
        exp(left + (right - left) * (position - first as f64))
    }

    fn first_within(&self, target: f64) -> Option<Estimate> {
        if self.at_zero <= target {
            return Some(0.0.into());
        }
        let steps = 1 + self.sequence.values.iter().position(|value| *value <= target)?;
        let (before, after) = (self.at(steps - 1), self.at(steps));
        let is_clear = before.interval().0 > target && after.interval().1 <= target;
        let doubt = (after.error() / (before.value - after.value)).ceil();
        Some(Estimate::numerical(steps as f64, if is_clear { 0.0 } else { doubt }))
    }
}
