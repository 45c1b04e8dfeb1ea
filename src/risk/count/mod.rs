//! Laws of the number of claims, each of which may have its probability of no claim changed.

mod continuation;
mod input;
mod law;

pub use input::{CountInput, check_expected_claims};
pub use law::{Law, Recurrence};

use crate::math::complex::Complex;
use crate::math::sampler::Sampler;
use crate::math::{exp, expm1, ln, ln1p};
use crate::report::Refusal;

/// The mean, the variance and the third central moment. Any of them may be infinite.
#[derive(Clone, Copy, Debug, Default)]
pub struct Cumulants {
    pub mean: f64,
    pub variance: f64,
    pub third: f64,
}

/// A law after each outcome n is weighted by zⁿ, or each amount x by e^(tx).
#[derive(Clone, Copy, Debug, Default)]
pub struct Tilted {
    /// The logarithm of the expected weight.
    pub ln_total: f64,
    /// The mean under those weights.
    pub mean: f64,
}

#[derive(Clone, Debug)]
pub struct Count {
    pub law: Law,
    /// The probability of each positive count is the law's times this.
    pub weight: f64,
}

impl From<Law> for Count {
    fn from(law: Law) -> Self {
        Self { law, weight: 1.0 }
    }
}

impl Count {
    /// The law with this probability of no claim. `None` if it all but never has a claim.
    pub fn zero_modified(law: Law, zero_probability: f64) -> Option<Self> {
        let some_claim = -expm1(law.ln_zero_probability());
        (some_claim >= 1e-4).then(|| Self { law, weight: (1.0 - zero_probability) / some_claim })
    }

    pub fn cumulants(&self) -> Cumulants {
        let Cumulants { mean, variance, third } = self.law.cumulants();
        let weight = self.weight;
        if weight == 1.0 {
            return Cumulants { mean, variance, third };
        }
        // The cumulants of a mixture with zero, which hold for a weight above one too.
        let spread = weight * (1.0 - weight) * mean;
        let mixed_variance = (weight * variance + spread * mean).max(0.0);
        let mixed_third = weight * third + spread * (3.0 * variance + (1.0 - 2.0 * weight) * mean * mean);
        Cumulants {
            mean: weight * mean,
            variance: if variance.is_finite() { mixed_variance } else { variance },
            third: if third.is_finite() { mixed_third } else { third },
        }
    }

    /// Turns probabilities that start at zero, of the count or of a total, from the plain law's
    /// into this count's.
    pub fn modify(&self, probabilities: &mut [f64]) {
        if self.weight != 1.0 {
            probabilities.iter_mut().for_each(|probability| *probability *= self.weight);
            probabilities[0] += 1.0 - self.weight;
        }
    }

    /// Draws from a table of the probabilities.
    pub fn sampler(&self) -> Result<Sampler, Refusal> {
        let mut probabilities = self.law.probabilities(law::MAX_TABLE);
        self.modify(&mut probabilities);
        if probabilities.iter().sum::<f64>() < 1.0 - 1e-6 {
            return Err(Refusal::because("the number of claims is too often above three million"));
        }
        let points = (0..).map(f64::from).zip(probabilities).filter(|(_, probability)| *probability > 1e-20);
        Ok(Sampler::of_points(&points.collect::<Vec<_>>()))
    }

    /// Replaces each z − 1 by the probability generating function at z.
    pub fn generate(&self, arguments: &mut [Complex]) -> Result<(), Refusal> {
        self.law.generate(arguments)?;
        if self.weight != 1.0 {
            arguments.iter_mut().for_each(|value| *value = (*value - 1.0) * self.weight + 1.0);
        }
        Ok(())
    }

    /// The count under the weights (1 + excess)ⁿ.
    pub fn tilted(&self, excess: f64) -> Result<Tilted, Refusal> {
        let plain = self.law.tilted(excess)?;
        let ln_total = match plain.ln_total {
            small @ ..500.0 => ln1p(self.weight * expm1(small)),
            large => large + ln(self.weight),
        };
        Ok(Tilted { ln_total, mean: self.weight * plain.mean * exp(plain.ln_total - ln_total) })
    }
}
