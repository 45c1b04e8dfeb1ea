//! The cost of one policy in a portfolio.

use super::inputs::{Cover, Inputs, Interest};
use super::sum::DiscountedSum;
use crate::finance::{HullWhite, Vasicek};
use crate::life::Lifetime;
use crate::scenario::Error;

/// Beyond this standard deviation of y, the third moment of a discount factor is past what a float holds.
const WIDEST_SPREAD: f64 = 8.0;

impl Interest {
    pub fn as_vasicek(self) -> Option<Vasicek> {
        let Self::OrnsteinUhlenbeck { start, mean, mean_reversion, volatility } = self else { return None };
        Some(Vasicek { shocks: HullWhite { mean_reversion, volatility }, start, level: mean })
    }

    pub fn volatility(self) -> f64 {
        let (Self::OrnsteinUhlenbeck { volatility, .. } | Self::WhiteNoise { volatility, .. }) = self;
        volatility
    }

    fn mean(self, time: f64) -> f64 {
        let (Self::OrnsteinUhlenbeck { mean, .. } | Self::WhiteNoise { mean, .. }) = self;
        self.as_vasicek().map_or(mean * time, |rates| rates.mean_integral(time))
    }

    fn covariance(self, one: f64, other: f64) -> f64 {
        let independent = self.volatility() * self.volatility() * one.min(other);
        self.as_vasicek().map_or(independent, |rates| rates.integral_covariance(one, other))
    }
}

pub struct Book {
    pub cover: Cover,
    pub sum_insured: f64,
    pub policies: Option<u32>,
    /// For each year of the term.
    pub rates: Vec<f64>,
    alive: Vec<f64>,
    pub early_end: Option<String>,
    /// With endless policies.
    pub limit: DiscountedSum,
}

impl Book {
    pub fn new(inputs: &Inputs) -> Result<Self, Error> {
        let table = inputs.life_table.table("life_table")?;
        table.check_age(inputs.age, "age")?;
        let life = Lifetime::new(&table, inputs.age);
        let times: Vec<f64> = (1..=inputs.term.min(life.horizon() as u32)).map(f64::from).collect();
        let (interest, end) = (inputs.interest, times[times.len() - 1]);
        if interest.covariance(end, end) > WIDEST_SPREAD * WIDEST_SPREAD {
            let message = "Over this term, rates would wander by hundreds of per cent. Lower it, or raise the mean reversion.";
            return Err(Error::input("interest.volatility", message));
        }
        let limit = DiscountedSum {
            weights: Vec::new(),
            means: times.iter().map(|time| interest.mean(*time)).collect(),
            covariances: times
                .iter()
                .map(|one| times.iter().map(|other| interest.covariance(*one, *other)).collect())
                .collect(),
        };
        let rates = (0..times.len()).map(|year| life.rate(year)).collect();
        let Inputs { contract: cover, sum_insured, policies, .. } = *inputs;
        let book = Self {
            cover,
            sum_insured,
            policies,
            rates,
            alive: life.alive(),
            early_end: life.early_end(times.len()),
            limit,
        };
        Ok(Self { limit: book.limit_for(times.len()), ..book })
    }

    pub fn term(&self) -> usize {
        self.rates.len()
    }

    /// Up to five terms, evenly spread and ending with the whole.
    pub fn shorter_terms(&self) -> Vec<usize> {
        let mut terms: Vec<usize> = (1..=5).map(|fifth| (fifth * self.term()).div_ceil(5)).collect();
        terms.dedup();
        terms
    }

    /// What is paid at the end of a year, for each policy sold, when these shares died in it and outlived it.
    pub fn payment(&self, died: f64, alive: f64, is_last: bool) -> f64 {
        self.sum_insured
            * match self.cover {
                Cover::Annuity => alive,
                Cover::Endowment if is_last => died + alive,
                Cover::Term | Cover::Endowment => died,
            }
    }

    pub fn limit_for(&self, term: usize) -> DiscountedSum {
        let weight = |year: usize| {
            self.payment(self.alive[year] * self.rates[year], self.alive[year + 1], year + 1 == term)
        };
        self.limit.with_weights((0..term).map(weight).collect())
    }

    /// The variance that the time of death adds to one policy's cost. It is this over c for the mean of c.
    pub fn mortality_variance(&self) -> f64 {
        let weights = &self.limit.weights;
        let of_pair = |one: usize, other: usize| {
            let both_paid = match self.cover {
                Cover::Annuity => self.sum_insured,
                Cover::Term | Cover::Endowment => self.sum_insured * f64::from(one == other),
            };
            weights[one.max(other)]
                * (both_paid - weights[one.min(other)])
                * self.limit.mean_product(one, other)
        };
        let dates = || 0..self.term();
        dates().flat_map(|one| dates().map(move |other| of_pair(one, other))).sum::<f64>().max(0.0)
    }
}
