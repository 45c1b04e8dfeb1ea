//! Cumulative amounts by origin and lag.

use std::ops::Range;

use crate::report::Unit::{CalendarYear, Number};
use crate::report::{Axis, Refusal};

/// It need not be square. There is at least one origin, and each has an amount.
#[derive(Clone)]
pub struct Triangle {
    names: Vec<String>,
    /// Each ends at its latest amount. `None` is a hole.
    rows: Vec<Vec<Option<f64>>>,
}

impl Triangle {
    /// From each origin's name and amounts, oldest first.
    pub fn new(origins: Vec<(String, Vec<Option<f64>>)>) -> Self {
        let (names, mut rows): (Vec<String>, Vec<Vec<Option<f64>>>) = origins.into_iter().unzip();
        for row in &mut rows {
            while row.pop_if(|amount| amount.is_none()).is_some() {}
        }
        Self { names, rows }
    }

    pub fn origins(&self) -> Range<usize> {
        0..self.rows.len()
    }

    pub fn name(&self, origin: usize) -> &str {
        &self.names[origin]
    }

    pub fn find(&self, name: &str) -> Option<usize> {
        self.names.iter().position(|own| own == name)
    }

    /// It is also the number of steps.
    pub fn last_lag(&self) -> usize {
        self.origins().map(|origin| self.latest_lag(origin)).max().unwrap_or(0)
    }

    pub fn latest_lag(&self, origin: usize) -> usize {
        self.rows[origin].len() - 1
    }

    pub fn latest(&self, origin: usize) -> f64 {
        self.rows[origin][self.latest_lag(origin)].expect("a row ends at an amount")
    }

    pub fn amount(&self, origin: usize, lag: usize) -> Option<f64> {
        *self.rows[origin].get(lag)?
    }

    /// The amounts at both ends of a step, if both are known.
    pub fn pair(&self, origin: usize, step: usize) -> Option<(f64, f64)> {
        self.amount(origin, step).zip(self.amount(origin, step + 1))
    }

    /// What was paid at a lag, if that is known.
    pub fn increment(&self, origin: usize, lag: usize) -> Option<f64> {
        let Some(step) = lag.checked_sub(1) else { return self.amount(origin, 0) };
        self.pair(origin, step).map(|(from, to)| to - from)
    }

    /// The size of the largest amount.
    pub fn largest(&self) -> f64 {
        self.rows.iter().flatten().flatten().fold(0.0, |largest, amount| amount.abs().max(largest))
    }

    pub fn holes(&self) -> usize {
        self.rows.iter().flatten().filter(|amount| amount.is_none()).count()
    }

    /// The earliest step that has anything to multiply. The factors before it do not matter.
    pub fn first_needed_step(&self) -> usize {
        let open = self.origins().filter(|origin| self.latest(*origin) != 0.0);
        open.map(|origin| self.latest_lag(origin)).min().unwrap_or_else(|| self.last_lag())
    }

    /// The development periods from one origin to the next, if the latest amounts share one date.
    /// Origins that reached the last lag before that date count as sharing it.
    pub fn stride(&self) -> Result<usize, Refusal> {
        let (newest, last_lag) = (self.rows.len() - 1, self.last_lag());
        let fits = |stride: &usize| {
            let due = |origin: usize| (self.latest_lag(newest) + stride * (newest - origin)).min(last_lag);
            self.origins().all(|origin| self.latest_lag(origin) == due(origin))
        };
        let off_diagonal = || Refusal::because("the latest amounts do not lie on one diagonal");
        (1..=last_lag).find(fits).ok_or_else(off_diagonal)
    }
}

/// The axis, and each origin's place on it: its name if those are rising numbers, or else its rank.
pub fn origin_axis(triangle: &Triangle) -> (Axis, Vec<f64>) {
    let numbers: Option<Vec<u16>> =
        triangle.origins().map(|origin| triangle.name(origin).parse().ok()).collect();
    match numbers.filter(|numbers| numbers.is_sorted_by(|earlier, later| earlier < later)) {
        Some(numbers) => {
            (Axis::new("Origin", CalendarYear).whole(), numbers.into_iter().map(f64::from).collect())
        }
        None => {
            let ranks = triangle.origins().map(|origin| (origin + 1) as f64);
            (Axis::new("Origin, counted from the oldest", Number).whole(), ranks.collect())
        }
    }
}
