//! The exponential of a small matrix. nalgebra's needs its `std` feature, whose digits vary with the processor.

use super::complex::Complex;

/// Of Taylor's series, once the matrix is scaled to a norm of a half.
const TERMS: u32 = 13;

/// A square matrix, row after row.
#[derive(Clone)]
pub struct Square {
    size: usize,
    entries: Vec<Complex>,
}

impl Square {
    pub fn new(size: usize, entry: impl Fn(usize, usize) -> Complex) -> Self {
        Self { size, entries: (0..size * size).map(|place| entry(place / size, place % size)).collect() }
    }

    /// The real parts.
    pub fn row(&self, row: usize) -> Vec<f64> {
        self.rows().nth(row).into_iter().flatten().map(|entry| entry.re).collect()
    }

    pub fn row_sums(&self) -> Vec<Complex> {
        self.rows().map(|row| row.iter().sum()).collect()
    }

    /// The real part of the product with a vector.
    pub fn apply(&self, vector: &[f64]) -> Vec<f64> {
        self.rows().map(|row| row.iter().zip(vector).map(|(entry, value)| entry.re * value).sum()).collect()
    }

    /// By scaling and squaring, which needs no eigenvectors.
    pub fn exp(&self) -> Self {
        let row_norm = |row: &[Complex]| row.iter().map(|entry| entry.l1_norm()).sum::<f64>();
        let halvings = (libm::frexp(self.rows().map(row_norm).fold(0.0, f64::max)).1 + 1).max(0);
        let mut power = Self::new(self.size, |row, column| f64::from(row == column).into());
        let mut spare = power.clone();
        for term in (1..=TERMS).rev() {
            spare.set_to_product(self, &power, libm::ldexp(1.0, -halvings) / f64::from(term));
            spare.entries.iter_mut().step_by(self.size + 1).for_each(|diagonal| *diagonal += 1.0);
            std::mem::swap(&mut power, &mut spare);
        }
        for _ in 0..halvings {
            spare.set_to_product(&power, &power, 1.0);
            std::mem::swap(&mut power, &mut spare);
        }
        power
    }

    fn rows(&self) -> impl Iterator<Item = &[Complex]> {
        self.entries.chunks(self.size)
    }

    fn set_to_product(&mut self, left: &Self, right: &Self, factor: f64) {
        let size = self.size;
        for row in 0..size {
            for column in 0..size {
                let mut sum = Complex::ZERO;
                for inner in 0..size {
                    sum += left.entries[row * size + inner] * right.entries[inner * size + column];
                }
                self.entries[row * size + column] = sum * factor;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::{assert_close, exp};

    #[test]
    fn a_matrix_with_one_eigenvector_has_its_exponential() {
        let found = Square::new(2, |row, column| [[-30.0, 7.0], [0.0, -30.0]][row][column].into()).exp();
        assert_close(found.row(0)[0], exp(-30.0), 1e-12);
        assert_close(found.row(0)[1], 7.0 * exp(-30.0), 1e-12);
    }
}
