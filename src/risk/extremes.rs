//! The generalised extreme value law, which the largest of many losses follows.

use crate::math::fitting::{Jet, Place, Real, Stop, moved, newton, unit_directions};
use crate::math::{exp, expm1_ratio, ln};
use crate::report::{Answer, Estimate, Refusal};
use crate::stats::sample::{quantile, sorted};

pub const LEAST_BLOCKS: usize = 15;
/// Below the first the likelihood has no maximum, and no data could tell the second from more.
const SHAPES: (f64, f64) = (-1.0, 6.0);

/// The largest of each full block, from the start.
pub fn block_maxima(losses: &[f64], length: usize) -> Vec<f64> {
    losses.chunks_exact(length).map(|block| block.iter().copied().fold(f64::MIN, f64::max)).collect()
}

#[derive(Clone, Copy)]
pub struct Extreme {
    pub shape: f64,
    pub location: f64,
    pub scale: f64,
}

impl Extreme {
    /// The amount that losses exceed so many times in a block, on average.
    pub fn exceeded(self, times: f64) -> f64 {
        self.location - self.scale * ln(times) * expm1_ratio(-self.shape * ln(times))
    }

    /// The inverse of [`Self::exceeded`].
    pub fn times_above(self, amount: f64) -> f64 {
        let score = (amount - self.location) / self.scale;
        match self.shape * score {
            ..=-1.0 if self.shape > 0.0 => f64::INFINITY,
            ..=-1.0 => 0.0,
            stretch => exp(-score * stretch.ln1p_ratio()),
        }
    }

    pub fn quantile(self, level: f64) -> f64 {
        self.exceeded(-ln(level))
    }

    pub fn probability(self, amount: f64) -> f64 {
        exp(-self.times_above(amount))
    }

    pub fn density(self, amount: f64) -> f64 {
        let times = self.times_above(amount);
        if times.is_normal() { exp((1.0 + self.shape) * ln(times) - times) / self.scale } else { 0.0 }
    }
}

pub struct ExtremeFit {
    pub law: Extreme,
    pub ln_likelihood: f64,
    /// The law moved along each coordinate, by as much as the search may have missed.
    imprecise: [Extreme; 3],
    /// The law nudged both ways along each independent direction of its sampling error.
    nudged: Vec<[Extreme; 2]>,
}

const NUDGE: f64 = 1e-4;
const PRECISION: f64 = 3e-8;

/// Minus the mean log-likelihood, at a shape, a location and the logarithm of a scale.
fn loss(scores: &[f64], place: Place) -> Jet {
    let [shape, location, ln_scale] = Jet::variables(place);
    let (rate, mut sum) = ((-ln_scale).exp(), Jet::from(0.0));
    for score in scores {
        let score = (-location + *score) * rate;
        if (shape * score).value() <= -1.0 {
            return Jet::from(f64::INFINITY);
        }
        let gumbel = score * (shape * score).ln1p_ratio();
        sum = sum + (shape + 1.0) * gumbel + (-gumbel).exp();
    }
    sum * (1.0 / scores.len() as f64) + ln_scale
}

impl ExtremeFit {
    /// By maximum likelihood, on values that are scaled by their quartiles.
    pub fn new(maxima: &[f64]) -> Result<Self, Refusal> {
        if maxima.len() < LEAST_BLOCKS {
            return Err(Refusal(format!("there are fewer than {LEAST_BLOCKS} full blocks")));
        }
        let rising = sorted(maxima.to_vec());
        let (centre, spread) =
            (quantile(&rising, 0.37), (quantile(&rising, 0.75) - quantile(&rising, 0.25)) / 1.6);
        if spread <= 1e-9 * centre.abs() {
            return Err(Refusal::because("most of the blocks have the same maximum"));
        }
        let scores: Vec<f64> = rising.iter().map(|value| (value - centre) / spread).collect();
        // A start is widened until every value is within its range.
        let search = |shape: f64| {
            let reach = [scores[0], scores[scores.len() - 1]].map(|score| -1.1 * shape * score);
            let start = [shape, 0.0, ln(reach[0].max(reach[1]).max(1.0))];
            newton(&|place| loss(&scores, place), &|place| (SHAPES.0..SHAPES.1).contains(&place[0]), start, 3)
        };
        let peaks = [0.1, 0.8, -0.3].into_iter().map(search).filter(|found| found.stop == Stop::Converged);
        let no_peak = || {
            Refusal::because("the likelihood of the maxima has no peak, as when they crowd against a limit")
        };
        let best = peaks.min_by(|one, other| one.value.total_cmp(&other.value)).ok_or_else(no_peak)?;
        let law_at = |[shape, location, ln_scale]: Place| Extreme {
            shape,
            location: centre + spread * location,
            scale: spread * exp(ln_scale),
        };
        let count = scores.len() as f64;
        // At and below a shape of −½ the estimates are not normal, even in large samples.
        let directions = unit_directions(&loss(&scores, best.place), 3).filter(|_| best.place[0] > -0.5);
        let both_ways = |direction: Place| {
            [-NUDGE, NUDGE].map(|distance| law_at(moved(best.place, direction, distance / count.sqrt())))
        };
        let nudged = directions.into_iter().flatten().map(both_ways).collect();
        let imprecise = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]]
            .map(|axis| law_at(moved(best.place, axis, PRECISION)));
        Ok(Self {
            law: law_at(best.place),
            ln_likelihood: -count * (best.value + ln(spread)),
            imprecise,
            nudged,
        })
    }

    /// The measure, with the error that the search leaves in it.
    pub fn estimate(&self, measure: &dyn Fn(Extreme) -> f64) -> Answer {
        Estimate::searched(&self.law, &self.imprecise, &|law| Ok(measure(*law)))
    }

    /// By the delta method, which is right for large samples.
    pub fn standard_error(&self, measure: &dyn Fn(Extreme) -> f64) -> Result<f64, Refusal> {
        let slopes =
            self.nudged.iter().map(|[below, above]| (measure(*above) - measure(*below)) / (2.0 * NUDGE));
        let variance = slopes.map(|slope| slope * slope).reduce(|sum, square| sum + square);
        variance.map(f64::sqrt).ok_or_else(|| Refusal::because("a standard error needs a shape above −½"))
    }
}
