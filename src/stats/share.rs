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
        let trials = self.trials.max(1) as f64;
        let share = self.hits as f64 / trials;
        let misses = self.trials - self.hits;
        let ends = (lower_end(self.hits, trials), 1.0 - lower_end(misses, trials));
        Estimate::simulated(share, (share * (1.0 - share) / trials).sqrt(), ends)
    }
}

/// Wilson's lies too high for a few hits, which take the exact Poisson bound instead.
fn lower_end(count: u64, trials: f64) -> f64 {
    const FEW: [f64; 4] = [0.0, 0.025_318, 0.242_209, 0.618_672];
    let (hits, square) = (count as f64, SCORE * SCORE);
    let wilson = || {
        let reach = SCORE * (hits * (1.0 - hits / trials) + square / 4.0).sqrt();
        (hits + square / 2.0 - reach) / (trials + square)
    };
    FEW.get(count as usize).map_or_else(wilson, |mean| mean / trials)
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
            [(81, 263, 0.2553, 0.3662), (0, 20, 0.0, 0.1611), (29, 29, 0.8830, 1.0)]
        {
            let found = Share { hits, trials }.estimate().interval();
            assert!((found.0 - low).abs() < 5e-5 && (found.1 - high).abs() < 5e-5, "{found:?}");
        }
    }

    /// At the lower end, so many hits or more have a chance of 2.5%.
    #[test]
    fn a_few_hits_have_the_exact_lower_end() {
        for hits in 1..=3 {
            let mean = 1e6 * Share { hits, trials: 1_000_000 }.estimate().interval().0;
            let fewer: f64 = [1.0, mean, mean * mean / 2.0][..hits as usize].iter().sum();
            crate::math::assert_close(1.0 - fewer * crate::math::exp(-mean), 0.025, 1e-4);
        }
    }
}
