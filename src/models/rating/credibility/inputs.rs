use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::samples::rating::ExperienceSample;
use crate::scenario::attributes::{
    Attributes, LARGEST_AMOUNT, SMALLEST_AMOUNT, fraction, input, money, number, whole,
};

#[derive(Deserialize, JsonSchema)]
pub struct Inputs {
    /// # Approach
    #[schemars(transform = input(json!({ "kind": "portfolio" })))]
    pub approach: Approach,
}

#[derive(Deserialize, JsonSchema)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum Approach {
    /// # From a portfolio's experience
    Portfolio(PortfolioInput),
    /// # Limited fluctuation
    /// The classical rule: full trust once there are enough claims.
    LimitedFluctuation(FluctuationInput),
    /// # Exact Bayes
    /// One risk, with a prior for which the best estimate is a credibility premium.
    Bayes(BayesInput),
}

#[derive(Deserialize, JsonSchema)]
pub struct PortfolioInput {
    /// # Experience
    #[schemars(transform = input(json!({ "sample": "hachemeister" })))]
    pub experience: ExperienceInput,
    /// # Model
    #[schemars(transform = input(json!("buhlmann-straub")))]
    pub model: Kind,
    /// # Structure parameters
    #[schemars(transform = input(json!({ "kind": "unbiased" })))]
    pub structure: StructureInput,
    /// # Collective mean
    #[schemars(transform = input(json!("by-credibility")))]
    pub collective: Collective,
    /// # Period to price, under a trend
    /// Otherwise it is the one after the last.
    #[schemars(transform = period(13.0).off())]
    pub period: Option<f64>,
}

fn period(default: f64) -> Attributes {
    number(default).between(-1e6, 1e6)
}

fn any_amount(default: f64) -> Attributes {
    number(default).between(-LARGEST_AMOUNT, LARGEST_AMOUNT)
}

#[derive(Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum ExperienceInput {
    /// # A published portfolio
    Sample(#[schemars(title = "Sample", transform = input(json!("hachemeister")))] ExperienceSample),
    /// # My own portfolio
    /// A row for each risk and period, with an average claim, loss ratio or frequency. It starts from synthetic ones.
    Values(#[schemars(title = "Experience", transform = input(synthetic_rows()).rows(3, 50_000))] Vec<Row>),
}

#[derive(Clone, Deserialize, JsonSchema)]
pub struct Row {
    /// # Risk
    #[schemars(transform = input(json!("A")).required().known_as(&["state", "group", "contract", "policy", "class", "segment", "id"]))]
    pub risk: String,
    /// # Period
    #[schemars(transform = period(1.0).required().continuing(1.0).known_as(&["year", "quarter", "time"]))]
    pub period: f64,
    /// # Ratio
    #[schemars(transform = any_amount(1.0).required().known_as(&["average claim", "loss ratio", "frequency", "pure premium", "value"]))]
    pub ratio: f64,
    /// # Weight
    #[schemars(transform = number(1.0).between(0.0, LARGEST_AMOUNT).known_as(&["claims", "exposure", "volume", "premium", "payroll"]))]
    pub weight: f64,
}

fn synthetic_rows() -> Value {
    let risks = [("A", [62, 71, 58], 400), ("B", [85, 70, 96], 150), ("C", [40, 77, 51], 30)];
    let row = |risk: &str, period: u32, ratio: u32, weight: u32| json!({ "risk": risk, "period": period, "ratio": ratio, "weight": weight });
    risks
        .into_iter()
        .flat_map(|(risk, ratios, weight)| {
            (1..).zip(ratios).map(move |(period, ratio)| row(risk, period, ratio, weight))
        })
        .collect()
}

#[derive(Clone, Copy, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Kind {
    /// # Bühlmann-Straub
    BuhlmannStraub,
    /// # Bühlmann, with equal weights
    Buhlmann,
    /// # Hachemeister, with a linear trend
    Trend,
}

#[derive(Clone, Copy, Deserialize, JsonSchema)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum StructureInput {
    /// # Unbiased estimates
    Unbiased,
    /// # Iterative estimates
    /// Bichsel and Straub's, for the variance between risks.
    Iterative,
    /// # Given
    Given {
        /// # Collective mean μ
        #[schemars(transform = any_amount(1700.0))]
        mean: f64,
        /// # Variance within a risk s²
        /// For a weight of 1.
        #[schemars(transform = number(1.4e8).between(0.0, 1e45))]
        within: f64,
        /// # Variance between risks a
        #[schemars(transform = number(9e4).between(0.0, 1e30))]
        between: f64,
    },
}

#[derive(Clone, Copy, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Collective {
    /// # Weighted by credibility
    /// Only this makes the premiums add up to the claims.
    ByCredibility,
    /// # Weighted by volume, as in some textbooks
    ByVolume,
}

