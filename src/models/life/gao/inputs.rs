use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::finance::{CurveInput, interest_rate};
use crate::life::{LifeTableInput, Timing};
use crate::report::Unit;
use crate::scenario::attributes::{Attributes, fraction, input, number, positive_money, whole};

const CONTRACT: &str = "The contract";
const MARKET: &str = "Volatility and the fund";
const MORTALITY: &str = "Mortality risk";
const PAST: &str = "Looking back";

/// # Guaranteed annuity option
#[derive(Deserialize, JsonSchema)]
pub struct Inputs {
    /// # Yield curve
    #[schemars(transform = input(json!({ "kind": "flat", "rate": 0.08 })))]
    pub curve: CurveInput,
    /// # Guaranteed price g
    /// The part of the fund that buys a pension of 1 a year.
    #[schemars(transform = number(9.0).between(4.0, 40.0).slider(5.0, 25.0).reciprocal("Pension per 1,000", 1000.0))]
    pub guaranteed_price: f64,
    /// # Years to retirement T
    #[schemars(transform = whole(10).between(0.0, 50.0).slider(0.0, 45.0))]
    pub term: u32,
    /// # Life table
    #[schemars(transform = input(json!({ "sample": "pma92-c20" })))]
    pub life_table: LifeTableInput,

    /// # Fund today S
    #[schemars(transform = positive_money(100.0).folded(CONTRACT))]
    pub fund: f64,
    /// # Retirement age
    #[schemars(transform = whole(65).between(50.0, 80.0).slider(50.0, 80.0).folded(CONTRACT))]
    pub retirement_age: u32,
    /// # Years certain
    /// The pension is paid for this long even after death.
    #[schemars(transform = whole(5).between(0.0, 30.0).slider(0.0, 30.0).folded(CONTRACT))]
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
    #[schemars(transform = fraction(0.025).between(0.0, 0.1).slider(0.0, 0.05).folded(MARKET))]
    pub rate_volatility: f64,
    /// # Mean reversion κ
    #[schemars(transform = number(0.35).between(0.0, 3.0).slider(0.0, 1.5).folded(MARKET))]
    pub mean_reversion: f64,
    /// # Link between the fund and interest rates
    #[schemars(transform = input(json!({ "kind": "independent" })).folded(MARKET))]
    pub equity: Equity,

    /// # Multiplier on mortality
    /// Applied to the force of mortality after retirement.
    #[schemars(transform = number(1.0).between(0.3, 3.0).slider(0.5, 1.5).folded(MORTALITY))]
    pub mortality_multiplier: f64,
    /// # Uncertainty of the multiplier s
    /// The standard deviation of its logarithm. It becomes known at retirement.
    #[schemars(transform = share_up_to(0.5).folded(MORTALITY))]
    pub mortality_volatility: f64,
    /// # Year of retirement
    /// Follows that cohort through the improvements of a table that has them.
    #[schemars(transform = year(2035).slider(2012.0, 2080.0).off().folded(MORTALITY))]
    pub retirement_year: Option<u32>,

    /// # When the policy was priced
    #[schemars(transform = input(json!({})).folded(PAST))]
    pub pricing_basis: PricingBasis,
    /// # Past yields
    /// The policy is valued at each date, with the same years to retirement. Rates run straight
    /// from the short one at one year to the long one at five.
    #[schemars(transform = input(json!([])).rows(0, 1000).folded(PAST))]
    pub history: Vec<PastYields>,
}

fn year(default: u32) -> Attributes {
    whole(default).unit(Unit::CalendarYear).between(1950.0, 2150.0)
}

fn share_up_to(most: f64) -> Attributes {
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

fn fund_volatility() -> Attributes {
    fraction(0.2).between(0.0, 0.6).slider(0.0, 0.6)
}

fn correlation() -> Attributes {
    number(0.0).between(-1.0, 1.0).slider(-1.0, 1.0)
}

#[derive(Deserialize, JsonSchema)]
pub struct PricingBasis {
    /// # Interest rate then
    #[schemars(transform = interest_rate(0.1))]
    pub rate: f64,
    /// # Growth of the fund since
    /// The fund today as a multiple of the fund that was expected.
    #[schemars(transform = number(2.0).between(0.01, 100.0).log_slider(0.25, 20.0))]
    pub fund_growth: f64,
    /// # Life table then
    #[schemars(transform = input(json!({ "sample": "a55-male" })))]
    pub life_table: LifeTableInput,
}

#[derive(Deserialize, JsonSchema)]
pub struct PastYields {
    /// # Date
    #[schemars(transform = input(json!("2000-01-01")).required())]
    pub date: String,
    /// # Short rate
    #[schemars(transform = interest_rate(0.05).required())]
    pub short_rate: f64,
    /// # Long rate
    #[schemars(transform = interest_rate(0.05).required())]
    pub long_rate: f64,
}

pub fn presets() -> Vec<(&'static str, Value)> {
    let falling = (0..=22).map(|step| {
        let (long, short) = (f64::from(130 - 4 * step) / 1000.0, f64::from(120 - 4 * step) / 1000.0);
        json!({ "date": (1980 + step).to_string(), "short_rate": short, "long_rate": long })
    });
    let sloped =
        [(1, 0.05), (10, 0.07), (30, 0.08)].map(|(years, rate)| json!({ "maturity": years, "rate": rate }));
    vec![
        ("At the money, 8%", json!({})),
        ("Boyle and Hardy, 5%", json!({ "curve": { "rate": 0.05 } })),
        ("Sloped curve", json!({ "curve": { "kind": "points", "points": sloped } })),
        ("Fund moves with bonds", json!({ "equity": { "kind": "terminal", "correlation": 0.5 } })),
        ("Uncertain longevity", json!({ "mortality_volatility": 0.2 })),
        ("Only the rate guaranteed", json!({ "curve": { "rate": 0.05 }, "guaranteed_rate": 0.056128 })),
        (
            "Falling rates (synthetic)",
            json!({ "curve": { "rate": 0.042 }, "history": falling.collect::<Vec<_>>() }),
        ),
    ]
}
