//! The stable law with a scale of one and no shift, in the form S1: for an index α other than 1 its
//! characteristic function is exp(−|t|^α·(1 − iβ·sign(t)·tan(πα/2))). Above α = 1 its mean is zero, and
//! at α = 2 it is normal with a variance of two.

mod centred;
mod gridded;

use std::f64::consts::{FRAC_1_SQRT_2, FRAC_PI_2, PI};

use libm::tan;

pub use self::centred::{Centred, Heights};
pub use self::gridded::{Gridded, LEAST_GRIDDED};
use super::quadrature::integrate;
use super::random::Random;
use super::special::{normal_cdf, normal_density};
use super::{atan2, cos, exp, expm1, ln, ln_gamma, ln1p, powi, roots, sin};

/// Zolotarev's integral is cut where g has risen so far above its least value.
const LEVELS: [f64; 6] = [1e-12, 1e-4, 0.1, 1.0, 5.0, 36.0];
/// The logarithm of the smallest share of its range of angles that is looked at.
const LEAST_LN_SHARE: f64 = -690.0;

#[derive(Clone, Copy, Debug)]
pub struct Stable {
    index: f64,
    skewness: f64,
    /// π/2·(2 − α) − arctan(β·tan(πα/2)), found so that it is exactly zero where the upper tail is light.
    gap: f64,
    /// ln √(1 + β²·tan²(πα/2)).
    ln_stretch: f64,
}

impl Stable {
    /// The work of a draw, where 1 is the usual few nanoseconds.
    pub const COST: f64 = 40.0;

    /// The index α is in (0, 2], and the skewness β in [−1, 1].
    pub fn new(index: f64, skewness: f64) -> Self {
        let slope = tan(FRAC_PI_2 * index.min(2.0 - index));
        let side = if index > 1.0 { 1.0 } else { -1.0 };
        let gap = atan2((1.0 + skewness) * slope, side * (1.0 - skewness * slope * slope));
        Self { index, skewness, gap, ln_stretch: ln1p(skewness * skewness * slope * slope) / 2.0 }
    }

    pub fn index(self) -> f64 {
        self.index
    }

    pub fn skewness(self) -> f64 {
        self.skewness
    }

    /// The limit of x^α·P(X > x).
    pub fn tail_constant(self) -> f64 {
        (1.0 + self.skewness) * exp(ln_gamma(self.index)) * sin(FRAC_PI_2 * (2.0 - self.index)) / PI
    }

    /// P(X > x), with its relative accuracy kept in the upper tail. For the lower, negate x and β.
    pub fn survival(self, x: f64) -> f64 {
        let Self { index, skewness, .. } = self;
        if index == 2.0 {
            return normal_cdf(-x * FRAC_1_SQRT_2);
        }
        if index == 1.0 {
            return self.survival_at_index_one(x);
        }
        if x < 0.0 {
            let mirror = Self::new(index, -skewness);
            // Such a law ends at zero, so the chance is tiny near there and has its own integral.
            return match index < 1.0 && skewness == -1.0 {
                true => {
                    zolotarev(&|angle| mirror.ln_g(-x, angle), mirror.range(), tail_kernel(false)).min(1.0)
                }
                false => 1.0 - mirror.survival(-x),
            };
        }
        if x == 0.0 || self.range() <= 0.0 {
            return self.range() / PI;
        }
        zolotarev(&|angle| self.ln_g(x, angle), self.range(), tail_kernel(index < 1.0)).min(1.0)
    }

    /// The index must not be 1.
    fn density(self, x: f64) -> f64 {
        let Self { index, skewness, ln_stretch, .. } = self;
        match x {
            _ if index == 2.0 => normal_density(x * FRAC_1_SQRT_2) * FRAC_1_SQRT_2,
            ..0.0 => Self::new(index, -skewness).density(-x),
            _ if self.range() <= 0.0 => 0.0,
            // The integral loses its digits here, and three terms of Taylor's series have them all.
            ..1e-6 => {
                let term = |k: u32| {
                    let order = f64::from(k + 1);
                    let ln_size = ln_gamma(order / index) - ln_gamma(order) - order * ln_stretch / index;
                    powi(-x, k) * exp(ln_size) * sin(order * self.range())
                };
                ((0..3).map(term).sum::<f64>() / (PI * index)).max(0.0)
            }
            _ => {
                let peak = |g: f64| if g < 1e3 { g * exp(-g) } else { 0.0 };
                index / ((index - 1.0).abs() * x)
                    * zolotarev(&|angle| self.ln_g(x, angle), self.range(), peak)
            }
        }
    }

    /// Of the angles in Zolotarev's integral.
    fn range(self) -> f64 {
        (PI - self.gap) / self.index
    }

    /// Nolan's (1997) form, with the angle measured down from π/2.
    fn ln_g(self, x: f64, angle: f64) -> f64 {
        let Self { index, gap, ln_stretch, .. } = self;
        let ln_ratio = ln(x) + ln_sine(angle) - ln_sine(gap + index * angle);
        (index * ln_ratio - ln_stretch) / (index - 1.0) + ln_sine(gap + (index - 1.0) * angle)
            - ln_sine(angle)
    }

