use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::{Value, json};

use super::book::{Holding, synthetic_book};
use crate::finance::interest_rate;
use crate::life::LifeTableInput;
use crate::models::life::policy::PolicyInputs;
use crate::scenario::attributes::{input, number};
use crate::scenario::field::Content;
use crate::simulation::{SIMULATION, paths, seed};

const PAST: &str = "Looking back";

#[derive(Deserialize, JsonSchema)]
pub struct Inputs {
    #[serde(flatten)]
    pub policy: PolicyInputs,

    /// # Policies
    /// With any rows here, the results are for the whole book. Only the fund is needed: an empty cell
    /// takes the input of the same name. Give the age or the years to retirement, and either form of the guarantee.
    #[schemars(transform = input(json!([])).rows(0, 100_000).folded("A book of policies"))]
    pub book: Vec<Holding>,

    /// # When the policy was priced
    #[schemars(transform = input(json!({})).folded(PAST))]
    pub pricing_basis: PricingBasis,
    /// # Past yields
    /// The policy is valued at each date, with the same years to retirement. Rates run straight
    /// from the short one at one year to the long one at five.
    #[schemars(transform = input(json!([])).rows(0, 1000).folded(PAST))]
    pub history: Vec<PastYields>,

    /// # Simulated paths
    #[schemars(transform = paths(100_000).off().folded(SIMULATION))]
    pub paths: Option<u32>,
    /// # Seed
    #[schemars(transform = seed())]
    pub seed: u32,
}

#[derive(Deserialize, JsonSchema)]
pub struct PricingBasis {
    /// # Interest rate then
    #[schemars(transform = interest_rate(0.1))]
    pub rate: f64,
    /// # Growth of the fund since
    /// The fund today as a multiple of the fund that was expected.
    #[schemars(transform = number(2.0).between(0.01, 100.0).log_slider(0.25, 20.0))]
    pub fund_growth: f64,
    /// # Life table then
    #[schemars(transform = input(json!({ "sample": "a55-male" })))]
    pub life_table: LifeTableInput,
}

#[derive(Deserialize, JsonSchema)]
pub struct PastYields {
    /// # Date
    #[schemars(transform = input(json!("2000-01-01")).required().holding(Content::Date).known_as(&["year"]))]
    pub date: String,
    /// # Short rate
    #[schemars(transform = interest_rate(0.05).required())]
    pub short_rate: f64,
    /// # Long rate
    #[schemars(transform = interest_rate(0.05).required())]
    pub long_rate: f64,
}

pub fn presets() -> Vec<(&'static str, Value)> {
    let falling = (0..=22).map(|step| {
        let (long, short) = (f64::from(130 - 4 * step) / 1000.0, f64::from(120 - 4 * step) / 1000.0);
        json!({ "date": (1980 + step).to_string(), "short_rate": short, "long_rate": long })
    });
    let sloped =
        [(1, 0.05), (10, 0.07), (30, 0.08)].map(|(years, rate)| json!({ "maturity": years, "rate": rate }));
    vec![
        ("At the money, 8%", json!({})),
        ("Boyle and Hardy, 5%", json!({ "curve": { "rate": 0.05 } })),
        ("Sloped curve", json!({ "curve": { "kind": "points", "points": sloped } })),
        ("Fund moves with bonds", json!({ "equity": { "kind": "terminal", "correlation": 0.5 } })),
        ("Uncertain longevity", json!({ "mortality_volatility": 0.2 })),
        ("Only the rate guaranteed", json!({ "curve": { "rate": 0.05 }, "guaranteed_rate": 0.056128 })),
        (
            "Falling rates (synthetic)",
            json!({ "curve": { "rate": 0.042 }, "history": falling.collect::<Vec<_>>() }),
        ),
        ("Checked by simulation", json!({ "paths": 100_000 })),
        ("A book of policies (synthetic)", json!({ "curve": { "rate": 0.06 }, "book": synthetic_book() })),
    ]
}
