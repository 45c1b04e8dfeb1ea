//! A Poisson number of claims a year, each paid up to a limit.

use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::json;

use super::FourCumulants;
use crate::risk::compound::Part;
use crate::risk::count::Law;
use crate::risk::schedule::Schedule;
use crate::risk::severity::{Claims, Form, SeverityInput};
use crate::scenario::Error;
use crate::scenario::attributes::{input, number, positive_money};

/// Below this, powers of the cumulants come close to underflow.
const LEAST_MEAN_CLAIM: f64 = 1e-30;

#[derive(Deserialize, JsonSchema)]
pub struct PortfolioInput {
    /// # Claims a year
    /// Their number is Poisson.
    #[schemars(transform = number(1000.0).between(0.001, 1e6).log_slider(10.0, 100_000.0))]
    claim_rate: f64,
    /// # Size of a claim
    #[schemars(transform = input(json!({ "family": "pareto", "shape": 2.5, "scale": 1.5 })))]
    severity: SeverityInput,
    /// # Maximum payment on each claim
    /// The policy limit. A larger loss is paid at this amount.
    #[schemars(transform = positive_money(500.0))]
    max_payment: Option<f64>,
}

pub struct Portfolio {
    pub rate: f64,
    /// The payments, after the limit.
    pub claims: Claims,
    /// Whether the losses have a heavy tail before the limit.
    pub has_heavy_losses: bool,
    pub cumulants: FourCumulants,
}

impl PortfolioInput {
    pub fn checked(&self) -> Result<Portfolio, Error> {
        let losses = self.severity.law("severity")?;
        let claims = Schedule::multiple(1.0).capped(self.max_payment).apply(&losses);
        if claims.mean() < LEAST_MEAN_CLAIM {
            return Err(Error::input("severity", "The mean claim is all but zero."));
        }
        let cumulants = FourCumulants::of_poisson(self.claim_rate, &claims, f64::INFINITY);
        Ok(Portfolio {
            rate: self.claim_rate,
            claims,
            has_heavy_losses: losses.tilt_limit() == 0.0,
            cumulants,
        })
    }
}

impl Portfolio {
    /// The largest payment, which may be infinite.
    pub fn largest_claim(&self) -> f64 {
        match self.claims.form() {
            Form::Capped(cap) => cap,
            Form::Points(points) => points[points.len() - 1].amount,
            _ => f64::INFINITY,
        }
    }

    /// As a part of a total, with each claim kept up to a `retention`.
    pub fn part(&self, retention: f64) -> Part {
        let kept = Schedule::multiple(1.0).capped(Some(retention).filter(|cap| *cap < self.largest_claim()));
        Part { count: Law::Poisson { mean: self.rate }.into(), claims: kept.apply(&self.claims) }
    }
}
