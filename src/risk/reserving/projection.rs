//! The latest amounts, carried forward by a factor a step.

use std::ops::Range;

use super::{Development, Triangle, too_large};
use crate::report::Refusal;

/// With this bound on products of factors, the squares in the errors stay finite.
const LARGEST_PRODUCT: f64 = 1e40;

#[derive(Clone)]
pub struct Projection {
    /// A tail is one more step.
    pub(super) factors: Vec<f64>,
    /// For each lag, the product of the factors from there on.
    pub(super) onward: Vec<f64>,
    pub(super) latest_lags: Vec<usize>,
    /// By origin and lag. They are zero before the latest lag, so a column sums to what is yet to pass it.
    amounts: Vec<Vec<f64>>,
}

impl Projection {
    /// A factor may be missing where it has only zeros to multiply.
    pub fn new(triangle: &Triangle, factors: &[Result<f64, Refusal>]) -> Result<Self, Refusal> {
        let first_needed = triangle.first_needed_step();
        let needed = |(step, factor): (usize, &Result<f64, Refusal>)| {
            if step < first_needed { Ok(1.0) } else { factor.clone() }
        };
        let factors: Vec<f64> = factors.iter().enumerate().map(needed).collect::<Result<_, _>>()?;
        let mut onward = vec![1.0; factors.len() + 1];
        for step in (0..factors.len()).rev() {
            onward[step] = factors[step] * onward[step + 1];
        }
        let amounts: Vec<Vec<f64>> =
            triangle.origins().map(|origin| row(triangle, origin, &factors)).collect();
        if !amounts.iter().flatten().chain(&onward).all(|value| value.abs() < LARGEST_PRODUCT) {
            return Err(too_large());
        }
        let latest_lags = triangle.origins().map(|origin| triangle.latest_lag(origin)).collect();
        Ok(Self { factors, onward, latest_lags, amounts })
    }

    /// By the plain chain ladder.
    pub fn plain(triangle: &Triangle) -> Result<Self, Refusal> {
        let factors: Vec<_> = Development::plain(triangle).into_iter().map(|step| step.factor).collect();
        Self::new(triangle, &factors)
    }

    /// The share of the ultimate that is paid at each lag. It needs the factor of every step.
    pub fn pattern(triangle: &Triangle) -> Result<Vec<f64>, Refusal> {
        let mut paid = vec![1.0];
        for step in Development::plain(triangle).into_iter().rev() {
            let share = paid[0] / step.factor?;
            if !(1.0 / LARGEST_PRODUCT..LARGEST_PRODUCT).contains(&share) {
                return Err(Refusal::because("a factor is not above zero, or the factors are too large"));
            }
            paid.insert(0, share);
        }
        Ok([paid[0]].into_iter().chain(paid.windows(2).map(|pair| pair[1] - pair[0])).collect())
    }

    pub fn origins(&self) -> Range<usize> {
        0..self.amounts.len()
    }

    pub fn factor(&self, step: usize) -> f64 {
        self.factors[step]
    }

    pub fn steps(&self) -> usize {
        self.factors.len()
    }

    /// The development periods until the last payment.
    pub fn periods(&self) -> usize {
        self.steps() - self.latest_lags.iter().min().unwrap_or(&0)
    }

    /// Zero before the origin's latest lag.
    pub fn amount(&self, origin: usize, lag: usize) -> f64 {
        self.amounts[origin][lag]
    }

    pub fn ultimate(&self, origins: Range<usize>) -> f64 {
        origins.map(|origin| self.amount(origin, self.steps())).sum()
    }

    pub fn reserve(&self, origins: Range<usize>) -> f64 {
        let latest = |origin: usize| self.amount(origin, self.latest_lags[origin]);
        origins.map(|origin| self.amount(origin, self.steps()) - latest(origin)).sum()
    }

    /// What is paid in each development period after the latest amounts.
    pub fn cash_flows(&self) -> Vec<f64> {
        let mut flows = vec![0.0; self.periods()];
        for (row, latest_lag) in self.amounts.iter().zip(&self.latest_lags) {
            for (flow, pair) in flows.iter_mut().zip(row[*latest_lag..].windows(2)) {
                *flow += pair[1] - pair[0];
            }
        }
        flows
    }

    /// How much of these origins starts a step in each future period.
    pub(super) fn arrivals(&self, origins: Range<usize>, step: usize) -> Vec<f64> {
        let mut arrivals = vec![0.0; step + 1];
        for origin in origins.filter(|origin| self.latest_lags[*origin] <= step) {
            arrivals[step - self.latest_lags[origin]] += self.amount(origin, step);
        }
        arrivals
    }

    /// A variance in proportion to the amount needs amounts that are not negative.
    pub(super) fn check_signs(&self, origins: Range<usize>) -> Result<(), Refusal> {
        if self.amounts[origins].iter().flat_map(|row| &row[..self.steps()]).any(|amount| *amount < 0.0) {
            return Err(Refusal::because("a latest or projected amount is negative, and so has no variance"));
        }
        Ok(())
    }
}

fn row(triangle: &Triangle, origin: usize, factors: &[f64]) -> Vec<f64> {
    let (mut row, latest_lag) = (vec![0.0; factors.len() + 1], triangle.latest_lag(origin));
    row[latest_lag] = triangle.latest(origin);
    for step in latest_lag..factors.len() {
        row[step + 1] = row[step] * factors[step];
    }
    row
}
