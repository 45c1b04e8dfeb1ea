use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::risk::compound::{MAX_POINTS, Method, Rule};
use crate::risk::count::CountInput;
use crate::risk::deductible::Deductible;
use crate::risk::severity::SeverityInput;
use crate::scenario::attributes::{fraction, input, money, number, positive_money, whole};

#[derive(Deserialize, JsonSchema)]
pub struct Inputs {
    /// # Number of claims
    #[schemars(transform = input(json!({ "family": "poisson", "mean": 10 })))]
    pub count: CountInput,
    /// # Size of a claim
    #[schemars(transform = input(json!({ "family": "gamma", "shape": 2, "scale": 1 })))]
    pub severity: SeverityInput,
    /// # Level of VaR and TVaR
    #[schemars(transform = fraction(0.99).between(0.001, 0.999999).slider(0.8, 0.999))]
    pub level: f64,
    /// # Stop-loss retention
    #[schemars(transform = money(30.0))]
    pub retention: f64,
    /// # Deductible on each claim
    #[schemars(transform = input(json!({ "kind": "none" })).folded("Terms on each claim"))]
    pub deductible: Deductible,
    /// # Maximum payment on each claim
    #[schemars(transform = positive_money(5.0).off().folded("Terms on each claim"))]
    pub max_payment: Option<f64>,
    /// # Deductible on the year's total
    #[schemars(transform = input(json!({ "kind": "none" })).folded("Terms on the year"))]
    pub annual_deductible: Deductible,
    /// # Maximum payment in a year
    #[schemars(transform = positive_money(30.0).off().folded("Terms on the year"))]
    pub annual_max_payment: Option<f64>,
    /// # Method
    #[schemars(transform = input(json!("fft")).folded("Method and grid"))]
    pub method: Method,
    /// # Grid
    #[schemars(transform = input(json!({ "kind": "automatic" })).folded("Method and grid"))]
    pub grid: Grid,
    /// # Ruin with an uncertain claim rate
    /// The ratio of expected claims to premium is unknown, and taken to be Beta(α, β).
    #[schemars(transform = input(json!({})).off().folded("Ruin"))]
    pub uncertain_ruin: Option<UncertainRuin>,
}

#[derive(Clone, Copy, Deserialize, JsonSchema)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum Grid {
    /// # Automatic
    /// Refined until the figures settle. They are then those of the claim sizes as given.
    Automatic,
    /// # A fixed lattice
    /// The claims are moved onto multiples of a span, and the quantiles are those of the moved claims.
    Fixed {
        /// # Span h
        #[schemars(transform = positive_money(0.5))]
        span: f64,
        /// # Rule
        #[schemars(transform = input(json!("rounding")))]
        rule: Rule,
        /// # Least number of points
        /// More are taken if these do not reach the level.
        #[schemars(transform = whole(128).between(16.0, MAX_POINTS as f64).off())]
        points: Option<u32>,
    },
}

#[derive(Clone, Copy, Deserialize, JsonSchema)]
pub struct UncertainRuin {
    /// # α
    #[schemars(transform = number(18.0).between(0.05, 1000.0).log_slider(1.0, 200.0))]
    pub alpha: f64,
    /// # β
    #[schemars(transform = number(2.0).between(0.05, 1000.0).log_slider(0.5, 100.0))]
    pub beta: f64,
    /// # Capital u
    #[schemars(transform = money(10.0))]
    pub capital: f64,
}

pub fn presets() -> Vec<(&'static str, Value)> {
    let uniform: Vec<Value> =
        (0..150).map(|amount| json!({ "amount": amount, "probability": 1.0 / 150.0 })).collect();
    vec![
        ("Poisson, gamma claims", json!({})),
        (
            "100 lognormal claims",
            json!({
                "count": { "mean": 100 }, "severity": { "family": "lognormal", "mu": 7, "sigma": 1.5 },
                "level": 0.995, "retention": 500_000,
            }),
        ),
        (
            "Panjer on 1,000 claims",
            json!({
                "count": { "mean": 1000 }, "severity": { "family": "discrete" },
                "method": "panjer", "retention": 1750,
            }),
        ),
        (
            "Hesselager's example",
            json!({
                "count": { "family": "hypergeometric", "draws": 50, "marked": 50, "population": 200 },
                "severity": { "family": "discrete", "points": uniform }, "method": "hesselager", "retention": 1000,
            }),
        ),
        (
            "Waring count",
            json!({
                "count": { "family": "waring" }, "severity": { "family": "discrete" },
                "method": "hesselager", "retention": 10,
            }),
        ),
        (
            "Danish fires, 40 xs 10",
            json!({
                "count": { "mean": 197 }, "severity": { "family": "empirical" }, "retention": 150,
                "deductible": { "kind": "fixed", "amount": 10 }, "max_payment": 40,
                "annual_deductible": { "kind": "fixed", "amount": 50 }, "annual_max_payment": 160,
            }),
        ),
        (
            "Uncertain claim rate",
            json!({ "severity": { "family": "exponential" }, "retention": 15, "uncertain_ruin": {} }),
        ),
    ]
}
