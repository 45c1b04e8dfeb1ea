//! What simulated paths of a fractional surplus leave behind.
//!
//! Each result is found from the best extrapolation of the paths and from rougher ones. The error of
//! those shrinks like the step to the power 2H, so their difference corrects the result once more, and
//! its interval is widened by that correction.

use serde::{Deserialize, Serialize};

use crate::math::pow;
use crate::report::{Answer, Estimate, Refusal};
use crate::stats::{Histogram, Moments, Share, Summary, summary};

/// The width of a 95% interval, in standard errors.
const WIDTH: f64 = 3.92;

/// The share of that difference that is still to go. Every chunk has the same.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Remainder(f64);

summary! {
    #[derive(Clone)]
    pub struct Ruined {
        pub best: Share,
        rougher: Share,
        remainder: Remainder,
    }
}

summary! {
    pub struct Outcomes {
        /// For each capital.
        pub within: Vec<Ruined>,
        pub ever: Vec<Ruined>,
        pub(super) deepest: Histogram,
        pub(super) rougher_deepest: Histogram,
        pub(super) weights: Moments,
        pub(super) remainder: Remainder,
    }
}

impl Remainder {
    pub(super) fn new(hurst: f64) -> Self {
        Self(1.0 / (pow(4.0, hurst) - 1.0))
    }

    pub(super) fn correct(self, best: Estimate, rougher: f64, highest: f64) -> Estimate {
        let ((low, high), correction) = (best.interval(), self.0 * (best.value - rougher));
        let moved =
            |value: f64, side: f64| (value + correction + side * correction.abs()).clamp(0.0, highest);
        Estimate::simulated(
            moved(best.value, 0.0),
            (high - low) / WIDTH,
            (moved(low, -1.0), moved(high, 1.0)),
        )
    }
}

impl Summary for Remainder {
    fn merge(&mut self, _: Self) {}
}

impl Ruined {
    pub(super) fn new(remainder: Remainder) -> Self {
        Self { best: Share::default(), rougher: Share::default(), remainder }
    }

    /// From how far a path rose above its barrier, by each extrapolation.
    pub(super) fn add(&mut self, [best, rougher @ ..]: [f64; 3]) {
        self.best.add(best > 0.0);
        rougher.into_iter().for_each(|excess| self.rougher.add(excess > 0.0));
    }

    pub fn estimate(&self) -> Estimate {
        self.remainder.correct(self.best.estimate(), self.rougher.estimate().value, 1.0)
    }
}

impl Outcomes {
    /// For ruin within the horizon.
    pub fn capital_for(&self, target: f64) -> Answer {
        let rougher = self.rougher_deepest.rough_quantile(1.0 - target);
        Ok(self.remainder.correct(self.deepest.quantile(1.0 - target)?, rougher, f64::INFINITY))
    }

    /// Michna's estimator, which is biased unless H is a half.
    pub fn by_reversal(&self) -> Answer {
        if self.weights.count() == 0.0 {
            return Err(Refusal::because("ruin is certain, or too rare for the dates to cover it"));
        }
        let found = self.weights.mean()?;
        let (low, high) = found.interval();
        Ok(Estimate::simulated(found.value, (high - low) / WIDTH, (low.max(0.0), high.min(1.0))))
    }
}
