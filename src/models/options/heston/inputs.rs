//! The option, Heston's parameters and the quotes to fit.

use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::{Value, json};

use super::super::terms::{
    correlation, price, quoted_term, quoted_volatility, rate, reversion, term, variance, variance_volatility,
};
use crate::finance::options::Side;
use crate::scenario::attributes::{Attributes, flag, fraction, input, number};
use crate::simulation::seed;

const MARKET: &str = "The market";
const VARIANCE: &str = "The variance";

#[derive(Deserialize, JsonSchema)]
pub struct Inputs {
    /// # Option
    #[schemars(transform = input(json!("call")))]
    pub side: Side,
    /// # Strike K
    #[schemars(transform = price(0.84))]
    pub strike: f64,
    /// # Years to expiry τ
    #[schemars(transform = term(1.0))]
    pub term: f64,
    /// # Volatility of variance σ
    /// It bends the smile.
    #[schemars(transform = variance_volatility(0.3))]
    pub variance_volatility: f64,
    /// # Correlation ρ
    /// Of the price with its variance. It tilts the smile.
    #[schemars(transform = correlation(-0.05))]
    pub correlation: f64,
    /// # The chart varies
    #[schemars(transform = input(json!("variance-volatility")))]
    pub varied: Parameter,

    /// # Variance today v₀
    /// 0.04 is a volatility of 20%.
    #[schemars(transform = variance(0.04).folded(VARIANCE))]
    pub initial_variance: f64,
    /// # Long-run variance θ
    #[schemars(transform = variance(0.04).folded(VARIANCE))]
    pub long_run_variance: f64,
    /// # Mean reversion κ
    #[schemars(transform = reversion(2.0).folded(VARIANCE))]
    pub mean_reversion: f64,
    /// # Price of volatility risk λ
    /// Options are priced with the reversion κ + λ.
    #[schemars(transform = number(0.0).between(-10.0, 10.0).slider(-2.0, 2.0).folded(VARIANCE))]
    pub risk_price: f64,

    /// # Spot price
    #[schemars(transform = price(0.84).folded(MARKET))]
    pub spot: f64,
    /// # Domestic rate
    /// Continuously compounded.
    #[schemars(transform = rate(0.05).folded(MARKET))]
    pub domestic_rate: f64,
    /// # Foreign rate, or dividend yield
    #[schemars(transform = rate(0.03).folded(MARKET))]
    pub foreign_rate: f64,

    /// # Fit to a quoted smile
    #[schemars(transform = input(json!({})).off())]
    pub calibration: Option<Calibration>,
    /// # Seed of the drawn paths
    #[schemars(transform = seed().folded(VARIANCE))]
    pub seed: u32,
}

#[derive(Clone, Copy, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Parameter {
    /// # The volatility of variance
    VarianceVolatility,
    /// # The correlation
    Correlation,
    /// # Today's variance
    InitialVariance,
    /// # The long-run variance
    LongRunVariance,
    /// # The mean reversion
    MeanReversion,
}

#[derive(Deserialize, JsonSchema)]
pub struct Calibration {
    /// # Quotes
    #[schemars(transform = input(json!({ "kind": "strikes" })))]
    pub quotes: Quotes,
    /// # One fit for all terms
    /// Otherwise each term has its own.
    #[schemars(transform = flag(false))]
    pub whole_surface: bool,
    /// # Today's variance, in the fit
    #[schemars(transform = input(json!("at-the-money")))]
    pub initial_variance: InitialVariance,
    /// # Fit the mean reversion
    /// One smile cannot tell it from the volatility of variance.
    #[schemars(transform = flag(false))]
    pub fit_mean_reversion: bool,
    /// # Fit the long-run variance
    /// A parameter that is not fitted stays as you gave it.
    #[schemars(transform = flag(true))]
    pub fit_long_run_variance: bool,
    /// # Fit the volatility of variance
    #[schemars(transform = flag(true))]
    pub fit_variance_volatility: bool,
    /// # Fit the correlation
    #[schemars(transform = flag(true))]
    pub fit_correlation: bool,
}

