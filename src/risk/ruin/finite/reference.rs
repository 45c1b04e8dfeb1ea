//! The reference answers, on grids that are refined until their error is small.

use super::exponential::exponential_ruin;
use super::solution::{Focus, Grids};
use super::{Process, Solution};
use crate::math::extrapolate::refine;
use crate::math::{ln, roots};
use crate::report::{Answer, Estimate, Refusal};
use crate::risk::severity::{Form, Weight};

/// How hard to work for digits.
#[derive(Clone, Copy)]
pub enum Effort {
    Figure,
    Table,
    Chart,
    /// For the order of magnitude.
    Glance,
}

impl Effort {
    /// Each number of steps to try, with the relative error at which its result is accepted.
    fn stages(self) -> &'static [(usize, f64)] {
        match self {
            Self::Figure => &[(256, 2e-5), (1024, 1e-3), (4096, f64::INFINITY)],
            Self::Table => &[(256, 1e-4), (1024, f64::INFINITY)],
            Self::Chart => &[(128, 4e-3), (512, f64::INFINITY)],
            Self::Glance => &[(64, 0.3), (512, f64::INFINITY)],
        }
    }

    /// What the inversion in time may add to the relative error.
    fn tolerance(self) -> f64 {
        match self {
            Self::Figure | Self::Table => 5e-6,
            Self::Chart => 5e-4,
            Self::Glance => 1e-2,
        }
    }
}

/// ψ at one horizon, as a function of the capital.
pub type Curve = Box<dyn Fn(f64) -> Estimate>;

fn unsolved() -> Refusal {
    Refusal::because("the renewal equation could not be solved for these claims")
}

fn relative_error(found: Estimate) -> f64 {
    if found.value + found.error() <= 1e-100 { 0.0 } else { found.error() / found.value }
}

