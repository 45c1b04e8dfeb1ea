//! Numbers that carry their first and second derivatives, so that a formula is written once and
//! serves both for its value and for Newton's method.

use std::ops::{Add, Mul, Neg, Sub};

use super::Place;
use crate::math::special::{digamma_and_trigamma, ln_normal_cdf, normal_cdf, normal_density};
use crate::math::{exp, expm1, ln, ln_gamma, ln1p};

/// A plain float or a [`Jet`].
pub trait Real:
    Copy
    + From<f64>
    + Neg<Output = Self>
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Add<f64, Output = Self>
    + Sub<f64, Output = Self>
    + Mul<f64, Output = Self>
{
    const HAS_SLOPES: bool;

    fn value(self) -> f64;

    /// A function of this number, from its `value` here and its first two derivatives.
    fn through(self, value: f64, slopes: impl FnOnce() -> (f64, f64)) -> Self;

    fn exp(self) -> Self {
        let value = exp(self.value());
        self.through(value, || (value, value))
    }

    fn ln(self) -> Self {
        let x = self.value();
        self.through(ln(x), || (1.0 / x, -1.0 / (x * x)))
    }

    /// ln(1 + eˣ), without overflow.
    fn soft_plus(self) -> Self {
        let x = self.value();
        let small = exp(-x.abs());
        self.through(x.max(0.0) + ln1p(small), || {
            let large_share = 1.0 / (1.0 + small);
            let small_share = small * large_share;
            (if x > 0.0 { large_share } else { small_share }, large_share * small_share)
        })
    }

    /// ln(1 − p), where this is ln p.
    fn ln_complement(self) -> Self {
        let rest = -expm1(self.value().min(0.0));
        self.through(ln(rest), || {
            let odds = (1.0 - rest) / rest;
            (-odds, -odds / rest)
        })
    }

    /// ln(1 + x)/x, which is 1 at zero.
    fn ln1p_ratio(self) -> Self {
        let x = self.value();
        if x.abs() < 1e-3 {
            let series = [-1.0 / 6.0, 1.0 / 5.0, -1.0 / 4.0, 1.0 / 3.0, -1.0 / 2.0, 1.0];
            return series.into_iter().fold(Self::from(0.0), |sum, term| sum * self + term);
        }
        let value = ln1p(x) / x;
        self.through(value, || {
            let slope = (1.0 / (1.0 + x) - value) / x;
            (slope, (-1.0 / ((1.0 + x) * (1.0 + x)) - 2.0 * slope) / x)
        })
    }

    fn ln_gamma(self) -> Self {
        self.through(ln_gamma(self.value()), || digamma_and_trigamma(self.value()))
    }

    /// ln Φ, with full relative accuracy in both tails.
    fn ln_normal_cdf(self) -> Self {
        let z = self.value();
        let value = if z > 0.0 { ln1p(-normal_cdf(-z)) } else { ln_normal_cdf(z) };
        self.through(value, || {
            let hazard = normal_density(0.0) * exp(-z * z / 2.0 - value);
            (hazard, -hazard * (z + hazard))
        })
    }
}

impl Real for f64 {
    const HAS_SLOPES: bool = false;

    #[inline]
    fn value(self) -> f64 {
        self
    }

    #[inline]
    fn through(self, value: f64, _: impl FnOnce() -> (f64, f64)) -> f64 {
        value
    }
}

/// A value with its derivatives in three variables.
#[derive(Clone, Copy, Debug, Default)]
pub struct Jet {
    pub value: f64,
    pub gradient: Place,
    /// The lower triangle of the Hessian, row by row.
    curvature: [f64; 6],
}

impl Jet {
    /// The three variables themselves.
    pub fn variables(place: Place) -> [Self; 3] {
        [0, 1, 2].map(|axis| {
            let mut variable = Self::from(place[axis]);
            variable.gradient[axis] = 1.0;
            variable
        })
    }

    /// The second derivative, for a `column` that is at most the `row`.
    pub(super) fn hessian(&self, row: usize, column: usize) -> f64 {
        self.curvature[row * (row + 1) / 2 + column]
    }

