//! A contract as so many bonds, units of the index and puts.

use super::inputs::Benefit;
use super::market::Prices;
use crate::finance::Exchange;
use crate::math::powi;

/// Bonds and puts are listed by the year in which they mature. One of each is for a benefit of 1.
#[derive(Clone)]
pub struct Holdings {
    pub index: f64,
    pub bonds: Vec<f64>,
    pub puts: Vec<f64>,
}

impl Holdings {
    fn nothing(term: usize) -> Self {
        Self { index: 0.0, bonds: vec![0.0; term + 1], puts: vec![0.0; term + 1] }
    }

    /// With so many times another.
    pub fn plus(mut self, times: f64, other: &Self) -> Self {
        self.index += times * other.index;
        for (own, added) in
            self.bonds.iter_mut().zip(&other.bonds).chain(self.puts.iter_mut().zip(&other.puts))
        {
            *own += times * added;
        }
        self
    }

    pub fn times(&self, factor: f64) -> Self {
        Self::nothing(self.bonds.len() - 1).plus(factor, self)
    }

    /// Of the index, the bonds and the puts. Nothing that is held may have matured before that date.
    pub fn parts(&self, prices: &Prices, benefit: Benefit) -> [f64; 3] {
        let later = prices.year..self.bonds.len();
        [
            self.index * prices.index,
            later.clone().map(|year| self.bonds[year] * prices.bonds[year - prices.year]).sum(),
            later
                .filter(|year| self.puts[*year] != 0.0)
                .map(|year| self.puts[year] * benefit.put(prices, year))
                .sum(),
        ]
    }

    pub fn value(&self, prices: &Prices, benefit: Benefit) -> f64 {
        self.parts(prices, benefit).iter().sum()
    }
}

impl Benefit {
    /// The price of the guarantee for a benefit of 1 that is paid in this year.
    pub fn put(self, prices: &Prices, maturity: usize) -> f64 {
        let Self::IndexLinked { guaranteed_rate, volatility, .. } = self else { return 0.0 };
        let left = maturity - prices.year;
        let strike = powi(1.0 + guaranteed_rate, maturity as u32) * prices.bonds[left];
        Exchange { received: strike, given: prices.index, spread: volatility * (left as f64).sqrt() }.value()
    }

    fn on_death(self, year: usize, term: usize) -> Holdings {
        let mut paid = Holdings::nothing(term);
        if let Self::IndexLinked { .. } = self {
            (paid.index, paid.puts[year]) = (1.0, 1.0);
        }
        paid
    }

    /// What passes to someone who is alive on an anniversary, less the premium that they then pay.
    pub fn to_the_living(self, year: usize, term: usize, premium: f64) -> Holdings {
        let mut paid = Holdings::nothing(term);
        match self {
            Self::IndexLinked { maturity_guarantee, .. } if year == term => {
                (paid.index, paid.puts[term]) = (1.0, f64::from(maturity_guarantee));
            }
            Self::Annuity if year > 0 => paid.bonds[year] = 1.0,
            _ => paid.bonds[year] = -premium,
        }
        paid
    }
}

/// The valuation portfolio for one life and a benefit of 1.
pub struct Replication {
    /// For someone alive on each anniversary, just before what then passes.
    pub held: Vec<Holdings>,
    /// For each year: what a death in it costs, less what it releases.
    pub at_risk: Vec<Holdings>,
}

impl Replication {
    /// From each year's rate of mortality, working back from the end.
    pub fn new(benefit: Benefit, rates: &[f64], premium: f64) -> Self {
        let term = rates.len();
        let (mut held, mut at_risk) = (vec![benefit.to_the_living(term, term, premium)], Vec::new());
        for (year, rate) in rates.iter().enumerate().rev() {
            let (on_death, later) = (benefit.on_death(year + 1, term), &held[held.len() - 1]);
            let risked = on_death.plus(-1.0, later);
            held.push(benefit.to_the_living(year, term, premium).plus(1.0, later).plus(*rate, &risked));
            at_risk.push(risked);
        }
        held.reverse();
        at_risk.reverse();
        Self { held, at_risk }
    }

    /// The premium that makes the portfolio worth nothing, and the part of it that pays for the puts.
    pub fn fair_premium(benefit: Benefit, rates: &[f64], prices: &Prices) -> (f64, f64) {
        let [free, charged] =
            [0.0, 1.0].map(|premium| Self::new(benefit, rates, premium).held.swap_remove(0));
        let annuity = free.clone().plus(-1.0, &charged).value(prices, benefit);
        (free.value(prices, benefit) / annuity, free.parts(prices, benefit)[2] / annuity)
    }
}
