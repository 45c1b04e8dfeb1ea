//! The strategy and its probability of ruin, from three nested grids.

use super::grid::Grid;
use super::policy::{Retention, Switch};
use super::{Limit, Market};
use crate::math::extrapolate::{refine, to_zero_step};
use crate::math::{exp, ln, roots};
use crate::report::{Answer, Estimate, Refusal};
use crate::risk::ruin::reference::{SMALLEST, above_underflow};
use crate::risk::severity::{Form, grid_cells};

/// With a limiting retention of more mean claims than this, a step would be as large as most claims.
const HIGHEST_LIMIT: f64 = 200.0;
/// Each reach to try, in limiting retentions, with how unsettled the strategy may be at its end.
const REACHES: [(usize, f64); 5] = [(12, 1e-3), (24, 1e-2), (48, 1e-2), (96, 1e-2), (160, f64::INFINITY)];
/// Each number of steps to try, with the relative error at which it is accepted.
const STAGES: [(usize, f64); 2] = [(1920, 1e-3), (7680, f64::INFINITY)];
/// The strategy is read at so many capitals.
const READINGS: usize = 240;
/// A number of steps is a multiple of this, so that the coarsest grid has a point for each reading.
const BLOCK: usize = 4 * READINGS;
const MOST_STEPS: usize = 16 * BLOCK;

pub struct Solution {
    /// At steps h, 2h and 4h.
    grids: [Grid; 3],
    pub market: Market,
    pub limit: Limit,
}

impl Market {
    /// `step` is that of the finest grid, if it is not left to be chosen here.
    pub fn solve(&self, step: Option<f64>) -> Result<Solution, Refusal> {
        let limit = self.limit()?;
        if limit.retention > HIGHEST_LIMIT * self.claims.mean() {
            let reason = "cover is so dear that the retention settles above 200 mean claims, beyond the grid";
            return Err(Refusal::because(reason));
        }
        let with_steps = |steps: usize| {
            let solution = until_settled(limit, &|reach| self.solve_on(limit, reach, steps));
            let errors = [0.0, 1.0, 4.0].map(|share| solution.ln_ruin(share * limit.retention).1);
            (solution, errors.into_iter().fold(0.0, f64::max))
        };
        let solution = match step {
            Some(step) => until_settled(limit, &|reach| {
                let blocks = (reach / step / BLOCK as f64).ceil() as usize;
                let steps = (blocks * BLOCK).min(MOST_STEPS);
                self.solve_on(limit, step * steps as f64, steps)
            }),
            None => refine(&STAGES, with_steps),
        };
        if solution.awaits_cover() {
            return Err(Refusal::because("cover starts only at a capital beyond the grid"));
        }
        Ok(solution)
    }

    fn solve_on(&self, limit: Limit, reach: f64, steps: usize) -> Solution {
        let mut step = reach / steps as f64;
        let mut cells = grid_cells(&*self.claims, step, steps + 4);
        let grids = [1, 2, 4].map(|width| {
            let grid = Grid::solve(self, step, &cells[..=steps / width], limit.adjustment);
            cells = cells.chunks_exact(2).map(|pair| pair[0].joined(pair[1], step)).collect();
            step *= 2.0;
            grid
        });
        Solution { grids, market: self.clone(), limit }
    }
}

fn until_settled(limit: Limit, solve_up_to: &dyn Fn(f64) -> Solution) -> Solution {
    refine(&REACHES, |reach| {
        let solution = solve_up_to(reach as f64 * limit.retention);
        let unsettled = if solution.awaits_cover() { f64::INFINITY } else { solution.unsettled() };
        let is_longest = solution.grids[0].last() == MOST_STEPS;
        (solution, if is_longest { 0.0 } else { unsettled })
    })
}

impl Limit {
    /// The least step with which a grid reaches far enough, and the greatest that still sees the retention.
    pub fn step_range(self) -> (f64, f64) {
        let shortest_reach = REACHES[0].0 as f64 * self.retention;
        (shortest_reach / MOST_STEPS as f64, self.retention / 12.0)
    }
}

impl Solution {
    pub fn reach(&self) -> f64 {
        self.grids[0].reach()
    }

    /// Point masses make g jump, so the error is then of the order of a step.
    fn has_jumps(&self) -> bool {
        matches!(self.market.claims.form(), Form::Points(_) | Form::Capped(_))
    }

    /// Whether the grid ends with no cover, though the limiting retention would cede something.
    fn awaits_cover(&self) -> bool {
        let grid = &self.grids[0];
        let is_uncovered = matches!(grid.retention_at(grid.last()), Retention::NoCover);
        is_uncovered && self.market.claims.survival(self.limit.retention) > 1e-9
    }

    /// How far g is, near the end of the grid, from falling by a factor of ρ over the limiting retention.
    /// With cheap cover g falls slowly, and the same gap matters more.
    fn unsettled(&self) -> f64 {
        let ending = |halves: usize| {
            let gap = |grid: &Grid| {
                let width = (self.limit.retention / grid.step).round() as usize;
                let end = grid.last() - halves * width / 2;
                ln(grid.slopes[end - width] / (grid.price * grid.slopes[end]))
            };
            to_zero_step(self.grids.each_ref().map(gap)).0.abs()
        };
        ending(0).max(ending(1)) / (2.0 * ln(self.market.price)).min(1.0)
    }

