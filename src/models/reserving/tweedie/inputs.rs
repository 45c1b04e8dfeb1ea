use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::risk::reserving::{MOST_LAGS, MOST_ORIGINS, TriangleInput};
use crate::samples::reserving::PaymentSample;
use crate::scenario::attributes::{flag, fraction, input, money, number, positive_money, whole};
use crate::simulation::{SIMULATION, paths, seed};

#[derive(Deserialize, JsonSchema)]
pub struct Inputs {
    /// # Payments
    #[schemars(transform = input(json!({ "sample": "swiss-motor" })))]
    pub payments: PaymentsInput,
    /// # Power of the variance p
    /// 1 is the over-dispersed Poisson model, and 2 the gamma model.
    #[schemars(transform = input(json!({ "kind": "estimated" })))]
    pub power: Power,
    /// # Dispersion φ
    #[schemars(transform = input(json!("deviance")))]
    pub dispersion: Dispersion,
    /// # Bootstrap samples
    /// For the whole distribution of what is still to be paid.
    #[schemars(transform = paths(10_000).off())]
    pub paths: Option<u32>,
    /// # Selected σ
    /// Each replaces the estimate for the step that starts at its lag.
    #[schemars(transform = input(json!([])).rows(0, MOST_LAGS).folded("Mack's model, for comparison"))]
    pub mack_sigmas: Vec<SelectedSigma>,
    /// # Level of the bootstrap's quantile
    #[schemars(transform = fraction(0.995).between(0.5, 0.9999).slider(0.5, 0.999).folded(SIMULATION))]
    pub level: f64,
    /// # Seed
    #[schemars(transform = seed())]
    pub seed: u32,
}

#[derive(Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum PaymentsInput {
    /// # Published payments, with their numbers
    Sample(#[schemars(title = "Sample", transform = input(json!("swiss-motor")))] PaymentSample),
    /// # A triangle of amounts alone
    Triangle(
        #[schemars(title = "Claims triangle", transform = input(json!({ "sample": "genins" })))]
        TriangleInput,
    ),
    /// # My own payments, with their numbers
    Cells(#[schemars(title = "Payments", transform = input(json!({})))] CellsInput),
}

#[derive(Deserialize, JsonSchema)]
pub struct CellsInput {
    /// # Cells
    /// A row for each origin and lag, with what was paid in that period alone. It starts from synthetic ones.
    #[schemars(transform = input(synthetic_cells()).rows(2, MOST_ORIGINS * MOST_LAGS))]
    pub rows: Vec<CellInput>,
    /// # The payments are for each unit of volume
    #[schemars(transform = flag(false))]
    pub per_volume: bool,
}

#[derive(Deserialize, JsonSchema)]
pub struct CellInput {
    /// # Origin
    #[schemars(transform = input(json!("2025")).required().known_as(&["accident year", "origin year", "year", "ay"]))]
    pub origin: String,
    /// # Lag
    #[schemars(transform = lag().known_as(&["development year", "development", "dev", "delay"]))]
    pub lag: u32,
    /// # Payment
    #[schemars(transform = money(100.0).required().known_as(&["payments", "paid", "amount"]))]
    pub payment: f64,
    /// # Count
    #[schemars(transform = whole(10).between(0.0, 1e9).off().known_as(&["payment count", "number of payments", "number"]))]
    pub count: Option<u32>,
    /// # Volume
    #[schemars(transform = positive_money(1.0).known_as(&["exposure", "policies", "premium", "weight"]))]
    pub volume: f64,
}

#[derive(Deserialize, JsonSchema)]
pub struct SelectedSigma {
    /// # Lag
    #[schemars(transform = lag().continuing(1.0))]
    pub lag: u32,
    /// # σ
    #[schemars(transform = number(1.0).between(0.0, 1e15).required())]
    pub sigma: f64,
}

fn lag() -> crate::scenario::attributes::Attributes {
    whole(0).between(0.0, MOST_LAGS as f64 - 1.0).required()
}

#[derive(Clone, Copy, Deserialize, JsonSchema)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum Power {
    /// # Estimated
    /// By maximum likelihood. The numbers of payments make that far sharper.
    Estimated,
    /// # Fixed
    Fixed {
        /// # Power
        #[schemars(transform = number(1.5).between(1.0, 2.0).slider(1.0, 2.0))]
        value: f64,
    },
}

#[derive(Clone, Copy, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Dispersion {
    /// # From the deviance
    Deviance,
    /// # From Pearson's residuals
    Pearson,
    /// # By maximum likelihood
    Likelihood,
}

fn synthetic_cells() -> Value {
    let years: [&[(u32, u32)]; 4] = [
        &[(1010, 98), (480, 51), (260, 24), (45, 6)],
        &[(1130, 104), (590, 55), (205, 23)],
        &[(1190, 121), (560, 60)],
        &[(1320, 127)],
    ];
    let row = |origin: u32, lag: usize, (payment, count): (u32, u32)| json!({ "origin": origin.to_string(), "lag": lag, "payment": payment, "count": count });
    let rows = (2021..)
        .zip(years)
        .flat_map(|(origin, cells)| cells.iter().enumerate().map(move |(lag, cell)| row(origin, lag, *cell)));
    rows.collect()
}

pub fn presets() -> Vec<(&'static str, Value)> {
    let fixed = |value: u32| json!({ "power": { "kind": "fixed", "value": value } });
    let sigmas = json!([{ "lag": 8, "sigma": 3 }, { "lag": 9, "sigma": 0.5 }]);
    vec![
        ("Swiss motor", json!({})),
        ("Over-dispersed Poisson", fixed(1)),
        ("Gamma", fixed(2)),
        ("With the paper's σ for Mack", json!({ "mack_sigmas": sigmas })),
        ("Bootstrap", json!({ "paths": 10_000 })),
        ("Taylor and Ashe, without counts", json!({ "payments": { "triangle": { "sample": "genins" } } })),
    ]
}
