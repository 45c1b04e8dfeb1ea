//! Dense linear algebra, by nalgebra.

use nalgebra::{DMatrix, DVector};

pub type Matrix = DMatrix<f64>;
pub type Vector = DVector<f64>;

/// With no limit, an entry that is not finite would never let a decomposition end.
const MOST_ITERATIONS: usize = 10_000;

/// Of a symmetric matrix, largest first. The vectors are the columns.
pub fn eigen(matrix: Matrix) -> Option<(Vec<f64>, Matrix)> {
    let found = matrix.try_symmetric_eigen(f64::EPSILON, MOST_ITERATIONS)?;
    let mut order: Vec<usize> = (0..found.eigenvalues.len()).collect();
    order.sort_by(|one, other| found.eigenvalues[*other].total_cmp(&found.eigenvalues[*one]));
    let vectors =
        Matrix::from_fn(order.len(), order.len(), |row, place| found.eigenvectors[(row, order[place])]);
    Some((order.iter().map(|place| found.eigenvalues[*place]).collect(), vectors))
}

/// The shortest of the combinations of some columns that come closest to a target.
pub struct Closest {
    pub weights: Vec<f64>,
    pub rank: usize,
    /// The sum of the squares of what is left.
    pub misfit: f64,
}

impl Closest {
    /// A direction that is shorter than the `tolerance` times the longest counts as none.
    pub fn new(columns: &[Vec<f64>], target: &[f64], tolerance: f64) -> Self {
        let pairs = super::singular::singular_pairs(columns.to_vec());
        let least = tolerance * pairs.first().map_or(0.0, |pair| pair.value);
        let (mut weights, mut rest, mut rank) = (vec![0.0; columns.len()], target.to_vec(), 0);
        for pair in pairs.iter().filter(|pair| pair.value > least.max(1e-140)) {
            let along = super::dot(&pair.left, target);
            weights
                .iter_mut()
                .zip(&pair.right)
                .for_each(|(weight, right)| *weight += along / pair.value * right);
            rest.iter_mut().zip(&pair.left).for_each(|(rest, left)| *rest -= along * left);
            rank += 1;
        }
        Self { weights, rank, misfit: super::dot(&rest, &rest) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::assert_close;

    #[test]
    fn a_repeated_column_shares_its_weight() {
        let found = Closest::new(&[vec![1.0, 1.0], vec![1.0, 1.0]], &[1.0, 3.0], 1e-12);
        assert_eq!(found.rank, 1);
        found.weights.iter().for_each(|weight| assert_close(*weight, 1.0, 1e-14));
        assert_close(found.misfit, 2.0, 1e-14);
    }
}
