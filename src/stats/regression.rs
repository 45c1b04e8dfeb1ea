//! Linear regression by the QR decomposition.

use super::sample::mean;
use crate::math::dot;
use crate::math::linear::{Matrix, Vector};
use crate::report::Refusal;

/// A column with less than this share of its length outside the earlier ones repeats them.
const LEAST_NEW: f64 = 1e-9;

pub struct Regression {
    pub coefficients: Vec<f64>,
    pub residuals: Vec<f64>,
    pub fitted: Vec<f64>,
    /// The design is Q·R, and this is Q and the inverse of R.
    basis: Matrix,
    inverse: Matrix,
}

impl Regression {
    pub fn new(columns: &[Vec<f64>], target: &[f64]) -> Result<Self, Refusal> {
        let (rows, size) = (target.len(), columns.len());
        if rows <= size {
            return Err(Refusal::because("there are no more rows than coefficients"));
        }
        let (basis, triangle) = Matrix::from_vec(rows, size, columns.concat()).qr().unpack();
        let is_new = |place: usize| {
            triangle[(place, place)].abs() > LEAST_NEW * dot(&columns[place], &columns[place]).sqrt()
        };
        let inverse = triangle.solve_upper_triangular(&Matrix::identity(size, size));
        let inverse = inverse
            .filter(|_| (0..size).all(is_new))
            .ok_or_else(|| Refusal::because("one term is constant, or follows exactly from the others"))?;
        let along = basis.tr_mul(&Vector::from_column_slice(target));
        let fitted: Vec<f64> = (&basis * &along).data.into();
        let residuals = target.iter().zip(&fitted).map(|(seen, fitted)| seen - fitted).collect();
        Ok(Self { coefficients: (&inverse * along).data.into(), residuals, fitted, basis, inverse })
    }

    pub fn squares(&self) -> f64 {
        dot(&self.residuals, &self.residuals)
    }

    pub fn freedom(&self) -> f64 {
        (self.residuals.len() - self.coefficients.len()) as f64
    }

    /// For a design with a constant.
    pub fn r_squared(&self) -> f64 {
        let centre = mean(&self.fitted);
        let explained: f64 = self.fitted.iter().map(|fitted| (fitted - centre) * (fitted - centre)).sum();
        explained / (explained + self.squares()).max(f64::MIN_POSITIVE)
    }

    /// The multipliers that pick out one coefficient.
    pub fn only(&self, place: usize) -> Vec<f64> {
        (0..self.coefficients.len()).map(|other| f64::from(other == place)).collect()
    }

    /// What each row's response adds to a sum of the coefficients with these multipliers.
    fn influences(&self, multipliers: &[f64]) -> Vec<f64> {
        (&self.basis * self.inverse.tr_mul(&Vector::from_column_slice(multipliers))).data.into()
    }

    /// The variance of such a sum, where that of a response is 1.
    pub fn leverage(&self, multipliers: &[f64]) -> f64 {
        self.inverse.tr_mul(&Vector::from_column_slice(multipliers)).norm_squared()
    }

    /// Of such a sum, for independent errors of one variance.
    pub fn standard_error(&self, multipliers: &[f64]) -> f64 {
        (self.leverage(multipliers) * self.squares() / self.freedom()).sqrt()
    }

    /// Newey and West's, for errors whose variance changes and that are correlated over so many lags.
    pub fn robust_error(&self, multipliers: &[f64], lags: usize) -> f64 {
        let influences = self.influences(multipliers);
        let terms: Vec<f64> =
            influences.iter().zip(&self.residuals).map(|(weight, rest)| weight * rest).collect();
        let at_lag = |lag: usize| (1.0 - lag as f64 / (lags + 1) as f64) * dot(&terms[lag..], &terms);
        (at_lag(0) + 2.0 * (1..=lags.min(terms.len())).map(at_lag).sum::<f64>()).max(0.0).sqrt()
    }
}
