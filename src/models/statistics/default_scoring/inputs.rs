//! Firms with their ratios, and the machine that scores them.

use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::report::Unit::Years;
use crate::samples::statistics::FirmSample;
use crate::scenario::attributes::{Attributes, flag, fraction, input, number, whole};

const FIT: &str = "The fit";
const RATING: &str = "Rating and capital";

#[derive(Deserialize, JsonSchema)]
pub struct Inputs {
    /// # Radius r
    /// In standard deviations. A small one follows single firms.
    #[schemars(transform = number(2.0).between(0.05, 1000.0).log_slider(0.2, 100.0))]
    pub radius: f64,
    /// # Capacity C
    /// What a firm on the wrong side costs.
    #[schemars(transform = number(1.0).between(0.001, 10_000.0).log_slider(0.05, 500.0))]
    pub capacity: f64,
    /// # Default rate of all firms
    /// A year. A sample usually holds far more failures than that.
    #[schemars(transform = fraction(0.02).between(0.0001, 0.9).log_slider(0.001, 0.5))]
    pub default_rate: f64,
    /// # Past firms
    #[schemars(transform = input(json!({ "kind": "sample" })))]
    pub firms: FirmsInput,
    /// # Firms to score
    /// They need the same ratios as the past firms.
    #[schemars(transform = input(json!([{ "name": "A new firm", "ratio_1": 0, "ratio_2": 0.7 }])).rows(0, 2000).folded("Firms to score"))]
    pub applicants: Vec<Applicant>,

    /// # Kernel
    #[schemars(transform = input(json!("mahalanobis")).folded(FIT))]
    pub kernel: Kernel,
    /// # Share clipped at each end of a ratio
    #[schemars(transform = fraction(0.0).between(0.0, 0.2).slider(0.0, 0.1).folded(FIT))]
    pub clipping: f64,
    /// # Give failures and survivors equal weight in all
    #[schemars(transform = flag(true).folded(FIT))]
    pub balanced: bool,

    /// # Neutral scores reach
    /// To either side of zero.
    #[schemars(transform = number(0.0115).between(0.0, 5.0).slider(0.0, 1.5).folded(RATING))]
    pub cut_off: f64,
    /// # Loss given default
    #[schemars(transform = fraction(0.45).slider(0.0, 1.0).folded(RATING))]
    pub loss_given_default: f64,
    /// # Maturity of a loan
    #[schemars(transform = number(2.5).unit(Years).between(1.0, 5.0).slider(1.0, 5.0).folded(RATING))]
    pub maturity: f64,
    /// # Sales of a small firm, in millions of euros
    /// Below 50 a year, a loan needs less capital. The relief is largest at 5 and below.
    #[schemars(transform = number(5.0).between(0.0, 50.0).slider(5.0, 50.0).off().folded(RATING))]
    pub small_firm_sales: Option<f64>,
}

#[derive(Clone, Copy, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Kernel {
    /// # Gaussian, allowing for correlation
    Mahalanobis,
    /// # Gaussian, the same in every direction
    Gaussian,
    /// # Linear
    Linear,
    /// # Quadratic
    Quadratic,
    /// # Cubic
    Cubic,
    /// # Hyperbolic tangent
    /// Its optimum need not be unique.
    Tanh,
}

#[derive(Deserialize, JsonSchema)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum FirmsInput {
    /// # A sample
    /// Its ratios are net income and then total liabilities, over total assets.
    Sample {
        /// # Sample
        #[schemars(transform = input(json!("synthetic-firms")))]
        sample: FirmSample,
    },
    /// # My own
    Own {
        /// # Firms
        /// Every column that is filled is used. It starts from synthetic ones.
        #[schemars(transform = input(synthetic_firms()).rows(20, 2000))]
        rows: Vec<Firm>,
    },
}

#[derive(Deserialize, JsonSchema)]
pub struct Firm {
    /// # Name
    #[schemars(transform = name())]
    pub name: String,
    /// # Failed
    /// 1 if it did, and 0 if not.
    #[schemars(transform = whole(0).between(0.0, 1.0).required().known_as(&["bankrupt", "default", "defaulted", "bad", "y"]))]
    pub failed: u32,
    #[serde(flatten)]
    pub ratios: Ratios,
}

#[derive(Deserialize, JsonSchema)]
pub struct Applicant {
    /// # Name
    #[schemars(transform = name())]
    pub name: String,
    #[serde(flatten)]
    pub ratios: Ratios,
}

#[derive(Deserialize, JsonSchema)]
pub struct Ratios {
    /// # Ratio 1
    #[schemars(transform = ratio().required().known_as(&["x1"]))]
    ratio_1: f64,
    /// # Ratio 2
    #[schemars(transform = ratio().off().known_as(&["x2"]))]
    ratio_2: Option<f64>,
    /// # Ratio 3
    #[schemars(transform = ratio().off().known_as(&["x3"]))]
    ratio_3: Option<f64>,
    /// # Ratio 4
    #[schemars(transform = ratio().off().known_as(&["x4"]))]
    ratio_4: Option<f64>,
    /// # Ratio 5
    #[schemars(transform = ratio().off().known_as(&["x5"]))]
    ratio_5: Option<f64>,
    /// # Ratio 6
    #[schemars(transform = ratio().off().known_as(&["x6"]))]
    ratio_6: Option<f64>,
    /// # Ratio 7
    #[schemars(transform = ratio().off().known_as(&["x7"]))]
    ratio_7: Option<f64>,
    /// # Ratio 8
    #[schemars(transform = ratio().off().known_as(&["x8"]))]
    ratio_8: Option<f64>,
}

impl Ratios {
    pub fn each(&self) -> [Option<f64>; 8] {
        [
            Some(self.ratio_1),
            self.ratio_2,
            self.ratio_3,
            self.ratio_4,
            self.ratio_5,
            self.ratio_6,
            self.ratio_7,
            self.ratio_8,
        ]
    }
}

fn name() -> Attributes {
    input(json!("")).known_as(&["firm", "company", "id"])
}

fn ratio() -> Attributes {
    number(0.0).between(-1e12, 1e12)
}

fn synthetic_firms() -> Value {
    let row = |[_, income, debt, failed]: [f64; 4]| json!({ "failed": failed as u32, "ratio_1": income, "ratio_2": debt });
    FirmSample::SyntheticFirms.rows().step_by(2).map(row).collect()
}

pub fn presets() -> Vec<(&'static str, Value)> {
    vec![
        ("Synthetic firms", json!({})),
        ("A small radius", json!({ "radius": 0.5 })),
        ("A large capacity", json!({ "capacity": 300 })),
        ("Too large a radius", json!({ "radius": 100 })),
    ]
}
