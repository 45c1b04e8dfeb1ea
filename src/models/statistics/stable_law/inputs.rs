//! A law to look at, and returns to fit.

use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::risk::series::{Meaning, observation, optional_date, synthetic};
use crate::samples::markets::{Index, MarketSample};
use crate::scenario::attributes::{LARGEST_AMOUNT, SMALLEST_AMOUNT, fraction, input, number};
use crate::simulation::{SIMULATION, paths, seed};

const PLACES: &str = "Where to evaluate it";

#[derive(Deserialize, JsonSchema)]
pub struct Inputs {
    /// # Law
    #[schemars(transform = input(json!({ "kind": "given" })))]
    pub law: LawInput,
    /// # Level of VaR
    /// It is the loss in the lower tail.
    #[schemars(transform = fraction(0.99).between(0.5, 0.999_999).slider(0.9, 0.999))]
    pub level: f64,
    /// # Form of the location
    #[schemars(transform = input(json!("s1")))]
    pub form: Form,
    /// # Values
    #[schemars(transform = input(json!([-0.1, -0.02, 0, 0.02])).rows(0, 100).folded(PLACES))]
    pub values: Vec<Place>,
    /// # Probabilities
    #[schemars(transform = input(json!([0.001, 0.01, 0.05, 0.5, 0.95, 0.99])).rows(0, 50).folded(PLACES))]
    pub probabilities: Vec<Level>,
    /// # Samples, to test a fit
    /// Each is drawn from the fitted law, and fitted again.
    #[schemars(transform = paths(200).between(100.0, 10_000.0).log_slider(100.0, 1e4).off().folded(SIMULATION))]
    pub paths: Option<u32>,
    /// # Seed
    #[schemars(transform = seed())]
    pub seed: u32,
}

#[derive(Deserialize, JsonSchema)]
#[schemars(title = "Value", transform = observation().continuing(0.01))]
pub struct Place(pub f64);

#[derive(Deserialize, JsonSchema)]
#[schemars(title = "Probability", transform = fraction(0.5).between(1e-9, 0.999_999_999).required())]
pub struct Level(pub f64);

#[derive(Clone, Copy, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Form {
    /// # S1
    /// For an index above 1, the location is the mean.
    S1,
    /// # S0
    /// The location is near the mode, and the law has no jump at an index of 1.
    S0,
}

#[derive(Deserialize, JsonSchema)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum LawInput {
    /// # By its parameters
    Given {
        /// # Index α
        /// 2 is the normal law. Lower is heavier.
        #[schemars(transform = number(1.6411).between(0.3, 2.0).slider(0.5, 2.0))]
        index: f64,
        /// # Skewness β
        #[schemars(transform = number(-0.0126).between(-1.0, 1.0).slider(-1.0, 1.0))]
        skewness: f64,
        /// # Scale σ
        #[schemars(transform = number(0.005).between(SMALLEST_AMOUNT, LARGEST_AMOUNT))]
        scale: f64,
        /// # Location μ
        #[schemars(transform = number(0.0005).between(-LARGEST_AMOUNT, LARGEST_AMOUNT))]
        location: f64,
    },
    /// # Fitted to a stock index
    /// To its daily log returns.
    Index {
        /// # Estimator
        #[schemars(transform = input(json!("likelihood")))]
        estimator: Estimator,
        /// # Sample
        #[schemars(transform = input(json!("eu-stock-markets")))]
        sample: MarketSample,
        /// # Index
        #[schemars(transform = input(json!("dax")))]
        market: Index,
    },
    /// # Fitted to my own values
    Own {
        /// # Estimator
        #[schemars(transform = input(json!("likelihood")))]
        estimator: Estimator,
        /// # They are
        /// The law is of the returns, so losses change their sign.
        #[schemars(transform = input(json!("returns")))]
        meaning: Meaning,
        /// # Values
        /// Prices go oldest first, or with their dates. It starts from synthetic returns.
        #[schemars(transform = input(synthetic_returns()).rows(50, 50_000))]
        rows: Vec<Row>,
    },
}

#[derive(Deserialize, JsonSchema)]
pub struct Row {
    /// # Date
    #[schemars(transform = optional_date())]
    pub date: Option<String>,
    /// # Value
    #[schemars(transform = observation().known_as(&["return", "price", "close", "loss"]))]
    pub value: f64,
}

#[derive(Clone, Copy, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Estimator {
    /// # Maximum likelihood
    Likelihood,
    /// # Maximum likelihood, by FFT
    /// It needs an index above 1.1.
    LikelihoodFft,
    /// # Kogon and Williams's regression
    KogonWilliams,
    /// # Koutrouvelis's regressions
    Koutrouvelis,
    /// # McCulloch's quantiles
    Quantiles,
    /// # Press's moments
    /// They are poor, and are here for comparison.
    Moments,
}

impl Estimator {
    pub const ALL: [Self; 6] = [
        Self::Likelihood,
        Self::LikelihoodFft,
        Self::KogonWilliams,
        Self::Koutrouvelis,
        Self::Quantiles,
        Self::Moments,
    ];

    pub fn name(self) -> &'static str {
        [
            "Maximum likelihood",
            "Maximum likelihood, by FFT",
            "Kogon-Williams",
            "Koutrouvelis",
            "McCulloch",
            "Press",
        ][self as usize]
    }
}

fn synthetic_returns() -> Value {
    (0..200)
        .map(|place| json!({ "value": (100.0 * synthetic(place, 0.754_877_666)).round() / 1e4 }))
        .collect()
}

pub fn presets() -> Vec<(&'static str, Value)> {
    vec![
        ("The Dow Jones, as published", json!({})),
        ("Fitted to the DAX", json!({ "law": { "kind": "index" } })),
        (
            "Testing a fit to the FTSE",
            json!({ "law": { "kind": "index", "market": "ftse", "estimator": "kogon-williams" }, "paths": 100 }),
        ),
        (
            "Lévy's law",
            json!({ "law": { "kind": "given", "index": 0.5, "skewness": 1, "scale": 1, "location": 0 }, "values": [0.5, 1, 10] }),
        ),
    ]
}
