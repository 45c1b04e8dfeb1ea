use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::risk::reserving::{LagShare, MOST_LAGS, MOST_ORIGINS, TriangleInput, Ultimate};
use crate::scenario::attributes::{Attributes, fraction, input, money, positive_money, whole};

const VALUE: &str = "Inflation and discounting";

#[derive(Deserialize, JsonSchema)]
pub struct Inputs {
    /// # Paid-to-paid ratio π
    /// A year's internal claims-handling costs over that year's claims payments.
    #[schemars(transform = input(json!({ "kind": "given" })))]
    pub ratio: Ratio,
    /// # Share of the cost at registration r
    /// The rest arises as the claim is paid.
    #[schemars(transform = fraction(0.5).slider(0.0, 1.0))]
    pub registration_share: f64,
    /// # Claims
    #[schemars(transform = input(json!({ "kind": "growing" })))]
    pub claims: Claims,
    /// # Reporting pattern β
    /// The share of the ultimate that is reported in each year, from the accident year on.
    #[schemars(transform = input(json!([0.9, 0.1])).rows(1, MOST_LAGS))]
    pub reporting_pattern: Vec<LagShare>,
    /// # Inflation of the costs
    /// Beyond that of the claims.
    #[schemars(transform = fraction(0.0).between(-0.5, 1.0).slider(0.0, 0.1).folded(VALUE))]
    pub cost_inflation: f64,
    /// # Discount rate
    /// Compounded yearly. Costs fall in the middle of each year.
    #[schemars(transform = fraction(0.0).between(-0.5, 1.0).slider(0.0, 0.1).folded(VALUE))]
    pub discount_rate: f64,
}

#[derive(Deserialize, JsonSchema)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum Ratio {
    /// # Given
    Given {
        /// # Ratio
        #[schemars(transform = fraction(0.1).slider(0.0, 0.3))]
        value: f64,
    },
    /// # From past years' accounts
    Accounts {
        /// # Accounting years
        /// It starts from synthetic ones. The incurred claims may be left empty.
        #[schemars(transform = input(json!([
            { "expenses": 118, "paid": 1130, "incurred": 1320 }, { "expenses": 133, "paid": 1240, "incurred": 1450 },
            { "expenses": 146, "paid": 1365, "incurred": 1600 },
        ])).rows(1, MOST_ORIGINS))]
        years: Vec<Account>,
    },
}

#[derive(Deserialize, JsonSchema)]
pub struct Account {
    /// # Costs paid
    #[schemars(transform = money(100.0).required().known_as(&["ulae", "paid ulae", "costs", "expense"]))]
    pub expenses: f64,
    /// # Claims paid
    #[schemars(transform = positive_money(1000.0).required().known_as(&["claims", "paid claims", "payments"]))]
    pub paid: f64,
    /// # Claims incurred
    #[schemars(transform = money(1000.0).off().known_as(&["incurred claims", "reported"]))]
    pub incurred: Option<f64>,
}

#[derive(Deserialize, JsonSchema)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum Claims {
    /// # Growing steadily
    Growing {
        /// # Growth a year κ
        #[schemars(transform = fraction(0.0).between(-0.9, 1.0).slider(-0.2, 0.3))]
        growth: f64,
        /// # Ultimate of the first year
        #[schemars(transform = positive_money(1000.0))]
        first: f64,
        /// # Accident years
        #[schemars(transform = whole(5).between(1.0, MOST_ORIGINS as f64).slider(1.0, 20.0))]
        years: u32,
        /// # Payment pattern γ
        /// The share of the ultimate that is paid in each year.
        #[schemars(transform = payment_pattern())]
        payment_pattern: Vec<LagShare>,
    },
    /// # Ultimates by accident year
    Ultimates {
        /// # Ultimates
        /// The oldest year first.
        #[schemars(transform = input(json!([1000, 1000, 1000, 1000, 1000])).rows(1, MOST_ORIGINS))]
        ultimates: Vec<Ultimate>,
        /// # Payment pattern γ
        /// The share of the ultimate that is paid in each year.
        #[schemars(transform = payment_pattern())]
        payment_pattern: Vec<LagShare>,
    },
    /// # From a paid triangle
    /// The chain ladder gives the ultimates and the payment pattern. Its lags must be years.
    Triangle {
        /// # Claims triangle
        #[schemars(transform = input(json!({ "sample": "genins" })))]
        triangle: TriangleInput,
    },
}

fn payment_pattern() -> Attributes {
    input(json!([0.3, 0.2, 0.2, 0.2, 0.1])).rows(1, MOST_LAGS)
}

pub fn presets() -> Vec<(&'static str, Value)> {
    let growing = json!({ "kind": "growing", "growth": 0.1 });
    vec![
        ("Five equal years", json!({})),
        ("Growing by 10%", json!({ "claims": growing })),
        ("Synthetic accounts", json!({ "claims": growing, "ratio": { "kind": "accounts" } })),
        (
            "Taylor and Ashe's triangle",
            json!({ "claims": { "kind": "triangle" }, "reporting_pattern": [0.6, 0.25, 0.1, 0.05] }),
        ),
    ]
}
