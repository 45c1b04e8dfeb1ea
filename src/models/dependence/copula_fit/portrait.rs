//! What one copula looks like.

use crate::math::grid::linear;
use crate::models::dependence::clouds::{rank_axes, rank_chart};
use crate::report::Unit::{Fraction, Number, Probability};
use crate::report::format::percent;
use crate::report::{Answer, Axis, Cell, Chart, HeatMap, ReportBuilder, Series, Style, Table};
use crate::risk::copula::Copula;

const STEPS: usize = 40;
/// Smaller densities share the darkest colour.
const LEAST_DENSITY: f64 = 0.02;

pub fn add_measures([tau, upper, lower]: [Answer; 3], are_large: bool, report: &mut ReportBuilder) {
    report.headline_if(are_large, "kendall_tau", "Kendall's τ of the copula", Number.of(tau));
    report.headline("upper_tail_dependence", "Upper tail dependence", Number.of(upper));
    report.headline_if(are_large, "lower_tail_dependence", "Lower tail dependence", Number.of(lower));
}

pub fn add_charts(copula: Copula, names: [&str; 2], report: &mut ReportBuilder) {
    let grid = std::cell::LazyCell::new(|| copula.grid(STEPS));
    report.chart("density", || density(&grid, names));
    report.chart("contours", || contours(&grid, names));
}

/// As the mass of each cell, which a copula has even where it has no density.
fn density(grid: &[Vec<f64>], names: [&str; 2]) -> Chart {
    let centres = linear(0.5 / STEPS as f64, 1.0 - 0.5 / STEPS as f64, STEPS - 1);
    let mass = |x: f64, y: f64| {
        let [column, row] = [x, y].map(|centre| (centre * STEPS as f64) as usize);
        let mass =
            grid[row + 1][column + 1] - grid[row + 1][column] - grid[row][column + 1] + grid[row][column];
        (mass * (STEPS * STEPS) as f64).max(LEAST_DENSITY)
    };
    let [x, y] = rank_axes(names);
    Chart::of_heat(
        "The copula's density",
        x,
        y,
        HeatMap::graph("Against independence", Number, (centres.clone(), centres), mass).log(),
    )
}

fn contours(grid: &[Vec<f64>], names: [&str; 2]) -> Chart {
    let contour = |level: f64| {
        let crossing = |(column, heights): (usize, &Vec<f64>)| {
            let next = heights.iter().position(|height| *height >= level - 1e-12)?;
            let share = (level - heights[next - 1]) / (heights[next] - heights[next - 1]);
            Some((column as f64 / STEPS as f64, (next as f64 - 1.0 + share) / STEPS as f64))
        };
        // The steep half is the mirror image of the flat one.
        let flat: Vec<(f64, f64)> =
            grid.iter().enumerate().filter_map(crossing).filter(|(x, y)| x >= y).collect();
        let steep = flat.iter().rev().filter(|(x, y)| x > y).map(|(x, y)| (*y, *x));
        Series::scatter(percent(level), steep.chain(flat.iter().copied())).styled(Style::Line)
    };
    rank_chart(
        "Where the chance that both are lower is the same",
        names,
        [0.1, 0.3, 0.5, 0.7, 0.9].map(contour),
    )
}

/// Of those that are extreme-value copulas.
pub fn pickands(copulas: &[(&str, Copula)]) -> Option<Chart> {
    let weights = linear(0.0, 1.0, 50);
    let curve = |(name, copula): &(&str, Copula)| {
        copula.pickands(0.5).map(|_| Series::graph(*name, &weights, |weight| copula.pickands(weight)))
    };
    let curves =
        Some(copulas.iter().filter_map(curve).collect::<Vec<_>>()).filter(|curves| !curves.is_empty())?;
    let bounds = [
        Series::graph("Independence", &weights, |_| 1.0).styled(Style::Dashed),
        Series::graph("Perfect dependence", &weights, |weight| weight.max(1.0 - weight))
            .styled(Style::Dashed),
    ];
    Some(Chart::of_series(
        "Pickands' dependence function",
        Axis::new("w", Number),
        Axis::new("A(w)", Number),
        curves.into_iter().chain(bounds),
    ))
}

pub fn diagonal(copula: Copula) -> Table {
    let table = Table::new("The chance that both risks are below a rank", [("Rank", Fraction)]);
    let mut table = table.with_columns(
        Probability,
        ["This copula", "Independence", "The least possible", "The most possible"],
    );
    for rank in [0.01, 0.05, 0.25, 0.5, 0.75, 0.95, 0.99] {
        table.row_for(
            rank,
            [copula.probability([rank; 2]), rank * rank, f64::max(2.0 * rank - 1.0, 0.0), rank]
                .map(Cell::from),
        );
    }
    table
}
