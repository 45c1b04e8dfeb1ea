use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::models::ruin::portfolio::{claim_rate, horizon};
use crate::risk::severity::SeverityInput;
use crate::scenario::attributes::{fraction, input, number, positive_money, whole};
use crate::simulation::{SIMULATION, paths, seed};

#[derive(Deserialize, JsonSchema)]
pub struct Inputs {
    /// # Capital u
    #[schemars(transform = positive_money(25.0))]
    pub capital: f64,
    /// # Horizon T
    #[schemars(transform = horizon())]
    pub horizon: f64,
    /// # Premium a year c
    #[schemars(transform = positive_money(50.0))]
    pub annual_premium: f64,
    /// # Claims a year λ
    #[schemars(transform = claim_rate())]
    pub claim_rate: f64,
    /// # Claims
    #[schemars(transform = input(json!({ "kind": "figures" })))]
    pub claims: ClaimsInput,
    /// # Brownian variance
    #[schemars(transform = input(json!("claim-sizes")).folded("Variance and target"))]
    pub variance: Variance,
    /// # Target probability of ruin
    #[schemars(transform = fraction(0.005).between(1e-9, 0.99).log_slider(1e-4, 0.2).folded("Variance and target"))]
    pub target: f64,
    /// # Simulated paths
    #[schemars(transform = paths(20_000).folded(SIMULATION))]
    pub paths: Option<u32>,
    /// # Also test the surplus only on so many dates
    /// They are evenly spaced up to the horizon, and miss a ruin that is over before the next.
    #[schemars(transform = whole(40).between(1.0, 10_000.0).log_slider(1.0, 1000.0).off().folded(SIMULATION))]
    pub dates: Option<u32>,
    /// # Seed
    #[schemars(transform = seed())]
    pub seed: u32,
}

#[derive(Deserialize, JsonSchema)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum ClaimsInput {
    /// # Known by a few figures
    Figures(Figures),
    /// # Known by their law
    /// Its tail sets the stable motion, and the exact answers are given beside it.
    Law {
        /// # Size of a claim
        #[schemars(transform = input(json!({ "family": "pareto", "shape": 1.5, "scale": 10 })))]
        severity: SeverityInput,
    },
}

#[derive(Clone, Copy, Deserialize, JsonSchema)]
pub struct Figures {
    /// # Tail index α
    /// The lower, the heavier the tail. Below 2 the variance is infinite.
    #[schemars(transform = number(1.5).between(LEAST_INDEX, 2.0).slider(1.01, 2.0))]
    pub tail_index: f64,
    /// # Mean claim μ
    #[schemars(transform = positive_money(20.0))]
    pub mean_claim: f64,
    /// # Spread of a claim σ
    /// The Brownian standard deviation. The stable scale is σ over the αth root of 2.
    #[schemars(transform = positive_money(10.0))]
    pub spread: f64,
    /// # Skewness β
    /// It is 1 if only losses are large, as for claims.
    #[schemars(transform = number(1.0).between(-1.0, 1.0).slider(-1.0, 1.0))]
    pub skewness: f64,
    /// # Set the stable scale from a tail constant k
    /// A claim exceeds a large x with probability k over x to the power α.
    #[schemars(transform = number(30.0).between(1e-20, 1e30).log_slider(0.1, 1e4).off())]
    pub tail_constant: Option<f64>,
}

/// Nearer to 1, the stable law in this form runs off to infinity.
pub const LEAST_INDEX: f64 = 1.001;

#[derive(Clone, Copy, PartialEq, Eq, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Variance {
    /// # Of the claim sizes alone
    /// λσ² a year, as if the number of claims were known.
    ClaimSizes,
    /// # With Poisson arrivals
    /// λ(σ² + μ²) a year.
    Poisson,
}

pub fn presets() -> Vec<(&'static str, Value)> {
    let gamma = json!({ "kind": "law", "severity": { "family": "gamma", "shape": 4, "scale": 5 } });
    vec![
        ("Tail index 1.5", json!({})),
        ("Tail index of US catastrophes", json!({ "claims": { "kind": "figures", "tail_index": 1.0334 } })),
        ("Pareto claims (synthetic)", json!({ "claims": { "kind": "law" }, "capital": 1000 })),
        ("Gamma claims (synthetic)", json!({ "claims": gamma, "variance": "poisson" })),
        ("Jumps both ways (synthetic)", json!({ "claims": { "kind": "figures", "skewness": 0 } })),
    ]
}
