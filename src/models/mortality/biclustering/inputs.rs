//! The data, and how they are cut into blocks.

use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::life::projection::{MortalityInput, WindowInputs};
use crate::scenario::attributes::{input, whole};

const PAIRS: &str = "Singular pairs";

#[derive(Deserialize, JsonSchema)]
pub struct Inputs {
    /// # Deaths and exposures
    #[schemars(transform = input(json!({ "sample": "denmark-male" })))]
    pub mortality: MortalityInput,
    /// # Groups of ages
    #[schemars(transform = whole(4).between(2.0, 10.0).slider(2.0, 10.0))]
    pub age_groups: u32,
    /// # Groups of years
    #[schemars(transform = whole(5).between(2.0, 10.0).slider(2.0, 10.0))]
    pub year_groups: u32,
    /// # Normalisation
    #[schemars(transform = input(json!("log")))]
    pub normalisation: Normalisation,
    /// # Method
    #[schemars(transform = input(json!("spectral")))]
    pub method: Method,
    /// # Pairs to use
    #[schemars(transform = whole(1).between(1.0, 6.0).slider(1.0, 6.0).folded(PAIRS))]
    pub pairs: u32,
    /// # Choose them among the first few
    /// Those that steps fit best are kept. Without it, the first ones are.
    #[schemars(transform = whole(3).between(1.0, 10.0).slider(1.0, 10.0).off().folded(PAIRS))]
    pub candidates: Option<u32>,
    #[serde(flatten)]
    pub cells: WindowInputs<60, 60>,
}

#[derive(Clone, Copy, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Normalisation {
    /// # Logarithms, less the means of age and year
    Log,
    /// # Rates, scaled by the sums of age and year
    Scale,
}

#[derive(Clone, Copy, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Method {
    /// # Steps in the singular vectors
    Spectral,
    /// # Rates projected on those vectors
    Projected,
    /// # Hierarchical, complete linkage
    Complete,
    /// # Hierarchical, average linkage
    Average,
}

impl Method {
    pub const ALL: [Self; 4] = [Self::Spectral, Self::Projected, Self::Complete, Self::Average];

    pub fn label(self) -> &'static str {
        ["Singular vectors", "Projected rates", "Complete linkage", "Average linkage"][self as usize]
    }
}

pub fn presets() -> Vec<(&'static str, Value)> {
    vec![
        ("Danish men, 60 to 89", json!({})),
        ("Ages 40 to 60, mostly noise", json!({ "first_age": 40, "last_age": 60 })),
        ("Danish women: a cohort", json!({ "mortality": { "sample": "denmark-female" }, "pairs": 2 })),
        ("Scaled rates", json!({ "normalisation": "scale" })),
    ]
}
