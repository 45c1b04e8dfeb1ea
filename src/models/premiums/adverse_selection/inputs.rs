use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use crate::report::Unit;
use crate::scenario::attributes::{Attributes, fraction, input, money, number, positive_money, whole};

const RULES: &str = "Penalty, expenses and the spiral";

#[derive(Deserialize, JsonSchema)]
pub struct Inputs {
    /// # Premium subsidy s
    /// The share of the premium that the buyer does not pay, such as tax relief.
    #[schemars(transform = fraction(0.2475).slider(0.0, 0.8))]
    pub subsidy: f64,
    /// # Risk aversion r
    /// Per unit of money, so it changes with the currency.
    #[schemars(transform = money(0.0018).unit(Unit::PerMoney).between(1e-30, 1e6))]
    pub risk_aversion: f64,
    /// # Population
    #[schemars(transform = input(json!({ "kind": "continuum" })))]
    pub population: PopulationInput,
    /// # Penalty for going uninsured
    #[schemars(transform = money(0.0).folded(RULES))]
    pub penalty: f64,
    /// # Expense loading θ
    /// How far the premium exceeds the pool's expected claims.
    #[schemars(transform = fraction(0.0).between(0.0, 10.0).slider(0.0, 1.0).folded(RULES))]
    pub loading: f64,
    /// # First premium of the spiral
    /// Otherwise the one at which the whole population would break even.
    #[schemars(transform = positive_money(6500.0).off().folded(RULES))]
    pub first_premium: Option<f64>,
    /// # The continuum year by year
    /// Each year has its own risks and subsidy. The other inputs stay as above.
    #[schemars(transform = input(json!(US_YEARS)).rows(1, 100).folded("Years"))]
    pub years: Option<Vec<Year>>,
}

#[derive(Clone, Copy, Deserialize, JsonSchema)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum PopulationInput {
    /// # A continuum of risks
    /// Each person's loss is exponential, with a rate that is gamma across people.
    Continuum {
        /// # Shape α
        /// The lower it is, the more the costliest people stand out.
        #[schemars(transform = shape())]
        shape: f64,
        /// # Scale β
        /// The mean loss is ρ/(αβ).
        #[schemars(transform = scale())]
        scale: f64,
        /// # Mark-up ρ
        /// Multiplies every loss.
        #[schemars(transform = markup(0.9706))]
        markup: f64,
        /// # Most that an uninsured person pays, κ
        #[schemars(transform = positive_money(5600.0))]
        uninsured_limit: f64,
    },
    /// # A continuum, fitted to insured claims
    Calibrated {
        /// # Mean claim of an insured person
        #[schemars(transform = positive_money(1992.0))]
        mean_claim: f64,
        /// # Its standard deviation
        #[schemars(transform = positive_money(9000.0))]
        sd: f64,
        /// # Share who are insured
        #[schemars(transform = fraction(0.82).between(0.01, 0.9999).slider(0.1, 0.99))]
        insured_share: f64,
        /// # Mark-up ρ
        /// Multiplies every loss.
        #[schemars(transform = markup(1.0))]
        markup: f64,
        /// # Most that an uninsured person pays, κ
        #[schemars(transform = positive_money(5600.0))]
        uninsured_limit: f64,
    },
    /// # Two types
    /// The sick and the healthy risk the same loss, with different chances.
    TwoTypes {
        /// # Loss L
        #[schemars(transform = positive_money(1200.0))]
        loss: f64,
        /// # Its chance for the sick
        #[schemars(transform = fraction(0.5).between(1e-9, 1.0).slider(0.01, 1.0))]
        sick_probability: f64,
        /// # Its chance for the healthy
        #[schemars(transform = fraction(0.1).slider(0.0, 1.0))]
        healthy_probability: f64,
        /// # Share who are sick
        #[schemars(transform = fraction(0.5).between(1e-4, 0.9999).slider(0.01, 0.99))]
        sick_share: f64,
    },
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Year {
    /// # Year
    #[schemars(transform = whole(2005).unit(Unit::CalendarYear).between(1800.0, 2300.0).required().continuing(1.0))]
    pub year: u32,
    /// # Shape α
    #[schemars(transform = shape().required().known_as(&["alpha"]))]
    pub shape: f64,
    /// # Scale β
    #[schemars(transform = scale().required().known_as(&["beta"]))]
    pub scale: f64,
    /// # Mark-up ρ
    #[schemars(transform = markup(1.0).known_as(&["rho"]))]
    pub markup: f64,
    /// # Subsidy
    #[schemars(transform = fraction(0.0))]
    pub subsidy: f64,
}

fn shape() -> Attributes {
    number(1.091).between(0.05, 100.0).log_slider(0.5, 10.0)
}

fn scale() -> Attributes {
    money(5.3e-4).unit(Unit::PerMoney).between(1e-15, 1e12)
}

fn markup(default: f64) -> Attributes {
    number(default).between(0.01, 100.0).slider(0.5, 2.5)
}

const fn year(year: u32, shape: f64, scale: f64, markup: f64, subsidy: f64) -> Year {
    Year { year, shape, scale, markup, subsidy }
}

pub const US_CREDIT: &str = "The yearly US medical risks and subsidies are from Table 2 of T. G. Koch, \
    “The shifting shape of risk”, Risks, 2017 (CC BY 4.0). He fitted the risks to charges in the Medical \
    Expenditure Panel Survey.";

pub const US_YEARS: [Year; 9] = [
    year(1996, 1.091, 5.30e-4, 0.9706, 0.2475),
    year(1997, 1.107, 5.17e-4, 0.968, 0.2533),
    year(1998, 1.087, 4.70e-4, 0.9079, 0.2556),
    year(1999, 1.128, 4.57e-4, 0.988, 0.2584),
    year(2000, 1.156, 3.95e-4, 1.0028, 0.2613),
    year(2001, 1.132, 3.51e-4, 0.9145, 0.2522),
    year(2002, 1.141, 3.21e-4, 0.9293, 0.2522),
    year(2003, 1.049, 3.01e-4, 0.84, 0.2522),
    year(2004, 1.067, 2.72e-4, 0.8126, 0.2522),
];

pub fn presets() -> Vec<(&'static str, Value)> {
    let Year { shape, scale, markup, subsidy, .. } = US_YEARS[8];
    let two_types = |loss: f64| json!({ "population": { "kind": "two-types", "loss": loss }, "subsidy": 0, "years": null });
    vec![
        ("US health cover, 1996", json!({})),
        (
            "US, 2004",
            json!({ "population": { "shape": shape, "scale": scale, "markup": markup }, "subsidy": subsidy }),
        ),
        ("A death spiral", json!({ "subsidy": 0, "loading": 0.3 })),
        ("Two types: the healthy leave", two_types(1200.0)),
        ("Two types: dearer care, all stay", two_types(1500.0)),
    ]
}