    fn survival_at_index_one(self, x: f64) -> f64 {
        let skewness = self.skewness;
        if skewness == 0.0 {
            return atan2(1.0, x) / PI;
        }
        let ln_g = |angle: f64| {
            let lever = (FRAC_PI_2 * (1.0 + skewness) - skewness * angle).max(1e-305);
            ln(lever / FRAC_PI_2) - ln_sine(angle)
                + (lever * cos(angle) / sin(angle) - FRAC_PI_2 * x) / skewness
        };
        zolotarev(&ln_g, PI, tail_kernel(skewness > 0.0)).min(1.0)
    }

    /// By the method of Chambers, Mallows and Stuck (1976).
    pub fn draw(self, random: &mut Random) -> f64 {
        let Self { index, skewness, gap, ln_stretch } = self;
        let (angle, wait) = (PI * (random.uniform() - 0.5), -ln(random.uniform()));
        if index == 1.0 {
            let lever = FRAC_PI_2 + skewness * angle;
            return (lever * tan(angle) - skewness * ln(FRAC_PI_2 * wait * cos(angle) / lever)) / FRAC_PI_2;
        }
        let turned = index * (angle - FRAC_PI_2) + PI - gap;
        let ln_size =
            ln_stretch - ln(cos(angle)) + (1.0 - index) * ln(cos(angle - turned).max(1e-300) / wait);
        sin(turned) * exp(ln_size / index)
    }
}

/// Rounding can take a sine just below zero at the end of its range.
fn ln_sine(angle: f64) -> f64 {
    ln(sin(angle).max(1e-305))
}

/// e^(−g), or 1 − e^(−g).
fn tail_kernel(is_complement: bool) -> impl Fn(f64) -> f64 {
    move |g| if is_complement { -expm1(-g) } else { exp(-g) }
}

/// ∫ kernel(g) / π over angles from zero to `range`. g is monotone.
///
/// It is taken over the logarithm of the angle, since for a far tail only the least angles count.
fn zolotarev(ln_g: &dyn Fn(f64) -> f64, range: f64, kernel: impl Fn(f64) -> f64) -> f64 {
    let ln_g_at = |ln_share: f64| ln_g(range * exp(ln_share)).clamp(-1e300, 1e300);
    let last = -1e-15;
    let least = exp(ln_g_at(LEAST_LN_SHARE).min(ln_g_at(last)));
    let place =
        |level: f64| roots::solve_within(|at| ln_g_at(at) - ln(least + level), LEAST_LN_SHARE, last, 1e-12);
    let mut edges: Vec<f64> = LEVELS.into_iter().filter_map(place).chain([0.0]).collect();
    let first = edges.iter().copied().fold(0.0, f64::min);
    edges.extend([2.0, 10.0, 40.0].map(|depth| (first - depth).max(LEAST_LN_SHARE)));
    edges.sort_by(f64::total_cmp);
    let integrand = |ln_share: f64| exp(ln_share) * kernel(exp(ln_g_at(ln_share)));
    range * integrate(&integrand, &edges) / PI
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::{assert_close, pow};

    /// By inverting the characteristic function.
    #[test]
    fn the_distribution_function_has_its_reference_values() {
        let rows = [
            (1.0, 1.5, 0.5, 0.796_780_689_1),
            (-2.0, 1.2, 0.8, 0.530_571_333_8),
            (2.0, 1.0, 0.5, 0.778_935_987_1),
            (2.0, 1.0, -0.5, 0.924_988_796_3),
            (3.0, 0.75, 0.5, 0.716_523_250_3),
        ];
        for (x, index, skewness, expected) in rows {
            assert_close(1.0 - Stable::new(index, skewness).survival(x), expected, 2e-10);
        }
    }

    #[test]
    fn special_cases_and_far_tails_have_their_formulas() {
        for x in [1e-2, 1.0, 1e12_f64] {
            assert_close(Stable::new(0.5, 1.0).survival(x), libm::erf((0.5 / x).sqrt()), 1e-10);
        }
        for x in [0.015, 0.02, 3.0_f64] {
            assert_close(Stable::new(0.5, -1.0).survival(-x), libm::erfc((0.5 / x).sqrt()), 1e-9);
        }
        assert_eq!(Stable::new(0.5, -1.0).survival(1.0), 0.0);
        assert_close(Stable::new(1.5, 1.0).survival(0.0), 1.0 / 3.0, 1e-14);
        assert_close(Stable::new(1.5, 1.0).survival(1e-9), 1.0 / 3.0, 1e-8);
        assert_close(Stable::new(2.0 - 1e-10, -1.0).survival(9.0), Stable::new(2.0, 0.0).survival(9.0), 1e-7);
        for (index, skewness) in [(1.001, 1.0), (1.5, -0.9), (1.999, 0.0), (0.7, 0.2)] {
            let law = Stable::new(index, skewness);
            assert_close(law.survival(1e30), law.tail_constant() * pow(1e30, -index), 1e-9);
        }
    }

    #[test]
    fn draws_follow_the_law() {
        let mut random = Random::stream(1, 0);
        for (index, skewness) in [(1.5, 1.0), (1.1, -0.4), (1.0, 0.7), (0.6, 0.5), (2.0, 1.0)] {
            let law = Stable::new(index, skewness);
            let draws: Vec<f64> = (0..20_000).map(|_| law.draw(&mut random)).collect();
            for x in [-3.0, -0.5, 1.0, 4.0] {
                let share = draws.iter().filter(|draw| **draw > x).count() as f64 / 2e4;
                assert!((share - law.survival(x)).abs() < 0.012, "{index}, {skewness} at {x}");
            }
        }
    }
}
