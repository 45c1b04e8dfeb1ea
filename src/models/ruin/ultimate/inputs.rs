use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::math::{ln, pow};
use crate::risk::severity::SeverityInput;
use crate::scenario::attributes::{Attributes, fraction, input, money, positive_money};

/// # Ruin probability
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
    #[schemars(transform = input(catastrophe_mixture()))]
    pub severity: SeverityInput,
    /// # Reinsurance
    #[schemars(transform = input(json!({ "kind": "none" })).folded("Reinsurance"))]
    pub reinsurance: Reinsurance,
    /// # Largest capital in the charts
    #[schemars(transform = positive_money(50.0).off().folded("Charts"))]
    pub chart_capital: Option<f64>,
    /// # A second size of claim
    /// Drawn beside the first, at the same loading.
    #[schemars(transform = input(catastrophe_lognormal()).off().folded("Charts"))]
    pub second_severity: Option<SeverityInput>,
}

#[derive(Clone, Copy, Deserialize, JsonSchema)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum Reinsurance {
    /// # None
    None,
    /// # Quota share
    /// The insurer keeps the same share of every claim.
    QuotaShare {
        /// # Share kept
        #[schemars(transform = fraction(0.7).between(0.001, 1.0).slider(0.01, 1.0))]
        retained_share: f64,
        /// # Reinsurer's loading
        #[schemars(transform = reinsurer_loading())]
        loading: f64,
    },
    /// # Excess of loss
    /// The insurer keeps each claim up to a retention.
    ExcessOfLoss {
        /// # Retention
        #[schemars(transform = positive_money(2.0))]
        retention: f64,
        /// # Reinsurer's loading
        #[schemars(transform = reinsurer_loading())]
        loading: f64,
    },
}

fn reinsurer_loading() -> Attributes {
    fraction(0.4).between(0.0, 100.0).slider(0.0, 1.5)
}

// Burnecki, Miśta and Weron's fits to US catastrophe losses, in billions of dollars.

fn catastrophe_mixture() -> Value {
    json!({ "family": "exponential-mixture", "components": [
        { "weight": 0.0584, "mean": 1.0 / 0.359 }, { "weight": 0.9416, "mean": 1.0 / 7.5088 },
    ] })
}

fn catastrophe_lognormal() -> Value {
    json!({ "family": "lognormal", "mu": 18.3806 - ln(1e9), "sigma": 1.1052 })
}

pub fn presets() -> Vec<(&'static str, Value)> {
    let burr_scale = pow(3.9495e16, 1.0 / 2.1524) / 1e9;
    let burr = json!({ "family": "burr", "shape": 0.4801, "power": 2.1524, "scale": burr_scale });
    let gamma = json!({ "family": "gamma", "shape": 0.9185, "scale": 1.0 / 6.1662 });
    vec![
        ("US catastrophes, two exponentials", json!({})),
        ("Gamma fit", json!({ "severity": gamma, "capital": 2 })),
        ("Lognormal fit", json!({ "severity": catastrophe_lognormal(), "chart_capital": 50 })),
        (
            "Pareto fit",
            json!({ "severity": { "family": "pareto", "shape": 3.4081, "scale": 0.44767 }, "chart_capital": 50 }),
        ),
        ("Burr fit", json!({ "severity": burr })),
        (
            "Danish fire losses",
            json!({ "severity": { "family": "empirical" }, "loading": 0.2, "capital": 100 }),
        ),
        ("With excess of loss", json!({ "reinsurance": { "kind": "excess-of-loss" } })),
    ]
}
