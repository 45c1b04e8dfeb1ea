//! The smile, the grid and the option.

use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::{Value, json};

use super::super::terms::{price, quoted_term, quoted_volatility, rate, term, volatility};
use crate::finance::options::Side;
use crate::scenario::attributes::{flag, fraction, input, number, whole};

const MARKET: &str = "The market";
const GRID: &str = "The grid";

#[derive(Deserialize, JsonSchema)]
pub struct Inputs {
    /// # Steps
    #[schemars(transform = whole(3).between(1.0, 100.0).slider(1.0, 60.0))]
    pub steps: u32,
    /// # Smile
    #[schemars(transform = input(json!({ "kind": "linear" })))]
    pub smile: SmileInput,
    /// # The tree shows
    #[schemars(transform = input(json!("local-volatility")))]
    pub shown: Shown,
    /// # Option
    #[schemars(transform = input(json!("call")))]
    pub side: Side,
    /// # Strike
    #[schemars(transform = price(120.0))]
    pub strike: f64,
    /// # Knock-out barrier
    /// The option dies on reaching it, from above or below.
    #[schemars(transform = price(90.0).off())]
    pub barrier: Option<f64>,
    /// # It can be exercised early
    #[schemars(transform = flag(false))]
    pub american: bool,

    /// # Years to expiry
    #[schemars(transform = term(3.0).between(0.02, 30.0).folded(MARKET))]
    pub term: f64,
    /// # Spot price
    #[schemars(transform = price(100.0).folded(MARKET))]
    pub spot: f64,
    /// # Interest rate
    /// Annual effective.
    #[schemars(transform = rate(0.12).folded(MARKET))]
    pub rate: f64,
    /// # Dividend yield
    /// Annual effective.
    #[schemars(transform = rate(0.04).folded(MARKET))]
    pub dividend_yield: f64,

    /// # The smile is that of
    #[schemars(transform = input(json!("trees")).folded(GRID))]
    pub quoting: Quoting,
    /// # Volatility of the grid
    /// It spaces the nodes, and is otherwise the smile's at the spot price. No local volatility can be much above 1.4 times it.
    #[schemars(transform = volatility(0.11).between(0.01, 1.0).off().folded(GRID))]
    pub grid_volatility: Option<f64>,
    /// # Space the dates by the term structure
    #[schemars(transform = flag(false).folded(GRID))]
    pub follows_terms: bool,
    /// # Space the prices by the skew
    #[schemars(transform = flag(false).folded(GRID))]
    pub follows_skew: bool,
}

#[derive(Deserialize, JsonSchema)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum SmileInput {
    /// # A straight line
    Linear {
        /// # Volatility at the spot price
        #[schemars(transform = volatility(0.11).between(0.01, 1.0))]
        level: f64,
        /// # Skew
        /// The fall in volatility for a strike that is higher by the spot price.
        #[schemars(transform = fraction(0.01).between(-1.0, 1.0).slider(-0.1, 0.2))]
        skew: f64,
        /// # Rise a year
        #[schemars(transform = number(0.0).unit(crate::report::Unit::Fraction).between(-0.2, 0.2).slider(-0.02, 0.02))]
        yearly_rise: f64,
    },
    /// # Quotes
    Quotes {
        /// # Volatilities
        /// Each term's are smoothed by a parabola. It starts from synthetic ones.
        #[schemars(transform = input(synthetic_quotes()).rows(1, 2000))]
        rows: Vec<Quote>,
    },
}

#[derive(Deserialize, JsonSchema)]
pub struct Quote {
    /// # Years
    #[schemars(transform = quoted_term(1.0))]
    pub term: f64,
    /// # Strike
    #[schemars(transform = price(100.0).required().continuing(10.0))]
    pub strike: f64,
    /// # Volatility
    #[schemars(transform = quoted_volatility(0.11).required())]
    pub volatility: f64,
}

#[derive(Clone, Copy, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Quoting {
    /// # Trees of constant volatility
    /// A flat smile then gives back that tree exactly.
    Trees,
    /// # Black and Scholes's formula
    /// As a market quotes it.
    BlackScholes,
}

#[derive(Clone, Copy, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Shown {
    /// # Local volatilities
    LocalVolatility,
    /// # Prices
    Price,
    /// # Chances of a rise
    Rise,
    /// # Chances of a fall
    Fall,
    /// # Arrow-Debreu prices
    StatePrice,
}

fn synthetic_quotes() -> Value {
    let smiles = [(1.0, [0.128, 0.112, 0.104, 0.101]), (3.0, [0.124, 0.114, 0.108, 0.105])];
    let quotes = |(term, volatilities): (f64, [f64; 4])| {
        let quote =
            move |(strike, volatility)| json!({ "term": term, "strike": strike, "volatility": volatility });
        [70, 100, 130, 170].into_iter().zip(volatilities).map(quote)
    };
    smiles.into_iter().flat_map(quotes).collect()
}

pub fn presets() -> Vec<(&'static str, Value)> {
    vec![
        ("The source's example", json!({})),
        ("A steep smile", json!({ "smile": { "kind": "linear", "skew": 0.05 } })),
        (
            "An American put, on synthetic quotes",
            json!({
                "steps": 40, "smile": { "kind": "quotes" }, "side": "put", "strike": 100, "american": true, "rate": 0.04,
                "dividend_yield": 0.02, "quoting": "black-scholes", "grid_volatility": 0.13,
            }),
        ),
        (
            "A knock-out call",
            json!({
                "steps": 26, "strike": 100, "barrier": 90, "smile": { "kind": "linear", "skew": 0.03 }, "rate": 0.04,
                "dividend_yield": 0.02, "quoting": "black-scholes",
            }),
        ),
    ]
}
