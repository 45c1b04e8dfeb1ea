//! Ruin of a fractional surplus that plain paths would hardly ever meet.
//!
//! Each path is bent towards the barrier b on one date k, which is drawn with a chance in proportion to
//! exp(−bₖ²/2). The ratio of the densities of the whole path is then Σ exp(−bⱼ²/2) over Σ exp(bⱼ(Xⱼ − bⱼ)).
//! So the estimate has no bias, and its relative error stays small however rare ruin is.

use super::FractionalSurplus;
use super::clock::Clock;
use super::outcomes::Remainder;
use super::tops::{FAR, Lift, Tops};
use crate::math::random::Random;
use crate::math::sampler::Sampler;
use crate::math::{exp, ln, pow};
use crate::report::Answer;
use crate::stats::{Moments, Share, check_cases, summary};

/// Plain paths serve for a barrier that comes lower than this, and no number for one that stays above the other.
const LOWEST: f64 = 3.5;
const HIGHEST: f64 = 30.0;
/// The barrier times the move of a path in one step. Beyond this the extrapolation to no step is poor.
const ROUGHNESS: f64 = 0.35;
const DATES: [usize; 5] = [256, 512, 1024, 2048, 4096];

pub struct RareRuin {
    hurst: f64,
    clock: Clock,
    /// On each date that counts.
    barrier: Vec<f64>,
    /// By the number of steps between two dates.
    correlations: Vec<f64>,
    date: Sampler,
    /// Σ exp(−bⱼ²/2).
    scale: f64,
}

summary! {
    /// Before they are multiplied by the scale.
    pub struct Weights {
        ruined: Share,
        best: Moments,
        rougher: Moments,
    }
}

impl RareRuin {
    /// The horizon may be infinite. `None` if ruin is not rare, or is too rare for the finest grid.
    pub fn new(surplus: FractionalSurplus, capital: f64, horizon: f64) -> Option<Self> {
        if horizon.is_infinite() && surplus.drift <= 0.0 {
            return None;
        }
        let lowest = surplus.barrier(capital, surplus.riskiest(capital).min(ln(horizon)));
        let (first, last) = surplus.window_below(HIGHEST, capital, horizon).filter(|_| lowest >= LOWEST)?;
        let is_fine = |step: f64| lowest * pow(step, surplus.hurst) <= ROUGHNESS;
        let points = DATES.into_iter().find(|points| is_fine((last - first) / *points as f64))?;
        let clock = Clock::new(surplus, last, &[(first, last)], points);
        if !is_fine(clock.step / 1.5) {
            return None;
        }
        let mut barrier = clock.tabulate(&|ln_time| surplus.barrier(capital, ln_time).min(FAR));
        barrier.truncate(clock.within);
        let chances: Vec<(f64, f64)> = barrier
            .iter()
            .enumerate()
            .map(|(date, height)| (date as f64, exp(-height * height / 2.0)))
            .collect();
        Some(Self {
            hurst: surplus.hurst,
            correlations: (0..clock.within).map(|lag| surplus.correlation(lag as f64 * clock.step)).collect(),
            date: Sampler::of_points(&chances),
            scale: chances.iter().map(|(_, chance)| chance).sum(),
            barrier,
            clock,
        })
    }

    /// The work of a path, in draws.
    pub fn cost(&self) -> f64 {
        14.0 * self.clock.points as f64
    }

    pub fn run(&self, random: &mut Random, paths: usize) -> Weights {
        let (mut ruined, mut best, mut rougher) = (Share::default(), Vec::new(), Vec::new());
        while best.len() < paths {
            for path in self.clock.noise.draw(random) {
                let (tops, weight) = self.bend(&path, self.date.draw(random) as usize);
                let [counted, others @ ..] = tops.map(|top| if top > 0.0 { weight } else { 0.0 });
                ruined.add(counted > 0.0);
                best.push(counted);
                rougher.extend(others);
            }
        }
        Weights { ruined, best: Moments::of(&best), rougher: Moments::of(&rougher) }
    }

    /// How far the bent path rises above the barrier, by each extrapolation, and its weight.
    fn bend(&self, path: &[f64], date: usize) -> ([f64; 3], f64) {
        let excess = |(place, height): (usize, &f64)| {
            path[place] + self.barrier[date] * self.correlations[place.abs_diff(date)] - height
        };
        let excesses: Vec<f64> = self.barrier.iter().enumerate().map(excess).collect();
        let ratio: f64 =
            excesses.iter().zip(&self.barrier).map(|(excess, height)| exp(height * excess)).sum();
        let tops = Tops::of(&excesses, &excesses, |excess, _| excess).and(excesses[excesses.len() - 1]);
        (tops.extrapolated(Lift::new(self.hurst)), 1.0 / ratio)
    }

    pub fn estimate(&self, weights: &Weights) -> Answer {
        check_cases(weights.ruined.hits as f64, "too few paths are ruined")?;
        let (best, rougher) = (weights.best.mean()?, weights.rougher.mean()?.value);
        Ok(Remainder::new(self.hurst).correct(best, rougher, f64::INFINITY).map(|weight| self.scale * weight))
    }
}
