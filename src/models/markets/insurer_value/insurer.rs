//! An insurer as a growing stream of dividends. Amounts are multiples of its equity.

use super::inputs::{Cause, Inputs};
use crate::math::grid::linear;
use crate::math::pow;
use crate::math::roots::solve;
use crate::report::Refusal;

const LONGEST_BOND: f64 = 100.0;

#[derive(Clone, Copy)]
pub struct Insurer {
    pub rate: f64,
    pub growth: f64,
    pub combined_ratio: f64,
    pub reserves: f64,
    pub bond_term: f64,
    premiums: f64,
    risk_premium: f64,
    extra_return: f64,
    /// The share of a profit that tax leaves.
    kept: f64,
    pricing_link: f64,
    cause: Cause,
}

impl Insurer {
    pub fn new(inputs: &Inputs) -> Self {
        let Inputs {
            interest_rate: rate,
            growth,
            combined_ratio,
            premiums,
            risk_premium,
            extra_return,
            pricing_link,
            cause,
            ..
        } = *inputs;
        let (reserves, bond_term) = inputs.reserves.amount_and_term(premiums);
        let kept = 1.0 - inputs.tax_rate;
        Self {
            rate,
            growth,
            combined_ratio,
            reserves,
            bond_term,
            premiums,
            risk_premium,
            extra_return,
            kept,
            pricing_link,
            cause,
        }
    }

    pub fn with(self, rate: f64, growth: f64, combined_ratio: f64) -> Self {
        Self { rate, growth, combined_ratio, ..self }
    }

    pub fn discount_rate(self) -> f64 {
        self.rate + self.risk_premium
    }

    fn margin(self) -> f64 {
        self.discount_rate() - self.growth
    }

    /// After tax.
    pub fn return_on_equity(self) -> f64 {
        (self.rate * (1.0 + self.reserves) + self.extra_return + (1.0 - self.combined_ratio) * self.premiums)
            * self.kept
    }

    pub fn value(self) -> Result<f64, Refusal> {
        let value = (self.return_on_equity() - self.growth) / self.margin();
        (self.margin() > 1e-9)
            .then_some(value)
            .ok_or_else(|| Refusal::because("growth would reach the discount rate"))
    }

    /// With floating investments. Under inflation, dearer claims take up the extra income on the reserves.
    pub fn moved(self, change: f64) -> Self {
        let inflation = if self.cause == Cause::Inflation { change } else { 0.0 };
        let combined_ratio =
            self.combined_ratio + self.pricing_link * change + inflation * self.reserves / self.premiums;
        self.with(self.rate + change, self.growth + inflation, combined_ratio)
    }

    /// The derivative of that value in the move.
    pub fn slope(self) -> f64 {
        let repriced = self.pricing_link * self.premiums * self.kept;
        let gain = match self.cause {
            Cause::Real => {
                (1.0 + self.reserves) * self.kept - (self.return_on_equity() - self.growth) / self.margin()
            }
            Cause::Inflation => self.kept - 1.0,
        };
        (gain - repriced) / self.margin()
    }

    /// For inflation that leaves claims as they were.
    pub fn naive_inflation_slope(self) -> f64 {
        ((1.0 + self.reserves) * self.kept - 1.0) / self.margin()
    }

    /// The combined ratio above which a small rise in the real rate adds value, with floating investments.
    pub fn break_even(self) -> f64 {
        let cushion = (1.0 + self.reserves) * (self.risk_premium - self.growth) - self.extra_return
            + self.growth / self.kept;
        1.0 - cushion / self.premiums + self.pricing_link * self.margin()
    }

    /// What the move does to bonds of this term, whose coupon stays at the old rate.
    pub fn bond_effect(self, change: f64, term: f64) -> f64 {
        let value = |discount_rate: f64| {
            self.reserves * pow((1.0 + self.rate * self.kept) / (1.0 + discount_rate), term)
        };
        value(self.discount_rate() + change) - value(self.discount_rate())
    }

    pub fn floating_effect(self, change: f64) -> Result<f64, Refusal> {
        let (before, after) = (self.value()?, self.moved(change).value()?);
        Ok(if (after - before).abs() < 1e-13 * before.abs() { 0.0 } else { after - before })
    }

    pub fn whole_effect(self, change: f64) -> Result<f64, Refusal> {
        Ok(self.floating_effect(change)? + self.bond_effect(change, self.bond_term))
    }

    /// The shortest term of bonds at which the move changes nothing.
    pub fn offsetting_term(self, change: f64) -> Result<f64, Refusal> {
        let floating = self.floating_effect(change)?;
        if floating == 0.0 {
            return Ok(0.0);
        }
        if floating * change < 0.0 {
            return Err(Refusal::because("fixed-rate bonds only add to the change"));
        }
        let left = |term: f64| floating + self.bond_effect(change, term);
        let root = linear(0.0, LONGEST_BOND, 2000)
            .windows(2)
            .find(|pair| left(pair[1]) * floating <= 0.0)
            .and_then(|pair| solve(left, pair[0], pair[1]));
        root.ok_or_else(|| Refusal::because("bonds of any term move too little"))
    }
}
