//! Least squares, annealing, and the optimum of a function of up to three variables.

pub mod annealing;
mod jet;
pub mod marquardt;
mod newton;
mod simplex;

pub use jet::{Jet, Real};
pub use newton::{newton, unit_directions};
pub use simplex::simplex;

use super::dot;

/// Up to three variables. Those that a function does not use stay as they are.
pub type Place = [f64; 3];

/// Where a search for a minimum ended, and why.
#[derive(Clone, Copy, Debug)]
pub struct Minimum {
    pub place: Place,
    pub value: f64,
    pub stop: Stop,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    Converged,
    /// The function was still falling when the search left the allowed region.
    Escaped,
    /// The function is level or not finite, or the steps ran out.
    Stalled,
}

/// The place that lies `distance` times `direction` from `from`.
pub fn moved(from: Place, direction: Place, distance: f64) -> Place {
    [0, 1, 2].map(|axis| from[axis] + distance * direction[axis])
}

/// The largest change in any one variable.
fn length(step: Place) -> f64 {
    step.into_iter().map(f64::abs).fold(0.0, f64::max)
}

/// The coefficients of the `columns` that come closest to `target`, by modified Gram-Schmidt.
/// `None` if a column all but repeats the earlier ones.
pub fn least_squares(columns: &[Vec<f64>], target: &[f64]) -> Option<Vec<f64>> {
    let Some((first, others)) = columns.split_first() else { return Some(Vec::new()) };
    let share_of = |column: &[f64]| dot(first, column) / dot(first, first);
    let rest_of = |column: &[f64]| -> Vec<f64> {
        let share = share_of(column);
        column.iter().zip(first).map(|(value, along)| value - share * along).collect()
    };
    let rests: Vec<Vec<f64>> = others.iter().map(|column| rest_of(column)).collect();
    let is_new = |(rest, column): (&Vec<f64>, &Vec<f64>)| dot(rest, rest) > 1e-16 * dot(column, column);
    if dot(first, first) == 0.0 || !rests.iter().zip(others).all(is_new) {
        return None;
    }
    let mut coefficients = least_squares(&rests, &rest_of(target))?;
    let shares: Vec<f64> = others.iter().map(|column| share_of(column)).collect();
    coefficients.insert(0, share_of(target) - dot(&shares, &coefficients));
    Some(coefficients)
}

/// Where a function with a single peak between `low` and `high` has it, by golden section. A peak
/// is flat, so its place is found to only about seven digits.
pub fn peak_of(function: impl Fn(f64) -> f64, mut low: f64, mut high: f64) -> f64 {
    const GOLDEN: f64 = 0.618_033_988_749_894_9;
    let mut best = low + GOLDEN * (high - low);
    let mut height = function(best);
    for _ in 0..42 {
        // The best point so far lies nearer to `high`, which may be the lesser end.
        let trial = low + GOLDEN * (best - low);
        let trial_height = function(trial);
        if trial_height > height {
            (high, best, height) = (best, trial, trial_height);
        } else {
            (low, high) = (high, trial);
        }
    }
    best
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::{assert_close, ln};

    #[test]
    fn least_squares_finds_the_regression_line_and_refuses_a_repeated_column() {
        let (ones, places) = (vec![1.0; 4], vec![1.0, 2.0, 3.0, 4.0]);
        let found = least_squares(&[ones.clone(), places], &[6.0, 5.0, 7.0, 10.0]).unwrap();
        assert_close(found[0], 3.5, 1e-14);
        assert_close(found[1], 1.4, 1e-14);
        assert_eq!(least_squares(&[ones, vec![3.0; 4]], &[6.0, 5.0, 7.0, 10.0]), None);
    }

    #[test]
    fn a_peak_is_found_wherever_it_lies() {
        for peak in [0.2, 3.0, 9.5] {
            assert_close(peak_of(|x| peak * ln(x) - x, 0.1, 10.0), peak, 1e-6);
        }
    }
}