#[derive(Clone, Copy, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum InitialVariance {
    /// # From the quotes
    /// The square of the volatility nearest to the forward, at the shortest term.
    AtTheMoney,
    /// # As you gave it
    Given,
    /// # Fitted too
    Fitted,
}

#[derive(Deserialize, JsonSchema)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum Quotes {
    /// # By strike or delta
    Strikes {
        /// # Volatilities
        /// Each has a strike or a spot delta, which is negative for a put. It starts from synthetic ones.
        #[schemars(transform = input(synthetic_smile()).rows(3, 300))]
        rows: Vec<Quote>,
    },
    /// # As risk reversals and butterflies
    /// At a delta of 25%, about the delta-neutral straddle.
    Spreads {
        /// # Terms
        /// It starts from synthetic ones.
        #[schemars(transform = input(synthetic_spreads()).rows(1, 20))]
        rows: Vec<Spreads>,
    },
}

#[derive(Deserialize, JsonSchema)]
pub struct Quote {
    /// # Years
    #[schemars(transform = quoted_term(0.5))]
    pub term: f64,
    /// # Strike
    #[schemars(transform = price(0.84).off())]
    pub strike: Option<f64>,
    /// # Delta
    #[schemars(transform = fraction(0.25).between(-0.999, 0.999).off())]
    pub delta: Option<f64>,
    /// # Volatility
    #[schemars(transform = quoted_volatility(0.1).required())]
    pub volatility: f64,
}

#[derive(Deserialize, JsonSchema)]
pub struct Spreads {
    /// # Years
    #[schemars(transform = quoted_term(0.5))]
    pub term: f64,
    /// # At the money
    #[schemars(transform = quoted_volatility(0.1).required().known_as(&["atm"]))]
    pub at_the_money: f64,
    /// # Risk reversal
    #[schemars(transform = spread().known_as(&["rr", "rr25", "25rr"]))]
    pub risk_reversal: f64,
    /// # Butterfly
    #[schemars(transform = spread().known_as(&["bf", "bf25", "25bf", "fly"]))]
    pub butterfly: f64,
}

fn spread() -> Attributes {
    fraction(0.002).between(-0.5, 0.5).required()
}

fn synthetic_smile() -> Value {
    let quotes = [(0.72, 0.119317), (0.78, 0.107235), (0.84, 0.10102), (0.9, 0.106359), (0.96, 0.11661)];
    json!(
        quotes.map(|(strike, volatility)| json!({ "term": 0.5, "strike": strike, "volatility": volatility }))
    )
}

fn synthetic_spreads() -> Value {
    let rows = [
        [0.25, 0.1, 0.002, 0.0025],
        [0.5, 0.102, 0.0025, 0.003],
        [1.0, 0.106, 0.003, 0.003],
        [2.0, 0.11, 0.003, 0.0026],
    ];
    let row = |[term, middle, reversal, butterfly]: [f64; 4]| json!({ "term": term, "at_the_money": middle, "risk_reversal": reversal, "butterfly": butterfly });
    json!(rows.map(row))
}

pub fn presets() -> Vec<(&'static str, Value)> {
    let currency = |name: &str, value: Value| {
        json!({
            "term": 0.5, "initial_variance": 0.01, "long_run_variance": 0.015, "mean_reversion": 1.5,
            "variance_volatility": 0.25, "correlation": 0.05, name: value,
        })
    };
    vec![
        ("A currency option", json!({})),
        ("The source's smile", currency("varied", json!("correlation"))),
        ("Fitted to synthetic quotes", currency("calibration", json!({ "quotes": { "kind": "spreads" } }))),
        (
            "A ten-year guarantee on shares",
            json!({
                "side": "put", "spot": 100, "strike": 100, "term": 10, "domestic_rate": 0.03, "foreign_rate": 0.015,
                "correlation": -0.7, "variance_volatility": 0.5, "mean_reversion": 1,
            }),
        ),
    ]
}
