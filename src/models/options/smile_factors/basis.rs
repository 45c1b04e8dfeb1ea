//! Functions of moneyness that a smile is a sum of.

use std::f64::consts::TAU;

use super::inputs::Family;
use crate::math::linear::{Matrix, Vector};
use crate::math::quadrature::panel_nodes;
use crate::math::{cos, dot, powi, sin};
use crate::stats::regression::Regression;

#[derive(Clone, Copy)]
pub struct Basis {
    pub family: Family,
    pub size: usize,
    pub range: (f64, f64),
}

/// The cubic B-spline with knots at −2 to 2, and its second derivative.
fn spline(place: f64) -> [f64; 2] {
    let [outer, inner] = [2.0, 1.0].map(|knot: f64| (knot - place.abs()).max(0.0));
    [(powi(outer, 3) - 4.0 * powi(inner, 3)) / 6.0, outer - 4.0 * inner]
}

impl Basis {
    /// One function and its second derivative.
    fn function(self, order: usize, moneyness: f64) -> [f64; 2] {
        let (width, from_start) = (self.range.1 - self.range.0, moneyness - self.range.0);
        if self.family == Family::Splines {
            let spacing = width / (self.size - 3) as f64;
            let [value, bend] = spline(from_start / spacing + 1.0 - order as f64);
            return [value, bend / (spacing * spacing)];
        }
        let frequency = order.div_ceil(2) as f64 * TAU / width;
        let wave = if order % 2 == 1 { sin } else { cos }(frequency * from_start);
        let value = wave * (if order == 0 { 1.0 } else { 2.0 } / width).sqrt();
        [value, -frequency * frequency * value]
    }

    /// The integrals of the products of the functions, and those of their second derivatives.
    pub fn grams(self) -> [Matrix; 2] {
        let panels = if self.family == Family::Splines { self.size - 3 } else { 2 * self.size };
        let nodes: Vec<(f64, f64)> = panel_nodes(self.range.0, self.range.1, panels).collect();
        [0, 1].map(|kind| {
            let column = |order| {
                nodes.iter().map(|(at, weight)| weight.sqrt() * self.function(order, *at)[kind]).collect()
            };
            let columns: Vec<Vec<f64>> = (0..self.size).map(column).collect();
            Matrix::from_fn(self.size, self.size, |row, other| dot(&columns[row], &columns[other]))
        })
    }

    pub fn value(self, coefficients: &Vector, moneyness: f64) -> f64 {
        coefficients
            .iter()
            .enumerate()
            .map(|(order, weight)| weight * self.function(order, moneyness)[0])
            .sum()
    }

    /// The coefficients and the squares that are left. `None` if the points are too few, or leave too wide a gap.
    pub fn fit(self, points: &[(f64, f64)]) -> Option<(Vector, f64)> {
        let column = |order| points.iter().map(|(at, _)| self.function(order, *at)[0]).collect();
        let volatilities: Vec<f64> = points.iter().map(|point| point.1).collect();
        let fit = Regression::new(&(0..self.size).map(column).collect::<Vec<_>>(), &volatilities).ok()?;
        let is_pinned = |at: f64| {
            let functions: Vec<f64> = (0..self.size).map(|order| self.function(order, at)[0]).collect();
            fit.leverage(&functions) < 100.0
        };
        let mut places = crate::math::grid::linear(self.range.0, self.range.1, self.size).into_iter();
        places.all(is_pinned).then(|| (Vector::from_column_slice(&fit.coefficients), fit.squares()))
    }
}
