//! The approximations that fit a law to three moments of a claim, for the capital or the other way round.

use crate::math::ln;
use crate::math::special::gamma_upper_quantile;

/// A loading θ, with the second and third raw moments of a claim each divided by its mean. The
/// cumulants of a year's claims have the same ratios.
#[derive(Clone, Copy)]
pub struct ThreeMoments {
    pub loading: f64,
    pub second: f64,
    pub third: f64,
}

impl ThreeMoments {
    /// ψ(0) and the rate of decay of the process with exponential claims that shares these moments.
    pub(super) fn de_vylder(self) -> (f64, f64) {
        let Self { loading, second, third } = self;
        let fitted_loading = 2.0 * third * loading / (3.0 * second * second);
        let start = 1.0 / (1.0 + fitted_loading);
        (start, start * fitted_loading * 3.0 * second / third)
    }

    /// The shape and rate of a gamma law for the deepest loss, given that there is one.
    pub(super) fn beekman_bowers(self) -> (f64, f64) {
        let Self { loading, second, third } = self;
        let spread = 1.0 + (4.0 * third / (3.0 * second * second) - 1.0) * loading;
        ((1.0 + loading) / spread, 2.0 * loading / (second * spread))
    }

    /// Zero if the loading alone meets the target.
    pub fn de_vylder_capital(self, target: f64) -> f64 {
        let (start, rate) = self.de_vylder();
        if start <= target { 0.0 } else { ln(start / target) / rate }
    }

    /// Zero if the loading alone meets the target.
    pub fn beekman_bowers_capital(self, target: f64) -> f64 {
        let ((shape, rate), tail) = (self.beekman_bowers(), target * (1.0 + self.loading));
        if tail >= 1.0 { 0.0 } else { gamma_upper_quantile(shape, tail) / rate }
    }
}

/// The capital that De Vylder's method, to first order in the loading, adds to the diffusion's.
pub fn skew_allowance(variance: f64, third: f64, target: f64) -> f64 {
    -third / (3.0 * variance) * (ln(target) + 1.0)
}