    /// ln ψ and its error.
    fn ln_ruin(&self, capital: f64) -> (f64, f64) {
        let [fine, middle, coarse] = self.grids.each_ref().map(|grid| grid.ln_ruin(capital));
        let (value, error) = to_zero_step([fine, middle, coarse]);
        // The switches fall anywhere between points, so the grids do not close in evenly.
        let spread = (fine - middle).abs().max((middle - coarse).abs() / 4.0);
        let uneven = spread * if self.has_jumps() { 3.0 } else { 0.5 };
        let share_beyond = exp((self.grids[0].ln_ruin(self.reach()) - fine).min(0.0));
        (value.min(0.0), error.max(uneven) + 2.0 * self.unsettled() * share_beyond + 1e-8 * (1.0 - value))
    }

    pub fn ruin_probability(&self, capital: f64) -> Estimate {
        if self.grids[0].ln_ruin(capital) < ln(SMALLEST) - 5.0 {
            return above_underflow(0.0);
        }
        let (value, error) = self.ln_ruin(capital);
        Estimate::numerical(value, error).map(|value| exp(value.min(0.0)))
    }

    /// The least capital that holds ψ to `target`.
    pub fn capital_for(&self, target: f64) -> Estimate {
        let root = |side: f64| {
            let gap = |capital: f64| {
                let (value, error) = self.ln_ruin(capital);
                ln(target) - value - side * error
            };
            let found = (gap(0.0) < 0.0).then(|| roots::solve_positive(gap, self.limit.retention));
            found.flatten().unwrap_or(0.0)
        };
        let [low, capital, high] = [-1.0, 0.0, 1.0].map(root);
        Estimate::numerical(capital, (high - capital).max(capital - low))
    }

    pub fn retention(&self, capital: f64) -> Retention {
        self.retention_on(&self.grids[0], capital)
    }

    fn retention_on(&self, grid: &Grid, capital: f64) -> Retention {
        if capital <= self.reach() {
            return grid.retention(capital);
        }
        if self.cover_lasts() { Retention::Below(self.limit.retention) } else { Retention::NoCover }
    }

    /// Whether any claim is large enough to reach the limiting retention.
    pub fn cover_lasts(&self) -> bool {
        self.market.claims.survival(self.limit.retention) > 0.0
    }

    /// Infinite for no cover.
    pub fn retention_amount(&self, capital: f64) -> Estimate {
        let (retention, step) = (self.retention(capital), self.grids[0].step);
        let amount = retention.amount(capital);
        if !matches!(retention, Retention::Below(_)) {
            return Estimate::numerical(amount, 0.0);
        }
        let rougher = self.retention_on(&self.grids[1], capital).amount(capital).min(capital);
        let unsettled =
            if capital > self.reach() { 2.0 * self.unsettled() / self.limit.adjustment } else { 0.0 };
        Estimate::numerical(amount, 2.0 * (amount - rougher).abs() + self.doubt() * step + unsettled)
    }

    /// The least error of a capital or a retention, in steps.
    fn doubt(&self) -> f64 {
        if self.has_jumps() { 1.0 } else { 0.05 }
    }

    /// Whether a capital is so near a switch that the kind of retention is in doubt.
    pub fn is_borderline(&self, capital: f64) -> bool {
        let nearby = [-1.0, 1.0].map(|side| (capital + side * self.grids[0].step).max(0.0));
        !self.retention(nearby[0]).is_like(self.retention(nearby[1]))
    }

    /// The first capital with a switch of the wanted sort.
    pub fn first_switch(&self, is_wanted: &dyn Fn(&Switch) -> bool, absence: &str) -> Answer {
        let first =
            |grid: &Grid| switches(grid).find(|switch| is_wanted(switch)).map(|switch| switch.capital);
        let capital = first(&self.grids[0]).ok_or_else(|| Refusal::because(absence))?;
        let step = self.grids[0].step;
        let moved = first(&self.grids[1]).map_or(step, |rougher| (rougher - capital).abs());
        Ok(Estimate::numerical(capital, 2.0 * moved + self.doubt() * step))
    }

    /// Rising capitals from zero to the reach, with the retention at each. A switch is there twice.
    pub fn strategy(&self) -> Vec<(f64, Retention)> {
        let grid = &self.grids[0];
        let mut strategy: Vec<(f64, Retention)> = Vec::new();
        let mut earlier = 0;
        for (point, retention) in readings(grid) {
            if let Some(&(last, _)) = strategy.last().filter(|(_, kind)| !kind.is_like(retention)) {
                let switch = grid.switch(earlier, point);
                let capital = switch.capital.max(last);
                strategy.extend([(capital, switch.before), (capital, switch.after)]);
            }
            strategy.push((point as f64 * grid.step, retention));
            earlier = point;
        }
        strategy
    }

    /// Bellman's objective against the retention, at the grid's point below a capital within reach.
    pub fn objective(&self, capital: f64) -> impl Iterator<Item = (f64, Option<f64>)> {
        let grid = &self.grids[0];
        let values = grid.objective(grid.locate(capital).0);
        values.enumerate().map(|(index, value)| ((index + 1) as f64 * grid.step, value))
    }
}

fn readings(grid: &Grid) -> impl Iterator<Item = (usize, Retention)> {
    (0..=grid.last()).step_by(grid.last() / READINGS).map(|point| (point, grid.retention_at(point)))
}

fn switches(grid: &Grid) -> impl Iterator<Item = Switch> {
    let mut earlier = (0, Retention::NoCover);
    readings(grid).filter_map(move |(point, retention)| {
        let (before, kind) = std::mem::replace(&mut earlier, (point, retention));
        (!kind.is_like(retention)).then(|| grid.switch(before, point))
    })
}
