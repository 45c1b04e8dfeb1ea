//! ψ(u, T) for one horizon and every capital up to a reach, by inverting φ/δ in time.

use std::f64::consts::PI;

use super::Process;
use super::discounted::Discounted;
use super::profile::Profile;
use super::ripples::Ripples;
use crate::math::complex::Complex;
use crate::math::extrapolate::to_zero_step;
use crate::math::grid::cubic_weights;
use crate::math::laplace::euler_sum;
use crate::math::{exp, ln};
use crate::report::Estimate;

/// Probabilities below this are reported only as being below it.
const SMALLEST: f64 = 1e-100;
/// δT is this much more than in Chernoff's bound ψ ≤ e^(δT)·φ. Later ruin then leaks in by at most
/// e^(−2 × this) of that bound.
const DAMPING: f64 = 10.0;
const TERM_COUNTS: [usize; 5] = [28, 40, 64, 128, 256];

/// The claims on grids of steps h, 2h and 4h.
pub struct Grids {
    profiles: [Profile; 3],
    premium: f64,
    ripples: Ripples,
    pub reach: f64,
}

/// Where a solution should be at its best.
#[derive(Clone, Copy)]
pub enum Focus {
    /// It keeps its relative accuracy at this capital, however small ψ is, at the cost of lower ones.
    Capital(f64),
    Everywhere,
}

pub struct Solution {
    horizon: f64,
    /// The real part of every δ, times the horizon.
    damping: f64,
    /// φ at the δ of Chernoff's bound.
    bound: Level,
    levels: [Level; 3],
    /// See [`Ripples::missed`].
    ripples: f64,
}

/// φ on one grid, for each δ in turn.
struct Level {
    step: f64,
    terms: Vec<Vec<Complex>>,
}

impl Grids {
    /// For capitals up to at least `reach`, and horizons up to `longest`.
    pub fn new(process: &Process, reach: f64, steps: usize, longest: f64) -> Self {
        let reach = reach.max(1e-3 * process.premium * longest.min(1.0));
        // The real part of ρ is at least that of δ/c, so nothing further off can be seen.
        let fine = Profile::new(&*process.claims, reach, steps, 4.0 * process.premium * longest);
        let middle = fine.coarsened();
        let coarse = middle.coarsened();
        Self {
            profiles: [fine, middle, coarse],
            premium: process.premium,
            ripples: Ripples::of(process),
            reach,
        }
    }

    /// Takes terms until the inversion's own error is below a relative `tolerance`.
    pub fn solve(&self, horizon: f64, focus: Focus, tolerance: f64) -> Option<Solution> {
        let (exponent, bound) = self.chernoff(horizon, focus)?;
        let empty = |profile: &Profile| Level { step: profile.step(), terms: Vec::new() };
        let levels = self.profiles.each_ref().map(empty);
        let ripples = self.ripples.missed(horizon);
        let mut solution = Solution { horizon, damping: exponent + DAMPING, bound, levels, ripples };
        let mut solvers = self.profiles.each_ref().map(|profile| Discounted::new(profile, self.premium));
        let watched = match focus {
            Focus::Capital(capital) => vec![capital],
            Focus::Everywhere => [0.0, 0.1, 0.3, 0.6, 1.0].map(|share| share * self.reach).to_vec(),
        };
        for count in TERM_COUNTS {
            solution.extend(2, &mut solvers[2], count)?;
            if watched.iter().all(|capital| solution.has_settled(*capital, tolerance)) {
                break;
            }
        }
        for level in [0, 1] {
            solution.extend(level, &mut solvers[level], solution.levels[2].terms.len())?;
        }
        Some(solution)
    }

    /// The δT that makes Chernoff's bound tightest at the focus, and φ there.
    fn chernoff(&self, horizon: f64, focus: Focus) -> Option<(f64, Level)> {
        let profile = &self.profiles[1];
        let at = |exponent: f64| {
            let values = Discounted::new(profile, self.premium).at((exponent / horizon).into())?;
            Some((exponent, Level { step: profile.step(), terms: vec![values] }))
        };
        let mut best = at(1.0)?;
        let Focus::Capital(capital) = focus else { return Some(best) };
        let bound = |(exponent, level): &(f64, Level)| exp(*exponent) * level.size_at(capital);
        while best.0 < 250.0 && bound(&best) > SMALLEST {
            let next = at(1.3 * best.0 + 1.0)?;
            if bound(&next) >= bound(&best) {
                break;
            }
            best = next;
        }
        Some(best)
    }
}

