use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::models::ruin::catastrophes;
use crate::models::ruin::treaty::Reinsurance;
use crate::report::Unit;
use crate::risk::arrivals::{Algorithm, ArrivalsInput, HistoryInput};
use crate::risk::severity::SeverityInput;
use crate::scenario::attributes::{fraction, input, money, number, positive_money};
use crate::simulation::{SIMULATION, paths, seed};

const NET: &str = "Reinsurance, interest and dividends";

#[derive(Deserialize, JsonSchema)]
pub struct Inputs {
    /// # Capital u
    #[schemars(transform = money(400.0))]
    pub capital: f64,
    /// # Safety loading θ
    /// How far the premium exceeds the expected claims. It may be negative.
    #[schemars(transform = fraction(0.5).between(-0.99, 100.0).slider(-0.25, 1.0))]
    pub loading: f64,
    /// # Horizon T
    #[schemars(transform = number(11.0).unit(Unit::Years).between(0.01, 100.0).slider(1.0, 30.0))]
    pub horizon: f64,
    /// # Arrival of claims
    #[schemars(transform = input(json!({ "process": "poisson" })))]
    pub arrivals: ArrivalsInput,
    /// # Size of a claim
    #[schemars(transform = input(json!({ "family": "lognormal", "mu": -1.15101, "sigma": 1.3981 })))]
    pub severity: SeverityInput,
    /// # Set the premium for each expected claim
    /// It takes the place of the loading.
    #[schemars(transform = positive_money(1.25).off().folded("Premium"))]
    pub premium_per_claim: Option<f64>,
    /// # Reinsurance
    #[schemars(transform = input(json!({ "kind": "none" })).folded(NET))]
    pub reinsurance: Reinsurance,
    /// # Interest on the surplus
    /// The effective rate a year.
    #[schemars(transform = fraction(0.0).between(0.0, 0.2).slider(0.0, 0.1).folded(NET))]
    pub interest_rate: f64,
    /// # Dividend barrier
    /// Any surplus above it is paid out at once.
    #[schemars(transform = money(500.0).off().folded(NET))]
    pub dividend_barrier: Option<f64>,
    /// # Compare with dated losses
    /// They are drawn as one more path, and their dates are fitted.
    #[schemars(transform = input(json!({})).folded("Dated losses"))]
    pub history: Option<HistoryInput>,
    /// # Simulated paths
    #[schemars(transform = paths(20_000).folded(SIMULATION))]
    pub paths: u32,
    /// # A ruined path
    #[schemars(transform = input(json!("stop")).folded(SIMULATION))]
    pub after_ruin: AfterRuin,
    /// # Drawing Poisson and Cox arrivals
    #[schemars(transform = input(json!("automatic")).folded(SIMULATION))]
    pub algorithm: Algorithm,
    /// # Seed
    #[schemars(transform = seed())]
    pub seed: u32,
}

#[derive(Clone, Copy, PartialEq, Eq, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum AfterRuin {
    /// # Stays at zero
    Stop,
    /// # Carries on
    /// A deficit is borrowed at the same interest.
    Continue,
}

pub fn presets() -> Vec<(&'static str, Value)> {
    // The chapter's fits are in kroner, and these in millions: μ = 12.6645 − ln 10⁶, and the Burr
    // scale is 8,420,200^(1/τ) / 10⁶.
    let burr = json!({ "family": "burr", "shape": 0.8804, "power": 1.2749, "scale": 0.270428 });
    let resampled = json!({
        "severity": { "family": "empirical", "losses": { "sample": "danish-profits" } },
        "arrivals": { "intensity": { "form": "fitted" } },
        "capital": 50,
    });
    let net = json!({
        "capital": 20, "interest_rate": 0.03, "dividend_barrier": 100,
        "reinsurance": { "kind": "excess-of-loss", "retention": 5, "loading": 0.8 },
    });
    // 2.32·2π·sin 2π(t − 0.2) peaks a quarter of a year after 0.2.
    let seasons =
        json!({ "intensity": { "form": "seasonal", "rate": 35.32, "amplitude": 14.577, "peak": 0.45 } });
    vec![
        ("Danish fires", json!({})),
        ("Danish, Burr", json!({ "severity": burr })),
        ("Danish, resampled", resampled),
        ("Gross and net", net),
        ("US catastrophes", catastrophe(&seasons, catastrophes::lognormal())),
        ("US, Burr", catastrophe(&seasons, catastrophes::burr())),
        ("US, renewal", catastrophe(&json!({ "process": "renewal" }), catastrophes::lognormal())),
        ("Uncertain rate (synthetic)", synthetic("mixed-poisson")),
        ("Clusters (synthetic)", synthetic("shot-noise")),
    ]
}

fn catastrophe(arrivals: &Value, severity: Value) -> Value {
    json!({ "capital": 100, "horizon": 10, "arrivals": arrivals, "severity": severity, "history": null })
}

fn synthetic(process: &str) -> Value {
    json!({
        "capital": 30, "loading": 0.3, "horizon": 5, "history": null,
        "arrivals": { "process": process, "intensity": { "form": "constant", "rate": 20 } },
        "severity": { "family": "exponential", "mean": 1 },
    })
}
