//! One plan on one path of returns.

use super::inputs::{Inputs, Membership};
use crate::math::{exp, expm1, ln};

#[derive(Clone, Copy, PartialEq)]
pub enum Design {
    Sharing,
    Individual,
    /// It credits the expected return, and adjusts nothing.
    Benchmark,
}

impl Design {
    pub const ALL: [Self; 3] = [Self::Sharing, Self::Individual, Self::Benchmark];

    pub fn label(self) -> &'static str {
        ["Risk-sharing plan", "Individual DC", "No adjustments"][self as usize]
    }
}

#[derive(Clone, Copy)]
pub struct Year {
    pub stock_share: f64,
    pub income: f64,
    /// The return that is credited, and its geometric mean since the start.
    pub credited: f64,
    pub mean_credited: f64,
    /// Of the generation that retires, and what it gets.
    pub account: f64,
    pub benefit: f64,
    pub contributions: f64,
    /// After all that. There is no funding level once no account is left.
    pub assets: f64,
    pub funding: Option<f64>,
}

impl Year {
    /// Without what rounding leaves of the last account.
    pub fn assets_left(self) -> f64 {
        if self.assets < 1e-10 * self.account { 0.0 } else { self.assets }
    }
}

#[derive(Clone, Copy)]
pub struct Plan {
    design: Design,
    generations: u32,
    membership: Membership,
    risk_free: f64,
    /// The expected return of stocks beyond the risk-free rate.
    premium: f64,
    usual_share: f64,
    investment_adjustment: f64,
    crediting_adjustment: f64,
    target: f64,
    initial_funding: f64,
}

/// All accounts earn the same, so two numbers give each of them.
#[derive(Clone, Copy)]
struct Accounts {
    /// What 1 at the start has grown to, and the yearly contributions.
    growth: f64,
    contributed: f64,
}

impl Plan {
    pub fn new(inputs: &Inputs, design: Design) -> Self {
        let adjusting = f64::from(design == Design::Sharing);
        Self {
            design,
            generations: inputs.generations,
            membership: inputs.membership,
            risk_free: inputs.risk_free_rate,
            premium: expm1(inputs.stock_drift + inputs.stock_volatility * inputs.stock_volatility / 2.0)
                - inputs.risk_free_rate,
            usual_share: inputs.stock_share,
            investment_adjustment: adjusting * inputs.investment_adjustment,
            crediting_adjustment: adjusting * inputs.crediting_adjustment,
            target: inputs.target_funding,
            initial_funding: if design == Design::Individual { 1.0 } else { inputs.initial_funding },
        }
    }

    pub fn expected_return(self) -> f64 {
        self.risk_free + self.usual_share * self.premium
    }

    /// The total of the accounts of the youngest so many generations.
    fn total(self, accounts: Accounts, generations: u32) -> f64 {
        let count = f64::from(generations);
        match self.membership {
            Membership::Realistic => {
                accounts.growth * count * (count + 1.0) / 2.0 + accounts.contributed * count
            }
            Membership::Simple => accounts.growth * count,
        }
    }

    /// The account of the oldest of so many.
    fn oldest(self, accounts: Accounts, generations: u32) -> f64 {
        match self.membership {
            Membership::Realistic => accounts.growth * f64::from(generations) + accounts.contributed,
            Membership::Simple => accounts.growth,
        }
    }

    /// One plus the credited return, given the assets before any payment and last year's accounts.
    fn factor(self, share: f64, earned: f64, assets: f64, owed: f64) -> f64 {
        if self.design == Design::Individual {
            return 1.0 + earned;
        }
        let surplus =
            if owed > 0.0 { assets / (owed * (1.0 + self.expected_return())) - self.target } else { 0.0 };
        (1.0 + self.risk_free + share * self.premium + self.crediting_adjustment * surplus).max(0.0)
    }

    /// With a return of stocks for each generation.
    pub fn run(self, returns: &[f64]) -> Vec<Year> {
        let mut accounts = Accounts { growth: 1.0, contributed: 0.0 };
        let mut owed = self.total(accounts, self.generations);
        let (mut assets, mut funding) = (self.initial_funding * owed, Some(self.initial_funding));
        let pays_yearly = f64::from(matches!(self.membership, Membership::Realistic));
        let step = |(passed, stocks): (u32, &f64)| {
            let surplus = funding.map_or(0.0, |funding| funding - self.target);
            let stock_share = (self.usual_share + self.investment_adjustment * surplus).clamp(0.0, 1.0);
            let earned = self.risk_free + stock_share * (stocks - self.risk_free);
            let (income, working) = (assets * earned, self.generations - passed);
            let factor = self.factor(stock_share, earned, assets + income, owed);
            accounts =
                Accounts { growth: accounts.growth * factor, contributed: accounts.contributed * factor };
            let account = self.oldest(accounts, working);
            let benefit =
                if self.design == Design::Individual { account } else { account.min(assets + income) };
            let contributions = pays_yearly * f64::from(working - 1);
            accounts.contributed += pays_yearly;
            owed = self.total(accounts, working - 1);
            assets = if self.design == Design::Individual {
                owed
            } else {
                assets + income - benefit + contributions
            };
            funding = (owed > 0.0).then(|| assets / owed);
            let mean_credited = exp(ln(accounts.growth) / f64::from(passed + 1)) - 1.0;
            Year {
                stock_share,
                income,
                credited: factor - 1.0,
                mean_credited,
                account,
                benefit,
                contributions,
                assets,
                funding,
            }
        };
        (0..).zip(returns).map(step).collect()
    }
}
