//! What is believed of a risk's true mean, under a conjugate prior.

use crate::math::half_line::ln_sum;
use crate::math::roots::solve_rising;
use crate::math::special::{
    beta_regularised, digamma_and_trigamma, gamma_upper_quantile, ln_beta, ln_gamma_kernel, normal_density,
    normal_upper_quantile,
};
use crate::math::{exp, ln};
use crate::report::Refusal;

/// Beyond this, the special functions lose the digits that an interval so narrow needs.
const LARGEST_SHAPE: f64 = 1e9;

#[derive(Clone, Copy)]
pub enum Belief {
    /// A gamma variable with a rate of 1, times the scale.
    Gamma {
        shape: f64,
        scale: f64,
    },
    /// The scale, over such a variable.
    InverseGamma {
        shape: f64,
        scale: f64,
    },
    Normal {
        mean: f64,
        deviation: f64,
    },
    /// A beta variable, times the scale.
    Beta {
        a: f64,
        b: f64,
        scale: f64,
    },
    /// The odds of a beta variable, times the scale.
    Odds {
        a: f64,
        b: f64,
        scale: f64,
    },
}

/// The logarithms of p and of 1 − p.
fn from_ln_odds(ln_odds: f64) -> (f64, f64) {
    (-ln_sum(0.0, -ln_odds), -ln_sum(0.0, ln_odds))
}

fn beta_ln_odds(a: f64, b: f64, level: f64) -> f64 {
    let below = |ln_odds: f64| {
        let (ln_p, ln_rest) = from_ln_odds(ln_odds);
        beta_regularised(a, b, ln_p, ln_rest) - level
    };
    let deviation = (digamma_and_trigamma(a).1 + digamma_and_trigamma(b).1).sqrt();
    solve_rising(below, ln(a / b), deviation, 50.0 * deviation).unwrap_or(f64::NAN)
}

/// Of the logarithm of the odds.
fn beta_density(a: f64, b: f64, ln_odds: f64) -> f64 {
    let (ln_p, ln_rest) = from_ln_odds(ln_odds);
    exp(a * ln_p + b * ln_rest - ln_beta(a, b))
}

impl Belief {
    pub fn quantile(self, level: f64) -> Result<f64, Refusal> {
        let size = match self {
            Self::Gamma { shape, .. } | Self::InverseGamma { shape, .. } => shape,
            Self::Beta { a, b, .. } | Self::Odds { a, b, .. } => a + b,
            Self::Normal { .. } => 0.0,
        };
        if size > LARGEST_SHAPE {
            return Err(Refusal::because("there is too much data to compute so narrow an interval"));
        }
        Ok(match self {
            Self::Gamma { shape, scale } => scale * gamma_upper_quantile(shape, 1.0 - level),
            Self::InverseGamma { shape, scale } => scale / gamma_upper_quantile(shape, level),
            Self::Normal { mean, deviation } => mean - deviation * normal_upper_quantile(level),
            Self::Beta { a, b, scale } => scale * exp(from_ln_odds(beta_ln_odds(a, b, level)).0),
            Self::Odds { a, b, scale } => scale * exp(beta_ln_odds(a, b, level)),
        })
    }

    /// It is not a number outside the law's range.
    pub fn density(self, at: f64) -> f64 {
        match self {
            Self::Normal { mean, deviation } => normal_density((at - mean) / deviation) / deviation,
            _ if at <= 0.0 => f64::NAN,
            Self::Gamma { shape, scale } => exp(ln_gamma_kernel(shape, at / scale)) / at,
            Self::InverseGamma { shape, scale } => exp(ln_gamma_kernel(shape, scale / at)) / at,
            Self::Beta { a, b, scale } => {
                beta_density(a, b, ln(at / (scale - at))) * scale / (at * (scale - at))
            }
            Self::Odds { a, b, scale } => beta_density(a, b, ln(at / scale)) / at,
        }
    }
}