impl Process {
    pub fn method_name(&self) -> &'static str {
        match self.claims.form() {
            Form::Exponentials([_]) => "the integral formula for exponential claims",
            _ => "the renewal equation for the discounted time of ruin, inverted in time",
        }
    }

    pub fn closed_form(&self, capital: f64, horizon: f64) -> Answer {
        let Form::Exponentials([claim]) = self.claims.form() else {
            return Err(Refusal::because("there is one only for exponential claims"));
        };
        Ok(exponential_ruin(self.premium / claim.mean, capital / claim.mean, horizon))
    }

    /// By the most accurate of the methods that apply.
    pub fn ruin_probability(&self, capital: f64, horizon: f64, effort: Effort) -> Answer {
        if let Ok(exact) = self.closed_form(capital, horizon) {
            return Ok(exact);
        }
        // Claims on a lattice put kinks in ψ, which Seal's formula takes exactly.
        let on_lattice = self.seal_on_own_lattice(capital, horizon);
        if let Some(exact) = on_lattice.filter(|found| relative_error(*found) < 1e-5) {
            return Ok(exact);
        }
        let solved = self.by_equation(capital, horizon, effort);
        let closest =
            on_lattice.into_iter().chain(solved.clone()).min_by(|a, b| a.error().total_cmp(&b.error()));
        closest.map_or(solved, Ok)
    }

    pub fn by_equation(&self, capital: f64, horizon: f64, effort: Effort) -> Answer {
        Ok(self.solution_at(capital, horizon, effort)?.at(capital))
    }

    /// A solution for one capital.
    pub fn solution_at(&self, capital: f64, horizon: f64, effort: Effort) -> Result<Solution, Refusal> {
        self.refined(capital, horizon, Focus::Capital(capital), effort)
    }

    /// For drawing, up to `reach`. Far in the tail it may have only an upper bound.
    pub fn curve(&self, reach: f64, horizon: f64) -> Result<Curve, Refusal> {
        if let Form::Exponentials(&[claim]) = self.claims.form() {
            let premium = self.premium / claim.mean;
            return Ok(Box::new(move |capital| exponential_ruin(premium, capital / claim.mean, horizon)));
        }
        let solution = self.refined(reach, horizon, Focus::Everywhere, Effort::Chart)?;
        Ok(Box::new(move |capital| solution.at(capital)))
    }

    fn refined(&self, reach: f64, horizon: f64, focus: Focus, effort: Effort) -> Result<Solution, Refusal> {
        let error_of = |solution: &Solution| match focus {
            Focus::Capital(capital) if solution.can_improve_at(capital) => {
                relative_error(solution.at(capital))
            }
            Focus::Capital(_) => 0.0,
            Focus::Everywhere => {
                let capitals = [0.02, 0.1, 0.3, 0.6, 1.0].map(|share| share * reach).into_iter();
                let sampled = capitals
                    .filter(|capital| solution.can_improve_at(*capital))
                    .map(|capital| solution.at(capital));
                sampled.map(|found| found.error() / found.value.max(1e-5)).fold(0.0, f64::max)
            }
        };
        let solution = refine(effort.stages(), |steps| {
            let solution = Grids::new(self, reach, steps, horizon).solve(horizon, focus, effort.tolerance());
            let error = solution.as_ref().map_or(f64::INFINITY, error_of);
            (solution, error)
        });
        solution.ok_or_else(unsolved)
    }

    /// The least capital that holds ψ to `target`.
    pub fn capital_for(&self, target: f64, horizon: f64) -> Answer {
        let without_capital = self.ruin_probability(0.0, horizon, Effort::Figure)?;
        if without_capital.value <= target {
            return Ok(0.0.into());
        }
        let beyond = || Refusal::because("it is beyond any practical range");
        let rough = self.rough_capital(target, horizon).ok_or_else(beyond)?;
        if self.closed_form(0.0, horizon).is_ok() {
            let gap = |capital| {
                self.closed_form(capital, horizon).map_or(f64::NAN, |found| ln(target / found.value))
            };
            return roots::solve_positive(gap, rough).map(Into::into).ok_or_else(beyond);
        }
        let mut guess = rough;
        let found = refine(Effort::Figure.stages(), |steps| {
            let widened = |factor: f64| self.solution_near(factor * guess, steps, target, horizon);
            let Some((solution, reach, closer)) = [1.0, 1.5, 4.0].into_iter().find_map(widened) else {
                return (None, f64::INFINITY);
            };
            let found = crossing(&solution, reach, target);
            guess = found.and_then(Estimate::drawable).unwrap_or(closer);
            let error = found.map_or(f64::INFINITY, |found| relative_error(found) / 5.0);
            (found, if found.is_none() || solution.can_improve_at(guess) { error } else { 0.0 })
        });
        found.ok_or_else(unsolved)
    }

    /// On the coarsest grids, which grow or shrink until the answer lies well inside.
    fn rough_capital(&self, target: f64, horizon: f64) -> Option<f64> {
        let largest = self.claims.upper_quantile((target / horizon).min(0.1 * self.claims.survival(0.0)));
        let [mean, half_square] =
            [0, 1].map(|power| self.claims.integral(Weight::power(power), 0.0, largest));
        let drift = (mean - self.premium).max(0.0) * horizon;
        let mut reach = largest + drift + 4.0 * (half_square * horizon).sqrt();
        for _ in 0..40 {
            let solution = Grids::new(self, reach, 128, horizon).solve(horizon, Focus::Everywhere, 1e-2)?;
            match falls_through(|capital| solution.rough_at(capital), (0.0, reach), target) {
                Some(found) if found >= reach / 4.0 || reach < 1e-6 * self.premium => return Some(found),
                Some(found) => reach = (1.5 * found).max(reach / 64.0),
                None if solution.rough_at(0.0) <= target => return Some(reach / 128.0),
                None => reach *= 3.0,
            }
        }
        None
    }

    /// A solution that falls through the target, its reach, and a better guess.
    fn solution_near(
        &self,
        guess: f64,
        steps: usize,
        target: f64,
        horizon: f64,
    ) -> Option<(Solution, f64, f64)> {
        let grids = Grids::new(self, 1.1 * guess, steps, horizon);
        let solution = grids.solve(horizon, Focus::Capital(guess), 5.0 * Effort::Figure.tolerance())?;
        let closer = falls_through(|capital| solution.rough_at(capital), (0.0, grids.reach), target);
        let closer = closer.or_else(|| Some(crossing(&solution, grids.reach, target)?.value))?;
        Some((solution, grids.reach, closer))
    }
}

fn falls_through(probability: impl Fn(f64) -> f64, (from, to): (f64, f64), target: f64) -> Option<f64> {
    roots::solve_within(|capital| ln(target / probability(capital).max(1e-300)), from, to, 1e-11 * to)
}

/// Where ψ falls through the target. Its error runs to where ψ's own bounds do.
fn crossing(solution: &Solution, reach: f64, target: f64) -> Option<Estimate> {
    let solve = |errors: f64, from: f64| {
        let shifted = |found: Estimate| found.value + errors * found.error();
        falls_through(|capital| shifted(solution.at(capital)), (from, reach), target)
    };
    let capital = solve(0.0, 0.0)?;
    // Far below its focus a solution may have no digits left, so the search starts close by.
    let low = [0.95, 0.7, 0.0].into_iter().find_map(|share| solve(-1.0, share * capital)).unwrap_or(0.0);
    let high = solve(1.0, 0.99 * capital).unwrap_or(2.0 * reach);
    Some(Estimate::numerical(capital, (capital - low).abs().max((high - capital).abs()) + 1e-10 * reach))
}
