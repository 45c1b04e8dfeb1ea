use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::risk::reserving::{LagShare, MOST_LAGS, MOST_ORIGINS, TriangleInput, Ultimate};
use crate::scenario::attributes::{LARGEST_AMOUNT, input, number};
use crate::simulation::{paths, seed};

#[derive(Deserialize, JsonSchema)]
pub struct Inputs {
    /// # The true means
    #[schemars(transform = input(json!({ "kind": "given" })))]
    pub truth: TruthInput,
    /// # Power of the variance p
    /// A cell with the mean μ has the variance φμᵖ.
    #[schemars(transform = number(1.0).between(1.0, 2.0).slider(1.0, 2.0))]
    pub power: f64,
    /// # Law of a cell
    #[schemars(transform = input(json!("gamma")))]
    pub law: Law,
    /// # Simulated triangles
    #[schemars(transform = paths(100_000))]
    pub paths: u32,
    /// # Seed
    #[schemars(transform = seed())]
    pub seed: u32,
}

#[derive(Deserialize, JsonSchema)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum TruthInput {
    /// # Given
    Given {
        /// # Dispersion φ
        #[schemars(transform = number(2.0).between(1e-12, LARGEST_AMOUNT).log_slider(0.1, 20.0))]
        dispersion: f64,
        /// # Expected ultimates
        /// Oldest origin first.
        #[schemars(transform = input(json!([100, 100, 100, 100, 100])).rows(2, MOST_ORIGINS))]
        ultimates: Vec<Ultimate>,
        /// # Payment pattern
        /// The share paid at each lag, from lag 0. The shares must add to 100%.
        #[schemars(transform = input(json!([0.3, 0.3, 0.2, 0.1, 0.1])).rows(2, MOST_LAGS))]
        pattern: Vec<LagShare>,
    },
    /// # Fitted to a triangle
    /// Its own chain ladder is taken as the truth, with the dispersion of its residuals.
    Fitted {
        /// # Claims triangle
        #[schemars(transform = input(json!({ "sample": "genins" })))]
        triangle: TriangleInput,
    },
}

#[derive(Clone, Copy, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Law {
    /// # Gamma
    Gamma,
    /// # A multiple of a Poisson count
    Poisson,
    /// # Lognormal
    Lognormal,
}

pub fn presets() -> Vec<(&'static str, Value)> {
    let fitted = |sample: &str| json!({ "truth": { "kind": "fitted", "triangle": { "sample": sample } }, "paths": 20_000 });
    vec![
        ("Five synthetic years", json!({})),
        ("Few, large claims", json!({ "truth": { "kind": "given", "dispersion": 10 }, "law": "poisson" })),
        ("Taylor and Ashe", fitted("genins")),
        ("Reinsurance Association", fitted("raa")),
    ]
}
