//! The large-sample laws of the four statistics, for a law that was not fitted to the same losses.

use std::f64::consts::PI;

use super::Statistic;
use crate::math::{cos, exp, sin};

const MOST_TERMS: u32 = 100;
const NODES: u32 = 200;

impl Statistic {
    /// The chance of a value at least as large among so many losses. D and V have Stephens' (1970)
    /// corrections for the size of the sample.
    pub fn plain_p_value(self, value: f64, count: f64) -> f64 {
        let root = count.sqrt();
        let series = |scaled: f64, term: fn(f64, f64) -> f64| {
            let terms = (1..=MOST_TERMS).map(f64::from).map(|k| term(k, k * k * scaled * scaled));
            if scaled < 0.1 { 1.0 } else { 2.0 * terms.sum::<f64>() }
        };
        let chance = match self {
            _ if value.is_infinite() => 0.0,
            Self::KolmogorovSmirnov => {
                series(value * (root + 0.12 + 0.11 / root), |k, square| -cos(PI * k) * exp(-2.0 * square))
            }
            Self::Kuiper => series(value * (root + 0.155 + 0.24 / root), |_, square| {
                (4.0 * square - 1.0) * exp(-2.0 * square)
            }),
            Self::CramerVonMises => smirnov(value, |k| k * k * PI * PI, |at| sin(at.sqrt()) / at.sqrt()),
            Self::AndersonDarling => {
                smirnov(value, |k| k * (k + 1.0), |at| cos(PI * (at + 0.25).sqrt()) / (PI * at))
            }
        };
        chance.clamp(0.0, 1.0)
    }
}

/// P(Σ χ²ₖ/rootₖ > value), by Smirnov's integrals between pairs of roots of the `determinant`.
/// Chebyshev's nodes absorb the singularities at their ends.
fn smirnov(value: f64, root: fn(f64) -> f64, determinant: fn(f64) -> f64) -> f64 {
    // So small a value would need more terms, and is exceeded all but surely.
    if value * root(2.0 * f64::from(MOST_TERMS)) < 80.0 {
        return 1.0;
    }
    let between = |pair: f64| {
        let (low, high) = (root(2.0 * pair - 1.0), root(2.0 * pair));
        let half_width = (high - low) / 2.0;
        let height = |node: u32| {
            let angle = PI * (f64::from(node) + 0.5) / f64::from(NODES);
            let at = low + half_width * (1.0 - cos(angle));
            exp(-value * at / 2.0) * half_width * sin(angle) / (at * determinant(at).abs().sqrt())
        };
        -cos(PI * pair) * (0..NODES).map(height).sum::<f64>() / f64::from(NODES)
    };
    let matters = |pair: &f64| value * (root(2.0 * pair - 1.0) - root(1.0)) < 80.0;
    (1..=MOST_TERMS).map(f64::from).take_while(matters).map(between).sum()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::assert_close;

    /// The upper 10%, 5% and 1% points of Stephens (1974), table 1A. His 1% point of A² is known to
    /// be off, and 3.878 is Marsaglia and Marsaglia's (2004).
    #[test]
    fn the_published_critical_values_have_their_levels() {
        let points =
            [[1.224, 1.358, 1.628], [1.620, 1.747, 2.001], [0.347, 0.461, 0.743], [1.933, 2.492, 3.878]];
        for (statistic, points) in Statistic::ALL.into_iter().zip(points) {
            for (point, level) in points.into_iter().zip([0.1, 0.05, 0.01]) {
                let value = if statistic.is_quadratic() { point } else { point / 1e5 };
                assert_close(statistic.plain_p_value(value, 1e10), level, 4e-3);
            }
            assert_close(statistic.plain_p_value(0.01, 100.0), 1.0, 1e-4);
        }
    }
}
