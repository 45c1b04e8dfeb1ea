//! Symmetric matrices, as lists of rows.
//!
//! This is not nalgebra's, whose Cholesky factor refuses a singular matrix, as perfect correlation gives.

use super::dot;

/// A pivot this small beside its diagonal entry is rounding.
const ROUNDING: f64 = 1e-12;

/// The lower triangle L of a matrix A = L·L′.
#[derive(Clone)]
pub struct Cholesky {
    rows: Vec<Vec<f64>>,
}

impl Cholesky {
    /// `None` unless the matrix is positive semi-definite. Only its lower triangle is read.
    pub fn new(matrix: &[Vec<f64>]) -> Option<Self> {
        let mut rows: Vec<Vec<f64>> = Vec::new();
        for (place, entries) in matrix.iter().enumerate() {
            let mut row = Vec::with_capacity(place + 1);
            for (column, earlier) in rows.iter().enumerate() {
                let (rest, pivot) = (entries[column] - dot(&row, earlier), earlier[column]);
                if pivot == 0.0 && rest * rest > ROUNDING * entries[place] * matrix[column][column] {
                    return None;
                }
                row.push(if pivot == 0.0 { 0.0 } else { rest / pivot });
            }
            let (rest, noise) = (entries[place] - dot(&row, &row), ROUNDING * entries[place]);
            if !rest.is_finite() || rest < -1e3 * noise.abs() {
                return None;
            }
            row.push(if rest > noise { rest.sqrt() } else { 0.0 });
            rows.push(row);
        }
        Some(Self { rows })
    }

    /// The same, only for a matrix that has an inverse. The methods below need one.
    pub fn invertible(matrix: &[Vec<f64>]) -> Option<Self> {
        Self::new(matrix).filter(|factor| factor.rows.iter().all(|row| row[row.len() - 1] > 0.0))
    }

    /// L⁻¹b.
    fn forward(&self, vector: &[f64]) -> Vec<f64> {
        let mut solved = Vec::with_capacity(vector.len());
        for (row, entry) in self.rows.iter().zip(vector) {
            solved.push((entry - dot(row, &solved)) / row[solved.len()]);
        }
        solved
    }

    /// A⁻¹b.
    pub fn solve(&self, vector: &[f64]) -> Vec<f64> {
        let mut solved = self.forward(vector);
        for (place, row) in self.rows.iter().enumerate().rev() {
            solved[place] /= row[place];
            let known = solved[place];
            solved[..place].iter_mut().zip(row).for_each(|(value, entry)| *value -= entry * known);
        }
        solved
    }

    /// b′A⁻¹b.
    pub fn inverse_form(&self, vector: &[f64]) -> f64 {
        let half = self.forward(vector);
        dot(&half, &half)
    }
}

/// The rows of a matrix as its columns.
pub fn transposed(rows: &[Vec<f64>]) -> Vec<Vec<f64>> {
    (0..rows.first().map_or(0, Vec::len)).map(|column| rows.iter().map(|row| row[column]).collect()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn equal_correlations(correlation: f64) -> Vec<Vec<f64>> {
        let entry = |row: usize, column: usize| if row == column { 1.0 } else { correlation };
        (0..3).map(|row| (0..3).map(|column| entry(row, column)).collect()).collect()
    }

    #[test]
    fn singular_matrices_have_a_factor_and_indefinite_ones_none() {
        for (correlation, is_possible) in [(1.0, true), (-0.5, true), (-0.501, false)] {
            assert_eq!(Cholesky::new(&equal_correlations(correlation)).is_some(), is_possible);
            assert!(Cholesky::invertible(&equal_correlations(correlation)).is_none());
        }
        assert!(Cholesky::new(&[vec![1.0], vec![1.0, 1.0], vec![0.0, 0.5, 1.0]]).is_none());
    }

    #[test]
    fn it_solves_its_equations() {
        let factor = Cholesky::invertible(&[vec![4.0], vec![2.0, 10.0]]).unwrap();
        assert_eq!(factor.solve(&[10.0, 32.0]), [1.0, 3.0]);
        assert_eq!(factor.inverse_form(&[10.0, 32.0]), 106.0);
    }
}
