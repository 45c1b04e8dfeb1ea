//! The book, how it adjusts, and its history.

use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::report::Unit::Years;
use crate::risk::series::{optional_date, synthetic};
use crate::scenario::attributes::{Attributes, flag, fraction, input, number, positive_money};

const BEHAVIOUR: &str = "The bank and its savers";
const HEDGE: &str = "The hedge";

#[derive(Deserialize, JsonSchema)]
pub struct Inputs {
    /// # Discount rate R
    /// Continuously compounded.
    #[schemars(transform = fraction(0.05).between(0.001, 0.2).slider(0.01, 0.12))]
    pub rate: f64,
    /// # Long-run margin μ
    /// How far the savings rate settles below that.
    #[schemars(transform = fraction(0.01).between(0.0, 0.05).slider(0.0, 0.03))]
    pub margin: f64,
    /// # Lasting change in rates Δ
    #[schemars(transform = fraction(0.01).between(-0.1, 0.1).slider(-0.03, 0.03))]
    pub shock: f64,
    /// # Deposits
    #[schemars(transform = positive_money(100.0))]
    pub deposits: f64,
    /// # Run-off ρ
    /// The rate a year at which deposits leave for good. At zero the book lasts for ever.
    #[schemars(transform = fraction(0.0).slider(0.0, 0.3))]
    pub run_off: f64,

    /// # Speed of the savings rate κ
    /// A year.
    #[schemars(transform = number(0.79).between(0.001, 1000.0).log_slider(0.05, 10.0).folded(BEHAVIOUR))]
    pub rate_speed: f64,
    /// # Share of a change that is passed on β
    /// Below 100%, the margin widens for good as rates rise.
    #[schemars(transform = fraction(1.0).slider(0.0, 1.0).folded(BEHAVIOUR))]
    pub pass_through: f64,
    /// # The savings rate stops at zero
    #[schemars(transform = flag(false).folded(BEHAVIOUR))]
    pub floor: bool,
    /// # Speed of the balance λ
    #[schemars(transform = number(0.048).between(0.001, 100.0).log_slider(0.01, 2.0).folded(BEHAVIOUR))]
    pub balance_speed: f64,
    /// # Outflow η
    /// The share of all savings that leaves a year, for each unit by which the rate lags.
    #[schemars(transform = number(0.43).between(0.0, 20.0).slider(0.0, 3.0).folded(BEHAVIOUR))]
    pub outflow: f64,
    /// # Usual balance D*
    /// As a share of all savings.
    #[schemars(transform = fraction(0.58).between(0.01, 1.0).slider(0.05, 1.0).folded(BEHAVIOUR))]
    pub balance_share: f64,
    /// # Volatility of the savings rate
    /// Noise in the balance does not change the value.
    #[schemars(transform = fraction(0.0).between(0.0, 0.05).slider(0.0, 0.02).folded(BEHAVIOUR))]
    pub rate_volatility: f64,

    /// # Duration of the long bond
    #[schemars(transform = duration(10.0))]
    pub long_duration: f64,
    /// # Duration of the short asset
    #[schemars(transform = duration(0.0))]
    pub short_duration: f64,

    /// # Estimate the speeds from a history
    /// The estimates then replace κ, λ, η and D*.
    #[schemars(transform = input(json!({})).off())]
    pub history: Option<History>,
}

#[derive(Deserialize, JsonSchema)]
pub struct History {
    /// # Months
    /// One row a month, oldest first or with their dates. It starts from synthetic ones.
    #[schemars(transform = input(synthetic_months()).rows(24, 1200))]
    pub months: Vec<Month>,
}

#[derive(Deserialize, JsonSchema)]
pub struct Month {
    /// # Date
    #[schemars(transform = optional_date().known_as(&["month"]))]
    pub date: Option<String>,
    /// # Savings rate
    #[schemars(transform = observed(0.04).known_as(&["deposit rate"]))]
    pub savings_rate: f64,
    /// # Money-market rate
    #[schemars(transform = observed(0.04).known_as(&["short rate", "money market"]))]
    pub market_rate: f64,
    /// # Long yield
    #[schemars(transform = observed(0.05).known_as(&["long rate", "bond yield"]))]
    pub long_yield: f64,
    /// # Balance, as a share
    #[schemars(transform = fraction(0.58).required().continuing(0.0).known_as(&["share"]))]
    pub balance: f64,
}

fn observed(start: f64) -> Attributes {
    fraction(start).between(-0.05, 0.3).required().continuing(0.0)
}

fn duration(default: f64) -> Attributes {
    number(default).unit(Years).between(0.0, 50.0).slider(0.0, 20.0).folded(HEDGE)
}

/// Ten years that follow the source's equations, with a little noise.
fn synthetic_months() -> Value {
    let (mut savings, mut balance) = (0.04, 0.58);
    let market = |month: usize| 0.045 + 0.02 * crate::math::sin(month as f64 / 7.0);
    let long = |month: usize| 0.055 + 0.015 * crate::math::sin(month as f64 / 16.0);
    let row = |month: usize| {
        let [savings_rate, market_rate, long_yield, share] =
            [savings, market(month), long(month), balance].map(|value: f64| (1e5 * value).round() / 1e5);
        let lag = savings + 0.01 - 0.2 * market(month) - 0.8 * long(month);
        savings +=
            0.07 * (market(month + 1) - market(month)) - 0.066 * lag + 1e-4 * synthetic(month, 0.754_877_666);
        balance += 0.004 * (0.58 - balance) + 0.036 * lag + 2e-5 * synthetic(month, 0.569_840_291);
        json!({ "savings_rate": savings_rate, "market_rate": market_rate, "long_yield": long_yield, "balance": share })
    };
    (0..120).map(row).collect()
}

pub fn presets() -> Vec<(&'static str, Value)> {
    vec![
        ("Dutch savings accounts", json!({})),
        ("A thin margin", json!({ "margin": 0.002 })),
        ("High rates and a wide margin", json!({ "rate": 0.08, "margin": 0.02 })),
        ("Estimated from a synthetic history", json!({ "history": {} })),
        (
            "A book in run-off, at low rates",
            json!({ "rate": 0.02, "run_off": 0.1, "pass_through": 0.6, "floor": true }),
        ),
    ]
}
