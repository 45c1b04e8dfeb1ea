//! The wealth that is shared, and the investors who share it.

use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::scenario::attributes::{Attributes, fraction, input, number, positive_money};

#[derive(Deserialize, JsonSchema)]
pub struct Inputs {
    /// # Investors
    /// With wealth x, an investor's risk tolerance is a + R·x. They start with a share of the total and some cash.
    #[schemars(transform = input(investors(&[[0.0, 20.0, 0.16], [0.0, 2.5, 0.35], [0.0, 1.0, 0.49]])).rows(2, 10))]
    pub investors: Vec<Investor>,
    /// # Total wealth at the end
    #[schemars(transform = input(json!({ "kind": "uniform" })))]
    pub wealth: WealthInput,
}

#[derive(Clone, Copy, Deserialize, JsonSchema)]
pub struct Investor {
    /// # R
    /// Cautiousness: one over the relative risk aversion, if a is zero.
    #[schemars(transform = number(1.0).between(0.0, 50.0).required().known_as(&["cautiousness"]))]
    pub cautiousness: f64,
    /// # a
    #[schemars(transform = amount().known_as(&["tolerance"]))]
    pub base_tolerance: f64,
    /// # Share
    #[schemars(transform = fraction(0.0).required())]
    pub share: f64,
    /// # Cash
    #[schemars(transform = amount())]
    pub cash: f64,
}

#[derive(Deserialize, JsonSchema)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum WealthInput {
    /// # Uniform
    Uniform {
        /// # Lowest m
        #[schemars(transform = wealth(0.3))]
        lowest: f64,
        /// # Highest M
        #[schemars(transform = wealth(20.0))]
        highest: f64,
    },
    /// # Lognormal, within limits
    Lognormal {
        /// # Median, before the limits
        #[schemars(transform = wealth(8.0))]
        median: f64,
        /// # Volatility
        #[schemars(transform = fraction(0.4).between(0.01, 2.0).slider(0.05, 1.0))]
        volatility: f64,
        /// # Lowest m
        #[schemars(transform = wealth(2.0))]
        lowest: f64,
        /// # Highest M
        #[schemars(transform = wealth(25.0))]
        highest: f64,
    },
    /// # Scenarios
    Scenarios {
        /// # Scenarios
        /// It starts from synthetic ones.
        #[schemars(transform = input(json!([{ "wealth": 5 }, { "wealth": 10, "weight": 2 }, { "wealth": 16 }])).rows(2, 1000))]
        rows: Vec<Scenario>,
    },
}

#[derive(Deserialize, JsonSchema)]
pub struct Scenario {
    /// # Wealth
    #[schemars(transform = wealth(10.0).required().continuing(1.0).known_as(&["total", "value"]))]
    pub wealth: f64,
    /// # Weight
    #[schemars(transform = number(1.0).between(1e-9, 1e9).known_as(&["probability", "chance"]))]
    pub weight: f64,
}

fn wealth(default: f64) -> Attributes {
    positive_money(default).between(1e-6, 1e12)
}

fn amount() -> Attributes {
    number(0.0).unit(crate::report::Unit::Money).between(-1e12, 1e12)
}

fn investors(rows: &[[f64; 3]]) -> Value {
    rows.iter().map(|[base, cautiousness, share]| json!({ "cautiousness": cautiousness, "base_tolerance": base, "share": share })).collect()
}

pub fn presets() -> Vec<(&'static str, Value)> {
    vec![
        ("The source's three investors", json!({})),
        (
            "Usual risk aversions",
            json!({ "investors": investors(&[[0.0, 1.0, 0.2], [0.0, 0.4, 0.4], [0.0, 0.15, 0.4]]), "wealth": { "kind": "lognormal" } }),
        ),
        (
            "A pool with exponential utilities",
            json!({ "investors": investors(&[[6.0, 0.0, 0.2], [3.0, 0.0, 0.4], [1.0, 0.0, 0.4]]) }),
        ),
    ]
}
