//! Newton's method with a trust region, for variables and values that are of the order of one.
//!
//! This is not argmin's, which would bring in a matrix library for three variables.

use super::{Jet, Minimum, Place, Stop, length, moved};
use crate::math::dot;

const MOST_STEPS: usize = 200;
const WIDEST_STEP: f64 = 2.0;
/// After an undamped step this short, the error is about its square.
const LAST_STEP: f64 = 1e-6;
/// Smaller changes of the value may be rounding.
const NOISE: f64 = 1e-13;
/// A direction with less curvature than this counts as level.
const LEAST_CURVATURE: f64 = 1e-11;

/// The minimum in the first `dimensions` variables that lies downhill from `start`.
pub fn newton(
    function: &dyn Fn(Place) -> Jet,
    is_allowed: &dyn Fn(Place) -> bool,
    start: Place,
    dimensions: usize,
) -> Minimum {
    let (mut place, mut here, mut radius) = (start, function(start), 1.0);
    for _ in 0..MOST_STEPS {
        let Some((step, is_damped)) = step_within(&here, dimensions, radius) else { break };
        let next = moved(place, step, 1.0);
        if !is_damped && length(step) < LAST_STEP {
            let value = here.value + dot(&here.gradient, &step) / 2.0;
            return Minimum { place: next, value, stop: Stop::Converged };
        }
        let there = function(next);
        if !there.is_finite() || there.value > here.value + NOISE {
            radius = length(step) / 4.0;
            continue;
        }
        let is_level = here.value - there.value < NOISE && (is_damped || length(step) > 0.1);
        (place, here, radius) = (next, there, radius.max(3.0 * length(step)).min(WIDEST_STEP));
        if !is_allowed(place) {
            return Minimum { place, value: here.value, stop: Stop::Escaped };
        }
        if is_level {
            break;
        }
    }
    let value = if here.value.is_finite() { here.value } else { f64::INFINITY };
    Minimum { place, value, stop: Stop::Stalled }
}

/// Newton's step, and whether it had to be damped to lead downhill and stay within the `radius`.
fn step_within(here: &Jet, dimensions: usize, radius: f64) -> Option<(Place, bool)> {
    if !here.is_finite() || radius < 1e-12 {
        return None;
    }
    let step_with = |damping: f64| {
        let directions = damped_directions(here, dimensions, damping)?;
        let along = |step, direction: &Place| moved(step, *direction, -dot(direction, &here.gradient));
        Some(directions.iter().fold([0.0; 3], along)).filter(|step| length(*step) <= radius)
    };
    if let Some(step) = step_with(0.0) {
        return Some((step, false));
    }
    let least = (1e-4 * length(here.gradient) / radius).max(LEAST_CURVATURE);
    let dampings = std::iter::successors(Some(least), |damping| Some(3.0 * damping));
    dampings.take(100).find_map(step_with).map(|step| (step, true))
}

/// Directions of unit curvature, whose outer products add to the inverse of the Hessian. The spare
/// ones are zero. `None` unless the function curves upwards in every direction.
pub fn unit_directions(here: &Jet, dimensions: usize) -> Option<[Place; 3]> {
    damped_directions(here, dimensions, 0.0)
}

/// The rows of the inverse of the Cholesky factor.
fn damped_directions(here: &Jet, dimensions: usize, damping: f64) -> Option<[Place; 3]> {
    let mut directions = [[0.0; 3]; 3];
    for row in 0..dimensions {
        let mut direction = [0.0; 3];
        direction[row] = 1.0;
        let mut curvature = here.hessian(row, row) + damping;
        for earlier in &directions[..row] {
            let overlap: f64 = (0..row).map(|column| here.hessian(row, column) * earlier[column]).sum();
            direction = moved(direction, *earlier, -overlap);
            curvature -= overlap * overlap;
        }
        if curvature.is_nan() || curvature < LEAST_CURVATURE {
            return None;
        }
        directions[row] = moved([0.0; 3], direction, 1.0 / curvature.sqrt());
    }
    Some(directions)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::assert_close;
    use crate::math::fitting::{Real, simplex};

    fn valley<T: Real>([x, y, z]: [T; 3]) -> T {
        let square = |term: T| term * term;
        square(y - x * x) * 100.0 + square(x - 1.0) + square(z - y * 2.0)
    }

    #[test]
    fn both_searches_follow_a_curved_valley() {
        let start = [-1.2, 1.0, 0.0];
        let by_newton = newton(&|place| valley(Jet::variables(place)), &|_| true, start, 3);
        for (found, tolerance) in [(by_newton, 1e-10), (simplex(&valley, &|_| true, start, 3, 0.1), 1e-4)] {
            assert_eq!(found.stop, Stop::Converged);
            for (actual, expected) in found.place.into_iter().zip([1.0, 1.0, 2.0]) {
                assert_close(actual, expected, tolerance);
            }
        }
    }

    #[test]
    fn a_slope_that_levels_off_is_not_a_minimum() {
        let slope = |place| Jet::variables(place)[0].exp();
        assert_eq!(newton(&slope, &|_| true, [0.0; 3], 1).stop, Stop::Stalled);
        assert_eq!(newton(&slope, &|place| place[0] > -5.0, [0.0; 3], 1).stop, Stop::Escaped);
    }
}
