//! The policies, and the process of the force of interest.

use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::life::{LifeTableInput, age};
use crate::report::Unit;
use crate::scenario::attributes::{Attributes, fraction, input, number, positive_money, whole};
use crate::simulation::{SIMULATION, paths, seed};

#[derive(Deserialize, JsonSchema)]
pub struct Inputs {
    /// # Force of interest
    #[schemars(transform = input(json!({ "kind": "ornstein-uhlenbeck" })))]
    pub interest: Interest,
    /// # Contract
    #[schemars(transform = input(json!("term")))]
    pub contract: Cover,
    /// # Term n
    #[schemars(transform = whole(25).unit(Unit::Years).between(1.0, 80.0).slider(1.0, 60.0))]
    pub term: u32,
    /// # Age x
    #[schemars(transform = age(30))]
    pub age: u32,
    /// # A limited number of policies c
    /// Without it, they are so many that deaths are as expected.
    #[schemars(transform = whole(1000).between(1.0, 1e9).log_slider(1.0, 1e6).off())]
    pub policies: Option<u32>,
    /// # Chance that the premium suffices
    #[schemars(transform = fraction(0.995).between(0.5, 0.9999).slider(0.9, 0.999))]
    pub level: f64,

    /// # Sum insured
    /// For an annuity, the yearly payment.
    #[schemars(transform = positive_money(1.0).folded(POLICY))]
    pub sum_insured: f64,
    /// # Life table
    #[schemars(transform = input(json!({ "sample": "canada-1980-82-male" })).folded(POLICY))]
    pub life_table: LifeTableInput,
    /// # A premium to test
    /// Gives the chance that it suffices.
    #[schemars(transform = positive_money(0.04).off().folded(POLICY))]
    pub trial_premium: Option<f64>,

    /// # Simulated paths
    #[schemars(transform = paths(100_000).folded(SIMULATION))]
    pub paths: Option<u32>,
    /// # Seed
    #[schemars(transform = seed())]
    pub seed: u32,
}

const POLICY: &str = "The policy";

#[derive(Clone, Copy, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Cover {
    /// # Term assurance
    Term,
    /// # Endowment
    Endowment,
    /// # Temporary annuity, in arrear
    Annuity,
}

#[derive(Clone, Copy, Deserialize, JsonSchema)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum Interest {
    /// # Reverting to a mean (Ornstein-Uhlenbeck)
    OrnsteinUhlenbeck {
        /// # Today δ₀
        #[schemars(transform = force(0.1))]
        start: f64,
        /// # In the long run δ
        #[schemars(transform = force(0.06))]
        mean: f64,
        /// # Mean reversion α
        #[schemars(transform = number(0.1).between(0.0, 3.0).slider(0.0, 1.0))]
        mean_reversion: f64,
        /// # Volatility σ
        #[schemars(transform = volatility())]
        volatility: f64,
    },
    /// # Independent each year (white noise)
    WhiteNoise {
        /// # Mean δ
        #[schemars(transform = force(0.06))]
        mean: f64,
        /// # Volatility σ
        #[schemars(transform = volatility())]
        volatility: f64,
    },
}

fn force(default: f64) -> Attributes {
    fraction(default).between(-0.05, 0.3).slider(0.0, 0.15)
}

fn volatility() -> Attributes {
    fraction(0.01).between(0.0, 0.1).slider(0.0, 0.04)
}

pub fn presets() -> Vec<(&'static str, Value)> {
    vec![
        ("Parker's 25 years", json!({})),
        ("Five years", json!({ "term": 5, "trial_premium": 0.005602, "paths": 50_000 })),
        ("1,000 policies", json!({ "policies": 1000, "paths": 20_000 })),
        ("White noise", json!({ "interest": { "kind": "white-noise" }, "paths": 20_000 })),
        (
            "Pensioners",
            json!({ "contract": "annuity", "age": 65, "term": 35, "life_table": { "sample": "pma92-c20" }, "paths": 20_000 }),
        ),
    ]
}
