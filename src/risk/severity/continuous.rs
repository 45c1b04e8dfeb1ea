//! A parametric family as a severity: by its formulas where they keep their digits, and by
//! quadrature where they do not.

use std::cell::OnceCell;

use super::{Form, GridCell, Severity, Weight, search_quantile};
use crate::math::quadrature::integrate;
use crate::math::{choose, exp, ln, powi, roots};

/// A difference is used only if it keeps this share of the size of its terms.
const LEAST_REMAINDER: f64 = 1e-3;
/// The survival probabilities at the landmarks.
const LANDMARK_TAILS: [f64; 8] = [1.0 - 1e-11, 1.0 - 1e-5, 0.97, 0.5, 0.03, 1e-5, 1e-11, 1e-20];

pub trait Family {
    fn ln_survival(&self, x: f64) -> f64;

    /// E[Xᵏ; X > x], which is infinite if that moment is.
    fn upper_moment(&self, order: u32, x: f64) -> f64;

    /// Any amount in the body of the law.
    fn scale(&self) -> f64;

    /// The amount that is exceeded with this probability, if there is a formula for it.
    fn upper_quantile(&self, _tail: f64) -> Option<f64> {
        None
    }

    /// See [`Severity::tilt_limit`].
    fn tilt_limit(&self) -> f64 {
        0.0
    }

    /// See [`Severity::has_pole`].
    fn has_pole(&self) -> bool {
        true
    }

    /// The tilted integral over all amounts, if there is a formula for it.
    fn tilted_total(&self, _weight: Weight) -> Option<f64> {
        None
    }

    fn form(&self) -> Form<'static> {
        Form::Other
    }
}

pub struct Continuous {
    family: Box<dyn Family>,
    landmarks: OnceCell<Vec<f64>>,
}

impl Continuous {
    pub fn new(family: impl Family + 'static) -> Self {
        Self { family: Box::new(family), landmarks: OnceCell::new() }
    }

    fn quantiles(&self) -> &[f64] {
        let quantile = |tail: &f64| {
            let gap = |x| ln(*tail) - self.family.ln_survival(x);
            roots::solve_positive(gap, self.family.scale())
        };
        self.landmarks.get_or_init(|| LANDMARK_TAILS.iter().filter_map(quantile).collect())
    }

    /// Whether a cell is small beside the stretch between the landmarks on either side of it.
    fn is_smooth_across(&self, from: f64, to: f64) -> bool {
        let landmarks = self.quantiles();
        let next = landmarks.partition_point(|x| *x < from);
        let Some(&above) = landmarks.get(next) else { return true };
        to <= above && (next == 0 || 10.0 * (to - from) <= above - landmarks[next - 1])
    }

    /// The integral to infinity, E[(X − from)₊ᵏ]/k with k = power + 1, and the size of its terms.
    fn tail_formula(&self, power: u32, from: f64) -> (f64, f64) {
        let order = power + 1;
        let highest = self.family.upper_moment(order, from);
        let (mut sum, mut size) = (highest, highest);
        if highest.is_finite() && from > 0.0 {
            for lower in 0..order {
                let coefficient = choose(order, lower) * powi(-from, order - lower);
                let term = coefficient * self.family.upper_moment(lower, from);
                sum += term;
                size += term.abs();
            }
        }
        (sum / f64::from(order), size / f64::from(order))
    }

    fn by_formula(&self, weight: Weight, from: f64, to: f64) -> Option<f64> {
        if weight.tilt != 0.0 {
            if to.is_infinite() && weight.tilt >= self.family.tilt_limit() {
                return Some(f64::INFINITY);
            }
            return self.family.tilted_total(weight).filter(|_| from == 0.0 && to.is_infinite());
        }
        let (value, size) = self.tail_formula(weight.power, from);
        if to.is_infinite() {
            return (value >= LEAST_REMAINDER * size).then_some(value);
        }
        if weight.power > 0 || value.is_infinite() {
            return None;
        }
        let layer = value - self.tail_formula(0, to).0;
        (layer >= LEAST_REMAINDER * size).then_some(layer)
    }

    /// Integrates in the distance from `from`, so that a narrow layer keeps its digits.
    fn by_quadrature(&self, weight: Weight, from: f64, to: f64) -> f64 {
        let ln_height = |y: f64| weight.tilt * y + self.family.ln_survival(from + y);
        let mut edges = self.doubling_edges(weight, from, to - from, &ln_height);
        let end = edges[edges.len() - 1];
        edges.extend(self.quantiles().iter().map(|x| x - from));
        // A tilted integrand can peak sharply at the far end.
        edges.extend((weight.tilt > 0.0).then(|| end - 20.0 / weight.tilt));
        edges.retain(|edge| (0.0..=end).contains(edge));
        edges.sort_by(f64::total_cmp);
        integrate(&|y| powi(y, weight.power) * exp(ln_height(y)), &edges)
    }

    /// Panels that double in width until they cover `width` or the integrand has died away.
    fn doubling_edges(
        &self,
        weight: Weight,
        from: f64,
        width: f64,
        ln_height: &dyn Fn(f64) -> f64,
    ) -> Vec<f64> {
        let ln_start = self.family.ln_survival(from);
        let mut edge = width.min(from.max(self.family.scale()));
        while self.family.ln_survival(from + edge) < ln_start - 3.0 && edge > 1e-290 {
            edge /= 4.0;
        }
        let can_recover = weight.tilt > 0.0 && weight.tilt >= self.family.tilt_limit();
        let mut ln_largest = f64::NEG_INFINITY;
        let mut edges = vec![0.0, edge];
        while edge < width.min(1e290) {
            let ln_size = f64::from(weight.power + 1) * ln(edge) + ln_height(edge);
            ln_largest = ln_largest.max(ln_size);
            if ln_size <= ln_largest - 45.0 && !can_recover {
                break;
            }
            edge = width.min(2.0 * edge);
            edges.push(edge);
        }
        edges
    }
}

impl Severity for Continuous {
    fn survival(&self, x: f64) -> f64 {
        self.family.upper_moment(0, x)
    }

    fn integral(&self, weight: Weight, from: f64, to: f64) -> f64 {
        if from >= to {
            return 0.0;
        }
        self.by_formula(weight, from, to).unwrap_or_else(|| self.by_quadrature(weight, from, to))
    }

    fn cell(&self, from: f64, to: f64) -> GridCell {
        let quick = self.is_smooth_across(from, to).then(|| GridCell::quick(|x| self.survival(x), from, to));
        quick.flatten().unwrap_or_else(|| GridCell::exact(self, from, to))
    }

    fn upper_quantile(&self, tail: f64) -> f64 {
        if tail >= 1.0 {
            return 0.0;
        }
        let searched = || search_quantile(|x| self.family.ln_survival(x), tail, self.family.scale());
        self.family.upper_quantile(tail).map_or_else(searched, |amount| amount.min(1e250))
    }

    fn tilt_limit(&self) -> f64 {
        self.family.tilt_limit()
    }

    fn has_pole(&self) -> bool {
        self.family.has_pole()
    }

    fn landmarks(&self) -> Vec<f64> {
        self.quantiles().to_vec()
    }

    fn form(&self) -> Form<'_> {
        self.family.form()
    }
}
