//! One person's future lifetime, at whole ages and between them.

use schemars::JsonSchema;
use serde::Deserialize;

use super::LifeTable;
use super::table::Law;
use crate::math::{expm1, ln1p};
use crate::report::format::percent;

#[derive(Clone, Copy, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum BetweenAges {
    /// # The law itself, or uniform deaths for a table
    Natural,
    /// # Uniform deaths
    Uniform,
    /// # Constant force
    ConstantForce,
}

#[derive(Clone)]
pub struct Lifetime {
    /// The table's age at the start.
    age: u32,
    /// The chance of dying in each year, for one who starts it. The last, and only the last, is one.
    rates: Vec<f64>,
    law: Option<Law>,
    between: BetweenAges,
}

impl Lifetime {
    /// From an age that the table covers.
    pub fn new(table: &LifeTable, age: u32) -> Self {
        Self::adjusted(table, age, None, 1.0)
    }

    /// For the cohort of a year of birth, with each rate multiplied.
    pub fn adjusted(table: &LifeTable, age: u32, birth_year: Option<u32>, multiplier: f64) -> Self {
        let given = (age..).map(|reached| table.rate(reached, birth_year)).take_while(|rate| *rate < 1.0);
        let rates = given.map(|rate| multiplier * rate).take_while(|rate| *rate < 1.0).chain([1.0]).collect();
        Self { age, rates, law: table.law, between: BetweenAges::Natural }
    }

    pub fn between(self, between: BetweenAges) -> Self {
        Self { between, ..self }
    }

    pub fn follows_a_law(&self) -> bool {
        self.law.is_some()
    }

    /// The whole years after which nobody is left.
    pub fn horizon(&self) -> usize {
        self.rates.len()
    }

    pub fn rate(&self, year: usize) -> f64 {
        self.rates.get(year).copied().unwrap_or(1.0)
    }

    /// The chance of being alive after 0, 1, 2, … years, up to the horizon.
    pub fn alive(&self) -> Vec<f64> {
        running_survival(self.rates.iter().copied())
    }

    /// A warning if enough are alive when the table closes to show in a figure that looks so many years ahead.
    pub fn early_end(&self, years: usize) -> Option<String> {
        const NOTICED: f64 = 1e-3;
        let (last, left) = (self.horizon() - 1, self.alive()[self.horizon() - 1]);
        let (age, share) = (self.age as usize + last, percent(left));
        (years > last && left > NOTICED)
            .then(|| format!("The rate of mortality reaches 1 at the table's age {age}, when {share} are still alive. They all die in that year."))
    }

    /// The expected whole years still to be lived.
    pub fn curtate_expectation(&self) -> f64 {
        self.alive()[1..].iter().sum()
    }

    /// The chance of dying within a share of a year, for one who starts that year.
    pub fn dying(&self, year: usize, share: f64) -> f64 {
        let rate = self.rate(year);
        if share == 1.0 || self.is_uniform(year) {
            return share * rate;
        }
        let age = self.age + year as u32;
        let spent = self.shape().map_or(share, |law| law.hazard(age, share) / law.hazard(age, 1.0));
        -expm1(spent * ln1p(-rate))
    }

    /// The derivative of that in the share.
    pub fn density(&self, year: usize, share: f64) -> f64 {
        let rate = self.rate(year);
        if self.is_uniform(year) {
            return rate;
        }
        let age = self.age + year as u32;
        let pace = self.shape().map_or(1.0, |law| law.force(f64::from(age) + share) / law.hazard(age, 1.0));
        -ln1p(-rate) * pace * (1.0 - self.dying(year, share))
    }

    /// The force would be infinite in the year that nobody outlives, so its deaths are always uniform.
    fn is_uniform(&self, year: usize) -> bool {
        self.rate(year) == 1.0 || (self.between != BetweenAges::ConstantForce && self.shape().is_none())
    }

    /// A multiplier scales the law's force within each year, and leaves its shape.
    fn shape(&self) -> Option<Law> {
        self.law.filter(|_| self.between == BetweenAges::Natural)
    }
}

/// The chance of lasting 0, 1, 2, … years, from each year's chance of failing.
pub(super) fn running_survival(rates: impl Iterator<Item = f64>) -> Vec<f64> {
    let mut alive = vec![1.0];
    for rate in rates {
        alive.push(alive[alive.len() - 1] * (1.0 - rate));
    }
    alive
}
