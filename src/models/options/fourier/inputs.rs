//! The market, the four models, the transform's grid and the quotes to fit.

use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::{Value, json};

use super::super::terms::{
    correlation, price, quoted_term, quoted_volatility, rate, reversion, term, variance, variance_volatility,
    volatility,
};
use crate::finance::options::{Dynamics, Heston, Jumps};
use crate::math::ln1p;
use crate::scenario::attributes::{Attributes, fraction, input, number, whole};
use crate::simulation::{SIMULATION, paths, seed};

const MARKET: &str = "The market";
const GRID: &str = "The transform";

#[derive(Deserialize, JsonSchema)]
pub struct Inputs {
    /// # Strike K
    #[schemars(transform = price(100.0))]
    pub strike: f64,
    /// # Years to expiry T
    #[schemars(transform = term(1.0))]
    pub term: f64,
    /// # Model
    #[schemars(transform = input(json!({ "kind": "heston" })))]
    pub dynamics: DynamicsInput,

    /// # Spot price
    #[schemars(transform = price(100.0).folded(MARKET))]
    pub spot: f64,
    /// # Interest rate
    /// Continuously compounded.
    #[schemars(transform = rate(0.02).folded(MARKET))]
    pub rate: f64,
    /// # Dividend yield
    #[schemars(transform = rate(0.0).folded(MARKET))]
    pub dividend_yield: f64,
    /// # Other strikes
    #[schemars(transform = input(json!([60, 80, 90, 110, 120, 150])).rows(0, 50).folded(MARKET))]
    pub strikes: Vec<Strike>,

    /// # What is transformed
    #[schemars(transform = input(json!("damped-call")).folded(GRID))]
    pub transformed: Transformed,
    /// # Damping α
    #[schemars(transform = number(0.75).between(0.01, 10.0).slider(0.1, 4.0).folded(GRID))]
    pub damping: f64,
    /// # Points N
    #[schemars(transform = whole(512).between(16.0, 16_384.0).folded(GRID))]
    pub points: u32,
    /// # Step η
    #[schemars(transform = number(0.25).between(0.01, 5.0).log_slider(0.05, 2.0).folded(GRID))]
    pub step: f64,
    /// # Rule
    #[schemars(transform = input(json!("trapezoid")).folded(GRID))]
    pub rule: Rule,

    /// # Fit the model to quotes
    #[schemars(transform = input(json!({})).off())]
    pub calibration: Option<Calibration>,

    /// # Paths, as a check
    #[schemars(transform = paths(5000).folded(SIMULATION))]
    pub paths: Option<u32>,
    /// # Steps of a path
    /// Only a random variance needs more than one.
    #[schemars(transform = whole(500).between(1.0, 5000.0).folded(SIMULATION))]
    pub path_steps: u32,
    /// # Seed
    #[schemars(transform = seed())]
    pub seed: u32,
}

#[derive(Deserialize, JsonSchema)]
#[schemars(title = "Strike", transform = price(100.0).required().continuing(10.0))]
pub struct Strike(pub f64);

#[derive(Clone, Copy, Deserialize, JsonSchema)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum DynamicsInput {
    /// # Heston: a random variance
    Heston {
        /// # Variance today v₀
        #[schemars(transform = variance(0.2))]
        initial_variance: f64,
        /// # Long-run variance θ
        #[schemars(transform = variance(0.2))]
        long_run_variance: f64,
        /// # Mean reversion κ
        #[schemars(transform = reversion(10.0))]
        mean_reversion: f64,
        /// # Volatility of variance σ
        #[schemars(transform = variance_volatility(0.7))]
        variance_volatility: f64,
        /// # Correlation ρ
        #[schemars(transform = correlation(-0.5))]
        correlation: f64,
    },
    /// # Merton: jumps
    Merton {
        /// # Volatility σ
        #[schemars(transform = volatility(0.2))]
        volatility: f64,
        /// # Jumps a year λ
        #[schemars(transform = jump_rate(0.5))]
        jump_rate: f64,
        /// # Mean logarithm of a jump μ
        #[schemars(transform = number(-0.1).between(-2.0, 1.0).slider(-0.5, 0.5))]
        jump_mean_log: f64,
        /// # Its standard deviation δ
        #[schemars(transform = jump_deviation(0.15))]
        jump_deviation: f64,
    },
    /// # Bates: both
    Bates {
        /// # Variance today v₀
        #[schemars(transform = variance(0.1))]
        initial_variance: f64,
        /// # Long-run variance θ
        #[schemars(transform = variance(0.17))]
        long_run_variance: f64,
        /// # Mean reversion κ
        #[schemars(transform = reversion(4.23))]
        mean_reversion: f64,
        /// # Volatility of variance σ
        #[schemars(transform = variance_volatility(1.39))]
        variance_volatility: f64,
        /// # Correlation ρ
        #[schemars(transform = correlation(-0.55))]
        correlation: f64,
        /// # Jumps a year λ
        #[schemars(transform = jump_rate(0.13))]
        jump_rate: f64,
        /// # Mean jump
        #[schemars(transform = fraction(-0.03).between(-0.9, 2.0).slider(-0.5, 0.5))]
        mean_jump: f64,
        /// # Standard deviation of its logarithm δ
        #[schemars(transform = jump_deviation(0.0004))]
        jump_deviation: f64,
    },
    /// # Black and Scholes
    BlackScholes {
        /// # Volatility σ
        #[schemars(transform = volatility(0.2))]
        volatility: f64,
    },
}

