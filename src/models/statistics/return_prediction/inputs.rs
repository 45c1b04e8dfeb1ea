//! A yearly series, its predictors and the kind of model.

use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::math::grid::significant;
use crate::report::Unit::{CalendarYear, Years};
use crate::samples::statistics::ReturnSample;
use crate::scenario::attributes::{Attributes, flag, fraction, input, money, number, positive_money, whole};

const WINDOW: &str = "Years that are scored";
const ROWS: (usize, usize) = (30, 400);

#[derive(Deserialize, JsonSchema)]
pub struct Inputs {
    /// # Horizon T
    /// The returns of so many years are added up.
    #[schemars(transform = whole(4).unit(Years).between(1.0, 10.0).slider(1.0, 6.0))]
    pub horizon: u32,
    /// # Model
    #[schemars(transform = input(json!("local")))]
    pub shape: Shape,
    /// # A fixed bandwidth h
    /// In standard deviations of each predictor. Otherwise the one that validates best is used.
    #[schemars(transform = number(3.0).between(0.2, 100.0).log_slider(1.0, 20.0).off())]
    pub bandwidth: Option<f64>,
    /// # Data
    #[schemars(transform = input(json!({ "kind": "sample" })))]
    pub data: DataInput,
    /// # Rank every set of predictors
    /// Four predictors make 26 models.
    #[schemars(transform = flag(false))]
    pub search: bool,
    /// # From the year
    /// All years are still fitted.
    #[schemars(transform = year(30).off().folded(WINDOW))]
    pub scored_from: Option<u32>,
    /// # Up to the year
    #[schemars(transform = year(70).off().folded(WINDOW))]
    pub scored_until: Option<u32>,
}

#[derive(Clone, Copy, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Shape {
    /// # Linear
    Linear,
    /// # Locally linear
    /// In all the predictors together.
    Local,
    /// # Additive
    /// A sum of one local curve for each.
    Additive,
}

#[derive(Deserialize, JsonSchema)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum DataInput {
    /// # A sample
    Sample {
        /// # Sample
        #[schemars(transform = input(json!("synthetic-stocks")))]
        sample: ReturnSample,
        #[serde(flatten)]
        predictors: Predictors,
    },
    /// # My own market
    Market {
        /// # Years
        /// Prices and rates are those at the end of each. It starts from synthetic ones.
        #[schemars(transform = input(synthetic_years()).rows(ROWS.0, ROWS.1))]
        rows: Vec<Year>,
        #[serde(flatten)]
        predictors: Predictors,
    },
    /// # Any response
    General {
        /// # Years
        /// A row's predictors forecast the responses of the rows after it. It starts from synthetic ones.
        #[schemars(transform = input(synthetic_rows()).rows(ROWS.0, ROWS.1))]
        rows: Vec<Row>,
    },
}

#[derive(Clone, Copy, Deserialize, JsonSchema)]
pub struct Predictors {
    /// # Predict by the dividend yield
    #[schemars(transform = flag(true))]
    pub dividend_yield: bool,
    /// # By last year's excess return
    #[schemars(transform = flag(false))]
    pub last_return: bool,
    /// # By inflation
    #[schemars(transform = flag(false))]
    pub inflation: bool,
    /// # By the short rate
    #[schemars(transform = flag(false))]
    pub short_rate: bool,
    /// # Take the yield's logarithm
    #[schemars(transform = flag(false))]
    pub log_yield: bool,
}

#[derive(Deserialize, JsonSchema)]
pub struct Year {
    /// # Year
    #[schemars(transform = year(1).required().continuing(1.0))]
    pub year: u32,
    /// # Price
    #[schemars(transform = positive_money(100.0).required().continuing(0.0).known_as(&["index", "close"]))]
    pub price: f64,
    /// # Dividend
    #[schemars(transform = money(3.0).required().continuing(0.0).known_as(&["dividends"]))]
    pub dividend: f64,
    /// # Short rate
    #[schemars(transform = rate().required().continuing(0.0).known_as(&["interest", "rate"]))]
    pub short_rate: f64,
    /// # Inflation
    #[schemars(transform = rate())]
    pub inflation: f64,
}

#[derive(Deserialize, JsonSchema)]
pub struct Row {
    /// # Year
    #[schemars(transform = year(1).required().continuing(1.0))]
    pub year: u32,
    /// # Response
    #[schemars(transform = value().required().known_as(&["y", "return"]))]
    pub response: f64,
    /// # Predictor 1
    #[schemars(transform = value().required().known_as(&["x", "x1", "predictor"]))]
    pub predictor_1: f64,
    /// # Predictor 2
    #[schemars(transform = value().off().known_as(&["x2"]))]
    pub predictor_2: Option<f64>,
    /// # Predictor 3
    #[schemars(transform = value().off().known_as(&["x3"]))]
    pub predictor_3: Option<f64>,
    /// # Predictor 4
    #[schemars(transform = value().off().known_as(&["x4"]))]
    pub predictor_4: Option<f64>,
}

fn year(start: u32) -> Attributes {
    whole(start).unit(CalendarYear).between(0.0, 3000.0)
}

fn rate() -> Attributes {
    fraction(0.0).between(-0.5, 1.0)
}

fn value() -> Attributes {
    number(0.0).between(-1e12, 1e12)
}

pub fn years_of(sample: ReturnSample) -> impl Iterator<Item = Year> {
    sample.rows().map(|[year, price, dividend, short_rate, inflation]| Year {
        year: year as u32,
        price,
        dividend,
        short_rate: significant(short_rate / 100.0, 12),
        inflation: significant(inflation / 100.0, 12),
    })
}

fn synthetic_years() -> Value {
    let row = |Year { year, price, dividend, short_rate, inflation }| json!({ "year": year, "price": price, "dividend": dividend, "short_rate": short_rate, "inflation": inflation });
    years_of(ReturnSample::SyntheticStocks).take(40).map(row).collect()
}

fn synthetic_rows() -> Value {
    let row =
        |year: Year| json!({ "year": year.year, "response": year.inflation, "predictor_1": year.short_rate });
    years_of(ReturnSample::SyntheticStocks).take(40).map(row).collect()
}

pub fn presets() -> Vec<(&'static str, Value)> {
    vec![
        ("The dividend yield, in a synthetic market", json!({})),
        ("One year ahead, with a fixed bandwidth", json!({ "horizon": 1, "bandwidth": 3 })),
        (
            "Two predictors, additively",
            json!({ "shape": "additive", "bandwidth": 3, "data": { "kind": "sample", "inflation": true } }),
        ),
        ("Every set of predictors", json!({ "search": true })),
    ]
}
