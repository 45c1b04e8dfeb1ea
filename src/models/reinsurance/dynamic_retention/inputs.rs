use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::risk::ruin::LEAST_MEAN;
use crate::risk::schedule::Schedule;
use crate::risk::severity::{Claims, SeverityInput};
use crate::scenario::Error;
use crate::scenario::attributes::{fraction, input, money, number, positive_money};
use crate::simulation::{SIMULATION, paths, seed};

#[derive(Deserialize, JsonSchema)]
pub struct Inputs {
    /// # Capital s
    #[schemars(transform = money(2.0))]
    pub capital: f64,
    /// # Safety loading
    /// How far the insurer's premium exceeds the expected claims.
    #[schemars(transform = fraction(0.5).between(-0.99, 10.0).slider(0.01, 1.0))]
    pub loading: f64,
    /// # Reinsurer's loading θ
    /// How far its premium exceeds what it expects to pay.
    #[schemars(transform = fraction(0.7).between(0.0, 10.0).slider(0.0, 3.0))]
    pub reinsurer_loading: f64,
    /// # Size of a claim
    #[schemars(transform = input(json!({ "family": "exponential", "mean": 1 })))]
    pub severity: SeverityInput,
    /// # Added to every claim
    #[schemars(transform = money(0.0).folded("Claims and target"))]
    pub shift: f64,
    /// # Claims a year λ
    /// It scales the premiums and the time, and changes no probability.
    #[schemars(transform = number(1.0).between(0.001, 1e6).log_slider(0.1, 1000.0).folded("Claims and target"))]
    pub claim_rate: f64,
    /// # Target probability of ruin
    #[schemars(transform = fraction(0.005).between(1e-12, 0.99).log_slider(1e-4, 0.2).folded("Claims and target"))]
    pub target: f64,
    /// # Largest capital in the charts
    #[schemars(transform = positive_money(15.0).off().folded("Charts"))]
    pub chart_capital: Option<f64>,
    /// # Choose the step of the grid
    /// A smaller one gives more digits, and takes longer.
    #[schemars(transform = positive_money(0.005).off().folded("Grid"))]
    pub step: Option<f64>,
    /// # Simulated paths
    #[schemars(transform = paths(20_000).off().folded(SIMULATION))]
    pub paths: Option<u32>,
    /// # Seed
    #[schemars(transform = seed())]
    pub seed: u32,
}

impl Inputs {
    pub fn claims(&self) -> Result<Claims, Error> {
        let claims = self.severity.law("severity")?;
        if claims.mean().is_infinite() {
            return Err(Error::input(
                "severity",
                "The mean claim is infinite, so no loading gives a premium.",
            ));
        }
        if claims.mean() < LEAST_MEAN {
            return Err(Error::input("severity", "The mean claim is all but zero."));
        }
        Ok(Schedule::new(&[(0.0, self.shift, 1.0)]).apply(&claims))
    }
}

pub fn presets() -> Vec<(&'static str, Value)> {
    let danish = json!({
        "severity": { "family": "empirical" }, "claim_rate": 197, "loading": 0.2, "reinsurer_loading": 0.4,
        "capital": 50,
    });
    vec![
        ("Exponential claims", json!({})),
        ("Shifted exponential", json!({ "shift": 1, "reinsurer_loading": 2.5, "capital": 7 })),
        (
            "Pareto claims",
            json!({ "severity": { "family": "pareto", "shape": 2, "scale": 1 }, "capital": 5 }),
        ),
        ("Danish fire losses", danish),
        ("Checked by simulation", json!({ "paths": 20_000 })),
    ]
}
