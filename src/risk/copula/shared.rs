//! One copula among any number of risks. Each risk is given by its tail: the chance of a larger value.

use std::f64::consts::{FRAC_PI_2, PI};

use crate::math::fitting::Real;
use crate::math::random::Random;
use crate::math::sampler::Sampler;
use crate::math::special::{normal_cdf, normal_upper_quantile};
use crate::math::{exp, expm1, ln, ln1p, sin};

#[derive(Clone, Copy, PartialEq)]
pub enum Shared {
    Independent,
    /// The correlation is not negative.
    Gaussian {
        correlation: f64,
    },
    Gumbel {
        theta: f64,
    },
}

/// The logarithm of a positive stable variable with this index, times the index, by Kanter's method.
fn ln_frailty(index: f64, random: &mut Random) -> f64 {
    let (angle, rest) = (PI * random.uniform(), 1.0 - index);
    let other = if rest > 0.0 { rest * ln(sin(rest * angle) / -ln(random.uniform())) } else { 0.0 };
    index * ln(sin(index * angle)) - ln(sin(angle)) + other
}

impl Shared {
    pub fn gaussian_with(kendall_tau: f64) -> Self {
        Self::Gaussian { correlation: sin(FRAC_PI_2 * kendall_tau) }
    }

    pub fn gumbel_with(kendall_tau: f64) -> Self {
        Self::Gumbel { theta: 1.0 / (1.0 - kendall_tau) }
    }

    pub fn kendall_tau(self) -> f64 {
        match self {
            Self::Independent => 0.0,
            Self::Gaussian { correlation } => libm::asin(correlation) / FRAC_PI_2,
            Self::Gumbel { theta } => 1.0 - 1.0 / theta,
        }
    }

    /// The risks are independent, given one factor that they share.
    pub fn draw_tails(self, tails: &mut [f64], normal: &Sampler, random: &mut Random) {
        match self {
            Self::Independent => tails.fill_with(|| random.uniform()),
            Self::Gaussian { correlation } => {
                let shared = correlation.sqrt() * normal.draw(random);
                tails.fill_with(|| normal_cdf(shared + (1.0 - correlation).sqrt() * normal.draw(random)));
            }
            Self::Gumbel { theta } => {
                let shared = ln_frailty(1.0 / theta, random);
                tails.fill_with(|| -expm1(-exp(ln(-ln(random.uniform())) / theta - shared)));
            }
        }
    }

    /// The chance that one risk lies within its `tail`, given the other's place in its own.
    pub fn tail_given(self, tail: f64, other: f64) -> f64 {
        match self {
            _ if tail <= 1e-290 || tail >= 1.0 => tail,
            Self::Independent => tail,
            Self::Gaussian { correlation } => {
                let gap = correlation * normal_upper_quantile(other) - normal_upper_quantile(tail);
                normal_cdf(gap / (1.0 - correlation * correlation).sqrt())
            }
            Self::Gumbel { theta } => {
                let [depth, given] = [tail, other].map(|tail| -ln1p(-tail));
                let growth = (theta * ln(depth / given)).soft_plus() / theta;
                -expm1(-given * expm1(growth) - (theta - 1.0) * growth)
            }
        }
    }
}
