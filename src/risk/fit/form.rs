//! The coordinates in which each law is sought, where the search starts, and where it may go.
//!
//! A family tends to a simpler law along a ridge, on which the hazard in the midst of the data
//! stays put. With that hazard as the first coordinate the ridges are straight, and Newton's method
//! follows them in few steps.

use super::Family;
use super::data::{Amount, Frame, Observations};
use super::law::Law;
use crate::math::fitting::{Place, Real};
use crate::math::special::digamma_and_trigamma;
use crate::math::{exp, ln};

/// A search ends at these shapes. The incomplete gamma function is slow beyond its own.
const LEAST_SHAPE: f64 = 2e-3;
const MOST_SHAPE: f64 = 1e8;
const MOST_GAMMA_SHAPE: f64 = 1e4;
/// It also ends where the logarithm of a scale is this far from that of the losses.
const FARTHEST_SCALE: f64 = 200.0;
/// The shares of the losses that the smaller of two exponentials starts with.
const MIXTURE_SPLITS: [f64; 4] = [0.02, 0.5, 0.9, 0.995];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Form {
    Of(Family),
    /// A single-parameter Pareto, from the amount that has this logarithm.
    ParetoFrom(f64),
    /// The same, with its minimum to be found too.
    ParetoFromAnywhere,
    GeneralisedPareto,
}

impl Form {
    pub fn dimensions(self) -> usize {
        match self {
            Self::Of(family) => family.parameter_count(),
            Self::ParetoFrom(_) => 1,
            Self::ParetoFromAnywhere | Self::GeneralisedPareto => 2,
        }
    }

    pub fn law<T: Real>(self, data: &Observations, [level, second, third]: [T; 3]) -> Law<T> {
        let Frame { centre, spread, least, .. } = data.frame;
        let per_spread = |coordinate: T| coordinate.exp() * (1.0 / spread);
        match self {
            Self::Of(Family::Exponential) => Law::Exponential { rate: (level - centre).exp() },
            Self::Of(Family::Lognormal) => {
                let mu = -level * (second * 2.0).exp() * spread + centre;
                Law::Lognormal { mu, sharpness: per_spread(-second) }
            }
            Self::Of(Family::Gamma) => {
                Law::Gamma { shape: second.exp(), ln_scale: -level - second.soft_plus() + centre }
            }
            Self::Of(Family::Weibull) => {
                let ln_scale = (second - level) * (-second).exp() * spread + centre;
                Law::Weibull { shape: per_spread(second), ln_scale }
            }
            Self::Of(Family::Pareto) => {
                Law::Pareto { shape: (level + second.soft_plus()).exp(), ln_scale: second + centre }
            }
            Self::Of(Family::Burr) => {
                let shape = (level - third + (second * third.exp()).soft_plus()).exp();
                Law::Burr { shape, power: per_spread(third), ln_scale: second * spread + centre }
            }
            Self::Of(Family::ExponentialMixture) => {
                // The coordinate is the log odds among the losses above the threshold.
                let ln_rates = [second - centre, third - centre];
                Law::mixture(level + (ln_rates[0].exp() - ln_rates[1].exp()) * data.threshold, ln_rates)
            }
            Self::ParetoFrom(ln_minimum) => {
                Law::SinglePareto { shape: per_spread(level), ln_minimum: ln_minimum.into() }
            }
            Self::ParetoFromAnywhere => {
                Law::SinglePareto { shape: per_spread(level), ln_minimum: second * spread + least }
            }
            Self::GeneralisedPareto => Law::GeneralisedPareto { shape: second, rate: (level - centre).exp() },
        }
    }

    /// Several, where there can be several local optima. On complete data, the likelihood's start
    /// for an exponential or a lognormal is its optimum.
    pub fn starts(self, data: &Observations, is_likelihood: bool) -> Vec<Place> {
        let Frame { centre, spread, least, most } = data.frame;
        // A distance hardly feels the largest losses, so their mean would be a poor start for it.
        let ln_rate = centre - ln(if is_likelihood { mean_excess(data) } else { typical_excess(data) });
        // A steeper start would overflow at a lone, very large loss.
        let steepest = ln(10.0 * spread / (most - centre));
        match self {
            Self::Of(Family::Exponential) => vec![[ln_rate, 0.0, 0.0]],
            Self::Of(Family::Lognormal) | Self::ParetoFrom(_) => vec![[0.0; 3]],
            Self::Of(Family::Gamma) => vec![gamma_start(data, is_likelihood)],
            Self::Of(Family::Weibull) => vec![[-0.3, steepest.min(0.25), 0.0]],
            Self::Of(Family::Pareto) => {
                vec![
                    [ln_rate.min(-ln(spread)), 1.0, 0.0],
                    [-ln(centre - least + spread), least - centre, 0.0],
                ]
            }
            Self::Of(Family::Burr) => vec![[-0.1, 0.0, 0.6], [0.0, -0.8, 1.8], [-0.3, 1.5, 0.25]],
            Self::Of(Family::ExponentialMixture) => {
                MIXTURE_SPLITS.iter().map(|share| mixture_start(data, *share)).collect()
            }
            Self::ParetoFromAnywhere => {
                // Below the threshold, the minimum would make no difference.
                let minimum = ((ln(data.threshold) - least) / spread / 2.0).max(-0.05);
                vec![[-ln((centre - least) / spread), minimum, 0.0]]
            }
            Self::GeneralisedPareto => vec![[ln_rate, 0.1, 0.0], [0.0, 1.0, 0.0]],
        }
    }

