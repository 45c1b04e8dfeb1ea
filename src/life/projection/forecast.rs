//! Future mortality in a model whose linked rate is linear in the factors of a random walk.

use super::random_walk::{Factors, RandomWalk, weighted};
use crate::life::LifeTable;
use crate::math::{exp, expm1};
use crate::report::Estimate;

/// Nobody outlives this age.
pub const CLOSING_AGE: u32 = 120;
/// A projected table starts no later than this age, so that it covers the years before retirement.
pub const YOUNGEST_AGE: u32 = 50;
/// A likelihood is climbed until the log rates move by 10⁻¹², which leaves results within this.
const ITERATION_ERROR: f64 = 1e-8;

/// What a model takes to be linear.
#[derive(Clone, Copy)]
pub enum Link {
    /// The logarithm of the central rate m. Reed and Merrell's formula gives q.
    LogRate,
    LogitProbability,
}

/// The linked rate at one age.
#[derive(Clone, Copy)]
pub struct AgeLine {
    pub level: f64,
    pub loadings: Factors,
}

#[derive(Clone)]
pub struct Forecast {
    pub first_age: u32,
    /// From the first age to the closing age or beyond.
    pub lines: Vec<AgeLine>,
    pub link: Link,
    pub walk: RandomWalk,
    /// Whether the parameters come from climbing a likelihood.
    pub is_iterated: bool,
}

impl Link {
    /// The probability q of dying within the year.
    pub fn probability(self, linked: f64) -> f64 {
        match self {
            Self::LogRate => {
                let rate = exp(linked);
                -expm1(-rate - 0.008 * rate * rate)
            }
            Self::LogitProbability => 1.0 / (1.0 + exp(-linked)),
        }
    }
}

impl Forecast {
    /// The first year that is projected.
    pub fn first_year(&self) -> u32 {
        self.walk.last_year + 1
    }

    /// A result with the accuracy of the fit behind it.
    pub fn estimate(&self, value: f64) -> Estimate {
        let error = ITERATION_ERROR * value.abs().max(1.0);
        if self.is_iterated { Estimate::numerical(value, error) } else { Estimate::exact(value) }
    }

    fn line(&self, age: u32) -> AgeLine {
        self.lines[(age - self.first_age) as usize]
    }

    pub fn linked(&self, age: u32, factors: Factors) -> f64 {
        let AgeLine { level, loadings } = self.line(age);
        level + weighted(loadings, factors)
    }

    /// The quantile of the linked rate, at a [`RandomWalk::score`].
    pub fn linked_quantile(&self, age: u32, ahead: u32, score: f64) -> f64 {
        self.linked(age, self.walk.central(ahead)) + score * self.walk.spread(self.line(age).loadings, ahead)
    }

    /// The probability of dying within the year.
    pub fn probability(&self, age: u32, factors: Factors) -> f64 {
        self.link.probability(self.linked(age, factors))
    }

    pub fn probability_quantile(&self, age: u32, ahead: u32, score: f64) -> f64 {
        self.link.probability(self.linked_quantile(age, ahead, score))
    }

    /// The closed table of people who have this age in the first year of the path.
    pub fn table_along(&self, age: u32, path: &[Factors]) -> LifeTable {
        let rate = |(age, factors): (u32, &Factors)| self.probability(age, *factors);
        let rates = (age..CLOSING_AGE).zip(path).map(rate).chain([1.0]).collect();
        LifeTable { name: "Projected", credit: None, first_age: age, rates, improvement: None, law: None }
    }

    /// The table, on the central path, of people who have `cohort_age` in the first projected year. It starts
    /// at `age`, and the ages that they have passed take that year's rates.
    pub fn cohort_table(&self, age: u32, cohort_age: u32) -> LifeTable {
        let factors = |reached: u32| self.walk.central(1 + reached.saturating_sub(cohort_age));
        self.table_along(age, &(age..CLOSING_AGE).map(factors).collect::<Vec<_>>())
    }

    /// The table from an age upward of one year with these factors.
    pub fn period_table(&self, age: u32, factors: Factors) -> LifeTable {
        self.table_along(age, &[factors; CLOSING_AGE as usize])
    }
}
