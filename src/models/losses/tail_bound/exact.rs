//! The true tail of the total, to set beside the bounds.

use crate::math::special::gamma_upper;
use crate::report::{Answer, Estimate};
use crate::risk::compound::{Budget, Total};
use crate::risk::count::Count;
use crate::risk::severity::{Claims, Component, Form, Gamma};

/// A longer series is slow, and its probabilities gather rounding errors.
const MOST_TERMS: usize = 1000;

/// For gamma claims the total of n is gamma too. This reaches further into the tail than a grid does.
struct GammaSeries {
    claim: Gamma,
    /// Of each number of claims, until the rest is negligible.
    probabilities: Vec<f64>,
    /// A bound on the probability that they leave out.
    left_out: f64,
}

impl GammaSeries {
    fn new(count: &Count, claims: &Claims) -> Option<Self> {
        let claim = match claims.form() {
            Form::Gamma(gamma) => gamma,
            Form::Exponentials(&[Component { mean, .. }]) => Gamma { shape: 1.0, scale: mean },
            _ => return None,
        };
        let mut probabilities = count.law.probabilities(MOST_TERMS + 1);
        count.modify(&mut probabilities);
        (probabilities.len() <= MOST_TERMS).then_some(Self {
            claim,
            probabilities,
            left_out: 1e-17 * count.weight,
        })
    }

    fn at_least(&self, amount: f64) -> Estimate {
        let Gamma { shape, scale } = self.claim;
        let term =
            |(claims, chance): (usize, &f64)| chance * gamma_upper(claims as f64 * shape, amount / scale);
        let sum: f64 = self.probabilities.iter().enumerate().skip(1).map(term).sum();
        Estimate::numerical(sum.min(1.0), 1e-9 * sum + self.left_out)
    }
}

pub struct ExactTail<'a> {
    total: &'a Total,
    series: Option<GammaSeries>,
}

impl<'a> ExactTail<'a> {
    pub fn new(total: &'a Total, count: &Count, claims: &Claims) -> Self {
        Self { total, series: GammaSeries::new(count, claims) }
    }

    /// P(S ≥ amount), for a positive amount.
    pub fn at_least(&self, amount: f64) -> Answer {
        match &self.series {
            Some(series) => Ok(series.at_least(amount)),
            None => self.total.amounts_within(amount, Budget::Figure)?.at_least(amount),
        }
    }

    /// For drawing at the rising `amounts`, where it is known to 5%.
    pub fn curve(&self, amounts: &[f64]) -> impl Fn(f64) -> Option<f64> {
        let distribution = self.series.is_none().then(|| self.total.curve_within(amounts).ok()).flatten();
        move |amount| match &self.series {
            Some(series) => series.at_least(amount).drawable(),
            None => distribution.as_ref()?.at_least(amount).ok()?.drawable(),
        }
    }
}
