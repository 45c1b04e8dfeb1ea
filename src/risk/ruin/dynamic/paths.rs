//! The capital of an insurer who follows the strategy, claim by claim.

use super::{Retention, Solution};
use crate::math::random::Random;
use crate::math::sampler::Sampler;
use crate::risk::severity::sampler_of;

pub struct Follower {
    /// In rising order of capital. The last has no end.
    stretches: Vec<Stretch>,
    claims: Sampler,
    waits: Sampler,
}

/// A range of capitals with one retention and one net premium.
struct Stretch {
    start: f64,
    /// How long the capital takes to climb here from zero, with no claims.
    time: f64,
    retention: Retention,
    premium: f64,
}

impl Follower {
    pub fn new(solution: &Solution) -> Self {
        let (market, strategy) = (&solution.market, solution.strategy());
        let (mut stretches, mut time) = (Vec::new(), 0.0);
        for pair in strategy.windows(2).filter(|pair| pair[0].0 < pair[1].0) {
            let (start, end) = (pair[0].0, pair[1].0);
            let retention = match pair[0].1 {
                Retention::Below(amount) => Retention::Below(amount.min(start)),
                other => other,
            };
            let premium = market.net_premium(retention.amount((start + end) / 2.0));
            stretches.push(Stretch { start, time, retention, premium });
            time += (end - start) / premium;
        }
        let (start, amount) = (solution.reach(), solution.limit.retention);
        stretches.push(Stretch {
            start,
            time,
            retention: Retention::Below(amount),
            premium: market.net_premium(amount),
        });
        Self { stretches, claims: sampler_of(&market.claims), waits: Sampler::exponential() }
    }

    /// The work of a claim, in draws.
    pub fn cost(&self) -> f64 {
        12.0 + self.claims.cost()
    }

    /// The wait for the next claim, and the capital just before it and just after.
    pub fn next_claim(&self, capital: f64, random: &mut Random) -> (f64, f64, f64) {
        let wait = self.waits.draw(random);
        let from = &self.stretches[self.stretches.partition_point(|stretch| stretch.start <= capital) - 1];
        let time = from.time + (capital - from.start) / from.premium + wait;
        let to = &self.stretches[self.stretches.partition_point(|stretch| stretch.time <= time) - 1];
        let before = to.start + (time - to.time) * to.premium;
        (wait, before, before - self.claims.draw(random).min(to.retention.amount(before)))
    }
}
