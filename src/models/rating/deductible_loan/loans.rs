//! What a driver pays each year: a basic premium, and repayments on the loans of earlier claims.

use super::inputs::{Inputs, Schedule};
use crate::math::grid::{geometric, including};
use crate::math::minimum::on_grid;
use crate::math::powi;
use crate::report::Refusal;
use crate::risk::severity::{Claims, Weight};

/// A claim, cut at a deductible.
#[derive(Clone, Copy)]
pub struct Split {
    /// E Z, where Z is the sum borrowed.
    pub borrowed: f64,
    /// E Z².
    pub square: f64,
    /// What the insurer pays on average.
    pub insured: f64,
}

impl Split {
    pub fn new(claims: &Claims, deductible: f64) -> Self {
        let [borrowed, half_square] =
            [0, 1].map(|power| claims.integral(Weight::power(power), 0.0, deductible));
        Self { borrowed, square: 2.0 * half_square, insured: claims.stop_loss(deductible) }
    }
}

/// The deductible that makes a function least, if one does short of nothing or everything.
pub fn best_deductible(claims: &Claims, cost: &dyn Fn(f64) -> f64) -> Result<f64, Refusal> {
    let (low, high) = (1e-4 * claims.typical(), claims.upper_quantile(1e-9 * claims.survival(0.0)));
    let landmarks = claims.landmarks();
    let grid = including(
        geometric(low, high.max(claims.typical()), 60),
        landmarks.iter().copied().step_by(landmarks.len() / 40 + 1),
    );
    let best = on_grid(cost, &grid).ok_or_else(|| Refusal::because("no deductible gives a finite result"))?;
    let is_as_good = |end: f64| cost(end) <= best.value + 1e-9 * best.value.abs();
    match (is_as_good(low), is_as_good(2.0 * high)) {
        (true, _) => Err(Refusal::because("it is best to have next to no deductible")),
        (_, true) => Err(Refusal::because("it is best to lend the whole of every claim")),
        _ => Ok(best.place),
    }
}

/// For each unit borrowed at mid-year, what is repaid at the start of each of the next years.
pub fn repayments(inputs: &Inputs) -> Vec<f64> {
    let (term, interest) = (f64::from(inputs.term), inputs.interest);
    let principal = |year: f64| match inputs.schedule {
        Schedule::Digits => 2.0 * (term - year) / (term * (term + 1.0)),
        _ => 1.0 / term,
    };
    if let Schedule::Level = inputs.schedule {
        let annuity: f64 = (0..inputs.term).map(|year| powi(1.0 / (1.0 + interest), year)).sum();
        return vec![(1.0 + interest / 2.0) / annuity; inputs.term as usize];
    }
    let repayment = |balance: &mut f64, year: u32| {
        let (owed, part) =
            (*balance * if year == 0 { interest / 2.0 } else { interest }, principal(f64::from(year)));
        *balance -= part;
        Some(owed + part)
    };
    (0..inputs.term).scan(1.0, repayment).collect()
}

#[derive(Clone, Copy)]
pub struct Payment {
    pub mean: f64,
    pub variance: f64,
}

impl Payment {
    /// A payment of nothing is certain.
    pub fn variation(self) -> f64 {
        if self.variance == 0.0 { 0.0 } else { self.variance.sqrt() / self.mean }
    }
}

pub struct Loans<'a> {
    pub inputs: &'a Inputs,
    pub claims: Claims,
    pub repayments: Vec<f64>,
    pub deductible: f64,
    split: Split,
}

impl<'a> Loans<'a> {
    pub fn new(inputs: &'a Inputs, claims: &Claims, deductible: f64) -> Self {
        Self {
            inputs,
            claims: claims.clone(),
            repayments: repayments(inputs),
            deductible,
            split: Split::new(claims, deductible),
        }
    }

    /// It is set for the given frequency, whatever a driver's own.
    pub fn basic_premium(&self) -> f64 {
        self.inputs.frequency * self.split.insured + self.inputs.expenses
    }

    /// After so many years of claims.
    pub fn payment(&self, frequency: f64, years: usize) -> Payment {
        let running = || self.repayments.iter().take(years);
        Payment {
            mean: self.basic_premium() + frequency * self.split.borrowed * running().sum::<f64>(),
            variance: frequency * self.split.square * running().map(|part| part * part).sum::<f64>(),
        }
    }

    pub fn long_run(&self, frequency: f64) -> Payment {
        self.payment(frequency, usize::MAX)
    }

    pub fn efficiency(&self, frequency: f64) -> f64 {
        frequency * self.split.borrowed * self.repayments.iter().sum::<f64>() / self.long_run(frequency).mean
    }

    /// As Lemaire and Zi have it, where claims shrink as they grow more frequent, so that their total stays the same.
    pub fn published_efficiency(&self, frequency: f64) -> f64 {
        let reach = self.deductible * frequency / self.inputs.frequency;
        let weight = self.inputs.frequency * self.repayments.iter().sum::<f64>();
        let mean = self.basic_premium() + weight * self.claims.integral(Weight::power(0), 0.0, reach);
        weight * reach * self.claims.survival(reach) / mean
    }

    /// What the driver of the story pays in a year, counted from 1.
    pub fn story_payment(&self, year: u32) -> f64 {
        let repayment = |claim: &super::inputs::Claim| {
            Some(
                claim.amount.min(self.deductible)
                    * self.repayments.get(year.checked_sub(claim.year + 1)? as usize)?,
            )
        };
        self.basic_premium() + self.inputs.story.iter().filter_map(repayment).sum::<f64>()
    }
}
