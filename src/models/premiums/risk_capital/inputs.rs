use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::risk::capital::{PortfolioInput, ShareholdersInput, higher_cumulant, variance_input};
use crate::risk::correlations::CorrelationsInput;
use crate::scenario::attributes::{input, positive_money};

#[derive(Deserialize, JsonSchema)]
pub struct Inputs {
    #[serde(flatten)]
    pub shareholders: ShareholdersInput,
    /// # Portfolio
    #[schemars(transform = input(json!({ "kind": "cumulants" })))]
    pub portfolio: Lines,
    /// # Correlation between lines
    /// It comes from a normal influence that they share, and so changes the variance alone.
    #[schemars(transform = input(json!({})).off().folded("Correlation"))]
    pub correlations: Option<CorrelationsInput>,
}

#[derive(Deserialize, JsonSchema)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum Lines {
    /// # Lines by their cumulants
    Cumulants {
        /// # Lines
        /// Each row is a year's claims from one line or risk.
        #[schemars(transform = input(synthetic_lines()).rows(1, 1000))]
        lines: Vec<TypedLine>,
    },
    /// # Lines by their claims
    /// This gives the exact quantile too.
    Claims {
        /// # Lines
        #[schemars(transform = input(json!([{}])).rows(1, 20))]
        lines: Vec<ModelledLine>,
    },
}

#[derive(Deserialize, JsonSchema)]
pub struct TypedLine {
    /// # Name
    #[schemars(transform = input(json!("")).known_as(&["line", "risk", "class", "segment", "lob"]))]
    pub name: String,
    /// # Mean
    #[schemars(transform = positive_money(100.0).required().known_as(&["expected claims", "expected loss"]))]
    pub mean: f64,
    /// # Variance
    #[schemars(transform = variance_input(1000.0).required().known_as(&["var", "k2"]))]
    pub variance: f64,
    /// # Third cumulant
    #[schemars(transform = higher_cumulant(3, 0.0).known_as(&["third central moment", "mu3", "k3"]))]
    pub third: f64,
    /// # Fourth cumulant
    #[schemars(transform = higher_cumulant(4, 0.0).known_as(&["c4", "k4"]))]
    pub fourth: f64,
}

/// # Line
#[derive(Deserialize, JsonSchema)]
pub struct ModelledLine {
    /// # Name
    #[schemars(transform = input(json!("")))]
    pub name: String,
    #[serde(flatten)]
    pub claims: PortfolioInput,
}

fn synthetic_lines() -> Value {
    json!([
        { "name": "Motor", "mean": 600, "variance": 1200, "third": 6000, "fourth": 50_000 },
        { "name": "Property", "mean": 300, "variance": 1800, "third": 60_000, "fourth": 5_000_000 },
        { "name": "Liability", "mean": 100, "variance": 2500, "third": 250_000, "fourth": 75_000_000 },
    ])
}

pub fn presets() -> Vec<(&'static str, Value)> {
    let line = |name: &str, rate: u32, severity: Value, limit: u32| json!({ "name": name, "claim_rate": rate, "severity": severity, "max_payment": limit });
    let by_claims = [
        line("Motor", 600, json!({ "family": "exponential", "mean": 1 }), 50),
        line("Property", 100, json!({ "family": "lognormal", "mu": 0.6, "sigma": 1 }), 100),
        line("Liability", 10, json!({ "family": "pareto", "shape": 3, "scale": 20 }), 100),
    ];
    vec![
        ("Three synthetic lines", json!({})),
        (
            "Synthetic lines, by their claims",
            json!({ "portfolio": { "kind": "claims", "lines": by_claims } }),
        ),
        (
            "Miśta and Otto's portfolio",
            json!({ "portfolio": { "kind": "claims", "lines": [{ "name": "Pareto claims" }] } }),
        ),
        ("Synthetic lines, correlated", json!({ "correlations": {} })),
        (
            "Synthetic lines, 6% on the 99.5% capital",
            json!({
                "excess_return": 0.06, "tail_probability": 0.005,
                "tolerance": { "kind": "share", "share": 0.94 },
            }),
        ),
    ]
}
