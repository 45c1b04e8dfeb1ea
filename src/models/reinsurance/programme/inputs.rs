use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::risk::arrivals::HistoryInput;
use crate::risk::count::CountInput;
use crate::risk::programme::Pricing;
use crate::risk::severity::SeverityInput;
use crate::scenario::attributes::{flag, fraction, input, money, positive_money};
use crate::simulation::{SIMULATION, paths, seed};

#[derive(Deserialize, JsonSchema)]
pub struct Inputs {
    /// # Layers on each claim
    /// They see each claim after the policy limit and, unless you choose otherwise, the quota share. They must not overlap.
    #[schemars(transform = input(json!([
        { "limit": 10, "retention": 10, "annual_deductible": 2,
          "reinstatements": { "kind": "limited", "rates": [1, 0.5] } },
        { "limit": 20, "retention": 20 },
    ])).rows(0, 5))]
    pub layers: Vec<LayerInput>,
    /// # Stop loss
    /// It covers the year's total after all the other covers.
    #[schemars(transform = input(json!({})))]
    pub stop_loss: Option<StopLoss>,
    /// # Quota share
    #[schemars(transform = input(json!({})))]
    pub quota_share: Option<QuotaShare>,
    /// # Number of claims
    #[schemars(transform = input(json!({ "family": "poisson", "mean": 10 })))]
    pub count: CountInput,
    /// # Size of a claim
    #[schemars(transform = input(json!({ "family": "pareto", "shape": 2.5, "scale": 6 })))]
    pub severity: SeverityInput,
    /// # Maximum payment on each claim
    /// The policy limit.
    #[schemars(transform = positive_money(50.0))]
    pub max_payment: Option<f64>,
    /// # Level of VaR and TVaR
    #[schemars(transform = fraction(0.995).between(0.5, 0.9999).slider(0.9, 0.999).folded("Capital"))]
    pub level: f64,
    /// # Capital
    #[schemars(transform = input(json!("var")).folded("Capital"))]
    pub capital_measure: CapitalMeasure,
    /// # Past losses
    /// What each layer would have paid on them is shown beside the model's price.
    #[schemars(transform = input(json!({ "losses": { "sample": "danish-fire" } })).off().folded("Burning cost"))]
    pub history: Option<HistoryInput>,
    /// # Choose the span of the net's grid
    /// A smaller one gives more digits, and takes longer. It is adjusted to put the retentions on the grid.
    #[schemars(transform = positive_money(0.1).off().folded("Grid"))]
    pub span: Option<f64>,
    /// # Simulated years
    /// They give the ceded total, and the net when two or more layers have annual terms.
    #[schemars(transform = paths(100_000).folded(SIMULATION))]
    pub paths: Option<u32>,
    /// # Seed
    #[schemars(transform = seed())]
    pub seed: u32,
}

/// # Layer
#[derive(Deserialize, JsonSchema)]
pub struct LayerInput {
    /// # Limit
    #[schemars(transform = positive_money(10.0).required())]
    pub limit: f64,
    /// # Retention
    #[schemars(transform = money(40.0).required())]
    pub retention: f64,
    /// # Annual deductible
    #[schemars(transform = money(0.0).folded("Terms and price"))]
    pub annual_deductible: f64,
    /// # Reinstatements
    #[schemars(transform = input(json!({ "kind": "unlimited" })).folded("Terms and price"))]
    pub reinstatements: Reinstatements,
    /// # Share placed
    /// At 0% the layer is not bought, but the table of covers still shows its price.
    #[schemars(transform = fraction(1.0).slider(0.0, 1.0).folded("Terms and price"))]
    pub placed: f64,
    /// # Price
    #[schemars(transform = input(json!({ "kind": "loading" })).folded("Terms and price"))]
    pub pricing: Pricing,
}

#[derive(Deserialize, JsonSchema)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum Reinstatements {
    /// # Unlimited and free
    Unlimited,
    /// # A fixed number
    Limited {
        /// # Price of each
        /// As a share of the initial premium. With no rows, the limit is paid only once a year.
        #[schemars(transform = input(json!([1])).rows(0, 12))]
        rates: Vec<Rate>,
    },
}

#[derive(Deserialize, JsonSchema)]
#[schemars(title = "Rate", transform = fraction(1.0).between(0.0, 10.0).required())]
pub struct Rate(pub f64);

#[derive(Clone, Copy, Deserialize, JsonSchema)]
pub struct StopLoss {
    /// # Limit
    #[schemars(transform = positive_money(20.0))]
    pub limit: f64,
    /// # Retention
    #[schemars(transform = money(45.0))]
    pub retention: f64,
    /// # Price
    #[schemars(transform = input(json!({ "kind": "loading" })).folded("Price"))]
    pub pricing: Pricing,
}

#[derive(Clone, Copy, Deserialize, JsonSchema)]
pub struct QuotaShare {
    /// # Share ceded q
    #[schemars(transform = fraction(0.2).between(0.0, 0.999).slider(0.0, 0.9))]
    pub ceded_share: f64,
    /// # Gross premium
    #[schemars(transform = money(50.0))]
    pub gross_premium: f64,
    /// # Ceding commission
    /// As a share of the ceded premium.
    #[schemars(transform = fraction(0.15).slider(0.0, 0.5))]
    pub commission: f64,
    /// # The layers come first
    /// They then see whole claims, and the quota share takes its part of their recoveries and their premiums.
    #[schemars(transform = flag(false))]
    pub after_layers: bool,
}

#[derive(Clone, Copy, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum CapitalMeasure {
    /// # VaR less the mean
    Var,
    /// # TVaR less the mean
    Tvar,
}

pub fn presets() -> Vec<(&'static str, Value)> {
    let reinstated = |limit: f64, retention: f64, rates: &[f64]| json!({ "limit": limit, "retention": retention, "reinstatements": { "kind": "limited", "rates": rates } });
    let priced = |mut layer: Value| {
        layer["pricing"] = json!({ "kind": "deviation" });
        layer
    };
    vec![
        ("Quota share, two layers, stop loss", json!({})),
        (
            "A catastrophe tower",
            json!({
                "count": { "mean": 1.5 }, "severity": { "family": "lognormal", "mu": 2.5, "sigma": 1.3 },
                "max_payment": null, "quota_share": null, "stop_loss": null,
                "layers": [
                    priced(reinstated(50.0, 50.0, &[1.0, 1.0])),
                    priced(reinstated(100.0, 100.0, &[1.0])),
                    priced(reinstated(300.0, 200.0, &[1.0])),
                ],
            }),
        ),
        (
            "Stop loss alone",
            json!({
                "quota_share": null, "layers": [], "capital_measure": "tvar",
                "stop_loss": { "limit": 50, "retention": 70 },
            }),
        ),
        (
            "Danish fires and their burning cost",
            json!({
                "count": { "mean": 197 }, "severity": { "family": "empirical" }, "max_payment": null,
                "quota_share": null, "stop_loss": null, "history": {}, "paths": 20_000,
                "layers": [
                    { "limit": 30, "retention": 20, "annual_deductible": 20 },
                    { "limit": 150, "retention": 50, "placed": 0.8 },
                ],
            }),
        ),
    ]
}
