use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::finance::interest_rate;
use crate::life::projection::{MortalityInput, WindowInputs};
use crate::scenario::attributes::{flag, fraction, input, whole};
use crate::simulation::{SIMULATION, paths, seed};

const PROJECTION: &str = "Projection";

#[derive(Deserialize, JsonSchema)]
pub struct Inputs {
    /// # Deaths and exposures
    #[schemars(transform = input(json!({ "sample": "denmark-male" })))]
    pub mortality: MortalityInput,
    /// # Age to show
    #[schemars(transform = whole(65).between(0.0, 110.0).slider(0.0, 100.0))]
    pub age: u32,
    /// # Years ahead
    #[schemars(transform = whole(20).between(1.0, 100.0).slider(1.0, 100.0))]
    pub horizon: u32,
    /// # Method of fitting
    #[schemars(transform = input(json!("poisson")))]
    pub method: Method,

    #[serde(flatten)]
    pub window: WindowInputs<55, 60>,

    /// # Level of the interval
    #[schemars(transform = fraction(0.95).between(0.5, 0.999).slider(0.5, 0.995).folded(PROJECTION))]
    pub level: f64,
    /// # Allow for error in the drift
    /// The trend is itself an estimate, and far ahead its error matters most.
    #[schemars(transform = flag(false).folded(PROJECTION))]
    pub drift_uncertainty: bool,
    /// # Start from the last observed rates
    /// In place of the fitted ones. The projection then joins the data, but keeps that year's noise.
    #[schemars(transform = flag(false).folded(PROJECTION))]
    pub start_from_observed: bool,
    /// # Age at which the death rate reaches 1
    /// Above the last fitted age, the log rate runs straight to this point and then stays level.
    #[schemars(transform = whole(110).between(100.0, 120.0).slider(100.0, 120.0).folded(PROJECTION))]
    pub plateau_age: u32,
    /// # Interest rate for annuities
    #[schemars(transform = interest_rate(0.03).folded(PROJECTION))]
    pub interest_rate: f64,

    /// # Compare the ages at death with
    #[schemars(transform = input(json!({ "sample": "denmark-female" })).off().folded("A second population"))]
    pub reference_population: Option<MortalityInput>,

    /// # Simulated paths
    /// For the spread of life expectancies and annuity values. The intervals of the rates are exact.
    #[schemars(transform = paths(10_000).folded(SIMULATION))]
    pub paths: Option<u32>,
    /// # Seed
    #[schemars(transform = seed())]
    pub seed: u32,
}

#[derive(Clone, Copy, PartialEq, Eq, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Method {
    /// # Poisson likelihood
    Poisson,
    /// # Singular value decomposition
    Svd,
    /// # The same, with each year's deaths matched
    DeathsMatched,
}

pub fn presets() -> Vec<(&'static str, Value)> {
    let female = json!({ "sample": "denmark-female" });
    vec![
        ("Danish males", json!({})),
        ("Danish females", json!({ "mortality": female })),
        ("The trend since 1995", json!({ "first_year": 1995, "drift_uncertainty": true })),
        (
            "Backtest from 1993",
            json!({ "method": "deaths-matched", "first_age": 57, "last_age": 90, "last_year": 1993, "horizon": 19 }),
        ),
        ("From birth", json!({ "first_age": 0, "last_age": 98, "age": 0 })),
        ("Males against females", json!({ "reference_population": female })),
    ]
}
