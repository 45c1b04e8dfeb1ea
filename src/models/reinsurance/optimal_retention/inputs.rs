use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::risk::capital::{PortfolioInput, Reinsurer, ShareholdersInput};
use crate::scenario::attributes::{fraction, input, money, positive_money};

#[derive(Deserialize, JsonSchema)]
pub struct Inputs {
    /// # Goal
    #[schemars(transform = input(json!({ "kind": "least-premium" })))]
    pub goal: Goal,
    /// # Price of reinsurance
    #[schemars(transform = input(json!({})))]
    pub reinsurer: Reinsurer,
    #[serde(flatten)]
    pub shareholders: ShareholdersInput,
    #[serde(flatten)]
    pub portfolio: PortfolioInput,
}

#[derive(Clone, Copy, Deserialize, JsonSchema)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum Goal {
    /// # The least premium
    LeastPremium,
    /// # The greatest return at a given loading
    /// The share of the capital at risk stays at what the inputs below give.
    GreatestReturn {
        /// # Loading on the gross mean
        #[schemars(transform = fraction(0.0447).between(1e-6, 100.0).log_slider(0.01, 0.5))]
        loading: f64,
    },
    /// # The retention that a capital supports
    Capital {
        /// # Capital
        #[schemars(transform = positive_money(350.0))]
        capital: f64,
    },
    /// # A retention of my own
    Retention {
        /// # Retention M
        #[schemars(transform = money(100.0))]
        retention: f64,
    },
}

pub fn presets() -> Vec<(&'static str, Value)> {
    vec![
        ("Miśta and Otto's portfolio", json!({})),
        ("By the normal power", json!({ "method": "normal-power" })),
        ("Greatest return at 4.47%", json!({ "goal": { "kind": "greatest-return" } })),
        ("A capital of 350", json!({ "goal": { "kind": "capital" } })),
        (
            "Danish fire losses",
            json!({
                "claim_rate": 197, "severity": { "family": "empirical" }, "max_payment": null,
                "reinsurer": { "loading": 0.3, "variance_loading": 0.001 },
            }),
        ),
    ]
}
