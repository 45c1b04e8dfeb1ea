use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::finance::interest_rate;
use crate::life::projection::{MortalityInput, WindowInputs, calendar_year};
use crate::scenario::attributes::{flag, input, number, whole};
use crate::simulation::{SIMULATION, paths, seed};

const MODEL: &str = "The model";

#[derive(Deserialize, JsonSchema)]
pub struct Inputs {
    /// # Deaths and exposures
    #[schemars(transform = input(json!({ "sample": "denmark-male" })))]
    pub mortality: MortalityInput,
    /// # Age of the cohort
    /// In the first year after the data.
    #[schemars(transform = whole(65).between(40.0, 100.0).slider(50.0, 85.0))]
    pub cohort_age: u32,
    /// # Age to read the fan at
    #[schemars(transform = whole(85).between(40.0, 130.0).slider(65.0, 115.0))]
    pub target_age: u32,
    /// # Years ahead
    /// How far the fans are drawn.
    #[schemars(transform = whole(45).between(2.0, 100.0).slider(5.0, 100.0))]
    pub horizon: u32,
    /// # Allow for error in the parameters
    /// The drift and the covariance are estimated from a few yearly changes.
    #[schemars(transform = flag(true))]
    pub parameter_uncertainty: bool,

    #[serde(flatten)]
    pub window: WindowInputs<60, 21>,

    /// # Method of fitting
    #[schemars(transform = input(json!("least-squares")).folded(MODEL))]
    pub method: Method,
    /// # Interest rate for annuities
    #[schemars(transform = interest_rate(0.03).folded(MODEL))]
    pub interest_rate: f64,
    /// # Type the parameters
    /// Then no data are used. The age in logit q = A₁ + A₂·age is not centred.
    #[schemars(transform = input(json!({})).off().folded(MODEL))]
    pub parameters: Option<Parameters>,

    /// # Simulated paths
    /// For survival, life expectancy and annuities. The fans of q are exact.
    #[schemars(transform = paths(10_000).folded(SIMULATION))]
    pub paths: u32,
    /// # Seed
    #[schemars(transform = seed())]
    pub seed: u32,
}

#[derive(Clone, Copy, PartialEq, Eq, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Method {
    /// # Least squares on logit q
    LeastSquares,
    /// # Poisson likelihood
    Poisson,
}

/// The defaults are the fit to Danish males.
#[derive(Clone, Copy, Deserialize, JsonSchema)]
pub struct Parameters {
    /// # Year of A₁ and A₂
    #[schemars(transform = calendar_year(2012))]
    pub year: u32,
    /// # Level A₁
    #[schemars(transform = number(-11.05583).between(-30.0, 0.0))]
    pub level: f64,
    /// # Slope A₂
    #[schemars(transform = number(0.1050924).between(0.0, 0.3))]
    pub slope: f64,
    /// # Drift of the level μ₁
    #[schemars(transform = number(-0.06676217).between(-1.0, 1.0))]
    pub level_drift: f64,
    /// # Drift of the slope μ₂
    #[schemars(transform = number(0.000585545).between(-0.02, 0.02))]
    pub slope_drift: f64,
    /// # Variance of the level V₁₁
    #[schemars(transform = number(0.01191675).between(0.0, 1.0))]
    pub level_variance: f64,
    /// # Variance of the slope V₂₂
    #[schemars(transform = number(2.18276e-6).between(0.0, 1e-3))]
    pub slope_variance: f64,
    /// # Covariance V₁₂
    /// The factors nearly cancel, so give V to at least five digits.
    #[schemars(transform = number(-1.587409e-4).between(-0.03, 0.03))]
    pub covariance: f64,
    /// # Yearly changes behind them n
    #[schemars(transform = whole(20).between(4.0, 500.0))]
    pub changes: u32,
}

pub fn presets() -> Vec<(&'static str, Value)> {
    vec![
        ("Danish males aged 65", json!({})),
        ("Parameters taken as known", json!({ "parameter_uncertainty": false })),
        ("Aged 75", json!({ "cohort_age": 75, "horizon": 40 })),
        ("Aged 85", json!({ "cohort_age": 85, "target_age": 100, "horizon": 30 })),
        ("Danish females", json!({ "mortality": { "sample": "denmark-female" } })),
        ("By likelihood, since 1974", json!({ "method": "poisson", "first_year": 1974 })),
    ]
}
