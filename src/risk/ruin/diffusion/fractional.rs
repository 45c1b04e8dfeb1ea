//! A surplus u + d·t − κ·B(t), where B is a fractional Brownian motion with a Hurst index H of a half or more.

use std::f64::consts::PI;

use crate::math::circulant::Circulant;
use crate::math::quadrature::integrate;
use crate::math::random::Random;
use crate::math::special::{ln_normal_cdf, normal_cdf, normal_density};
use crate::math::{exp, ln, pow};
use crate::report::{Answer, Estimate, Refusal};
use crate::risk::ruin::finite::passage;
use crate::risk::ruin::reference::SMALLEST;

#[derive(Clone, Copy)]
pub struct FractionalSurplus {
    /// d, for a year.
    pub drift: f64,
    /// κ, the standard deviation of a year's claims.
    pub deviation: f64,
    pub hurst: f64,
}

impl FractionalSurplus {
    /// How many standard deviations the expected surplus is above zero, at the time e^`ln_time`.
    pub(super) fn barrier(self, capital: f64, ln_time: f64) -> f64 {
        let growth = |amount: f64, power: f64| amount / self.deviation * exp((power * ln_time).min(500.0));
        growth(capital, -self.hurst) + growth(self.drift, 1.0 - self.hurst)
    }

    /// The logarithm of the time at which that barrier is lowest, which is infinite without a positive drift.
    pub(super) fn riskiest(self, capital: f64) -> f64 {
        ln(capital * self.hurst / (self.drift.max(0.0) * (1.0 - self.hurst)))
    }

    /// w = u^(1 − H)·d^H/κ. Ruin at any time depends on nothing else but H.
    pub fn strength(self, capital: f64) -> Result<f64, Refusal> {
        let strength = || pow(capital, 1.0 - self.hurst) * pow(self.drift, self.hurst) / self.deviation;
        (self.drift > 0.0).then(strength).ok_or_else(|| Refusal::because("ruin is certain in the end"))
    }

    /// The lower and the upper bound on ruin within the horizon.
    ///
    /// The first is the chance of ending below zero. The second is ruin for a Brownian motion whose clock
    /// keeps the same variance, against a barrier that is nowhere higher (Slepian's lemma).
    pub fn bounds_within(self, capital: f64, horizon: f64) -> [f64; 2] {
        let (scale, gain) = (self.deviation * pow(horizon, self.hurst), self.drift * horizon);
        let level = (capital + gain.min(0.0)).max(0.0);
        [
            normal_cdf(-(capital + gain) / scale),
            passage(1.0, -gain.max(0.0) / scale, level / scale).max(SMALLEST),
        ]
    }

    /// The chance of being below zero at the riskiest time within the horizon: a sharper lower bound.
    pub(super) fn worst_moment(self, capital: f64, horizon: f64) -> f64 {
        normal_cdf(-self.barrier(capital, self.riskiest(capital).min(ln(horizon))))
    }

    /// Those of Norros (1994), and of Dębicki, Michna and Rolski (1998).
    pub fn ultimate_bounds(self, capital: f64) -> [f64; 2] {
        let Ok(strength) = self.strength(capital) else { return [1.0; 2] };
        let (centre, rest) = (self.riskiest(capital), 1.0 - self.hurst);
        let lowest = self.barrier(capital, centre);
        let integrand = |offset: f64| {
            let density = normal_density(self.barrier(capital, centre + offset));
            if density > 0.0 { density * exp(rest * offset) } else { 0.0 }
        };
        // Panels double in width away from the peak, which can be narrow or very wide.
        let widths = (0..20).map(|doublings| 0.05 * f64::from(1 << doublings));
        let mut edges: Vec<f64> = widths.flat_map(|width| [-width, width]).collect();
        edges.sort_by(f64::total_cmp);
        let upper = strength * pow(self.hurst / rest, rest) * integrate(&integrand, &edges);
        [normal_cdf(-lowest), upper.clamp(SMALLEST, 1.0)]
    }

    /// The limit for a large capital of Hüsler and Piterbarg (1999), given Pickands' constant.
    pub fn ultimate_asymptote(self, capital: f64, pickands: f64) -> Answer {
        let (hurst, rest, strength) = (self.hurst, 1.0 - self.hurst, self.strength(capital)?);
        let above = pickands * PI.sqrt() * pow(hurst, hurst - 1.5);
        let below = pow(2.0, 0.5 / hurst - 0.5) * pow(rest, hurst + 1.0 / hurst - 1.5);
        let ln_tail = ln_normal_cdf(-self.barrier(capital, self.riskiest(capital)));
        Ok(Estimate::approximation(above / below * exp(rest / hurst * ln(strength) + ln_tail)))
    }

    /// The claims less the premiums in each of so many equal `steps`, a power of two, on two paths.
    pub fn draw_losses(self, horizon: f64, steps: usize, random: &mut Random) -> Option<[Vec<f64>; 2]> {
        let variance = |lag: f64| pow(lag.abs(), 2.0 * self.hurst);
        let covariance = |lag: usize| {
            (variance(lag as f64 + 1.0) + variance(lag as f64 - 1.0)) / 2.0 - variance(lag as f64)
        };
        let step = horizon / steps as f64;
        let scale = self.deviation * pow(step, self.hurst);
        let losses =
            |noise: Vec<f64>| noise.into_iter().map(|draw| scale * draw - self.drift * step).collect();
        Some(Circulant::new(steps, &covariance)?.draw(random).map(losses))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::assert_close;

    #[test]
    fn the_variance_of_a_path_grows_with_twice_the_hurst_index() {
        let (surplus, mut random) =
            (FractionalSurplus { drift: 0.0, deviation: 3.0, hurst: 0.8 }, Random::stream(1, 0));
        let paths: Vec<_> =
            (0..10_000).flat_map(|_| surplus.draw_losses(10.0, 8, &mut random).unwrap()).collect();
        for (steps, time) in [(2, 2.5), (8, 10.0)] {
            let squares = paths.iter().map(|losses| pow(losses[..steps].iter().sum(), 2.0));
            assert_close(squares.sum::<f64>() / 2e4, 9.0 * pow(time, 1.6), 0.035);
        }
    }
}
