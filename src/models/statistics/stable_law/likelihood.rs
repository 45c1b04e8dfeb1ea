//! Maximum likelihood by the method of Berndt, Hall, Hall and Hausman: each step regresses 1 on the values' scores.

use super::estimators::{Found, INDICES, within_range};
use super::law::{Law, Tabled};
use crate::math::linear::Closest;
use crate::math::stable::{Centred, Gridded, LEAST_GRIDDED};
use crate::math::{exp, ln};
use crate::report::Refusal;
use crate::stats::regression::Regression;

const STEP: f64 = 1e-3;
const MOST_STEPS: usize = 40;
const SETTLED: f64 = 2e-5;
pub const MOST_SKEWNESS: f64 = 0.999;
/// Of the index, the skewness, and the changes in the logarithm of the scale and in the standard centre. At the
/// very ends a tail is light, and one value could make the likelihood vanish.
const RANGES: [(f64, f64); 4] =
    [(INDICES.0, 1.999), (-MOST_SKEWNESS, MOST_SKEWNESS), (-1.0, 1.0), (-1.0, 1.0)];

fn place_of(law: Law) -> [f64; 4] {
    [law.shape.index, law.shape.skewness, 0.0, 0.0]
}

fn moved(law: Law, changes: [f64; 4]) -> Law {
    let [index, skewness, stretch, shift] =
        [0, 1, 2, 3].map(|axis| (place_of(law)[axis] + changes[axis]).clamp(RANGES[axis].0, RANGES[axis].1));
    Law {
        shape: Centred { index, skewness },
        scale: law.scale * exp(stretch),
        centre: law.centre + law.scale * shift,
    }
}

/// Where the density at each value comes from.
#[derive(Clone, Copy, PartialEq)]
pub enum Density {
    Tabled,
    Gridded,
}

impl Density {
    fn check(self, law: Law) -> Result<(), Refusal> {
        if self == Self::Gridded && law.shape.index < LEAST_GRIDDED {
            return Err(Refusal::because("the FFT needs an index above 1.1"));
        }
        Ok(())
    }

    fn ln_densities(self, rising: &[f64], law: Law) -> Vec<f64> {
        if self == Self::Tabled {
            let table = Tabled::new(law, rising);
            return rising.iter().map(|value| table.ln_density(*value)).collect();
        }
        let grid = Gridded::new(law.shape);
        rising
            .iter()
            .map(|value| ln(grid.density(law.standard(*value)).max(f64::MIN_POSITIVE)) - ln(law.scale))
            .collect()
    }

    pub fn ln_likelihood(self, rising: &[f64], law: Law) -> f64 {
        self.ln_densities(rising, law).iter().sum()
    }

    /// For each parameter, the slope of each value's log-density.
    fn scores(self, rising: &[f64], law: Law) -> Vec<Vec<f64>> {
        let score = |axis: usize| {
            let ends = [-STEP, STEP].map(|change| {
                (place_of(law)[axis] + change).clamp(RANGES[axis].0, RANGES[axis].1) - place_of(law)[axis]
            });
            let [low, high] = ends.map(|change| {
                self.ln_densities(
                    rising,
                    moved(law, [0, 1, 2, 3].map(|other| if other == axis { change } else { 0.0 })),
                )
            });
            high.iter().zip(low).map(|(high, low)| (high - low) / (ends[1] - ends[0])).collect()
        };
        (0..4).map(score).collect()
    }

    fn direction(self, rising: &[f64], law: Law) -> [f64; 4] {
        let mut scores = self.scores(rising, law);
        for (axis, column) in scores.iter_mut().enumerate() {
            let outward = if column.iter().sum::<f64>() > 0.0 { RANGES[axis].1 } else { RANGES[axis].0 };
            if place_of(law)[axis] == outward {
                column.fill(0.0);
            }
        }
        let weights = Closest::new(&scores, &vec![1.0; rising.len()], 1e-9).weights;
        [0, 1, 2, 3].map(|axis| weights[axis])
    }

    pub fn most_likely(self, rising: &[f64], start: Law) -> Result<Found, Refusal> {
        let least = if self == Self::Gridded { LEAST_GRIDDED + 0.05 } else { 0.0 };
        let mut law = moved(
            Law {
                shape: Centred {
                    index: start.shape.index.clamp(least, 1.95),
                    skewness: 0.9 * start.shape.skewness,
                },
                ..start
            },
            [0.0; 4],
        );
        let (mut height, mut changes) = (self.ln_likelihood(rising, law), [0.0; 4]);
        for _ in 0..MOST_STEPS {
            changes = self.direction(rising, law);
            let trials =
                (0..10).map(|halvings| moved(law, changes.map(|change| libm::ldexp(change, -halvings))));
            let trials = trials.filter(|trial| self.check(*trial).is_ok());
            let better = trials
                .map(|trial| (trial, self.ln_likelihood(rising, trial)))
                .find(|(_, found)| *found > height);
            let Some(better) = better.filter(|_| changes.iter().any(|change| change.abs() > SETTLED)) else {
                break;
            };
            (law, height) = better;
        }
        // The search may have been held at the least index, with a step still to take.
        self.check(moved(law, changes))?;
        if law.shape.index == RANGES[0].1 {
            let deviation =
                crate::stats::sample::deviation(rising) * (1.0 - 1.0 / rising.len() as f64).sqrt();
            let normal = Law {
                shape: within_range(2.0, 0.0),
                scale: deviation / std::f64::consts::SQRT_2,
                centre: crate::stats::sample::mean(rising),
            };
            if Self::Tabled.ln_likelihood(rising, normal) >= height {
                return Ok([normal; 2]);
            }
        }
        // The table's own error moves the answer by about as much as the last steps.
        Ok([law, moved(law, changes.map(|change| 3.0 * change + 2e-4_f64.copysign(change)))])
    }

    /// Of the index, the skewness, the scale and the centre, for a large sample.
    pub fn standard_errors(self, rising: &[f64], law: Law) -> Result<[f64; 4], Refusal> {
        if (0..2).any(|axis| place_of(law)[axis] <= RANGES[axis].0 || place_of(law)[axis] >= RANGES[axis].1) {
            return Err(Refusal::because("the fit is at the end of its range"));
        }
        let fit = Regression::new(&self.scores(rising, law), &vec![1.0; rising.len()])?;
        Ok([0, 1, 2, 3]
            .map(|axis| fit.leverage(&fit.only(axis)).sqrt() * if axis < 2 { 1.0 } else { law.scale }))
    }
}
