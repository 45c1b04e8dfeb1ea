use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::report::Unit;
use crate::samples::reserving::{HousingSample, MortgageSample};
use crate::scenario::attributes::{Attributes, flag, fraction, input, number, positive_money, whole};

pub const AREAS: usize = 4;
const MOST_DEVELOPMENT: f64 = 40.0;
const HISTORY: &str = "History, and a curve fitted to it";
const CURVE: &str = "The published curve";
const COST: &str = "The cost of a claim";

#[derive(Deserialize, JsonSchema)]
pub struct Inputs {
    /// # Yearly growth of house prices
    #[schemars(transform = growth(0.08))]
    pub price_growth: f64,
    /// # Yearly growth of affordability
    /// Of what borrowers have left after tax, living costs and the instalment.
    #[schemars(transform = growth(0.0))]
    pub affordability_growth: f64,
    /// # Price growth under stress
    /// It replaces the growth of every projected year.
    #[schemars(transform = growth(0.0))]
    pub stressed_growth: f64,
    /// # The book
    /// It starts from a synthetic one. Loans are advanced at mid-year.
    #[schemars(transform = input(json!([{ "advance_year": 2025, "loans": 10_000, "mean_loan": 100_000, "loan_to_value": 0.85 }])).rows(1, 5000))]
    pub book: Vec<Loans>,
    /// # First projected year
    #[schemars(transform = year(2025))]
    pub first_year: u32,
    /// # Last development year
    /// No claim comes later. The year of advance is year 0.
    #[schemars(transform = whole(10).between(0.0, MOST_DEVELOPMENT).slider(1.0, 20.0))]
    pub last_development_year: u32,
    /// # Growth in particular years
    /// Past or future. Prices grow from January to January, and affordability from the last mid-year to this one.
    #[schemars(transform = input(json!([])).rows(0, 300).folded("A path of prices and affordability"))]
    pub path: Vec<Growth>,
    /// # Size of a claim
    #[schemars(transform = input(json!({ "kind": "linear" })).folded(COST))]
    pub claim_size: ClaimSize,
    /// # Loans that claim, against the mean loan
    #[schemars(transform = number(1.07).between(0.1, 10.0).slider(0.8, 1.5).folded(COST))]
    pub loan_size_factor: f64,
    /// # Discount rate
    #[schemars(transform = fraction(0.0).between(-0.1, 1.0).slider(0.0, 0.1).folded(COST))]
    pub interest: f64,
    /// # Claims per loan
    /// The terms of the formula in "How it is computed".
    #[schemars(transform = input(json!({})).folded(CURVE))]
    pub curve: CurveInput,
    /// # Project with the fitted curve
    #[schemars(transform = flag(false).folded(HISTORY))]
    pub use_fit: bool,
    /// # Past claims
    #[schemars(transform = input(json!({ "sample": "new-south-wales" })).folded(HISTORY))]
    pub history: HistoryInput,
    /// # Past prices and affordability
    #[schemars(transform = input(json!({ "sample": "sydney" })).folded(HISTORY))]
    pub indices: IndicesInput,
    /// # Fit loan-to-value and price growth without logarithms
    #[schemars(transform = flag(false).folded(HISTORY))]
    pub unlogged: bool,
    /// # Fit a trend by year of advance
    #[schemars(transform = flag(false).folded(HISTORY))]
    pub trend: bool,
}

fn growth(default: f64) -> Attributes {
    fraction(default).between(-0.5, 1.0).slider(-0.1, 0.2)
}

fn year(default: u32) -> Attributes {
    whole(default).unit(Unit::CalendarYear).between(1900.0, 2200.0)
}

fn advance_year() -> Attributes {
    year(2025).required().known_as(&["year of advance", "vintage", "origination year", "cohort", "year"])
}

fn loans() -> Attributes {
    number(1000.0).between(1e-6, 1e9).required().known_as(&["number of loans", "count", "policies"])
}

fn loan_to_value() -> Attributes {
    fraction(0.85).between(0.01, 1.1).known_as(&["ltv", "lvr", "loan to value ratio"])
}

fn area() -> Attributes {
    whole(1).between(1.0, AREAS as f64).known_as(&["region", "zone"])
}

