use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::risk::count::CountInput;
use crate::risk::severity::SeverityInput;
use crate::scenario::attributes::{fraction, input, positive_money};

#[derive(Deserialize, JsonSchema)]
pub struct Inputs {
    /// # Threshold x
    /// The bounds are on the chance that a year's claims reach this.
    #[schemars(transform = positive_money(10.0))]
    pub threshold: f64,
    /// # Number of claims
    #[schemars(transform = input(json!({ "family": "negative-binomial", "size": 0.5, "probability": 0.25 })))]
    pub count: CountInput,
    /// # Size of a claim
    #[schemars(transform = input(json!({ "family": "gamma", "shape": 2, "scale": 0.5 })))]
    pub severity: SeverityInput,
    /// # Maximum payment on each claim
    /// A heavy tail has no bound without one.
    #[schemars(transform = positive_money(5.0).off())]
    pub max_payment: Option<f64>,
    /// # Level of VaR
    #[schemars(transform = fraction(0.99).between(0.001, 0.999999).slider(0.8, 0.999))]
    pub level: f64,
}

pub fn presets() -> Vec<(&'static str, Value)> {
    let geometric = json!({ "family": "negative-binomial", "size": 1, "probability": 0.25 });
    vec![
        ("Negative binomial, gamma claims", json!({})),
        (
            "Geometric: Lundberg's inequality",
            json!({ "count": geometric, "severity": { "family": "exponential", "mean": 1 } }),
        ),
        ("Poisson, one claim a year", json!({ "count": { "family": "poisson", "mean": 1 } })),
        (
            "Poisson, ten claims a year",
            json!({ "count": { "family": "poisson", "mean": 10 }, "threshold": 25 }),
        ),
        (
            "Lognormal claims with a limit",
            json!({ "severity": { "family": "lognormal" }, "max_payment": 5, "threshold": 20 }),
        ),
    ]
}
