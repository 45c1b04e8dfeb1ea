//! The guarantee, the assets behind it and the market.

use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::report::Unit;
use crate::scenario::attributes::{Attributes, fraction, input, money, number, whole};
use crate::simulation::{SIMULATION, paths, seed};

const RATES: &str = "Interest rates";
const ASSETS: &str = "The assets";
const LAW: &str = "The legal rate";

#[derive(Deserialize, JsonSchema)]
pub struct Inputs {
    /// # Years to retirement T
    #[schemars(transform = whole(40).unit(Unit::Years).between(1.0, 60.0).slider(4.0, 60.0))]
    pub term: u32,
    /// # Share in stocks
    #[schemars(transform = fraction(0.1).slider(0.0, 1.0))]
    pub stock_share: f64,
    /// # Share in bonds
    /// The rest is cash.
    #[schemars(transform = fraction(0.8).slider(0.0, 1.0))]
    pub bond_share: f64,
    /// # Correlation ρ of stocks with the short rate
    #[schemars(transform = number(0.0).between(-1.0, 1.0).slider(-1.0, 1.0))]
    pub correlation: f64,
    /// # Share of the yield that is guaranteed π
    #[schemars(transform = fraction(0.65).slider(0.0, 1.0))]
    pub yield_share: f64,

    /// # Short rate today
    #[schemars(transform = short_rate())]
    pub short_rate: f64,
    /// # A year ago
    #[schemars(transform = short_rate())]
    pub last_short_rate: f64,
    /// # Two years ago
    #[schemars(transform = short_rate())]
    pub earlier_short_rate: f64,
    /// # Its long-run level θ
    /// Under the pricing measure.
    #[schemars(transform = short_rate())]
    pub long_run_rate: f64,
    /// # Mean reversion k
    #[schemars(transform = number(0.15).between(0.0, 3.0).slider(0.0, 1.0).folded(RATES))]
    pub mean_reversion: f64,
    /// # Its volatility σ
    #[schemars(transform = fraction(0.0041).between(0.0, 0.05).slider(0.0, 0.02).folded(RATES))]
    pub rate_volatility: f64,

    /// # Volatility of stocks η
    #[schemars(transform = fraction(0.25).slider(0.0, 0.5).folded(ASSETS))]
    pub stock_volatility: f64,
    /// # Maturity of the bonds K
    /// They are rolled over to keep it.
    #[schemars(transform = number(10.0).unit(Unit::Years).between(0.0, 50.0).slider(0.0, 30.0).folded(ASSETS))]
    pub bond_maturity: f64,

    /// # Floor
    #[schemars(transform = limit(0.0175))]
    pub floor: f64,
    /// # Cap
    #[schemars(transform = limit(0.0375))]
    pub cap: f64,
    /// # Monthly ten-year yields
    /// Oldest first. The last 24 give the legal rate.
    #[schemars(transform = input(json!([])).rows(0, 1200).folded(LAW))]
    pub monthly_yields: Vec<MonthlyYield>,
    /// # A ledger
    /// A row for each year, with the contribution at its start.
    #[schemars(transform = input(json!([{ "contribution": 1, "rate": 0.025 }, { "contribution": 1, "rate": 0.035 }])))]
    #[schemars(transform = Attributes::default().rows(0, 60).folded("A member's ledger"))]
    pub ledger: Vec<Entry>,

    /// # Paths, for the floor and the cap
    #[schemars(transform = paths(20_000).folded(SIMULATION))]
    pub paths: Option<u32>,
    /// # Seed
    #[schemars(transform = seed())]
    pub seed: u32,
}

#[derive(Deserialize, JsonSchema)]
#[schemars(title = "Yield", transform = fraction(0.03).between(-0.05, 0.25).required().continuing(0.0))]
pub struct MonthlyYield(pub f64);

#[derive(Deserialize, JsonSchema)]
pub struct Entry {
    /// # Contribution
    #[schemars(transform = money(1.0).required().continuing(0.0))]
    pub contribution: f64,
    /// # Guaranteed rate
    #[schemars(transform = fraction(0.0175).between(-0.05, 0.25).required().continuing(0.0))]
    pub rate: f64,
}

fn short_rate() -> Attributes {
    fraction(0.0134).between(-0.05, 0.2).slider(-0.01, 0.08).folded(RATES)
}

fn limit(default: f64) -> Attributes {
    fraction(default).between(-0.2, 0.2).slider(0.0, 0.06).folded(LAW)
}

pub fn presets() -> Vec<(&'static str, Value)> {
    vec![
        ("A typical insurer", json!({})),
        ("Only bonds", json!({ "stock_share": 0, "bond_share": 1 })),
        (
            "Half stocks, falling as rates rise",
            json!({ "stock_share": 0.5, "bond_share": 0.5, "correlation": -0.5 }),
        ),
        ("Rates return to 4%", json!({ "long_run_rate": 0.04, "rate_volatility": 0.01 })),
    ]
}
