//! The plan's rules, its members and the market.

use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::scenario::attributes::{fraction, input, number, whole};
use crate::simulation::{SIMULATION, paths, seed};

const MARKET: &str = "The market";

#[derive(Deserialize, JsonSchema)]
pub struct Inputs {
    /// # Crediting adjustment β
    /// The share of a surplus or deficit that is added to the year's credited return.
    #[schemars(transform = number(0.2).between(0.0, 1.0).slider(0.0, 1.0))]
    pub crediting_adjustment: f64,
    /// # Investment adjustment a
    /// How far the share in stocks follows the funding level.
    #[schemars(transform = number(0.2).between(0.0, 10.0).slider(0.0, 1.0))]
    pub investment_adjustment: f64,
    /// # Target funding level
    #[schemars(transform = fraction(1.0).between(1.0, 2.0).slider(1.0, 1.5))]
    pub target_funding: f64,
    /// # Usual share in stocks s
    #[schemars(transform = fraction(0.8).slider(0.0, 1.0))]
    pub stock_share: f64,
    /// # Members
    #[schemars(transform = input(json!("realistic")))]
    pub membership: Membership,
    /// # Generations N
    /// One retires each year, with a lump sum.
    #[schemars(transform = whole(40).between(2.0, 100.0).slider(2.0, 60.0))]
    pub generations: u32,

    /// # Funding level at the start
    #[schemars(transform = fraction(1.0).between(0.1, 3.0).slider(0.5, 1.5).folded(MARKET))]
    pub initial_funding: f64,
    /// # Risk-free rate r
    #[schemars(transform = fraction(0.0).between(-0.05, 0.2).slider(0.0, 0.06).folded(MARKET))]
    pub risk_free_rate: f64,
    /// # Mean log return of stocks μ
    #[schemars(transform = fraction(0.0375).between(-0.2, 0.3).slider(0.0, 0.1).folded(MARKET))]
    pub stock_drift: f64,
    /// # Its standard deviation σ
    #[schemars(transform = fraction(0.15).between(0.0, 0.6).slider(0.0, 0.3).folded(MARKET))]
    pub stock_volatility: f64,
    /// # One path of stock returns
    /// A row for each generation. Without any, the single path is drawn at random.
    #[schemars(transform = input(json!([])).rows(0, 100).folded(MARKET))]
    pub returns: Vec<Return>,

    /// # Simulated paths
    #[schemars(transform = paths(5000).folded(SIMULATION))]
    pub paths: Option<u32>,
    /// # Seed
    #[schemars(transform = seed())]
    pub seed: u32,
}

#[derive(Deserialize, JsonSchema)]
#[schemars(title = "Return", transform = fraction(0.05).between(-0.99, 5.0).required().continuing(0.0))]
pub struct Return(pub f64);

#[derive(Clone, Copy, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Membership {
    /// # Savings so far, and then 1 a year
    Realistic,
    /// # Each pays 1 at the start
    Simple,
}

pub fn presets() -> Vec<(&'static str, Value)> {
    let crash: Vec<f64> = (1..=40).map(|year| if year == 10 { -0.4 } else { 0.05 }).collect();
    vec![
        ("Donnelly's plan", json!({})),
        ("Building a cushion of 20%", json!({ "target_funding": 1.2 })),
        ("No crediting adjustment", json!({ "membership": "simple", "crediting_adjustment": 0 })),
        ("A synthetic crash in year 10", json!({ "returns": crash, "paths": null })),
    ]
}
