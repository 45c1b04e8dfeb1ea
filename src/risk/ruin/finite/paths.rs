//! Simulated paths of the claims less the premiums, tested at the instant of every claim.

use wide::f64x2;

use super::Process;
use crate::math::random::Random;
use crate::math::sampler::Sampler;
use crate::risk::severity::sampler_of;

/// Waits and claims are drawn so many at a time.
const BATCH: usize = 512;

pub struct Walker {
    claims: Sampler,
    waits: Sampler,
    premium: f64,
}

/// One value for each path, except that only ruined paths have a time of ruin.
#[derive(Default)]
pub struct Walks {
    /// The most by which claims ever exceed premiums. Any less capital is ruined.
    pub deepest: Vec<f64>,
    /// The same, looking only at the end of each period and at the horizon.
    pub deepest_at_ends: Vec<f64>,
    pub ruin_times: Vec<f64>,
}

struct Arrivals<'a> {
    walker: &'a Walker,
    waits: [f64; BATCH],
    claims: [f64; BATCH],
    used: usize,
}

/// A path at its latest claim.
#[derive(Clone, Copy)]
struct Place {
    time: f64,
    paid: f64,
    deepest: f64,
}

impl Walker {
    pub fn new(process: &Process) -> Self {
        Self { claims: sampler_of(&process.claims), waits: Sampler::exponential(), premium: process.premium }
    }

    /// The work of a path, in draws.
    pub fn cost(&self, horizon: f64, period: f64) -> f64 {
        (1.0 + self.claims.cost()) * (horizon + 1.0) + 2.0 * horizon / period
    }

    pub fn walk(&self, random: &mut Random, paths: usize, capital: f64, horizon: f64, period: f64) -> Walks {
        let mut arrivals = Arrivals { walker: self, waits: [0.0; BATCH], claims: [0.0; BATCH], used: BATCH };
        let periods = (horizon / period - 1e-9).ceil().max(1.0) as u32;
        let ends: Vec<f64> = (1..=periods).map(|count| (f64::from(count) * period).min(horizon)).collect();
        let mut walks = Walks::default();
        for _ in 0..paths {
            let mut place = Place { time: 0.0, paid: 0.0, deepest: 0.0 };
            let (mut barrier, mut deepest_at_ends) = (capital, 0.0_f64);
            for &end in &ends {
                while arrivals.advance(random, &mut place, end, barrier) {
                    walks.ruin_times.push(place.time);
                    barrier = f64::INFINITY;
                }
                deepest_at_ends = deepest_at_ends.max(place.paid - self.premium * end);
            }
            // The wait that overshot the horizon is a long one, and must not start the next path.
            arrivals.used += 1;
            walks.deepest.push(place.deepest);
            walks.deepest_at_ends.push(deepest_at_ends);
        }
        walks
    }
}

impl Arrivals<'_> {
    /// Moves to the last claim before `end`, or stops at one that takes the loss above `barrier`
    /// and returns true.
    fn advance(&mut self, random: &mut Random, place: &mut Place, end: f64, barrier: f64) -> bool {
        loop {
            self.used = self.scan(place, end, barrier);
            if place.deepest > barrier || self.used < BATCH {
                return place.deepest > barrier;
            }
            self.walker.waits.fill(random, &mut self.waits);
            self.walker.claims.fill(random, &mut self.claims);
            self.used = 0;
        }
    }

    /// The inner loop, which returns the first claim that it has not taken. In a function of its own
    /// it stays in registers, and the SIMD maximum needs no branch.
    #[inline(never)]
    fn scan(&self, place: &mut Place, end: f64, barrier: f64) -> usize {
        let (mut time, mut paid, mut deepest) = (place.time, place.paid, f64x2::splat(place.deepest));
        let (mut index, premium) = (self.used, self.walker.premium);
        while index < BATCH && time + self.waits[index] <= end {
            (time, paid) = (time + self.waits[index], paid + self.claims[index]);
            let loss = paid - premium * time;
            deepest = deepest.fast_max(f64x2::splat(loss));
            index += 1;
            if loss > barrier {
                break;
            }
        }
        *place = Place { time, paid, deepest: deepest.to_array()[0] };
        index
    }
}
