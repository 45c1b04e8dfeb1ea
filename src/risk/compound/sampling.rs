//! Random totals.

use super::Total;
use crate::math::random::Random;
use crate::math::sampler::{Draws, Sampler};
use crate::report::Refusal;
use crate::risk::severity::sampler_of;

pub struct TotalSampler {
    /// The number of claims and their size, for each part.
    parts: Vec<(Sampler, Sampler)>,
    /// The work of one total, in draws.
    pub cost: f64,
}

impl TotalSampler {
    pub fn new(total: &Total) -> Result<Self, Refusal> {
        let mut sampler = Self { parts: Vec::new(), cost: 0.0 };
        for part in &total.parts {
            let claims = sampler_of(&part.claims);
            sampler.cost += 2.0 + part.count.cumulants().mean * claims.cost();
            sampler.parts.push((part.count.sampler()?, claims));
        }
        Ok(sampler)
    }

    pub fn draw(&self, random: &mut Random, years: usize) -> Vec<f64> {
        let mut totals = vec![0.0; years];
        for (count, claims) in &self.parts {
            let mut claims = Draws::new(claims);
            for total in &mut totals {
                *total += (0..count.draw(random) as u32).map(|_| claims.next(random)).sum::<f64>();
            }
        }
        totals
    }
}
