//! Estimates of the index from the rising logarithms of the losses.

use super::inputs::{EstimatorInput, SPREAD_LEVELS};
use super::subsets::{dealt_median_sum, median_sum};
use crate::math::grid::linear;
use crate::math::quadrature::integrate;
use crate::math::random::Random;
use crate::math::special::{gamma_upper, gamma_upper_quantile, ln_gamma_kernel};
use crate::math::{exp, ln1p, pow, powi};
use crate::report::format::percent;
use crate::report::{Answer, Estimate, Refusal};
use crate::scenario::Error;
use crate::stats::sample::sorted;

/// A share times a count that is this near a whole number is that number.
const ROUNDING: f64 = 1e-9;

#[derive(Clone, PartialEq)]
pub enum Estimator {
    Likelihood,
    Unbiased,
    /// At rising levels.
    Quantiles(Vec<f64>),
    Trimmed {
        lower: f64,
        upper: f64,
    },
    Median {
        size: usize,
    },
}

/// The exponential quantile at a level.
fn depth(level: f64) -> f64 {
    -ln1p(-level)
}

/// For each step between levels, its width in depth and its weight.
fn steps(levels: &[f64]) -> impl Iterator<Item = (f64, f64)> {
    levels.windows(2).map(|pair| {
        let width = depth(pair[1]) - depth(pair[0]);
        (width, width * (1.0 - pair[0]) * (1.0 - pair[1]) / (pair[1] - pair[0]))
    })
}

fn gamma_median(size: usize) -> f64 {
    gamma_upper_quantile(size as f64, 0.5)
}

/// The variance of the chance that a set's sum is below its median, given one of its values, sets that of the median.
fn median_variance(size: usize) -> f64 {
    let (middle, others) = (gamma_median(size), size as f64 - 1.0);
    let square = integrate(
        &|own| exp(-own) * powi(1.0 - gamma_upper(others, middle - own), 2),
        &linear(0.0, middle, 4),
    );
    powi(size as f64 / exp(ln_gamma_kernel(size as f64, middle)), 2) * (square - 0.25)
}

/// The variance of the values held within the cuts, over the square of the mean of those between them.
fn trimmed_variance(lower: f64, upper: f64) -> f64 {
    let (from, to) = (depth(lower), if upper > 0.0 { depth(1.0 - upper) } else { 0.0 });
    let kept = 1.0 - lower - upper;
    (2.0 * (kept - upper * (to - from)) - kept * kept)
        / powi((1.0 + from) * (1.0 - lower) - (1.0 + to) * upper, 2)
}

impl Estimator {
    pub fn new(input: &EstimatorInput) -> Result<Self, Error> {
        match *input {
            EstimatorInput::GeneralisedMedian { size } => Ok(Self::Median { size: size as usize }),
            EstimatorInput::Trimmed { upper, lower } => {
                Ok(Self::Trimmed { lower, upper: if upper < ROUNDING { 0.0 } else { upper } })
            }
            EstimatorInput::Quantiles { ref levels } => {
                let levels = sorted(levels.iter().map(|level| level.0).collect());
                let is_repeated = levels.windows(2).any(|pair| pair[1] - pair[0] < 1e-6);
                if is_repeated {
                    Err(Error::input("estimator.levels", "Two levels are the same."))
                } else {
                    Ok(Self::Quantiles(levels))
                }
            }
        }
    }

