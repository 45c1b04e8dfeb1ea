//! Complex exponentials and logarithms that keep their digits near zero.

pub use num_complex::Complex64 as Complex;
use wide::f64x4;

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

pub fn size(z: Complex) -> f64 {
    libm::hypot(z.re, z.im)
}

/// The principal square root.
pub fn sqrt(z: Complex) -> Complex {
    let larger = ((size(z) + z.re.abs()) / 2.0).sqrt();
    match z.re {
        _ if larger == 0.0 => Complex::ZERO,
        0.0.. => Complex::new(larger, z.im / (2.0 * larger)),
        _ => Complex::new(z.im.abs() / (2.0 * larger), larger.copysign(z.im)),
    }
}

/// The principal logarithm.
pub fn ln(z: Complex) -> Complex {
    Complex::new(super::ln(libm::hypot(z.re, z.im)), libm::atan2(z.im, z.re))
}

/// ln(1 + z).
pub fn ln_one_plus(z: Complex) -> Complex {
    let log_size =
        if z.re > -0.5 { ln1p(2.0 * z.re + z.norm_sqr()) } else { super::ln((z + 1.0).norm_sqr()) };
    Complex::new(log_size / 2.0, libm::atan2(z.im, 1.0 + z.re))
}

/// The inner product of two lists, each given as its real parts and its imaginary parts.
pub fn dot((left_re, left_im): (&[f64], &[f64]), (right_re, right_im): (&[f64], &[f64])) -> Complex {
    let parts = [left_re, left_im, right_re, right_im];
    let [a, b, c, d] = parts.map(|part| part.as_chunks::<4>().0);
    let (mut real, mut imaginary) = (f64x4::ZERO, f64x4::ZERO);
    for ((a, b), (c, d)) in a.iter().zip(b).zip(c.iter().zip(d)) {
        let [a, b, c, d] = [*a, *b, *c, *d].map(f64x4::new);
        real += a * c - b * d;
        imaginary += a * d + b * c;
    }
    let term = |k: usize| Complex::new(left_re[k], left_im[k]) * Complex::new(right_re[k], right_im[k]);
    let rest: Complex = (4 * a.len()..left_re.len()).map(term).sum();
    // The lanes are added in a fixed order, so that every platform rounds alike.
    rest + Complex::new(real.to_array().iter().sum(), imaginary.to_array().iter().sum())
}
