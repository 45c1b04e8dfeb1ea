//! Numerical building blocks with no actuarial meaning.
//!
//! Elementary functions come from `libm`, so that every platform computes the same digits.

pub mod banded;
pub mod binomial;
pub mod chebyshev;
pub mod circulant;
pub mod complex;
pub mod exponential;
pub mod extrapolate;
pub mod fft;
pub mod fitting;
pub mod gamma;
pub mod grid;
pub mod half_line;
mod inversion;
pub mod laplace;
pub mod linear;
pub mod matrix;
pub mod minimum;
pub mod poisson;
pub mod programme;
pub mod quadrature;
pub mod random;
pub mod renewal;
pub mod roots;
pub mod sampler;
pub mod singular;
pub mod slice;
pub mod special;
pub mod stable;
pub mod student;
pub mod voronoi;

pub use libm::{atan2, cos, exp, expm1, lgamma as ln_gamma, log as ln, log1p as ln1p, log10, pow, sin};

/// A small whole power, by repeated multiplication.
pub fn powi(base: f64, exponent: u32) -> f64 {
    (0..exponent).fold(1.0, |product, _| product * base)
}

/// The binomial coefficient for small arguments.
pub fn choose(n: u32, k: u32) -> f64 {
    (0..k).fold(1.0, |product, i| product * f64::from(n - i) / f64::from(i + 1))
}

/// (eˣ − 1)/x, which is 1 at zero.
pub fn expm1_ratio(x: f64) -> f64 {
    if x == 0.0 { 1.0 } else { expm1(x) / x }
}

/// For each place, the sum of the values from there on. They are added from the end, so a small tail keeps its digits.
pub fn sums_to_end(values: &[f64]) -> Vec<f64> {
    let mut sums = values.to_vec();
    for place in (1..sums.len()).rev() {
        sums[place - 1] += sums[place];
    }
    sums
}

/// The inner product over the shorter slice. Eight running sums let the compiler use SIMD.
pub fn dot(left: &[f64], right: &[f64]) -> f64 {
    let length = left.len().min(right.len());
    let (left_blocks, left_rest) = left[..length].as_chunks::<8>();
    let (right_blocks, right_rest) = right[..length].as_chunks::<8>();
    let mut sums = [0.0; 8];
    for (a, b) in left_blocks.iter().zip(right_blocks) {
        for lane in 0..8 {
            sums[lane] += a[lane] * b[lane];
        }
    }
    let rest: f64 = left_rest.iter().zip(right_rest).map(|(a, b)| a * b).sum();
    sums.iter().sum::<f64>() + rest
}

#[cfg(test)]
#[track_caller]
pub fn assert_close(actual: f64, expected: f64, relative: f64) {
    let agrees = actual == expected || (actual - expected).abs() <= relative * expected.abs();
    assert!(agrees, "{actual:e} is not {expected:e} within {relative:e}");
}
