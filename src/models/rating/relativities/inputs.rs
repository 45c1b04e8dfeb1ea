use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::report::Unit::Years;
use crate::risk::bonus_malus::{LARGEST_SHAPE, LEAST_SHAPE, ScaleInput};
use crate::samples::rating::CountSample;
use crate::scenario::attributes::{Attributes, input, number, whole};

pub const MOST_CLASSES: usize = 5000;
pub const FREQUENCIES: (f64, f64) = (1e-4, 20.0);

#[derive(Deserialize, JsonSchema)]
pub struct Inputs {
    /// # Scale
    #[schemars(transform = input(json!({ "kind": "rule" })))]
    pub scale: ScaleInput,
    /// # The drivers, without a tariff
    #[schemars(transform = input(json!({ "kind": "given" })))]
    pub drivers: DriversInput,
    /// # A tariff by age, region and so on
    #[schemars(transform = input(json!({})))]
    pub tariff: Option<TariffInput>,
    /// # Years shown
    #[schemars(transform = whole(20).unit(Years).between(1.0, 100.0).slider(1.0, 60.0))]
    pub horizon: u32,
}

fn frequency(default: f64) -> Attributes {
    number(default).between(FREQUENCIES.0, FREQUENCIES.1)
}

fn shape(default: f64) -> Attributes {
    number(default).between(LEAST_SHAPE, LARGEST_SHAPE).log_slider(0.2, 20.0)
}

fn weight() -> Attributes {
    number(1.0).between(0.0, 1e12).required().known_as(&["share", "exposure", "policies"])
}

#[derive(Deserialize, JsonSchema)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum DriversInput {
    /// # Given
    Given {
        /// # Mean claims a year λ
        #[schemars(transform = frequency(0.1125).log_slider(0.01, 1.0))]
        frequency: f64,
        /// # Gamma shape a
        /// The lower, the more the drivers differ.
        #[schemars(transform = shape(1.3671))]
        shape: f64,
    },
    /// # Fitted to claim counts
    Fitted {
        /// # Claim counts
        #[schemars(transform = input(json!({ "sample": "belgian-motor" })))]
        counts: CountsInput,
        /// # Method
        #[schemars(transform = input(json!("likelihood")))]
        method: Method,
    },
}

#[derive(Clone, Copy, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Method {
    /// # Maximum likelihood
    Likelihood,
    /// # Moments
    Moments,
}

#[derive(Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum CountsInput {
    /// # Published counts
    Sample(#[schemars(title = "Sample", transform = input(json!("belgian-motor")))] CountSample),
    /// # My own counts
    /// Each policy is taken to have run for a whole year. It starts from synthetic ones.
    Values(#[schemars(title = "Counts", transform = input(synthetic_counts()).rows(2, 200))] Vec<Count>),
}

#[derive(Clone, Copy, Deserialize, JsonSchema)]
pub struct Count {
    /// # Claims
    #[schemars(transform = whole(0).between(0.0, 200.0).required().continuing(1.0).known_as(&["number of claims", "count", "k"]))]
    pub claims: u32,
    /// # Policies
    #[schemars(transform = number(1.0).between(0.0, 1e12).required().known_as(&["number of policies", "drivers", "observed"]))]
    pub policies: f64,
}

fn synthetic_counts() -> Value {
    (0..)
        .zip([9000, 900, 90, 10])
        .map(|(claims, policies)| json!({ "claims": claims, "policies": policies }))
        .collect()
}

#[derive(Deserialize, JsonSchema)]
pub struct TariffInput {
    /// # Gamma shape within a class
    /// It must be estimated again whenever the tariff changes.
    #[schemars(transform = shape(2.1368))]
    pub shape: f64,
    /// # Tariff classes
    #[schemars(transform = input(json!({ "kind": "listed" })))]
    pub classes: ClassesInput,
}

#[derive(Deserialize, JsonSchema)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum ClassesInput {
    /// # Listed
    Listed {
        /// # Classes
        /// Each group gets a scale of its own too. It starts from synthetic ones.
        #[schemars(transform = input(synthetic_classes()).rows(1, MOST_CLASSES))]
        rows: Vec<Class>,
    },
    /// # From log-linear coefficients
    /// Every combination of levels is a class, with the factors independent of each other.
    Coefficients {
        /// # Intercept
        #[schemars(transform = number(-1.7326).between(-9.0, 3.0).slider(-4.0, 0.0))]
        intercept: f64,
        /// # Coefficients
        /// A row for each level of each factor. The weights that it starts from are synthetic.
        #[schemars(transform = input(belgian_coefficients()).rows(1, 200))]
        coefficients: Vec<Coefficient>,
        /// # A scale for each level of this factor
        #[schemars(transform = input(json!("")))]
        group_by: String,
    },
}

