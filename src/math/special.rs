//! The normal, incomplete gamma and incomplete beta functions.
//!
//! These are not statrs's, which use the platform's `exp` and have no logarithmic upper tail.

use std::f64::consts::{FRAC_1_SQRT_2, PI};

use super::{exp, ln, ln_gamma, ln1p, powi, roots};

const MAX_TERMS: u32 = 100_000;

pub fn normal_density(z: f64) -> f64 {
    exp(-z * z / 2.0) / (2.0 * PI).sqrt()
}

/// Φ(z), with full relative accuracy in the lower tail.
pub fn normal_cdf(z: f64) -> f64 {
    libm::erfc(-z * FRAC_1_SQRT_2) / 2.0
}

/// ln Φ(z), by Mills' ratio where the probability itself would underflow.
pub fn ln_normal_cdf(z: f64) -> f64 {
    if z > -35.0 {
        return ln(normal_cdf(z));
    }
    let w = 1.0 / (z * z);
    ln(normal_density(0.0) / -z) - z * z / 2.0 + ln1p(-w + 3.0 * w * w - 15.0 * powi(w, 3))
}

/// The z that a standard normal variable exceeds with probability `tail`.
pub fn normal_upper_quantile(tail: f64) -> f64 {
    if tail > 0.5 {
        return -normal_upper_quantile(1.0 - tail);
    }
    if tail < 1e-300 {
        return f64::INFINITY;
    }
    // Abramowitz and Stegun 26.2.22 is within 0.003, and each of Halley's steps triples the digits.
    let t = (-2.0 * ln(tail)).sqrt();
    let rough = t - (2.30753 + 0.27061 * t) / (1.0 + t * (0.99229 + 0.04481 * t));
    (0..3).fold(rough, |z, _| {
        let newton = (normal_cdf(-z) - tail) / normal_density(z);
        z + newton / (1.0 - z * newton / 2.0)
    })
}

pub fn ln_beta(a: f64, b: f64) -> f64 {
    ln_gamma(a) + ln_gamma(b) - ln_gamma(a + b)
}

/// The first two derivatives of ln Γ at a positive x, by recurrence and then Stirling's series.
pub fn digamma_and_trigamma(mut x: f64) -> (f64, f64) {
    let (mut digamma, mut trigamma) = (0.0, 0.0);
    while x < 20.0 {
        digamma -= 1.0 / x;
        trigamma += 1.0 / (x * x);
        x += 1.0;
    }
    let w = 1.0 / (x * x);
    digamma += ln(x) - 0.5 / x - w * (1.0 / 12.0 - w * (1.0 / 120.0 - w * (1.0 / 252.0 - w / 240.0)));
    trigamma += (1.0 + 0.5 / x + w * (1.0 / 6.0 - w * (1.0 / 30.0 - w * (1.0 / 42.0 - w / 30.0)))) / x;
    (digamma, trigamma)
}

/// ln(xᵃ e⁻ˣ / Γ(a)). For large a, Stirling's series avoids subtracting huge logarithms.
pub fn ln_gamma_kernel(a: f64, x: f64) -> f64 {
    if a < 50.0 || x < a / 2.0 {
        return a * ln(x) - x - ln_gamma(a);
    }
    let excess = (x - a) / a;
    let stirling = 1.0 / (12.0 * a) - 1.0 / (360.0 * powi(a, 3)) + 1.0 / (1260.0 * powi(a, 5));
    a * (ln1p(excess) - excess) + ln(a / (2.0 * PI)) / 2.0 - stirling
}

/// ln Q(a, x), the logarithm of the regularised upper incomplete gamma function.
pub fn ln_gamma_upper(a: f64, x: f64) -> f64 {
    if x <= 0.0 {
        0.0
    } else if x.is_infinite() {
        f64::NEG_INFINITY
    } else if x < a + 1.0 {
        ln1p(-exp(ln_gamma_kernel(a, x)) * gamma_series(a, x))
    } else {
        let fraction = continued_fraction(x + 1.0 - a, |n| (n * (a - n), x + 1.0 - a + 2.0 * n));
        ln_gamma_kernel(a, x) - ln(fraction)
    }
}

/// ln P(a, x), the logarithm of the regularised lower incomplete gamma function, for x above zero.
pub fn ln_gamma_lower(a: f64, x: f64) -> f64 {
    if x < a + 1.0 { ln_gamma_kernel(a, x) + ln(gamma_series(a, x)) } else { ln1p(-gamma_upper(a, x)) }
}

/// Q(a, x): the probability that a gamma variable of shape a and scale 1 exceeds x.
pub fn gamma_upper(a: f64, x: f64) -> f64 {
    exp(ln_gamma_upper(a, x))
}

