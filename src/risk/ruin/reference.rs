//! The reference answers: by formula for mixtures of exponentials, and otherwise from the renewal
//! equation on grids that are refined until their error is small.

use super::closed_forms::ExponentialSum;
use super::equation::{Kernel, NestedKernels};
use super::{Book, Curve};
use crate::math::extrapolate::refine;
use crate::math::grid::linear;
use crate::math::{exp, ln, roots};
use crate::report::{Answer, Estimate, Refusal};

/// Probabilities below this are reported only as being below it.
pub const SMALLEST: f64 = 1e-280;
/// More capital than this many mean claims is not searched for.
const PRACTICAL_CAPITAL: f64 = 1e9;

#[derive(Clone, Copy)]
pub enum Precision {
    Figure,
    Chart,
}

impl Precision {
    /// Each number of steps to try, with the relative error at which its result is accepted. The
    /// work grows with the square of the steps, so less is asked of each finer grid.
    fn stages(self) -> &'static [(usize, f64)] {
        match self {
            Self::Figure => &[(512, 1e-6), (2048, 1e-5), (8192, 5e-5), (24_576, f64::INFINITY)],
            Self::Chart => &[(512, 2e-3), (2048, 1e-2), (6144, f64::INFINITY)],
        }
    }

    fn refine<T>(self, attempt: impl FnMut(usize) -> (T, f64)) -> T {
        refine(self.stages(), attempt)
    }
}

/// An exact probability, or a bound if it has underflowed.
pub fn above_underflow(probability: f64) -> Estimate {
    if probability < SMALLEST { Estimate::bracket(0.0, SMALLEST) } else { probability.into() }
}

fn with_relative_error(answer: Option<Estimate>) -> (Option<Estimate>, f64) {
    (answer, answer.map_or(0.0, |found| found.error() / found.value))
}

