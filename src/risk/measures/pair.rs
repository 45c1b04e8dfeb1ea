//! The excess of a sum of two risks over the sum of their quantiles.

use std::cell::RefCell;

use super::{LARGEST, Measured, RAREST, Risk, out_of_reach};
use crate::math::half_line::{ln_integral, ln_sum};
use crate::math::{exp, ln};
use crate::report::Refusal;
use crate::report::format::count;

/// Each amount of one risk takes a sum or an integral over the other.
const MOST_POINTS: usize = 3000;

#[derive(Clone, Copy)]
pub enum Dependence {
    Independent,
    Comonotonic,
}

impl Risk {
    /// q + (E(X + Y − q)₊ᵏ)^(1/k), where q is the sum of the two values at risk.
    pub fn joint_orlicz(&self, other: &Self, dependence: Dependence, order: f64, tail: f64) -> Measured {
        if !self.has_moment(order) || !other.has_moment(order) {
            return Ok(f64::INFINITY);
        }
        if [self, other].iter().filter_map(|risk| risk.points()).any(|points| points.len() > MOST_POINTS) {
            let most = count(MOST_POINTS as u32);
            return Err(Refusal(format!("two risks are joined only up to {most} different amounts each")));
        }
        let origin = self.var(tail)? + other.var(tail)?;
        let ln_moment = match dependence {
            Dependence::Independent if self.points().is_some() => {
                other.ln_independent(self, origin, order)?
            }
            Dependence::Independent => self.ln_independent(other, origin, order)?,
            Dependence::Comonotonic => self.ln_comonotonic(other, origin, order, tail)?,
        };
        Ok(origin + exp(ln_moment / order))
    }

    /// With f(y) = E(X + y − origin)₊ᵏ, it is E f(Y) = f(0) + ∫ f′(y) P(Y > y) dy.
    fn ln_independent(&self, other: &Self, origin: f64, order: f64) -> Measured {
        if let Some(points) = other.points() {
            return points.iter().try_fold(f64::NEG_INFINITY, |sum, point| {
                Ok(ln_sum(sum, ln(point.probability) + self.ln_excess_moment(origin - point.amount, order)?))
            });
        }
        let failure = RefCell::new(Ok(()));
        let ln_height = |y: f64| match self.ln_excess_moment(origin - y, order - 1.0) {
            Ok(ln_moment) => ln(order) + ln_moment + ln(other.claims.survival(y)),
            Err(refusal) => {
                *failure.borrow_mut() = Err(refusal);
                f64::NAN
            }
        };
        let reflected = self.marks.iter().map(|mark| origin - mark);
        let marks: Vec<f64> = reflected.chain(other.marks.iter().copied()).chain([origin]).collect();
        let integral = ln_integral(&ln_height, &marks, other.end).ok_or_else(out_of_reach)?;
        failure.into_inner()?;
        Ok(ln_sum(self.ln_excess_moment(origin, order)?, integral))
    }

    /// Both risks are at their quantile for the same chance u, which is tail/(1 + y) along the integral.
    fn ln_comonotonic(&self, other: &Self, origin: f64, order: f64, tail: f64) -> Measured {
        let ln_height = |y: f64| {
            let chance = tail / (1.0 + y);
            let excess = self.claims.upper_quantile(chance) + other.claims.upper_quantile(chance) - origin;
            order * ln(excess.max(0.0)) + ln(tail) - 2.0 * ln(1.0 + y)
        };
        let (mut marks, mut rarest) = (vec![1.0], RAREST);
        for risk in [self, other] {
            let steps = risk.points().unwrap_or_default().iter().map(|at| risk.claims.survival(at.amount));
            marks.extend(steps.map(|chance| tail / chance - 1.0));
            rarest = rarest.max(risk.claims.survival(LARGEST));
        }
        ln_integral(&ln_height, &marks, tail / rarest).ok_or_else(out_of_reach)
    }
}
