//! The scenarios, and the criterion.

use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::finance::interest_rate;
use crate::scenario::attributes::{Attributes, LARGEST_AMOUNT, flag, fraction, input, money, number, whole};

pub const MOST_DATES: usize = 60;
pub const MOST_SCENARIOS: usize = 10_000;
const MOST_ROWS: usize = 300_000;

#[derive(Deserialize, JsonSchema)]
pub struct Inputs {
    /// # What to match
    #[schemars(transform = input(json!("cash-flow")))]
    pub criterion: Criterion,
    /// # Scenarios
    #[schemars(transform = input(json!({ "kind": "tree" })))]
    pub scenarios: Source,
    /// # Hold out every nth scenario
    /// They are left out of the fit, and then test it.
    #[schemars(transform = whole(5).between(2.0, 100.0).slider(2.0, 10.0).off())]
    pub hold_out: Option<u32>,
}

#[derive(Clone, Copy, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Criterion {
    /// # Cash flows, by the sum of the dates' errors
    CashFlow,
    /// # Cash flows, by least squares
    Squared,
    /// # Terminal value
    Terminal,
}

impl Criterion {
    pub const ALL: [Self; 3] = [Self::CashFlow, Self::Squared, Self::Terminal];

    pub fn label(self) -> &'static str {
        ["Cash flow", "Squared cash flow", "Terminal value"][self as usize]
    }
}

#[derive(Deserialize, JsonSchema)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum Source {
    /// # Every path of a binomial index (synthetic)
    Tree {
        /// # Yearly move, up or down
        #[schemars(transform = fraction(0.15).between(0.0, 0.9).slider(0.0, 0.5))]
        step: f64,
        #[serde(flatten)]
        example: Example,
    },
    /// # Paths of a lognormal index (synthetic)
    Lognormal {
        /// # Volatility
        #[schemars(transform = fraction(0.15).between(0.0, 0.6).slider(0.0, 0.4))]
        volatility: f64,
        /// # Scenarios
        #[schemars(transform = whole(2000).between(10.0, MOST_SCENARIOS as f64).log_slider(10.0, 1e4))]
        count: u32,
        /// # Their seed
        #[schemars(transform = whole(1).between(0.0, 1e9))]
        scenario_seed: u32,
        #[serde(flatten)]
        example: Example,
    },
    /// # My own
    /// Risk-neutral cash flows, already discounted. One that has no row is zero.
    Own {
        /// # The liability
        #[schemars(transform = input(json!([
            { "scenario": "up", "date": 1, "amount": 120 }, { "scenario": "flat", "date": 1, "amount": 100 },
            { "scenario": "down", "date": 1, "amount": 100 }
        ])).rows(1, MOST_ROWS))]
        liability: Vec<LiabilityRow>,
        /// # The instruments
        #[schemars(transform = input(own_instruments()).rows(1, MOST_ROWS))]
        instruments: Vec<InstrumentRow>,
        /// # Weights of the scenarios
        /// Without any, all are equally likely.
        #[schemars(transform = input(json!([])).rows(0, MOST_SCENARIOS))]
        weights: Vec<WeightRow>,
    },
}

/// A liability that looks back at an index, and the instruments that might replicate it.
#[derive(Deserialize, JsonSchema)]
pub struct Example {
    /// # Bank rate
    #[schemars(transform = interest_rate(0.02))]
    pub bank_rate: f64,
    /// # The liability, year by year
    /// Each amount is multiplied by the highest index so far.
    #[schemars(transform = input(json!([20, 30, 50])).rows(1, MOST_DATES))]
    pub payments: Vec<Payment>,
    /// # An index payment and a put for each date
    /// In place of one strip of each.
    #[schemars(transform = flag(false))]
    pub by_date: bool,
}

#[derive(Deserialize, JsonSchema)]
#[schemars(title = "Amount", transform = money(50.0).required().continuing(0.0))]
pub struct Payment(pub f64);

#[derive(Deserialize, JsonSchema)]
pub struct LiabilityRow {
    /// # Scenario
    #[schemars(transform = scenario())]
    pub scenario: String,
    /// # Date
    #[schemars(transform = date())]
    pub date: f64,
    /// # Amount
    #[schemars(transform = amount())]
    pub amount: f64,
}

#[derive(Deserialize, JsonSchema)]
pub struct InstrumentRow {
    /// # Instrument
    #[schemars(transform = input(json!("Bond")).required().known_as(&["asset", "name", "security"]))]
    pub instrument: String,
    /// # Scenario
    #[schemars(transform = scenario())]
    pub scenario: String,
    /// # Date
    #[schemars(transform = date())]
    pub date: f64,
    /// # Amount
    #[schemars(transform = amount())]
    pub amount: f64,
}

#[derive(Deserialize, JsonSchema)]
pub struct WeightRow {
    /// # Scenario
    #[schemars(transform = scenario())]
    pub scenario: String,
    /// # Weight
    #[schemars(transform = number(1.0).between(1e-12, 1e9).required().known_as(&["probability"]))]
    pub weight: f64,
}

fn scenario() -> Attributes {
    input(json!("up")).required().known_as(&["path", "simulation", "sim", "trial"])
}

fn date() -> Attributes {
    number(1.0).between(0.0, 3000.0).required().known_as(&["year", "time", "t", "period"])
}

fn amount() -> Attributes {
    money(1.0).between(-LARGEST_AMOUNT, LARGEST_AMOUNT).required().known_as(&[
        "cash flow",
        "value",
        "payment",
    ])
}

fn own_instruments() -> Value {
    let row = |instrument, scenario, amount| json!({ "instrument": instrument, "scenario": scenario, "date": 1, "amount": amount });
    let of_scenario = |(scenario, index)| [row("Bond", scenario, 1.0), row("Index", scenario, index)];
    [("up", 1.2), ("flat", 1.0), ("down", 0.8)].into_iter().flat_map(of_scenario).collect()
}

pub fn presets() -> Vec<(&'static str, Value)> {
    let ten_years = |by_date: bool| json!({ "scenarios": { "kind": "lognormal", "payments": [10, 10, 10, 10, 10, 10, 10, 10, 10, 100], "by_date": by_date }, "hold_out": 5 });
    vec![
        ("Eight synthetic paths", json!({})),
        ("The same, by terminal value", json!({ "criterion": "terminal" })),
        ("Ten synthetic years", ten_years(false)),
        ("With instruments for each date", ten_years(true)),
    ]
}
