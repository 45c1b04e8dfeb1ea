//! Gauss-Legendre quadrature. The crates on offer are not adaptive or bring in nalgebra.

use std::f64::consts::PI;
use std::sync::LazyLock;

use super::cos;

const ORDER: u32 = 10;
const RELATIVE_TOLERANCE: f64 = 1e-12;
const MAX_SPLITS: u32 = 300;

/// Nodes and weights of the ten-point rule on [0, 1].
static RULE: LazyLock<Vec<(f64, f64)>> = LazyLock::new(|| (0..ORDER).map(legendre_node).collect());

/// Nodes and weights of the three-point rule on [0, 1], for cells that are known to be smooth.
pub const THREE_POINTS: [(f64, f64); 3] =
    [(0.112_701_665_379_258_3, 5.0 / 18.0), (0.5, 8.0 / 18.0), (0.887_298_334_620_741_7, 5.0 / 18.0)];

/// One root of the Legendre polynomial by Newton's method, with its weight.
fn legendre_node(index: u32) -> (f64, f64) {
    let order = f64::from(ORDER);
    let mut x = cos(PI * (f64::from(index) + 0.75) / (order + 0.5));
    let mut slope = 0.0;
    for _ in 0..8 {
        let (mut below, mut value) = (1.0, x);
        for n in (2..=ORDER).map(f64::from) {
            (below, value) = (value, ((2.0 * n - 1.0) * x * value - (n - 1.0) * below) / n);
        }
        slope = order * (x * value - below) / (x * x - 1.0);
        x -= value / slope;
    }
    ((1.0 - x) / 2.0, 1.0 / ((1.0 - x * x) * slope * slope))
}

/// The nodes and weights of the ten-point rule on an interval.
pub fn nodes(from: f64, to: f64) -> impl Iterator<Item = (f64, f64)> {
    RULE.iter().map(move |(node, weight)| (from + node * (to - from), weight * (to - from)))
}

/// The same on each of so many equal panels.
pub fn panel_nodes(from: f64, to: f64, panels: usize) -> impl Iterator<Item = (f64, f64)> {
    let edge = move |panel: usize| from + (to - from) * panel as f64 / panels as f64;
    (0..panels).flat_map(move |panel| nodes(edge(panel), edge(panel + 1)))
}

fn apply_rule(function: &dyn Fn(f64) -> f64, from: f64, to: f64) -> f64 {
    nodes(from, to).map(|(x, weight)| weight * function(x)).sum()
}

struct Panel {
    from: f64,
    to: f64,
    value: f64,
    error: f64,
}

/// The two halves of a panel, which share the difference from its `value` as their error.
fn halves(function: &dyn Fn(f64) -> f64, from: f64, to: f64, value: f64) -> [Panel; 2] {
    let middle = (from + to) / 2.0;
    let left = apply_rule(function, from, middle);
    let right = apply_rule(function, middle, to);
    let error = (left + right - value).abs() / 2.0;
    [Panel { from, to: middle, value: left, error }, Panel { from: middle, to, value: right, error }]
}

/// The integral from the first of the rising `edges` to the last, to about twelve digits.
///
/// The worst panel is halved until the total settles. Put an edge at every kink, and near every
/// peak that is narrow enough to fall between the nodes.
pub fn integrate(function: &dyn Fn(f64) -> f64, edges: &[f64]) -> f64 {
    let mut panels = Vec::new();
    for pair in edges.windows(2).filter(|pair| pair[0] < pair[1]) {
        panels.extend(halves(function, pair[0], pair[1], apply_rule(function, pair[0], pair[1])));
    }
    for _ in 0..MAX_SPLITS {
        let size: f64 = panels.iter().map(|panel| panel.value.abs()).sum();
        let error: f64 = panels.iter().map(|panel| panel.error).sum();
        if !size.is_finite() || error <= RELATIVE_TOLERANCE * size + 1e-305 {
            break;
        }
        let by_error = |a: &usize, b: &usize| panels[*a].error.total_cmp(&panels[*b].error);
        let Some(worst) = (0..panels.len()).max_by(by_error) else { break };
        let panel = panels.swap_remove(worst);
        panels.extend(halves(function, panel.from, panel.to, panel.value));
    }
    panels.iter().map(|panel| panel.value).sum()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::{assert_close, exp};

    #[test]
    fn handles_smooth_kinked_and_singular_integrands() {
        assert_close(integrate(&exp, &[0.0, 3.0]), exp(3.0) - 1.0, 1e-14);
        assert_close(integrate(&|x| (x - 0.3).abs(), &[0.0, 1.0]), 0.29, 1e-11);
        assert_close(integrate(&f64::sqrt, &[0.0, 1.0]), 2.0 / 3.0, 1e-12);
    }
}
