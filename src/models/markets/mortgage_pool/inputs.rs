//! The loan, the rates and how borrowers prepay.

use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::finance::CurveInput;
use crate::report::Unit::Years;
use crate::scenario::attributes::{Attributes, fraction, input, number};

const RATES: &str = "How rates move";
const BORROWERS: &str = "How borrowers prepay";

#[derive(Deserialize, JsonSchema)]
pub struct Inputs {
    /// # Coupon c
    /// Continuously compounded.
    #[schemars(transform = rate(0.05).between(0.0, 0.2))]
    pub coupon: f64,
    /// # Term T
    #[schemars(transform = number(15.0).unit(Years).between(1.0, 40.0).slider(1.0, 40.0))]
    pub term: f64,
    /// # Today's rates
    #[schemars(transform = input(json!({ "kind": "forwards" })))]
    pub rates: Rates,
    /// # Volatility of the short rate σ
    #[schemars(transform = fraction(0.008).between(0.0, 0.03).slider(0.0, 0.02))]
    pub rate_volatility: f64,
    /// # Mean reversion λ
    #[schemars(transform = number(0.047).between(0.0, 1.0).slider(0.0, 0.5).folded(RATES))]
    pub mean_reversion: f64,

    /// # Speed, as a multiple of PSA
    /// At 1, prepayment for other reasons than rates rises to 6% a year over 30 months.
    #[schemars(transform = number(1.0).between(0.0, 20.0).slider(0.0, 5.0).folded(BORROWERS))]
    pub speed: f64,
    /// # Largest rate of refinancing
    /// A year. The default leaves a fifth of the pool after two years.
    #[schemars(transform = number(0.804_718_956_217).between(0.0, 10.0).slider(0.0, 3.0).folded(BORROWERS))]
    pub refinancing_rate: f64,
    /// # Incentive that moves most borrowers
    /// So far below the best threshold, refinancing runs at 63% of its largest rate.
    #[schemars(transform = fraction(0.01).between(0.001, 0.1).slider(0.001, 0.03).folded(BORROWERS))]
    pub incentive_scale: f64,
    /// # Sharpness of that response α
    #[schemars(transform = number(2.0).between(0.5, 10.0).slider(0.5, 5.0).folded(BORROWERS))]
    pub incentive_shape: f64,
    /// # Cost of refinancing
    /// As a share of the balance. It goes to others, and not to the investor.
    #[schemars(transform = fraction(0.0).between(0.0, 0.1).slider(0.0, 0.05).folded(BORROWERS))]
    pub refinancing_cost: f64,

    /// # Market price, for a spread
    /// For a principal of 1.
    #[schemars(transform = number(1.02).between(0.01, 5.0).slider(0.8, 1.2).off())]
    pub market_price: Option<f64>,
}

#[derive(Deserialize, JsonSchema)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum Rates {
    /// # Forward rates, from short to long
    Forwards {
        /// # Short rate
        #[schemars(transform = rate(0.023))]
        short: f64,
        /// # Long rate
        #[schemars(transform = rate(0.05))]
        long: f64,
        /// # Years to close 63% of the gap
        #[schemars(transform = number(5.0).unit(Years).between(0.25, 50.0).slider(0.5, 20.0).folded(RATES))]
        time_scale: f64,
    },
    /// # A yield curve
    Yields {
        /// # Curve
        #[schemars(transform = input(json!({ "kind": "points" })))]
        curve: CurveInput,
    },
}

fn rate(default: f64) -> Attributes {
    fraction(default).between(-0.02, 0.2).slider(0.0, 0.1)
}

pub fn presets() -> Vec<(&'static str, Value)> {
    let flat = json!({ "kind": "forwards", "short": 0.05 });
    vec![
        ("A rising curve", json!({})),
        ("A flat curve at the coupon", json!({ "rates": flat })),
        ("Nobody refinances", json!({ "refinancing_rate": 0 })),
        ("Thirty years, with a market price", json!({ "term": 30, "rates": flat, "market_price": 0.96 })),
    ]
}
