//! Geometric claims, for which everything has a formula.

use std::rc::Rc;

use super::{Periods, above_underflow};
use crate::math::{exp, ln, ln1p};
use crate::report::Estimate;
use crate::risk::severity::Exponentials;

/// A period has a claim with this `probability`, and the claim exceeds k steps with chance ratioᵏ.
#[derive(Clone, Copy)]
pub struct Geometric {
    pub probability: f64,
    pub ratio: f64,
}

impl Geometric {
    /// In the place of exponential claims in continuous time.
    pub fn approximating(loading: f64, steps_per_claim: f64) -> Self {
        Self { probability: 1.0 / ((1.0 + loading) * steps_per_claim), ratio: 1.0 - 1.0 / steps_per_claim }
    }

    /// The expected claims of a period.
    pub fn mean(self) -> f64 {
        self.probability / (1.0 - self.ratio)
    }

    /// For each step.
    pub fn adjustment(self) -> f64 {
        ln1p((1.0 - self.ratio - self.probability) / self.ratio)
    }

    pub fn ruin_probability(self, steps: f64) -> Estimate {
        above_underflow(self.mean() * exp(-self.adjustment() * steps))
    }

    /// The fewest steps of capital that hold ψ to `target`.
    pub fn steps_for(self, target: f64) -> f64 {
        (ln(self.mean() / target) / self.adjustment()).ceil().max(0.0)
    }

    /// Given ruin, whatever the capital.
    pub fn mean_deficit(self) -> f64 {
        self.ratio / (1.0 - self.ratio)
    }

    /// Exponential claims that are moved onto the steps have this same tail.
    pub fn periods(self) -> Periods {
        let (rate, mean) = (-ln(self.ratio), self.mean());
        Periods { claims: Rc::new(Exponentials::single(1.0 / rate)), span: 1.0, chance: mean * rate, mean }
    }
}
