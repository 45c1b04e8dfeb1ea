//! The smooth measures of misfit, each as weighted sums over amounts, and each for one claim.

use super::condense::{Detail, condensed};
use super::data::{Amount, Observations, Weighted, total};
use super::empirical::Empirical;
use super::law::Law;
use crate::math::fitting::Real;

/// What is summed. S and F are the survival and distribution functions above the start.
#[derive(Clone, Copy)]
enum Term {
    /// Of ln X, so that the currency drops out.
    LnDensity,
    LnSurvival,
    LnDistribution,
    DistributionToThe(u32),
}

pub struct Objective {
    start: Amount,
    constant: f64,
    sums: Vec<(Term, Vec<Weighted>)>,
}

/// A point for each step, weighted by a function of the survival before and after it.
fn by_step(empirical: &Empirical, weight: fn(f64, f64) -> f64) -> Vec<Weighted> {
    let steps = empirical.steps.iter().enumerate();
    steps
        .map(|(index, step)| Weighted {
            amount: step.amount,
            weight: weight(empirical.before(index), step.survival),
        })
        .collect()
}

/// How much the square of the observed distribution function falls at a step, which is negative.
fn fall_of_square(before: f64, after: f64) -> f64 {
    (after - before) * (2.0 - before - after)
}

impl Objective {
    /// Minus the log-likelihood.
    pub fn likelihood(data: &Observations) -> Self {
        let scaled = |points: &[Weighted], sign: f64| {
            points
                .iter()
                .map(|point| Weighted { weight: sign * point.weight / data.count(), ..*point })
                .collect()
        };
        let sums = vec![
            (Term::LnDensity, scaled(&data.exact, -1.0)),
            (Term::LnSurvival, scaled(&data.censored, -1.0)),
            (Term::LnSurvival, scaled(&data.deductibles, 1.0)),
        ];
        Self { start: 0.0.into(), constant: 0.0, sums }
    }

    /// ∫ (observed − F)² / (F·S) dF, by parts.
    pub fn anderson_darling(empirical: &Empirical) -> Self {
        let sums = vec![
            (Term::LnDistribution, by_step(empirical, fall_of_square)),
            (Term::LnSurvival, by_step(empirical, |before, after| (after - before) * (after + before))),
        ];
        let (unseen, seen) = (empirical.unseen(), 1.0 - empirical.unseen());
        let at_end = [
            (Term::DistributionToThe(1), -1.0),
            (Term::LnDistribution, seen * seen),
            (Term::LnSurvival, -unseen * unseen),
        ];
        Self::of_distance(empirical, sums, at_end)
    }

    /// ∫ (observed − F)² dF, by parts.
    pub fn cramer_von_mises(empirical: &Empirical) -> Self {
        let sums = vec![
            (Term::DistributionToThe(1), by_step(empirical, fall_of_square)),
            (Term::DistributionToThe(2), by_step(empirical, |before, after| before - after)),
        ];
        let seen = 1.0 - empirical.unseen();
        let at_end = [(1, seen * seen), (2, -seen), (3, 1.0 / 3.0)];
        Self::of_distance(
            empirical,
            sums,
            at_end.map(|(power, weight)| (Term::DistributionToThe(power), weight)),
        )
    }

    fn of_distance(
        empirical: &Empirical,
        sums: Vec<(Term, Vec<Weighted>)>,
        at_end: [(Term, f64); 3],
    ) -> Self {
        let mut objective = Self { start: empirical.start.into(), constant: 0.0, sums };
        for (term, weight) in at_end.into_iter().filter(|(_, weight)| *weight != 0.0) {
            if empirical.end.is_finite() {
                objective.sums.push((term, vec![Weighted { amount: empirical.end.into(), weight }]));
            } else if let Term::DistributionToThe(_) = term {
                objective.constant += weight;
            }
        }
        objective
    }

    pub fn condensed(&self, detail: Detail, spread: f64) -> Self {
        let sums = self.sums.iter().map(|(term, points)| (*term, condensed(points, detail, spread)));
        Self { sums: sums.collect(), ..*self }
    }

    pub fn at<T: Real>(&self, law: &Law<T>) -> T {
        let ln_start = law.ln_survival(self.start);
        let mut sum = T::from(self.constant);
        for (term, points) in &self.sums {
            if let Term::LnDensity = term {
                sum = sum + law.ln_constant() * total(points, |_| 1.0);
            }
            for point in points {
                sum = sum + term.at(law, point.amount, ln_start) * point.weight;
            }
        }
        sum
    }
}

impl Term {
    fn at<T: Real>(self, law: &Law<T>, amount: Amount, ln_start: T) -> T {
        let ln_survival = || law.ln_survival(amount) - ln_start;
        match self {
            Self::LnDensity => law.ln_kernel(amount),
            Self::LnSurvival => ln_survival(),
            Self::LnDistribution => ln_survival().ln_complement(),
            Self::DistributionToThe(power) => {
                let distribution = -ln_survival().exp() + 1.0;
                (1..power).fold(distribution, |product, _| product * distribution)
            }
        }
    }
}
