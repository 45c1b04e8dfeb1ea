use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::models::ruin::catastrophes;
use crate::report::Unit;
use crate::risk::count::check_expected_claims;
use crate::risk::ruin::LEAST_MEAN;
use crate::risk::ruin::finite::{FiniteApproximation, Process};
use crate::risk::severity::SeverityInput;
use crate::scenario::Error;
use crate::scenario::attributes::{fraction, input, money, number, positive_money};
use crate::simulation::{SIMULATION, paths, seed};

#[derive(Deserialize, JsonSchema)]
pub struct Inputs {
    /// # Capital u
    #[schemars(transform = money(10.0))]
    pub capital: f64,
    /// # Horizon T
    #[schemars(transform = number(5.0).unit(Unit::Years).between(0.001, 1000.0).log_slider(0.1, 100.0))]
    pub horizon: f64,
    /// # Safety loading θ
    /// How far the premium exceeds the expected claims. It may be negative.
    #[schemars(transform = fraction(0.3).between(-0.99, 100.0).slider(-0.25, 1.0))]
    pub loading: f64,
    /// # Claims a year λ
    #[schemars(transform = number(catastrophes::RATE).between(0.001, 1e6).log_slider(0.1, 1000.0))]
    pub claim_rate: f64,
    /// # Target probability of ruin
    #[schemars(transform = fraction(0.005).between(1e-12, 0.99).log_slider(1e-4, 0.2))]
    pub target: f64,
    /// # Size of a claim
    #[schemars(transform = input(catastrophes::mixture()))]
    pub severity: SeverityInput,
    /// # Simulated paths
    #[schemars(transform = paths(100_000).folded(SIMULATION))]
    pub paths: Option<u32>,
    /// # Sampling
    #[schemars(transform = input(json!("automatic")).folded(SIMULATION))]
    pub sampling: Sampling,
    /// # Seed
    #[schemars(transform = seed())]
    pub seed: u32,
    /// # Method of the table by horizon and capital
    #[schemars(transform = input(json!("reference")).folded("Charts and tables"))]
    pub table_method: TableMethod,
    /// # Largest capital in the charts
    #[schemars(transform = positive_money(50.0).off().folded("Charts and tables"))]
    pub chart_capital: Option<f64>,
}

#[derive(Clone, Copy, PartialEq, Eq, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Sampling {
    /// # Automatic
    /// Importance sampling if the probability of ruin is below 0.1%.
    Automatic,
    /// # Plain
    Plain,
    /// # Importance sampling
    /// Draws paths on which ruin is common, and weights them back.
    Importance,
}

#[derive(Clone, Copy, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum TableMethod {
    /// # Reference
    Reference,
    /// # De Vylder
    DeVylder,
    /// # Corrected diffusion
    CorrectedDiffusion,
    /// # Segerdahl
    Segerdahl,
    /// # Diffusion
    Diffusion,
}

impl TableMethod {
    pub fn approximation(self) -> Option<FiniteApproximation> {
        match self {
            Self::Reference => None,
            Self::DeVylder => Some(FiniteApproximation::DeVylder),
            Self::CorrectedDiffusion => Some(FiniteApproximation::CorrectedDiffusion),
            Self::Segerdahl => Some(FiniteApproximation::Segerdahl),
            Self::Diffusion => Some(FiniteApproximation::Diffusion),
        }
    }
}

impl Inputs {
    /// The claims that are expected in so many years, which is the time that a [`Process`] keeps.
    pub fn claims_in(&self, years: f64) -> f64 {
        self.claim_rate * years
    }

    pub fn process(&self) -> Result<Process, Error> {
        check_expected_claims(self.claims_in(self.horizon), "claim_rate")?;
        let claims = self.severity.law("severity")?;
        let mean = claims.mean();
        if mean.is_infinite() {
            return Err(Error::input(
                "severity",
                "The mean claim is infinite, so no loading gives a premium.",
            ));
        }
        if mean < LEAST_MEAN {
            return Err(Error::input("severity", "The mean claim is all but zero."));
        }
        Ok(Process::new(claims, (1.0 + self.loading) * mean))
    }
}

pub fn presets() -> Vec<(&'static str, Value)> {
    let exponential = json!({ "family": "exponential", "mean": 1.0 / 6.3789 });
    let danish = json!({ "family": "empirical" });
    vec![
        ("US catastrophes, two exponentials", json!({})),
        ("Exponential fit", json!({ "severity": exponential, "capital": 1, "horizon": 1 })),
        ("Lognormal fit", json!({ "severity": catastrophes::lognormal(), "capital": 5 })),
        ("Burr fit", json!({ "severity": catastrophes::burr(), "capital": 20, "horizon": 10 })),
        ("A rare ruin", json!({ "capital": 50, "horizon": 1 })),
        ("Underpriced", json!({ "loading": -0.1, "capital": 20 })),
        (
            "Danish fire losses",
            json!({ "severity": danish, "claim_rate": 197, "loading": 0.2, "capital": 100, "horizon": 1 }),
        ),
    ]
}
