//! ψ(u, T) for exponential claims with mean one.
//!
//! With the premium as the unit of time, claims arrive at the rate λ, and ψ is the ultimate
//! probability less the integral of (λ − z²)·e^E/((1 − z)(z − λ)) round a circle between the poles,
//! over 2πi, where E = T(z − 1)(z − λ)/z + u(z − 1). Books give it on the circle |z| = √λ, where a
//! small ψ is lost in the subtraction. Here the circle passes through the saddle point of E. If
//! that takes it inside the nearer pole, the residue there cancels the first term exactly.

use std::f64::consts::PI;

use crate::math::complex::{self, Complex};
use crate::math::exp;
use crate::math::grid::geometric;
use crate::math::quadrature::integrate;
use crate::report::Estimate;
use crate::risk::ruin::reference::above_underflow;

/// `premium` is for each expected claim, and `horizon` is in expected claims.
pub fn exponential_ruin(premium: f64, capital: f64, horizon: f64) -> Estimate {
    let (rate, time) = (1.0 / premium, premium * horizon);
    let (pole, saddle) = (rate.min(1.0), (horizon / (time + capital)).sqrt());
    // The angle over which the integrand dies away. The circle keeps as far from the pole.
    let spread = (0.5 / (2.0 * horizon / saddle).sqrt()).min(0.3);
    let is_near_pole = (pole * exp(-spread)..pole * exp(spread)).contains(&saddle);
    let radius = if is_near_pole { pole * exp(-spread) } else { saddle };
    let integrand = |angle: f64| {
        let z = complex::exp(Complex::new(0.0, angle)) * radius;
        let exponent = (z - 1.0) * ((z - rate) / z * time + capital);
        ((rate - z * z) * complex::exp(exponent) * z / ((1.0 - z) * (z - rate))).re
    };
    let edges: Vec<f64> = [0.0].into_iter().chain(geometric(spread, PI, 8)).collect();
    let ultimate = if radius > pole { pole * exp((pole - 1.0) * capital) } else { 0.0 };
    above_underflow((ultimate - integrate(&integrand, &edges) / PI).min(1.0))
}