impl Book {
    pub fn method_name(&self) -> &'static str {
        match ExponentialSum::new(self) {
            Some(_) => "the closed form for mixtures of exponentials",
            None => "the renewal equation, solved on three nested grids and extrapolated",
        }
    }

    pub fn ruin_probability(&self, capital: f64, precision: Precision) -> Estimate {
        if capital <= 1e-15 * self.mean {
            return self.without_capital().into();
        }
        if let Some(sum) = ExponentialSum::new(self) {
            return above_underflow(sum.at(capital));
        }
        if self.is_negligible_at(capital) {
            return above_underflow(0.0);
        }
        precision.refine(|steps| {
            let solutions = NestedKernels::new(self, capital, steps).solve(self.loading);
            (solutions.at(capital), solutions.ln_at(capital).1)
        })
    }

    /// By Lundberg's inequality. A grid that long would be too coarse to show it.
    fn is_negligible_at(&self, capital: f64) -> bool {
        let [quick_bound, _] = self.adjustment_bounds();
        let is_small = |rate: f64| exp(-rate * capital) < SMALLEST;
        quick_bound.is_ok_and(is_small)
            && self.adjustment().is_ok_and(|found| is_small(found.coefficient.value))
    }

    /// ψ up to `reach`, for drawing. It is NaN, which a chart leaves blank, where it has
    /// underflowed or is not known to 5%.
    pub fn curve(&self, reach: f64) -> Curve {
        let shown = |found: Estimate| found.drawable().unwrap_or(f64::NAN);
        if let Some(sum) = ExponentialSum::new(self) {
            return Box::new(move |capital| shown(above_underflow(sum.at(capital))));
        }
        let solutions = Precision::Chart.refine(|steps| {
            let solutions = NestedKernels::new(self, reach, steps).solve(self.loading);
            let errors = linear(0.0, reach, 32).into_iter().map(|capital| solutions.ln_at(capital).1);
            let worst = errors.fold(0.0, f64::max);
            (solutions, worst)
        });
        Box::new(move |capital| shown(solutions.at(capital)))
    }

    /// The least capital that holds ψ to `target`.
    pub fn capital_for(&self, target: f64, precision: Precision) -> Answer {
        if target >= self.without_capital() {
            return Ok(0.0.into());
        }
        let found = match ExponentialSum::new(self) {
            Some(sum) => roots::solve_positive(|u| ln(target / sum.at(u)), self.mean).map(Into::into),
            None => self.capital_from_equation(target, precision),
        };
        let reason = "it is beyond any practical range: over a billion times the mean claim";
        let practical = found.filter(|found| found.value <= PRACTICAL_CAPITAL * self.mean);
        practical.ok_or_else(|| Refusal::because(reason))
    }

    fn capital_from_equation(&self, target: f64, precision: Precision) -> Option<Estimate> {
        let rough_gap = |ln_capital: f64| {
            let capital = exp(ln_capital);
            ln(target) - Kernel::new(self, capital, 64).solve(self.loading).ln_at(capital)
        };
        let (least, most) = (ln(1e-20 * self.mean), ln(2.0 * PRACTICAL_CAPITAL * self.mean));
        if rough_gap(least) >= 0.0 {
            return Some(Estimate::bracket(0.0, exp(least)));
        }
        let mut reach = 1.2 * exp(roots::solve_within(rough_gap, least, most, 0.02)?);
        precision.refine(|steps| {
            let mut widening = (0..6).map(|doublings| reach * f64::from(1 << doublings));
            let found = widening.find_map(|reach| self.capital_within(reach, steps, target));
            reach = found.map_or(reach, |found| 1.05 * found.value + found.error());
            with_relative_error(found)
        })
    }

    fn capital_within(&self, reach: f64, steps: usize, target: f64) -> Option<Estimate> {
        let solutions = NestedKernels::new(self, reach, steps).solve(self.loading);
        let gap = |capital: f64| ln(target) - solutions.ln_at(capital).0;
        let capital = roots::solve(gap, 0.0, reach)?;
        let slope = -gap(0.99 * capital) / (0.01 * capital);
        let error = solutions.ln_at(capital).1 / slope.abs();
        Some(Estimate::numerical(capital, error.min(reach)))
    }

    /// The loading that holds ψ(capital) to `target`, whatever this book's own.
    pub fn loading_for(&self, capital: f64, target: f64) -> Answer {
        self.loading_within(capital, target, Precision::Figure)
    }

    pub fn loading_within(&self, capital: f64, target: f64, precision: Precision) -> Answer {
        let found = if capital <= 1e-15 * self.mean {
            Some((1.0 / target - 1.0).into())
        } else {
            let by_formula = |loading| match ExponentialSum::new(&self.with_loading(loading)) {
                Some(sum) => ln(target / sum.at(capital)),
                None => f64::NAN,
            };
            let exact = ExponentialSum::new(self).and_then(|_| roots::solve_positive(by_formula, 0.3));
            exact.map(Into::into).or_else(|| self.loading_from_equation(capital, target, precision))
        };
        found.ok_or_else(|| Refusal::because("it is too close to zero to find"))
    }

    /// Searches on the first grid, and corrects by secant steps on the finer ones.
    fn loading_from_equation(&self, capital: f64, target: f64, precision: Precision) -> Option<Estimate> {
        let mut known: Option<(f64, f64)> = None;
        precision.refine(|steps| {
            let kernels = NestedKernels::new(self, capital, steps);
            let solved = |ln_loading: f64| kernels.solve(exp(ln_loading)).ln_at(capital);
            let gap = |ln_loading: f64| ln(target) - solved(ln_loading).0;
            known = known.or_else(|| {
                let root = roots::solve_within(gap, ln(1e-30), ln(1.0 / target), 1e-9)?;
                Some((root, (gap(root + 1e-4) - gap(root)) / 1e-4))
            });
            let Some((root, slope)) = known.filter(|(_, slope)| slope.is_normal()) else {
                return (None, 0.0);
            };
            let (ln_value, error) = solved(root);
            let correction = (ln_value - ln(target)) / slope;
            known = Some((root + correction, slope));
            // The slope is the first grid's, so a share of the correction is in doubt.
            let error = error / slope.abs() + correction.abs() * (0.02 + correction.abs());
            let loading = exp(root + correction);
            with_relative_error(Some(Estimate::numerical(loading, loading * error)))
        })
    }
}
