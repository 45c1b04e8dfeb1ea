//! Choosing the power, and the fit that follows.

use std::ops::Range;

use super::fit::{Fit, Variances};
use super::inputs::{Inputs, Power};
use super::payments::Payments;
use crate::math::minimum::of_smooth;
use crate::report::{Refusal, borrowed};
use crate::scenario::Error;

const FIRST_POWER: f64 = 1.5;
const MOST_ROUNDS: usize = 60;
/// The likelihood is flat at its peak, so the power is found to about this.
const PRECISION: f64 = 2e-7;
/// The rounds stop early where the likelihood no longer rises.
const POWER_ERROR: f64 = 50.0 * PRECISION;

pub struct Study {
    pub payments: Payments,
    /// The fit of each round of the estimation, the last of which stands.
    pub rounds: Result<Vec<Fit>, Refusal>,
    pub dispersion: Result<f64, Refusal>,
}

/// Near 1, a law without counts bunches at the multiples of one amount, and its likelihood has many peaks.
pub fn searched_powers(payments: &Payments) -> (f64, f64) {
    if payments.counts.is_some() { (1.001, 1.999) } else { (1.05, 1.99) }
}

/// The means and the power in turn. They hardly bear on each other, so a few rounds do.
fn estimate(payments: &Payments) -> Result<Vec<Fit>, Refusal> {
    let mut rounds = vec![Fit::new(payments, FIRST_POWER)?];
    while rounds.len() < MOST_ROUNDS {
        let latest = &rounds[rounds.len() - 1];
        let unfixed = |Refusal(reason)| Refusal(format!("the power must be fixed, as {reason}"));
        latest.profile(payments, latest.power).map_err(unfixed)?;
        let loss =
            |power: f64| latest.profile(payments, power).map_or(f64::NAN, |found| -found.ln_likelihood);
        let best = of_smooth(&loss, searched_powers(payments), PRECISION);
        if (best.place - latest.power).abs() < 10.0 * PRECISION || best.value >= loss(latest.power) - 1e-10 {
            return Ok(rounds);
        }
        rounds.push(Fit::new(payments, best.place)?);
    }
    Err(Refusal::because("the estimate of the power does not settle, so it must be fixed"))
}

impl Study {
    pub fn new(inputs: &Inputs) -> Result<Self, Error> {
        let payments = Payments::new(&inputs.payments)?;
        let rounds = match inputs.power {
            Power::Estimated => estimate(&payments),
            Power::Fixed { value } => Fit::new(&payments, value).map(|fit| vec![fit]),
        };
        let dispersion = borrowed(&rounds)
            .and_then(|rounds| rounds[rounds.len() - 1].dispersion(&payments, inputs.dispersion));
        Ok(Self { payments, rounds, dispersion })
    }

    pub fn fit(&self) -> Result<&Fit, Refusal> {
        borrowed(&self.rounds).map(|rounds| &rounds[rounds.len() - 1])
    }

    /// The fit at a power that the estimation could as well have ended at.
    pub fn neighbour(&self) -> Option<Fit> {
        let power = self.fit().ok()?.power;
        Fit::new(&self.payments, power + POWER_ERROR.copysign(FIRST_POWER - power)).ok()
    }

    pub fn origins(&self) -> Range<usize> {
        self.payments.triangle.origins()
    }

    pub fn reserve(&self, origins: Range<usize>) -> Result<f64, Refusal> {
        Ok(self.fit()?.reserve(&self.payments, origins))
    }

    pub fn variances(&self, origins: Range<usize>) -> Result<Variances, Refusal> {
        Ok(self.fit()?.variances(&self.payments, origins, self.dispersion.clone()?))
    }

    /// From the curvature of the likelihood, for a power that is not at an end of its range.
    pub fn power_error(&self) -> Result<f64, Refusal> {
        const STEP: f64 = 5e-4;
        let (power, (low, high)) = (self.fit()?.power, searched_powers(&self.payments));
        let height =
            |power: f64| Ok(Fit::new(&self.payments, power)?.profile(&self.payments, power)?.ln_likelihood);
        let at_end = || Refusal::because("the estimate is at an end of its range");
        if power <= low || power >= high {
            return Err(at_end());
        }
        let bend: f64 = 2.0 * height(power)? - height(power - STEP)? - height(power + STEP)?;
        (bend > 0.0).then(|| STEP / bend.sqrt()).ok_or_else(at_end)
    }
}
