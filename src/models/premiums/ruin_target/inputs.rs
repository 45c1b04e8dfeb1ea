use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::risk::capital::{FourCumulants, PortfolioInput};
use crate::scenario::attributes::{fraction, input, positive_money};

#[derive(Deserialize, JsonSchema)]
pub struct Inputs {
    /// # Capital u
    #[schemars(transform = positive_money(442.7))]
    pub capital: f64,
    /// # Target probability of ruin
    #[schemars(transform = fraction(0.05).between(1e-12, 0.99).log_slider(1e-4, 0.3))]
    pub target: f64,
    #[serde(flatten)]
    pub portfolio: PortfolioInput,
    /// # Price one risk
    /// By the cumulants of its claims in a year. It is independent of the rest, and small beside them.
    #[schemars(transform = input(json!({})).off().folded("A single risk"))]
    pub risk: Option<FourCumulants>,
}

pub fn presets() -> Vec<(&'static str, Value)> {
    let gamma = json!({ "family": "gamma", "shape": 0.5, "scale": 2 });
    vec![
        ("Miśta and Otto's portfolio", json!({})),
        ("Pricing one risk", json!({ "risk": {} })),
        ("Gamma claims", json!({ "severity": gamma, "max_payment": null, "capital": 40, "target": 0.01 })),
        ("Pareto claims with no limit", json!({ "max_payment": null, "target": 0.001 })),
        (
            "Danish fire losses",
            json!({
                "severity": { "family": "empirical" }, "claim_rate": 197, "max_payment": null,
                "capital": 500, "target": 0.01,
            }),
        ),
    ]
}
