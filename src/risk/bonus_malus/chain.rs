//! Where a scale takes one driver.

use crate::math::{dot, exp, ln};
use crate::report::{Estimate, Refusal};

/// No move is less likely than this, so that the chain keeps its shape when a chance underflows.
const LEAST_CHANCE: f64 = 1e-30;
const LEAST_EXIT: f64 = 1e-250;
/// In the logarithm of the frequency.
const SLOPE_STEP: f64 = 2e-4;

/// Classes are known by their places, in rising order of their numbers.
pub struct Scale {
    pub numbers: Vec<u32>,
    pub levels: Vec<f64>,
    pub entry: usize,
    /// The next class after 0, 1, … claims. All rows are as long, and the last entry holds for any more claims.
    pub(super) moves: Vec<Vec<usize>>,
    /// The classes that are never left for good, if they all lead to each other.
    closed: Result<Vec<usize>, Refusal>,
}

/// The premium level under some shares of the classes.
#[derive(Clone, Copy)]
pub struct Level {
    pub mean: f64,
    pub deviation: f64,
}

impl Level {
    pub fn variation(self) -> f64 {
        self.deviation / self.mean
    }
}

fn reachable(moves: &[Vec<usize>], from: usize) -> Vec<bool> {
    let (mut seen, mut waiting) = (vec![false; moves.len()], vec![from]);
    while let Some(class) = waiting.pop() {
        if !std::mem::replace(&mut seen[class], true) {
            waiting.extend(&moves[class]);
        }
    }
    seen
}

fn closed_classes(moves: &[Vec<usize>]) -> Result<Vec<usize>, Refusal> {
    let reach: Vec<Vec<bool>> = (0..moves.len()).map(|class| reachable(moves, class)).collect();
    let shared: Vec<usize> = (0..moves.len()).filter(|class| reach.iter().all(|seen| seen[*class])).collect();
    if shared.is_empty() {
        return Err(Refusal::because(
            "the scale has several sets of classes that are never left, so no single long run",
        ));
    }
    Ok(shared)
}

/// The elimination of Grassmann, Taksar and Heyman. It never subtracts, so even tiny shares keep their digits.
fn stationary_of(mut matrix: Vec<Vec<f64>>) -> Vec<f64> {
    let mut exits = vec![1.0; matrix.len()];
    for last in (1..matrix.len()).rev() {
        let (kept, rest) = matrix.split_at_mut(last);
        exits[last] = rest[0][..last].iter().sum::<f64>().max(LEAST_EXIT);
        for row in kept.iter_mut().filter(|row| row[last] > 0.0) {
            let through = row[last] / exits[last];
            row.iter_mut().zip(&rest[0][..last]).for_each(|(chance, onward)| *chance += through * onward);
        }
    }
    let mut shares = vec![1.0];
    for (class, exit) in exits.iter().enumerate().skip(1) {
        shares.push(shares.iter().zip(&matrix).map(|(share, row)| share * row[class]).sum::<f64>() / exit);
        let total: f64 = shares.iter().sum();
        shares.iter_mut().for_each(|share| *share /= total);
    }
    shares
}

impl Scale {
    pub(super) fn new(numbers: Vec<u32>, levels: Vec<f64>, moves: Vec<Vec<usize>>, entry: usize) -> Self {
        Self { closed: closed_classes(&moves), numbers, levels, moves, entry }
    }

    pub fn classes(&self) -> usize {
        self.levels.len()
    }

    /// The chance of each column of the moves.
    pub fn chances(&self, frequency: f64) -> Vec<f64> {
        let last = self.moves[0].len() - 1;
        let mut terms = (1..).scan(exp(-frequency), |chance, claims| {
            Some(std::mem::replace(chance, *chance * frequency / f64::from(claims)))
        });
        let mut chances: Vec<f64> = terms.by_ref().take(last).collect();
        let rest = 1.0 - chances.iter().sum::<f64>();
        // A small rest is summed, as the subtraction would leave only rounding.
        chances.push(if rest > 0.1 { rest } else { terms.take(40 + 2 * last).sum() });
        chances.into_iter().map(|chance| chance.max(LEAST_CHANCE)).collect()
    }

    /// Where years without claims lead from entry.
    pub fn best_class(&self) -> usize {
        (0..self.classes()).fold(self.entry, |class, _| self.moves[class][0])
    }

    pub fn at_entry(&self) -> Vec<f64> {
        (0..self.classes()).map(|class| f64::from(class == self.entry)).collect()
    }

    pub fn a_year_on(&self, shares: &[f64], chances: &[f64]) -> Vec<f64> {
        let mut next = vec![0.0; shares.len()];
        for (share, moves) in shares.iter().zip(&self.moves).filter(|(share, _)| **share > 0.0) {
            moves.iter().zip(chances).for_each(|(class, chance)| next[*class] += share * chance);
        }
        next
    }

    /// The shares of the classes at entry and after each year.
    pub fn years(&self, frequency: f64) -> impl Iterator<Item = Vec<f64>> {
        let chances = self.chances(frequency);
        std::iter::successors(Some(self.at_entry()), move |shares| Some(self.a_year_on(shares, &chances)))
    }

    pub fn stationary(&self, frequency: f64) -> Result<Vec<f64>, Refusal> {
        let (closed, chances) = (self.closed.clone()?, self.chances(frequency));
        let row = |class: &usize| {
            let mut all = vec![0.0; self.classes()];
            self.moves[*class].iter().zip(&chances).for_each(|(next, chance)| all[*next] += chance);
            closed.iter().map(|next| all[*next]).collect()
        };
        let mut shares = vec![0.0; self.classes()];
        closed
            .iter()
            .zip(stationary_of(closed.iter().map(row).collect()))
            .for_each(|(class, share)| shares[*class] = share);
        Ok(shares)
    }

    pub fn level(&self, shares: &[f64]) -> Level {
        // Measured from a level that is in use, so that one level for all has no spread at all.
        let base = self.levels[shares.iter().position(|share| *share > 0.0).unwrap_or(0)];
        let gaps: Vec<f64> = self.levels.iter().map(|level| level - base).collect();
        let mean = dot(shares, &gaps);
        let variance: f64 =
            shares.iter().zip(&gaps).map(|(share, gap)| share * (gap - mean) * (gap - mean)).sum();
        Level { mean: base + mean, deviation: variance.sqrt() }
    }

    pub fn long_run(&self, frequency: f64) -> Result<Level, Refusal> {
        Ok(self.level(&self.stationary(frequency)?))
    }

    /// Loimaranta's: the elasticity of the long-run premium in the frequency.
    pub fn efficiency(&self, frequency: f64) -> Result<Estimate, Refusal> {
        let slope = |step: f64| {
            let [down, up] = [-step, step].map(|step| self.long_run(frequency * exp(step)));
            Ok(ln(up?.mean / down?.mean) / (2.0 * step))
        };
        let [fine, coarse]: [f64; 2] = [slope(SLOPE_STEP)?, slope(2.0 * SLOPE_STEP)?];
        Ok(Estimate::numerical(fine + (fine - coarse) / 3.0, 0.01 * (fine - coarse).abs() + 1e-11))
    }
}
