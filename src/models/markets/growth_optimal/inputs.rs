//! One step of the market, the claim and the unit-linked contract.

use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::report::Unit::Years;
use crate::scenario::attributes::{Attributes, fraction, input, number, whole};
use crate::simulation::{SIMULATION, paths, seed};

const CONTRACT: &str = "A unit-linked contract";

#[derive(Deserialize, JsonSchema)]
pub struct Inputs {
    /// # Returns
    /// They are in excess of cash, so that cash earns nothing.
    #[schemars(transform = input(json!({ "kind": "lognormal" })))]
    pub market: MarketInput,
    /// # Steps n
    #[schemars(transform = whole(10).between(1.0, 1000.0).slider(1.0, 50.0))]
    pub steps: u32,
    /// # Claim
    #[schemars(transform = input(json!("put")))]
    pub claim: Claim,
    /// # Strike K
    /// The stock starts at 1.
    #[schemars(transform = number(1.0).between(0.01, 100.0).slider(0.5, 2.0))]
    pub strike: f64,
    /// # A more careful mix
    /// As a share of the best holdings.
    #[schemars(transform = fraction(0.5).slider(0.0, 1.0))]
    pub kelly_fraction: f64,

    /// # Stock in the fund
    #[schemars(transform = fraction(0.5).slider(0.0, 1.0).folded(CONTRACT))]
    pub fund_share: f64,
    /// # Units paid at the end
    /// Expected, after allowing for deaths.
    #[schemars(transform = units(1.0).folded(CONTRACT))]
    pub final_units: f64,
    /// # Other payments
    /// Premiums are negative.
    #[schemars(transform = input(json!([])).rows(0, 1001).folded(CONTRACT))]
    pub payments: Vec<Payment>,
    /// # Stock in the insurer's own assets
    #[schemars(transform = fraction(0.0).slider(0.0, 1.0).folded(CONTRACT))]
    pub insurer_share: f64,

    /// # Simulated paths
    #[schemars(transform = paths(20_000).folded(SIMULATION))]
    pub paths: Option<u32>,
    /// # Seed
    #[schemars(transform = seed())]
    pub seed: u32,
}

#[derive(Deserialize, JsonSchema)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum MarketInput {
    /// # A lognormal stock
    Lognormal {
        /// # Mean log return μ
        /// A year.
        #[schemars(transform = fraction(0.01).between(-0.5, 0.5).slider(-0.05, 0.06))]
        drift: f64,
        /// # Volatility σ
        #[schemars(transform = fraction(0.2).between(0.01, 1.0).slider(0.05, 0.5))]
        volatility: f64,
        /// # Years in a step Δ
        #[schemars(transform = number(1.0).unit(Years).between(0.004, 5.0).log_slider(0.01, 5.0))]
        step: f64,
    },
    /// # Scenarios for one step
    /// The first asset is the stock of the claim and the contract.
    Scenarios {
        /// # Scenarios
        /// Past returns will do, with equal weights. It starts from synthetic ones.
        #[schemars(transform = input(synthetic_scenarios()).rows(2, 5000))]
        rows: Vec<Scenario>,
    },
}

#[derive(Deserialize, JsonSchema)]
pub struct Scenario {
    /// # Weight
    #[schemars(transform = number(1.0).between(1e-9, 1e9).known_as(&["probability", "chance"]))]
    pub weight: f64,
    /// # Return 1
    #[schemars(transform = gain().required().known_as(&["asset 1", "return"]))]
    pub return_1: f64,
    /// # Return 2
    #[schemars(transform = gain().off().known_as(&["asset 2"]))]
    pub return_2: Option<f64>,
    /// # Return 3
    #[schemars(transform = gain().off().known_as(&["asset 3"]))]
    pub return_3: Option<f64>,
    /// # Return 4
    #[schemars(transform = gain().off().known_as(&["asset 4"]))]
    pub return_4: Option<f64>,
    /// # Return 5
    #[schemars(transform = gain().off().known_as(&["asset 5"]))]
    pub return_5: Option<f64>,
    /// # Return 6
    #[schemars(transform = gain().off().known_as(&["asset 6"]))]
    pub return_6: Option<f64>,
    /// # Return 7
    #[schemars(transform = gain().off().known_as(&["asset 7"]))]
    pub return_7: Option<f64>,
    /// # Return 8
    #[schemars(transform = gain().off().known_as(&["asset 8"]))]
    pub return_8: Option<f64>,
    /// # Return 9
    #[schemars(transform = gain().off().known_as(&["asset 9"]))]
    pub return_9: Option<f64>,
    /// # Return 10
    #[schemars(transform = gain().off().known_as(&["asset 10"]))]
    pub return_10: Option<f64>,
}

impl Scenario {
    pub fn returns(&self) -> [Option<f64>; 10] {
        [
            Some(self.return_1),
            self.return_2,
            self.return_3,
            self.return_4,
            self.return_5,
            self.return_6,
            self.return_7,
            self.return_8,
            self.return_9,
            self.return_10,
        ]
    }
}

#[derive(Deserialize, JsonSchema)]
pub struct Payment {
    /// # Step
    #[schemars(transform = whole(0).between(0.0, 1000.0).required().continuing(1.0).known_as(&["year", "date", "time"]))]
    pub step: u32,
    /// # Units
    #[schemars(transform = units(-0.1).required().continuing(0.0).known_as(&["amount"]))]
    pub units: f64,
}

#[derive(Clone, Copy, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Claim {
    /// # A put
    Put,
    /// # A call
    Call,
    /// # The stock, with the strike guaranteed
    Guarantee,
    /// # A bond that pays 1
    Bond,
}

fn gain() -> Attributes {
    fraction(0.05).between(-0.999, 10.0)
}

fn units(default: f64) -> Attributes {
    number(default).between(-1e9, 1e9)
}

fn synthetic_scenarios() -> Value {
    let rows =
        [[0.1, -0.35, 0.04], [0.2, -0.1, -0.12], [0.3, 0.05, 0.08], [0.3, 0.15, -0.03], [0.1, 0.3, 0.06]];
    json!(
        rows.map(
            |[weight, first, second]| json!({ "weight": weight, "return_1": first, "return_2": second })
        )
    )
}

pub fn presets() -> Vec<(&'static str, Value)> {
    vec![
        ("A mix of stock and cash", json!({})),
        ("A usual equity premium", json!({ "market": { "kind": "lognormal", "drift": 0.05 } })),
        ("A falling stock", json!({ "market": { "kind": "lognormal", "drift": -0.04 } })),
        ("Two assets, in synthetic scenarios", json!({ "market": { "kind": "scenarios" } })),
    ]
}