impl Level {
    /// Each term, by a cubic through the four nearest points.
    fn at(&self, capital: f64) -> impl Iterator<Item = Complex> {
        let (first, weights) = cubic_weights(capital / self.step, self.terms[0].len());
        self.terms
            .iter()
            .map(move |term| term[first..].iter().zip(weights).map(|(value, weight)| value * weight).sum())
    }

    /// The first term at the grid point below, which is no less than at the capital itself.
    fn size_at(&self, capital: f64) -> f64 {
        let values = &self.terms[0];
        values[((capital / self.step) as usize).min(values.len() - 1)].re.abs()
    }
}

impl Solution {
    fn discount(&self, term: usize) -> Complex {
        Complex::new(self.damping, PI * term as f64) / self.horizon
    }

    fn extend(&mut self, level: usize, solver: &mut Discounted, count: usize) -> Option<()> {
        for term in self.levels[level].terms.len()..count {
            let values = solver.at(self.discount(term))?;
            self.levels[level].terms.push(values);
        }
        Some(())
    }

    /// The value and the truncation error of ψ on one grid, or of its derivative in time.
    fn invert(&self, level: &Level, capital: f64, as_density: bool) -> (f64, f64) {
        let term = |(k, value): (usize, Complex)| if as_density { value } else { value / self.discount(k) };
        let terms: Vec<Complex> = level.at(capital).enumerate().map(term).collect();
        euler_sum(&terms, exp(self.damping) / self.horizon)
    }

    fn chernoff_bound(&self, capital: f64) -> f64 {
        exp(self.damping - DAMPING) * self.bound.size_at(capital)
    }

    fn has_settled(&self, capital: f64, tolerance: f64) -> bool {
        let ((value, error), bound) =
            (self.invert(&self.levels[2], capital, false), self.chernoff_bound(capital));
        error <= tolerance * value.abs() + exp(-2.0 * DAMPING) * bound || bound < SMALLEST
    }

    pub fn at(&self, capital: f64) -> Estimate {
        let bound = self.chernoff_bound(capital);
        if bound < SMALLEST {
            return Estimate::bracket(0.0, SMALLEST);
        }
        let (value, error) = self.extrapolated(capital, false);
        let error = error + exp(-2.0 * DAMPING) * bound + self.ripple_at(capital);
        if error >= value.abs().min(1.0) {
            return Estimate::bracket(0.0, (value.abs() + error).min(1.0));
        }
        Estimate::numerical(value.clamp(0.0, 1.0), error)
    }

    fn ripple_at(&self, capital: f64) -> f64 {
        if self.ripples < 1e-12 {
            0.0
        } else {
            self.ripples * self.invert(&self.levels[0], capital, true).0.abs()
        }
    }

    /// Whether finer grids could take much off the error.
    pub fn can_improve_at(&self, capital: f64) -> bool {
        self.at(capital).error() > 2.0 * self.ripple_at(capital)
    }

    /// On the finest grid alone. It can guide a search where the coarser grids are of no use.
    pub fn rough_at(&self, capital: f64) -> f64 {
        let (value, truncation) = self.invert(&self.levels[0], capital, false);
        if value > truncation { value.min(self.chernoff_bound(capital)) } else { 0.0 }
    }

    /// The density of the time of ruin at the horizon, for each expected claim.
    pub fn density_at(&self, capital: f64) -> Estimate {
        let (value, error) = self.extrapolated(capital, true);
        Estimate::numerical(value, error + exp(-2.0 * DAMPING) * self.chernoff_bound(capital) / self.horizon)
    }

    fn extrapolated(&self, capital: f64, as_density: bool) -> (f64, f64) {
        let inverted = self.levels.each_ref().map(|level| self.invert(level, capital, as_density));
        let (values, truncation) = (inverted.map(|(value, _)| value), 2.0 * inverted[0].1);
        if values.iter().any(|value| *value <= truncation) {
            let (value, error) = limit_of(values);
            return (value, error + truncation);
        }
        // Extrapolating the logarithm also corrects a tail's rate of decay.
        let (ln_value, error) = limit_of(values.map(ln));
        let value = exp(ln_value);
        (value, (exp((ln_value + error).min(50.0)) - value) + 1e-8 * value + truncation)
    }
}

/// On grids that are coarse beside a claim, the results hardly close in on each other and are
/// still far from their limit.
fn limit_of([fine, middle, coarse]: [f64; 3]) -> (f64, f64) {
    let (value, error) = to_zero_step([fine, middle, coarse]);
    let ratio = (coarse - middle) / (middle - fine);
    let remaining = if ratio > 0.0 && ratio < 2.5 { 1.5 / (ratio - 1.0).max(0.1) } else { 0.0 };
    (value, error.max(remaining * (middle - fine).abs()))
}
