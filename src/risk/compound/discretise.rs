//! Moving claim sizes onto the multiples of a span.

use schemars::JsonSchema;
use serde::Deserialize;

use crate::report::Estimate;
use crate::risk::severity::{Discrete, Form, Severity, grid_cells};

/// Keeps an amount such as 0.3 on the multiple of 0.1 that it stands for.
const NUDGE: f64 = 1e-9;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Rule {
    /// # Keep the mean
    /// Each claim is split between the two nearest points.
    MeanPreserving,
    /// # Round to the nearest point
    Rounding,
    /// # Round down
    /// Understates the total, so it bounds VaR from below.
    Down,
    /// # Round up
    /// Overstates the total, so it bounds VaR from above.
    Up,
}

impl Rule {
    /// A claim goes above point k when it exceeds (k + threshold) spans.
    fn threshold(self) -> Option<f64> {
        match self {
            Self::MeanPreserving => None,
            Self::Rounding => Some(0.5 - NUDGE),
            Self::Down => Some(1.0 - NUDGE),
            Self::Up => Some(NUDGE),
        }
    }

    /// For each of the first `points` points, the probability that a claim goes above it.
    pub fn tails(self, claims: &dyn Severity, span: f64, points: usize) -> Vec<f64> {
        let Some(mut threshold) = self.threshold() else {
            return grid_cells(claims, span, points).iter().map(|cell| cell.area / span).collect();
        };
        if !matches!(claims.form(), Form::Points(_) | Form::Capped(_)) {
            threshold = (2.0 * threshold).round() / 2.0;
        }
        (0..points).map(|k| claims.survival((k as f64 + threshold) * span)).collect()
    }

    /// The mean of the moved claims.
    pub fn mean(self, claims: &dyn Severity, span: f64) -> Estimate {
        const SUMMED: usize = 1 << 14;
        let Some(threshold) = self.threshold() else { return claims.mean().into() };
        if let Form::Points(points) = claims.form() {
            let moved = |amount: f64| span * (amount / span - threshold).ceil().max(0.0);
            return Discrete::mapped(points, moved).mean().into();
        }
        // The rest of the sum is the midpoint rule for an integral.
        let tails = self.tails(claims, span, SUMMED);
        let rest = claims.stop_loss((SUMMED as f64 + threshold - 0.5) * span);
        Estimate::numerical(span * tails.iter().sum::<f64>() + rest, span * tails[SUMMED - 1] / 2.0)
    }
}

/// The probability of each point, from the probabilities of going above each.
pub fn masses(tails: &[f64]) -> Vec<f64> {
    let before = [1.0].iter().chain(tails);
    before.zip(tails).map(|(before, after)| (before - after).max(0.0)).collect()
}

/// The widest span of which all the amounts are multiples, unless it is too fine to be of use.
pub fn common_span(amounts: &[f64]) -> Option<f64> {
    let largest = amounts.iter().copied().fold(0.0, f64::max);
    let mut span = largest;
    for &amount in amounts {
        // Euclid's algorithm, re-anchored after each amount so that rounding does not build up.
        let mut remainder = amount;
        while remainder > 1e-9 * largest {
            (span, remainder) = (remainder, (span - remainder * (span / remainder).round()).abs());
        }
        span = largest / (largest / span).round();
    }
    let is_multiple = |amount: &f64| (amount - span * (amount / span).round()).abs() <= 1e-12 * amount;
    (span >= 1e-7 * largest && amounts.iter().all(is_multiple)).then_some(span)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::assert_close;

    #[test]
    fn finds_the_span_of_decimal_amounts() {
        assert_close(common_span(&[0.0, 0.3, 0.7, 12.1]).unwrap(), 0.1, 1e-14);
        assert_eq!(common_span(&[250.0, 1000.0, 1750.0]), Some(250.0));
        assert_eq!(common_span(&[1.0, std::f64::consts::PI]), None);
        assert_eq!(common_span(&[1e-3, 1e9]), None);
    }
}
