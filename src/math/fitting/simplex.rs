//! Nelder and Mead's search, for a function with kinks.

use super::{Minimum, Place, Stop, length, moved};

const MOST_STEPS: usize = 600;
const MOST_RESTARTS: usize = 8;
const LAST_SIZE: f64 = 1e-7;
/// A fresh start that gains less than this share of the value confirms the minimum.
const LEAST_GAIN: f64 = 1e-6;

type Corner = (Place, f64);

/// The minimum in the first `dimensions` variables near `start`, from a simplex of this `size`.
/// A simplex can collapse on a kink, so it starts afresh until that gains nothing.
pub fn simplex(
    function: &dyn Fn(Place) -> f64,
    is_allowed: &dyn Fn(Place) -> bool,
    start: Place,
    dimensions: usize,
    size: f64,
) -> Minimum {
    let corner =
        |place| (place, Some(function(place)).filter(|value| !value.is_nan()).unwrap_or(f64::INFINITY));
    let mut best = corner(start);
    let ended = |(place, value): Corner, stop| Minimum { place, value, stop };
    for _ in 0..MOST_RESTARTS {
        let mut corners = vec![best];
        for axis in 0..dimensions {
            let mut place = best.0;
            place[axis] += size;
            corners.push(corner(place));
        }
        let earlier = std::mem::replace(&mut best, descend(&corner, is_allowed, corners));
        if !is_allowed(best.0) {
            return ended(best, Stop::Escaped);
        }
        if earlier.1 - best.1 <= LEAST_GAIN * best.1.abs() {
            return ended(best, Stop::Converged);
        }
    }
    ended(best, Stop::Stalled)
}

fn descend(
    corner: &dyn Fn(Place) -> Corner,
    is_allowed: &dyn Fn(Place) -> bool,
    mut corners: Vec<Corner>,
) -> Corner {
    for _ in 0..MOST_STEPS {
        corners.sort_by(|a, b| a.1.total_cmp(&b.1));
        let best = corners[0].0;
        let is_small = corners.iter().all(|(place, _)| length(moved(*place, best, -1.0)) < LAST_SIZE);
        if is_small || !is_allowed(best) {
            break;
        }
        step(corner, &mut corners);
    }
    corners[0]
}

/// Replaces the worst of the sorted corners, or else shrinks them all towards the best.
fn step(corner: &dyn Fn(Place) -> Corner, corners: &mut [Corner]) {
    let last = corners.len() - 1;
    let (best, worst) = (corners[0], corners[last]);
    let centre =
        corners[..last].iter().fold([0.0; 3], |sum, (place, _)| moved(sum, *place, 1.0 / last as f64));
    let beyond_centre = |distance| corner(moved(centre, moved(centre, worst.0, -1.0), distance));
    let reflected = beyond_centre(1.0);
    if reflected.1 < best.1 {
        let expanded = beyond_centre(2.0);
        corners[last] = if expanded.1 < reflected.1 { expanded } else { reflected };
        return;
    }
    if reflected.1 < corners[last - 1].1 {
        corners[last] = reflected;
        return;
    }
    let contracted = beyond_centre(if reflected.1 < worst.1 { 0.5 } else { -0.5 });
    if contracted.1 < worst.1.min(reflected.1) {
        corners[last] = contracted;
        return;
    }
    for other in &mut corners[1..] {
        *other = corner(moved(best.0, moved(other.0, best.0, -1.0), 0.5));
    }
}
