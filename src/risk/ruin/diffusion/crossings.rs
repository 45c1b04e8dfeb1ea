//! Simulated ruin of a fractional surplus.

use super::clock::Clock;
use super::outcomes::{Outcomes, Remainder, Ruined};
use super::tops::{FAR, Lift, Tops};
use super::{FractionalSurplus, capital_for};
use crate::math::random::Random;
use crate::math::{exp, ln, pow};
use crate::stats::{Histogram, Moments};

/// What is asked of a simulation.
pub struct Questions<'a> {
    /// In rising order.
    pub capitals: &'a [f64],
    pub horizon: f64,
    /// The probability of ruin whose capital is wanted.
    pub target: f64,
    /// The capital for the estimator that reverses the drift, if it is wanted.
    pub reversed: Option<f64>,
}

pub struct Crossings {
    surplus: FractionalSurplus,
    clock: Clock,
    /// For each capital, the value of X at each date that brings ruin.
    barriers: Vec<Vec<f64>>,
    /// The loss at each date within the horizon is the first of these times X, less the second.
    losses: Vec<(f64, f64)>,
    /// The barrier with the drift reversed, and ln(2du/κ²).
    reversed: Option<(Vec<f64>, f64)>,
}

impl Crossings {
    pub fn new(surplus: FractionalSurplus, questions: &Questions, points: usize) -> Self {
        let Questions { capitals, horizon, .. } = *questions;
        let FractionalSurplus { drift, deviation, hurst } = surplus;
        let mirror = FractionalSurplus { drift: -drift, ..surplus };
        let reversed = questions
            .reversed
            .filter(|capital| drift > 0.0 && surplus.window(*capital, f64::INFINITY).is_some());
        let mut windows = windows(surplus, questions);
        windows.extend(reversed.and_then(|capital| mirror.window(capital, f64::INFINITY)));
        let clock = Clock::new(surplus, ln(horizon), &windows, points);

        let barrier = |of: FractionalSurplus, capital: f64| {
            clock.tabulate(&|x| of.barrier(capital, x).clamp(-FAR, FAR))
        };
        let loss = |index: usize| {
            let ln_time = clock.ln_time(index as f64);
            (deviation * exp(hurst * ln_time), drift * exp(ln_time))
        };
        Self {
            barriers: capitals.iter().map(|capital| barrier(surplus, *capital)).collect(),
            losses: (0..clock.within).map(loss).collect(),
            reversed: reversed.map(|capital| {
                (barrier(mirror, capital), ln(2.0 * drift * capital / (deviation * deviation)))
            }),
            surplus,
            clock,
        }
    }

    /// The work of a path, in draws.
    pub fn cost(&self) -> f64 {
        5.0 * self.clock.points as f64
    }

    /// Whether the dates are too far apart for the extrapolation to be trusted.
    pub fn is_coarse(&self) -> bool {
        self.clock.step > 0.5 || self.surplus.correlation(self.clock.step) < 0.93
    }

    /// Each path is followed by its mirror image, which costs no draws and only narrows the true interval.
    pub fn run(&self, random: &mut Random, paths: usize) -> Outcomes {
        let factor = Lift::new(self.surplus.hurst);
        let remainder = Remainder::new(self.surplus.hurst);
        let [mut within, mut ever] = [(); 2].map(|()| vec![Ruined::new(remainder); self.barriers.len()]);
        let (mut deepest, mut rougher, mut weights) = (Vec::new(), Vec::new(), Vec::new());
        let mirrored = |path: Vec<f64>| [path.iter().map(|value| -value).collect(), path];
        let drawn = std::iter::repeat_with(|| self.clock.noise.draw(random)).flatten().flat_map(mirrored);
        for path in drawn.take(paths) {
            self.test(&path, factor, &mut within, &mut ever);
            let [best, others @ ..] = self.deepest_loss(&path).extrapolated(factor).map(|loss| loss.max(0.0));
            deepest.push(best);
            rougher.extend(others);
            weights.extend(self.reversal_weight(&path));
        }
        let (deepest, rougher_deepest) = (Histogram::of(&deepest), Histogram::of(&rougher));
        Outcomes { within, ever, deepest, rougher_deepest, weights: Moments::of(&weights), remainder }
    }

    fn deepest_loss(&self, path: &[f64]) -> Tops {
        let loss = |value: f64, (scale, gain): (f64, f64)| scale * value - gain;
        self.at_horizon(Tops::of(path, &self.losses, loss), path, &self.losses, loss)
    }

    /// Every grid has the horizon itself, where ruin is often likeliest.
    fn at_horizon<T: Copy>(
        &self,
        tops: Tops,
        path: &[f64],
        terms: &[T],
        height: impl Fn(f64, T) -> f64,
    ) -> Tops {
        let last = self.clock.within.checked_sub(1);
        last.map_or(tops, |last| tops.and(height(path[last], terms[last])))
    }

    fn test(&self, path: &[f64], factor: Lift, within: &mut [Ruined], ever: &mut [Ruined]) {
        let (split, excess) = (self.clock.within, |value: f64, barrier: f64| value - barrier);
        let mut found = [[1.0; 3]; 2];
        for (index, barrier) in self.barriers.iter().enumerate() {
            // A path that one capital survives is survived by the higher ones.
            if found.as_flattened().iter().any(|excess| *excess > 0.0) {
                let early = Tops::of(&path[..split], barrier, excess);
                let all = early.or(Tops::of(&path[split..], &barrier[split..], excess));
                let soon = self.at_horizon(early, path, barrier, excess).extrapolated(factor);
                let any = all.extrapolated(factor);
                found = [soon, std::array::from_fn(|at| any[at].max(soon[at]))];
            }
            within[index].add(found[0]);
            ever[index].add(found[1]);
        }
    }

    /// exp(−2du·τ^(1 − 2H)/κ²), where τ is the time of ruin with the drift reversed.
    fn reversal_weight(&self, path: &[f64]) -> Option<f64> {
        let (barrier, ln_rate) = self.reversed.as_ref()?;
        let excess = |index: usize| path[index] - barrier[index];
        let place = match (0..path.len()).find(|index| excess(*index) > 0.0) {
            Some(0) => 0.0,
            Some(after) => after as f64 - excess(after) / (excess(after) - excess(after - 1)),
            None => path.len() as f64,
        };
        Some(exp(-exp(ln_rate + (1.0 - 2.0 * self.surplus.hurst) * self.clock.ln_time(place))))
    }
}

/// For every capital, and for those between which the one for the target must lie.
fn windows(surplus: FractionalSurplus, questions: &Questions) -> Vec<(f64, f64)> {
    let Questions { capitals, horizon, target, .. } = *questions;
    let bounded = |side: usize| {
        let bound = |capital: f64| {
            let bounds = [surplus.worst_moment(capital, horizon), surplus.bounds_within(capital, horizon)[1]];
            Ok(bounds[side].into())
        };
        let found = capital_for(&bound, target, surplus.deviation * pow(horizon, surplus.hurst)).ok()?;
        Some(found.value).filter(|capital| *capital > 0.0)
    };
    let all = capitals.iter().copied().chain([0, 1].into_iter().filter_map(bounded));
    let soon = all.filter_map(|capital| surplus.window(capital, horizon));
    let ever = capitals
        .iter()
        .filter(|_| surplus.drift > 0.0)
        .filter_map(|capital| surplus.window(*capital, f64::INFINITY));
    soon.chain(ever).collect()
}
