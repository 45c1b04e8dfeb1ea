//! Simulated amounts, and the four measures that are asked of nearly all.

use super::{Histogram, Moments, summary};
use crate::report::{Answer, Refusal};

/// An average is far from normal, and its interval too narrow, until so many cases bear on it.
pub const LEAST_CASES: f64 = 30.0;

/// Refuses an average of too few cases, with the `shortage` as the reason.
pub fn check_cases(cases: f64, shortage: &str) -> Result<(), Refusal> {
    if cases < LEAST_CASES { Err(Refusal::because(shortage)) } else { Ok(()) }
}

summary! {
    pub struct Amounts {
        pub histogram: Histogram,
        pub moments: Moments,
    }
}

#[derive(Clone)]
pub struct Measures {
    pub mean: Answer,
    pub deviation: Answer,
    pub quantile: Answer,
    pub tail_mean: Answer,
}

impl Amounts {
    pub fn of(values: &[f64]) -> Self {
        Self { histogram: Histogram::of(values), moments: Moments::of(values) }
    }

    /// A quantile's interval holds for any law. That of an average needs a finite variance and enough
    /// cases, which only the model can know, and says in `averages`.
    pub fn measures(&self, level: f64, averages: Result<(), Refusal>) -> Measures {
        let trusted = |average: Answer| averages.clone().and(average);
        Measures {
            mean: trusted(self.moments.mean()),
            deviation: trusted(self.moments.deviation()),
            quantile: self.histogram.quantile(level),
            tail_mean: trusted(self.histogram.tail_mean(level)),
        }
    }
}

impl Measures {
    pub fn each(&self) -> [&Answer; 4] {
        [&self.mean, &self.deviation, &self.quantile, &self.tail_mean]
    }

    /// With a certain amount added to every loss.
    pub fn plus(&self, amount: f64) -> Self {
        let moved = |measure: &Answer| measure.clone().map(|found| found.map(|value| value + amount));
        Self {
            mean: moved(&self.mean),
            deviation: self.deviation.clone(),
            quantile: moved(&self.quantile),
            tail_mean: moved(&self.tail_mean),
        }
    }

    /// With every loss multiplied by a positive factor.
    pub fn times(&self, factor: f64) -> Self {
        let scaled = |measure: &Answer| measure.clone().map(|found| found.map(|value| value * factor));
        Self {
            mean: scaled(&self.mean),
            deviation: scaled(&self.deviation),
            quantile: scaled(&self.quantile),
            tail_mean: scaled(&self.tail_mean),
        }
    }

    pub fn refused(refusal: &Refusal) -> Self {
        let none = || Err(refusal.clone());
        Self { mean: none(), deviation: none(), quantile: none(), tail_mean: none() }
    }
}
