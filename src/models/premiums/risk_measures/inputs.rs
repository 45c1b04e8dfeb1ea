use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::{Value, json};

use super::measure::Measure;
use crate::report::Unit;
use crate::risk::measures::Distortion;
use crate::risk::severity::SeverityInput;
use crate::scenario::attributes::{flag, fraction, input, money, number};
use crate::simulation::{SIMULATION, paths, seed};

const UTILITY: &str = "Mean value, Swiss and zero utility";
const WEIGHTS: &str = "Distortion and Esscher mixture";

#[derive(Deserialize, JsonSchema)]
pub struct Inputs {
    /// # Measure
    #[schemars(transform = input(json!("haezendonck")))]
    pub measure: Measure,
    /// # Level p
    /// The tail probability α is 1 − p.
    #[schemars(transform = fraction(0.99).between(0.01, 0.999_999).slider(0.5, 0.999))]
    pub level: f64,
    /// # Loss S
    #[schemars(transform = input(json!({ "family": "gamma", "shape": 2, "scale": 50 })))]
    pub severity: SeverityInput,
    /// # Power k
    /// A higher power gives large losses more weight.
    #[schemars(transform = number(2.0).between(1.0, 10.0).slider(1.0, 6.0))]
    pub power: f64,
    /// # Risk aversion β
    /// Per unit of money, so it changes with the currency.
    #[schemars(transform = money(0.005).unit(Unit::PerMoney).between(1e-30, 1e6))]
    pub risk_aversion: f64,
    /// # Swiss weight z
    /// From the mean value principle at 0 to zero utility at 1.
    #[schemars(transform = number(0.5).between(0.0, 1.0).slider(0.0, 1.0).folded(UTILITY))]
    pub swiss_weight: f64,
    /// # Function of the Swiss and zero-utility premiums
    #[schemars(transform = input(json!("power")).folded(UTILITY))]
    pub utility: Utility,
    /// # Hold these three premiums to the level
    /// Otherwise they are the classical ones, with α = 1.
    #[schemars(transform = flag(false).folded(UTILITY))]
    pub premiums_at_level: bool,
    /// # Distortion g
    #[schemars(transform = input(json!({ "kind": "proportional-hazard" })).folded(WEIGHTS))]
    pub distortion: DistortionInput,
    /// # Esscher mixture
    /// Each row is an Esscher premium at a multiple of β. The weights are scaled to add to 100%.
    #[schemars(transform = input(json!([
        { "multiple": 0, "weight": 0.25 }, { "multiple": 1, "weight": 0.5 }, { "multiple": 2, "weight": 0.25 }
    ])).rows(1, 50).folded(WEIGHTS))]
    pub mixture: Vec<MixtureRow>,
    /// # A second loss
    /// The two are measured apart and together.
    #[schemars(transform = input(json!({ "family": "lognormal", "mu": 4, "sigma": 0.8 })).off().folded("Two risks"))]
    pub second_severity: Option<SeverityInput>,
    /// # Bootstrap samples
    /// For observed losses: how far the measure could differ in another sample.
    #[schemars(transform = paths(1000).off().folded(SIMULATION))]
    pub paths: Option<u32>,
    /// # Seed
    #[schemars(transform = seed())]
    pub seed: u32,
}

#[derive(Clone, Copy, PartialEq, Eq, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Utility {
    /// # Power
    /// With the power k.
    Power,
    /// # Exponential
    /// With the risk aversion β.
    Exponential,
}

#[derive(Clone, Copy, Deserialize, JsonSchema)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum DistortionInput {
    /// # Proportional hazard
    /// The chance u becomes u to the power 1/ρ.
    ProportionalHazard {
        /// # Index ρ
        #[schemars(transform = number(2.0).between(1.0, 10.0).slider(1.0, 5.0))]
        index: f64,
    },
    /// # Dual power
    /// The expected largest of so many copies of the loss.
    DualPower {
        /// # Copies
        #[schemars(transform = number(5.0).between(1.0, 1e4).log_slider(1.0, 100.0))]
        power: f64,
    },
    /// # Wang
    /// Moves each probability along the normal curve.
    Wang {
        /// # Shift λ
        #[schemars(transform = number(1.0).between(0.0, 5.0).slider(0.0, 3.0))]
        shift: f64,
    },
    /// # Tail value at risk
    /// The chance u becomes u/α, up to 1.
    Tvar,
}

#[derive(Clone, Copy, Deserialize, JsonSchema)]
pub struct MixtureRow {
    /// # Multiple of β
    #[schemars(transform = number(1.0).between(0.0, 1000.0).required())]
    pub multiple: f64,
    /// # Weight
    #[schemars(transform = fraction(0.0).required())]
    pub weight: f64,
}

impl DistortionInput {
    pub fn at_tail(self, tail: f64) -> Distortion {
        match self {
            Self::ProportionalHazard { index } => Distortion::ProportionalHazard { index },
            Self::DualPower { power } => Distortion::DualPower { power },
            Self::Wang { shift } => Distortion::Wang { shift },
            Self::Tvar => Distortion::Shortfall { tail, share: 1.0 },
        }
    }
}

pub fn presets() -> Vec<(&'static str, Value)> {
    let exponential = json!({ "family": "exponential", "mean": 1 });
    let pareto = json!({ "family": "pareto", "shape": 2.5, "scale": 150 });
    let danish = json!({
        "severity": { "family": "empirical" }, "measure": "tvar", "risk_aversion": 0.01, "paths": 500,
    });
    vec![
        ("Gamma loss (synthetic)", json!({})),
        ("Exponential (synthetic)", json!({ "severity": exponential, "level": 0.95, "risk_aversion": 0.25 })),
        ("Heavy tail (synthetic)", json!({ "severity": pareto, "measure": "distortion" })),
        ("Two risks (synthetic)", json!({ "measure": "excess-orlicz", "second_severity": {} })),
        ("Danish fire losses", danish),
    ]
}