#[derive(Clone, Deserialize, JsonSchema)]
pub struct Class {
    /// # Frequency
    #[schemars(transform = frequency(0.1).required().known_as(&["claim frequency", "lambda"]))]
    pub frequency: f64,
    /// # Weight
    #[schemars(transform = weight())]
    pub weight: f64,
    /// # Group
    #[schemars(transform = input(json!("")).known_as(&["segment", "label"]))]
    pub group: String,
}

#[derive(Deserialize, JsonSchema)]
pub struct Coefficient {
    /// # Factor
    #[schemars(transform = input(json!("Age")).required().known_as(&["variable"]))]
    pub factor: String,
    /// # Level
    #[schemars(transform = input(json!("Other")).required().known_as(&["category"]))]
    pub level: String,
    /// # Coefficient
    #[schemars(transform = number(0.0).between(-10.0, 10.0).required().known_as(&["estimate", "beta"]))]
    pub coefficient: f64,
    /// # Weight
    #[schemars(transform = weight())]
    pub weight: f64,
}

fn synthetic_classes() -> Value {
    let classes = [(0.06, 0.25), (0.1, 0.35), (0.14, 0.3), (0.205, 0.1)];
    classes.iter().map(|(frequency, weight)| json!({ "frequency": frequency, "weight": weight })).collect()
}

/// Table 5.2 of the source, which prints no weights.
fn belgian_coefficients() -> Value {
    let levels = [
        ("Age", "18-21", 0.8219, 2),
        ("Age", "22-30", 0.3996, 16),
        ("Age", "31-55", 0.0, 52),
        ("Age", "Over 55", -0.2254, 30),
        ("Sex", "Woman", 0.066, 30),
        ("Sex", "Man", 0.0, 70),
        ("District", "Urban", 0.2439, 30),
        ("District", "Rural", 0.0, 70),
        ("Fuel", "Diesel", 0.2074, 30),
        ("Fuel", "Petrol", 0.0, 70),
        ("Payment", "Yearly", -0.2487, 55),
        ("Payment", "In instalments", 0.0, 45),
        ("Cover", "More than liability", -0.1701, 45),
        ("Cover", "Liability only", 0.0, 55),
        ("Power", "Over 70 kW", 0.1243, 18),
        ("Power", "40-70 kW", 0.0, 60),
        ("Power", "Under 40 kW", -0.0925, 22),
        ("Zone", "1", -0.5492, 50),
        ("Zone", "2", -0.3525, 30),
        ("Zone", "3", -0.2301, 12),
        ("Zone", "4", 0.0, 8),
    ];
    let row = |(factor, level, coefficient, weight)| json!({ "factor": factor, "level": level, "coefficient": coefficient, "weight": weight });
    levels.into_iter().map(row).collect()
}

pub fn presets() -> Vec<(&'static str, Value)> {
    let nine = |up: u32| {
        let classes: Value =
            (0..9).map(|class| json!({ "class": class, "level": 40 + 10 * class })).collect();
        json!({ "scale": { "kind": "rule", "up": up, "entry": 6, "classes": classes } })
    };
    vec![
        ("Any claim to the top, with a synthetic tariff", json!({})),
        ("Two classes up for a claim", nine(2)),
        ("Four classes up for a claim", nine(4)),
        (
            "Belgian coefficients, with synthetic weights",
            json!({ "tariff": { "classes": { "kind": "coefficients", "group_by": "District" } } }),
        ),
        ("Fitted to Belgian claim counts", json!({ "drivers": { "kind": "fitted" }, "tariff": null })),
    ]
}
