//! What the surplus of a large portfolio tends to: a steady drift, less a noise with a mean of zero.

mod clock;
mod crossings;
mod fractional;
mod inversion;
mod memory;
mod outcomes;
mod rare;
mod stable;
mod tops;

use std::f64::consts::PI;

pub use crossings::{Crossings, Questions};
pub use fractional::FractionalSurplus;
pub use memory::estimate_hurst;
pub use outcomes::{Outcomes, Ruined};
pub use rare::{RareRuin, Weights};
pub use stable::StableSurplus;

use super::finite::passage;
use super::reference::above_underflow;
use crate::math::{exp, ln, roots};
use crate::report::{Answer, Estimate, Refusal};

/// A capital is searched for within e to this power of the guess.
const SEARCH_REACH: f64 = 70.0;

/// Both are for a year.
#[derive(Clone, Copy)]
pub struct Brownian {
    pub drift: f64,
    pub variance: f64,
}

impl Brownian {
    pub fn ruin_within(self, capital: f64, horizon: f64) -> Estimate {
        above_underflow(passage(self.variance * horizon, -self.drift / self.variance, capital))
    }

    pub fn ultimate_ruin(self, capital: f64) -> Estimate {
        above_underflow(exp(-2.0 * capital * self.drift.max(0.0) / self.variance))
    }

    /// Of the time of ruin.
    pub fn density(self, capital: f64, time: f64) -> f64 {
        let (mean, variance) = (capital + self.drift * time, self.variance * time);
        capital / (time * (2.0 * PI * variance).sqrt()) * exp(-mean * mean / (2.0 * variance))
    }
}

/// The capital at which a falling `probability` of ruin meets the `target`.
pub fn capital_for(probability: &dyn Fn(f64) -> Answer, target: f64, guess: f64) -> Answer {
    probability(guess)?;
    let root = |read: fn(Estimate) -> f64| {
        let gap = |ln_ratio: f64| {
            let Ok(found) = probability(guess * exp(ln_ratio)) else { return f64::NAN };
            // The search stops before it would only follow the noise of an inversion.
            let is_met = (read(found) - target).abs() < (0.05 * found.error()).min(1e-6 * target);
            if is_met { 0.0 } else { ln(target / read(found).max(1e-300)) }
        };
        let found = roots::solve_rising(gap, 0.0, 1.0, SEARCH_REACH).map(|ln_ratio| guess * exp(ln_ratio));
        let too_far = || Refusal::because("no practical capital is enough");
        found.or_else(|| (gap(-SEARCH_REACH) >= 0.0).then_some(0.0)).ok_or_else(too_far)
    };
    let capital = root(|found| found.value)?;
    if capital > 0.0 && probability(capital)?.error() == 0.0 {
        return Ok(capital.into());
    }
    let (low, high) = (root(|found| found.interval().0)?, root(|found| found.interval().1)?);
    Ok(Estimate::numerical(capital, (high - capital).max(capital - low).max(guess * exp(-SEARCH_REACH))))
}
