//! The inputs that describe a policy and the model that prices it.

use std::ops::RangeInclusive;

use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::json;

use crate::finance::{CurveInput, HullWhite, interest_rate};
use crate::life::{LifeTableInput, Timing};
use crate::report::Unit;
use crate::scenario::attributes::{Attributes, fraction, input, number, positive_money, whole};

pub const LONGEST_TERM: u32 = 50;
pub const RETIREMENT_AGES: RangeInclusive<u32> = 50..=80;
const CONTRACT: &str = "The contract";
const MARKET: &str = "Volatility and the fund";
const MORTALITY: &str = "Mortality risk";
const USUAL_FUND_VOLATILITY: f64 = 0.2;

#[derive(Clone, Deserialize, JsonSchema)]
pub struct PolicyInputs {
    /// # Yield curve
    #[schemars(transform = input(json!({ "kind": "flat", "rate": 0.08 })))]
    pub curve: CurveInput,
    /// # Guaranteed price g
    /// The part of the fund that buys a pension of 1 a year.
    #[schemars(transform = guaranteed_price().slider(5.0, 25.0).reciprocal("Pension per 1,000", 1000.0))]
    pub guaranteed_price: f64,
    /// # Years to retirement T
    #[schemars(transform = term().slider(0.0, 45.0))]
    pub term: u32,
    /// # Life table
    #[schemars(transform = input(json!({ "sample": "pma92-c20" })))]
    pub life_table: LifeTableInput,

    /// # Fund today S
    #[schemars(transform = positive_money(100.0).folded(CONTRACT))]
    pub fund: f64,
    /// # Retirement age
    #[schemars(transform = retirement_age().slider(50.0, 80.0).folded(CONTRACT))]
    pub retirement_age: u32,
    /// # Years certain
    /// The pension is paid for this long even after death.
    #[schemars(transform = certain_years().slider(0.0, 30.0).folded(CONTRACT))]
    pub certain_years: u32,
    /// # Payments
    #[schemars(transform = input(json!("yearly-in-arrear")).folded(CONTRACT))]
    pub payments: Timing,
    /// # Yearly rise of the pension
    #[schemars(transform = share_up_to(0.1).folded(CONTRACT))]
    pub escalation: f64,
    /// # Expense charge
    /// The insurer keeps this share of the price, which lowers the strike to g(1 − e).
    #[schemars(transform = share_up_to(0.1).folded(CONTRACT))]
    pub expense_charge: f64,
    /// # Take-up
    /// The share of the fund that is converted when the guarantee pays, after any tax-free cash.
    #[schemars(transform = fraction(1.0).slider(0.0, 1.0).folded(CONTRACT))]
    pub take_up: f64,
    /// # Yearly lapse rate
    #[schemars(transform = share_up_to(0.25).folded(CONTRACT))]
    pub lapse_rate: f64,
    /// # Guarantee only an interest rate
    /// In place of g, the price is that of the annuity at this rate on the current table.
    #[schemars(transform = interest_rate(0.05).off().folded(CONTRACT))]
    pub guaranteed_rate: Option<f64>,

    /// # Volatility of the short rate σ
    #[schemars(transform = rate_volatility(0.025).folded(MARKET))]
    pub rate_volatility: f64,
    /// # Mean reversion κ
    #[schemars(transform = mean_reversion(0.35).folded(MARKET))]
    pub mean_reversion: f64,
    /// # Link between the fund and interest rates
    #[schemars(transform = input(json!({ "kind": "independent" })).folded(MARKET))]
    pub equity: Equity,

    /// # Multiplier on mortality
    /// Applied to the force of mortality after retirement.
    #[schemars(transform = mortality_multiplier(1.0).folded(MORTALITY))]
    pub mortality_multiplier: f64,
    /// # Uncertainty of the multiplier s
    /// The standard deviation of its logarithm. It becomes known at retirement.
    #[schemars(transform = share_up_to(0.5).folded(MORTALITY))]
    pub mortality_volatility: f64,
    /// # Year of retirement
    /// Follows that cohort through the improvements of a table that has them.
    #[schemars(transform = year(2035).slider(2012.0, 2080.0).off().folded(MORTALITY))]
    pub retirement_year: Option<u32>,
}

pub fn guaranteed_price() -> Attributes {
    number(9.0).between(4.0, 40.0)
}

pub fn term() -> Attributes {
    whole(10).between(0.0, f64::from(LONGEST_TERM))
}

pub fn retirement_age() -> Attributes {
    whole(65).between(f64::from(*RETIREMENT_AGES.start()), f64::from(*RETIREMENT_AGES.end()))
}

pub fn certain_years() -> Attributes {
    whole(5).between(0.0, 30.0)
}

pub fn rate_volatility(default: f64) -> Attributes {
    fraction(default).between(0.0, 0.1).slider(0.0, 0.05)
}

pub fn mean_reversion(default: f64) -> Attributes {
    number(default).between(0.0, 3.0).slider(0.0, 1.5)
}

pub fn mortality_multiplier(default: f64) -> Attributes {
    number(default).between(0.3, 3.0).slider(0.5, 1.5)
}

fn year(default: u32) -> Attributes {
    whole(default).unit(Unit::CalendarYear).between(1950.0, 2150.0)
}

pub fn share_up_to(most: f64) -> Attributes {
    fraction(0.0).between(0.0, most).slider(0.0, most)
}

#[derive(Clone, Copy, Deserialize, JsonSchema)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum Equity {
    /// # Independent
    /// The fund at retirement is independent of interest rates then.
    Independent,
    /// # Correlated with bond prices at retirement
    Terminal {
        /// # Volatility of the fund
        #[schemars(transform = fund_volatility())]
        volatility: f64,
        /// # Correlation ρ with bond prices
        #[schemars(transform = correlation())]
        correlation: f64,
    },
    /// # Correlated with moves in the short rate
    /// The fund earns the short rate, so even with no correlation it is not independent.
    Instantaneous {
        /// # Volatility of the fund
        #[schemars(transform = fund_volatility())]
        volatility: f64,
        /// # Correlation ρ with the short rate
        #[schemars(transform = correlation())]
        correlation: f64,
    },
}

pub fn fund_volatility() -> Attributes {
    fraction(USUAL_FUND_VOLATILITY).between(0.0, 0.6).slider(0.0, 0.6)
}

pub fn correlation() -> Attributes {
    number(0.0).between(-1.0, 1.0).slider(-1.0, 1.0)
}

impl Equity {
    /// The fund's volatility and this link's own correlation. Independence states neither, so it
    /// gives the defaults of the other links.
    pub fn volatility_and_correlation(self) -> (f64, f64) {
        match self {
            Self::Independent => (USUAL_FUND_VOLATILITY, 0.0),
            Self::Terminal { volatility, correlation } | Self::Instantaneous { volatility, correlation } => {
                (volatility, correlation)
            }
        }
    }

    /// The covariance of the log fund with the short rate, `term` years ahead. Valuing in units of
    /// the fund moves the mean of that rate by this much.
    pub fn drift(self, rates: HullWhite, term: f64) -> f64 {
        match self {
            Self::Independent => 0.0,
            Self::Terminal { volatility, correlation } => {
                -correlation * volatility * term.sqrt() * rates.deviation(term)
            }
            Self::Instantaneous { volatility, correlation } => {
                let exposure = rates.volatility * rates.sensitivity(term);
                exposure * (exposure / 2.0 + correlation * volatility)
            }
        }
    }
}
