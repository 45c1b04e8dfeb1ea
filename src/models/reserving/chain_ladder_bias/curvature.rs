//! The bias to second order: half of each cell's variance, times the curvature of the forecast in that cell.

use super::truth::Truth;

pub struct SecondOrder {
    pub by_origin: Vec<f64>,
    /// What each known cell adds to the total, by origin and lag.
    pub by_cell: Vec<Vec<f64>>,
}

/// The second derivative, in one cell, of the product of the factors from each step onward.
fn curvatures(sums: &[(f64, f64)], lag: usize, latest_lag: usize) -> Vec<f64> {
    let mut found = vec![0.0; sums.len() + 1];
    // Of the product Y: Y″ = Y·((ln Y)′² + (ln Y)″).
    let (mut product, mut slope, mut bend) = (1.0, 0.0, 0.0);
    for (step, &(below, above)) in sums.iter().enumerate().rev() {
        product *= above / below;
        let inverse =
            |sum: f64, last_lag: usize| if step < latest_lag && lag <= last_lag { 1.0 / sum } else { 0.0 };
        let (from_below, from_above) = (inverse(below, step), inverse(above, step + 1));
        slope += from_above - from_below;
        bend += (from_below - from_above) * (from_below + from_above);
        found[step] = product * (slope * slope + bend).max(0.0);
    }
    found
}

impl SecondOrder {
    pub fn of(truth: &Truth) -> Self {
        let (triangle, sums) = (&truth.triangle, truth.sums());
        let paid: Vec<f64> = triangle.origins().map(|origin| truth.paid(origin)).collect();
        let (mut by_origin, mut by_cell) = (vec![0.0; paid.len()], vec![Vec::new(); paid.len()]);
        for (row, lag) in truth.past() {
            let half_variance = truth.variance(truth.means[row][lag]) / 2.0;
            // A cell on the latest diagonal is in no denominator, and its curvature only rounding.
            let is_latest = lag == triangle.latest_lag(row);
            let curvatures = curvatures(&sums, lag, if is_latest { 0 } else { triangle.latest_lag(row) });
            let part = |origin: usize| paid[origin] * half_variance * curvatures[triangle.latest_lag(origin)];
            triangle.origins().for_each(|origin| by_origin[origin] += part(origin));
            by_cell[row].push(triangle.origins().map(part).sum());
        }
        Self { by_origin, by_cell }
    }

    pub fn total(&self) -> f64 {
        self.by_origin.iter().sum()
    }
}
