//! The far tail on its own: a generalised Pareto law above a threshold, and Hill's estimator.

use super::data::{Amount, Observations};
use super::form::Form;
use super::law::Law;
use super::{Estimator, Fit, Fitter};
use crate::report::Refusal;

const LEAST_EXCESSES: usize = 10;

/// The excesses over a threshold, fitted by maximum likelihood.
pub struct Tail {
    pub threshold: f64,
    pub excesses: Observations,
    /// The observed chance that a loss exceeds the threshold.
    pub share: f64,
    pub fit: Fit,
}

impl Tail {
    pub fn above(threshold: f64, data: &Observations) -> Result<Self, Refusal> {
        let (excesses, empirical) = (data.excesses_over(threshold), data.empirical());
        if excesses.iter().filter(|claim| !claim.is_censored()).count() < LEAST_EXCESSES {
            return Err(Refusal(format!(
                "fewer than {LEAST_EXCESSES} known losses exceed the tail's threshold"
            )));
        }
        if threshold < empirical.start || empirical.survival(threshold) == 0.0 || threshold >= empirical.end {
            return Err(Refusal::because("the tail's threshold is outside the observed distribution"));
        }
        let excesses = Observations::new(excesses)?;
        let mut fit = Fitter::new(&excesses, Estimator::Likelihood).fit_form(Form::GeneralisedPareto)?;
        // At and below a shape of −½ the estimates are not normal, even in large samples.
        if matches!(fit.law, Law::GeneralisedPareto { shape, .. } if shape <= -0.5) {
            fit.drop_sampling_error();
        }
        Ok(Self { threshold, share: empirical.survival(threshold), excesses, fit })
    }

    /// The amount that a loss exceeds with probability `tail`, if the excesses follow this `law`.
    pub fn quantile(&self, law: &Law, tail: f64) -> Result<f64, Refusal> {
        if tail >= self.share {
            return Err(Refusal::because("that quantile lies below the tail's threshold"));
        }
        Ok(self.threshold + law.excess_quantile(tail / self.share, 0.0)?)
    }
}

/// The shape of the single-parameter Pareto that best fits the losses above an amount.
pub struct Hill {
    pub index: f64,
    /// The uncensored losses that it rests on.
    pub count: f64,
}

impl Hill {
    pub fn above(threshold: f64, data: &Observations) -> Result<Self, Refusal> {
        let (count, exposure) = data.events_and_exposure(Amount::from(threshold), |amount| amount.ln);
        let index = count / exposure;
        if count < 2.0 || !index.is_normal() || index < 0.0 {
            return Err(Refusal::because("it needs a threshold above zero, and two known losses above that"));
        }
        Ok(Self { index, count })
    }

    pub fn standard_error(&self) -> f64 {
        self.index / self.count.sqrt()
    }
}
