use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::report::Unit::Years;
use crate::risk::capital::{Dividend, PortfolioInput, Reinsurer, SafetyMethod, variance_input};
use crate::scenario::attributes::{fraction, input, money, number, positive_money, whole};
use crate::simulation::{SIMULATION, paths, seed};

#[derive(Deserialize, JsonSchema)]
pub struct Inputs {
    /// # Target probability of ruin
    #[schemars(transform = fraction(0.05).between(1e-9, 0.3).log_slider(1e-4, 0.3))]
    pub target: f64,
    /// # Goal
    #[schemars(transform = input(json!({ "kind": "least-premium" })))]
    pub goal: Goal,
    /// # Dividend
    #[schemars(transform = input(json!("fixed")))]
    pub dividend: Dividend,
    /// # Approximation to ruin
    /// A flexible dividend needs De Vylder's.
    #[schemars(transform = input(json!("de-vylder")))]
    pub method: SafetyMethod,
    /// # Portfolio
    #[schemars(transform = input(json!({ "kind": "claims" })))]
    pub portfolio: Exposure,
    /// # Price one risk
    /// By the diffusion, with no reinsurance. The risk is independent of the rest, and small beside them.
    #[schemars(transform = input(json!({})).off().folded("A single risk"))]
    pub risk: Option<Risk>,
    /// # Simulate paths of the surplus
    #[schemars(transform = paths(5000).off().folded(SIMULATION))]
    pub paths: Option<u32>,
    /// # Years to simulate
    #[schemars(transform = whole(100).unit(Years).between(1.0, 1e3).log_slider(5.0, 500.0).folded(SIMULATION))]
    pub horizon: u32,
    /// # Seed
    #[schemars(transform = seed())]
    pub seed: u32,
}

#[derive(Clone, Copy, Deserialize, JsonSchema)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum Goal {
    /// # The least premium
    LeastPremium {
        /// # Dividend rate d
        /// The expected dividend in a year, as a share of the starting capital.
        #[schemars(transform = fraction(0.05).between(0.001, 1.0).slider(0.01, 0.2))]
        dividend_rate: f64,
    },
    /// # The greatest dividend rate at a given loading
    GreatestDividend {
        /// # Loading on the gross mean
        #[schemars(transform = fraction(0.0425).between(1e-6, 100.0).log_slider(0.01, 0.5))]
        loading: f64,
    },
}

#[derive(Deserialize, JsonSchema)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum Exposure {
    /// # By its claims
    Claims {
        /// # Excess-of-loss reinsurance is on offer
        #[schemars(transform = input(json!({})))]
        reinsurer: Option<Reinsurer>,
        #[serde(flatten)]
        claims: PortfolioInput,
    },
    /// # By the moments of a year's claims
    /// With no reinsurance.
    Moments {
        /// # Mean
        #[schemars(transform = positive_money(1000.0))]
        mean: f64,
        /// # Standard deviation
        #[schemars(transform = positive_money(74.2))]
        sd: f64,
        /// # Skewness
        #[schemars(transform = number(0.779).between(0.001, 100.0).slider(0.01, 3.0))]
        skewness: f64,
    },
}

#[derive(Clone, Copy, Deserialize, JsonSchema)]
pub struct Risk {
    /// # Mean
    #[schemars(transform = money(10.0))]
    pub mean: f64,
    /// # Variance
    #[schemars(transform = variance_input(100.0))]
    pub variance: f64,
}

pub fn presets() -> Vec<(&'static str, Value)> {
    let same_premium = json!({ "kind": "greatest-dividend", "loading": 0.04165 });
    vec![
        ("Miśta and Otto's portfolio", json!({})),
        ("A flexible dividend", json!({ "dividend": "flexible" })),
        ("Flexible, at the same premium", json!({ "dividend": "flexible", "goal": same_premium })),
        ("From three moments", json!({ "portfolio": { "kind": "moments" }, "risk": {} })),
        ("Flexible, with simulated paths", json!({ "dividend": "flexible", "paths": 5000 })),
    ]
}
