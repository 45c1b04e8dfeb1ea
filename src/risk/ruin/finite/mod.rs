//! The probability ψ(u, T) of ruin within a horizon, when claims arrive as a Poisson process.
//!
//! Time is counted in expected claims, so a horizon here is the claim rate times the years. That
//! also covers a rate that changes, if the premium follows it.

mod approximations;
mod discounted;
mod exponential;
mod importance;
mod paths;
mod profile;
mod reference;
mod ripples;
mod seal;
mod solution;

pub use approximations::{FiniteApproximation, Surface, passage};
pub use importance::Importance;
pub use paths::Walker;
pub use reference::Effort;
pub use solution::Solution;

use crate::math::{ln, roots};
use crate::risk::severity::{Claims, Weight};

/// Claims, of which some are positive, against a steady premium. Their mean may be infinite, and
/// the premium may fall short of it.
#[derive(Clone)]
pub struct Process {
    claims: Claims,
    /// For each expected claim. It is positive.
    premium: f64,
}

impl Process {
    pub fn new(claims: Claims, premium: f64) -> Self {
        Self { claims, premium }
    }

    pub fn claims(&self) -> &Claims {
        &self.claims
    }

    pub fn premium(&self) -> f64 {
        self.premium
    }

    fn loading(&self) -> f64 {
        self.premium / self.claims.mean() - 1.0
    }

    /// The kth derivative of the claims' moment generating function, for k of 1 or more.
    fn tilted_moment(&self, order: u32, tilt: f64) -> f64 {
        let integral = |power| self.claims.integral(Weight { power, tilt }, 0.0, f64::INFINITY);
        f64::from(order) * integral(order - 1) + tilt * integral(order)
    }

    /// The tilt under which the mean total of the claims that arrive in a unit of time is `rate`,
    /// which is above the mean claim.
    fn tilt_for(&self, rate: f64) -> Option<f64> {
        let highest = self.claims.tilt_limit() * (1.0 - 1e-9);
        let gap =
            |tilt: f64| if tilt < highest { ln(self.tilted_moment(1, tilt) / rate) } else { f64::INFINITY };
        let guess = (highest / 2.0).min(self.claims.mean() / self.claims.moment(2));
        roots::solve_positive(gap, guess).filter(|tilt| gap(*tilt).abs() < 1e-6)
    }
}
