//! A table whose means are the product of a factor for the row and one for the column.

use super::glm::{Glm, Observation, Terms};
use crate::report::Refusal;

#[derive(Clone, Copy)]
pub struct Entry {
    pub row: usize,
    pub column: usize,
    pub response: f64,
    pub weight: f64,
}

/// A row or a column with nothing but zeros has a factor of zero, and is left out of the fit.
#[derive(Clone)]
pub struct TwoWay {
    pub glm: Glm,
    /// Those that the fit rests on, in the order of its means.
    pub entries: Vec<Entry>,
    /// The coefficient of each row and each column that is in the fit. The first such column has a factor of 1.
    rows: Vec<Option<Terms>>,
    columns: Vec<Option<Terms>>,
}

impl TwoWay {
    pub fn fit(entries: &[Entry], (rows, columns): (usize, usize), power: f64) -> Result<Self, Refusal> {
        let (mut rows, mut columns) = (vec![None; rows], vec![None; columns]);
        for entry in entries.iter().filter(|entry| entry.response > 0.0) {
            (rows[entry.row], columns[entry.column]) = (Some(Terms::new()), Some(Terms::new()));
        }
        let mut size = 0;
        for terms in rows.iter_mut().flatten().chain(columns.iter_mut().flatten().skip(1)) {
            terms.push((size, 1.0));
            size += 1;
        }
        let terms = |entry: &Entry| joined(&rows[entry.row], &columns[entry.column]);
        let entries: Vec<Entry> = entries.iter().copied().filter(|entry| terms(entry).is_some()).collect();
        if entries.is_empty() {
            return Err(Refusal::because("there is nothing but zeros to fit"));
        }
        let observation = |entry: &Entry| {
            Some(Observation {
                terms: terms(entry)?,
                offset: 0.0,
                response: entry.response,
                weight: entry.weight,
            })
        };
        let glm = Glm::fit(&entries.iter().filter_map(observation).collect::<Vec<_>>(), size, power)?;
        Ok(Self { glm, entries, rows, columns })
    }

    /// `None` where the mean is zero.
    pub fn terms(&self, row: usize, column: usize) -> Option<Terms> {
        joined(&self.rows[row], &self.columns[column])
    }

    pub fn mean(&self, row: usize, column: usize) -> f64 {
        self.terms(row, column).map_or(0.0, |terms| self.glm.mean(&terms))
    }

    /// The factors of the rows and of the columns, scaled so that the columns' add to 1.
    pub fn factors(&self) -> (Vec<f64>, Vec<f64>) {
        let factor = |terms: &Option<Terms>| terms.as_ref().map_or(0.0, |terms| self.glm.mean(terms));
        let total: f64 = self.columns.iter().map(factor).sum();
        let rows = self.rows.iter().map(|row| factor(row) * total).collect();
        (rows, self.columns.iter().map(|column| factor(column) / total).collect())
    }
}

fn joined(row: &Option<Terms>, column: &Option<Terms>) -> Option<Terms> {
    Some([&row.as_ref()?[..], column.as_ref()?].concat())
}
