//! Simulated losses, and which of their measures can be trusted.

use crate::models::life::policy::check_paying_paths;
use crate::report::{Answer, Refusal};
use crate::stats::{Histogram, Moments, Share, summary};

/// A standard deviation with a larger relative error comes from about six paths or fewer.
const MOST_RELATIVE_ERROR: f64 = 0.5;

summary! {
    pub struct Losses {
        pub histogram: Histogram,
        moments: Moments,
        paying: Share,
    }
}

pub struct Measures {
    pub mean: Answer,
    pub deviation: Answer,
    pub quantile: Answer,
    pub tail_mean: Answer,
}

impl Losses {
    pub fn of(values: &[f64], paying: Share) -> Self {
        Self { histogram: Histogram::of(values), moments: Moments::of(values), paying }
    }

    /// `is_settled` says that it is known beforehand whether the guarantee pays.
    pub fn measures(&self, level: f64, is_settled: bool) -> Measures {
        let trusted = |average: Answer| self.check_averages(is_settled).and(average);
        Measures {
            mean: trusted(self.moments.mean()),
            deviation: trusted(self.moments.deviation()),
            quantile: self.histogram.quantile(level),
            tail_mean: trusted(self.histogram.tail_mean(level)),
        }
    }

    /// A quantile's interval holds for any law, but that of an average needs many paths to bear on it.
    fn check_averages(&self, is_settled: bool) -> Result<(), Refusal> {
        if !is_settled {
            check_paying_paths(self.paying)?;
        }
        let deviation = self.moments.deviation()?;
        if deviation.error() > MOST_RELATIVE_ERROR * deviation.value {
            return Err(Refusal::because("a few extreme paths outweigh all the others"));
        }
        Ok(())
    }
}

impl Measures {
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

    pub fn refused(refusal: &Refusal) -> Self {
        let none = || Err(refusal.clone());
        Self { mean: none(), deviation: none(), quantile: none(), tail_mean: none() }
    }
}
