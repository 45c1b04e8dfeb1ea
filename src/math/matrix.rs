//! Symmetric matrices, as lists of rows.
//!
//! This is not nalgebra's, whose Cholesky factor refuses a singular matrix, as perfect correlation gives.

use super::dot;

/// A pivot this small beside its diagonal entry is rounding.
const ROUNDING: f64 = 1e-12;

/// The lower triangle L of a matrix L·L′. `None` unless the matrix is positive semi-definite.
/// Only its lower triangle is read.
pub fn cholesky(matrix: &[Vec<f64>]) -> Option<Vec<Vec<f64>>> {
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
        if rest.is_nan() || rest < -1e3 * noise.abs() {
            return None;
        }
        row.push(if rest > noise { rest.sqrt() } else { 0.0 });
        rows.push(row);
    }
    Some(rows)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn equal_correlations(correlation: f64) -> Vec<Vec<f64>> {
        (0..3)
            .map(|row| (0..3).map(|column| if row == column { 1.0 } else { correlation }).collect())
            .collect()
    }

    #[test]
    fn singular_matrices_have_a_factor_and_indefinite_ones_none() {
        assert_eq!(cholesky(&[vec![4.0], vec![2.0, 10.0]]).unwrap(), [vec![2.0], vec![1.0, 3.0]]);
        for (correlation, is_possible) in [(1.0, true), (-0.5, true), (-0.501, false)] {
            assert_eq!(cholesky(&equal_correlations(correlation)).is_some(), is_possible);
        }
        assert!(cholesky(&[vec![1.0], vec![1.0, 1.0], vec![0.0, 0.5, 1.0]]).is_none());
    }
}
