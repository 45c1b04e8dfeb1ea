//! The total's distribution on the grid that the user chose.

use std::cell::RefCell;
use std::collections::BTreeMap;

use super::inputs::Grid;
use crate::report::{Answer, Estimate, Refusal, format};
use crate::risk::compound::{Distribution, MAX_POINTS, Method, TailRisk, Total};
use crate::risk::schedule::Schedule;

pub struct Solver {
    pub total: Total,
    pub grid: Grid,
    /// The transform on the fixed lattice by its number of points, as many figures need the same one.
    transforms: RefCell<BTreeMap<usize, Result<Distribution, Refusal>>>,
}

impl Solver {
    pub fn new(total: Total, grid: Grid) -> Self {
        Self { total, grid, transforms: RefCell::default() }
    }

    pub fn tail_risk(&self, level: f64, method: Method) -> TailRisk {
        match self.grid {
            Grid::Automatic => self.total.tail_risk(level, method),
            Grid::Fixed { .. } => TailRisk::read(self.up_to_level(&[level], method), level),
        }
    }

    /// A distribution that reaches the last of the rising `levels`.
    pub fn up_to_level(&self, levels: &[f64], method: Method) -> Result<Distribution, Refusal> {
        let reaches = |found: &Distribution| found.quantile(levels[levels.len() - 1]).is_ok();
        self.fixed(method, reaches).unwrap_or_else(|| self.total.up_to_level(levels, 1e-5, method))
    }

    pub fn sketch(&self, tail: f64) -> Option<Distribution> {
        match self.grid {
            Grid::Automatic => self.total.sketch(tail),
            Grid::Fixed { .. } => self.up_to_level(&[1.0 - tail / 10.0], Method::Fft).ok(),
        }
    }

    /// A figure at one amount, from the `known` distribution if that will do.
    pub fn read_at(
        &self,
        amount: f64,
        known: Option<&Distribution>,
        figure: impl Fn(&Distribution) -> Answer,
    ) -> Answer {
        match self.fixed(Method::Fft, |found| found.covers(amount)) {
            Some(distribution) => figure(&distribution?),
            None => self.total.read_at(amount, known, figure),
        }
    }

    /// The expected payment under terms on the year's total.
    pub fn expected_payment(&self, terms: &Schedule, known: Option<&Distribution>) -> Answer {
        let limited = |amount: f64| self.read_at(amount, known, |found| found.limited_mean(amount));
        let layer = |from: f64, to: f64| {
            if to.is_infinite() {
                return self.read_at(from, known, |found| found.stop_loss(from));
            }
            Ok(limited(to)?.combine(limited(from)?, |to, from| (to - from).max(0.0)))
        };
        let reaching = |amount: f64| self.read_at(amount, known, |found| found.at_least(amount));
        terms.expected_payment(layer, reaching).map(|found| Estimate { value: found.value.max(0.0), ..found })
    }

    /// On a fixed lattice, the shortest that is long enough.
    fn fixed(
        &self,
        method: Method,
        is_enough: impl Fn(&Distribution) -> bool,
    ) -> Option<Result<Distribution, Refusal>> {
        let Grid::Fixed { span, rule, points } = self.grid else { return None };
        let mut points = (points.unwrap_or(64) as usize).next_power_of_two();
        let mut transforms = self.transforms.borrow_mut();
        Some(loop {
            let by = |method| self.total.on_lattice((span, points), rule, method);
            match transforms.entry(points).or_insert_with(|| by(Method::Fft)) {
                Ok(found) if is_enough(found) => {
                    break if method == Method::Fft { Ok(found.clone()) } else { by(method) };
                }
                Ok(_) if points < MAX_POINTS => {
                    points = (points * if points < 4096 { 2 } else { 4 }).min(MAX_POINTS)
                }
                Ok(_) => break Err(too_fine(span)),
                Err(refusal) => break Err(refusal.clone()),
            }
        })
    }
}

fn too_fine(span: f64) -> Refusal {
    let limit = format::grouped(&MAX_POINTS.to_string());
    Refusal(format!("a span of {} needs more than the limit of {limit} points", format::money(span)))
}