#[derive(Deserialize, JsonSchema)]
pub struct Loans {
    /// # Year of advance
    #[schemars(transform = advance_year())]
    pub advance_year: u32,
    /// # Loans
    #[schemars(transform = loans())]
    pub loans: f64,
    /// # Mean loan
    #[schemars(transform = positive_money(100_000.0).required().known_as(&["average loan", "loan size", "loan amount"]))]
    pub mean_loan: f64,
    /// # Loan to value
    #[schemars(transform = loan_to_value().slider(0.5, 1.1).required())]
    pub loan_to_value: f64,
    /// # Area
    #[schemars(transform = area())]
    pub area: u32,
}

#[derive(Deserialize, JsonSchema)]
pub struct Growth {
    /// # Year
    #[schemars(transform = year(2025).required().continuing(1.0))]
    pub year: u32,
    /// # Prices
    #[schemars(transform = growth(0.0).required().known_as(&["price growth", "house prices"]))]
    pub prices: f64,
    /// # Affordability
    #[schemars(transform = growth(0.0).required().known_as(&["affordability growth"]))]
    pub affordability: f64,
}

#[derive(Clone, Copy, Deserialize, JsonSchema)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum ClaimSize {
    /// # Linear in prices
    /// As a share of the loan: a base, and a slope times the prices against those of the year of advance.
    Linear {
        /// # Base
        #[schemars(transform = fraction(0.1622).slider(0.0, 0.5))]
        base: f64,
        /// # Slope
        #[schemars(transform = fraction(0.0494).between(-1.0, 1.0).slider(-0.2, 0.2))]
        slope: f64,
    },
    /// # Lognormal
    /// As a share of the loan, with a median that is a power of the same ratio of prices.
    Lognormal {
        /// # Median at unchanged prices
        #[schemars(transform = fraction(0.1555).slider(0.0, 0.5))]
        median: f64,
        /// # Power
        #[schemars(transform = number(0.3083).between(-5.0, 5.0).slider(-1.0, 1.0))]
        power: f64,
        /// # Variance of the logarithm
        #[schemars(transform = number(0.8676).between(0.0, 5.0).slider(0.0, 2.0))]
        variance: f64,
    },
}

#[derive(Deserialize, JsonSchema)]
pub struct CurveInput {
    /// # Scale k
    #[schemars(transform = number(0.002624).between(1e-12, 1e3).log_slider(1e-4, 0.1))]
    pub scale: f64,
    /// # Power of the development year a
    #[schemars(transform = power(4.505))]
    pub age_power: f64,
    /// # Yearly decay c
    #[schemars(transform = number(0.8536).between(-2.0, 10.0).slider(0.0, 2.0))]
    pub age_decay: f64,
    /// # Power of loan to value ℓ
    #[schemars(transform = power(8.413))]
    pub loan_to_value_power: f64,
    /// # Power of affordability p
    #[schemars(transform = power(2.158))]
    pub affordability_power: f64,
    /// # Power of price growth v
    #[schemars(transform = power(5.658))]
    pub growth_power: f64,
    /// # Factor of area 2
    #[schemars(transform = area_factor(1.67))]
    pub area_2: f64,
    /// # Factor of area 3
    #[schemars(transform = area_factor(2.404))]
    pub area_3: f64,
    /// # Factor of area 4
    #[schemars(transform = area_factor(0.0007))]
    pub area_4: f64,
}

fn power(default: f64) -> Attributes {
    number(default).between(-20.0, 20.0).slider(0.0, 10.0)
}

fn area_factor(default: f64) -> Attributes {
    number(default).between(0.0, 1000.0).slider(0.0, 5.0)
}

