//! A quantile function as tables of polynomials, so that a draw needs no `exp`, `ln` or rejection.
//!
//! 64 random bits, read as a signed number, give the nearer tail and the probability within it. Their
//! first bits pick one of many equal cells, each with a cubic. Where a cubic would not do, the
//! leading bits of the number as a float pick a cell of a second table, whose cells narrow towards both
//! ends of the law. Where that fails its check too, and in the far tails, the function itself is called.

use wide::f64x2;

use super::random::Random;

/// The first table has two to this power cells.
const EVEN_BITS: u32 = 11;
const EVEN_WIDTH: u64 = 1 << (64 - EVEN_BITS);
/// In the second, each halving of the tail probability has two to this power cells.
const GRADED_BITS: u32 = 3;
const HALVINGS: u64 = 14;
const PLACE_BITS: u32 = 52 - GRADED_BITS;
/// The signed number for a probability of one.
const ONE: f64 = (1_u128 << 64) as f64;
/// The leading bits, without the sign, of the first graded cell.
const FIRST: u64 = ((ONE / 2.0).to_bits() >> PLACE_BITS) - (HALVINGS << GRADED_BITS);
/// The relative error that each table may add.
const TOLERANCE: f64 = 1e-7;
/// A call of the quantile function is about this many draws' work.
const EXACT_COST: f64 = 500.0;
/// The extrema of Chebyshev polynomials on [0, 1]. With both ends among them, no kink or jump can
/// hide beyond the last.
const CUBIC_NODES: [f64; 4] = [0.0, 0.25, 0.75, 1.0];
const QUINTIC_NODES: [f64; 6] = [0.0, 0.095_491_5, 0.345_491_5, 0.654_508_5, 0.904_508_5, 1.0];
const CHECKS: [f64; 2] = [0.17, 0.5];

/// A polynomial, as pairs of an even and an odd coefficient.
#[derive(Clone, Copy)]
struct Cell<const PAIRS: usize>([f64x2; PAIRS]);

impl<const PAIRS: usize> Cell<PAIRS> {
    const FAILED: Self = Self([f64x2::new([f64::NAN; 2]); PAIRS]);

    /// Through the `function` at the `nodes` times `width`, by Newton's divided differences. `None`
    /// if it strays from the function, which needs no digits of its own below `negligible`.
    fn fit<const N: usize>(
        function: impl Fn(f64) -> f64,
        nodes: [f64; N],
        width: f64,
        negligible: f64,
    ) -> Option<Self> {
        let places = nodes.map(|node| node * width);
        let mut values = places.map(&function);
        for order in 1..N {
            for k in (order..N).rev() {
                values[k] = (values[k] - values[k - 1]) / (places[k] - places[k - order]);
            }
        }
        for order in (0..N - 1).rev() {
            for k in order..N - 1 {
                values[k] -= places[order] * values[k + 1];
            }
        }
        let cell = Self(std::array::from_fn(|pair| f64x2::new([values[2 * pair], values[2 * pair + 1]])));
        let agrees = |place: f64| {
            let exact = function(place);
            (cell.at(place) - exact).abs() <= TOLERANCE * (exact.abs() + negligible)
        };
        CHECKS.into_iter().all(|share| agrees(share * width)).then_some(cell)
    }

    /// The even and the odd powers are summed side by side in one SIMD register.
    #[inline]
    fn at(&self, place: f64) -> f64 {
        let square = f64x2::splat(place * place);
        let lower = self.0[..PAIRS - 1].iter().rev();
        let [even, odd] = lower.fold(self.0[PAIRS - 1], |sum, pair| *pair + square * sum).to_array();
        even + place * odd
    }
}

pub struct Inversion {
    even: Box<[Cell<2>; 1 << EVEN_BITS]>,
    /// From the far tails inwards, with the upper and the lower tail in turn.
    graded: Vec<Cell<3>>,
    upper_quantile: Box<dyn Fn(f64) -> f64>,
    /// The probability of a graded cell that failed.
    failed: f64,
}

impl Inversion {
    pub fn new(upper_quantile: Box<dyn Fn(f64) -> f64>) -> Self {
        let negligible = 0.01 * upper_quantile(0.25).abs();
        let even = Box::new([Cell::FAILED; 1 << EVEN_BITS]);
        let mut table = Self { even, graded: Vec::new(), upper_quantile, failed: 0.0 };
        for leading in FIRST..FIRST + (HALVINGS << GRADED_BITS) {
            let [start, end] = [leading, leading + 1].map(|bits| f64::from_bits(bits << PLACE_BITS));
            for sign in [1.0, -1.0] {
                let exact = |place: f64| table.exact(sign * start + place);
                let cell = Cell::fit(exact, QUINTIC_NODES, sign * (end - start), negligible);
                table.failed += if cell.is_none() { (end - start) / ONE } else { 0.0 };
                table.graded.push(cell.unwrap_or(Cell::FAILED));
            }
        }
        for index in 0..table.even.len() {
            let start = (index as u64 * EVEN_WIDTH) as i64 as f64;
            let graded = |place: f64| table.graded_at(start + place);
            table.even[index] =
                Cell::fit(graded, CUBIC_NODES, EVEN_WIDTH as f64, negligible).unwrap_or(Cell::FAILED);
        }
        table
    }

    pub fn cost(&self) -> f64 {
        1.0 + EXACT_COST * self.failed
    }

    #[inline]
    pub fn draw(&self, random: &mut Random) -> f64 {
        self.at(random.bits())
    }

    pub fn exceeded_with(&self, tail: f64) -> f64 {
        // A probability too small for 64 bits keeps its digits here.
        if tail < 1e-9 { (self.upper_quantile)(tail) } else { self.at((tail * ONE) as u64) }
    }

    #[inline]
    fn at(&self, bits: u64) -> f64 {
        let value = self.even[(bits / EVEN_WIDTH) as usize].at((bits % EVEN_WIDTH) as i64 as f64);
        if value.is_nan() { self.graded_at(bits as i64 as f64) } else { value }
    }

    #[cold]
    #[inline(never)]
    fn graded_at(&self, signed: f64) -> f64 {
        let bits = signed.to_bits();
        let leading = (bits << 1 >> (PLACE_BITS + 1)) as u32;
        let index = leading.wrapping_sub(FIRST as u32) << 1 | (bits >> 63) as u32;
        let place = signed - f64::from_bits(bits >> PLACE_BITS << PLACE_BITS);
        let value = self.graded.get(index as usize).map(|cell| cell.at(place));
        value.filter(|value| !value.is_nan()).unwrap_or_else(|| self.exact(signed))
    }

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
        for tail in geometric(1e-12, 0.5, 20_000).into_iter().flat_map(|tail| [tail, 1.0 - tail]) {
            assert_close(table.exceeded_with(tail), upper_quantile(tail), 2e-7);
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
