//! ψ from its renewal equation, (1 + loading)·ψ(u) = H(u) + ∫₀ᵘ ψ(u − y)·h(y) dy, where h is the
//! density of a ladder height and H its tail.
//!
//! ψ is taken as linear between grid points, and h is integrated exactly against it. Every term is
//! positive, so a probability of 10⁻²⁰⁰ is as accurate, relatively, as one of a half.

use super::Book;
use super::reference::{SMALLEST, above_underflow};
use crate::math::extrapolate::to_zero_step;
use crate::math::grid::cubic_weights;
use crate::math::{dot, exp, ln};
use crate::report::Estimate;
use crate::risk::severity::{GridCell, grid_cells};

/// The ladder heights on one grid. It serves every loading.
pub struct Kernel {
    step: f64,
    /// H at each point.
    pub tails: Vec<f64>,
    /// The share of each cell's probability that goes to its far end.
    far: Vec<f64>,
    /// The weight of the point 1, 2, … steps back, furthest first.
    reversed: Vec<f64>,
}

impl Kernel {
    pub fn new(book: &Book, reach: f64, steps: usize) -> Self {
        let step = reach / steps as f64;
        Self::of_cells(book, step, &grid_cells(&*book.claims, step, steps))
    }

    fn of_cells(book: &Book, step: f64, cells: &[GridCell]) -> Self {
        let mut tails = vec![book.ladder_tail(step * cells.len() as f64); cells.len() + 1];
        for (k, cell) in cells.iter().enumerate().rev() {
            tails[k] = tails[k + 1] + cell.area / book.mean;
        }
        let far: Vec<f64> = cells.iter().map(|cell| cell.moment / step / book.mean).collect();
        let weight = |k: usize| cells[k].area / book.mean - far[k] + far[k - 1];
        let reversed = (1..cells.len()).rev().map(weight).skip_while(|w| *w == 0.0).collect();
        Self { step, tails, far, reversed }
    }

    pub fn solve(&self, loading: f64) -> Solution {
        // 1 + loading less the weight of the point itself, written without the subtraction.
        let diagonal = loading + self.tails[1] + self.far[0];
        let mut values = vec![1.0 / (1.0 + loading)];
        for n in 1..self.tails.len() {
            let reach = self.reversed.len().min(n - 1);
            let inner = dot(&self.reversed[self.reversed.len() - reach..], &values[n - reach..]);
            let value = (self.tails[n] + self.far[n - 1] * values[0] + inner) / diagonal;
            if value < SMALLEST / 1e10 {
                break;
            }
            values.push(value);
        }
        Solution { step: self.step, values, points: self.tails.len() }
    }
}

pub struct Solution {
    step: f64,
    /// ψ at each point, until it underflows.
    values: Vec<f64>,
    points: usize,
}

impl Solution {
    /// ln ψ, by a cubic through the four nearest points.
    pub fn ln_at(&self, capital: f64) -> f64 {
        let (first, weights) = cubic_weights(capital / self.step, self.points);
        let Some(values) = self.values.get(first..first + 4) else { return f64::NEG_INFINITY };
        weights.iter().zip(values).map(|(weight, value)| weight * ln(*value)).sum()
    }
}

/// Kernels at steps h, 2h and 4h.
pub struct NestedKernels([Kernel; 3]);

impl NestedKernels {
    /// `steps` is a multiple of four.
    pub fn new(book: &Book, reach: f64, steps: usize) -> Self {
        let mut step = reach / steps as f64;
        let mut cells = grid_cells(&*book.claims, step, steps);
        Self([(); 3].map(|()| {
            let kernel = Kernel::of_cells(book, step, &cells);
            cells = cells.chunks_exact(2).map(|pair| pair[0].joined(pair[1], step)).collect();
            step *= 2.0;
            kernel
        }))
    }

    pub fn solve(&self, loading: f64) -> NestedSolutions {
        NestedSolutions(self.0.each_ref().map(|kernel| kernel.solve(loading)))
    }
}

pub struct NestedSolutions([Solution; 3]);

impl NestedSolutions {
    /// ln ψ and its error. Extrapolating the logarithm also corrects a tail's rate of decay.
    pub fn ln_at(&self, capital: f64) -> (f64, f64) {
        let logs = self.0.each_ref().map(|solution| solution.ln_at(capital));
        if logs.iter().any(|value| value.is_infinite()) {
            return (f64::NEG_INFINITY, 0.0);
        }
        let (value, error) = to_zero_step(logs);
        // The cells themselves are good to about nine digits.
        (value.min(0.0), error + 1e-9 * (1.0 - value))
    }

    pub fn at(&self, capital: f64) -> Estimate {
        let (ln_value, error) = self.ln_at(capital);
        let (value, highest) = (exp(ln_value), exp((ln_value + error).min(0.0)));
        if highest < SMALLEST {
            return above_underflow(0.0);
        }
        Estimate::numerical(value, (highest - value).max(value * error.min(1.0)))
    }
}
