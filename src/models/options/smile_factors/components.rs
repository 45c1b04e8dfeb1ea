//! Principal components of functions, for one group or common to several.

use super::basis::Basis;
use super::curves::Group;
use crate::math::linear::{Closest, Matrix, Vector, eigen};
use crate::math::matrix::Cholesky;
use crate::math::{atan2, cos, ln, sin};
use crate::report::Refusal;

const MOST_SWEEPS: usize = 2000;
const STILL: f64 = 1e-11;

/// A group's smiles about their mean.
pub struct Cloud {
    pub mean: Vector,
    pub gaps: Vec<Vector>,
    covariance: Matrix,
}

impl Cloud {
    pub fn of(group: &Group) -> Self {
        let (count, size) = (group.days.len() as f64, group.days[0].1.len());
        let mean = group.days.iter().fold(Vector::zeros(size), |sum, (_, day)| sum + day) / count;
        let gaps: Vec<Vector> = group.days.iter().map(|(_, day)| day - &mean).collect();
        let entry = |row: usize, column: usize| {
            gaps.iter().map(|gap| gap[row] * gap[column]).sum::<f64>() / (count - 1.0)
        };
        Self { covariance: Matrix::from_fn(size, size, entry), mean, gaps }
    }
}

/// The functions of a basis, with the size ∫f² + α·∫f″² = |L′c|² for the coefficients c.
pub struct Space {
    basis: Basis,
    gram: Matrix,
    /// L⁻¹.
    whitener: Matrix,
}

pub struct Components {
    /// For each group, in the order of the functions.
    pub variances: Vec<Vec<f64>>,
    /// Each has ∫f² = 1.
    pub functions: Vec<Vector>,
}

impl Space {
    pub fn new(basis: Basis, penalty: f64) -> Option<Self> {
        let [gram, roughness] = basis.grams();
        let lower = (&gram + roughness * penalty).cholesky()?.unpack();
        Some(Self {
            basis,
            whitener: lower.solve_lower_triangular(&Matrix::identity(basis.size, basis.size))?,
            gram,
        })
    }

    pub fn inner(&self, one: &Vector, other: &Vector) -> f64 {
        one.dot(&(&self.gram * other))
    }

    fn whitened(&self, cloud: &Cloud) -> Matrix {
        let half = &self.whitener * &self.gram;
        &half * &cloud.covariance * half.transpose()
    }

    /// Its sign makes it positive in the middle or, if it is small there, towards the lower end or else the upper.
    fn function(&self, direction: Vector) -> Vector {
        let (coefficients, (low, high)) = (self.whitener.tr_mul(&direction), self.basis.range);
        let heights =
            [0.5, 0.2, 0.8].map(|share| self.basis.value(&coefficients, low + share * (high - low)));
        let telling =
            heights.into_iter().find(|height| heights.iter().all(|other| 2.0 * height.abs() >= other.abs()));
        &coefficients
            * (1.0_f64.copysign(telling.unwrap_or(1.0)) / self.inner(&coefficients, &coefficients).sqrt())
    }

    fn components(&self, directions: &Matrix, order: &[usize], matrices: &[Matrix]) -> Components {
        let direction = |place: &usize| directions.column(*place).into_owned();
        let variances = |matrix: &Matrix| {
            order.iter().map(direction).map(|along| along.dot(&(matrix * &along)).max(0.0)).collect()
        };
        Components {
            variances: matrices.iter().map(variances).collect(),
            functions: order.iter().map(|place| self.function(direction(place))).collect(),
        }
    }

    pub fn own(&self, cloud: &Cloud) -> Option<Components> {
        let matrix = self.whitened(cloud);
        let (_, directions) = eigen(matrix.clone())?;
        Some(self.components(&directions, &(0..self.basis.size).collect::<Vec<_>>(), &[matrix]))
    }

