//! Nonlinear least squares by Levenberg and Marquardt's method, with slopes from differences.

use levenberg_marquardt::{LeastSquaresProblem, LevenbergMarquardt};
use nalgebra::{Dyn, Owned};

use crate::math::linear::{Matrix, Vector};
use crate::math::{dot, sin};

const STEP: f64 = 1e-6;
/// The most trial steps, for each variable.
const PATIENCE: usize = 25;
/// How far a search is thrown off its answer, to see whether it comes back.
const NUDGE: f64 = 0.02;
/// Of the way from the middle of a range to its end.
const INSIDE: f64 = 0.9999;

/// `None` ends the search.
pub type Residuals<'a> = &'a dyn Fn(&[f64]) -> Option<Vec<f64>>;

#[derive(Clone, Debug)]
pub struct Fit {
    pub place: Vec<f64>,
    /// The sum of the squared residuals.
    pub misfit: f64,
    pub is_settled: bool,
}

/// How well two searches fix one variable.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub enum Standing {
    Found,
    AtAnEnd,
    Unsettled,
    /// The second search stayed about where it was thrown.
    Loose,
}

struct Search<'a> {
    residuals: Residuals<'a>,
    place: Vector,
    here: Option<Vec<f64>>,
    /// The best place so far, as a search may be ended on a worse one.
    best: Option<Fit>,
}

impl LeastSquaresProblem<f64, Dyn, Dyn> for Search<'_> {
    type ResidualStorage = Owned<f64, Dyn>;
    type JacobianStorage = Owned<f64, Dyn, Dyn>;
    type ParameterStorage = Owned<f64, Dyn>;

    fn set_params(&mut self, place: &Vector) {
        self.place = place.clone();
        self.here = (self.residuals)(place.as_slice());
        let misfit = self.here.as_ref().map_or(f64::INFINITY, |here| dot(here, here));
        if misfit < self.best.as_ref().map_or(f64::INFINITY, |best| best.misfit) {
            self.best = Some(Fit { place: place.as_slice().to_vec(), misfit, is_settled: false });
        }
    }

    fn params(&self) -> Vector {
        self.place.clone()
    }

    fn residuals(&self) -> Option<Vector> {
        self.here.clone().map(Vector::from_vec)
    }

    fn jacobian(&self) -> Option<Matrix> {
        let (here, mut slopes) = (self.here.as_ref()?, Vec::new());
        for axis in 0..self.place.len() {
            let mut moved = self.place.as_slice().to_vec();
            moved[axis] += STEP;
            slopes.extend(
                (self.residuals)(&moved)?.iter().zip(here).map(|(there, here)| (there - here) / STEP),
            );
        }
        Some(Matrix::from_vec(here.len(), self.place.len(), slopes))
    }
}

/// For variables of the order of one. `None` if there are no residuals even at the start.
pub fn least_residuals(residuals: Residuals, start: &[f64]) -> Option<Fit> {
    let start = Vector::from_column_slice(start);
    let mut search = Search { residuals, place: start.clone(), here: None, best: None };
    search.set_params(&start);
    let method = LevenbergMarquardt::new().with_tol(1e-10).with_scale_diag(false).with_stepbound(1.0);
    let (search, outcome) = method.with_patience(PATIENCE).minimize(search);
    Some(Fit { is_settled: outcome.termination.was_successful(), ..search.best? })
}

/// A search in which each variable stays in its range.
pub struct Bounded<'a> {
    pub residuals: Residuals<'a>,
    pub ranges: &'a [(f64, f64)],
}

impl Bounded<'_> {
    /// Each variable is the sine of a free angle, so that it can reach an end.
    fn place(&self, angles: &[f64]) -> Vec<f64> {
        let within =
            |(angle, (low, high)): (&f64, &(f64, f64))| low + (high - low) * (1.0 + sin(*angle)) / 2.0;
        angles.iter().zip(self.ranges).map(within).collect()
    }

    fn angles(&self, place: &[f64]) -> impl Iterator<Item = f64> {
        let angle = |(value, (low, high)): (&f64, &(f64, f64))| {
            libm::asin((2.0 * (value - low) / (high - low) - 1.0).clamp(-INSIDE, INSIDE))
        };
        place.iter().zip(self.ranges).map(angle)
    }

    /// For each variable, from the two fits of [`Self::best_of`].
    pub fn standings(&self, [best, second]: &[Fit; 2]) -> Vec<Standing> {
        let standing = |(angle, other): (f64, f64)| match () {
            () if angle.abs() >= libm::asin(INSIDE) => Standing::AtAnEnd,
            () if !best.is_settled => Standing::Unsettled,
            () if (angle - other).abs() > NUDGE / 2.0 => Standing::Loose,
            () => Standing::Found,
        };
        self.angles(&best.place).zip(self.angles(&second.place)).map(standing).collect()
    }

    fn search(&self, start: &[f64], nudge: f64) -> Option<Fit> {
        // At an end the slope is zero, and the search would never leave it. The whole turn keeps the
        // first step, which goes by the size of the start, from being tiny.
        let nudged = |angle: f64| angle - nudge.copysign(angle) + std::f64::consts::TAU;
        let angles: Vec<f64> = self.angles(start).map(nudged).collect();
        let found = least_residuals(&|angles| (self.residuals)(&self.place(angles)), &angles)?;
        Some(Fit { place: self.place(&found.place), ..found })
    }

    pub fn from(&self, start: &[f64]) -> Option<Fit> {
        self.search(start, 0.0)
    }

    /// The best fit from any of the starts, and where a second search from near it ends. What the
    /// data cannot fix differs between the two.
    pub fn best_of(&self, starts: &[Vec<f64>]) -> Option<[Fit; 2]> {
        let by_misfit = |one: &Fit, other: &Fit| one.misfit.total_cmp(&other.misfit);
        let first = starts.iter().filter_map(|start| self.from(start)).min_by(by_misfit)?;
        let Some(second) = self.search(&first.place, NUDGE) else {
            return Some([Fit { is_settled: false, ..first.clone() }, first]);
        };
        let mut both = [first, second];
        both.sort_by(by_misfit);
        Some(both)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::assert_close;

    #[test]
    fn a_variable_that_changes_nothing_is_loose() {
        let residuals = |at: &[f64]| Some(vec![at[0] - 0.5, at[0] - 0.3]);
        let search = Bounded { residuals: &residuals, ranges: &[(-2.0, 2.0); 2] };
        let both = search.best_of(&[vec![1.0, 1.0]]).unwrap();
        assert_eq!(search.standings(&both), [Standing::Found, Standing::Loose]);
    }

    #[test]
    fn rosenbrocks_valley_is_followed_to_its_end_or_to_a_bound() {
        let residuals = |at: &[f64]| Some(vec![10.0 * (at[1] - at[0] * at[0]), 1.0 - at[0]]);
        for (highest, expected) in [(3.0, 1.0), (0.5, 0.5)] {
            let search = Bounded { residuals: &residuals, ranges: &[(-2.0, highest), (-2.0, 2.0)] };
            let both = search.best_of(&[vec![-1.2, 1.0]]).unwrap();
            assert_eq!(search.standings(&both)[0] == Standing::AtAnEnd, expected == highest);
            let [found, _] = both;
            assert_close(found.place[0], expected, 1e-4);
            assert_close(found.place[1], expected * expected, 1e-4);
        }
    }
}
