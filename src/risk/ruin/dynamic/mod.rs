//! The excess-of-loss retention that makes ruin least likely, when it can follow the capital.
//!
//! Time is counted in expected claims. In the formulas c is the premium, ρ what the reinsurer charges
//! for each unit that it expects to pay, S the claims' survival function and π their stop-loss premium.

mod fixed;
mod grid;
mod paths;
mod policy;
mod solution;

pub use fixed::Fixed;
pub use paths::Follower;
pub use policy::Retention;
pub use solution::Solution;

use crate::math::{ln, roots};
use crate::report::Refusal;
use crate::risk::severity::{Claims, Weight};

/// A premium that covers the expected claims, but not the price of ceding them all.
#[derive(Clone)]
pub struct Market {
    claims: Claims,
    premium: f64,
    price: f64,
}

/// Where the strategy settles as the capital grows.
#[derive(Clone, Copy)]
pub struct Limit {
    pub retention: f64,
    /// The largest that any fixed retention gives.
    pub adjustment: f64,
}

impl Market {
    /// The claims have a finite mean, and 0 < `loading` < `reinsurer_loading`.
    pub fn new(claims: Claims, loading: f64, reinsurer_loading: f64) -> Self {
        Self { premium: (1.0 + loading) * claims.mean(), price: 1.0 + reinsurer_loading, claims }
    }

    /// For each expected claim. An infinite retention is no cover.
    pub fn reinsurance_premium(&self, retention: f64) -> f64 {
        if retention.is_finite() { self.price * self.claims.stop_loss(retention) } else { 0.0 }
    }

    fn net_premium(&self, retention: f64) -> f64 {
        self.premium - self.reinsurance_premium(retention)
    }

    /// What the capital is expected to gain for each claim.
    pub fn profit(&self, retention: f64) -> f64 {
        self.net_premium(retention) - self.claims.integral(Weight::power(0), 0.0, retention)
    }

    /// The retention whose cover takes the whole premium.
    pub fn lowest_retention(&self) -> Result<f64, Refusal> {
        roots::solve_positive(|retention| self.net_premium(retention), self.claims.mean()).ok_or_else(too_far)
    }

    /// At the best retention b, R = ln ρ / b. So b solves ∫₀ᵇ ρ^(x/b)·S(x) dx = c − ρπ(b).
    pub fn limit(&self) -> Result<Limit, Refusal> {
        let adjustment = |retention: f64| ln(self.price) / retention;
        let gap = |retention: f64| {
            let weight = Weight { power: 0, tilt: adjustment(retention) };
            self.net_premium(retention) - self.claims.integral(weight, 0.0, retention)
        };
        let retention = roots::solve_positive(gap, self.lowest_retention()?).ok_or_else(too_far)?;
        Ok(Limit { retention, adjustment: adjustment(retention) })
    }
}

fn too_far() -> Refusal {
    Refusal::because("no practical retention is affordable")
}
