//! Quarterly series, the terms of the equation, and the fuzzy clusters.

use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::math::grid::significant;
use crate::report::Unit::CalendarYear;
use crate::samples::statistics::MoneySample;
use crate::scenario::attributes::{Attributes, flag, fraction, input, number, positive_money, whole};
use crate::simulation::{SIMULATION, paths, seed};

const TERMS: &str = "Terms of the equation";
const FUZZY: &str = "Fuzzy regimes";

#[derive(Deserialize, JsonSchema)]
pub struct Inputs {
    /// # Series
    #[schemars(transform = input(json!({ "kind": "sample" })))]
    pub series: SeriesInput,
    /// # First year
    #[schemars(transform = year(1980).off())]
    pub first_year: Option<u32>,
    /// # Last year
    #[schemars(transform = year(1973).off())]
    pub last_year: Option<u32>,
    /// # A change of regime
    /// From then on, the terms that you choose have other coefficients, and the trends may break.
    #[schemars(transform = input(json!({})).off())]
    pub change: Option<Change>,

    /// # Take the rate's logarithm
    /// Otherwise its coefficient is for one percentage point.
    #[schemars(transform = flag(true).folded(TERMS))]
    pub log_rate: bool,
    /// # Inflation
    #[schemars(transform = flag(false).folded(TERMS))]
    pub inflation: bool,
    /// # Seasons
    #[schemars(transform = flag(false).folded(TERMS))]
    pub seasons: bool,
    /// # Lagged changes
    /// In the error-correction equation, and in the tests for a unit root and for long-run relations.
    #[schemars(transform = whole(2).between(0.0, 8.0).folded(TERMS))]
    pub lags: u32,
    /// # Steps and impulses
    #[schemars(transform = input(json!([])).rows(0, 10).folded(TERMS))]
    pub dummies: Vec<Dummy>,

    /// # Clusters for each driver
    #[schemars(transform = whole(2).between(1.0, 4.0).slider(1.0, 4.0).folded(FUZZY))]
    pub clusters: u32,
    /// # Fuzziness m
    #[schemars(transform = number(2.0).between(1.1, 5.0).slider(1.1, 4.0).folded(FUZZY))]
    pub fuzziness: f64,
    /// # Cluster in standard units
    #[schemars(transform = flag(false).folded(FUZZY))]
    pub standardise: bool,

    /// # Random walks, for the tests' critical values
    #[schemars(transform = paths(2000).folded(SIMULATION))]
    pub paths: Option<u32>,
    /// # Seed
    /// It also picks the clusters' starts.
    #[schemars(transform = seed())]
    pub seed: u32,
}

#[derive(Deserialize, JsonSchema)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum SeriesInput {
    /// # A sample
    Sample {
        /// # Sample
        #[schemars(transform = input(json!("us-money")))]
        sample: MoneySample,
    },
    /// # My own
    Own {
        /// # Quarters
        /// Any response will do for money, and any driver for income. It starts from the sample's first ten years.
        #[schemars(transform = input(first_quarters()).rows(20, 1000))]
        rows: Vec<Quarter>,
    },
}

#[derive(Clone, Copy, Deserialize, JsonSchema)]
pub struct Quarter {
    /// # Year
    #[schemars(transform = year(2000).required().continuing(0.0))]
    pub year: u32,
    /// # Quarter
    #[schemars(transform = quarter().required().known_as(&["q", "qtr"]))]
    pub quarter: u32,
    /// # Money
    #[schemars(transform = level().required().known_as(&["m1", "m2", "m3", "response"]))]
    pub money: f64,
    /// # Price index
    #[schemars(transform = level().known_as(&["cpi", "prices", "deflator"]))]
    pub price_index: f64,
    /// # Real income
    #[schemars(transform = level().required().known_as(&["gdp", "real gdp", "gnp", "income"]))]
    pub income: f64,
    /// # Interest rate
    #[schemars(transform = fraction(0.03).between(-0.5, 5.0).required().continuing(0.0).known_as(&["interest", "tbilrate"]))]
    pub rate: f64,
}

#[derive(Clone, Copy, Deserialize, JsonSchema)]
pub struct Change {
    /// # Year
    #[schemars(transform = year(1982))]
    pub year: u32,
    /// # Quarter
    #[schemars(transform = quarter())]
    pub quarter: u32,
    /// # A new effect of income
    #[schemars(transform = flag(true))]
    pub income: bool,
    /// # A new effect of the rate
    #[schemars(transform = flag(true))]
    pub rate: bool,
    /// # A new constant
    #[schemars(transform = flag(true))]
    pub constant: bool,
    /// # A new speed of adjustment
    #[schemars(transform = flag(false))]
    pub speed: bool,
}

#[derive(Deserialize, JsonSchema)]
pub struct Dummy {
    /// # Year
    #[schemars(transform = year(1980).required())]
    pub year: u32,
    /// # Quarter
    #[schemars(transform = quarter())]
    pub quarter: u32,
    /// # Kind
    #[schemars(transform = input(json!("impulse")))]
    pub kind: DummyKind,
}

#[derive(Clone, Copy, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum DummyKind {
    /// # Impulse
    Impulse,
    /// # Step
    Step,
}

fn year(start: u32) -> Attributes {
    whole(start).unit(CalendarYear).between(0.0, 3000.0)
}

fn quarter() -> Attributes {
    whole(1).between(1.0, 4.0)
}

fn level() -> Attributes {
    positive_money(1.0).continuing(0.0)
}

pub fn quarters_of(sample: MoneySample) -> impl Iterator<Item = Quarter> {
    sample.rows().map(|[year, quarter, money, price_index, income, rate]| Quarter {
        year: year as u32,
        quarter: quarter as u32,
        money,
        price_index,
        income,
        rate: significant(rate / 100.0, 12),
    })
}

fn first_quarters() -> Value {
    let row = |Quarter { year, quarter, money, price_index, income, rate }| json!({ "year": year, "quarter": quarter, "money": money, "price_index": price_index, "income": income, "rate": rate });
    quarters_of(MoneySample::UsMoney).take(40).map(row).collect()
}

pub fn presets() -> Vec<(&'static str, Value)> {
    vec![
        ("The United States, 1959-2009", json!({})),
        ("Before the oil crisis", json!({ "last_year": 1973 })),
        ("A change of regime in 1982", json!({ "change": {}, "inflation": true })),
    ]
}
