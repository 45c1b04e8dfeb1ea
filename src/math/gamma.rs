//! Random gamma variables of any shape, with no table to build first.

use super::random::Random;
use super::sampler::Sampler;
use super::{ln, pow};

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
        draw_gamma(self.shape, &self.normal, random) / self.shape
    }
}

/// A gamma variable with a scale of 1, for an inner loop whose shape changes from draw to draw.
#[inline]
pub fn draw_gamma(shape: f64, normal: &Sampler, random: &mut Random) -> f64 {
    // Marsaglia and Tsang's method (2000) needs a shape of 1. Gamma(α) is Gamma(α + 1) times U^(1/α).
    let centre = if shape < 1.0 { shape + 1.0 } else { shape } - 1.0 / 3.0;
    let accepted = loop {
        let score = normal.draw(random);
        let root = 1.0 + score / (9.0 * centre).sqrt();
        let (cube, square) = (root * root * root, score * score);
        if cube > 0.0 {
            let level = random.uniform();
            // The first test implies the second, and nearly always spares its logarithms.
            if level < 1.0 - 0.0331 * square * square
                || ln(level) < square / 2.0 + centre * (1.0 - cube + ln(cube))
            {
                break centre * cube;
            }
        }
    };
    if shape < 1.0 { accepted * pow(random.uniform(), 1.0 / shape) } else { accepted }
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
