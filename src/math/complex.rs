//! Complex exponentials and logarithms that keep their digits near zero.

pub use num_complex::Complex64 as Complex;

use super::{expm1, ln1p};

pub fn exp(z: Complex) -> Complex {
    let size = super::exp(z.re);
    if size == 0.0 {
        return Complex::ZERO;
    }
    let (sine, cosine) = libm::sincos(z.im);
    Complex::new(size * cosine, size * sine)
}

/// eᶻ − 1.
pub fn exp_minus_one(z: Complex) -> Complex {
    let (half_sine, half_cosine) = libm::sincos(z.im / 2.0);
    let cosine_minus_one = -2.0 * half_sine * half_sine;
    let growth = expm1(z.re);
    Complex::new(
        growth * (1.0 + cosine_minus_one) + cosine_minus_one,
        (1.0 + growth) * 2.0 * half_sine * half_cosine,
    )
}

/// ln(1 + z).
pub fn ln_one_plus(z: Complex) -> Complex {
    let log_size =
        if z.re > -0.5 { ln1p(2.0 * z.re + z.norm_sqr()) } else { super::ln((z + 1.0).norm_sqr()) };
    Complex::new(log_size / 2.0, libm::atan2(z.im, 1.0 + z.re))
}
