//! The claims that a book is expected to produce.

use std::collections::BTreeMap;

use super::curve::{Curve, Risk};
use super::economy::Economy;
use super::inputs::{ClaimSize, Inputs, Loans};
use crate::math::{exp, pow};

#[derive(Clone, Copy, Default)]
pub struct Outgo {
    pub claims: f64,
    /// Discounted to the start of the first projected year.
    pub cost: f64,
}

#[derive(Default)]
pub struct Projection {
    pub by_year: BTreeMap<u32, Outgo>,
    /// The claims of each development year, past ones too, for each loan of the book.
    pub rates: Vec<f64>,
    /// Whether the curve asked for more claims than there are loans.
    pub is_count_capped: bool,
    /// Whether a claim would have been negative, or larger than its loan.
    pub is_size_capped: bool,
    /// Whether prices ever stand below those of the advance.
    pub has_fall: bool,
}

impl ClaimSize {
    fn share(self, ln_price_ratio: f64) -> f64 {
        match self {
            Self::Linear { base, slope } => base + slope * exp(ln_price_ratio),
            Self::Lognormal { median, power, variance } => {
                median * exp(power * ln_price_ratio + variance / 2.0)
            }
        }
    }
}

impl Projection {
    pub fn new(inputs: &Inputs, curve: &Curve, stress: Option<f64>) -> Self {
        let economy = Economy::projected(inputs, stress);
        let mut projection =
            Self { rates: vec![0.0; inputs.last_development_year as usize + 1], ..Self::default() };
        inputs.book.iter().for_each(|loans| projection.add(inputs, loans, curve, &economy));
        let loans: f64 = inputs.book.iter().map(|row| row.loans).sum();
        projection.rates.iter_mut().for_each(|rate| *rate /= loans);
        projection
    }

    fn add(&mut self, inputs: &Inputs, row: &Loans, curve: &Curve, economy: &Economy) {
        let Loans { advance_year, loans, mean_loan, loan_to_value, area } = *row;
        let mut left = 1.0;
        for development_year in 0..=inputs.last_development_year {
            let change = economy.change(advance_year, development_year).unwrap_or_default();
            let wanted = curve.rate(&Risk { advance_year, development_year, loan_to_value, area, change });
            let rate = wanted.min(left);
            left -= rate;
            self.is_count_capped |= rate < wanted;
            self.rates[development_year as usize] += loans * rate;
            let Some(ahead) = (advance_year + development_year).checked_sub(inputs.first_year) else {
                continue;
            };
            let share = inputs.claim_size.share(change.price_ratio);
            self.is_size_capped |= !(0.0..=1.0).contains(&share);
            self.has_fall |= change.growth < 0.0;
            let discount = pow(1.0 + inputs.interest, -f64::from(ahead) - 0.5);
            let outgo = self.by_year.entry(inputs.first_year + ahead).or_default();
            outgo.claims += loans * rate;
            outgo.cost +=
                loans * rate * inputs.loan_size_factor * mean_loan * share.clamp(0.0, 1.0) * discount;
        }
    }

    pub fn total(&self) -> Outgo {
        let add =
            |sum: Outgo, year: &Outgo| Outgo { claims: sum.claims + year.claims, cost: sum.cost + year.cost };
        self.by_year.values().fold(Outgo::default(), add)
    }
}
