//! Risk measures of one loss: shortfall, exponential tilts, distortions and norms of an excess.
//!
//! An integral that is cut off is always finite, so the law itself says whether a measure diverges.

mod distortion;
mod norms;
mod pair;
mod tilt;

use std::rc::Rc;

pub use distortion::Distortion;
pub use pair::Dependence;

use super::severity::{Claims, Discrete, Form, Point, SeverityInput};
use crate::math::grid::{geometric, including};
use crate::math::half_line::ln_integral;
use crate::math::quadrature::integrate;
use crate::math::{exp, ln, log10, roots};
use crate::report::Refusal;
use crate::scenario::Error;

/// No law is evaluated at a rarer or a larger amount than these.
const RAREST: f64 = 1e-280;
const LARGEST: f64 = 1e180;
const MARKED_TAILS: [f64; 7] = [1.0 - 1e-11, 1.0 - 1e-5, 0.97, 0.5, 0.03, 1e-5, 1e-11];

/// A value that is `f64::INFINITY` if it is truly infinite, and refused if it cannot be computed.
pub type Measured = Result<f64, Refusal>;

/// A loss that is never negative, with what its measures need to know of its tail.
#[derive(Clone)]
pub struct Risk {
    pub claims: Claims,
    /// The moments of this order and above are infinite.
    pub tail_index: f64,
    /// Where the mass and the kinks of a continuous law lie, and how far out it can be evaluated.
    marks: Vec<f64>,
    end: f64,
}

fn out_of_reach() -> Refusal {
    Refusal::because("it rests on losses too far out in the tail to compute")
}

impl SeverityInput {
    /// The law as a risk to measure, for the input at the path `at`.
    pub fn risk(&self, at: &str) -> Result<Risk, Error> {
        let tail_index = match *self {
            Self::Pareto { shape, .. } | Self::SinglePareto { shape, .. } => shape,
            Self::Burr { shape, power, .. } => shape * power,
            _ => f64::INFINITY,
        };
        Ok(Risk::new(self.law(at)?, tail_index))
    }
}

impl Risk {
    fn new(claims: Claims, tail_index: f64) -> Self {
        let mut marks = MARKED_TAILS.map(|tail| claims.upper_quantile(tail)).to_vec();
        if let Form::Exponentials(_) = claims.form() {
            marks.extend(claims.landmarks());
        }
        Self { end: claims.upper_quantile(RAREST).min(LARGEST), claims, tail_index, marks }
    }

    pub fn of_sample(losses: &[f64]) -> Self {
        Self::new(Rc::new(Discrete::of_sample(losses)), f64::INFINITY)
    }

    /// The amounts and their probabilities, if the law has finitely many.
    pub fn points(&self) -> Option<&[Point]> {
        let Form::Points(points) = self.claims.form() else { return None };
        Some(points)
    }

    /// The margin makes a product such as 0.1 × 10 count as the whole number it stands for.
    pub fn has_moment(&self, order: f64) -> bool {
        order < self.tail_index * (1.0 - 1e-14)
    }

    /// The least amount that is exceeded with probability at most `tail`.
    pub fn var(&self, tail: f64) -> Measured {
        // A level such as 90% must meet a table's 10%, though rounding parts them.
        let rounding = if self.points().is_some() { 1e-14 } else { 0.0 };
        Some(self.claims.upper_quantile(tail + rounding))
            .filter(|var| *var < LARGEST)
            .ok_or_else(out_of_reach)
    }

    /// The average of the worst share `tail` of outcomes, which splits any mass at the value at risk.
    pub fn tvar(&self, tail: f64) -> Measured {
        if !self.has_moment(1.0) {
            return Ok(f64::INFINITY);
        }
        let var = self.var(tail)?;
        Ok(var + self.claims.stop_loss(var) / tail)
    }

    /// The amount e with (1 − tail)·E(X − e)₊ = tail·E(e − X)₊.
    pub fn expectile(&self, tail: f64) -> Measured {
        let mean = self.claims.mean();
        if !mean.is_normal() {
            return Ok(mean);
        }
        let gap = |amount: f64| tail * (amount - mean) - (1.0 - 2.0 * tail) * self.claims.stop_loss(amount);
        roots::solve_positive(gap, mean).ok_or_else(out_of_reach)
    }

    /// ∫ g(S(x)) dx over all amounts, for a g that vanishes at zero quickly enough to make it finite.
    pub fn integral_of(&self, g: &dyn Fn(f64) -> f64) -> Measured {
        if let Some(points) = self.points() {
            return Ok(self.over_steps(points, g, 0.0, f64::INFINITY));
        }
        let ln_height = |x: f64| ln(g(self.claims.survival(x).min(1.0)));
        ln_integral(&ln_height, &self.marks, self.end).map(exp).ok_or_else(out_of_reach)
    }

    /// The same integral across a layer of finite width, which starts above zero.
    pub fn integral_between(&self, g: &dyn Fn(f64) -> f64, from: f64, to: f64) -> f64 {
        if let Some(points) = self.points() {
            return self.over_steps(points, g, from, to);
        }
        let decades = geometric(from, to, 1 + log10(to / from) as usize);
        let edges = including(vec![from, to], self.marks.iter().copied().chain(decades));
        integrate(&|x| g(self.claims.survival(x).min(1.0)), &edges)
    }

    /// The survival function is level from each point to the next.
    fn over_steps(&self, points: &[Point], g: &dyn Fn(f64) -> f64, from: f64, to: f64) -> f64 {
        let (mut start, mut sum) = (from, 0.0);
        for point in &points[points.partition_point(|point| point.amount <= from)..] {
            sum += (point.amount.min(to) - start) * g(self.claims.survival(start).min(1.0));
            start = point.amount;
            if start >= to {
                break;
            }
        }
        sum
    }
}
