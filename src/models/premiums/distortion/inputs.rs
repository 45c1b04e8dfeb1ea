use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::{Value, json};

use super::liability::Liability;
use crate::math::grid::significant;
use crate::math::{choose, powi};
use crate::report::Unit;
use crate::risk::severity::SeverityInput;
use crate::scenario::Error;
use crate::scenario::attributes::{Attributes, fraction, input, money, number, positive_money};

const OTHERS: &str = "Other distortions and margins";

#[derive(Deserialize, JsonSchema)]
pub struct Inputs {
    /// # Esscher parameter a
    /// The risk aversion, per unit of the liability.
    #[schemars(transform = money(0.001).unit(Unit::PerMoney).between(0.0, 1e6))]
    pub risk_aversion: f64,
    /// # Cost of capital c
    /// The return asked on the capital between the mean and the TVaR.
    #[schemars(transform = fraction(0.06).slider(0.0, 0.25))]
    pub cost_of_capital: f64,
    /// # Tail probability α
    #[schemars(transform = fraction(0.01).between(1e-6, 0.99).log_slider(0.001, 0.25))]
    pub tail_probability: f64,
    /// # Liability, in units
    #[schemars(transform = input(json!({ "kind": "any" })))]
    pub liability: LiabilityInput,
    /// # Price of one unit today
    /// For a fixed payment date, the price of a zero-coupon bond.
    #[schemars(transform = unit_price())]
    pub unit_price: f64,
    /// # Wang shift λ
    #[schemars(transform = number(0.25).between(0.0, 5.0).slider(0.0, 2.0).folded(OTHERS))]
    pub wang_shift: f64,
    /// # Proportional hazard index ρ
    #[schemars(transform = number(1.25).between(1.0, 10.0).slider(1.0, 3.0).folded(OTHERS))]
    pub hazard_index: f64,
    /// # A margin of my own
    /// Shows the confidence level that it amounts to.
    #[schemars(transform = money(100.0).off().folded(OTHERS))]
    pub margin: Option<f64>,
    /// # Value it again after news
    /// The weights stay those of today.
    #[schemars(transform = input(json!({})).off().folded("A later date"))]
    pub later: Option<Later>,
    /// # A prudent life table as a distortion
    #[schemars(transform = input(json!({})).off().folded("Life table"))]
    pub mortality: Option<Mortality>,
}

fn unit_price() -> Attributes {
    number(1.0).between(1e-6, 1e6).slider(0.1, 1.5)
}

#[derive(Deserialize, JsonSchema)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum LiabilityInput {
    /// # A family of losses, or a table
    Any {
        /// # Law
        #[schemars(transform = input(json!({ "family": "gamma", "shape": 25, "scale": 40 })))]
        severity: SeverityInput,
    },
    /// # Normal
    Normal {
        /// # Mean
        #[schemars(transform = positive_money(1000.0))]
        mean: f64,
        /// # Standard deviation
        #[schemars(transform = positive_money(200.0))]
        sd: f64,
    },
}

#[derive(Deserialize, JsonSchema)]
pub struct Later {
    /// # Liability, given the news
    #[schemars(transform = input(json!({ "kind": "normal", "mean": 1250, "sd": 150 })))]
    pub liability: LiabilityInput,
    /// # Price of one unit then
    #[schemars(transform = unit_price())]
    pub unit_price: f64,
}

#[derive(Clone, Copy, Deserialize, JsonSchema)]
pub struct Mortality {
    /// # Best-estimate probability of death q
    #[schemars(transform = death_probability(0.01))]
    pub best_estimate: f64,
    /// # Prudent probability of death q*
    /// Higher for a death benefit, and lower for an annuity.
    #[schemars(transform = death_probability(0.012))]
    pub prudent: f64,
}

fn death_probability(default: f64) -> Attributes {
    fraction(default).between(1e-9, 0.999_999).log_slider(1e-4, 0.5)
}

impl LiabilityInput {
    /// The law, for the input at the path `at`.
    pub fn law(&self, at: &str) -> Result<Liability, Error> {
        match *self {
            Self::Any { ref severity } => {
                Ok(Liability::Any(severity.risk("severity").map_err(|error| error.inside(at))?))
            }
            Self::Normal { mean, sd } if sd < 1e-5 * mean => {
                let message =
                    "It must be at least 0.001% of the mean. For a certain amount, use a table of one row.";
                Err(Error::input("sd", message).inside(at))
            }
            Self::Normal { mean, sd } => Ok(Liability::Normal { mean, sd }),
        }
    }
}

/// 500 on each death among 200 lives, each of which has a chance of 1%.
fn death_benefits() -> Value {
    let point = |deaths: u32| {
        let chance = choose(200, deaths) * powi(0.01, deaths) * powi(0.99, 200 - deaths);
        json!({ "amount": 500 * deaths, "probability": significant(chance, 8) })
    };
    json!({ "family": "discrete", "points": (0..=14).map(point).collect::<Vec<_>>() })
}

pub fn presets() -> Vec<(&'static str, Value)> {
    let lognormal = json!({ "family": "lognormal", "mu": 6.85, "sigma": 0.35 });
    // This a raises the odds of each death from 1% to 1.2%.
    let lives =
        json!({ "liability": { "severity": death_benefits() }, "risk_aversion": 3.687e-4, "mortality": {} });
    vec![
        ("Gamma liability (synthetic)", json!({})),
        ("Normal, with bad news (synthetic)", json!({ "liability": { "kind": "normal" }, "later": {} })),
        (
            "Lognormal reserve (synthetic)",
            json!({ "liability": { "severity": lognormal }, "unit_price": 0.95, "margin": 100 }),
        ),
        ("200 lives (synthetic)", lives),
    ]
}
