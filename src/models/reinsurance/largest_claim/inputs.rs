use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::report::Unit;
use crate::risk::largest::LargestClaims;
use crate::risk::severity::SeverityInput;
use crate::scenario::attributes::{fraction, input, money, number, positive_money, whole};
use crate::simulation::{SIMULATION, paths, seed};

const TREATIES: &str = "The two treaties";
const VALUE: &str = "Value of the company";

#[derive(Deserialize, JsonSchema)]
pub struct Inputs {
    /// # Capital u
    #[schemars(transform = money(10.0))]
    pub capital: f64,
    /// # Safety loading θ
    /// How far the premium, after dividends, exceeds the expected claims.
    #[schemars(transform = fraction(0.1).between(0.0, 100.0).slider(0.0, 0.5))]
    pub loading: f64,
    /// # Horizon T
    #[schemars(transform = number(1.0).unit(Unit::Years).between(0.01, 1000.0).log_slider(0.1, 20.0))]
    pub horizon: f64,
    /// # Claims a year λ
    #[schemars(transform = number(100.0).between(0.01, 1e5).log_slider(1.0, 1000.0))]
    pub claim_rate: f64,
    /// # Size of a claim
    #[schemars(transform = input(json!({ "family": "single-pareto", "shape": 2, "minimum": 1 })))]
    pub severity: SeverityInput,
    /// # Cover of the largest claims
    #[schemars(transform = input(json!({ "kind": "largest" })).folded(TREATIES))]
    pub cover: CoverInput,
    /// # Retention of the excess of loss, L
    #[schemars(transform = input(json!({ "kind": "matched" })).folded(TREATIES))]
    pub retention: Retention,
    /// # Charge the surplus, with this reinsurer's loading
    /// Otherwise the reinsurance is paid for out of dividends.
    #[schemars(transform = fraction(0.3).between(0.0, 10.0).slider(0.0, 1.0).off().folded(TREATIES))]
    pub reinsurer_loading: Option<f64>,
    /// # Dividend a year d
    /// Paid steadily until ruin, from premium beyond the loading.
    #[schemars(transform = money(10.0).folded(VALUE))]
    pub dividend: f64,
    /// # Discount rate ρ
    /// Compounded continuously.
    #[schemars(transform = fraction(0.05).slider(0.0, 0.2).folded(VALUE))]
    pub discount_rate: f64,
    /// # Simulated paths
    #[schemars(transform = paths(10_000).folded(SIMULATION))]
    pub paths: u32,
    /// # Seed
    #[schemars(transform = seed())]
    pub seed: u32,
}

#[derive(Clone, Copy, Deserialize, JsonSchema)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum CoverInput {
    /// # Largest claims, in full
    Largest {
        /// # Claims covered r
        #[schemars(transform = whole(1).between(1.0, 100.0).slider(1.0, 10.0))]
        claims: u32,
    },
    /// # ECOMOR
    /// The excess of the largest claims over the next largest.
    Ecomor {
        /// # Claims covered r
        #[schemars(transform = whole(3).between(1.0, 100.0).slider(1.0, 10.0))]
        claims: u32,
    },
}

#[derive(Clone, Copy, Deserialize, JsonSchema)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum Retention {
    /// # Matched
    /// Both treaties are expected to recover the same.
    Matched,
    /// # A percentile of the claims
    Percentile {
        /// # Level
        #[schemars(transform = fraction(0.98).between(0.01, 0.999_999).slider(0.5, 0.999))]
        level: f64,
    },
    /// # An amount
    Amount {
        /// # Retention
        #[schemars(transform = positive_money(5.0))]
        amount: f64,
    },
}

impl CoverInput {
    pub fn cover(self) -> LargestClaims {
        match self {
            Self::Largest { claims } => LargestClaims { count: claims, is_ecomor: false },
            Self::Ecomor { claims } => LargestClaims { count: claims, is_ecomor: true },
        }
    }
}

pub fn presets() -> Vec<(&'static str, Value)> {
    let inverse_gaussian = json!({ "family": "inverse-gaussian", "mean": 2, "shape": 1.5 });
    let danish = json!({
        "severity": { "family": "empirical" }, "claim_rate": 197, "capital": 100, "loading": 0.2,
        "cover": { "kind": "ecomor" }, "reinsurer_loading": 0.3, "paths": 5000,
    });
    vec![
        ("Pareto claims", json!({})),
        ("Gamma claims", json!({ "severity": { "family": "gamma", "shape": 2, "scale": 1 } })),
        ("Inverse Gaussian claims", json!({ "severity": inverse_gaussian })),
        ("No end in sight", json!({ "horizon": 138, "retention": { "kind": "percentile" }, "paths": 400 })),
        ("Danish fires, ECOMOR at a price", danish),
    ]
}
