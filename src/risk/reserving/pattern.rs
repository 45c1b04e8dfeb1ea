//! How an amount is spread over the lags, as a scenario gives it.

use schemars::JsonSchema;
use serde::Deserialize;

use crate::risk::severity::check_total;
use crate::scenario::Error;
use crate::scenario::attributes::{fraction, positive_money};

#[derive(Clone, Copy, Deserialize, JsonSchema)]
#[schemars(title = "Share", transform = fraction(0.0).required().known_as(&["pattern", "paid", "reported"]))]
pub struct LagShare(f64);

#[derive(Clone, Copy, Deserialize, JsonSchema)]
#[schemars(title = "Ultimate", transform = positive_money(100.0).required().known_as(&["ultimate claims", "amount"]))]
pub struct Ultimate(pub f64);

/// The shares of the input at the path `at`, scaled to add to exactly 1.
pub fn shares_by_lag(pattern: &[LagShare], at: &str) -> Result<Vec<f64>, Error> {
    let shares = || pattern.iter().map(|share| share.0);
    check_total(at, "shares", shares())?;
    let total: f64 = shares().sum();
    Ok(shares().map(|share| share / total).collect())
}
