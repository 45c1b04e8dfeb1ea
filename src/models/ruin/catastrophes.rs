//! Burnecki, Miśta and Weron's fits to US catastrophe losses, in billions of dollars.

use serde_json::{Value, json};

use crate::math::{ln, pow};

/// Catastrophes a year.
pub const RATE: f64 = 34.2;

pub fn mixture() -> Value {
    json!({ "family": "exponential-mixture", "components": [
        { "weight": 0.0584, "mean": 1.0 / 0.359 }, { "weight": 0.9416, "mean": 1.0 / 7.5088 },
    ] })
}

pub fn lognormal() -> Value {
    json!({ "family": "lognormal", "mu": 18.3806 - ln(1e9), "sigma": 1.1052 })
}

pub fn pareto() -> Value {
    json!({ "family": "pareto", "shape": 3.4081, "scale": 0.44767 })
}

pub fn burr() -> Value {
    json!({ "family": "burr", "shape": 0.4801, "power": 2.1524, "scale": pow(3.9495e16, 1.0 / 2.1524) / 1e9 })
}
