//! Inversion of a Laplace transform by the Euler method of Abate and Whitt (1995).

use std::f64::consts::PI;
use std::sync::LazyLock;

use super::complex::Complex;
use super::{choose, dot, exp, powi};

/// The aliasing error is e to minus this; rounding errors grow by e to half of it.
const DAMPING: f64 = 24.0;
const PLAIN_TERMS: u32 = 38;
const AVERAGED_TERMS: u32 = 14;

static WEIGHTS: LazyLock<Vec<f64>> = LazyLock::new(|| {
    (0..=AVERAGED_TERMS).map(|k| choose(AVERAGED_TERMS, k) / powi(2.0, AVERAGED_TERMS)).collect()
});

/// The arguments at which [`invert`] needs the transform. They are evenly spaced up a line.
pub fn arguments(at: f64) -> Vec<Complex> {
    let terms = 0..=PLAIN_TERMS + AVERAGED_TERMS;
    terms.map(|k| Complex::new(DAMPING / 2.0, PI * f64::from(k)) / at).collect()
}

/// The value at `at` of a function bounded by 1, and its absolute error.
pub fn invert(at: f64, transform: &[Complex]) -> (f64, f64) {
    let (value, error) = euler_sum(transform, exp(DAMPING / 2.0) / at);
    (value, error + exp(-DAMPING) * value.abs())
}

/// The alternating series of a transform's real parts, times `scale`, and its absolute error.
pub fn euler_sum(transform: &[Complex], scale: f64) -> (f64, f64) {
    let plain_terms = transform.len() as u32 - 1 - AVERAGED_TERMS;
    let mut sum = -transform[0].re / 2.0;
    let mut partial_sums = Vec::new();
    for (k, value) in transform.iter().enumerate() {
        sum += if k % 2 == 0 { value.re } else { -value.re };
        partial_sums.push(sum * scale);
    }
    let average_from = |first: u32| dot(&WEIGHTS, &partial_sums[first as usize..]);
    let value = average_from(plain_terms);
    // A function with ripples converges in fits and starts, so one earlier value could agree by chance.
    let earlier = (plain_terms / 2..plain_terms).map(|first| (value - average_from(first)).abs());
    let truncation = 2.0 * earlier.fold(0.0, f64::max);
    let rounding = 1e-13 * scale * transform[0].re.abs();
    (value, truncation + rounding)
}
