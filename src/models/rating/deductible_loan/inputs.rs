use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::report::Unit::Years;
use crate::risk::bonus_malus::ScaleInput;
use crate::risk::severity::SeverityInput;
use crate::scenario::attributes::{Attributes, fraction, input, money, number, positive_money, whole};

pub const LAST_CLAIM_YEAR: u32 = 60;

#[derive(Deserialize, JsonSchema)]
pub struct Inputs {
    /// # Deductible D
    /// The most that is borrowed for one claim.
    #[schemars(transform = positive_money(3.0))]
    pub deductible: f64,
    /// # Claims a year λ
    #[schemars(transform = number(0.1).between(1e-4, 20.0).log_slider(0.01, 2.0))]
    pub frequency: f64,
    /// # Size of a claim
    #[schemars(transform = input(json!({ "family": "exponential", "mean": 3 })))]
    pub severity: SeverityInput,
    /// # Term of a loan
    #[schemars(transform = whole(5).unit(Years).between(1.0, 30.0).slider(1.0, 15.0))]
    pub term: u32,
    /// # Interest
    #[schemars(transform = fraction(0.03).slider(0.0, 0.15))]
    pub interest: f64,
    /// # Repayments
    #[schemars(transform = input(json!("digits")))]
    pub schedule: Schedule,
    /// # Expenses a year
    /// Everyone pays them in the basic premium. A bonus-malus scale multiplies them too.
    #[schemars(transform = money(0.0))]
    pub expenses: f64,
    /// # Scale
    #[schemars(transform = input(json!({ "kind": "published" })).folded("The bonus-malus scale to compare with"))]
    pub scale: ScaleInput,
    /// # Claims
    /// Each falls at the middle of its year.
    #[schemars(transform = input(json!([{ "year": 3, "amount": 5 }, { "year": 9, "amount": 0.5 }])).rows(0, 100).folded("One driver's story"))]
    pub story: Vec<Claim>,
    /// # Continuous repayments
    #[schemars(transform = input(json!({})).folded("Holtan's best design"))]
    pub design: DesignInput,
}

#[derive(Clone, Copy, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Schedule {
    /// # Falling, by the sum of the digits
    Digits,
    /// # Level
    Level,
    /// # Equal parts of the principal
    EqualPrincipal,
}

#[derive(Deserialize, JsonSchema)]
pub struct Claim {
    /// # Year
    #[schemars(transform = whole(1).between(1.0, f64::from(LAST_CLAIM_YEAR)).required().continuing(1.0))]
    pub year: u32,
    /// # Amount
    #[schemars(transform = money(1.0).required().known_as(&["claim", "loss"]))]
    pub amount: f64,
}

#[derive(Clone, Copy, Deserialize, JsonSchema)]
pub struct DesignInput {
    /// # Gamma shape of the frequencies α
    /// Drivers' frequencies vary about λ. The lower, the more they vary.
    #[schemars(transform = number(1.5).between(0.01, 1e4).log_slider(0.2, 20.0))]
    pub shape: f64,
    /// # Force of interest δ
    #[schemars(transform = force(0.1))]
    pub interest: f64,
    /// # Force of amortisation ρ
    #[schemars(transform = force(0.3))]
    pub amortisation: f64,
    /// # Force of inflation π
    #[schemars(transform = force(0.03))]
    pub inflation: f64,
    /// # Weighting of time ω
    /// How fast later years stop counting.
    #[schemars(transform = force(0.05).between(0.001, 5.0))]
    pub weighting: f64,
    /// # Horizon M
    /// Without one, the driver stays for ever.
    #[schemars(transform = number(15.0).unit(Years).between(0.1, 200.0).slider(1.0, 60.0))]
    pub horizon: Option<f64>,
}

fn force(default: f64) -> Attributes {
    fraction(default).between(0.0, 5.0).slider(0.001, 0.5)
}

pub fn presets() -> Vec<(&'static str, Value)> {
    vec![
        ("Lemaire and Zi, in thousands", json!({})),
        ("Level repayments", json!({ "schedule": "level" })),
        ("Level, over ten years", json!({ "schedule": "level", "term": 10 })),
        ("With expenses", json!({ "expenses": 0.2 })),
    ]
}
