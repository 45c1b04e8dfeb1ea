//! Ruin within a number of periods, by stepping the law of the claims so far forward.

use super::Periods;
use crate::math::dot;
use crate::report::{Estimate, Refusal};

const MOST_MULTIPLICATIONS: f64 = 2e9;
/// Smaller probabilities are dropped, since their products would be subnormal and very slow.
const NEGLIGIBLE: f64 = 1e-150;

impl Periods {
    /// The probability of ruin by the end of each period, from a capital of so many steps.
    pub fn ruin_by_period(&self, capital: usize, periods: usize) -> Result<Vec<Estimate>, Refusal> {
        let states = capital + periods;
        let too_long =
            || Refusal::because("so many periods and steps would take over 2 billion multiplications");
        let work = |lags: usize| periods as f64 * (capital + periods / 2) as f64 * (lags + 20) as f64;
        if work(0) > MOST_MULTIPLICATIONS {
            return Err(too_long());
        }
        let mut above = self.exceedances(states);
        above.truncate(above.partition_point(|tail| *tail > NEGLIGIBLE));
        if work(above.len().min(states / 2)) > MOST_MULTIPLICATIONS {
            return Err(too_long());
        }
        let masses = reversed_masses(&above);
        // The chance of each total of claims so far, with no ruin yet.
        let mut solvent = vec![1.0];
        let mut ruined = 0.0;
        let mut step = |period: usize| {
            let limit = capital + period;
            let falling =
                |(paid, chance): (usize, &f64)| above.get(limit - paid - 1).map(|tail| chance * tail);
            ruined += solvent.iter().enumerate().filter_map(falling).sum::<f64>();
            solvent = convolve(&solvent, &masses, limit);
            Estimate::numerical(ruined.min(1.0), 1e-8 * ruined + 1e-130)
        };
        Ok((1..=periods).map(&mut step).collect())
    }
}

/// P(X = k), from the largest k down to zero.
fn reversed_masses(above: &[f64]) -> Vec<f64> {
    let (before, after) = ([1.0].iter().chain(above), above.iter().chain(&[0.0]));
    let mut masses: Vec<f64> = before.zip(after).map(|(before, after)| (before - after).max(0.0)).collect();
    masses.reverse();
    masses
}

/// The law of the sum, below `limit`.
fn convolve(law: &[f64], reversed_masses: &[f64], limit: usize) -> Vec<f64> {
    let largest = reversed_masses.len() - 1;
    let at = |total: usize| {
        let back = total.min(largest);
        let chance = dot(&law[total - back..], &reversed_masses[largest - back..]);
        if chance < NEGLIGIBLE { 0.0 } else { chance }
    };
    (0..limit.min(law.len() + largest)).map(at).collect()
}
