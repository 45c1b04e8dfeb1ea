//! The mean and standard deviation of simulated values.

use serde::{Deserialize, Serialize};

use super::{SCORE, Summary};
use crate::math::{exp, powi};
use crate::report::{Answer, Estimate, Refusal};

/// The intervals assume that the true variance is finite, and for the deviation the fourth moment.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct Moments {
    count: f64,
    mean: f64,
    /// Sums of the second, third and fourth powers of the distance from the mean.
    powers: [f64; 3],
}

impl Moments {
    pub fn of(values: &[f64]) -> Self {
        let count = values.len() as f64;
        let mean = values.iter().sum::<f64>() / count.max(1.0);
        let power = |order| values.iter().map(|value| powi(value - mean, order)).sum();
        Self { count, mean, powers: [2, 3, 4].map(power) }
    }

    pub fn count(&self) -> f64 {
        self.count
    }

    pub fn mean(&self) -> Answer {
        let error = (self.variance()? / self.count).sqrt();
        let margin = self.student_score() * error;
        Ok(Estimate::simulated(self.mean, error, (self.mean - margin, self.mean + margin)))
    }

    /// Its interval is symmetric in logarithms, so it stays positive.
    pub fn deviation(&self) -> Answer {
        let (variance, count) = (self.variance()?, self.count);
        if variance < 1e-150 {
            return Ok(Estimate::simulated(variance.sqrt(), 0.0, (variance.sqrt(), variance.sqrt())));
        }
        let kurtosis = self.powers[2] / self.powers[0] * count / self.powers[0];
        if !kurtosis.is_finite() {
            return Err(too_spread());
        }
        let relative = ((kurtosis - (count - 3.0) / (count - 1.0)) / count).max(0.0).sqrt() / 2.0;
        let (deviation, factor) = (variance.sqrt(), exp(self.student_score() * relative));
        Ok(Estimate::simulated(deviation, deviation * relative, (deviation / factor, deviation * factor)))
    }

    fn variance(&self) -> Result<f64, Refusal> {
        if self.count < 5.0 {
            return Err(Refusal::because("too few paths bear on it"));
        }
        Some(self.powers[0] / (self.count - 1.0))
            .filter(|variance| variance.is_finite())
            .ok_or_else(too_spread)
    }

    /// The 97.5% point of Student's t, by Fisher's expansion.
    fn student_score(&self) -> f64 {
        let (z, freedom) = (SCORE, self.count - 1.0);
        let second = (5.0 * powi(z, 5) + 16.0 * powi(z, 3) + 3.0 * z) / 96.0;
        z + (powi(z, 3) + z) / (4.0 * freedom) + second / (freedom * freedom)
    }

    /// The sums of powers about a point that lies `shift` below the mean.
    fn about(&self, shift: f64) -> [f64; 3] {
        let ([second, third, fourth], square) = (self.powers, shift * shift);
        [
            second + self.count * square,
            third + shift * (3.0 * second + self.count * square),
            fourth + 4.0 * shift * third + square * (6.0 * second + self.count * square),
        ]
    }
}

fn too_spread() -> Refusal {
    Refusal::because("the simulated values are too widely spread")
}

impl Summary for Moments {
    fn merge(&mut self, later: Self) {
        let count = self.count + later.count;
        let mean = self.mean + (later.mean - self.mean) * (later.count / count.max(1.0));
        let [own, other] = [*self, later].map(|part| part.about(part.mean - mean));
        *self = Self { count, mean, powers: [0, 1, 2].map(|order| own[order] + other[order]) };
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::assert_close;

    #[test]
    fn merged_parts_give_the_moments_of_the_whole() {
        let values = [2.0, 4.0, 4.0, 4.0, 5.0, 5.0, 7.0, 9.0].map(|value| value + 1e6);
        let mut merged = Moments::of(&[]);
        [&values[..3], &[], &values[3..]].into_iter().for_each(|part| merged.merge(Moments::of(part)));
        assert_close(merged.mean().unwrap().value, 1e6 + 5.0, 1e-15);
        for (found, expected) in merged.powers.into_iter().zip([32.0, 42.0, 356.0]) {
            assert_close(found, expected, 1e-9);
        }
        // Tables give 2.365 for seven degrees of freedom.
        assert_close(merged.student_score(), 2.365, 4e-3);
    }
}
