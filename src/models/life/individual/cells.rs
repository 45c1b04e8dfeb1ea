//! Groups of like policies, and their amounts as whole numbers of a unit.

use crate::math::grid::{geometric, round_up};
use crate::math::{expm1, ln};
use crate::report::Refusal;
use crate::risk::compound::common_span;

pub const MOST_POINTS: usize = 1 << 20;
/// Amounts that must be rounded get a grid of at most this many points, if that keeps the mean.
const ROUNDED_POINTS: f64 = 2e5;
/// The share by which rounding that nobody asked for may move the mean.
const MOST_ROUNDING: f64 = 0.01;
/// The grid leaves out less than this.
const FAR_TAIL: f64 = 1e-17;

#[derive(Clone, Copy)]
pub struct Cell {
    pub amount: f64,
    pub rate: f64,
    pub policies: f64,
}

pub fn mean(cells: &[Cell]) -> f64 {
    cells.iter().map(|cell| cell.amount * cell.policies * cell.rate).sum()
}

pub fn deviation(cells: &[Cell]) -> f64 {
    cells
        .iter()
        .map(|cell| cell.amount * cell.amount * cell.policies * cell.rate * (1.0 - cell.rate))
        .sum::<f64>()
        .sqrt()
}

/// Without the cells that cannot claim, and with like ones joined.
pub fn joined(mut cells: Vec<Cell>) -> Vec<Cell> {
    cells.retain(|cell| cell.amount * cell.rate * cell.policies > 0.0);
    cells.sort_by(|one, other| one.amount.total_cmp(&other.amount).then(one.rate.total_cmp(&other.rate)));
    let join = |like: &[Cell]| Cell { policies: like.iter().map(|cell| cell.policies).sum(), ..like[0] };
    cells.chunk_by(|one, other| (one.amount, one.rate) == (other.amount, other.rate)).map(join).collect()
}

/// Chernoff's bound on where the far tail starts, for the compound Poisson law. It holds for the exact one too.
fn far_end(cells: &[Cell]) -> f64 {
    let largest = cells.iter().map(|cell| cell.amount).fold(0.0, f64::max);
    let bound = |tilt: f64| {
        let cumulant: f64 =
            cells.iter().map(|cell| cell.policies * cell.rate * expm1(tilt * cell.amount / largest)).sum();
        largest * (cumulant - ln(FAR_TAIL)) / tilt
    };
    geometric(1e-4, 40.0, 40).into_iter().map(bound).fold(f64::INFINITY, f64::min).max(largest)
}

pub struct Grid {
    pub unit: f64,
    /// In units, and in rising order of amount.
    pub cells: Vec<Cell>,
    pub points: usize,
    pub is_rounded: bool,
}

impl Grid {
    /// The cells must be joined, and there must be some.
    pub fn new(cells: &[Cell], chosen: Option<f64>) -> Result<Self, Refusal> {
        if let Some(unit) = chosen {
            return Self::in_units(cells, unit);
        }
        let amounts: Vec<f64> = cells.iter().map(|cell| cell.amount).collect();
        if let Some(grid) = common_span(&amounts).and_then(|unit| Self::in_units(cells, unit).ok()) {
            return Ok(grid);
        }
        let keeps_mean =
            |grid: &Self| (grid.unit * mean(&grid.cells) / mean(cells) - 1.0).abs() <= MOST_ROUNDING;
        let with_points =
            |points: f64| Self::in_units(cells, round_up(far_end(cells) / points)).ok().filter(keeps_mean);
        with_points(ROUNDED_POINTS).or_else(|| with_points(1e6)).ok_or_else(|| {
            Refusal::because("a million steps cannot hold the total, unless rounding the amounts moves its mean by over 1%")
        })
    }

    fn in_units(cells: &[Cell], unit: f64) -> Result<Self, Refusal> {
        let is_rounded = cells.iter().any(|cell| {
            (cell.amount / unit - (cell.amount / unit).round()).abs() > 1e-9 * cell.amount / unit
        });
        let cells =
            joined(cells.iter().map(|cell| Cell { amount: (cell.amount / unit).round(), ..*cell }).collect());
        if cells.is_empty() {
            return Err(Refusal::because("every amount would be rounded to nothing"));
        }
        let points = far_end(&cells) + 2.0;
        if points > MOST_POINTS as f64 {
            return Err(Refusal::because("the total would need over a million steps"));
        }
        Ok(Self { unit, cells, points: points as usize, is_rounded })
    }
}
