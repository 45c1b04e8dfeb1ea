//! How far below zero the surplus is at ruin.
//!
//! If the surplus has a low of k steps, the chance that its next fall leaves a deficit of y or more is
//! R(k + y). So every question is a sum over k, weighted by the expected visits to each low.

use super::{Periods, SMALLEST, Tails, sums_from_each};
use crate::math::dot;
use crate::report::{Answer, Estimate, Refusal};
use crate::risk::severity::Weight;

/// A table of claims ends before this step, and so is summed in full.
const LEAST_STEPS: usize = 10_240;

pub struct Deficit {
    /// For each low from zero to the capital, with their errors.
    visits: Vec<f64>,
    errors: Vec<f64>,
    rests: Vec<f64>,
    /// Σ R(k) beyond the last of the `rests`.
    beyond: Estimate,
    /// The deepest deficit that can be asked for.
    pub depth: usize,
}

impl Periods {
    /// From a capital of so many steps.
    pub fn deficit(&self, capital: usize) -> Deficit {
        let large_claim = self.claims.upper_quantile(0.003 * self.claims.survival(0.0));
        let depth = (large_claim / self.span).ceil().clamp(4.0, 65_536.0) as usize;
        let tails = self.tails((capital + depth + 1).max(LEAST_STEPS));
        let (visits, errors) = visits(&tails, capital);
        let beyond = self.rests_from(tails.rests.len());
        Deficit { visits, errors, beyond, rests: tails.rests, depth }.deepened(capital)
    }

    /// By the trapezium rule. R is convex, which puts its correction between 0 and an eighth of T.
    fn rests_from(&self, step: usize) -> Estimate {
        let start = step as f64 * self.span;
        let integral = self.claims.integral(Weight::power(1), start, f64::INFINITY) / (self.span * self.span);
        let correction = self.chance * self.claims.survival(start) / 12.0;
        Estimate::numerical(self.chance * integral + self.rest(step) / 2.0 + correction, correction)
    }
}

fn visits(tails: &Tails, capital: usize) -> (Vec<f64>, Vec<f64>) {
    if capital == 0 {
        return (vec![1.0], vec![0.0]);
    }
    // The start itself is left out of the equation, as it would dwarf the rest in a transform.
    let lower = tails.renew(&tails.above[1..capital]);
    let arranged = |start: f64, term: &dyn Fn(usize) -> f64| {
        let lows = (0..capital - 1).rev().map(term).chain([start]);
        [0.0].into_iter().chain(lows.map(|visits| visits / tails.quiet)).collect()
    };
    (arranged(1.0, &|index| lower.values[index]), arranged(0.0, &|index| lower.error(index)))
}

impl Deficit {
    /// Ruin may come mostly from claims far larger than the usual ones.
    fn deepened(mut self, capital: usize) -> Self {
        let deepest = self.rests.len() - capital - 1;
        while self.depth < deepest && self.share_within(self.depth).is_ok_and(|share| share.value < 0.8) {
            self.depth = (2 * self.depth).min(deepest);
        }
        self
    }

    fn weigh(&self, terms: &[f64]) -> Estimate {
        let total = dot(&self.visits, terms);
        Estimate::numerical(total, dot(&self.errors, terms) + 1e-8 * total)
    }

    fn given_ruin(&self, joint: Estimate) -> Answer {
        let ruin = self.weigh(&self.rests);
        if ruin.value < SMALLEST || ruin.drawable().is_none() {
            return Err(Refusal::because("ruin is impossible, or too rare to measure"));
        }
        Ok(joint.combine(ruin, |joint, ruin| joint / ruin))
    }

    /// The chance of ruin with a deficit of at most so many steps.
    pub fn ruin_within(&self, steps: usize) -> Estimate {
        let deeper = self.weigh(&self.rests[steps + 1..]);
        self.weigh(&self.rests).combine(deeper, |any, deeper| (any - deeper).clamp(0.0, 1.0))
    }

    /// The same, given that there is ruin.
    pub fn share_within(&self, steps: usize) -> Answer {
        let deeper = self.given_ruin(self.weigh(&self.rests[steps + 1..]))?;
        Ok(Estimate::numerical((1.0 - deeper.value).max(0.0), deeper.error()))
    }

    /// In steps, given that there is ruin.
    pub fn mean(&self) -> Answer {
        if self.beyond.value.is_infinite() {
            return Ok(f64::INFINITY.into());
        }
        let total = self.weigh(&sums_from_each(&self.rests, self.beyond.value)[1..]);
        let far_error = self.beyond.error() * self.visits.iter().sum::<f64>();
        self.given_ruin(Estimate::numerical(total.value, total.error() + far_error))
    }
}
