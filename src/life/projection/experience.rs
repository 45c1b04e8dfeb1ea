//! The deaths and exposures that a model is fitted to, and how well fitted rates explain them.

use std::ops::RangeInclusive;

use crate::math::{ln, ln_gamma};
use crate::report::Refusal;

const MOST_NAMED_CELLS: usize = 4;

/// Cells are indexed by age and then by year, and each has some exposure.
pub struct Experience {
    /// Consecutive.
    pub ages: Vec<u32>,
    /// Rising, with gaps where years are excluded.
    pub years: Vec<u32>,
    pub excluded_years: Vec<u32>,
    pub deaths: Vec<Vec<f64>>,
    pub exposures: Vec<Vec<f64>>,
    /// What the reader should know of how these cells were chosen.
    pub warnings: Vec<String>,
}

/// A model's central death rate in a cell.
pub type FittedRate<'a> = &'a dyn Fn(usize, usize) -> f64;

impl Experience {
    pub fn last_age(&self) -> u32 {
        self.ages[self.ages.len() - 1]
    }

    pub fn last_year(&self) -> u32 {
        self.years[self.years.len() - 1]
    }

    /// Every year from the first to the last, with the excluded ones.
    pub fn span(&self) -> RangeInclusive<u32> {
        self.years[0]..=self.last_year()
    }

    /// Where a calendar year is among the fitted ones.
    pub fn place_of(&self, year: u32) -> Option<usize> {
        self.years.binary_search(&year).ok()
    }

    pub fn cells(&self) -> impl Iterator<Item = (usize, usize)> + use<> {
        let years = self.years.len();
        (0..self.ages.len()).flat_map(move |age| (0..years).map(move |year| (age, year)))
    }

    /// The same ages in some of the years.
    pub fn within(&self, years: &RangeInclusive<u32>) -> Self {
        let places = self.years.partition_point(|year| year < years.start())
            ..self.years.partition_point(|year| year <= years.end());
        let cut = |cells: &[Vec<f64>]| cells.iter().map(|row| row[places.clone()].to_vec()).collect();
        Self {
            ages: self.ages.clone(),
            years: self.years[places.clone()].to_vec(),
            excluded_years: self.excluded_years.clone(),
            deaths: cut(&self.deaths),
            exposures: cut(&self.exposures),
            warnings: Vec::new(),
        }
    }

    pub fn rate(&self, age: usize, year: usize) -> f64 {
        self.deaths[age][year] / self.exposures[age][year]
    }

    /// The rate with half a death where there is none, for an iteration to start from.
    pub fn starting_rate(&self, age: usize, year: usize) -> f64 {
        let rate = self.rate(age, year);
        if rate > 0.0 { rate } else { (0.5 / self.exposures[age][year]).min(1.0) }
    }

    pub fn deaths_in(&self, year: usize) -> f64 {
        self.deaths.iter().map(|by_year| by_year[year]).sum()
    }

    /// Refuses a method that takes logarithms of the rates, if one is zero in the years from `first_year`.
    pub fn require_deaths(&self, first_year: usize) -> Result<(), Refusal> {
        let empty = self.cells().filter(|&(age, year)| year >= first_year && self.deaths[age][year] == 0.0);
        let empty: Vec<(usize, usize)> = empty.collect();
        if empty.is_empty() {
            return Ok(());
        }
        let name = |&(age, year): &(usize, usize)| format!("age {} in {}", self.ages[age], self.years[year]);
        let mut names: Vec<String> = empty.iter().take(MOST_NAMED_CELLS).map(name).collect();
        if empty.len() > names.len() {
            names.push(format!("{} more", empty.len() - names.len()));
        }
        Err(Refusal(format!("a cell with no deaths has no log rate ({})", names.join(", "))))
    }

    /// The signed root of the cell's part of the Poisson deviance.
    pub fn residual(&self, age: usize, year: usize, fitted: FittedRate) -> f64 {
        let (deaths, expected) = (self.deaths[age][year], self.exposures[age][year] * fitted(age, year));
        let surprise = if deaths > 0.0 { deaths * ln(deaths / expected) } else { 0.0 };
        (2.0 * (surprise - (deaths - expected))).max(0.0).sqrt().copysign(deaths - expected)
    }

    pub fn deviance(&self, fitted: FittedRate) -> f64 {
        self.cells().map(|(age, year)| self.residual(age, year, fitted)).map(|root| root * root).sum()
    }

    pub fn log_likelihood(&self, fitted: FittedRate) -> f64 {
        let at_best = |&deaths: &f64| {
            if deaths > 0.0 { deaths * ln(deaths) - deaths - ln_gamma(deaths + 1.0) } else { 0.0 }
        };
        self.deaths.iter().flatten().map(at_best).sum::<f64>() - self.deviance(fitted) / 2.0
    }
}