#[derive(Deserialize, JsonSchema)]
pub struct FluctuationInput {
    /// # Claims observed n
    #[schemars(transform = number(500.0).between(0.0, 1e12).log_slider(1.0, 1e4))]
    pub claims: f64,
    /// # Observed premium
    #[schemars(transform = money(230.0))]
    pub observed: f64,
    /// # Manual premium
    #[schemars(transform = money(200.0))]
    pub manual: f64,
    /// # Probability p
    /// With full credibility, the experience is within the tolerance of its mean this often.
    #[schemars(transform = fraction(0.9).between(0.01, 0.999999).slider(0.5, 0.999))]
    pub probability: f64,
    /// # Tolerance k
    #[schemars(transform = fraction(0.05).between(1e-4, 1.0).slider(0.01, 0.2))]
    pub tolerance: f64,
    /// # Variance of the count over its mean d
    /// 1 for Poisson counts, and 0 to judge the average claim alone.
    #[schemars(transform = number(1.0).between(0.0, 1e4).slider(0.0, 3.0))]
    pub count_dispersion: f64,
    /// # Coefficient of variation of a claim
    /// 0 to judge the frequency alone.
    #[schemars(transform = number(0.0).between(0.0, 1e3).slider(0.0, 5.0))]
    pub severity_variation: f64,
}

#[derive(Deserialize, JsonSchema)]
pub struct BayesInput {
    /// # Likelihood and prior
    #[schemars(transform = input(json!({ "kind": "poisson" })))]
    pub pair: Pair,
    /// # Observations
    /// Each is a total over its exposure. It starts from synthetic ones.
    #[schemars(transform = input(totals(&[5, 3, 0, 1, 1])).rows(0, 10_000))]
    pub observations: Vec<Total>,
}

#[derive(Clone, Copy, Deserialize, JsonSchema)]
pub struct Total {
    /// # Total
    #[schemars(transform = any_amount(1.0).required().known_as(&["claims", "count", "amount", "loss", "value"]))]
    pub total: f64,
    /// # Exposure
    #[schemars(transform = number(1.0).between(1e-6, 1e6).known_as(&["years", "periods", "weight"]))]
    pub exposure: f64,
}

fn totals(totals: &[u32]) -> Value {
    totals.iter().map(|total| json!({ "total": total })).collect()
}

fn parameter(default: f64) -> Attributes {
    number(default).between(0.01, 1e6).log_slider(0.1, 100.0)
}

/// The mean is finite only above 1.
fn above_one(default: f64) -> Attributes {
    number(default).between(1.001, 1e6).log_slider(1.1, 100.0)
}

fn spread(default: f64) -> Attributes {
    money(default).between(SMALLEST_AMOUNT, LARGEST_AMOUNT)
}

#[derive(Clone, Copy, Deserialize, JsonSchema)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum Pair {
    /// # Poisson counts, gamma prior
    Poisson {
        /// # Prior shape α
        #[schemars(transform = parameter(3.0))]
        shape: f64,
        /// # Prior rate β
        #[schemars(transform = parameter(3.0).between(1e-6, 1e9))]
        rate: f64,
    },
    /// # Gamma claims, gamma prior
    /// The prior is for the claims' rate.
    Gamma {
        /// # Shape of a claim τ
        /// 1 for exponential claims.
        #[schemars(transform = parameter(1.0).between(0.01, 1000.0))]
        claim_shape: f64,
        /// # Prior shape α
        #[schemars(transform = above_one(4.0))]
        shape: f64,
        /// # Prior rate β
        #[schemars(transform = spread(1000.0))]
        rate: f64,
    },
    /// # Normal claims, normal prior
    Normal {
        /// # Standard deviation of a claim σ
        #[schemars(transform = spread(2.0))]
        claim_deviation: f64,
        /// # Prior mean m
        #[schemars(transform = any_amount(1.0))]
        mean: f64,
        /// # Prior standard deviation v
        #[schemars(transform = spread(1.0))]
        deviation: f64,
    },
    /// # Binomial counts, beta prior
    Binomial {
        /// # Trials M
        #[schemars(transform = whole(10).between(1.0, 1e6).slider(1.0, 50.0))]
        trials: u32,
        /// # Prior a
        #[schemars(transform = parameter(2.0))]
        a: f64,
        /// # Prior b
        #[schemars(transform = parameter(6.0))]
        b: f64,
    },
    /// # Negative binomial counts, beta prior
    /// The mean is r(1 − θ)/θ, and the prior is for θ.
    NegativeBinomial {
        /// # Shape r
        #[schemars(transform = parameter(2.0).between(0.01, 1000.0))]
        shape: f64,
        /// # Prior a
        #[schemars(transform = above_one(5.0))]
        a: f64,
        /// # Prior b
        #[schemars(transform = parameter(3.0))]
        b: f64,
    },
}

pub fn presets() -> Vec<(&'static str, Value)> {
    let portfolio = |model: &str| json!({ "approach": { "kind": "portfolio", "model": model } });
    let claims =
        json!({ "kind": "bayes", "pair": { "kind": "gamma" }, "observations": totals(&[100, 950, 450]) });
    vec![
        ("Hachemeister's five states", json!({})),
        ("With equal weights", portfolio("buhlmann")),
        ("With a trend", portfolio("trend")),
        ("The 1,082 claims of full credibility", json!({ "approach": { "kind": "limited-fluctuation" } })),
        ("Bayes, on synthetic counts", json!({ "approach": { "kind": "bayes" } })),
        ("Bayes, on synthetic claims", json!({ "approach": claims })),
    ]
}
