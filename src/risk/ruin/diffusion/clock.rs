//! The dates on which a fractional surplus is simulated. They are evenly spaced in x = ln t, where
//! X(x) = B(t)/t^H is stationary (Lamperti, 1962), so one grid serves days and millennia.

use super::FractionalSurplus;
use crate::math::circulant::Circulant;
use crate::math::{exp, expm1, ln, ln1p, roots};

/// Dates count until the barrier's square is this much above its least, which makes a crossing
/// e^(−this/2) times as likely.
const MARGIN: f64 = 22.0;
/// No simulation will see a crossing of a barrier this high.
const UNSEEN: f64 = 7.0;
/// A number of dates is a multiple of this, so that they part evenly into coarser grids.
pub const LANES: usize = 4;

pub struct Clock {
    start: f64,
    pub step: f64,
    pub points: usize,
    /// How many of the dates are within the horizon. If some are not, the last that is is the horizon.
    pub within: usize,
    pub noise: Circulant,
}

impl FractionalSurplus {
    /// The stretch of ln t that matters for ruin within a horizon, which may be infinite.
    pub(super) fn window(self, capital: f64, horizon: f64) -> Option<(f64, f64)> {
        self.window_below(UNSEEN, capital, horizon)
    }

    /// The same, if the barrier ever comes below this `height`.
    pub(super) fn window_below(self, height: f64, capital: f64, horizon: f64) -> Option<(f64, f64)> {
        let barrier = |ln_time: f64| self.barrier(capital, ln_time);
        let search = |gap: &dyn Fn(f64) -> f64, from: f64| roots::solve_rising(gap, from, 0.5, 1e5);
        // A falling surplus is all but surely ruined once its barrier is far below zero.
        let certain = (self.drift < 0.0).then(|| search(&|x| -MARGIN.sqrt() - barrier(x), 0.0)).flatten();
        let end = ln(horizon).min(certain.unwrap_or(f64::INFINITY));
        let focus = self.riskiest(capital).min(end);
        let lowest = Some(barrier(focus)).filter(|lowest| *lowest < height)?.max(0.0);
        let edge = (lowest * lowest + MARGIN).sqrt();
        let first = search(&|x| edge - barrier(x.min(focus)), focus)?;
        let last = if focus < end { search(&|x| barrier(x.max(focus)) - edge, focus)? } else { end };
        Some((first, last.min(end)))
    }

    /// Of X, at a distance in ln t.
    pub(super) fn correlation(self, distance: f64) -> f64 {
        let (hurst, fading) = (self.hurst, exp(-distance));
        // (e^(−Hx) + e^(Hx)·(1 − (1 − e^(−x))^2H))/2, where the second term must not overflow.
        let ratio = if fading < 1e-17 { 2.0 * hurst } else { -expm1(2.0 * hurst * ln1p(-fading)) / fading };
        (exp(-hurst * distance) + ratio * exp((hurst - 1.0) * distance)) / 2.0
    }
}

impl Clock {
    /// So many `points`, a power of two, that cover all the `windows`.
    pub fn new(surplus: FractionalSurplus, ln_horizon: f64, windows: &[(f64, f64)], points: usize) -> Self {
        let union =
            windows.iter().copied().reduce(|(first, last), other| (first.min(other.0), last.max(other.1)));
        let (first, last) = union.unwrap_or((ln_horizon - 1.0, ln_horizon));
        let mut step = (last - first) / (points - 1 - LANES) as f64;
        // The embedding needs a stretch over which the correlation has flattened out.
        let noise = loop {
            match Circulant::new(points, &|lag| surplus.correlation(lag as f64 * step)) {
                Some(noise) => break noise,
                None => step *= 1.2,
            }
        };
        let within = (((ln_horizon - first) / step + 1.0) / LANES as f64).ceil() * LANES as f64;
        let start = ln_horizon - (within - 1.0) * step;
        Self { start, step, points, within: within.clamp(0.0, points as f64) as usize, noise }
    }

    /// ln t at a place among the dates.
    pub fn ln_time(&self, place: f64) -> f64 {
        self.start + place * self.step
    }

    /// A function of ln t at each date.
    pub fn tabulate(&self, function: &dyn Fn(f64) -> f64) -> Vec<f64> {
        (0..self.points).map(|index| function(self.ln_time(index as f64))).collect()
    }
}
