use schemars::{JsonSchema, Schema};
use serde::Deserialize;
use serde_json::{Value, json};

use crate::models::life::policy::PolicyInputs;
use crate::models::life::policy::inputs::{
    correlation, fund_volatility, mean_reversion, mortality_multiplier, rate_volatility, share_up_to,
};
use crate::report::Unit;
use crate::scenario::Error;
use crate::scenario::attributes::{fraction, input, whole};
use crate::simulation::{SIMULATION, paths, seed};

const TRADING: &str = "Limits on trading";

#[derive(Deserialize, JsonSchema)]
#[schemars(transform = with_consistent_link)]
pub struct Inputs {
    /// # Rebalances a year
    #[schemars(transform = whole(12).between(1.0, 252.0).log_slider(1.0, 252.0))]
    pub rebalances_a_year: u32,
    /// # Level of the reserve
    /// For the quantile, and for the mean beyond it (TVaR).
    #[schemars(transform = fraction(0.95).between(0.5, 0.999).slider(0.5, 0.999))]
    pub level: f64,
    #[serde(flatten)]
    pub policy: PolicyInputs,

    /// # Trading cost
    /// A share of the value of every purchase and sale.
    #[schemars(transform = share_up_to(0.01).folded(TRADING))]
    pub trading_cost: f64,
    /// # Longest bond, in years from today
    /// It stands in for all the later ones.
    #[schemars(transform = whole(30).unit(Unit::Years).between(1.0, 200.0).slider(5.0, 70.0).off().folded(TRADING))]
    pub longest_bond: Option<u32>,

    /// # What really happens
    /// The hedger does not know these. Any that is left off is as in the pricing model.
    #[schemars(transform = input(json!({})).folded("The simulated world"))]
    pub world: WorldInputs,

    /// # Simulated paths
    #[schemars(transform = paths(10_000).folded(SIMULATION))]
    pub paths: u32,
    /// # Seed
    #[schemars(transform = seed())]
    pub seed: u32,
}

/// Only this link gives a hedge that pays for itself in the simulated world.
fn with_consistent_link(schema: &mut Schema) {
    schema.ensure_object()["properties"]["equity"]["default"] = json!({ "kind": "instantaneous" });
}

#[derive(Deserialize, JsonSchema)]
pub struct WorldInputs {
    /// # Equity risk premium
    /// What the fund is expected to earn above the short rate, compounded continuously.
    #[schemars(transform = fraction(0.04).between(0.0, 0.1).slider(0.0, 0.1))]
    pub risk_premium: f64,
    /// # True volatility of the short rate
    #[schemars(transform = rate_volatility(0.025).off())]
    pub rate_volatility: Option<f64>,
    /// # True mean reversion
    #[schemars(transform = mean_reversion(0.35).off())]
    pub mean_reversion: Option<f64>,
    /// # True volatility of the fund
    #[schemars(transform = fund_volatility().off())]
    pub fund_volatility: Option<f64>,
    /// # True correlation of the fund with the short rate
    #[schemars(transform = correlation().off())]
    pub correlation: Option<f64>,
    /// # True multiplier on mortality
    /// It comes to light at retirement.
    #[schemars(transform = mortality_multiplier(1.0).off())]
    pub mortality_multiplier: Option<f64>,
    /// # A second factor in interest rates
    /// Independent of the first. With a different mean reversion, it twists the curve.
    #[schemars(transform = input(json!({})).off())]
    pub second_factor: Option<SecondFactor>,
}

#[derive(Clone, Copy, Deserialize, JsonSchema)]
pub struct SecondFactor {
    /// # Its volatility
    #[schemars(transform = rate_volatility(0.005))]
    pub volatility: f64,
    /// # Its mean reversion
    #[schemars(transform = mean_reversion(0.03))]
    pub mean_reversion: f64,
}

impl Inputs {
    /// The years from retirement until the longest bond matures.
    pub fn longest_after_retirement(&self) -> Result<Option<f64>, Error> {
        let term = self.policy.term;
        if self.longest_bond.is_some_and(|years| years <= term) {
            let message = format!("Must be more than {term}, so that a bond matures after retirement.");
            return Err(Error::input("longest_bond", message));
        }
        Ok(self.longest_bond.map(|years| f64::from(years - term)))
    }
}

pub fn presets() -> Vec<(&'static str, Value)> {
    let independent = json!({ "kind": "independent" });
    vec![
        ("Monthly, at the money", json!({})),
        ("Once a year", json!({ "rebalances_a_year": 1 })),
        ("Boyle and Hardy, 5%", json!({ "curve": { "rate": 0.05 }, "equity": independent })),
        ("Trading costs", json!({ "trading_cost": 0.001 })),
        ("Wrong correlation", json!({ "equity": independent, "world": { "correlation": -0.5 } })),
        ("Longer lives", json!({ "world": { "mortality_multiplier": 0.8 } })),
        (
            "Twists, and no bond past 15 years",
            json!({ "longest_bond": 15, "world": { "second_factor": {} }, "paths": 4000 }),
        ),
    ]
}
