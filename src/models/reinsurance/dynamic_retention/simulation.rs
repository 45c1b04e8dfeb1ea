//! The check: paths that follow the strategy until they are ruined or all but safe.

use crate::math::random::Random;
use crate::report::Unit::Probability;
use crate::report::{Answer, Axis, ReportBuilder};
use crate::risk::ruin::dynamic::{Follower, Solution};
use crate::simulation::{Simulation, Tally};
use crate::stats::Share;

/// A path is safe once its chance of ruin has fallen to this share of what it was.
const SAFE_SHARE: f64 = 1e-4;

pub struct Paths {
    follower: Follower,
    capital: f64,
    safe: f64,
    /// The claims on a path that gets there.
    claims: f64,
}

impl Paths {
    pub fn new(solution: &Solution, capital: f64) -> Self {
        let ruin = solution.ruin_probability(capital).value;
        let safe = solution.capital_for(SAFE_SHARE * ruin).value.max(capital);
        let claims = 1.0 + (safe - capital) / solution.market.profit(solution.limit.retention);
        Self { follower: Follower::new(solution), capital, safe, claims }
    }

    fn is_ruined(&self, random: &mut Random) -> bool {
        let mut capital = self.capital;
        while (0.0..self.safe).contains(&capital) {
            (_, _, capital) = self.follower.next_claim(capital, random);
        }
        capital < 0.0
    }
}

impl Simulation for Paths {
    type Summary = Share;

    fn cost(&self) -> f64 {
        self.claims * self.follower.cost()
    }

    fn chunk(&self, random: &mut Random, paths: usize) -> Share {
        Share::of((0..paths).map(|_| self.is_ruined(random)))
    }

    fn estimate(&self, ruined: &Share) -> Answer {
        Ok(ruined.estimate())
    }

    fn report(&self, tally: &Tally<Share>, report: &mut ReportBuilder) {
        let simulated = Probability.of(tally.summary.estimate());
        report.figure("simulated_ruin_probability", "Ruin with this strategy, simulated", simulated);
        tally.check_against("ruin_probability", Axis::new("Probability of ruin", Probability), report);
    }
}