    /// Those of the source, for so many losses, each with its name.
    pub fn usual(count: usize) -> Vec<(String, Self)> {
        let first = 1.0 / (count as f64 + 0.5);
        let best = |depths: &[f64]| {
            Self::Quantiles(depths.iter().map(|depth| 1.0 - (1.0 - first) * exp(-depth)).collect())
        };
        let quantiles = [
            ("Best 2 quantiles", best(&[0.0, 1.5936])),
            ("5 spread quantiles", Self::Quantiles(SPREAD_LEVELS.to_vec())),
            ("Best 5 quantiles", best(&[0.0, 0.6003, 1.3544, 2.3721, 3.9657])),
        ];
        let trimmed = [0.05, 0.1, 0.15, 0.2, 0.25].map(|upper| Self::Trimmed { lower: 0.0, upper });
        let named = |estimator: Self| (estimator.name(), estimator);
        let plain = [Self::Likelihood, Self::Unbiased].map(named).into_iter();
        let robust = trimmed.into_iter().chain([2, 3, 4, 5, 10].map(|size| Self::Median { size })).map(named);
        plain.chain(quantiles.map(|(name, estimator)| (name.to_owned(), estimator))).chain(robust).collect()
    }

    pub fn name(&self) -> String {
        match *self {
            Self::Likelihood => "Maximum likelihood".to_owned(),
            Self::Unbiased => "The same, unbiased".to_owned(),
            Self::Quantiles(ref levels) => format!("{} chosen quantiles", levels.len()),
            Self::Trimmed { lower: 0.0, upper } => format!("Trimmed by {}", percent(upper)),
            Self::Trimmed { lower, upper } => format!("Trimmed by {} and {}", percent(lower), percent(upper)),
            Self::Median { size } => format!("Median of sets of {size}"),
        }
    }

    pub fn index(&self, logs: &[f64]) -> Answer {
        let count = logs.len() as f64;
        let (above, below): (f64, Estimate) = match *self {
            Self::Likelihood => (count, logs.iter().sum::<f64>().into()),
            Self::Unbiased => (count - 1.0, logs.iter().sum::<f64>().into()),
            Self::Median { size } => (gamma_median(size), median_sum(logs, size)),
            Self::Quantiles(ref levels) => {
                let at = |level: f64| logs[((count * level - ROUNDING).ceil().max(1.0) - 1.0) as usize];
                let rises = steps(levels)
                    .zip(levels.windows(2))
                    .map(|((_, weight), pair)| weight * (at(pair[1]) - at(pair[0])));
                (steps(levels).map(|(width, weight)| weight * width).sum(), rises.sum::<f64>().into())
            }
            Self::Trimmed { lower, upper } => {
                let [from, dropped] = [lower, upper].map(|share| (count * share + ROUNDING) as usize);
                let expected = (0..logs.len() - dropped).scan(0.0, |sum, rank| {
                    *sum += 1.0 / (count - rank as f64);
                    Some(*sum)
                });
                (expected.skip(from).sum(), logs[from..logs.len() - dropped].iter().sum::<f64>().into())
            }
        };
        if below.value <= 2.0 * below.error() + 1e-100 {
            return Err(Refusal::because("the losses that it rests on are all equal"));
        }
        Ok(below.map(|below| above / below))
    }

    /// The same, but quick enough for a bootstrap.
    pub fn quick_index(&self, logs: &[f64], random: &mut Random) -> Option<f64> {
        match *self {
            Self::Median { size } => Some(gamma_median(size) / dealt_median_sum(logs, size, random)),
            _ => self.index(logs).ok().map(|found| found.value),
        }
    }

    /// The share of the losses that can be made as large as one likes before the estimate goes to zero.
    pub fn breakdown(&self) -> f64 {
        match *self {
            Self::Likelihood | Self::Unbiased => 0.0,
            Self::Quantiles(ref levels) => 1.0 - levels[levels.len() - 1],
            Self::Trimmed { upper, .. } => upper,
            Self::Median { size } => 1.0 - pow(0.5, 1.0 / size as f64),
        }
    }

    /// In large samples, against that of maximum likelihood.
    pub fn variance(&self) -> f64 {
        match *self {
            Self::Likelihood | Self::Unbiased => 1.0,
            Self::Quantiles(ref levels) => {
                1.0 / steps(levels).map(|(width, weight)| weight * width).sum::<f64>()
            }
            Self::Trimmed { lower, upper } => trimmed_variance(lower, upper),
            Self::Median { size } => median_variance(size),
        }
    }
}
