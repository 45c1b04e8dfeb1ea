//! Inversion of a Laplace transform by the Euler method of Abate and Whitt (1995).

use std::f64::consts::PI;

use super::complex::Complex;
use super::{choose, exp, powi};

/// The aliasing error is e to minus this; rounding errors grow by e to half of it.
const DAMPING: f64 = 24.0;
const PLAIN_TERMS: u32 = 38;
const AVERAGED_TERMS: u32 = 14;

/// The arguments at which [`invert`] needs the transform. They are evenly spaced up a line.
pub fn arguments(at: f64) -> Vec<Complex> {
    let terms = 0..=PLAIN_TERMS + AVERAGED_TERMS;
    terms.map(|k| Complex::new(DAMPING / 2.0, PI * f64::from(k)) / at).collect()
}

/// The value at `at` of a function bounded by 1, and its absolute error.
pub fn invert(at: f64, transform: &[Complex]) -> (f64, f64) {
    let scale = exp(DAMPING / 2.0) / at;
    let mut sum = -transform[0].re / 2.0;
    let mut partial_sums = Vec::new();
    for (k, value) in transform.iter().enumerate() {
        sum += if k % 2 == 0 { value.re } else { -value.re };
        partial_sums.push(sum * scale);
    }
    let average_from = |first: u32| -> f64 {
        let weighted = |k: u32| choose(AVERAGED_TERMS, k) * partial_sums[(first + k) as usize];
        (0..=AVERAGED_TERMS).map(weighted).sum::<f64>() / powi(2.0, AVERAGED_TERMS)
    };
    let value = average_from(PLAIN_TERMS);
    // A function with ripples converges in fits and starts, so one earlier value could agree by chance.
    let earlier = (PLAIN_TERMS / 2..PLAIN_TERMS).map(|first| (value - average_from(first)).abs());
    let truncation = 2.0 * earlier.fold(0.0, f64::max);
    let rounding = 1e-13 * scale * transform[0].re.abs();
    (value, truncation + rounding + exp(-DAMPING) * value.abs())
}