fn jump_rate(default: f64) -> Attributes {
    number(default).between(0.0, 20.0).slider(0.0, 3.0)
}

fn jump_deviation(default: f64) -> Attributes {
    number(default).between(0.0, 1.0).slider(0.0, 0.5)
}

impl DynamicsInput {
    pub fn dynamics(self) -> Dynamics {
        Dynamics { variance: self.variance(), jumps: self.jumps() }
    }

    fn variance(self) -> Heston {
        match self {
            Self::Merton { volatility, .. } | Self::BlackScholes { volatility } => {
                Heston::constant(volatility)
            }
            Self::Heston {
                initial_variance,
                long_run_variance,
                mean_reversion,
                variance_volatility,
                correlation,
            }
            | Self::Bates {
                initial_variance,
                long_run_variance,
                mean_reversion,
                variance_volatility,
                correlation,
                ..
            } => Heston {
                initial: initial_variance,
                long_run: long_run_variance,
                reversion: mean_reversion,
                volatility: variance_volatility,
                correlation,
            },
        }
    }

    fn jumps(self) -> Jumps {
        match self {
            Self::Merton { jump_rate: rate, jump_mean_log: mean, jump_deviation: deviation, .. } => {
                Jumps { rate, mean, deviation }
            }
            Self::Bates { jump_rate: rate, mean_jump, jump_deviation: deviation, .. } => {
                Jumps { rate, mean: ln1p(mean_jump) - deviation * deviation / 2.0, deviation }
            }
            _ => Jumps::default(),
        }
    }
}

#[derive(Clone, Copy, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Transformed {
    /// # The damped call
    DampedCall,
    /// # The gap from Black and Scholes's call
    /// It needs no damping.
    TimeValue,
}

#[derive(Clone, Copy, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Rule {
    /// # Trapezoid
    Trapezoid,
    /// # Simpson
    Simpson,
}

#[derive(Deserialize, JsonSchema)]
pub struct Calibration {
    /// # Make least
    #[schemars(transform = input(json!("squared-relative")))]
    pub measure: Measure,
    /// # Quotes
    /// Each has a volatility or the price of a call. It starts from synthetic ones.
    #[schemars(transform = input(synthetic_quotes()).rows(1, 500))]
    pub quotes: Vec<Quote>,
    /// # Search by annealing, from so many starts
    /// It is slow, and looks for a better fit far from the nearest one. The seed picks the starts.
    #[schemars(transform = whole(8).between(2.0, 200.0).technical().off())]
    pub annealing_starts: Option<u32>,
}

#[derive(Clone, Copy, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Measure {
    /// # The mean squared relative error
    SquaredRelative,
    /// # The mean absolute relative error
    AbsoluteRelative,
    /// # The mean absolute error
    Absolute,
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
    #[schemars(transform = quoted_volatility(0.3).off())]
    pub volatility: Option<f64>,
    /// # Call price
    #[schemars(transform = price(10.0).off().known_as(&["call", "premium"]))]
    pub price: Option<f64>,
    /// # Weight
    #[schemars(transform = number(1.0).between(1e-6, 1e6))]
    pub weight: f64,
}

/// Bates's default model, to four decimals.
fn synthetic_quotes() -> Value {
    let smiles = [
        (0.25, [0.4587, 0.3905, 0.3288, 0.2913, 0.2885]),
        (0.5, [0.4381, 0.3871, 0.3445, 0.3145, 0.3001]),
        (1.0, [0.4209, 0.3885, 0.3623, 0.342, 0.3273]),
        (2.0, [0.41, 0.3917, 0.3768, 0.3647, 0.3547]),
    ];
    let quotes = |(term, volatilities): (f64, [f64; 5])| {
        let quote =
            move |(strike, volatility)| json!({ "term": term, "strike": strike, "volatility": volatility });
        [70, 85, 100, 115, 130].into_iter().zip(volatilities).map(quote)
    };
    smiles.into_iter().flat_map(quotes).collect()
}

pub fn presets() -> Vec<(&'static str, Value)> {
    vec![
        ("Heston", json!({})),
        ("Merton", json!({ "dynamics": { "kind": "merton" } })),
        ("Bates, as fitted to the DAX", json!({ "dynamics": { "kind": "bates" } })),
        ("Heston, fitted to synthetic quotes", json!({ "calibration": {}, "paths": null })),
        (
            "Merton, annealed to synthetic quotes",
            json!({ "dynamics": { "kind": "merton" }, "calibration": { "annealing_starts": 8 }, "paths": null }),
        ),
    ]
}
