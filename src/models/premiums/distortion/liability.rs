//! The law of a liability, and the weights that can be put on its outcomes.

use crate::math::grid::linear;
use crate::math::quadrature::integrate;
use crate::math::special::{normal_cdf, normal_density, normal_upper_quantile};
use crate::report::Refusal;
use crate::report::Unit::Number;
use crate::report::format::brief;
use crate::risk::measures::{Distortion, Measured, Risk};

/// The normal law can be negative, which no law of claim size can.
pub enum Liability {
    Any(Risk),
    Normal { mean: f64, sd: f64 },
}

#[derive(Clone, Copy)]
pub enum Weighting {
    Esscher { tilt: f64 },
    Distorted(Distortion),
}

/// The chance of exceeding an amount.
pub type Survival<'a> = Box<dyn Fn(f64) -> f64 + 'a>;

impl Liability {
    pub fn mean(&self) -> f64 {
        match self {
            Self::Any(risk) => risk.claims.mean(),
            Self::Normal { mean, .. } => *mean,
        }
    }

    /// The possible amounts, if there are finitely many.
    pub fn amounts(&self) -> Option<Vec<f64>> {
        let Self::Any(risk) = self else { return None };
        Some(risk.points()?.iter().map(|point| point.amount).collect())
    }

    pub fn survival(&self, amount: f64) -> f64 {
        match self {
            Self::Any(_) if amount < 0.0 => 1.0,
            Self::Any(risk) => risk.claims.survival(amount).min(1.0),
            Self::Normal { mean, sd } => normal_cdf((mean - amount) / sd),
        }
    }

    /// The probability of exactly this amount.
    pub fn mass_at(&self, amount: f64) -> f64 {
        let is_discrete = matches!(self, Self::Any(risk) if risk.points().is_some());
        if is_discrete { self.survival(amount.next_down()) - self.survival(amount) } else { 0.0 }
    }

    /// E[Λ; Λ > amount].
    pub fn mean_above(&self, amount: f64) -> f64 {
        match self {
            Self::Any(risk) if amount < 0.0 => risk.claims.mean(),
            Self::Any(risk) => risk.claims.stop_loss(amount) + amount * self.survival(amount),
            Self::Normal { mean, sd } => {
                mean * self.survival(amount) + sd * normal_density((amount - mean) / sd)
            }
        }
    }

    pub fn var(&self, tail: f64) -> Measured {
        match self {
            Self::Any(risk) => risk.var(tail),
            Self::Normal { mean, sd } => Ok(mean + sd * normal_upper_quantile(tail)),
        }
    }

    /// Exponential moments are finite below this.
    pub fn tilt_limit(&self) -> f64 {
        match self {
            Self::Any(risk) => risk.claims.tilt_limit(),
            Self::Normal { .. } => f64::INFINITY,
        }
    }

    /// The mean under the weights.
    pub fn value(&self, weighting: Weighting) -> Measured {
        match (self, weighting) {
            (Self::Any(risk), Weighting::Esscher { tilt }) if !risk.has_tilt(tilt) => Err(self.no_tilt()),
            (Self::Any(risk), Weighting::Esscher { tilt }) => Ok(risk.tilted(tilt)?.mean),
            (Self::Any(risk), Weighting::Distorted(distortion)) => risk.distorted(distortion),
            (Self::Normal { mean, sd }, Weighting::Esscher { tilt }) => Ok(mean + tilt * sd * sd),
            (Self::Normal { mean, sd }, Weighting::Distorted(distortion)) => {
                Ok(mean + sd * distorted_score(distortion))
            }
        }
    }

    /// The survival function under the weights, if they exist.
    pub fn weighted_survival(&self, weighting: Weighting) -> Option<Survival<'_>> {
        Some(match (self, weighting) {
            (_, Weighting::Distorted(distortion)) => {
                Box::new(move |amount| distortion.at(self.survival(amount)))
            }
            (Self::Normal { sd, .. }, Weighting::Esscher { tilt }) => {
                Box::new(move |amount| self.survival(amount - tilt * sd * sd))
            }
            (Self::Any(risk), Weighting::Esscher { tilt }) => {
                let ln_total = Some(risk.tilted(tilt).ok()?.ln_total).filter(|total| total.is_finite())?;
                Box::new(
                    move |amount| {
                        if amount < 0.0 { 1.0 } else { risk.tilted_survival(tilt, ln_total, amount) }
                    },
                )
            }
        })
    }

    /// The Esscher parameter that gives this value.
    pub fn tilt_for(&self, value: f64) -> Measured {
        match self {
            Self::Any(risk) => risk.tilt_for(value),
            Self::Normal { mean, sd } => Ok((value - mean) / (sd * sd)),
        }
    }

    fn no_tilt(&self) -> Refusal {
        match self.tilt_limit() {
            0.0 => Refusal::because("the liability has a heavy tail, so Esscher weights have no mean"),
            limit => {
                Refusal(format!("Esscher weights have a mean only for a below {}", brief(limit, Number)))
            }
        }
    }
}

/// The distorted mean of a standard normal variable.
fn distorted_score(distortion: Distortion) -> f64 {
    match distortion {
        Distortion::Wang { shift } => shift,
        Distortion::Shortfall { tail, share } => share * normal_density(normal_upper_quantile(tail)) / tail,
        _ => {
            let added = |score: f64| distortion.at(normal_cdf(-score)) - normal_cdf(-score);
            integrate(&added, &linear(-9.0, 36.0, 15))
        }
    }
}
