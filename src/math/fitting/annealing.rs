//! A search that can leave a local minimum: simulated annealing, and then Nelder and Mead's simplex.

use std::f64::consts::PI;

use argmin::core::{CostFunction, Error, Executor};
use argmin::solver::neldermead::NelderMead;
use argmin_math::{ArgminAdd, ArgminMul, ArgminSub};

use crate::math::random::Random;
use crate::math::{ln, pow};

/// The steps of the annealing and of one simplex, for each variable.
const ANNEALING_STEPS: usize = 60;
const SIMPLEX_STEPS: usize = 35;
/// At the first step and at the last.
const TEMPERATURES: (f64, f64) = (1.0, 0.02);
/// The median move at a temperature of 1, and the first simplex, as shares of a variable's range.
const STRIDE: f64 = 0.25;
const SIMPLEX_SIZE: f64 = 0.02;

#[derive(Clone, Copy)]
pub struct Landscape<'a> {
    /// A rise of 1 should be a large one, as it is for the logarithm of an error. It is always finite.
    pub height: &'a dyn Fn(&[f64]) -> f64,
    pub ranges: &'a [(f64, f64)],
}

impl Landscape<'_> {
    fn clamped(self, place: &[f64]) -> Vec<f64> {
        place.iter().zip(self.ranges).map(|(value, (low, high))| value.clamp(*low, *high)).collect()
    }

    /// The lowest place that is met. argmin's annealing uses the platform's `exp`, and so could differ between machines.
    pub fn anneal(self, start: &[f64], random: &mut Random) -> Vec<f64> {
        let (mut place, steps) = (self.clamped(start), ANNEALING_STEPS * start.len());
        let mut height = (self.height)(&place);
        let mut best = (place.clone(), height);
        for step in 0..steps {
            let temperature =
                TEMPERATURES.0 * pow(TEMPERATURES.1 / TEMPERATURES.0, step as f64 / steps as f64);
            let (mut trial, axis) = (place.clone(), step % start.len());
            let (low, high) = self.ranges[axis];
            // Cauchy's law makes a long move now and then, even once it is cold.
            trial[axis] += STRIDE * temperature * (high - low) * libm::tan(PI * (random.uniform() - 0.5));
            if !(low..=high).contains(&trial[axis]) {
                continue;
            }
            let found = (self.height)(&trial);
            // Metropolis's rule takes a rise with the chance e^(−rise/temperature).
            if found - height < -temperature * ln(random.uniform()) {
                (place, height) = (trial, found);
            }
            if height < best.1 {
                best = (place.clone(), height);
            }
        }
        best.0
    }

    /// A simplex can collapse on a kink, so a second starts afresh from where the first ends.
    pub fn simplex(self, start: &[f64]) -> Option<Vec<f64>> {
        self.one_simplex(&self.one_simplex(start)?)
    }

    fn one_simplex(self, start: &[f64]) -> Option<Vec<f64>> {
        let corner = |(axis, (low, high)): (usize, &(f64, f64))| {
            let mut place = start.to_vec();
            place[axis] += (SIMPLEX_SIZE * (high - low)).copysign((low + high) / 2.0 - start[axis]);
            Corner(place)
        };
        let corners = self.ranges.iter().enumerate().map(corner).chain([Corner(start.to_vec())]);
        // Corners on either side of a kink can be level, so that is no reason to stop.
        let method = NelderMead::new(corners.collect()).with_sd_tolerance(0.0).ok()?;
        let steps = (SIMPLEX_STEPS * start.len()) as u64;
        let ended = Executor::new(self, method).configure(|state| state.max_iters(steps)).run().ok()?;
        Some(self.clamped(&ended.state.best_param?.0))
    }
}

impl CostFunction for Landscape<'_> {
    type Param = Corner;
    type Output = f64;

    /// Beyond the ranges the ground rises, which turns the simplex back.
    fn cost(&self, Corner(place): &Corner) -> Result<f64, Error> {
        let inside = self.clamped(place);
        let beyond: f64 = place.iter().zip(&inside).map(|(own, inside)| (own - inside).abs()).sum();
        Ok((self.height)(&inside) + beyond)
    }
}

#[derive(Clone)]
pub struct Corner(Vec<f64>);

impl ArgminAdd<Self, Self> for Corner {
    fn add(&self, other: &Self) -> Self {
        Self(self.0.iter().zip(&other.0).map(|(own, other)| own + other).collect())
    }
}

impl ArgminSub<Self, Self> for Corner {
    fn sub(&self, other: &Self) -> Self {
        self.add(&other.mul(&-1.0))
    }
}

impl ArgminMul<f64, Self> for Corner {
    fn mul(&self, factor: &f64) -> Self {
        Self(self.0.iter().map(|own| own * factor).collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::cos;

    /// The lowest of its many dips is at the origin.
    fn dimpled_bowl(place: &[f64]) -> f64 {
        place.iter().map(|x| x * x / 4.0 + 1.0 - cos(std::f64::consts::TAU * x)).sum()
    }

    #[test]
    fn annealing_leaves_a_dip_that_holds_the_simplex() {
        let (land, start) = (Landscape { height: &dimpled_bowl, ranges: &[(-5.0, 5.0); 2] }, [3.0, -3.0]);
        let lowest = |start: &[f64]| dimpled_bowl(&land.simplex(start).unwrap());
        assert!(lowest(&start) > 4.0);
        let ends: Vec<f64> =
            (0..20).map(|run| lowest(&land.anneal(&start, &mut Random::stream(1, run)))).collect();
        assert!(ends.iter().all(|height| *height < 2.5), "{ends:?}");
        assert!(ends.iter().filter(|height| **height < 1e-4).count() >= 5, "{ends:?}");
    }

    #[test]
    fn the_simplex_finds_a_kink_and_stays_in_its_ranges() {
        let height = |place: &[f64]| (place[0] - 0.3).abs() + (place[1] - 7.0).abs();
        let found = Landscape { height: &height, ranges: &[(-1.0, 1.0); 2] }.simplex(&[-0.5, 0.0]).unwrap();
        assert!((found[0] - 0.3).abs() < 1e-4 && (found[1] - 1.0).abs() < 1e-4, "{found:?}");
    }
}
