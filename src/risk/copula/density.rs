//! The densities of the families that can be fitted.

use super::{Copula, NEXT_TO_ZERO};
use crate::math::fitting::Real;
use crate::math::special::{normal_cdf, normal_upper_quantile};
use crate::math::student::StudentValues;
use crate::math::{exp, expm1, ln, ln_gamma, ln1p};

/// Where a value stands in its own law, on each scale that a density uses.
#[derive(Clone, Copy)]
pub struct Rank {
    pub share: f64,
    /// Minus the logarithm of the share.
    depth: f64,
    /// The standard normal value there.
    score: f64,
}

impl Rank {
    pub fn of_share(share: f64) -> Self {
        Self { share, depth: -ln(share), score: -normal_upper_quantile(share) }
    }

    pub fn of_score(score: f64) -> Self {
        Self { score, share: normal_cdf(score), depth: -ln(normal_cdf(score)) }
    }
}

/// For an extreme-value copula, ℓ = −ln C as a function of the two depths.
pub(super) struct Exponent {
    pub value: f64,
    pub slopes: [f64; 2],
    /// Minus the mixed second derivative.
    twist: f64,
}

/// The pairs in the margins of Student's law, for a search over the correlation.
pub(super) struct StudentPairs {
    freedom: f64,
    /// Each with the part of its log density that the correlation does not touch.
    pairs: Vec<([f64; 2], f64)>,
}

impl StudentPairs {
    pub fn new(freedom: f64, pairs: &[[Rank; 2]]) -> Self {
        let margin = StudentValues::new(freedom);
        let constant = ln(freedom / 2.0) + 2.0 * (ln_gamma(freedom / 2.0) - ln_gamma((freedom + 1.0) / 2.0));
        let pair = |ranks: &[Rank; 2]| {
            let values = ranks.map(|rank| margin.at(rank.score));
            let [first, second] = values.map(|value| 1.0 + value * value / freedom);
            (values, constant + (freedom + 1.0) / 2.0 * ln(first * second))
        };
        Self { freedom, pairs: pairs.iter().map(pair).collect() }
    }

    pub fn ln_densities(&self, correlation: f64) -> impl Iterator<Item = f64> {
        let rest = 1.0 - correlation * correlation;
        let ln_root = ln(rest) / 2.0;
        self.pairs.iter().map(move |&([x, y], fixed)| {
            fixed
                - ln_root
                - (self.freedom + 2.0) / 2.0
                    * ln(1.0 + (x * x - 2.0 * correlation * x * y + y * y) / (rest * self.freedom))
        })
    }
}

/// The denominator is written as a sum of positive terms, which cannot cancel.
fn frank([u, v]: [f64; 2], theta: f64) -> f64 {
    if theta < 0.0 {
        return frank([u, 1.0 - v], -theta);
    }
    let below = -exp(-theta * u) * expm1(-theta * v) - exp(-theta * v) * expm1(-theta * (1.0 - v));
    ln(-theta * expm1(-theta) / (below * below)) - theta * (u + v)
}

impl Copula {
    /// `None` unless it is an extreme-value copula.
    pub(super) fn exponent(self, [x, y]: [f64; 2]) -> Option<Exponent> {
        // The logarithm of each depth's ratio to their norm with this power.
        let ln_ratios = |power: f64| [1.0, -1.0].map(|side| -(side * power * ln(y / x)).soft_plus() / power);
        Some(match self {
            Self::Gumbel { theta } => {
                let ratios = ln_ratios(theta);
                let (value, slopes) = (x * exp(-ratios[0]), ratios.map(|ratio| exp((theta - 1.0) * ratio)));
                Exponent { value, slopes, twist: (theta - 1.0) * slopes[0] * slopes[1] / value }
            }
            Self::Galambos { theta } => {
                let ratios = ln_ratios(-theta);
                let (shared, falls) = (x * exp(-ratios[0]), ratios.map(|ratio| -(1.0 + theta) * ratio));
                let twist = (1.0 + theta) * exp(falls[0] + falls[1]) / shared;
                Exponent { value: x + y - shared, slopes: falls.map(|fall| -expm1(fall)), twist }
            }
            Self::GumbelSecond { theta } => {
                let [first, second] = [x, y].map(|depth| depth / (x + y));
                let slopes = [second, first].map(|other| 1.0 - theta * other * other);
                Exponent {
                    value: x + y - theta * first * y,
                    slopes,
                    twist: 2.0 * theta * first * second / (x + y),
                }
            }
            _ => return None,
        })
    }

    /// It is not a number where there is no density.
    fn ln_density(self, ranks: [Rank; 2]) -> f64 {
        let ([u, v], [x, y]) = (ranks.map(|rank| rank.share), ranks.map(|rank| rank.depth));
        match self {
            Self::Gaussian { correlation } => {
                let ([x, y], rest) = (ranks.map(|rank| rank.score), 1.0 - correlation * correlation);
                correlation * (2.0 * x * y - correlation * (x * x + y * y)) / (2.0 * rest) - ln(rest) / 2.0
            }
            Self::Clayton { theta } | Self::Frank { theta } if theta.abs() < NEXT_TO_ZERO => 0.0,
            Self::Clayton { theta } => {
                ln1p(theta) + (1.0 + theta) * (x + y)
                    - (2.0 + 1.0 / theta) * ln1p(expm1(theta * x) + expm1(theta * y))
            }
            Self::Frank { theta } => frank([u, v], theta),
            Self::AliMikhailHaq { theta } => {
                let apart = theta * (1.0 - u) * (1.0 - v);
                ln(((1.0 - theta) * (1.0 - apart) + 2.0 * theta * u * v) / crate::math::powi(1.0 - apart, 3))
            }
            Self::Fgm { theta } => ln1p(theta * (1.0 - 2.0 * u) * (1.0 - 2.0 * v)),
            _ => self.exponent([x, y]).map_or(f64::NAN, |Exponent { value, slopes, twist }| {
                x + y - value + ln((slopes[0] * slopes[1] + twist).max(f64::MIN_POSITIVE))
            }),
        }
    }

    pub(super) fn ln_densities(self, pairs: &[[Rank; 2]]) -> Vec<f64> {
        match self {
            Self::Student { correlation, freedom } => {
                StudentPairs::new(freedom, pairs).ln_densities(correlation).collect()
            }
            _ => pairs.iter().map(|ranks| self.ln_density(*ranks)).collect(),
        }
    }
}
