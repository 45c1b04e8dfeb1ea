use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::risk::count::CountInput;
use crate::risk::severity::SeverityInput;
use crate::scenario::attributes::{fraction, input, money, number, positive_money};

const LATTICE: &str = "On a lattice";

#[derive(Deserialize, JsonSchema)]
pub struct Inputs {
    /// # The two losses of one event
    #[schemars(transform = input(json!("independent")))]
    pub dependence: Dependence,
    /// # First layer
    #[schemars(transform = input(json!({ "limit": 10, "retention": 20 })))]
    pub first_layer: LayerInput,
    /// # Second layer
    #[schemars(transform = input(json!({ "limit": 10, "retention": 30 })))]
    pub second_layer: LayerInput,
    /// # Number of events
    /// Poisson, negative binomial or binomial.
    #[schemars(transform = input(json!({ "family": "poisson", "mean": 1 })))]
    pub count: CountInput,
    /// # Size of a loss
    #[schemars(transform = input(json!({ "family": "pareto", "shape": 3, "scale": 10 })))]
    pub severity: SeverityInput,
    /// # Another law for the second risk
    #[schemars(transform = input(json!({ "family": "pareto", "shape": 3, "scale": 20 })).off().folded("Dependence"))]
    pub second_severity: Option<SeverityInput>,
    /// # Shape α of the bivariate Pareto
    /// A lower one ties the losses closer. Otherwise it is the shape of the first Pareto law, or 3 for any other law.
    #[schemars(transform = number(3.0).between(0.1, 1000.0).log_slider(0.2, 20.0).off().folded("Dependence"))]
    pub joint_shape: Option<f64>,
    /// # Level of VaR and TVaR
    #[schemars(transform = fraction(0.995).between(0.5, 0.99999).slider(0.9, 0.999).folded("Charts and level"))]
    pub level: f64,
    /// # Highest retention in the charts
    #[schemars(transform = positive_money(200.0).folded("Charts and level"))]
    pub highest_retention: f64,
    /// # Span h
    /// The joint law and the inputs below move each layer's losses onto multiples of this.
    #[schemars(transform = positive_money(1.0).folded(LATTICE))]
    pub span: f64,
    /// # Threshold that both totals exceed
    #[schemars(transform = money(2.0).folded(LATTICE))]
    pub threshold: f64,
    /// # Exact total of the first layer
    #[schemars(transform = money(0.0).folded(LATTICE))]
    pub first_total: f64,
    /// # Exact total of the second layer
    #[schemars(transform = money(1.0).folded(LATTICE))]
    pub second_total: f64,
    /// # Annual terms
    /// A table shows what the two layers pay under them.
    #[schemars(transform = input(json!({})).off().folded(LATTICE))]
    pub annual_terms: Option<AnnualTerms>,
}

#[derive(Clone, Copy, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Dependence {
    /// # Independent
    /// The layers share only the number of events.
    Independent,
    /// # Bivariate Pareto
    /// Large losses come together. With other laws of loss, this is the survival Clayton copula.
    BivariatePareto,
    /// # One and the same
    /// Both layers cover the first risk.
    SameRisk,
}

#[derive(Clone, Copy, Deserialize, JsonSchema)]
pub struct LayerInput {
    /// # Retention
    #[schemars(transform = money(20.0))]
    pub retention: f64,
    /// # Limit
    #[schemars(transform = positive_money(10.0))]
    pub limit: Option<f64>,
}

#[derive(Clone, Copy, Deserialize, JsonSchema)]
pub struct AnnualTerms {
    /// # First layer's annual deductible
    #[schemars(transform = money(2.0))]
    pub first_deductible: f64,
    /// # First layer's annual limit
    /// Its limit times one more than its reinstatements.
    #[schemars(transform = positive_money(20.0))]
    pub first_limit: f64,
    /// # Second layer's annual deductible
    #[schemars(transform = money(0.0))]
    pub second_deductible: f64,
    /// # Second layer's annual limit
    #[schemars(transform = positive_money(10.0))]
    pub second_limit: f64,
}

pub fn presets() -> Vec<(&'static str, Value)> {
    vec![
        ("Mata's example: shared events", json!({})),
        ("Bivariate Pareto losses", json!({ "dependence": "bivariate-pareto" })),
        ("Two layers of one risk", json!({ "dependence": "same-risk" })),
        (
            "Clustered events, annual terms",
            json!({
                "dependence": "bivariate-pareto", "annual_terms": {},
                "count": { "family": "negative-binomial", "size": 2, "probability": 0.2 },
            }),
        ),
    ]
}
