//! The stable law in Nolan's form S0, which is continuous in its index.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_4, PI};

use super::Stable;
use crate::math::complex::{self, Complex};
use crate::math::random::Random;
use crate::math::{exp, ln, roots};

/// So near to an index of 1, Zolotarev's integral has too sharp a peak.
const NEAR_ONE: f64 = 0.02;
/// Below this index, the characteristic function falls too slowly to be summed.
const LEAST_QUICK: f64 = 0.6;
/// Below this one, the shift between the forms outgrows the function's fall, so the sum is in the form S1.
const LEAST_UNSHIFTED: f64 = 0.9;
/// From here on, a place is in a tail.
const TAIL: f64 = 6.0;

#[derive(Clone, Copy, Debug)]
pub struct Centred {
    pub index: f64,
    pub skewness: f64,
}

#[derive(Clone, Copy, Debug)]
pub struct Heights {
    pub density: f64,
    /// The chances of a lower value and of a higher one.
    pub below: f64,
    pub above: f64,
}

impl Centred {
    /// What a value in the form S1 exceeds one in this form by.
    pub fn shift(self) -> f64 {
        match self.index {
            1.0 | 2.0 => 0.0,
            index => self.skewness * libm::tan(FRAC_PI_2 * index),
        }
    }

    pub fn mirrored(self) -> Self {
        Self { skewness: -self.skewness, ..self }
    }

    /// For a skewness of 1, the angle of the characteristic function at t is −twist(t).
    pub fn twist(index: f64, ln_t: Complex) -> Complex {
        // tan(πα/2)·(t − t^α), which tends to (2/π)·t·ln t.
        let t = complex::exp(ln_t);
        match index - 1.0 {
            0.0 => t * ln_t / FRAC_PI_2,
            gap => t * complex::exp_minus_one(gap * ln_t) / libm::tan(FRAC_PI_2 * gap),
        }
    }

    /// The absolute error of [`Self::at`], beside a relative one of 10⁻⁹.
    pub fn noise(self) -> f64 {
        if (self.index - 1.0).abs() < NEAR_ONE { 1e-11 } else { 0.0 }
    }

    pub fn at(self, x: f64) -> Heights {
        if self.noise() > 0.0 {
            return self.by_transform(x);
        }
        let (law, x) = (Stable::new(self.index, self.skewness), x + self.shift());
        let below = Stable::new(self.index, -self.skewness).survival(-x);
        Heights { density: law.density(x), below, above: law.survival(x) }
    }

    /// Some ten times as quick, but a light tail has only an absolute accuracy.
    pub fn quickly_at(self, x: f64) -> Heights {
        if (LEAST_QUICK..2.0).contains(&self.index) { self.by_transform(x) } else { self.at(x) }
    }

    /// The characteristic function is inverted along a ray below the real axis, where it stops
    /// oscillating. The nodes t = exp(y − e^(−y)) crowd towards zero.
    fn by_transform(self, x: f64) -> Heights {
        let shift = (self.index < LEAST_UNSHIFTED).then(|| self.shift());
        if x + shift.unwrap_or(0.0) < 0.0 {
            let Heights { density, below, above } = self.mirrored().by_transform(-x);
            return Heights { density, below: above, above: below };
        }
        let x = x + shift.unwrap_or(0.0);
        let (is_tail, (angle, step)) = (x >= TAIL, self.ray(x, shift));
        let (mut density, mut above) = (0.0, 0.0);
        for y in (0..800).map(|node| -3.8 + step * f64::from(node)) {
            let ln_t = Complex::new(y - exp(-y) - ln(x.max(1.0)), -angle);
            let t = complex::exp(ln_t);
            let power = complex::exp(self.index * ln_t);
            let own = match shift {
                Some(shift) => -power * Complex::new(1.0, -shift),
                None => -power - Complex::I * self.skewness * Self::twist(self.index, ln_t),
            };
            let wave = -Complex::I * t * x;
            // In a tail, what the wave alone adds is known, and leaving it out keeps the digits.
            let (height, ln_size) = match is_tail {
                true => (complex::exp(wave) * complex::exp_minus_one(own), wave.re + own.re.max(0.0)),
                false => (complex::exp(wave + own), wave.re + own.re),
            };
            let weight = step * (1.0 + exp(-y)) / PI;
            density += weight * (height * t).re;
            above += weight * height.im;
            if ln_size < -40.0 {
                break;
            }
        }
        let above = if is_tail { above } else { above + 0.5 - angle / PI }.clamp(0.0, 1.0);
        Heights { density: density.max(0.0), below: 1.0 - above, above }
    }

    /// Its angle below the real axis, and the step along it.
    fn ray(self, x: f64, shift: Option<f64>) -> (f64, f64) {
        let Some(shift) = shift else {
            let step = if self.index < 1.3 { 0.03 } else { 0.07 };
            return (FRAC_PI_4 / self.index.max(1.0) * (x / TAIL).min(1.0), step);
        };
        // At twice this angle the function would stop falling.
        let angle = ((FRAC_PI_2 - libm::atan(shift)) / (2.0 * self.index)).min(FRAC_PI_4);
        (angle, (angle / 5.0).min(0.07))
    }

    /// For a level strictly between 0 and 1, from [`Self::at`] or [`Self::quickly_at`].
    pub fn quantile(self, level: f64, heights: fn(Self, f64) -> Heights) -> Option<f64> {
        let gap = |place: f64| {
            let found = heights(self, libm::sinh(place));
            if level < 0.5 { found.below - level } else { 1.0 - level - found.above }
        };
        roots::solve_rising(gap, 0.0, 1.0, 200.0).map(libm::sinh)
    }

    pub fn draw(self, random: &mut Random) -> f64 {
        // The shift would swamp the digits of a draw.
        let law = if (self.index - 1.0).abs() < 1e-7 { Self { index: 1.0, ..self } } else { self };
        Stable::new(law.index, law.skewness).draw(random) - law.shift()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_transform_and_zolotarevs_integral_agree() {
        for index in [0.6, 0.75, 0.89, 0.9, 0.97, 1.03, 1.29, 1.3, 1.7, 1.99] {
            for skewness in [-1.0, -0.3, 0.0, 1.0] {
                for x in [-1e6, -40.0, -6.0, -5.9, -2.0, 0.0, 0.3, 1.0, 3.0] {
                    let law = Centred { index, skewness };
                    let (one, other) = (law.by_transform(x), law.at(x));
                    for (one, other) in [(one.density, other.density), (one.below, other.below)] {
                        assert!((one - other).abs() < 1e-9 * other + 1e-11, "{law:?} at {x}: {one}, {other}");
                    }
                }
            }
        }
    }
}
