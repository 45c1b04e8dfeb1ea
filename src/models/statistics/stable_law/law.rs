//! A stable law with its scale and location.

use std::f64::consts::{FRAC_PI_2, SQRT_2};

use super::inputs::Form;
use crate::math::grid::{cubic, linear};
use crate::math::quadrature::panel_nodes;
use crate::math::special::{normal_density, normal_upper_quantile};
use crate::math::stable::{Centred, Heights};
use crate::math::{exp, ln};
use crate::report::{Answer, Estimate, Refusal};

/// Of a table's nodes, in the inverse hyperbolic sine of the standard value.
const SPACING: f64 = 0.08;
/// A table's chances and densities go no lower, as a light tail is known to no more.
const FLOOR: f64 = 1e-280;

#[derive(Clone, Copy, Debug)]
pub struct Law {
    pub shape: Centred,
    pub scale: f64,
    /// In the form S0.
    pub centre: f64,
}

impl Law {
    pub fn new(shape: Centred, scale: f64, location: f64, form: Form) -> Self {
        let law = Self { shape, scale, centre: 0.0 };
        Self { centre: location - law.location(form), ..law }
    }

    pub fn location(self, form: Form) -> f64 {
        let shift = if self.shape.index == 1.0 {
            self.shape.skewness * ln(self.scale) / FRAC_PI_2
        } else {
            self.shape.shift()
        };
        self.centre - if form == Form::S1 { self.scale * shift } else { 0.0 }
    }

    pub fn standard(self, value: f64) -> f64 {
        (value - self.centre) / self.scale
    }

    /// The density, and the chances of less and of more.
    pub fn at(self, value: f64) -> [Estimate; 3] {
        let Heights { density, below, above } = self.shape.at(self.standard(value));
        let known = |height: f64| {
            if height == 0.0 && self.shape.noise() == 0.0 {
                Estimate::exact(0.0)
            } else {
                Estimate::numerical(height, 1e-9 * height + self.shape.noise())
            }
        };
        [known(density).map(|density| density / self.scale), known(below), known(above)]
    }

    pub fn quantile(self, level: f64) -> Answer {
        let found = self
            .shape
            .quantile(level, Centred::at)
            .ok_or_else(|| Refusal::because("it is too far out to find"))?;
        // A chance on the far side of the law's pivot is one less another, and so has only an absolute accuracy.
        let chance_error = 1e-9 * level.min(1.0 - level) + self.shape.noise() + 1e-15;
        let error = (chance_error / self.shape.at(found).density).min(1.0 + found.abs());
        Ok(Estimate::numerical(
            self.centre + self.scale * found,
            self.scale * error + 1e-15 * self.centre.abs(),
        ))
    }

    /// The mean of the values below a quantile, with its sign changed.
    pub fn shortfall(self, tail: f64) -> Answer {
        const REACH: f64 = 28.0;
        let Centred { index, skewness } = self.shape;
        if index == 2.0 {
            return Ok((self.scale * SQRT_2 * normal_density(normal_upper_quantile(tail)) / tail
                - self.centre)
                .into());
        }
        if index <= 1.0 && skewness < 1.0 {
            return Ok(f64::INFINITY.into());
        }
        let quantile = self.quantile(tail)?;
        let edge = self.standard(quantile.value);
        // Below an index of 1, the values end this far under the quantile.
        let unit = if index < 1.0 { (edge + self.shape.shift()).clamp(0.0, 1.0) } else { 1.0 };
        let below = |depth: f64| unit * self.shape.quickly_at(edge - unit * libm::sinh(depth)).below;
        // Beyond the reach, the tail is a power.
        let rest = if skewness < 1.0 { below(REACH) * libm::sinh(REACH) / (index - 1.0) } else { 0.0 };
        let area = |panels: usize| {
            let nodes = panel_nodes(0.0, 1.0, panels).chain(panel_nodes(
                1.0,
                if skewness < 1.0 { REACH } else { 4.0 },
                2 * panels,
            ));
            nodes.map(|(depth, weight)| weight * libm::cosh(depth) * below(depth)).sum::<f64>() + rest
        };
        let (fine, coarse) = (area(8), area(5));
        let error = self.scale * ((fine - coarse).abs() + 1e-7 * fine + 1e-11) / tail + quantile.error();
        Ok(Estimate::numerical(self.scale * fine / tail - quantile.value, error))
    }
}

/// A law at many values at once, to about five digits, by cubics through a table.
pub struct Tabled {
    law: Law,
    first: f64,
    ln_densities: Vec<f64>,
    ln_odds: Vec<f64>,
}

impl Tabled {
    /// It covers the `rising` values.
    pub fn new(law: Law, rising: &[f64]) -> Self {
        let [first, last] =
            [rising[0], rising[rising.len() - 1]].map(|value| libm::asinh(law.standard(value)) / SPACING);
        let (first, last) = (first.floor() - 2.0, last.ceil() + 2.0);
        let heights: Vec<Heights> = linear(first, last, (last - first) as usize)
            .into_iter()
            .map(|node| law.shape.quickly_at(libm::sinh(SPACING * node)))
            .collect();
        Self {
            ln_densities: heights.iter().map(|found| ln(found.density.max(FLOOR)) - ln(law.scale)).collect(),
            ln_odds: heights
                .iter()
                .map(|found| ln(found.below.max(FLOOR)) - ln(found.above.max(FLOOR)))
                .collect(),
            law,
            first,
        }
    }

    /// Where a tail ends abruptly a cubic would overshoot, so it is held near its neighbours.
    fn read(&self, table: &[f64], value: f64) -> f64 {
        let position = libm::asinh(self.law.standard(value)) / SPACING - self.first;
        let (low, high) = (table[position as usize], table[position as usize + 1]);
        cubic(table, position).clamp(low.min(high) - 0.05, low.max(high) + 0.05)
    }

    pub fn ln_density(&self, value: f64) -> f64 {
        self.read(&self.ln_densities, value)
    }

    /// The logarithms of the chances of less and of more.
    pub fn ln_chances(&self, value: f64) -> [f64; 2] {
        let odds = self.read(&self.ln_odds, value);
        [-odds, odds].map(|odds| -crate::math::half_line::ln_sum(0.0, odds))
    }
}

/// Anderson and Darling's A², and √n times Kolmogorov's distance.
pub fn distances(rising: &[f64], ln_chances: impl Fn(f64) -> [f64; 2]) -> [f64; 2] {
    let (count, mut squared, mut largest) = (rising.len() as f64, 0.0, 0.0_f64);
    for (before, value) in (0..).map(f64::from).zip(rising) {
        let [ln_below, ln_above] = ln_chances(*value);
        squared -=
            1.0 + ((2.0 * before + 1.0) * ln_below + (2.0 * (count - before) - 1.0) * ln_above) / count;
        largest = largest.max(exp(ln_below) - before / count).max((before + 1.0) / count - exp(ln_below));
    }
    [squared, largest * count.sqrt()]
}
