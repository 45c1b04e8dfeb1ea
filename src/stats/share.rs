//! The share of paths on which something happens.

use serde::{Deserialize, Serialize};

use super::{SCORE, Summary};
use crate::report::Estimate;

#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct Share {
    pub hits: u64,
    pub trials: u64,
}

impl Share {
    pub fn of(outcomes: impl IntoIterator<Item = bool>) -> Self {
        let mut share = Self::default();
        outcomes.into_iter().for_each(|is_hit| share.add(is_hit));
        share
    }

    pub fn add(&mut self, is_hit: bool) {
        self.hits += u64::from(is_hit);
        self.trials += 1;
    }

    /// With Wilson's interval, which keeps a width when there are no hits.
    pub fn estimate(self) -> Estimate {
        let (hits, trials) = (self.hits as f64, self.trials.max(1) as f64);
        let (share, square) = (hits / trials, SCORE * SCORE);
        let spread = hits * (1.0 - share);
        let high = (hits + square / 2.0 + SCORE * (spread + square / 4.0).sqrt()) / (trials + square);
        // The ends are the roots of a quadratic, and their product is known.
        let low = hits * share / ((trials + square) * high);
        Estimate::simulated(share, spread.sqrt() / trials, (low.min(share), high.clamp(share, 1.0)))
    }
}

impl Summary for Share {
    fn merge(&mut self, later: Self) {
        self.hits += later.hits;
        self.trials += later.trials;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The expected ends solve (share − p)² = 1.96²·p(1 − p)/trials.
    #[test]
    fn intervals_invert_the_score_test() {
        for (hits, trials, low, high) in
            [(81, 263, 0.2553, 0.3662), (0, 20, 0.0, 0.1611), (1, 29, 0.0061, 0.1718)]
        {
            let found = Share { hits, trials }.estimate().interval();
            assert!((found.0 - low).abs() < 5e-5 && (found.1 - high).abs() < 5e-5, "{found:?}");
        }
    }
}
