//! Mack's error of a projection, and Merz and Wüthrich's split of it over the future periods.
//!
//! The sums run step by step instead of over pairs of origins. So they divide by no amount or
//! factor, and hold however the latest amounts lie.

use std::ops::Range;

use super::{Development, Projection, finite};
use crate::report::Refusal;

/// The uncertainty of one step.
#[derive(Clone, Copy)]
pub struct Spread {
    /// Mack's s²: the variance of the next amount, for each unit of this one.
    pub variance: f64,
    /// The squared standard error of the factor.
    pub factor_variance: f64,
}

impl Spread {
    /// A step with no links has no error to estimate: its factor was selected.
    pub fn of(step: &Development) -> Result<Self, Refusal> {
        let variance = step.variance.clone()?;
        Ok(Self { variance, factor_variance: if step.weight > 0.0 { variance / step.weight } else { 0.0 } })
    }

    /// The weight α that a new `amount` gets in the factor.
    pub(super) fn credibility(self, amount: f64) -> f64 {
        let new = amount * self.factor_variance;
        if new > 0.0 { new / (new + self.variance) } else { 0.0 }
    }
}

#[derive(Clone, Copy)]
pub struct Mack<'a> {
    pub projection: &'a Projection,
    /// One for each step.
    pub spreads: &'a [Result<Spread, Refusal>],
}

impl Mack<'_> {
    /// The root mean squared error of these origins' total ultimate.
    pub fn error(self, origins: Range<usize>) -> Result<f64, Refusal> {
        let (process, estimation) = self.variances(origins)?;
        Ok((process + estimation).sqrt())
    }

    /// The parts of its square that come from chance, and from not knowing the factors.
    pub fn variances(self, origins: Range<usize>) -> Result<(f64, f64), Refusal> {
        self.projection.check_signs(origins.clone())?;
        let (mut process, mut estimation) = (0.0, 0.0);
        for step in 0..self.projection.steps() {
            let amount: f64 = origins.clone().map(|origin| self.projection.amount(origin, step)).sum();
            if amount > 0.0 {
                let (spread, gearing) = (self.spreads[step].clone()?, self.gearing(step));
                process += gearing * spread.variance * amount;
                estimation += gearing * spread.factor_variance * amount * amount;
            }
        }
        Ok((finite(process)?, finite(estimation)?))
    }

    /// The variance of each future period's claims development result. They sum to the squared error.
    pub fn run_off(self, origins: Range<usize>) -> Result<Vec<f64>, Refusal> {
        // Every origin's news moves the factors, whichever origins are asked about.
        self.projection.check_signs(self.projection.origins())?;
        let mut variances = vec![0.0; self.projection.periods()];
        for step in 0..self.projection.steps() {
            let own = self.projection.arrivals(origins.clone(), step);
            if own.iter().any(|amount| *amount > 0.0) {
                self.add_step(step, &own, &mut variances)?;
            }
        }
        variances.into_iter().map(finite).collect()
    }

    fn add_step(self, step: usize, own: &[f64], variances: &mut [f64]) -> Result<(), Refusal> {
        let mut spread = self.spreads[step].clone()?;
        let all = self.projection.arrivals(self.projection.origins(), step);
        let mut later = vec![0.0; own.len()];
        for period in (1..own.len()).rev() {
            later[period - 1] = later[period] + own[period];
        }
        for (period, variance) in variances.iter_mut().enumerate().take(own.len()) {
            let (passing, waiting) = (own[period], later[period]);
            let credibility = spread.credibility(all[period]);
            let exposed = passing * (passing + 2.0 * waiting) + credibility * waiting * waiting;
            *variance += self.gearing(step) * (spread.variance * passing + spread.factor_variance * exposed);
            spread.factor_variance *= 1.0 - credibility;
        }
        Ok(())
    }

    /// What a variance at the end of a step is multiplied by on the way to the ultimate.
    fn gearing(self, step: usize) -> f64 {
        let onward = self.projection.onward[step + 1];
        onward * onward
    }
}
