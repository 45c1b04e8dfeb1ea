//! A symmetric matrix whose entries all lie near the diagonal.

use super::{dot, ln};

/// A pivot this small beside its diagonal entry has too few digits left.
const ROUNDING: f64 = 1e-10;

/// Each row holds the `reach` entries before the diagonal, and then that.
#[derive(Clone)]
pub struct Banded {
    reach: usize,
    entries: Vec<f64>,
}

/// The lower triangle L of such a matrix A = L·L′.
pub struct BandedFactor(Banded);

impl Banded {
    pub fn zero(size: usize, reach: usize) -> Self {
        Self { reach, entries: vec![0.0; size * (reach + 1)] }
    }

    fn size(&self) -> usize {
        self.entries.len() / (self.reach + 1)
    }

    fn place(&self, row: usize, column: usize) -> usize {
        (row + 1) * self.reach + column
    }

    fn first(&self, row: usize) -> usize {
        row.saturating_sub(self.reach)
    }

    fn part(&self, row: usize, from: usize, to: usize) -> &[f64] {
        &self.entries[self.place(row, from)..self.place(row, to)]
    }

    fn at(&self, row: usize, column: usize) -> f64 {
        self.entries[self.place(row, column)]
    }

    pub fn add(&mut self, one: usize, other: usize, amount: f64) {
        let place = self.place(one.max(other), one.min(other));
        self.entries[place] += amount;
    }

    /// `None` unless the matrix is clearly positive definite.
    pub fn factor(mut self) -> Option<BandedFactor> {
        for row in 0..self.size() {
            let from = self.first(row);
            for column in from..=row {
                let (place, own) = (self.place(row, column), self.at(row, column));
                let rest = own - dot(self.part(row, from, column), self.part(column, from, column));
                self.entries[place] = if column < row {
                    rest / self.at(column, column)
                } else {
                    (rest > ROUNDING * own).then(|| rest.sqrt())?
                };
            }
        }
        Some(BandedFactor(self))
    }
}

impl BandedFactor {
    pub fn ln_determinant(&self) -> f64 {
        2.0 * (0..self.0.size()).map(|row| ln(self.0.at(row, row))).sum::<f64>()
    }

    /// A⁻¹b.
    pub fn solve(&self, mut values: Vec<f64>) -> Vec<f64> {
        let lower = &self.0;
        for row in 0..lower.size() {
            let from = lower.first(row);
            values[row] =
                (values[row] - dot(lower.part(row, from, row), &values[from..row])) / lower.at(row, row);
        }
        for row in (0..lower.size()).rev() {
            values[row] /= lower.at(row, row);
            let (from, known) = (lower.first(row), values[row]);
            values[from..row]
                .iter_mut()
                .zip(lower.part(row, from, row))
                .for_each(|(value, entry)| *value -= entry * known);
        }
        values
    }

    /// The diagonal of A⁻¹, by Takahashi's recurrence, which needs only the band of the inverse.
    pub fn inverse_diagonal(&self) -> Vec<f64> {
        let (lower, reach) = (&self.0, self.0.reach);
        let place = |row: usize, column: usize| row * 2 * reach + reach + column;
        let mut inverse = vec![0.0; lower.size() * (2 * reach + 1)];
        for row in (0..lower.size()).rev() {
            let (pivot, later) = (lower.at(row, row), row + 1..lower.size().min(row + reach + 1));
            let below: Vec<f64> = later.clone().map(|other| lower.at(other, row) / pivot).collect();
            for other in later {
                let entry = -dot(&below, &inverse[place(other, row + 1)..]);
                (inverse[place(row, other)], inverse[place(other, row)]) = (entry, entry);
            }
            inverse[place(row, row)] = 1.0 / (pivot * pivot) - dot(&below, &inverse[place(row, row + 1)..]);
        }
        (0..lower.size()).map(|row| inverse[place(row, row)]).collect()
    }
}
