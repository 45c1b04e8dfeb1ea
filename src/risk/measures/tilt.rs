//! Measures from the weights e^(tilt·X): exponential, Esscher and entropic.

use super::{Measured, Risk};
use crate::math::special::gamma_upper;
use crate::math::{exp, expm1, ln, ln1p, roots};
use crate::report::Refusal;
use crate::risk::count::Tilted;
use crate::risk::severity::{Form, Gamma, Point, Weight};

/// The weights are taken relative to that of the largest amount, so that none overflows.
fn tilted_points(points: &[Point], tilt: f64) -> Tilted {
    let largest = points[points.len() - 1].amount;
    let (mut total, mut weighted) = (0.0, 0.0);
    for point in points {
        let weight = point.probability * exp(tilt * (point.amount - largest));
        total += weight;
        weighted += weight * point.amount;
    }
    // Where the total is near 1, its logarithm needs the excess over 1.
    let excess = || points.iter().map(|point| point.probability * expm1(tilt * point.amount)).sum();
    let ln_total = if tilt * largest < 500.0 { ln1p(excess()) } else { tilt * largest + ln(total) };
    Tilted { ln_total, mean: weighted / total }
}

impl Risk {
    pub fn has_tilt(&self, tilt: f64) -> bool {
        tilt == 0.0 || tilt < self.claims.tilt_limit()
    }

    /// ln M(tilt) and the Esscher premium, for a tilt of zero or more. Both may be infinite.
    pub fn tilted(&self, tilt: f64) -> Result<Tilted, Refusal> {
        if tilt == 0.0 {
            return Ok(Tilted { ln_total: 0.0, mean: self.claims.mean() });
        }
        if tilt == self.claims.tilt_limit() && !self.claims.has_pole() {
            return Err(Refusal::because("the risk aversion is exactly where the exponential moments end"));
        }
        if !self.has_tilt(tilt) {
            return Ok(Tilted { ln_total: f64::INFINITY, mean: f64::INFINITY });
        }
        Ok(match self.claims.form() {
            Form::Points(points) => tilted_points(points, tilt),
            Form::Gamma(Gamma { shape, scale }) => {
                Tilted { ln_total: -shape * ln1p(-tilt * scale), mean: shape * scale / (1.0 - tilt * scale) }
            }
            _ => {
                let generating = self.claims.generating(tilt)?;
                Tilted {
                    ln_total: ln1p(generating.excess),
                    mean: generating.slope / (1.0 + generating.excess),
                }
            }
        })
    }

    /// P(X > amount) under the weights. `ln_total` is that of [`Self::tilted`], and is finite.
    pub fn tilted_survival(&self, tilt: f64, ln_total: f64, amount: f64) -> f64 {
        match self.claims.form() {
            _ if tilt == 0.0 => self.claims.survival(amount),
            Form::Points(points) => {
                let largest = points[points.len() - 1].amount;
                let weight = |point: &Point| point.probability * exp(tilt * (point.amount - largest));
                let (below, above) = points.split_at(points.partition_point(|point| point.amount <= amount));
                let [below, above] = [below, above].map(|part| part.iter().map(weight).sum::<f64>());
                above / (below + above)
            }
            Form::Gamma(Gamma { shape, scale }) => gamma_upper(shape, amount * (1.0 - tilt * scale) / scale),
            _ => {
                let further = self.claims.integral(Weight { power: 0, tilt }, amount, f64::INFINITY);
                exp(tilt * amount - ln_total + ln(self.claims.survival(amount) + tilt * further)).min(1.0)
            }
        }
    }

    /// The tilt at which the Esscher premium is this amount.
    pub fn tilt_for(&self, premium: f64) -> Measured {
        let mean = self.claims.mean();
        if premium <= mean * (1.0 + 1e-12) {
            return Ok(0.0);
        }
        if self.points().is_some_and(|points| premium >= points[points.len() - 1].amount * (1.0 - 1e-12)) {
            return Ok(f64::INFINITY);
        }
        self.solve_tilt(&|_, tilted| (tilted.mean - premium) / premium)
    }

    /// Entropic value at risk: the least amount at which a Chernoff bound reaches `tail`, and the tilt
    /// of that bound.
    pub fn entropic(&self, tail: f64) -> Result<(f64, f64), Refusal> {
        if self.claims.tilt_limit() == 0.0 {
            return Ok((f64::INFINITY, 0.0));
        }
        let largest = self.points().and_then(<[Point]>::last);
        if let Some(largest) = largest.filter(|largest| largest.probability >= tail - 1e-14) {
            return Ok((largest.amount, f64::INFINITY));
        }
        let tilt = self.solve_tilt(&|tilt, tilted| tilt * tilted.mean - tilted.ln_total + ln(tail))?;
        Ok(((self.tilted(tilt)?.ln_total - ln(tail)) / tilt, tilt))
    }

    /// The root of a `gap` that rises with the tilt.
    fn solve_tilt(&self, gap: &dyn Fn(f64, Tilted) -> f64) -> Measured {
        let limit = self.claims.tilt_limit();
        if limit == 0.0 {
            return Err(Refusal::because("the tail is heavy, so there is no exponential moment"));
        }
        let gap_at = |tilt: f64| match self.tilted(tilt) {
            Ok(tilted) if tilted.mean.is_finite() => gap(tilt, tilted),
            _ => f64::INFINITY,
        };
        let root = roots::solve_positive(gap_at, (1.0 / self.claims.mean()).min(limit / 2.0));
        let root = root.filter(|root| gap_at(*root).abs() < 1e-6);
        root.ok_or_else(|| Refusal::because("no exponential moment that can be computed leads to it"))
    }
}