    /// The components and Flury's criterion, which is zero if they suit every group exactly.
    pub fn common(&self, clouds: &[Cloud]) -> Result<(Components, f64), Refusal> {
        if clouds.len() < 2 {
            return Err(Refusal::because("there is only one group"));
        }
        let matrices: Vec<Matrix> = clouds.iter().map(|cloud| self.whitened(cloud)).collect();
        let counts: Vec<f64> = clouds.iter().map(|cloud| (cloud.gaps.len() - 1) as f64).collect();
        let flat = || Refusal::because("a group's smiles vary in fewer ways than the basis has functions");
        let ln_determinants =
            matrices.iter().map(ln_determinant).collect::<Option<Vec<f64>>>().ok_or_else(flat)?;
        let pooled = matrices
            .iter()
            .zip(&counts)
            .fold(&matrices[0] * 0.0, |sum, (matrix, count)| sum + matrix * *count);
        let directions = flury_gautschi(&matrices, &counts, eigen(pooled.clone()).ok_or_else(flat)?.1)?;
        let (sizes, mut order) =
            ((directions.tr_mul(&pooled) * &directions).diagonal(), (0..self.basis.size).collect::<Vec<_>>());
        order.sort_by(|one, other| sizes[*other].total_cmp(&sizes[*one]));
        let found = self.components(&directions, &order, &matrices);
        let part = |group: usize| {
            counts[group]
                * (found.variances[group].iter().copied().map(ln).sum::<f64>() - ln_determinants[group])
        };
        let criterion = (0..clouds.len()).map(part).sum::<f64>().max(0.0);
        Ok((found, criterion))
    }

    /// The multiples of the functions that come closest to each gap. Smoothed functions are not orthogonal.
    pub fn scores(&self, functions: &[Vector], gaps: &[Vector]) -> Vec<Vec<f64>> {
        let products = |vector: &Vector| {
            functions.iter().map(|function| self.inner(function, vector)).collect::<Vec<f64>>()
        };
        let gram: Vec<Vec<f64>> = functions.iter().map(products).collect();
        gaps.iter().map(|gap| Closest::new(&gram, &products(gap), 1e-12).weights).collect()
    }
}

fn ln_determinant(matrix: &Matrix) -> Option<f64> {
    let rows: Vec<Vec<f64>> = matrix.row_iter().map(|row| row.iter().copied().collect()).collect();
    Cholesky::invertible(&rows)?;
    Some(2.0 * matrix.clone().cholesky()?.unpack().diagonal().iter().copied().map(ln).sum::<f64>())
}

/// Turns each pair of directions in turn, until none moves.
fn flury_gautschi(matrices: &[Matrix], counts: &[f64], mut directions: Matrix) -> Result<Matrix, Refusal> {
    let mut turned: Vec<Matrix> =
        matrices.iter().map(|matrix| directions.tr_mul(matrix) * &directions).collect();
    for _ in 0..MOST_SWEEPS {
        let mut largest = 0.0_f64;
        for (one, other) in (0..directions.ncols()).flat_map(|other| (0..other).map(move |one| (one, other)))
        {
            let (mut across, mut apart) = (0.0, 0.0);
            for (matrix, count) in turned.iter().zip(counts) {
                let (first, second) = (matrix[(one, one)], matrix[(other, other)]);
                let weight = count * (first - second) / (first * second);
                (across, apart) = (across + weight * matrix[(one, other)], apart + weight * (first - second));
            }
            let angle = atan2(2.0 * across, apart) / 2.0;
            largest = largest.max(angle.abs());
            turn(&mut directions, (one, other), angle);
            for matrix in &mut turned {
                turn(matrix, (one, other), angle);
                matrix.transpose_mut();
                turn(matrix, (one, other), angle);
            }
        }
        if largest < STILL {
            return Ok(directions);
        }
    }
    Err(Refusal::because("the search for common factors did not settle"))
}

fn turn(matrix: &mut Matrix, (one, other): (usize, usize), angle: f64) {
    let (cosine, sine) = (cos(angle), sin(angle));
    for row in 0..matrix.nrows() {
        let (first, second) = (matrix[(row, one)], matrix[(row, other)]);
        (matrix[(row, one)], matrix[(row, other)]) =
            (cosine * first + sine * second, cosine * second - sine * first);
    }
}