    pub(super) fn is_finite(&self) -> bool {
        self.gradient.iter().chain(&self.curvature).chain([&self.value]).all(|part| part.is_finite())
    }

    /// Part by part. It builds a new jet, because Rust 1.95 at `opt-level = 1` lets a change to an
    /// argument reach the caller when a closure is called twice with the same one.
    #[inline]
    fn zipped(&self, other: &Self, join: impl Fn(f64, f64) -> f64) -> Self {
        let gradient = |axis: usize| join(self.gradient[axis], other.gradient[axis]);
        let bend = |index: usize| join(self.curvature[index], other.curvature[index]);
        Self {
            value: join(self.value, other.value),
            gradient: [gradient(0), gradient(1), gradient(2)],
            curvature: [bend(0), bend(1), bend(2), bend(3), bend(4), bend(5)],
        }
    }

    /// Adds `weight` times the symmetric product of two gradients to the Hessian.
    #[inline]
    fn bent(self, [a, b, c]: Place, [x, y, z]: Place, weight: f64) -> Self {
        let curvature = [2.0 * a * x, a * y + b * x, 2.0 * b * y, a * z + c * x, b * z + c * y, 2.0 * c * z];
        let product = Self { curvature, ..self };
        Self { curvature: self.zipped(&product, |own, term| own + weight * term).curvature, ..self }
    }
}

impl Real for Jet {
    const HAS_SLOPES: bool = true;

    #[inline]
    fn value(self) -> f64 {
        self.value
    }

    #[inline]
    fn through(self, value: f64, slopes: impl FnOnce() -> (f64, f64)) -> Self {
        let (first, second) = slopes();
        Self { value, ..self * first }.bent(self.gradient, self.gradient, second / 2.0)
    }
}

impl From<f64> for Jet {
    #[inline]
    fn from(value: f64) -> Self {
        Self { value, ..Self::default() }
    }
}

impl Add for Jet {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        self.zipped(&other, |own, other| own + other)
    }
}

impl Add<f64> for Jet {
    type Output = Self;

    #[inline]
    fn add(self, shift: f64) -> Self {
        Self { value: self.value + shift, ..self }
    }
}

impl Mul for Jet {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        let linear = self * other.value + other * self.value;
        Self { value: self.value * other.value, ..linear }.bent(self.gradient, other.gradient, 1.0)
    }
}

impl Mul<f64> for Jet {
    type Output = Self;

    #[inline]
    fn mul(self, factor: f64) -> Self {
        self.zipped(&self, |own, _| own * factor)
    }
}

impl Neg for Jet {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        self * -1.0
    }
}

impl Sub for Jet {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        self.zipped(&other, |own, other| own - other)
    }
}

impl Sub<f64> for Jet {
    type Output = Self;

    #[inline]
    fn sub(self, shift: f64) -> Self {
        self + -shift
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::assert_close;
    use crate::math::fitting::moved;

    fn formula<T: Real>([a, b, c]: [T; 3]) -> T {
        let tails = (a * b - c).ln_normal_cdf().ln_complement() + (c - a).soft_plus() * b.ln();
        tails + (a.exp() * c).ln_gamma() + (b * c).ln1p_ratio() * (a - 0.3004).ln1p_ratio()
    }

    #[test]
    fn derivatives_match_finite_differences() {
        const STEP: f64 = 1e-4;
        let place = [0.3, 1.7, 0.9];
        let jet = formula(Jet::variables(place));
        let axes = Jet::variables(place).map(|variable| variable.gradient);
        let slope = |at: Place, axis: usize| {
            (formula(moved(at, axes[axis], STEP)) - formula(moved(at, axes[axis], -STEP))) / (2.0 * STEP)
        };
        for row in 0..3 {
            assert_close(jet.gradient[row], slope(place, row), 1e-6);
            for (column, axis) in axes.into_iter().enumerate().take(row + 1) {
                let change = slope(moved(place, axis, STEP), row) - slope(moved(place, axis, -STEP), row);
                assert_close(jet.hessian(row, column), change / (2.0 * STEP), 1e-5);
            }
        }
    }
}
