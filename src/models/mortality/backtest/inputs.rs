//! The data, and how they are cut into fits and tests.

use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::life::age;
use crate::life::projection::{MortalityInput, WindowInputs};
use crate::report::Unit;
use crate::scenario::attributes::{flag, fraction, input, whole};

pub const LEAST_YEARS: u32 = 4;
const INTERVALS: &str = "The intervals";

#[derive(Deserialize, JsonSchema)]
pub struct Inputs {
    /// # Deaths and exposures
    #[schemars(transform = input(json!({ "sample": "denmark-male" })))]
    pub mortality: MortalityInput,
    /// # Design
    #[schemars(transform = input(json!({ "kind": "fixed" })))]
    pub design: Design,
    /// # Years in each fit
    #[schemars(transform = whole(20).unit(Unit::Years).between(f64::from(LEAST_YEARS), 150.0).slider(4.0, 35.0))]
    pub window: u32,
    /// # Ages to chart
    #[schemars(transform = input(json!([65, 85])).rows(1, 3))]
    pub chart_ages: Vec<ChartAge>,
    /// # Level
    #[schemars(transform = fraction(0.95).between(0.5, 0.999).slider(0.5, 0.99).folded(INTERVALS))]
    pub level: f64,
    /// # Allow for the error in the drift
    #[schemars(transform = flag(false).folded(INTERVALS))]
    pub drift_error: bool,
    /// # Allow for chance in the deaths
    #[schemars(transform = flag(false).folded(INTERVALS))]
    pub poisson_error: bool,
    #[serde(flatten)]
    pub cells: WindowInputs<57, 60, 90>,
}

#[derive(Deserialize, JsonSchema)]
#[schemars(title = "Age", transform = age(75).required())]
pub struct ChartAge(pub u32);

#[derive(Clone, Copy, Deserialize, JsonSchema)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum Design {
    /// # Fixed
    /// One fit to the first years forecasts all the later ones.
    Fixed,
    /// # Jumping
    /// The fit moves on by some years at a time, and forecasts as many.
    Jumping {
        /// # Jump
        #[schemars(transform = whole(5).unit(Unit::Years).between(1.0, 50.0).slider(1.0, 15.0))]
        jump: u32,
    },
    /// # Rolling
    /// The fit moves on a year at a time, and always forecasts the last year.
    Rolling,
}

pub fn presets() -> Vec<(&'static str, Value)> {
    vec![
        ("Danish men, from 1993", json!({})),
        ("Five years at a time", json!({ "design": { "kind": "jumping" } })),
        ("Closing in on 2012", json!({ "design": { "kind": "rolling" } })),
        (
            "Danish women, wider intervals",
            json!({ "mortality": { "sample": "denmark-female" }, "drift_error": true, "poisson_error": true }),
        ),
    ]
}
