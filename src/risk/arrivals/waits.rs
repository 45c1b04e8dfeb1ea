//! Laws for the waits between losses, fitted by maximum likelihood.

use std::f64::consts::TAU;

use crate::math::fitting::peak_of;
use crate::math::{exp, ln, ln_gamma, powi};
use crate::report::Refusal;

const LEAST_WAITS: usize = 3;
/// Waits whose logarithms vary less than this are as good as equal.
const LEAST_VARIANCE: f64 = 1e-4;

pub struct WaitFit {
    /// With the names that the law's input gives them.
    pub parameters: Vec<(&'static str, f64)>,
    pub mean: f64,
    pub log_likelihood: f64,
}

/// All that the fits need to know of the waits.
#[derive(Clone, Copy)]
struct Statistics {
    count: f64,
    mean: f64,
    log_mean: f64,
    log_variance: f64,
}

impl WaitFit {
    /// Each family by name, for positive waits.
    pub fn all(waits: &[f64]) -> [(&'static str, Result<Self, Refusal>); 3] {
        let statistics = Statistics::of(waits);
        let varied = statistics.clone().and_then(Statistics::varied);
        [
            ("Exponential", statistics.map(Statistics::exponential)),
            ("Lognormal", varied.clone().map(Statistics::lognormal)),
            ("Gamma", varied.map(Statistics::gamma)),
        ]
    }
}

impl Statistics {
    fn of(waits: &[f64]) -> Result<Self, Refusal> {
        if waits.len() < LEAST_WAITS {
            return Err(Refusal::because("there are too few losses"));
        }
        let count = waits.len() as f64;
        let average = |term: &dyn Fn(f64) -> f64| waits.iter().copied().map(term).sum::<f64>() / count;
        let log_mean = average(&ln);
        let log_variance = average(&|wait| powi(ln(wait) - log_mean, 2));
        Ok(Self { count, mean: average(&|wait| wait), log_mean, log_variance })
    }

    fn varied(self) -> Result<Self, Refusal> {
        if self.log_variance < LEAST_VARIANCE {
            return Err(Refusal::because("the waits are all but equal"));
        }
        Ok(self)
    }

    fn exponential(self) -> WaitFit {
        let log_likelihood = self.gamma_likelihood(1.0);
        WaitFit { parameters: vec![("mean", self.mean)], mean: self.mean, log_likelihood }
    }

    fn lognormal(self) -> WaitFit {
        let Self { count, log_mean, log_variance, .. } = self;
        WaitFit {
            parameters: vec![("μ", log_mean), ("σ", log_variance.sqrt())],
            mean: exp(log_mean + log_variance / 2.0),
            log_likelihood: -count * (log_mean + (1.0 + ln(TAU * log_variance)) / 2.0),
        }
    }

    fn gamma(self) -> WaitFit {
        // The shape α solves ln α − ψ(α) = gap, and the left side lies between 1/2α and 1/α.
        let gap = ln(self.mean) - self.log_mean;
        let shape = peak_of(|shape| self.gamma_likelihood(shape), 0.5 / gap, 1.0 / gap);
        WaitFit {
            parameters: vec![("shape", shape), ("scale", self.mean / shape)],
            mean: self.mean,
            log_likelihood: self.gamma_likelihood(shape),
        }
    }

    /// At the best scale for this shape.
    fn gamma_likelihood(&self, shape: f64) -> f64 {
        let normaliser = shape * ln(self.mean / shape) + ln_gamma(shape);
        self.count * ((shape - 1.0) * self.log_mean - shape - normaliser)
    }
}
