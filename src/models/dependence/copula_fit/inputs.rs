use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::models::dependence::clouds::MOST_DOTS;
use crate::risk::copula::Copula;
use crate::risk::series::PairsInput;
use crate::scenario::attributes::{flag, fraction, input, number, whole};
use crate::simulation::seed;

#[derive(Deserialize, JsonSchema)]
pub struct Inputs {
    /// # What to do
    #[schemars(transform = input(json!({ "kind": "fit" })))]
    pub task: Task,
    /// # Seed
    /// Of the pairs that are drawn for the charts, and of the order given to a lump of ties.
    #[schemars(transform = seed().folded("Random pairs"))]
    pub seed: u32,
}

#[derive(Deserialize, JsonSchema)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum Task {
    /// # Fit copulas to data
    Fit {
        /// # Data
        #[schemars(transform = input(json!({ "kind": "indices" })))]
        data: PairsInput,
        /// # Fit them to
        #[schemars(transform = input(json!({ "kind": "all" })))]
        part: Part,
    },
    /// # Explore one copula
    Explore {
        /// # Copula
        #[schemars(transform = input(json!({ "family": "frank" })))]
        copula: Copula,
        /// # Set it by Kendall's τ instead
        #[schemars(transform = number(0.3).between(-1.0, 1.0).slider(-0.9, 0.9).off())]
        kendall_tau: Option<f64>,
        /// # Pairs to draw
        #[schemars(transform = whole(1500).between(10.0, MOST_DOTS as f64).slider(100.0, MOST_DOTS as f64))]
        pairs: u32,
    },
}

#[derive(Clone, Copy, Deserialize, JsonSchema)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum Part {
    /// # All the pairs
    All,
    /// # The largest of each block
    Maxima {
        /// # Pairs in a block
        #[schemars(transform = whole(20).between(2.0, 1000.0).slider(5.0, 60.0))]
        block_length: u32,
        /// # Fit extreme value laws as the margins
        /// Otherwise the ranks stand in for them.
        #[schemars(transform = flag(false))]
        fitted_margins: bool,
    },
    /// # The shocks, by what happened the day before
    /// Each series is first cleared of its own memory and changing volatility.
    Conditional {
        /// # Lags of the autoregression
        #[schemars(transform = whole(10).between(0.0, 20.0).slider(0.0, 20.0))]
        lags: u32,
        /// # An extreme day is in the outer
        /// At either end. The other days are split at the median.
        #[schemars(transform = fraction(0.15).between(0.01, 0.45).slider(0.05, 0.3))]
        extreme_share: f64,
    },
}

pub fn presets() -> Vec<(&'static str, Value)> {
    let part = |kind: &str| json!({ "task": { "kind": "fit", "part": { "kind": kind } } });
    let explore = |copula: Value| json!({ "task": { "kind": "explore", "copula": copula } });
    vec![
        ("Daily losses of the DAX and the CAC", json!({})),
        ("Their worst day in twenty", part("maxima")),
        ("After calm and wild days", part("conditional")),
        ("Explore Frank's copula", explore(json!({ "family": "frank" }))),
        ("Frank's, with negative dependence", explore(json!({ "family": "frank", "theta": -2.563 }))),
        ("Explore Gumbel's copula", explore(json!({ "family": "gumbel" }))),
    ]
}
