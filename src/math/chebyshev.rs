//! A smooth function on [0, 1] that is costly to evaluate, as a Chebyshev series.

use std::f64::consts::PI;

use super::cos;

/// The last so many coefficients show what the series leaves out.
const LAST: usize = 4;

pub struct Chebyshev(Vec<f64>);

fn angle(node: usize, count: usize) -> f64 {
    PI * (node as f64 + 0.5) / count as f64
}

impl Chebyshev {
    /// Where to evaluate the function. Neither end is among them.
    pub fn nodes(count: usize) -> Vec<f64> {
        (0..count).map(|node| (1.0 + cos(angle(node, count))) / 2.0).collect()
    }

    /// From the values at the [`Self::nodes`].
    pub fn through(values: &[f64]) -> Self {
        let count = values.len();
        let mut coefficients = vec![0.0; count];
        for (node, value) in values.iter().enumerate() {
            let x = cos(angle(node, count));
            let (mut lower, mut polynomial) = (x, 1.0);
            for coefficient in &mut coefficients {
                *coefficient += 2.0 * value * polynomial / count as f64;
                (lower, polynomial) = (polynomial, 2.0 * x * polynomial - lower);
            }
        }
        Self(coefficients)
    }

    /// By Clenshaw's recurrence.
    pub fn at(&self, place: f64) -> f64 {
        let x = 2.0 * place - 1.0;
        let step =
            |(next, later): (f64, f64), coefficient: &f64| (coefficient + 2.0 * x * next - later, next);
        let (next, later) = self.0[1..].iter().rev().fold((0.0, 0.0), step);
        self.0[0] / 2.0 + x * next - later
    }

    /// An estimate of the largest error.
    pub fn error(&self) -> f64 {
        2.0 * self.0.iter().rev().take(LAST).map(|coefficient| coefficient.abs()).sum::<f64>()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::exp;

    #[test]
    fn the_series_is_within_its_stated_error() {
        let bell = |x: f64| exp(-30.0 * x * x);
        for count in [12, 20, 30] {
            let series =
                Chebyshev::through(&Chebyshev::nodes(count).into_iter().map(bell).collect::<Vec<_>>());
            assert!(
                [0.0, 0.13, 0.5, 1.0].into_iter().all(|x| (series.at(x) - bell(x)).abs() < series.error())
            );
            // NumPy's coefficients give this estimate.
            assert!(count < 30 || (series.error() / 2.5930e-09 - 1.0).abs() < 1e-3);
        }
    }
}
