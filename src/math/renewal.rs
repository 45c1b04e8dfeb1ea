//! The discrete renewal equation x(n) = forcing(n) + Σ kernel(k)·x(n − k), over lags k from 1 to n.
//! Nothing in it is negative, and the kernel falls with the lag and adds to less than one.

use super::{dot, exp, fft, ln, roots};

/// Past so many multiplications, the transform is quicker than the recursion.
const MOST_DIRECT_WORK: usize = 1 << 24;
/// What wraps around the transform is damped by e to minus this.
const DAMPING: f64 = 28.0;
/// Subnormal numbers are very slow.
const NEGLIGIBLE: f64 = 1e-295;

pub struct Sequence {
    pub values: Vec<f64>,
    /// The transform's rounding error at n is at most noise·e^(−decay·n).
    noise: f64,
    decay: f64,
}

impl Sequence {
    pub fn error(&self, index: usize) -> f64 {
        if self.noise == 0.0 { 0.0 } else { self.noise * exp(-self.decay * index as f64) }
    }
}

/// As many values as the forcing has. The kernel starts at a lag of one.
pub fn solve(kernel: &[f64], forcing: &[f64]) -> Sequence {
    let lags = kernel.iter().take(forcing.len().saturating_sub(1));
    let kernel = &kernel[..lags.take_while(|weight| **weight > NEGLIGIBLE).count()];
    if kernel.len().saturating_mul(forcing.len()) <= MOST_DIRECT_WORK {
        return Sequence { values: by_recursion(kernel, forcing), noise: 0.0, decay: 0.0 };
    }
    by_transform(kernel, forcing)
}

fn by_recursion(kernel: &[f64], forcing: &[f64]) -> Vec<f64> {
    let reversed: Vec<f64> = kernel.iter().rev().copied().collect();
    let mut values: Vec<f64> = Vec::with_capacity(forcing.len());
    for (index, force) in forcing.iter().enumerate() {
        let back = index.min(reversed.len());
        let value = force + dot(&reversed[reversed.len() - back..], &values[index - back..]);
        values.push(if value < NEGLIGIBLE { 0.0 } else { value });
    }
    values
}

/// A transform's error is absolute. So it works on x(n)·e^(decay·n), which stays level, and a tiny x
/// keeps its digits.
fn by_transform(kernel: &[f64], forcing: &[f64]) -> Sequence {
    let decay = decay_rate(kernel);
    let size = (3 * forcing.len()).next_power_of_two();
    let damping = DAMPING / size as f64;
    let spectrum = |values: &[f64], first: usize| {
        let mut tilted = vec![0.0; size];
        for (index, value) in (first..).zip(values) {
            tilted[index] = exp(ln(*value) + (decay - damping) * index as f64);
        }
        fft::forward(tilted)
    };
    let (lags, mut solution) = (spectrum(kernel, 1), spectrum(forcing, 0));
    solution.iter_mut().zip(&lags).for_each(|(term, lag)| *term /= 1.0 - lag);
    let mut values = fft::inverse(solution);
    values.truncate(forcing.len());

    let mut largest = 0.0_f64;
    for (index, value) in values.iter_mut().enumerate() {
        let level = value.max(0.0) * exp(damping * index as f64);
        largest = largest.max(level);
        *value = level * exp(-decay * index as f64);
    }
    let rounding = 1e-15 * exp(damping * forcing.len() as f64) * (10.0 + 1.0 / (1.0 - lags[0].re));
    Sequence { values, noise: largest * (rounding + exp(-DAMPING)), decay }
}

/// The rate r at which Σ kernel(k)·e^(rk) is one.
fn decay_rate(kernel: &[f64]) -> f64 {
    let ln_total = |rate: f64| {
        let growth = exp(rate);
        ln(kernel.iter().rev().fold(0.0, |sum, weight| (sum + weight) * growth))
    };
    roots::solve_positive(ln_total, 1.0 / kernel.len() as f64).unwrap_or(0.0)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::pow;

    #[test]
    fn the_transform_is_within_its_error_of_the_recursion() {
        let shapes: [fn(f64) -> f64; 3] =
            [|k| 0.05 * pow(0.9, k), |k| 0.6 * pow(k, -2.0), |k| 0.3 * exp(-k.sqrt())];
        for shape in shapes {
            let kernel: Vec<f64> = (1..3000).map(|lag| shape(f64::from(lag))).collect();
            let (exact, found) = (by_recursion(&kernel, &kernel), by_transform(&kernel, &kernel));
            for (index, value) in exact.iter().enumerate() {
                assert!((found.values[index] - value).abs() <= found.error(index), "at {index}");
            }
            assert!(found.error(2998) < 1e-5 * exact[2998]);
        }
    }
}
