//! Options of one expiry at any strike, by Lewis's (2001) integral of M(z) = E[(price/forward)^z] along z = ½ + iu.
//!
//! A lognormal law with the same M(½) is taken out first. That removes the integrand's poles, and the
//! trapezoid rule then converges exponentially.

use std::f64::consts::{PI, TAU};

use super::{Expiry, Side};
use crate::math::complex::{self, Complex};
use crate::math::special::normal_density;
use crate::math::{exp, ln};
use crate::report::{Answer, Estimate};

const MOST_NODES: usize = 1 << 13;
/// As a share of the forward.
const TOLERANCE: f64 = 1e-13;
const ROUNDING: f64 = 2e-15;

/// M(z), and a bound on its size from there on up the line.
type Moment<'a> = &'a dyn Fn(Complex) -> (Complex, f64);

pub struct Strip {
    pub expiry: Expiry,
    /// Of the lognormal law.
    variance: f64,
    step: f64,
    /// M less the lognormal's, at each step from u = 0.
    gaps: Vec<Complex>,
    /// A bound on the gaps beyond the last.
    beyond: f64,
}

fn matching_variance(at_half: Complex) -> f64 {
    (-8.0 * ln(at_half.re.max(1e-300))).clamp(1e-16, 1e3)
}

fn lognormal(variance: f64, u: f64) -> f64 {
    exp(-variance * (u * u + 0.25) / 2.0)
}

impl Strip {
    /// For strikes up to a factor of e^`reach` from the forward.
    pub fn new(expiry: Expiry, moment: Moment, reach: f64) -> Self {
        let variance = matching_variance(moment(0.5.into()).0);
        let mut strip = Self {
            expiry,
            variance,
            step: PI / (reach + 12.0 * variance.sqrt()),
            gaps: Vec::new(),
            beyond: 0.0,
        };
        let gap = |u: f64| {
            let (found, bound) = moment(Complex::new(0.5, u));
            (found - lognormal(variance, u), bound + lognormal(variance, u))
        };
        while strip.gaps.len() < MOST_NODES && (strip.gaps.len() < 4 || strip.truncation() > TOLERANCE) {
            let (found, bound) = gap(strip.step * strip.gaps.len() as f64);
            strip.gaps.push(found);
            strip.beyond = bound;
        }
        // Once the nodes run out, a finer step is bought with a shorter line.
        while strip.aliasing(reach) > strip.truncation().max(10.0 * TOLERANCE) && strip.step > 0.01 {
            strip.step /= 2.0;
            let between = |place: usize| gap(strip.step * (2 * place + 1) as f64).0;
            let kept = strip.gaps.iter().take(MOST_NODES / 2).enumerate();
            strip.gaps = kept.flat_map(|(place, found)| [*found, between(place)]).collect();
            strip.beyond = gap(strip.step * strip.gaps.len() as f64).1;
        }
        strip
    }

    /// From M at each `step` from u = 0, for a law with point masses, whose M never dies away.
    pub fn of_values(expiry: Expiry, step: f64, moments: &[Complex]) -> Self {
        let variance = matching_variance(moments[0]);
        let gap = |(place, found): (usize, &Complex)| found - lognormal(variance, step * place as f64);
        let gaps: Vec<Complex> = moments.iter().enumerate().map(gap).collect();
        let beyond = gaps[gaps.len() / 2..].iter().copied().map(complex::size).fold(0.0, f64::max);
        Self { expiry, variance, step, gaps, beyond }
    }

    /// A measure of the work that it took.
    pub fn nodes(&self) -> usize {
        self.gaps.len()
    }

    fn truncation(&self) -> f64 {
        self.beyond / (PI * self.step * (self.gaps.len() - 1) as f64)
    }

    fn aliasing(&self, reach: f64) -> f64 {
        [-reach, 0.0, reach].map(|place| self.correction(place).1).into_iter().fold(0.0, f64::max)
    }

    /// (1/π)·∫ Re[e^(iux)·gap(u)]·weight(u) du, and how far every other node alone is from that.
    fn sum(&self, x: f64, weight: impl Fn(f64) -> f64) -> (f64, f64) {
        let (turn, mut wave, mut sums) = (complex::exp(Complex::I * self.step * x), Complex::ONE, [0.0; 2]);
        // The first gap is rounding, unless the variance has been clamped.
        sums[0] = -self.gaps[0].re * weight(0.0) / 2.0;
        for (place, gap) in self.gaps.iter().enumerate() {
            sums[place % 2] += (wave.re * gap.re - wave.im * gap.im) * weight(self.step * place as f64);
            wave *= turn;
        }
        ((sums[0] + sums[1]) * self.step / PI, (sums[0] - sums[1]).abs() * self.step / PI)
    }

    fn correction(&self, ln_forward_ratio: f64) -> (f64, f64) {
        self.sum(ln_forward_ratio, |u| 1.0 / (u * u + 0.25))
    }

    pub fn time_value(&self, strike: f64) -> Estimate {
        let Expiry { term, forward, discount } = self.expiry;
        let (correction, aliasing) = self.correction(ln(forward / strike));
        let (scale, most) = (discount * (forward * strike).sqrt(), discount * forward.min(strike));
        let value = self.expiry.time_value(strike, (self.variance / term).sqrt()) - scale * correction;
        Estimate::numerical(
            value.clamp(0.0, most),
            (scale * (aliasing + self.truncation() + ROUNDING)).min(most),
        )
    }

    pub fn price(&self, side: Side, strike: f64) -> Estimate {
        let (time_value, intrinsic) = (self.time_value(strike), self.expiry.intrinsic(side, strike));
        Estimate::numerical(time_value.value + intrinsic, time_value.error() + ROUNDING * intrinsic)
    }

    pub fn volatility(&self, strike: f64) -> Answer {
        self.expiry.implied(strike, self.time_value(strike))
    }

    /// Of the logarithm of the price over its forward, where that is known well enough to draw.
    pub fn density(&self, x: f64) -> Option<f64> {
        let ((correction, aliasing), deviation) = (self.sum(-x, |_| 1.0), self.variance.sqrt());
        let value =
            normal_density((x + self.variance / 2.0) / deviation) / deviation + exp(-x / 2.0) * correction;
        let cut = (self.beyond + TOLERANCE) * self.step * self.gaps.len() as f64 / TAU;
        Estimate::numerical(value, exp(-x / 2.0) * (aliasing + cut)).drawable().filter(|value| *value > 0.0)
    }
}
