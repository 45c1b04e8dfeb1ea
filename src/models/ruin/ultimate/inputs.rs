use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::models::ruin::catastrophes;
use crate::models::ruin::treaty::Reinsurance;
use crate::risk::severity::SeverityInput;
use crate::scenario::attributes::{fraction, input, money, positive_money};
use crate::simulation::{SIMULATION, paths, seed};

#[derive(Deserialize, JsonSchema)]
pub struct Inputs {
    /// # Capital u
    #[schemars(transform = money(10.0))]
    pub capital: f64,
    /// # Safety loading θ
    /// How far the premium exceeds the expected claims.
    #[schemars(transform = fraction(0.3).between(-1.0, 100.0).slider(0.01, 1.0))]
    pub loading: f64,
    /// # Target probability of ruin
    #[schemars(transform = fraction(0.005).between(1e-12, 0.99).log_slider(1e-4, 0.2))]
    pub target: f64,
    /// # Size of a claim
    #[schemars(transform = input(catastrophes::mixture()))]
    pub severity: SeverityInput,
    /// # Reinsurance
    #[schemars(transform = input(json!({ "kind": "none" })).folded("Reinsurance"))]
    pub reinsurance: Reinsurance,
    /// # Largest capital in the charts
    #[schemars(transform = positive_money(50.0).off().folded("Charts"))]
    pub chart_capital: Option<f64>,
    /// # A second size of claim
    /// Drawn beside the first, at the same loading.
    #[schemars(transform = input(catastrophes::lognormal()).off().folded("Charts"))]
    pub second_severity: Option<SeverityInput>,
    /// # Simulated paths
    #[schemars(transform = paths(100_000).off().folded(SIMULATION))]
    pub paths: Option<u32>,
    /// # Seed
    #[schemars(transform = seed())]
    pub seed: u32,
}

pub fn presets() -> Vec<(&'static str, Value)> {
    let gamma = json!({ "family": "gamma", "shape": 0.9185, "scale": 1.0 / 6.1662 });
    vec![
        ("US catastrophes, two exponentials", json!({})),
        ("Gamma fit", json!({ "severity": gamma, "capital": 2 })),
        ("Lognormal fit", json!({ "severity": catastrophes::lognormal(), "chart_capital": 50 })),
        ("Pareto fit", json!({ "severity": catastrophes::pareto(), "chart_capital": 50 })),
        ("Burr fit", json!({ "severity": catastrophes::burr() })),
        (
            "Danish fire losses",
            json!({ "severity": { "family": "empirical" }, "loading": 0.2, "capital": 100 }),
        ),
        ("With excess of loss", json!({ "reinsurance": { "kind": "excess-of-loss" } })),
        ("Checked by simulation", json!({ "paths": 100_000 })),
    ]
}
