//! Trying values of an input until the figure passes a target.

use super::findings::{Finding, Findings, Wanted};
use super::{Dial, Trial};
use crate::scenario::extras::Span;

const FIRST_POINTS: u32 = 17;
/// Each value outside the usual ones lies so many times further out than the last.
const STRIDE: f64 = 4.0;
const MOST_STRIDES: usize = 50;
/// A simulation of extreme inputs can take hours.
const MOST_SIMULATED_STRIDES: usize = 2;
/// The steps beside the nearest miss are halved so often.
const HALVINGS: usize = 24;

/// The values that were tried, in rising order.
pub struct Scan<'a> {
    dial: &'a Dial,
    target: f64,
    findings: &'a Findings,
    pub tried: Vec<(f64, &'a Finding)>,
}

impl<'a> Scan<'a> {
    pub fn run(
        dial: &'a Dial,
        target: f64,
        between: Option<(f64, f64)>,
        findings: &'a Findings,
    ) -> Result<Self, Wanted> {
        let usual = dial.usual_span(FIRST_POINTS, false);
        let span = between.map_or(usual.clone(), |(from, to)| Span { from, to, log: false, ..usual });
        let mut scan = Self { dial, target, findings, tried: Vec::new() };
        let present = Some(dial.value).filter(|value| (span.from..=span.to).contains(value));
        scan.add(dial.values(&span).into_iter().chain([span.to]).chain(present))?;
        if between.is_none() {
            scan.widen()?;
        }
        scan.close_in()?;
        Ok(scan)
    }

    fn add(&mut self, values: impl IntoIterator<Item = f64>) -> Result<(), Wanted> {
        let values: Vec<f64> = values.into_iter().collect();
        let found = self.findings.all(values.iter().map(|value| Trial::of(&[(self.dial, *value)])))?;
        self.tried.extend(values.into_iter().zip(found));
        self.tried.sort_by(|a, b| a.0.total_cmp(&b.0));
        self.tried.dedup_by_key(|(value, _)| *value);
        Ok(())
    }

    pub fn ends(&self) -> (f64, f64) {
        (self.tried[0].0, self.tried[self.tried.len() - 1].0)
    }

    fn widen(&mut self) -> Result<(), Wanted> {
        let strides =
            if self.findings.base()?.is_simulated() { MOST_SIMULATED_STRIDES } else { MOST_STRIDES };
        let (start, least) = (self.ends().0, self.dial.number.minimum);
        for _ in 0..strides {
            if !self.crossings().is_empty() {
                break;
            }
            let (low, high) = self.ends();
            let lower = match least {
                0.0.. if low > 1e-9 * start => low / STRIDE,
                0.0.. => least,
                _ => high - STRIDE * (high - low),
            };
            self.add([lower, low + STRIDE * (high - low)].map(|value| self.dial.allowed(value)))?;
        }
        Ok(())
    }

    /// The figure may reach the target at a peak between two values, or just before it ceases to exist.
    fn close_in(&mut self) -> Result<(), Wanted> {
        for _ in 0..HALVINGS {
            let Some(nearest) = self.nearest().filter(|_| self.crossings().is_empty()) else { break };
            let beside = [nearest.checked_sub(1), Some(nearest + 1)].map(|index| self.tried.get(index?));
            let middle = |(other, _): &(f64, _)| self.dial.allowed((self.tried[nearest].0 + other) / 2.0);
            let [Some(left), Some(right)] = beside.map(|other| other.map(middle)) else { break };
            self.add([left, right])?;
        }
        Ok(())
    }

    pub fn miss(&self, found: &Finding) -> Option<f64> {
        Some(found.number()? - self.target)
    }

    /// The place in `tried` where the figure comes closest.
    pub fn nearest(&self) -> Option<usize> {
        let misses =
            self.tried.iter().enumerate().filter_map(|(index, (_, found))| Some((index, self.miss(found)?)));
        misses.min_by(|a, b| a.1.abs().total_cmp(&b.1.abs())).map(|(index, _)| index)
    }

    /// The stretches in which the figure meets or passes the target, nearest to the input's own value first.
    pub fn crossings(&self) -> Vec<(f64, f64)> {
        let hits = self.tried.iter().filter(|(_, found)| self.miss(found) == Some(0.0));
        let passes = self.tried.windows(2).filter(|pair| {
            let misses = self.miss(pair[0].1).zip(self.miss(pair[1].1));
            misses.is_some_and(|(left, right)| left.min(right) < 0.0 && left.max(right) > 0.0)
        });
        let mut crossings: Vec<(f64, f64)> = hits
            .map(|(value, _)| (*value, *value))
            .chain(passes.map(|pair| (pair[0].0, pair[1].0)))
            .collect();
        let distance =
            |(low, high): &(f64, f64)| (self.dial.value - self.dial.value.clamp(*low, *high)).abs();
        crossings.sort_by(|a, b| distance(a).total_cmp(&distance(b)));
        crossings
    }
}
