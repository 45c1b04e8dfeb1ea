use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::{Value, json};

use super::premiums::Premiums;
use super::selection::{Exclusion, PriorFactor, SelectedFactor, Tail, TailUncertainty};
use super::timing::{Compounding, Discounting, PaymentTiming, Period};
use crate::risk::reserving::{MOST_LAGS, MOST_ORIGINS, TriangleInput, VarianceRule};
use crate::scenario::attributes::{flag, fraction, input, number, whole};
use crate::simulation::{SIMULATION, paths, seed};

const FACTORS: &str = "Link ratios and factors";
const VARIANCES: &str = "Variances and priors";
const EXPECTED: &str = "Bornhuetter-Ferguson";
const CONVENTIONS: &str = "Discounting conventions";

#[derive(Deserialize, JsonSchema)]
pub struct Inputs {
    /// # Claims triangle
    #[schemars(transform = input(json!({ "sample": "genins" })))]
    pub triangle: TriangleInput,
    /// # Time from one lag to the next
    #[schemars(transform = input(json!("year")))]
    pub development_period: Period,
    /// # Beyond the last lag
    #[schemars(transform = input(json!({ "kind": "none" })))]
    pub tail: Tail,
    /// # Discounting
    #[schemars(transform = input(json!({ "kind": "flat" })))]
    pub discounting: Discounting,
    /// # Cost-of-capital rate
    #[schemars(transform = fraction(0.06).between(0.0, 0.2).slider(0.0, 0.2))]
    pub cost_of_capital: f64,
    /// # Capital multiple κ
    /// Each year's capital, in standard errors of that year's result.
    #[schemars(transform = number(2.0).between(0.01, 100.0).slider(1.0, 4.0))]
    pub capital_multiple: f64,
    /// # Bootstrap samples
    /// For the whole distribution of what is still to be paid.
    #[schemars(transform = paths(10_000).off())]
    pub paths: Option<u32>,
    /// # Excluded link ratios
    /// Quickest by a click in the table of link ratios.
    #[schemars(transform = input(json!([])).rows(0, MOST_ORIGINS * MOST_LAGS).folded(FACTORS))]
    pub excluded: Vec<Exclusion>,
    /// # Exclude link ratios that start from zero
    #[schemars(transform = flag(false).folded(FACTORS))]
    pub exclude_zeros: bool,
    /// # Use only the latest link ratios
    /// So many at each lag.
    #[schemars(transform = whole(5).between(1.0, MOST_ORIGINS as f64).slider(1.0, 12.0).off().folded(FACTORS))]
    pub latest_ratios: Option<u32>,
    /// # Selected factors
    /// Each takes the place of the average from its lag to the next.
    #[schemars(transform = input(json!([])).rows(0, MOST_LAGS).folded(FACTORS))]
    pub selected_factors: Vec<SelectedFactor>,
    /// # Last variance
    #[schemars(transform = input(json!("mack")).folded(VARIANCES))]
    pub last_variance: VarianceRule,
    /// # Give the tail's uncertainty
    /// Otherwise it is read off the trend of the other factors.
    #[schemars(transform = input(json!({})).off().folded(VARIANCES))]
    pub tail_uncertainty: Option<TailUncertainty>,
    /// # Prior factors
    /// For the Bayesian figures. A strength of 1 is no view at all.
    #[schemars(transform = input(json!([])).rows(0, MOST_LAGS).folded(VARIANCES))]
    pub priors: Vec<PriorFactor>,
    /// # Premiums
    /// They add Bornhuetter-Ferguson and Cape Cod reserves.
    #[schemars(transform = input(json!({ "kind": "none" })).folded(EXPECTED))]
    pub premiums: Premiums,
    /// # Compounding of the rates
    #[schemars(transform = input(json!("continuous")).folded(CONVENTIONS))]
    pub compounding: Compounding,
    /// # Claims are paid
    #[schemars(transform = input(json!("end")).folded(CONVENTIONS))]
    pub payment_timing: PaymentTiming,
    /// # Level of the bootstrap's quantile
    #[schemars(transform = fraction(0.995).between(0.5, 0.9999).slider(0.5, 0.999).folded(SIMULATION))]
    pub level: f64,
    /// # Seed
    #[schemars(transform = seed())]
    pub seed: u32,
}

pub fn presets() -> Vec<(&'static str, Value)> {
    let yields = [0.0088, 0.0114, 0.0136, 0.0157, 0.0175, 0.0191, 0.0205, 0.0218, 0.0229];
    let points: Vec<Value> =
        (1..).zip(yields).map(|(maturity, rate)| json!({ "maturity": maturity, "rate": rate })).collect();
    let outliers = json!([{ "origin": "1982", "lag": 0 }, { "origin": "1985", "lag": 0 }]);
    vec![
        ("Taylor and Ashe", json!({})),
        ("On a yield curve", json!({ "discounting": { "kind": "curve", "points": points } })),
        ("Bootstrap", json!({ "paths": 10_000 })),
        ("With a fitted tail", json!({ "tail": { "kind": "fitted" } })),
        ("Cape Cod, synthetic premiums", json!({ "premiums": { "kind": "by-origin" } })),
        ("RAA liability", json!({ "triangle": { "sample": "raa" } })),
        ("RAA without two outliers", json!({ "triangle": { "sample": "raa" }, "excluded": outliers })),
        ("Merz and Wüthrich", json!({ "triangle": { "sample": "mw2008" } })),
    ]
}
