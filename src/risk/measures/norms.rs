//! Measures from a power of the excess over an amount, which need not be a whole power.

use super::{Measured, Risk, out_of_reach};
use crate::math::half_line::{ln_integral, ln_sum};
use crate::math::quadrature::integrate;
use crate::math::{exp, ln, pow, powi, roots};
use crate::report::Refusal;
use crate::risk::severity::{Point, Weight};

/// The laws have formulas up to this whole order.
const HIGHEST_FORMULA: f64 = 4.0;

fn is_whole(order: f64) -> bool {
    order == order.floor()
}

/// ln Σ probability·distanceᵏ, where no distance is above `furthest`.
fn ln_power_sum(points: &[Point], distance: &dyn Fn(f64) -> f64, furthest: f64, order: f64) -> f64 {
    if points.is_empty() || furthest <= 0.0 {
        return f64::NEG_INFINITY;
    }
    let raised = |share: f64| if is_whole(order) { powi(share, order as u32) } else { pow(share, order) };
    let sum: f64 = points.iter().map(|at| at.probability * raised(distance(at.amount) / furthest)).sum();
    order * ln(furthest) + ln(sum)
}

impl Risk {
    /// ln E(X − origin)₊ᵏ, for an origin of either sign. The order zero gives ln P(X > origin).
    pub(super) fn ln_excess_moment(&self, origin: f64, order: f64) -> Measured {
        if !self.has_moment(order) {
            return Ok(f64::INFINITY);
        }
        if order == 0.0 {
            return Ok(if origin < 0.0 { 0.0 } else { ln(self.claims.survival(origin)) });
        }
        if let Some(points) = self.points() {
            let above = &points[points.partition_point(|point| point.amount <= origin)..];
            let furthest = points[points.len() - 1].amount - origin;
            return Ok(ln_power_sum(above, &|amount| amount - origin, furthest, order));
        }
        if origin >= self.end {
            return Ok(f64::NEG_INFINITY);
        }
        if origin >= 0.0 && is_whole(order) && order <= HIGHEST_FORMULA {
            return Ok(ln(
                order * self.claims.integral(Weight::power(order as u32 - 1), origin, f64::INFINITY)
            ));
        }
        // With the head start c of an origin below zero, it is cᵏ + ∫ k (c + y)ᵏ⁻¹ S(from + y) dy.
        let (from, head_start) = (origin.max(0.0), (-origin).max(0.0));
        let ln_height = |y: f64| (order - 1.0) * ln(head_start + y) + ln(self.claims.survival(from + y));
        let marks: Vec<f64> = self.marks.iter().map(|mark| mark - from).chain([origin.abs()]).collect();
        let integral = ln_integral(&ln_height, &marks, self.end - from).ok_or_else(out_of_reach)?;
        Ok(ln_sum(order * ln(head_start), ln(order) + integral))
    }

    /// (E(X − origin)₊ᵏ / tail)^(1/k): how far above the origin Markov's bound reaches `tail`.
    pub fn excess_norm(&self, origin: f64, order: f64, tail: f64) -> Measured {
        Ok(exp((self.ln_excess_moment(origin, order)? - ln(tail)) / order))
    }

    /// (E|X − mean|ᵏ / tail)^(1/k).
    pub fn deviation_norm(&self, order: f64, tail: f64) -> Measured {
        if !self.has_moment(order) {
            return Ok(f64::INFINITY);
        }
        let mean = self.claims.mean();
        let ln_moment = ln_sum(self.ln_excess_moment(mean, order)?, self.ln_deficit_moment(mean, order));
        Ok(exp((ln_moment - ln(tail)) / order))
    }

    /// ln E(origin − X)₊ᵏ.
    fn ln_deficit_moment(&self, origin: f64, order: f64) -> f64 {
        if let Some(points) = self.points() {
            let below = &points[..points.partition_point(|point| point.amount < origin)];
            return ln_power_sum(below, &|amount| origin - amount, origin - points[0].amount, order);
        }
        // The amounts are taken as shares of the origin.
        let height =
            |share: f64| order * pow(1.0 - share, order - 1.0) * (1.0 - self.claims.survival(share * origin));
        let mut edges: Vec<f64> = self.marks.iter().map(|mark| (mark / origin).min(1.0)).collect();
        edges.extend([0.0, 1.0]);
        edges.sort_by(f64::total_cmp);
        order * ln(origin) + ln(integrate(&height, &edges))
    }

    /// The Haezendonck-Goovaerts measure, the least of origin + [`Self::excess_norm`], and that origin.
    pub fn haezendonck(&self, order: f64, tail: f64) -> Result<(f64, f64), Refusal> {
        if !self.has_moment(order) {
            return Ok((f64::INFINITY, 0.0));
        }
        let var = self.var(tail)?;
        let spread = self.excess_norm(var, order, tail)?;
        if order == 1.0 || spread == 0.0 {
            return Ok((var + spread, var));
        }
        // This has the sign of the slope. By Hölder's inequality it is not negative at the VaR.
        let slope = |origin: f64| {
            let [lower, upper] = [order - 1.0, order].map(|order| self.ln_excess_moment(origin, order));
            Ok::<f64, Refusal>(ln(tail) - order * lower? + (order - 1.0) * upper?)
        };
        let gap = |distance: f64| slope(var - distance).map_or(f64::NAN, |slope| -slope);
        let at_var = || (gap(0.0) >= -1e-9).then_some(0.0);
        let origin = var - at_var().or_else(|| solve_outwards(&gap, spread)).ok_or_else(out_of_reach)?;
        Ok((origin + self.excess_norm(origin, order, tail)?, origin))
    }

    /// The Swiss premium π with w(x) = x₊ᵏ: E(X − zπ)₊ᵏ = tail·((1 − z)π)ᵏ, where z is the `weight`.
    pub fn swiss(&self, weight: f64, order: f64, tail: f64) -> Measured {
        if weight == 1.0 {
            return Err(Refusal::because("a Swiss weight of 1 needs a function that is positive at zero"));
        }
        let highest = self.excess_norm(0.0, order, tail)? / (1.0 - weight);
        if weight == 0.0 || !highest.is_normal() {
            return Ok(highest);
        }
        let gap = |premium: f64| {
            (1.0 - weight) * premium - self.excess_norm(weight * premium, order, tail).unwrap_or(f64::NAN)
        };
        roots::solve_positive(gap, highest).ok_or_else(out_of_reach)
    }

    /// The zero-utility premium π with u(x) = −(1 − x/reach)₊ᵏ: E u(π − X) = tail·u(0).
    pub fn zero_utility(&self, reach: f64, order: f64, tail: f64) -> Measured {
        let guess = self.excess_norm(0.0, order, tail)?;
        if !guess.is_normal() {
            return Ok(guess);
        }
        // The premium is the small difference between the reach and an origin far below zero.
        if reach > 1e4 * self.claims.mean() {
            return Err(Refusal::because("the risk aversion is too slight, beside this loss, to compute it"));
        }
        let gap = |premium: f64| reach - self.excess_norm(premium - reach, order, tail).unwrap_or(f64::NAN);
        roots::solve_positive(gap, guess).ok_or_else(out_of_reach)
    }
}

/// The root of a rising function that is negative at zero. The measure is flat there, so it need not be exact.
fn solve_outwards(gap: &dyn Fn(f64) -> f64, step: f64) -> Option<f64> {
    let far = (0..60).map(|doublings| step * powi(2.0, doublings)).find(|far| gap(*far) >= 0.0)?;
    roots::solve_within(gap, 0.0, far, 1e-11 * step)
}
