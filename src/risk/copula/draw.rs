//! Random pairs.

use super::{Copula, Shared};
use crate::math::gamma::draw_gamma;
use crate::math::random::Random;
use crate::math::roots::solve_within;
use crate::math::sampler::Sampler;
use crate::math::special::normal_cdf;
use crate::math::student::student_tail;

/// No share that is found by inversion is nearer than this to 0 or 1.
const EDGE: f64 = 1e-8;

impl Copula {
    /// The work of a draw, on the scale of [`Sampler::cost`].
    pub fn cost(self) -> f64 {
        if self.elliptical().is_some() || matches!(self, Self::Gumbel { .. }) { 50.0 } else { 1500.0 }
    }

    /// An elliptical pair has its own normal or Student margins, and any other has even ones.
    pub fn draw_values(self, normal: &Sampler, random: &mut Random) -> [f64; 2] {
        if let Some((correlation, freedom)) = self.elliptical() {
            let first = normal.draw(random);
            let second = correlation * first + (1.0 - correlation * correlation).sqrt() * normal.draw(random);
            let stretch = if freedom.is_finite() {
                (freedom / (2.0 * draw_gamma(freedom / 2.0, normal, random))).sqrt()
            } else {
                1.0
            };
            return [first * stretch, second * stretch];
        }
        if let Self::Gumbel { theta } = self {
            let mut tails = [0.0; 2];
            Shared::Gumbel { theta }.draw_tails(&mut tails, normal, random);
            return tails.map(|tail| 1.0 - tail);
        }
        let first = random.uniform().clamp(EDGE, 1.0 - EDGE);
        [first, self.second_given(first, random.uniform())]
    }

    pub fn draw(self, normal: &Sampler, random: &mut Random) -> [f64; 2] {
        self.draw_values(normal, random).map(|value| match self {
            Self::Gaussian { .. } => normal_cdf(value),
            Self::Student { freedom, .. } => student_tail(freedom, -value),
            _ => value,
        })
    }

    /// Inverts ∂C/∂u. As a difference, it serves where the copula has mass on a curve too.
    fn second_given(self, first: f64, level: f64) -> f64 {
        let step = 1e-5 * first.min(1.0 - first);
        let (low, high) = (first - step, first + step);
        let gap = |second: f64| {
            (self.probability([high, second]) - self.probability([low, second])) / (high - low) - level
        };
        let beyond = || if gap(0.5) > 0.0 { EDGE } else { 1.0 - EDGE };
        solve_within(gap, EDGE, 1.0 - EDGE, 1e-7).unwrap_or_else(beyond)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn draws_follow_the_distribution_function() {
        const DRAWS: usize = 8000;
        let (normal, mut random) = (Sampler::normal(), Random::stream(3, 0));
        for copula in [
            Copula::Gaussian { correlation: -0.6 },
            Copula::Student { correlation: 0.4, freedom: 1.0 },
            Copula::Gumbel { theta: 3.0 },
            Copula::Frank { theta: 150.0 },
            Copula::Clayton { theta: -0.7 },
            Copula::Bb7 { theta: 20.0, delta: 20.0 },
            Copula::Bb11 { theta: 0.5 },
        ] {
            let pairs: Vec<[f64; 2]> = (0..DRAWS).map(|_| copula.draw(&normal, &mut random)).collect();
            for corner in [[0.2, 0.2], [0.5, 0.7], [0.95, 0.95], [0.9999, 0.3]] {
                let found = pairs.iter().filter(|pair| pair[0] <= corner[0] && pair[1] <= corner[1]).count()
                    as f64
                    / DRAWS as f64;
                let exact = copula.probability(corner);
                assert!(
                    (found - exact).abs() <= 4.0 * (exact * (1.0 - exact) / DRAWS as f64).sqrt(),
                    "{copula:?} at {corner:?}: {found}"
                );
            }
        }
    }
}
