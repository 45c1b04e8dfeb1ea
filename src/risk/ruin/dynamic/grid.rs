//! Bellman's equation on one grid of capitals. With the survival probability V scaled to V(0) = 1,
//! its slope g at a capital s is the least, over the retentions b ≤ s, of
//!
//! ∫₀ᵇ g(s − x)·S(x) dx / (c − ρπ(b)),
//!
//! unless (∫₀ˢ g(s − x)·S(x) dx + S(s)) / c, for no cover, is less. g is taken as linear between grid
//! points, and S is integrated exactly against it.

use super::Market;
use crate::math::ln;
use crate::risk::severity::GridCell;

pub struct Grid {
    pub step: f64,
    pub premium: f64,
    pub price: f64,
    /// What each cell of S gives to its near end and to its far end.
    pub weights: Vec<(f64, f64)>,
    /// ρπ at each point.
    pub costs: Vec<f64>,
    /// g at each point.
    pub slopes: Vec<f64>,
    /// g(0), which the first of the `slopes` averages with what follows.
    pub first_slope: f64,
    /// The integral of g beyond each point.
    remainders: Vec<f64>,
    adjustment: f64,
}

impl Grid {
    /// There is a point at the start of each cell. Beyond the last, g falls at the rate of `adjustment`.
    pub fn solve(market: &Market, step: f64, cells: &[GridCell], adjustment: f64) -> Self {
        let split = |cell: &GridCell| (cell.area - cell.moment / step, cell.moment / step);
        let mut costs = vec![market.reinsurance_premium(step * cells.len() as f64); cells.len() + 1];
        for (index, cell) in cells.iter().enumerate().rev() {
            costs[index] = costs[index + 1] + market.price * cell.area;
        }
        let mut grid = Self {
            step,
            premium: market.premium,
            price: market.price,
            weights: cells.iter().map(split).collect(),
            costs,
            slopes: Vec::new(),
            first_slope: market.claims.survival(0.0) / market.premium,
            remainders: Vec::new(),
            adjustment,
        };
        grid.slopes = grid.find_slopes();
        grid.remainders = grid.integrate_slopes();
        grid
    }

    pub fn last(&self) -> usize {
        self.weights.len() - 1
    }

    /// S around a point. An average keeps its area where it jumps or falls steeply.
    pub fn exceedance(&self, point: usize) -> f64 {
        let after = self.weights[point].0;
        let before = point.checked_sub(1).map_or(after, |cell| self.weights[cell].1);
        (before + after) / self.step
    }

    /// The objective has several dips, so every retention is tried. One running sum serves them all.
    fn find_slopes(&self) -> Vec<f64> {
        let premium = self.premium;
        // The term of the unknown slope moves below the line.
        let (own_weight, first_far) = self.weights[0];
        let reciprocal = |cost: &f64| 1.0 / (premium - cost - own_weight).max(0.0);
        let reciprocals: Vec<f64> = self.costs.iter().map(reciprocal).collect();
        let mut slopes = vec![self.exceedance(0) / premium];
        for point in 1..=self.last() {
            let mut later = slopes[point - 1];
            let mut sum = first_far * later;
            let mut least = sum * reciprocals[1];
            for retention in 2..=point {
                let ((near, far), earlier) = (self.weights[retention - 1], slopes[point - retention]);
                sum += near * later + far * earlier;
                later = earlier;
                let candidate = sum * reciprocals[retention];
                least = if candidate < least { candidate } else { least };
            }
            slopes.push(least.min((sum + self.exceedance(point)) / (premium - own_weight)));
        }
        slopes
    }

    fn integrate_slopes(&self) -> Vec<f64> {
        let mut remainders = vec![self.slopes[self.last()] / self.adjustment; self.slopes.len()];
        for (point, pair) in self.slopes.windows(2).enumerate().rev() {
            remainders[point] = remainders[point + 1] + self.step * (pair[0] + pair[1]) / 2.0;
        }
        remainders
    }

    pub fn reach(&self) -> f64 {
        self.step * self.last() as f64
    }

    /// The point at or below a capital that is within reach, and the share of a step beyond it.
    pub fn locate(&self, capital: f64) -> (usize, f64) {
        let point = ((capital / self.step) as usize).min(self.last() - 1);
        (point, capital / self.step - point as f64)
    }

    /// ln ψ, from the slopes beyond the capital, so that nothing is subtracted from one.
    pub fn ln_ruin(&self, capital: f64) -> f64 {
        let within = capital.min(self.reach());
        let (point, share) = self.locate(within);
        let (left, right) = (self.slopes[point], self.slopes[point + 1]);
        let to_next = (1.0 - share) * self.step * (left + share * (right - left) + right) / 2.0;
        let ruin = (self.remainders[point + 1] + to_next) / (1.0 + self.remainders[0]);
        ln(ruin) - self.adjustment * (capital - within)
    }

    /// What each retention on the grid makes of g at a point, as a multiple of the least. It has no
    /// value where the retention is unaffordable.
    pub fn objective(&self, point: usize) -> impl Iterator<Item = Option<f64>> {
        let mut sum = 0.0;
        (1..=self.last()).map(move |retention| {
            if retention <= point {
                let (near, far) = self.weights[retention - 1];
                sum += near * self.slopes[point + 1 - retention] + far * self.slopes[point - retention];
            }
            let ruinous = if retention > point { self.exceedance(point) } else { 0.0 };
            let net = self.premium - self.costs[retention];
            (net > 0.0).then(|| (sum + ruinous) / (net * self.slopes[point]))
        })
    }
}

#[cfg(test)]
mod tests {
    use std::rc::Rc;

    use super::*;
    use crate::math::{assert_close, exp};
    use crate::risk::severity::{Exponentials, grid_cells};

    #[test]
    fn with_no_affordable_cover_it_gives_the_formula_for_exponential_claims() {
        let market = Market::new(Rc::new(Exponentials::single(1.0)), 0.5, 1e12);
        let grid = Grid::solve(&market, 0.01, &grid_cells(&*market.claims, 0.01, 1000), 1.0 / 3.0);
        for capital in [0.0, 1.234, 5.0, 15.0] {
            assert_close(exp(grid.ln_ruin(capital)), exp(-capital / 3.0) / 1.5, 5e-5);
        }
    }
}
