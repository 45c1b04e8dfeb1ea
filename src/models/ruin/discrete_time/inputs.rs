use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::risk::severity::{LOSS_HEADINGS, SeverityInput};
use crate::scenario::attributes::{fraction, input, money, whole};

#[derive(Deserialize, JsonSchema)]
pub struct Inputs {
    /// # Capital u
    #[schemars(transform = money(10.0))]
    pub capital: f64,
    /// # Claims
    #[schemars(transform = input(json!({ "kind": "continuous" })))]
    pub claims: ClaimsInput,
    /// # Target probability of ruin
    #[schemars(transform = fraction(0.005).between(1e-12, 0.99).log_slider(1e-4, 0.2))]
    pub target: f64,
    /// # Ruin is a surplus of
    #[schemars(transform = input(json!("zero-or-less")).folded("Ruin and horizon"))]
    pub ruin_rule: RuinRule,
    /// # Also within so many periods
    #[schemars(transform = whole(50).between(1.0, 10_000.0).log_slider(1.0, 1000.0).off().folded("Ruin and horizon"))]
    pub periods: Option<u32>,
}

#[derive(Deserialize, JsonSchema)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum ClaimsInput {
    /// # Mimic continuous time
    /// Poisson claims of any size, cut into short periods and small steps.
    Continuous {
        /// # Safety loading θ
        /// How far the premium exceeds the expected claims.
        #[schemars(transform = fraction(0.1).between(0.001, 10.0).slider(0.01, 1.0))]
        loading: f64,
        /// # Steps in a mean claim β
        /// One step is the premium of one period.
        #[schemars(transform = whole(100).between(2.0, 10_000.0).log_slider(2.0, 1000.0))]
        steps: u32,
        /// # Size of a claim
        #[schemars(transform = input(json!({ "family": "exponential", "mean": 1 })))]
        severity: SeverityInput,
    },
    /// # Table for one period
    /// Amounts and capital are counted in premiums of one period.
    Table {
        /// # Total claims of a period
        /// The probabilities must add to 100%, and the mean must be below 1.
        #[schemars(transform = input(json!([
            { "amount": 0, "probability": 0.7 },
            { "amount": 1, "probability": 0.1 },
            { "amount": 2, "probability": 0.1 },
            { "amount": 3, "probability": 0.1 }
        ])).rows(1, 10_000))]
        points: Vec<Total>,
    },
    /// # Geometric
    /// At most one claim a period. Amounts and capital are counted in premiums of one period.
    Geometric {
        /// # Probability of a claim p
        #[schemars(transform = fraction(0.15).between(1e-6, 0.999).slider(0.01, 0.6))]
        probability: f64,
        /// # Ratio α
        /// A claim is 1, 2, 3 and so on, each α times as likely as the one before.
        #[schemars(transform = fraction(0.8).between(0.001, 0.9999).slider(0.05, 0.95))]
        ratio: f64,
    },
}

#[derive(Deserialize, JsonSchema)]
pub struct Total {
    /// # Amount
    #[schemars(transform = whole(0).between(0.0, 10_000.0).required().continuing(1.0).known_as(LOSS_HEADINGS))]
    pub amount: u32,
    /// # Probability
    #[schemars(transform = fraction(0.0).required().known_as(&["chance", "prob", "p"]))]
    pub probability: f64,
}

#[derive(Clone, Copy, PartialEq, Eq, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum RuinRule {
    /// # Zero or less
    /// At the end of a period. Starting from zero is not ruin.
    ZeroOrLess,
    /// # Less than zero
    BelowZero,
}

impl RuinRule {
    /// The whole capital that has the same ruin at zero or less. Both are in steps.
    pub fn equivalent(self, capital: f64) -> f64 {
        // Rounding must not move a capital off the step that it stands for.
        let nudge = 1e-12 * capital;
        match self {
            Self::ZeroOrLess => (capital - nudge).ceil(),
            Self::BelowZero => (capital + nudge).floor() + 1.0,
        }
    }
}

pub fn presets() -> Vec<(&'static str, Value)> {
    let pareto = json!({ "kind": "continuous", "severity": { "family": "pareto", "shape": 2, "scale": 1 } });
    let danish =
        json!({ "kind": "continuous", "severity": { "family": "empirical" }, "loading": 0.2, "steps": 20 });
    vec![
        ("Exponential claims", json!({})),
        ("Pareto claims", json!({ "claims": pareto, "target": 0.05 })),
        ("A table (synthetic)", json!({ "claims": { "kind": "table" }, "capital": 3, "periods": 12 })),
        ("Geometric claims (synthetic)", json!({ "claims": { "kind": "geometric" }, "periods": 50 })),
        ("Danish fire losses", json!({ "claims": danish, "capital": 100 })),
    ]
}