    /// The simpler laws that this one comes as near to as one likes, without reaching them.
    pub fn limits(self, data: &Observations, is_likelihood: bool) -> Vec<Self> {
        let from_threshold = (data.threshold > 0.0).then(|| Self::ParetoFrom(ln(data.threshold)));
        // The likelihood rises with the minimum, up to the smallest loss.
        let from_above =
            if is_likelihood { Self::ParetoFrom(data.frame.least) } else { Self::ParetoFromAnywhere };
        let limits = match self {
            Self::Of(Family::Lognormal | Family::Weibull) => [from_threshold, None, None],
            Self::Of(Family::Pareto) => [Some(Self::Of(Family::Exponential)), from_threshold, None],
            Self::Of(Family::Burr) => [Some(Self::Of(Family::Weibull)), from_threshold, Some(from_above)],
            Self::Of(Family::ExponentialMixture) => [Some(Self::Of(Family::Exponential)), None, None],
            _ => [None; 3],
        };
        limits.into_iter().flatten().collect()
    }
}

/// What has left the range of the search, as a clause.
pub fn runaway(law: &Law, frame: &Frame) -> Option<&'static str> {
    let outside = |value: f64, (low, high): (f64, f64), [falls, grows]: [&'static str; 2]| {
        if value > high { Some(grows) } else { (value < low).then_some(falls) }
    };
    let shape_to = |shape, most| {
        outside(shape, (LEAST_SHAPE, most), ["its shape falls towards zero", "its shape grows"])
    };
    let scale = |ln_scale: f64| {
        let words = ["its scale falls towards zero", "its scale grows"];
        outside(ln_scale - frame.centre, (-FARTHEST_SCALE, FARTHEST_SCALE), words)
    };
    match *law {
        Law::Exponential { .. } | Law::SinglePareto { .. } => None,
        Law::Lognormal { mu, .. } => scale(mu),
        Law::Gamma { shape, ln_scale } => shape_to(shape, MOST_GAMMA_SHAPE).or(scale(ln_scale)),
        Law::Weibull { shape, ln_scale }
        | Law::Pareto { shape, ln_scale }
        | Law::Burr { shape, ln_scale, .. } => shape_to(shape, MOST_SHAPE).or(scale(ln_scale)),
        Law::Mixture(parts) => {
            let words = ["one mean falls towards zero", "one mean grows"];
            parts
                .iter()
                .find_map(|part| outside(-part.ln_rate, (frame.least - 20.0, frame.most + 8.0), words))
        }
        Law::GeneralisedPareto { shape, .. } => (shape < -0.99).then_some("its shape falls to −1"),
    }
}

/// The mean of the exponential that has the greatest likelihood.
fn mean_excess(data: &Observations) -> f64 {
    let (events, exposure) = data.events_and_exposure(Amount::from(0.0), |amount| amount.value);
    // Rounding can leave nothing of it when every loss is at its deductible.
    (exposure / events).max(1e-9 * exp(data.frame.least))
}

fn typical_excess(data: &Observations) -> f64 {
    (exp(data.frame.centre) - data.threshold).max(1e-9 * data.threshold) * 1.5
}

fn gamma_start(data: &Observations, is_likelihood: bool) -> Place {
    let Frame { centre, spread, .. } = data.frame;
    let by_spread = (1.0 / (spread * spread)).max(1.0 / spread).min(MOST_GAMMA_SHAPE);
    let (shape, ln_scale) = if is_likelihood {
        let ln_mean = ln(mean_excess(data) + data.threshold);
        // The best shape lies between a half and one over the gap between the two means.
        let shape = (0.6 / (ln_mean - centre).abs()).min(by_spread);
        (shape, ln_mean - ln(shape))
    } else {
        (by_spread, centre - digamma_and_trigamma(by_spread).0)
    };
    [centre - ln_scale - ln(1.0 + shape), ln(shape), 0.0]
}

/// One exponential for this share of the smaller losses, and one for the rest.
fn mixture_start(data: &Observations, share: f64) -> Place {
    let count = data.claims.len();
    let (small, large) = data.claims.split_at(((share * count as f64) as usize).clamp(1, count - 1));
    let floor = 0.02 * typical_excess(data);
    let ln_rate = |claims: &[super::Claim]| {
        let excess: f64 = claims.iter().map(|claim| claim.loss - data.threshold).sum();
        let mean = excess / claims.len() as f64;
        // Losses at the threshold itself would draw a narrow start into a spike.
        data.frame.centre - ln(if data.threshold > 0.0 { mean.max(floor) } else { mean })
    };
    [ln(small.len() as f64 / large.len() as f64), ln_rate(small), ln_rate(large)]
}
