//! Daily smiles, and the basis that they are fitted in.

use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::{Value, json};

use super::super::terms::{price, quoted_term, quoted_volatility, rate};
use crate::finance::options::{Expiry, Side};
use crate::math::grid::significant;
use crate::samples::statistics::SmileSample;
use crate::scenario::attributes::{Attributes, input, label, number, whole};

const FIT: &str = "Fitting each smile";

#[derive(Deserialize, JsonSchema)]
pub struct Inputs {
    /// # Smiles
    #[schemars(transform = input(json!({ "kind": "sample" })))]
    pub smiles: SmilesInput,
    /// # Factors kept R
    #[schemars(transform = whole(3).between(1.0, 6.0).slider(1.0, 6.0))]
    pub factors: u32,
    /// # Penalty on roughness α
    /// Its size depends on the range of moneyness.
    #[schemars(transform = number(1e-7).between(0.0, 1e-2).log_slider(1e-10, 1e-4))]
    pub penalty: f64,
    /// # Group to show
    /// From 1, in the order of the table of factors.
    #[schemars(transform = whole(1).between(1.0, 12.0))]
    pub group: u32,
    /// # Basis
    #[schemars(transform = input(json!("splines")))]
    pub basis: Family,
    /// # Functions in it L
    /// An odd number for Fourier's, and at least 4 for splines.
    #[schemars(transform = whole(9).between(3.0, 25.0).folded(FIT))]
    pub basis_size: u32,
    /// # Choose the range of moneyness
    /// Otherwise each end is the furthest that nine smiles in ten reach.
    #[schemars(transform = input(json!({})).off().folded(FIT))]
    pub range: Option<Range>,
}

#[derive(Clone, Copy, Deserialize, JsonSchema)]
pub struct Range {
    /// # Lowest moneyness
    /// The strike over the forward.
    #[schemars(transform = moneyness(0.9))]
    pub lowest: f64,
    /// # Highest moneyness
    #[schemars(transform = moneyness(1.1))]
    pub highest: f64,
}

#[derive(Clone, Copy, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Family {
    /// # Sines and cosines
    /// They are periodic, and so ripple at the ends of a skew.
    Fourier,
    /// # Cubic splines
    Splines,
}

#[derive(Deserialize, JsonSchema)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum SmilesInput {
    /// # A sample
    Sample {
        /// # Sample
        #[schemars(transform = input(json!("synthetic-smiles")))]
        sample: SmileSample,
    },
    /// # My own volatilities
    Volatilities {
        /// # Points
        /// A group is usually a maturity. It starts from synthetic ones.
        #[schemars(transform = input(synthetic_points()).rows(9, 200_000))]
        rows: Vec<Point>,
    },
    /// # My own option prices
    Prices {
        /// # Maturities to study
        #[schemars(transform = input(json!([0.25])).rows(1, 12))]
        maturities: Vec<Maturity>,
        /// # Options
        /// It starts from synthetic ones.
        #[schemars(transform = input(synthetic_prices()).rows(9, 200_000))]
        rows: Vec<Quote>,
    },
}

#[derive(Deserialize, JsonSchema)]
#[schemars(title = "Years", transform = quoted_term(0.25))]
pub struct Maturity(pub f64);

#[derive(Deserialize, JsonSchema)]
pub struct Point {
    /// # Group
    #[schemars(transform = input(json!("All")).known_as(&["maturity", "term", "tenor", "expiry"]))]
    pub group: String,
    /// # Day
    #[schemars(transform = day())]
    pub day: String,
    /// # Moneyness
    #[schemars(transform = moneyness(1.0).required().continuing(0.02))]
    pub moneyness: f64,
    /// # Volatility
    #[schemars(transform = quoted_volatility(0.2).required())]
    pub volatility: f64,
}

#[derive(Deserialize, JsonSchema)]
pub struct Quote {
    /// # Day
    #[schemars(transform = day())]
    pub day: String,
    /// # Years
    #[schemars(transform = quoted_term(0.25))]
    pub term: f64,
    /// # Strike
    #[schemars(transform = price(100.0).required().continuing(2.0))]
    pub strike: f64,
    /// # Forward
    #[schemars(transform = price(100.0).required().known_as(&["future", "futures"]))]
    pub forward: f64,
    /// # Rate
    #[schemars(transform = rate(0.0))]
    pub rate: f64,
    /// # Side
    #[schemars(transform = input(json!("call")).known_as(&["type", "option"]))]
    pub side: Side,
    /// # Price
    #[schemars(transform = price(4.0).between(0.0, 1e9).required().known_as(&["premium"]))]
    pub price: f64,
}

fn day() -> Attributes {
    label("1").known_as(&["date"])
}

fn moneyness(default: f64) -> Attributes {
    number(default).between(0.05, 20.0)
}

/// The sample's first twelve days, at every other strike.
fn few_smiles() -> impl Iterator<Item = [f64; 3]> {
    let rows = SmileSample::SyntheticSmiles.rows().take(12 * 21).enumerate();
    rows.filter(|(place, _)| place % 21 % 2 == 0).map(|(_, (_, row))| row)
}

fn synthetic_points() -> Value {
    let point = |[day, moneyness, volatility]: [f64; 3]| json!({ "day": day.to_string(), "moneyness": moneyness, "volatility": volatility });
    few_smiles().map(point).collect()
}

fn synthetic_prices() -> Value {
    let quote = |[day, moneyness, volatility]: [f64; 3]| {
        let strike = (100.0 * moneyness).round();
        let price = significant(Expiry::new(100.0, 0.0, 0.0, 0.25).price(Side::Call, strike, volatility), 5);
        json!({ "day": day.to_string(), "term": 0.25, "strike": strike, "forward": 100, "price": price })
    };
    few_smiles().map(quote).collect()
}

pub fn presets() -> Vec<(&'static str, Value)> {
    vec![
        ("Synthetic smiles", json!({})),
        ("With no smoothing", json!({ "penalty": 0 })),
        ("By sines and cosines, as in the source", json!({ "basis": "fourier" })),
    ]
}
