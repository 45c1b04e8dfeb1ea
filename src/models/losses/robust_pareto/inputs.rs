use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::risk::severity::Losses;
use crate::samples::tails::TailSample;
use crate::scenario::attributes::{Attributes, fraction, input, money, number, positive_money, whole};
use crate::simulation::{paths, seed};

pub const MOST_LOSSES: usize = 20_000;
pub const SPREAD_LEVELS: [f64; 5] = [0.13, 0.315, 0.5, 0.685, 0.87];
const EXPERIMENT: &str = "An experiment with outliers";

#[derive(Deserialize, JsonSchema)]
pub struct Inputs {
    /// # Large losses
    #[schemars(transform = input(json!({ "kind": "published" })))]
    pub losses: LossesInput,
    /// # Robust estimator
    #[schemars(transform = input(json!({ "kind": "generalised-median" })))]
    pub estimator: EstimatorInput,
    /// # Test another index too
    #[schemars(transform = number(1.0).between(0.01, 100.0).slider(0.3, 4.0).off())]
    pub other_index: Option<f64>,
    /// # Bootstrap samples
    /// For the robust estimate's interval, and the tests of the fit.
    #[schemars(transform = paths(2000))]
    pub paths: u32,
    /// # Multiply the largest losses by
    #[schemars(transform = number(1.0).between(1.0, 1e6).log_slider(1.0, 1000.0).folded(EXPERIMENT))]
    pub outlier_factor: f64,
    /// # How many of them
    #[schemars(transform = whole(2).between(1.0, MOST_LOSSES as f64).slider(1.0, 20.0).folded(EXPERIMENT))]
    pub outliers: u32,
    /// # Seed
    #[schemars(transform = seed())]
    pub seed: u32,
}

#[derive(Deserialize, JsonSchema)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum LossesInput {
    /// # A published set
    Published {
        /// # Sample
        #[schemars(transform = input(json!("wind-catastrophes")))]
        sample: TailSample,
    },
    /// # Single losses
    Single {
        /// # Losses
        #[schemars(transform = input(json!({ "sample": "danish-fire" })))]
        amounts: Losses,
        /// # Threshold σ
        /// Smaller losses are left out. Otherwise it is the smallest loss, and only larger ones are fitted.
        #[schemars(transform = positive_money(2.0).off())]
        threshold: Option<f64>,
        /// # They are rounded to
        /// Equal losses are then spread over their unit. Zero if they are exact.
        #[schemars(transform = money(0.0))]
        rounding: f64,
    },
    /// # Losses in groups
    Grouped {
        /// # Groups
        /// The losses of each are spread evenly over it. It starts from synthetic ones.
        #[schemars(transform = input(synthetic_groups()).rows(1, 5000))]
        groups: Vec<Group>,
        /// # Threshold σ
        /// Otherwise it is where the lowest group with a loss starts. Groups below it are left out.
        #[schemars(transform = positive_money(10.0).off())]
        threshold: Option<f64>,
    },
}

#[derive(Clone, Copy, Deserialize, JsonSchema)]
pub struct Group {
    /// # From
    #[schemars(transform = positive_money(10.0).required().known_as(&["lower", "lower bound", "low", "min"]))]
    pub from: f64,
    /// # To
    #[schemars(transform = positive_money(100.0).required().known_as(&["upper", "upper bound", "high", "max"]))]
    pub to: f64,
    /// # Count
    #[schemars(transform = whole(10).between(0.0, MOST_LOSSES as f64).required().known_as(&["number", "claims", "frequency"]))]
    pub count: u32,
}

fn synthetic_groups() -> Value {
    let groups = [(10, 15, 27), (15, 20, 12), (20, 30, 10), (30, 50, 6), (50, 100, 3), (100, 200, 1)];
    groups.iter().map(|(from, to, count)| json!({ "from": from, "to": to, "count": count })).collect()
}

#[derive(Deserialize, JsonSchema)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum EstimatorInput {
    /// # Generalised median
    /// The median of the estimates from every small set of the losses.
    GeneralisedMedian {
        /// # Losses in a set k
        #[schemars(transform = whole(3).between(2.0, 10.0).slider(2.0, 10.0))]
        size: u32,
    },
    /// # Trimmed mean
    Trimmed {
        /// # Share of the largest that is left out
        #[schemars(transform = trimming(0.05))]
        upper: f64,
        /// # Share of the smallest that is left out
        #[schemars(transform = trimming(0.0))]
        lower: f64,
    },
    /// # From quantiles
    Quantiles {
        /// # Levels
        #[schemars(transform = input(json!(SPREAD_LEVELS)).rows(2, 20))]
        levels: Vec<Level>,
    },
}

fn trimming(default: f64) -> Attributes {
    fraction(default).between(0.0, 0.49).slider(0.0, 0.3)
}

#[derive(Clone, Copy, Deserialize, JsonSchema)]
#[schemars(title = "Level", transform = fraction(0.5).between(1e-5, 0.9999).required())]
pub struct Level(pub f64);

pub fn presets() -> Vec<(&'static str, Value)> {
    let published = |sample: &str| json!({ "losses": { "kind": "published", "sample": sample } });
    vec![
        ("Wind catastrophes", json!({})),
        ("Liability claims", published("liability-claims")),
        ("Norwegian fires", published("norwegian-fire")),
        ("Wind, with two losses mistyped", json!({ "outlier_factor": 1000 })),
    ]
}
