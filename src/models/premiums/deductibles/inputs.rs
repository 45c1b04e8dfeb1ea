use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::math::pow;
use crate::risk::deductible::Deductible;
use crate::risk::severity::SeverityInput;
use crate::scenario::attributes::{fraction, input, number, positive_money};

#[derive(Deserialize, JsonSchema)]
pub struct Inputs {
    /// # Deductible
    #[schemars(transform = input(json!({ "kind": "fixed", "amount": 500_000 })))]
    pub deductible: Deductible,
    /// # Size of a loss
    #[schemars(transform = input(danish_lognormal()))]
    pub severity: SeverityInput,
    /// # Target saving
    /// The share of the premium that a deductible should remove.
    #[schemars(transform = fraction(0.5).between(0.0001, 0.9999).slider(0.01, 0.99))]
    pub target_saving: f64,
    /// # Maximum payment
    /// The most that is paid on one loss, after the deductible and the coinsurance.
    #[schemars(transform = positive_money(5e6).off().folded("Limit and coinsurance"))]
    pub max_payment: Option<f64>,
    /// # Insurer's share
    /// The share of what is left after the deductible that the insurer pays.
    #[schemars(transform = fraction(1.0).between(0.01, 1.0).slider(0.01, 1.0).folded("Limit and coinsurance"))]
    pub insurer_share: f64,
    /// # Inflation of losses
    /// Losses grow by this, while the deductible and the maximum payment stay as they are.
    #[schemars(transform = fraction(0.0).between(-0.9, 10.0).slider(-0.2, 0.5).folded("Inflation and frequency"))]
    pub inflation: f64,
    /// # Losses a year
    /// The expected number before the deductible, including those too small to be paid.
    #[schemars(transform = number(1.0).between(1e-6, 1e9).log_slider(0.01, 1000.0).folded("Inflation and frequency"))]
    pub losses_per_year: f64,
    /// # A second size of loss
    /// Priced beside the first, such as observed losses beside a fitted law.
    #[schemars(transform = input(danish_pareto()).off().folded("Compare"))]
    pub second_severity: Option<SeverityInput>,
}

// Burnecki, Nowicka-Zagrajek and Wyłomańska's fits to Danish fire losses of profit, in kroner.

fn danish_lognormal() -> Value {
    json!({ "family": "lognormal", "mu": 12.6645, "sigma": 1.3981 })
}

fn danish_pareto() -> Value {
    json!({ "family": "pareto", "shape": 1.7439, "scale": 675_220 })
}

fn danish_burr() -> Value {
    json!({ "family": "burr", "shape": 0.8804, "power": 1.2749, "scale": pow(8.4202e6, 1.0 / 1.2749) })
}

pub fn presets() -> Vec<(&'static str, Value)> {
    vec![
        ("Danish fire, lognormal fit", json!({})),
        (
            "Pareto fit, franchise",
            json!({ "severity": danish_pareto(), "deductible": { "kind": "franchise" } }),
        ),
        (
            "Burr fit, limited proportional",
            json!({
                "severity": danish_burr(),
                "second_severity": danish_lognormal(),
                "deductible": { "kind": "limited-proportional" },
            }),
        ),
        ("Disappearing", json!({ "deductible": { "kind": "disappearing" }, "target_saving": 0.25 })),
        ("10% inflation", json!({ "inflation": 0.1, "losses_per_year": 10 })),
        ("Observed losses", json!({ "severity": { "family": "empirical" }, "deductible": { "amount": 2 } })),
    ]
}
