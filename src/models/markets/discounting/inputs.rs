//! The rates, the cash flow and a market of one period.

use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::{Value, json};

use super::states::MarketInput;
use crate::finance::interest_rate;
use crate::report::Unit;
use crate::scenario::attributes::{LARGEST_AMOUNT, fraction, input, money, number, whole};
use crate::simulation::{SIMULATION, paths, seed};

const ASSET: &str = "A risky asset";

#[derive(Deserialize, JsonSchema)]
pub struct Inputs {
    /// # Spot rate today r₀
    /// For one year, continuously compounded.
    #[schemars(transform = fraction(0.02).between(-0.05, 0.25).slider(-0.01, 0.1))]
    pub spot_rate: f64,
    /// # Market price of risk λ
    /// It multiplies the spot rate.
    #[schemars(transform = number(5.0).between(-50.0, 50.0).slider(-10.0, 15.0))]
    pub market_price_of_risk: f64,
    /// # Persistence β
    #[schemars(transform = number(0.85).between(0.0, 1.0).slider(0.0, 0.99))]
    pub persistence: f64,
    /// # Yearly drift b
    #[schemars(transform = fraction(0.003).between(-0.05, 0.1).slider(0.0, 0.01))]
    pub drift: f64,
    /// # Volatility g
    #[schemars(transform = fraction(0.008).between(0.0, 0.05).slider(0.0, 0.02))]
    pub volatility: f64,
    /// # Flat rate, to compare
    /// Annual effective.
    #[schemars(transform = interest_rate(0.02))]
    pub technical_rate: f64,
    /// # Payments
    #[schemars(transform = input(level_payments()).rows(1, 1000).folded("The cash flow"))]
    pub cash_flows: Vec<CashFlow>,

    /// # Its volatility σ
    #[schemars(transform = fraction(0.15).slider(0.0, 0.4).folded(ASSET))]
    pub asset_volatility: f64,
    /// # Correlation c of its falls with rises in the rate
    #[schemars(transform = number(0.3).between(-1.0, 1.0).slider(-1.0, 1.0).folded(ASSET))]
    pub asset_correlation: f64,

    /// # States and assets
    #[schemars(transform = input(json!({})).folded("A market of one period"))]
    pub market: Option<MarketInput>,

    /// # Simulated paths
    #[schemars(transform = paths(10_000).folded(SIMULATION))]
    pub paths: Option<u32>,
    /// # Seed
    #[schemars(transform = seed())]
    pub seed: u32,
}

#[derive(Deserialize, JsonSchema)]
pub struct CashFlow {
    /// # Years from now
    #[schemars(transform = whole(1).unit(Unit::Years).between(0.0, 100.0).required().continuing(1.0).known_as(&["time", "t", "term"]))]
    pub year: u32,
    /// # Amount
    #[schemars(transform = money(100.0).between(-LARGEST_AMOUNT, LARGEST_AMOUNT).required().known_as(&["cash flow", "payment"]))]
    pub amount: f64,
}

fn level_payments() -> Value {
    (1..=20).map(|year| json!({ "year": year, "amount": 100 })).collect()
}

pub fn presets() -> Vec<(&'static str, Value)> {
    vec![
        ("100 a year for 20 years", json!({})),
        ("No price of risk", json!({ "market_price_of_risk": 0 })),
        (
            "A rising curve",
            json!({ "market_price_of_risk": -8, "spot_rate": 0.01, "cash_flows": [{ "year": 15, "amount": 1000 }] }),
        ),
    ]
}
