//! The balance sheet, its mismatch and the hedge.

use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::report::Unit;
use crate::scenario::attributes::{Attributes, fraction, input, number, positive_money, whole};
use crate::simulation::{SIMULATION, paths, seed};

const CAPITAL: &str = "Capital";
const HEDGE: &str = "Switching and hedging";

#[derive(Deserialize, JsonSchema)]
pub struct Inputs {
    /// # Mismatch
    #[schemars(transform = input(json!({ "kind": "ratio" })))]
    pub mismatch: Mismatch,
    /// # Assets over liabilities y
    #[schemars(transform = ratio(1.0).slider(0.8, 1.5))]
    pub funding_ratio: f64,
    /// # Value of the liabilities V
    #[schemars(transform = positive_money(1.0))]
    pub liabilities: f64,

    /// # Chance of default, for VaR
    #[schemars(transform = tail(0.005))]
    pub var_tail: f64,
    /// # Tail for the TVaR
    #[schemars(transform = tail(0.01))]
    pub shortfall_tail: f64,
    /// # Real-world mean μ of the log ratio
    /// Without it, 0.24 times the volatility.
    #[schemars(transform = fraction(0.0).between(-0.5, 0.5).slider(-0.05, 0.1).off().folded(CAPITAL))]
    pub drift: Option<f64>,

    /// # Years until the money is needed n
    #[schemars(transform = whole(10).unit(Unit::Years).between(1.0, 60.0).slider(1.0, 60.0).folded(HEDGE))]
    pub years: u32,
    /// # Hedging dates a year
    #[schemars(transform = whole(12).between(1.0, 365.0).log_slider(1.0, 365.0).folded(HEDGE))]
    pub hedging_dates: u32,
    /// # One year's path of the ratio
    /// At even steps after today. Without any, the ledger's path is drawn at random.
    #[schemars(transform = input(json!([])).rows(0, 365).folded(HEDGE))]
    pub path: Vec<Ratio>,

    /// # Paths, for the hedging error
    #[schemars(transform = paths(20_000).folded(SIMULATION))]
    pub paths: Option<u32>,
    /// # Seed
    #[schemars(transform = seed())]
    pub seed: u32,
}

#[derive(Deserialize, JsonSchema)]
#[schemars(title = "Ratio", transform = ratio(1.0).required().continuing(0.0))]
pub struct Ratio(pub f64);

fn ratio(default: f64) -> Attributes {
    number(default).between(0.01, 100.0)
}

fn tail(default: f64) -> Attributes {
    fraction(default).between(1e-6, 0.5).log_slider(1e-4, 0.2).folded(CAPITAL)
}

fn volatility(default: f64) -> Attributes {
    fraction(default).slider(0.0, 0.3)
}

#[derive(Clone, Copy, Deserialize, JsonSchema)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum Mismatch {
    /// # The volatility of their ratio
    Ratio {
        /// # Volatility σ
        #[schemars(transform = volatility(0.05))]
        volatility: f64,
    },
    /// # Assets and liabilities apart
    Parts {
        /// # Volatility of the assets
        #[schemars(transform = volatility(0.08))]
        assets: f64,
        /// # Of the liabilities
        #[schemars(transform = volatility(0.06))]
        liabilities: f64,
        /// # Their correlation
        #[schemars(transform = number(0.7).between(-1.0, 1.0).slider(-1.0, 1.0))]
        correlation: f64,
    },
}

impl Mismatch {
    pub fn volatility(self) -> f64 {
        match self {
            Self::Ratio { volatility } => volatility,
            Self::Parts { assets, liabilities, correlation } => ((assets - liabilities)
                * (assets - liabilities)
                + 2.0 * (1.0 - correlation) * assets * liabilities)
                .sqrt(),
        }
    }
}

pub fn presets() -> Vec<(&'static str, Value)> {
    let path = [1.0077, 1.0215, 1.0295, 1.01, 1.0423, 1.0443, 1.0192, 1.0252, 1.0062, 0.9901, 0.9941, 0.9845];
    vec![
        ("A mismatch of 5%", json!({})),
        ("Wüthrich's hedge", json!({ "path": path })),
        ("Rated AAA, with 20%", json!({ "mismatch": { "volatility": 0.2 }, "var_tail": 1e-4 })),
        (
            "Liabilities that move too",
            json!({ "mismatch": { "kind": "parts" }, "funding_ratio": 1.2, "liabilities": 1e8 }),
        ),
    ]
}
