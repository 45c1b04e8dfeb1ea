//! The top of a path that is known only on a grid.
//!
//! A grid misses the top of a path by an amount that shrinks like its step to the power H. So each path's
//! top is found on the grid and on its two halves, and extrapolated. The same on the halves and their
//! quarters shows how much error that leaves.

use super::clock::LANES;
use crate::math::pow;

/// Stands for an infinite barrier, whose differences would be NaN.
pub const FAR: f64 = 1e100;

/// What is still to gain, as a multiple of what halving the step has gained.
#[derive(Clone, Copy)]
pub struct Lift(f64);

impl Lift {
    pub fn new(hurst: f64) -> Self {
        Self(1.0 / (pow(2.0, hurst) - 1.0))
    }
}

/// The highest value on each of the interleaved coarsest grids.
#[derive(Clone, Copy)]
pub struct Tops([f64; LANES]);

impl Tops {
    pub fn of<T: Copy>(path: &[f64], terms: &[T], height: impl Fn(f64, T) -> f64) -> Self {
        let mut tops = [-FAR; LANES];
        for (values, terms) in path.as_chunks::<LANES>().0.iter().zip(terms.as_chunks::<LANES>().0) {
            for lane in 0..LANES {
                let found = height(values[lane], terms[lane]);
                tops[lane] = if found > tops[lane] { found } else { tops[lane] };
            }
        }
        Self(tops)
    }

    pub fn or(self, other: Self) -> Self {
        Self(std::array::from_fn(|lane| self.0[lane].max(other.0[lane])))
    }

    /// With a value that is on every grid.
    pub fn and(self, value: f64) -> Self {
        self.or(Self([value; LANES]))
    }

    /// The best estimate of the true top, and then two rougher ones.
    pub fn extrapolated(self, Lift(factor): Lift) -> [f64; 3] {
        let lifted = |one: f64, other: f64| one.max(other) + factor * (one - other).abs() / 2.0;
        let [a, b, c, d] = self.0;
        [lifted(a.max(c), b.max(d)), lifted(a, c), lifted(b, d)]
    }
}
