//! Bühlmann and Straub's blend of each risk's own estimate with the collective one.

use super::inputs::{Collective, StructureInput};
use crate::math::roots::solve_positive;

/// A risk's own estimate, whose variance is the variance within over this weight.
#[derive(Clone, Copy)]
pub struct Own {
    pub value: f64,
    pub weight: f64,
}

#[derive(Clone, Copy)]
pub struct Blend {
    pub mean: f64,
    pub within: f64,
    /// As estimated, so it may be negative.
    pub between: f64,
    /// Of the collective mean, about the true one.
    pub mean_variance: f64,
}

/// The value that all share comes back exactly.
pub fn average(owns: impl Iterator<Item = Own> + Clone) -> Own {
    let (base, weight) =
        (owns.clone().next().map_or(0.0, |own| own.value), owns.clone().map(|own| own.weight).sum::<f64>());
    Own { value: base + owns.map(|own| own.weight * (own.value - base)).sum::<f64>() / weight, weight }
}

fn squares_about(owns: impl Iterator<Item = Own> + Clone) -> f64 {
    let mean = average(owns.clone()).value;
    owns.map(|own| own.weight * (own.value - mean) * (own.value - mean)).sum()
}

fn unbiased_between(owns: &[Own], within: f64) -> f64 {
    // w − Σw²/w, as a sum over pairs so that one dominant weight does not cancel it.
    let (total, pairs) =
        owns.iter().fold((0.0, 0.0), |(total, pairs), own| (total + own.weight, pairs + total * own.weight));
    (squares_about(owns.iter().copied()) - (owns.len() - 1) as f64 * within) / (2.0 * pairs / total)
}

/// Each weighted by one over its variance about the collective mean, which is in proportion to its credibility.
fn by_precision(owns: &[Own], within: f64, between: f64) -> impl Iterator<Item = Own> + Clone {
    owns.iter().map(move |own| Own { weight: 1.0 / (between + within / own.weight), ..*own })
}

/// The fixed point of a ← Σ Z(X − μ)²/(I − 1). It is solved for, as near zero the iteration crawls.
fn iterative_between(owns: &[Own], within: f64, start: f64) -> f64 {
    let excess = |between: f64| (owns.len() - 1) as f64 - squares_about(by_precision(owns, within, between));
    if start > 0.0 { solve_positive(excess, start).unwrap_or(start) } else { start }
}

impl Blend {
    /// Estimating needs two risks.
    pub fn new(owns: &[Own], within: f64, structure: StructureInput, collective: Collective) -> Self {
        let between = match structure {
            StructureInput::Given { mean, within, between } => {
                return Self { mean, within, between, mean_variance: 0.0 };
            }
            StructureInput::Unbiased => unbiased_between(owns, within),
            StructureInput::Iterative => iterative_between(owns, within, unbiased_between(owns, within)),
        };
        if between > 0.0 && collective == Collective::ByCredibility {
            let mean = average(by_precision(owns, within, between));
            return Self { mean: mean.value, within, between, mean_variance: 1.0 / mean.weight };
        }
        let mean = average(owns.iter().copied());
        let part =
            |own: &Own| own.weight / mean.weight * (own.weight * between.max(0.0) + within) / mean.weight;
        Self { mean: mean.value, within, between, mean_variance: owns.iter().map(part).sum() }
    }

    /// The weight that earns a credibility of one half.
    pub fn constant(&self) -> f64 {
        if self.between > 0.0 { self.within / self.between } else { f64::INFINITY }
    }

    pub fn credibility(&self, own: Option<Own>) -> f64 {
        own.map_or(0.0, |own| own.weight / (own.weight + self.constant()))
    }

    pub fn estimate(&self, own: Option<Own>) -> f64 {
        own.map_or(self.mean, |known| self.mean + self.credibility(own) * (known.value - self.mean))
    }

    /// Against the risk's true value, with both variances taken as known.
    pub fn squared_error(&self, own: Option<Own>) -> f64 {
        let doubt = own.map_or(1.0, |own| 1.0 / (1.0 + own.weight / self.constant()));
        doubt * (self.between.max(0.0) + doubt * self.mean_variance)
    }
}