/// Σ xⁿ / (a(a+1)…(a+n)).
fn gamma_series(a: f64, x: f64) -> f64 {
    let mut term = 1.0 / a;
    let mut sum = term;
    for n in 1..MAX_TERMS {
        term *= x / (a + f64::from(n));
        sum += term;
        if term < sum * 1e-17 {
            break;
        }
    }
    sum
}

/// I(x; a, b), the regularised incomplete beta function. It takes ln x and ln(1 − x), because
/// either may be too near 0 or 1 to hold in a float.
pub fn beta_regularised(a: f64, b: f64, ln_x: f64, ln_rest: f64) -> f64 {
    if exp(ln_x) <= (a + 1.0) / (a + b + 2.0) {
        beta_lower_tail(a, b, ln_x, ln_rest)
    } else {
        1.0 - beta_lower_tail(b, a, ln_rest, ln_x)
    }
}

/// DLMF 8.17.22.
fn beta_lower_tail(a: f64, b: f64, ln_x: f64, ln_rest: f64) -> f64 {
    let x = exp(ln_x);
    let fraction = continued_fraction(1.0, |n| {
        let m = (n / 2.0).floor();
        let top = if n == 2.0 * m { m * (b - m) } else { -(a + m) * (a + b + m) };
        (top * x / ((a + n - 1.0) * (a + n)), 1.0)
    });
    exp(a * ln_x + b * ln_rest - ln_beta(a, b)) / (a * fraction)
}

/// b₀ + a₁/(b₁ + a₂/(b₂ + …)) by Lentz's method, where `term(n)` is (aₙ, bₙ).
fn continued_fraction(first: f64, term: impl Fn(f64) -> (f64, f64)) -> f64 {
    let nonzero = |value: f64| if value.abs() < 1e-300 { 1e-300 } else { value };
    let mut value = nonzero(first);
    let (mut upper, mut lower) = (value, 0.0);
    for n in 1..MAX_TERMS {
        let (numerator, denominator) = term(f64::from(n));
        lower = 1.0 / nonzero(denominator + numerator * lower);
        upper = nonzero(denominator + numerator / upper);
        value *= upper * lower;
        if (upper * lower - 1.0).abs() < 4e-16 {
            break;
        }
    }
    value
}

/// The x with Q(shape, x) = `tail`.
pub fn gamma_upper_quantile(shape: f64, tail: f64) -> f64 {
    roots::solve_positive(|x| ln(tail) - ln_gamma_upper(shape, x), shape).unwrap_or(0.0)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::assert_close;

    #[test]
    fn gamma_quantiles_do_not_stop_early() {
        assert_close(gamma_upper_quantile(0.4, 0.99), 7.415394e-6, 1e-7);
        assert_close(gamma_upper_quantile(400.0, 0.005), 453.39309, 2e-8);
    }

    #[test]
    fn whole_shapes_match_the_poisson_sum() {
        for (shape, x) in [(1, 0.3), (3, 2.0), (3, 40.0), (60, 55.0), (60, 90.0), (200, 600.0)] {
            let mut term = exp(-x);
            let mut sum = 0.0;
            for n in 1..=shape {
                sum += term;
                term *= x / f64::from(n);
            }
            assert_close(gamma_upper(f64::from(shape), x), sum, 1e-12);
        }
        assert_close(ln_gamma_upper(2.0, 5000.0), ln(5001.0) - 5000.0, 1e-15);
    }

    #[test]
    fn digamma_and_trigamma_have_their_known_values_at_one() {
        let (digamma, trigamma) = digamma_and_trigamma(1.0);
        assert_close(digamma, -0.577_215_664_901_532_9, 1e-13);
        assert_close(trigamma, PI * PI / 6.0, 1e-13);
    }

    #[test]
    fn beta_matches_the_arcsine_law() {
        for x in [1e-12_f64, 0.2, 0.5, 0.93] {
            let expected = libm::asin(x.sqrt()) * 2.0 / PI;
            assert_close(beta_regularised(0.5, 0.5, ln(x), ln1p(-x)), expected, 1e-13);
        }
    }

    #[test]
    fn normal_quantiles_match_the_tables() {
        assert_close(normal_upper_quantile(0.025), 1.959963984540054, 1e-14);
        assert_close(normal_upper_quantile(0.99), -2.326347874040841, 1e-13);
        for tail in [0.4999, 0.3, 1e-3, 1e-9, 1e-50, 1e-290] {
            assert_close(normal_cdf(-normal_upper_quantile(tail)), tail, 1e-12);
        }
    }
}
