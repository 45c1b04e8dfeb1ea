//! What many independent chains say of one quantity, and of whether they have settled.

use serde::{Deserialize, Serialize};

use crate::report::{Answer, Estimate, Refusal};
use crate::stats::sample::{deviation, mean};
use crate::stats::{Moments, Summary, summary};

const MOST_TRACES: usize = 3;

summary! {
    pub struct Monitor {
        /// Of each chain's mean.
        means: Moments,
        /// Of each chain's second half's mean, less its first half's.
        drifts: Moments,
        /// Of the variance within a half.
        variances: Moments,
    }
}

/// One chain's mean, drift and variance, from an even number of draws.
pub fn digest(draws: &[f64]) -> [f64; 3] {
    let (early, late) = draws.split_at(draws.len() / 2);
    let within = |half: &[f64]| deviation(half) * deviation(half) * (1.0 - 1.0 / half.len() as f64);
    [mean(draws), mean(late) - mean(early), within(early).midpoint(within(late))]
}

fn variance(moments: &Moments) -> Result<f64, Refusal> {
    moments.deviation().map(|found| found.value * found.value)
}

impl Monitor {
    pub fn of(chains: &[[f64; 3]]) -> Self {
        let [means, drifts, variances] =
            [0, 1, 2].map(|part| Moments::of(&chains.iter().map(|chain| chain[part]).collect::<Vec<_>>()));
        Self { means, drifts, variances }
    }

    pub fn mean(&self) -> Answer {
        self.means.mean()
    }

    /// Of the means of all the half chains.
    fn between(&self) -> Result<f64, Refusal> {
        let drift = self.drifts.mean()?.value;
        Ok(variance(&self.means)? + (variance(&self.drifts)? + drift * drift) / 4.0)
    }

    /// The posterior's.
    pub fn deviation(&self) -> Answer {
        let between = self.between()?;
        let error = between * (2.0 / self.means.count()).sqrt();
        let between = Estimate::simulated(between, error, (between - 2.0 * error, between + 2.0 * error));
        Ok(self.variances.mean()?.join(between, |within, between| (within + between).max(0.0).sqrt()))
    }

    /// Gelman and Rubin's R̂, on chains split in two. It falls to 1 as each half comes to see the whole posterior.
    pub fn reduction(&self, half: usize) -> Result<f64, Refusal> {
        let (within, half) = (self.variances.mean()?.value, half as f64);
        Ok(((within + self.between()?) / (within * half / (half - 1.0) + f64::MIN_POSITIVE)).sqrt())
    }

    /// As many independent draws would give the mean as closely.
    pub fn effective_size(&self) -> Result<f64, Refusal> {
        let deviation = self.deviation()?.value;
        Ok(self.means.count() * deviation * deviation / (variance(&self.means)? + f64::MIN_POSITIVE))
    }

    /// In standard errors. Chains that have forgotten their start drift neither way.
    pub fn drift(&self) -> Result<f64, Refusal> {
        Ok(self.drifts.mean()?.value
            / (variance(&self.drifts)? / self.drifts.count() + f64::MIN_POSITIVE).sqrt())
    }
}

/// The first few chains: a step, and both variances there.
#[derive(Default, Serialize, Deserialize)]
pub struct Traces(pub Vec<Vec<(f64, [f64; 2])>>);

impl Summary for Traces {
    fn merge(&mut self, later: Self) {
        self.0.extend(later.0);
        self.0.truncate(MOST_TRACES);
    }
}
