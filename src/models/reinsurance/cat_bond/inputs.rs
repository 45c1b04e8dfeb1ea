use std::f64::consts::TAU;

use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::models::ruin::catastrophes;
use crate::report::Unit;
use crate::risk::arrivals::{HistoryInput, IntensityInput};
use crate::risk::fit::Family;
use crate::risk::severity::SeverityInput;
use crate::scenario::attributes::{fraction, input, number, positive_money};
use crate::simulation::{SIMULATION, paths, seed};

const TERMS: &str = "Further terms of the bond";
const MARKET: &str = "Interest and the price of risk";
const CHARTS: &str = "Charts and comparison";
const HISTORY: &str = "Dated losses";

#[derive(Deserialize, JsonSchema)]
pub struct Inputs {
    /// # Threshold D
    /// The losses at which the bond is triggered. The examples are in billions of dollars.
    #[schemars(transform = positive_money(10.0))]
    pub threshold: f64,
    /// # Term T
    #[schemars(transform = number(1.0).unit(Unit::Years).between(0.01, 30.0).slider(0.25, 5.0))]
    pub term: f64,
    /// # Coupon C
    /// A year, as a share of par.
    #[schemars(transform = fraction(0.06).slider(0.0, 0.3))]
    pub coupon_rate: f64,
    /// # Loss from one event
    #[schemars(transform = input(catastrophes::burr()))]
    pub severity: SeverityInput,
    /// # Intensity of events
    #[schemars(transform = input(seasonal()))]
    pub intensity: IntensityInput,
    /// # Triggered by
    #[schemars(transform = input(json!("aggregate")).folded(TERMS))]
    pub trigger: Trigger,
    /// # Exhaustion point
    /// The bond is then lost in proportion, from the threshold up to this amount.
    #[schemars(transform = positive_money(20.0).off().folded(TERMS))]
    pub exhaustion: Option<f64>,
    /// # Share of the principal at risk
    /// The rest is repaid at maturity in any case.
    #[schemars(transform = fraction(1.0).slider(0.0, 1.0).folded(TERMS))]
    pub principal_at_risk: f64,
    /// # Coupons are paid
    #[schemars(transform = input(json!("continuous")).folded(TERMS))]
    pub coupon_frequency: Frequency,
    /// # Payment of the zero-coupon bond Z
    /// At maturity, as a share of par.
    #[schemars(transform = fraction(1.06).between(0.0, 100.0).slider(1.0, 1.5).folded(TERMS))]
    pub redemption: f64,
    /// # Risk-free interest
    /// The effective rate a year.
    #[schemars(transform = fraction(0.025).between(-0.05, 0.5).slider(0.0, 0.1).folded(MARKET))]
    pub interest_rate: f64,
    /// # Market price of risk λ
    /// The shift of a Wang transform. At zero the prices carry no risk premium.
    #[schemars(transform = number(0.0).between(0.0, 2.0).slider(0.0, 1.0).folded(MARKET))]
    pub wang_shift: f64,
    /// # Bond in the charts
    #[schemars(transform = input(json!("coupon-bearing")).folded(CHARTS))]
    pub bond: Bond,
    /// # Compare with other assumptions
    #[schemars(transform = input(json!({})).off().folded(CHARTS))]
    pub alternative: Option<Alternative>,
    /// # Fit to dated losses
    /// Choose the fitted intensity above, and a family below, to price with the fits.
    #[schemars(transform = input(json!({ "losses": { "sample": "synthetic-catastrophes" } })).off().folded(HISTORY))]
    pub history: Option<HistoryInput>,
    /// # Price with a law fitted to them
    /// It takes the place of the loss from one event.
    #[schemars(transform = input(json!("burr")).off().folded(HISTORY))]
    pub fitted_family: Option<FittedFamily>,
    /// # Simulated paths
    #[schemars(transform = paths(10_000).folded(SIMULATION))]
    pub paths: Option<u32>,
    /// # Seed
    #[schemars(transform = seed())]
    pub seed: u32,
}

#[derive(Clone, Copy, PartialEq, Eq, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Trigger {
    /// # The total of all events
    Aggregate,
    /// # The largest single event
    PerEvent,
}

#[derive(Clone, Copy, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Frequency {
    /// # Continuously
    Continuous,
    /// # Quarterly
    Quarterly,
    /// # Half-yearly
    HalfYearly,
    /// # Yearly
    Yearly,
}

#[derive(Clone, Copy, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Bond {
    /// # Coupon-bearing
    CouponBearing,
    /// # Zero-coupon
    ZeroCoupon,
    /// # Coupons only
    CouponsOnly,
}

#[derive(Deserialize, JsonSchema)]
pub struct Alternative {
    /// # Loss from one event
    #[schemars(transform = input(catastrophes::lognormal()))]
    pub severity: SeverityInput,
    /// # Intensity of events
    #[schemars(transform = input(seasonal()))]
    pub intensity: IntensityInput,
}

#[derive(Clone, Copy, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum FittedFamily {
    /// # Burr
    Burr,
    /// # Lognormal
    Lognormal,
    /// # Pareto
    Pareto,
    /// # Weibull
    Weibull,
    /// # Gamma
    Gamma,
}

impl FittedFamily {
    pub const ALL: [Family; 5] =
        [Family::Burr, Family::Lognormal, Family::Pareto, Family::Weibull, Family::Gamma];

    pub fn family(self) -> Family {
        Self::ALL[self as usize]
    }
}

impl Bond {
    /// Each with the name of its figure and its title.
    pub const ALL: [(Self, &str, &str); 3] = [
        (Self::CouponBearing, "coupon_bearing_price", "Coupon-bearing"),
        (Self::ZeroCoupon, "zero_coupon_price", "Zero-coupon"),
        (Self::CouponsOnly, "coupons_only_price", "Coupons only"),
    ];

    pub fn title(self) -> &'static str {
        Self::ALL[self as usize].2
    }
}

/// 35.32 + 2.32·2π·sin 2π(t − 0.2), which peaks a quarter of a year after 0.2.
fn seasonal() -> Value {
    json!({ "form": "seasonal", "rate": 35.32, "amplitude": 2.32 * TAU, "peak": 0.45 })
}

pub fn presets() -> Vec<(&'static str, Value)> {
    let constant = json!({ "form": "constant", "rate": catastrophes::RATE });
    let no_season = json!({ "severity": catastrophes::burr(), "intensity": constant });
    let layer = json!({
        "threshold": 100, "exhaustion": 200, "term": 3, "trigger": "per-event",
        "coupon_frequency": "quarterly", "wang_shift": 0.4,
    });
    let fitted = json!({
        "history": {}, "fitted_family": "burr",
        "intensity": { "form": "fitted", "pattern": "seasonal", "criterion": "least-squares" },
    });
    vec![
        ("US catastrophes, Burr", json!({})),
        ("Burr against lognormal", json!({ "bond": "zero-coupon", "alternative": {} })),
        ("Seasonal against constant", json!({ "bond": "zero-coupon", "alternative": no_season })),
        ("A remote layer (synthetic)", layer),
        ("Fitted to a history (synthetic)", fitted),
    ]
}
