//! Random gamma variables of any shape, with no table to build first.

use super::random::Random;
use super::sampler::Sampler;
use super::{ln, pow, powi};

/// With mean 1, and so a variance of one over the shape.
#[derive(Clone)]
pub struct UnitGamma {
    shape: f64,
    normal: Sampler,
}

impl UnitGamma {
    /// The work of a draw, on the scale of [`Sampler::cost`].
    pub const COST: f64 = 25.0;

    pub fn new(shape: f64) -> Self {
        Self { shape, normal: Sampler::normal() }
    }

    pub fn draw(&self, random: &mut Random) -> f64 {
        if self.shape >= 1.0 {
            return self.by_rejection(self.shape, random) / self.shape;
        }
        // Gamma(α) is Gamma(α + 1) times U^(1/α).
        let larger = self.by_rejection(self.shape + 1.0, random);
        larger * pow(random.uniform(), 1.0 / self.shape) / self.shape
    }

    /// Marsaglia and Tsang's method (2000), for a shape of at least 1 and a scale of 1.
    fn by_rejection(&self, shape: f64, random: &mut Random) -> f64 {
        let centre = shape - 1.0 / 3.0;
        loop {
            let score = self.normal.draw(random);
            let cube = powi(1.0 + score / (9.0 * centre).sqrt(), 3);
            if cube > 0.0 && ln(random.uniform()) < score * score / 2.0 + centre * (1.0 - cube + ln(cube)) {
                return centre * cube;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::special::gamma_upper_quantile;

    #[test]
    fn draws_follow_the_law() {
        const DRAWS: usize = 100_000;
        for shape in [0.02, 0.7, 1.0, 2.0, 5000.0] {
            let (law, mut random) = (UnitGamma::new(shape), Random::stream(5, 0));
            let values: Vec<f64> = (0..DRAWS).map(|_| law.draw(&mut random)).collect();
            for tail in [0.005, 0.1, 0.5, 0.9] {
                let limit = gamma_upper_quantile(shape, tail) / shape;
                let found = values.iter().filter(|value| **value > limit).count() as f64 / DRAWS as f64;
                let error = (tail * (1.0 - tail) / DRAWS as f64).sqrt();
                assert!((found - tail).abs() < 4.0 * error, "{shape} at {tail}: {found}");
            }
        }
    }
}
