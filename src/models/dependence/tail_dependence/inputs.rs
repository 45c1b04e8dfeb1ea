use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::risk::copula::Copula;
use crate::risk::series::PairsInput;
use crate::scenario::attributes::{Attributes, fraction, input, whole};
use crate::simulation::{paths, seed};

#[derive(Deserialize, JsonSchema)]
pub struct Inputs {
    /// # The two risks
    #[schemars(transform = input(json!({ "kind": "copula" })))]
    pub source: Source,
    /// # Samples in the study of the estimators
    #[schemars(transform = paths(1000).log_slider(100.0, 1e5))]
    pub paths: Option<u32>,
    /// # Seed
    #[schemars(transform = seed())]
    pub seed: u32,
}

#[derive(Deserialize, JsonSchema)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum Source {
    /// # Have a given copula
    Copula {
        /// # Copula
        #[schemars(transform = input(json!({ "family": "student" })))]
        copula: Copula,
        /// # Chance of an extreme
        #[schemars(transform = fraction(0.01).between(1e-6, 0.5).log_slider(1e-4, 0.2))]
        tail_probability: f64,
        /// # Pairs in a sample m
        #[schemars(transform = whole(500).between(30.0, 10_000.0).log_slider(100.0, 5000.0))]
        sample_length: u32,
        /// # Tail size k
        /// So many of a sample's largest values count as extreme.
        #[schemars(transform = tail_size(25))]
        tail_size: u32,
    },
    /// # Are observed
    Data {
        /// # Data
        #[schemars(transform = input(json!({ "kind": "indices" })))]
        data: PairsInput,
        /// # Tail size k
        /// So many of the largest values count as extreme.
        #[schemars(transform = tail_size(100))]
        tail_size: u32,
    },
}

fn tail_size(default: u32) -> Attributes {
    whole(default).between(1.0, 10_000.0).slider(5.0, 250.0)
}

pub fn presets() -> Vec<(&'static str, Value)> {
    let copula = |copula: Value| json!({ "source": { "kind": "copula", "copula": copula }, "paths": 200 });
    vec![
        ("Student's t, with no correlation", json!({})),
        ("Daily losses of the DAX and the CAC", json!({ "source": { "kind": "data" }, "paths": 200 })),
        ("Gaussian: dependent, but not in the limit", copula(json!({ "family": "gaussian" }))),
        ("Gumbel: the upper tail alone", copula(json!({ "family": "gumbel" }))),
    ]
}
