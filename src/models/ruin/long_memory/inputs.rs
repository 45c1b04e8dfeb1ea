use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::math::pow;
use crate::models::ruin::portfolio::{claim_rate, drift, horizon};
use crate::risk::ruin::diffusion::{Brownian, FractionalSurplus};
use crate::risk::severity::Losses;
use crate::scenario::attributes::{fraction, input, number, positive_money, whole};
use crate::simulation::{SIMULATION, paths, seed};

#[derive(Clone, Deserialize, JsonSchema)]
pub struct Inputs {
    /// # Hurst index H
    /// At 0.5 the claims are independent. The higher it is, the longer their memory.
    #[schemars(transform = number(0.7).between(0.5, 0.99).slider(0.5, 0.95))]
    pub hurst_index: f64,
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
    /// # Mean claim μ
    #[schemars(transform = positive_money(20.0))]
    pub mean_claim: f64,
    /// # Spread of a claim σ
    /// The total of n claims has a standard deviation of σ times n to the power H.
    #[schemars(transform = positive_money(10.0))]
    pub spread: f64,
    /// # Target probability of ruin
    #[schemars(transform = fraction(0.005).between(1e-6, 0.2).log_slider(1e-4, 0.2).folded(MORE))]
    pub target: f64,
    /// # Pickands' constant
    /// For the large-capital formula. It is known only at H = 0.5, where it is 1, and at H = 1, where it is 0.564.
    #[schemars(transform = number(0.8).between(0.5, 1.0).slider(0.5, 1.0).off().folded(MORE))]
    pub pickands_constant: Option<f64>,
    /// # Estimate H from past claims
    /// Single claims, or totals of equal periods, in the order of time. The estimate is shown, and not used.
    #[schemars(transform = input(json!({ "sample": "danish-fire" })).off().folded("Past claims"))]
    pub losses: Option<Losses>,
    /// # Simulated paths
    #[schemars(transform = paths(20_000).folded(SIMULATION))]
    pub paths: u32,
    /// # Dates on a path
    /// They are rounded up to a power of two.
    #[schemars(transform = whole(256).between(64.0, 4096.0).log_slider(64.0, 4096.0).folded(SIMULATION))]
    pub dates: u32,
    /// # Seed
    #[schemars(transform = seed())]
    pub seed: u32,
}

const MORE: &str = "Target and large-capital formula";

impl Inputs {
    pub fn surplus(&self) -> FractionalSurplus {
        self.surplus_with(self.hurst_index)
    }

    pub fn surplus_with(&self, hurst: f64) -> FractionalSurplus {
        let drift = drift(self.annual_premium, self.claim_rate * self.mean_claim);
        FractionalSurplus { drift, deviation: self.spread * pow(self.claim_rate, hurst), hurst }
    }

    /// The same portfolio with H = 0.5.
    pub fn independent(&self) -> Brownian {
        Brownian { drift: self.surplus().drift, variance: self.claim_rate * self.spread * self.spread }
    }
}

pub fn presets() -> Vec<(&'static str, Value)> {
    vec![
        ("Hurst index 0.7", json!({})),
        ("Hurst index 0.8", json!({ "hurst_index": 0.8 })),
        ("A higher premium", json!({ "annual_premium": 60 })),
        ("Independent claims", json!({ "hurst_index": 0.5 })),
    ]
}
