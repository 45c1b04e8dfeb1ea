//! Distortions: each chance u of exceeding an amount is replaced by a larger g(u).

use super::{Measured, Risk};
use crate::math::special::{normal_cdf, normal_upper_quantile};
use crate::math::{expm1, ln1p, pow};

/// All are concave.
#[derive(Clone, Copy)]
pub enum Distortion {
    /// u^(1/index).
    ProportionalHazard { index: f64 },
    /// 1 − (1 − u)^power.
    DualPower { power: f64 },
    /// Φ(Φ⁻¹(u) + shift).
    Wang { shift: f64 },
    /// A `share` of the weight goes to the worst `tail` of outcomes. All of it gives the TVaR.
    Shortfall { tail: f64, share: f64 },
}

impl Distortion {
    pub fn at(self, chance: f64) -> f64 {
        if chance <= 0.0 || chance >= 1.0 {
            return chance.clamp(0.0, 1.0);
        }
        match self {
            Self::ProportionalHazard { index } => pow(chance, 1.0 / index),
            Self::DualPower { power } => -expm1(power * ln1p(-chance)),
            Self::Wang { shift: 0.0 } => chance,
            Self::Wang { shift } => normal_cdf(shift - normal_upper_quantile(chance)),
            Self::Shortfall { tail, share } => (1.0 - share) * chance + share * (chance / tail).min(1.0),
        }
    }

    /// The distorted mean is finite only if a power tail has a moment of this order.
    pub fn order(self) -> f64 {
        match self {
            Self::ProportionalHazard { index } => index,
            _ => 1.0,
        }
    }
}

impl Risk {
    /// The mean under the distorted probabilities, ∫ g(S(x)) dx.
    pub fn distorted(&self, distortion: Distortion) -> Measured {
        if !self.has_moment(distortion.order()) {
            return Ok(f64::INFINITY);
        }
        match distortion {
            Distortion::Shortfall { tail, share } => {
                Ok((1.0 - share) * self.claims.mean() + share * self.tvar(tail)?)
            }
            _ => self.integral_of(&|chance| distortion.at(chance)),
        }
    }
}
