//! The probability ψ(u) that a surplus starting at u ever falls below zero, when claims arrive as
//! a Poisson process and premiums come in steadily.

mod adjustment;
mod approximations;
mod checks;
mod closed_forms;
pub mod diffusion;
pub mod discrete;
pub mod dynamic;
mod equation;
pub mod finite;
mod ladder;
mod premium;
mod reference;
mod three_moments;

pub use approximations::{Curve, RuinApproximation};
pub use ladder::ladder_heights;
pub use premium::{PremiumMethod, RuinTarget, series_margin};
pub use reference::Precision;
pub use three_moments::{ThreeMoments, skew_allowance};

use super::severity::Claims;
use crate::report::Refusal;

/// Below this, the fourth power of the mean claim comes close to underflow.
pub const LEAST_MEAN: f64 = 1e-60;

/// Claims with a finite, positive mean, priced at a positive loading.
#[derive(Clone)]
pub struct Book {
    claims: Claims,
    mean: f64,
    loading: f64,
}

impl Book {
    /// The refusal is the reason that ruin is certain.
    pub fn new(claims: Claims, loading: f64) -> Result<Self, Refusal> {
        let mean = claims.mean();
        if mean.is_infinite() {
            return Err(Refusal::because("the mean claim is infinite, so no premium covers it"));
        }
        if mean < LEAST_MEAN {
            return Err(Refusal::because("nothing is ever paid"));
        }
        if loading <= 0.0 {
            return Err(Refusal::because("the premium does not exceed the expected claims"));
        }
        Ok(Self { claims, mean, loading })
    }

    pub fn claims(&self) -> &Claims {
        &self.claims
    }

    pub fn mean(&self) -> f64 {
        self.mean
    }

    pub fn loading(&self) -> f64 {
        self.loading
    }

    /// The same claims at another positive loading.
    pub fn with_loading(&self, loading: f64) -> Self {
        Self { loading, ..self.clone() }
    }

    /// ψ(0), whatever the claims.
    pub fn without_capital(&self) -> f64 {
        1.0 / (1.0 + self.loading)
    }

    /// The chance that a drop below the surplus's previous low is deeper than `depth`.
    fn ladder_tail(&self, depth: f64) -> f64 {
        self.claims.stop_loss(depth) / self.mean
    }

    /// A raw moment of the claims, in units of their mean.
    fn relative_moment(&self, order: u32) -> Result<f64, Refusal> {
        finite_moment(order, self.claims.moment(order) / crate::math::powi(self.mean, order))
    }
}

/// The second, third or fourth `moment`, unless it is infinite.
fn finite_moment(order: u32, moment: f64) -> Result<f64, Refusal> {
    let name = ["second", "third", "fourth"][order as usize - 2];
    let infinite = || Refusal(format!("the {name} moment of the claims is infinite"));
    Some(moment).filter(|moment| moment.is_finite()).ok_or_else(infinite)
}
