//! The inverse Gaussian family, whose tail is light, but only just: M(t) stays finite up to its limit.

use std::f64::consts::TAU;

use super::Weight;
use super::continuous::Family;
use crate::math::special::{normal_cdf, normal_density};
use crate::math::{exp, expm1, ln, ln1p, powi};

pub struct InverseGaussian {
    pub mean: f64,
    pub shape: f64,
}

/// Mills' ratio Φ(−z)/φ(z), for z above −1.
fn mills(z: f64) -> f64 {
    if z < 6.0 {
        return normal_cdf(-z) / normal_density(z);
    }
    1.0 / (1..=24).rev().fold(z, |below, depth| z + f64::from(depth) / below)
}

impl InverseGaussian {
    /// The scores a and b of S(x) = Φ(−a) − φ(a)·mills(b), and the gap between them.
    fn scores(&self, x: f64) -> (f64, f64, f64) {
        let root = self.shape.sqrt() / x.sqrt();
        (root * (x / self.mean - 1.0), root * (x / self.mean + 1.0), 2.0 * root)
    }
}

impl Family for InverseGaussian {
    fn ln_survival(&self, x: f64) -> f64 {
        let (a, b, gap) = self.scores(x);
        if x <= 0.0 || !(a * a).is_finite() {
            return if x < self.mean { 0.0 } else { f64::NEG_INFINITY };
        }
        if a < 0.0 {
            return ln1p(-normal_cdf(a) - normal_density(a) * mills(b));
        }
        // Far out the two ratios cancel, and two terms of their series are enough.
        let ln_difference =
            if a > 500.0 { ln(gap) - ln(a) - ln(b) + ln1p(-3.0 / a / b) } else { ln(mills(a) - mills(b)) };
        ln_difference - (a * a + ln(TAU)) / 2.0
    }

    /// From the second on, each follows from the two before it, by parts.
    fn upper_moment(&self, order: u32, x: f64) -> f64 {
        let survival = exp(self.ln_survival(x));
        if order == 0 || survival == 0.0 {
            return survival;
        }
        let (a, b, _) = self.scores(x);
        let density = normal_density(a);
        let reflected = if density > 0.0 { density * mills(b) } else { 0.0 };
        let (mut lower, mut moment) = (survival, self.mean * (normal_cdf(-a) + reflected));
        for next in 2..=order {
            let at_edge = powi(x, next - 2) * (self.shape * x).sqrt() * density;
            let by_parts = ((f64::from(next) - 1.5) * moment + at_edge) / self.tilt_limit();
            (lower, moment) = (moment, by_parts + self.mean * self.mean * lower);
        }
        moment
    }

    fn scale(&self) -> f64 {
        self.mean
    }

    fn tilt_limit(&self) -> f64 {
        self.shape / (2.0 * self.mean * self.mean)
    }

    fn has_pole(&self) -> bool {
        false
    }

    /// From ln M(t) = 2·mean·t/(1 + √(1 − t/limit)): the plain integral is (M − 1)/t.
    fn tilted_total(&self, Weight { power, tilt }: Weight) -> Option<f64> {
        let root = (1.0 - tilt / self.tilt_limit()).sqrt();
        let ln_total = 2.0 * self.mean * tilt / (1.0 + root);
        let (plain, slope) = (expm1(ln_total) / tilt, self.mean * exp(ln_total) / root);
        match power {
            0 => Some(plain),
            1 if slope.is_infinite() => Some(slope),
            1 if slope > 1.001 * plain => Some((slope - plain) / tilt),
            _ => None,
        }
    }
}
