//! Claims of nearly one size make ψ ripple in time, once for each claim that the premium pays for.
//! The inversion sees only the slowest ripples, and cannot tell that it has missed the rest.

use std::f64::consts::PI;

use super::Process;
use crate::math::{exp, powi};
use crate::risk::severity::Form;

/// The fewest terms of the inversion follow so many ripples within the horizon.
const FOLLOWED: f64 = 6.5;
/// Kinks a period apart leave a smooth curve by an eighth of a period times the change of slope.
const DEPTH: f64 = 0.15;

#[derive(Clone, Copy)]
pub struct Ripples {
    /// In expected claims.
    period: f64,
    /// The chance that two claims are equal.
    ties: f64,
    /// The spread of the claims about their median, as a share of it.
    spread: f64,
}

impl Ripples {
    pub fn of(process: &Process) -> Self {
        let claims = &process.claims;
        let (typical, some) = (claims.typical(), claims.survival(0.0));
        let (size, ties) = match claims.form() {
            Form::Points(points) => (typical, points.iter().map(|point| powi(point.probability, 2)).sum()),
            Form::Capped(cap) => (cap, powi(claims.survival(cap * (1.0 - 1e-9)), 2)),
            _ => (typical, 0.0),
        };
        let quartile_gap = claims.upper_quantile(0.25 * some) - claims.upper_quantile(0.75 * some);
        Self { period: size / process.premium, ties, spread: quartile_gap / (1.349 * typical) }
    }

    /// The height of the ripples that are missed, for each unit of the density of the time of ruin.
    pub fn missed(self, horizon: f64) -> f64 {
        let harmonic = (FOLLOWED * self.period / horizon).floor() + 1.0;
        // How much of a ripple one claim leaves, were it normal, and then how much they all leave.
        let kept = exp(-2.0 * powi(PI * self.spread * harmonic, 2));
        let blurred = kept * exp(-horizon * (1.0 - kept));
        DEPTH * self.period * self.ties.max(blurred) / harmonic
    }
}