#[derive(Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum HistoryInput {
    /// # A published history
    Sample(#[schemars(title = "Sample", transform = input(json!("new-south-wales")))] MortgageSample),
    /// # My own history
    /// A row for each cell that was observed, even one with no claims. It starts from synthetic ones.
    Values(#[schemars(title = "Cells", transform = input(synthetic_history()).rows(1, 20_000))] Vec<Past>),
}

#[derive(Clone, Copy, Deserialize, JsonSchema)]
pub struct Past {
    /// # Year of advance
    #[schemars(transform = advance_year())]
    pub advance_year: u32,
    /// # Development year
    #[schemars(transform = whole(0).between(0.0, MOST_DEVELOPMENT).required().known_as(&["development", "lag", "duration"]))]
    pub development_year: u32,
    /// # Loans
    #[schemars(transform = loans())]
    pub loans: f64,
    /// # Claims
    #[schemars(transform = whole(0).between(0.0, 1e9).required().known_as(&["number of claims", "claim count", "defaults"]))]
    pub claims: u32,
    /// # Months observed
    #[schemars(transform = number(12.0).between(0.1, 12.0).known_as(&["months"]))]
    pub months_observed: f64,
    /// # Loan to value
    #[schemars(transform = loan_to_value())]
    pub loan_to_value: f64,
    /// # Area
    #[schemars(transform = area())]
    pub area: u32,
}

#[derive(Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum IndicesInput {
    /// # Published indices
    Sample(#[schemars(title = "Sample", transform = input(json!("sydney")))] HousingSample),
    /// # My own indices
    /// Give either affordability, or the residual income that it is worked out from. It starts from synthetic ones.
    Values(#[schemars(title = "Years", transform = input(synthetic_indices()).rows(1, 300))] Vec<IndexYear>),
}

#[derive(Clone, Copy, Deserialize, JsonSchema)]
pub struct IndexYear {
    /// # Year
    #[schemars(transform = year(2025).required().continuing(1.0))]
    pub year: u32,
    /// # Prices in January
    #[schemars(transform = index().known_as(&["house price index start of year", "house price index", "house prices", "hpi"]))]
    pub prices: Option<f64>,
    /// # Affordability at mid-year
    #[schemars(transform = index().known_as(&["affordability index mid year", "affordability index"]))]
    pub affordability: Option<f64>,
    /// # Residual income in December
    #[schemars(transform = index().known_as(&["residual income pct dec"]))]
    pub residual_income: Option<f64>,
}

fn index() -> Attributes {
    number(100.0).between(1e-6, 1e9).off()
}

fn synthetic_history() -> Value {
    let years: [&[u32]; 4] = [&[0, 9, 21, 30, 11], &[1, 8, 33, 19], &[0, 14, 20], &[1, 7]];
    let row = |year: u32, (development, claims): (usize, &u32)| json!({ "advance_year": year, "development_year": development, "loans": 5000, "claims": claims });
    (1984..)
        .zip(years)
        .flat_map(|(year, claims)| claims.iter().enumerate().map(move |cell| row(year, cell)))
        .collect()
}

fn synthetic_indices() -> Value {
    let row = |step: u32| json!({ "year": 1980 + step, "prices": 100 + step * step, "affordability": 100 - 3 * (step % 4) });
    (0..=10).map(row).collect()
}

/// The growth that the sample's indices had.
fn sydney_path() -> Value {
    let years: Vec<[Option<f64>; 4]> = HousingSample::Sydney.rows().collect();
    let rate = |from: Option<f64>, to: Option<f64>| Some((1e5 * (to? / from? - 1.0)).round() / 1e5);
    let row = |three: &[[Option<f64>; 4]]| {
        let (prices, affordability) = (rate(three[1][3], three[2][3])?, rate(three[0][2], three[1][2])?);
        Some(json!({ "year": three[1][0]? as u32, "prices": prices, "affordability": affordability }))
    };
    years.windows(3).filter_map(row).collect()
}

pub fn presets() -> Vec<(&'static str, Value)> {
    let book = json!([{ "advance_year": 1985, "loans": 7787, "mean_loan": 50_000, "loan_to_value": 0.875 }]);
    let slump = json!([
        { "year": 2026, "prices": -0.1, "affordability": -0.1 },
        { "year": 2027, "prices": -0.05, "affordability": 0 },
    ]);
    vec![
        ("A synthetic book", json!({})),
        ("Two years of falling prices", json!({ "path": slump })),
        ("Through Sydney's boom", json!({ "book": book, "first_year": 1985, "path": sydney_path() })),
        ("With the fitted curve", json!({ "use_fit": true })),
    ]
}
