//! Black's formula, and the volatility that a price implies.

use schemars::JsonSchema;
use serde::Deserialize;

use crate::finance::Exchange;
use crate::math::{exp, roots};
use crate::report::{Answer, Estimate, Refusal};

/// Of the logarithm of the price at expiry. Past it, an option is worth its upper bound to the last digit.
const WIDEST_SPREAD: f64 = 14.0;

#[derive(Clone, Copy, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Side {
    /// # Call
    Call,
    /// # Put
    Put,
}

impl Side {
    pub fn name(self) -> &'static str {
        ["call", "put"][self as usize]
    }

    pub fn sign(self) -> f64 {
        [1.0, -1.0][self as usize]
    }

    pub fn payoff(self, price: f64, strike: f64) -> f64 {
        (self.sign() * (price - strike)).max(0.0)
    }
}

/// What today's market says of one date.
#[derive(Clone, Copy)]
pub struct Expiry {
    pub term: f64,
    pub forward: f64,
    pub discount: f64,
}

impl Expiry {
    /// Both rates are continuous.
    pub fn new(spot: f64, rate: f64, dividend_yield: f64, term: f64) -> Self {
        Self { term, forward: spot * exp((rate - dividend_yield) * term), discount: exp(-rate * term) }
    }

    /// The side that is out of the money, whose price is all time value.
    pub fn outer_side(self, strike: f64) -> Side {
        if strike >= self.forward { Side::Call } else { Side::Put }
    }

    pub fn intrinsic(self, side: Side, strike: f64) -> f64 {
        self.discount * side.payoff(self.forward, strike)
    }

    /// What either side is worth above its intrinsic value.
    pub fn time_value(self, strike: f64, volatility: f64) -> f64 {
        let (received, given) = (self.forward.min(strike), self.forward.max(strike));
        self.discount * Exchange { received, given, spread: volatility * self.term.sqrt() }.value()
    }

    pub fn price(self, side: Side, strike: f64, volatility: f64) -> f64 {
        self.intrinsic(side, strike) + self.time_value(strike, volatility)
    }

    /// `None` unless the time value is strictly within the bounds that rule out arbitrage.
    pub fn volatility(self, strike: f64, time_value: f64) -> Option<f64> {
        let gap = |volatility: f64| self.time_value(strike, volatility) - time_value;
        roots::solve(gap, 0.0, WIDEST_SPREAD / self.term.sqrt()).filter(|_| time_value > 0.0)
    }

    /// The same, with the error of the time value carried through.
    pub fn implied(self, strike: f64, time_value: Estimate) -> Answer {
        let (low, high) = time_value.interval();
        match [low, time_value.value, high].map(|value| self.volatility(strike, value)) {
            [Some(low), Some(middle), Some(high)] => {
                Ok(Estimate::numerical(middle, (high - middle).max(middle - low) + 1e-12))
            }
            _ => Err(Refusal::because("the price is too near to a bound to imply a volatility")),
        }
    }
}
