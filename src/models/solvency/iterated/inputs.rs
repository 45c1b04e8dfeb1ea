//! The guarantee, its assets and the rule for its capital.

use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::{Value, json};

use super::tree::TreeInput;
use crate::report::Unit;
use crate::scenario::attributes::{Attributes, fraction, input, positive_money, whole};

const RULE: &str = "The levels";
const MARKET: &str = "The contract and the market";

#[derive(Deserialize, JsonSchema)]
pub struct Inputs {
    /// # Term T
    #[schemars(transform = years(20).between(1.0, 60.0).slider(1.0, 45.0))]
    pub term: u32,
    /// # Share in stocks θ
    #[schemars(transform = fraction(0.4).slider(0.0, 1.0))]
    pub stock_share: f64,
    /// # Measure
    #[schemars(transform = input(json!("var")))]
    pub measure: Measure,
    /// # How the level falls, further from maturity
    #[schemars(transform = input(json!("linear")))]
    pub schedule: Schedule,
    /// # It reaches its floor at K
    #[schemars(transform = years(8).between(2.0, 60.0).slider(2.0, 30.0))]
    pub threshold: u32,

    /// # Last year's level for VaR
    #[schemars(transform = level(0.995))]
    pub var_level: f64,
    /// # For TVaR
    #[schemars(transform = level(0.99))]
    pub tvar_level: f64,
    /// # Gap ε of the exponential schedule
    /// How far above its floor it would be at K.
    #[schemars(transform = fraction(0.001).between(1e-9, 0.01).log_slider(1e-6, 0.01).folded(RULE))]
    pub gap: f64,
    /// # My own levels
    /// For the year before the last, and so on backwards. The floor follows them.
    #[schemars(transform = input(json!([0.95, 0.9, 0.75])).rows(0, 59).folded(RULE))]
    pub own_levels: Vec<Level>,

    /// # Contribution
    #[schemars(transform = positive_money(1000.0).folded(MARKET))]
    pub contribution: f64,
    /// # Guaranteed rate
    /// Continuously compounded, like the other rates.
    #[schemars(transform = rate(0.015))]
    pub guaranteed_rate: f64,
    /// # Risk-free rate r
    #[schemars(transform = rate(0.015))]
    pub risk_free_rate: f64,
    /// # Drift of stocks μ
    #[schemars(transform = rate(0.05564))]
    pub stock_drift: f64,
    /// # Their volatility σ
    #[schemars(transform = fraction(0.18415).slider(0.0, 0.4).folded(MARKET))]
    pub stock_volatility: f64,
    /// # Years since the start t
    #[schemars(transform = years(0).between(0.0, 59.0).slider(0.0, 44.0).folded(MARKET))]
    pub elapsed: u32,
    /// # Assets now
    /// Without it, the contribution.
    #[schemars(transform = positive_money(1000.0).off().folded(MARKET))]
    pub assets: Option<f64>,

    /// # Two strategies on a tree
    #[schemars(transform = input(json!({})).folded("Why plain VaR is inconsistent"))]
    pub tree: Option<TreeInput>,
}

#[derive(Deserialize, JsonSchema)]
#[schemars(title = "Level", transform = fraction(0.5).between(0.0, 0.9999).required())]
pub struct Level(pub f64);

fn years(default: u32) -> Attributes {
    whole(default).unit(Unit::Years)
}

fn level(default: f64) -> Attributes {
    fraction(default).between(0.6, 0.9999).slider(0.9, 0.999).folded(RULE)
}

fn rate(default: f64) -> Attributes {
    fraction(default).between(-0.1, 0.3).slider(0.0, 0.1).folded(MARKET)
}

#[derive(Clone, Copy, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Measure {
    /// # VaR
    Var,
    /// # TVaR
    Tvar,
}

#[derive(Clone, Copy, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Schedule {
    /// # It stays constant
    Constant,
    /// # In a straight line
    Linear,
    /// # As a square
    Square,
    /// # Exponentially
    Exponential,
    /// # By my own levels
    Own,
}

pub fn presets() -> Vec<(&'static str, Value)> {
    vec![
        ("20 years, falling levels", json!({})),
        ("99.5% every year", json!({ "schedule": "constant" })),
        ("TVaR, as a square", json!({ "measure": "tvar", "schedule": "square", "term": 8 })),
        ("Five years left, after poor returns", json!({ "elapsed": 15, "assets": 1200 })),
    ]
}
