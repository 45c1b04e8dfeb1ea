//! Tweedie's law: a Poisson number of gamma amounts, with a variance that is a power p of the mean.

use crate::math::gamma::draw_gamma;
use crate::math::poisson::draw_poisson;
use crate::math::random::Random;
use crate::math::sampler::Sampler;
use crate::math::special::ln_gamma_kernel;
use crate::math::{exp, ln, pow};

/// The series for the density ends where its terms are e to minus this of the largest.
const NEGLIGIBLE: f64 = 32.0;
/// Past this many expected amounts, their number is as good as fixed beside the accuracy of a draw.
const MOST_AMOUNTS: f64 = 1e12;

/// Its variance is the dispersion times meanᵖ.
#[derive(Clone, Copy)]
pub struct Tweedie {
    pub mean: f64,
    pub dispersion: f64,
    /// From 1, a multiple of a Poisson count, to 2, a gamma law.
    pub power: f64,
}

impl Tweedie {
    /// Of each gamma amount.
    pub fn shape(power: f64) -> f64 {
        (2.0 - power) / (power - 1.0)
    }

    fn expected_amounts(self) -> f64 {
        pow(self.mean, 2.0 - self.power) / (self.dispersion * (2.0 - self.power))
    }

    fn scale(self) -> f64 {
        self.dispersion * (self.power - 1.0) * pow(self.mean, self.power - 1.0)
    }

    /// The logarithm of the joint density of a total and its number of amounts. The power is strictly between 1 and 2.
    pub fn ln_joint(self, total: f64, count: f64) -> f64 {
        let expected = self.expected_amounts();
        if count == 0.0 {
            return -expected;
        }
        let of_total = ln_gamma_kernel(count * Self::shape(self.power), total / self.scale()) - ln(total);
        ln_gamma_kernel(count, expected) - ln(count) + of_total
    }

    /// The same, summed over the number. The terms are smooth, so where they are many a few stand for all.
    pub fn ln_density(self, total: f64) -> f64 {
        if total == 0.0 {
            return self.ln_joint(0.0, 0.0);
        }
        let likeliest = Self { mean: total, ..self }.expected_amounts().round().max(1.0);
        let stride = (0.8 * (likeliest * (self.power - 1.0)).sqrt()).floor().max(1.0);
        let peak = self.ln_joint(total, likeliest);
        let side = |direction: f64| {
            let counts = (1..200).map(|steps| likeliest + direction * stride * f64::from(steps));
            let terms =
                counts.take_while(|count| *count >= 1.0).map(|count| self.ln_joint(total, count) - peak);
            terms.take_while(|term| *term > -NEGLIGIBLE).map(exp).sum::<f64>()
        };
        peak + ln(stride * (1.0 + side(-1.0) + side(1.0)))
    }

    pub fn draw(self, normal: &Sampler, random: &mut Random) -> f64 {
        let Self { mean, dispersion, power } = self;
        if mean == 0.0 || dispersion == 0.0 {
            return mean;
        }
        if self.expected_amounts() > MOST_AMOUNTS {
            let shape = pow(mean, 2.0 - power) / dispersion;
            return mean * draw_gamma(shape, normal, random) / shape;
        }
        match draw_poisson_count(self.expected_amounts(), normal, random) {
            0.0 => 0.0,
            count if power == 1.0 => dispersion * count,
            count => self.scale() * draw_gamma(count * Self::shape(power), normal, random),
        }
    }
}

/// A count that fits in 32 bits is exact, on every platform. A larger one is as good as normal.
fn draw_poisson_count(mean: f64, normal: &Sampler, random: &mut Random) -> f64 {
    if mean < 1e8 { draw_poisson(mean, random) as f64 } else { mean + mean.sqrt() * normal.draw(random) }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::assert_close;
    use crate::math::grid::linear;
    use crate::math::quadrature::integrate;

    #[test]
    fn the_density_has_the_right_mass_mean_and_variance() {
        for (dispersion, power) in [(1.0, 1.5), (0.002, 1.2), (0.3, 1.3)] {
            let law = Tweedie { mean: 2.0, dispersion, power };
            let moment =
                |order: f64| integrate(&|y| pow(y, order) * exp(law.ln_density(y)), &linear(0.0, 60.0, 240));
            assert_close(moment(0.0) + exp(law.ln_density(0.0)), 1.0, 1e-8);
            assert_close(moment(1.0), 2.0, 1e-8);
            assert_close(moment(2.0) - 4.0, dispersion * pow(2.0, power), 1e-6);
        }
    }

    #[test]
    fn draws_have_the_right_mean_and_variance() {
        let (normal, mut random) = (Sampler::normal(), Random::stream(1, 0));
        for power in [1.0, 1.6, 2.0] {
            let law = Tweedie { mean: 3.0, dispersion: 0.5, power };
            let draws: Vec<f64> = (0..100_000).map(|_| law.draw(&normal, &mut random)).collect();
            assert_close(draws.iter().sum::<f64>() / 1e5, 3.0, 0.01);
            assert_close(
                draws.iter().map(|y| (y - 3.0) * (y - 3.0)).sum::<f64>() / 1e5,
                0.5 * pow(3.0, power),
                0.03,
            );
        }
    }
}
