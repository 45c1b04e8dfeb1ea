//! A quantile function as a table of polynomials, so that a draw needs no `exp`, `ln` or rejection.
//!
//! 64 random bits, read as a signed number, give the nearer tail and the probability within it. The
//! leading bits of that number as a float pick a cell, so cells narrow towards both ends of the
//! law. A cell that fails its check, and the far tails, use the quantile function itself.

use wide::f64x2;

use super::random::Random;

/// Each halving of the tail probability has two to this power cells.
const CELL_BITS: u32 = 3;
const HALVINGS: u64 = 14;
const PLACE_BITS: u32 = 52 - CELL_BITS;
/// The signed number for a probability of one.
const ONE: f64 = (1_u128 << 64) as f64;
/// The leading bits, without the sign, of the first cell.
const FIRST: u64 = ((ONE / 2.0).to_bits() >> PLACE_BITS) - (HALVINGS << CELL_BITS);
/// The relative error that a cell may have.
const TOLERANCE: f64 = 1e-7;
/// A call of the quantile function is about this many draws' work.
const EXACT_COST: f64 = 500.0;
/// The extrema of the fifth Chebyshev polynomial on [0, 1]. With both ends among them, no kink or
/// jump can hide beyond the last.
const NODES: [f64; 6] = [0.0, 0.095_491_5, 0.345_491_5, 0.654_508_5, 0.904_508_5, 1.0];
const CHECKS: [f64; 2] = [0.21, 0.5];

/// A polynomial of degree five, as pairs of an even and an odd coefficient.
#[derive(Clone, Copy)]
struct Cell([f64x2; 3]);

impl Cell {
    const FAILED: Self = Self([f64x2::new([f64::NAN; 2]); 3]);

    /// Through the `values` at `NODES` times `width`, by Newton's divided differences.
    fn through(mut values: [f64; 6], width: f64) -> Self {
        let places = NODES.map(|node| node * width);
        for order in 1..6 {
            for k in (order..6).rev() {
                values[k] = (values[k] - values[k - 1]) / (places[k] - places[k - order]);
            }
        }
        for order in (0..5).rev() {
            for k in order..5 {
                values[k] -= places[order] * values[k + 1];
            }
        }
        Self([0, 2, 4].map(|even| f64x2::new([values[even], values[even + 1]])))
    }

    /// The even and the odd powers are summed side by side in one SIMD register.
    #[inline]
    fn at(&self, place: f64) -> f64 {
        let ([low, middle, high], square) = (self.0, f64x2::splat(place * place));
        let [even, odd] = (low + square * (middle + square * high)).to_array();
        even + place * odd
    }
}

pub struct Inversion {
    /// From the far tails inwards, with the upper and the lower tail in turn.
    cells: Vec<Cell>,
    upper_quantile: Box<dyn Fn(f64) -> f64>,
    /// The probability of a cell that failed.
    failed: f64,
}

impl Inversion {
    pub fn new(upper_quantile: Box<dyn Fn(f64) -> f64>) -> Self {
        let mut table = Self { cells: Vec::new(), upper_quantile, failed: 0.0 };
        // Values far below the body of the law need no digits of their own.
        let negligible = 0.01 * (table.upper_quantile)(0.25).abs();
        for leading in FIRST..FIRST + (HALVINGS << CELL_BITS) {
            let [start, end] = [leading, leading + 1].map(|bits| f64::from_bits(bits << PLACE_BITS));
            for sign in [1.0, -1.0] {
                let cell = table.fit(sign * start, sign * (end - start), negligible);
                table.failed += if cell.is_none() { (end - start) / ONE } else { 0.0 };
                table.cells.push(cell.unwrap_or(Cell::FAILED));
            }
        }
        table
    }

    fn fit(&self, start: f64, width: f64, negligible: f64) -> Option<Cell> {
        let cell = Cell::through(NODES.map(|node| self.exact(start + node * width)), width);
        let agrees = |share: f64| {
            let exact = self.exact(start + share * width);
            (cell.at(share * width) - exact).abs() <= TOLERANCE * (exact.abs() + negligible)
        };
        CHECKS.into_iter().all(agrees).then_some(cell)
    }

    pub fn cost(&self) -> f64 {
        1.0 + EXACT_COST * self.failed
    }

    #[inline]
    pub fn draw(&self, random: &mut Random) -> f64 {
        self.at(random.bits() as i64 as f64)
    }

    pub fn exceeded_with(&self, tail: f64) -> f64 {
        // A probability too small for 64 bits keeps its digits here.
        if tail < 1e-9 {
            return (self.upper_quantile)(tail);
        }
        self.at(ONE * if tail < 0.5 { tail } else { tail - 1.0 })
    }

    #[inline]
    fn at(&self, signed: f64) -> f64 {
        let bits = signed.to_bits();
        let leading = (bits << 1 >> (PLACE_BITS + 1)) as u32;
        let index = leading.wrapping_sub(FIRST as u32) << 1 | (bits >> 63) as u32;
        if let Some(cell) = self.cells.get(index as usize) {
            let value = cell.at(signed - f64::from_bits(bits >> PLACE_BITS << PLACE_BITS));
            if !value.is_nan() {
                return value;
            }
        }
        self.exact(signed)
    }

    #[cold]
    fn exact(&self, signed: f64) -> f64 {
        let tail =
            if signed < 0.0 { (1.0 + signed / ONE).min(1.0_f64.next_down()) } else { signed.max(1.0) / ONE };
        (self.upper_quantile)(tail)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::grid::geometric;
    use crate::math::{assert_close, pow};

    fn check(upper_quantile: fn(f64) -> f64) -> Inversion {
        let table = Inversion::new(Box::new(upper_quantile));
        for tail in geometric(1e-9, 0.5, 5000) {
            assert_close(table.at(tail * ONE), upper_quantile(tail), 2e-7);
            assert_close(table.at(-tail * ONE), upper_quantile(1.0 - tail), 2e-7);
        }
        table
    }

    #[test]
    fn a_heavy_tail_is_tabulated_throughout() {
        assert_eq!(check(|tail| pow(tail, -1.0 / 1.1)).cost(), 1.0);
    }

    #[test]
    fn a_kink_and_a_jump_stay_sharp() {
        let table = check(|tail| if tail > 0.7001 { 0.5 } else { (1.0 / tail).min(12.3) });
        assert!(table.failed > 0.0 && table.failed < 0.05);
    }
}
