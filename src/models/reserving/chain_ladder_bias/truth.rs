//! The true mean and variance of every cell.

use super::inputs::{Inputs, TruthInput};
use crate::math::pow;
use crate::report::Refusal;
use crate::risk::reserving::{LagShare, Projection, Triangle, Ultimate, shares_by_lag};
use crate::scenario::Error;

/// A share of the pattern this far below zero is rounding.
const ROUNDING: f64 = 1e-12;
const LEAST_FIRST_SHARE: f64 = 1e-6;

pub struct Truth {
    /// It gives the origins their names and their latest lags.
    pub triangle: Triangle,
    /// The mean of every increment, past and future, by origin and lag.
    pub means: Vec<Vec<f64>>,
    pub dispersion: f64,
    pub power: f64,
}

fn products(ultimates: &[f64], pattern: &[f64]) -> Vec<Vec<f64>> {
    ultimates.iter().map(|ultimate| pattern.iter().map(|share| ultimate * share.max(0.0)).collect()).collect()
}

impl Truth {
    pub fn new(inputs: &Inputs) -> Result<Self, Error> {
        match &inputs.truth {
            TruthInput::Given { dispersion, ultimates, pattern } => {
                Self::given(ultimates, pattern, *dispersion, inputs.power)
            }
            TruthInput::Fitted { triangle } => {
                Self::fitted(triangle.triangle("truth.triangle")?, inputs.power).map_err(|refusal| {
                    refusal.blame("truth.triangle", "This triangle cannot serve as the truth")
                })
            }
        }
    }

    fn given(
        ultimates: &[Ultimate],
        pattern: &[LagShare],
        dispersion: f64,
        power: f64,
    ) -> Result<Self, Error> {
        let pattern = shares_by_lag(pattern, "truth.pattern")?;
        if pattern.len() > ultimates.len() {
            let message = format!(
                "A pattern of {0} lags needs at least {0} origins, or its last factor has no data.",
                pattern.len()
            );
            return Err(Error::input("truth.ultimates", message));
        }
        if pattern[0] < LEAST_FIRST_SHARE {
            return Err(Error::input(
                "truth.pattern.0",
                "Must be at least 0.0001%, as the chain ladder divides by it.",
            ));
        }
        let means = products(&ultimates.iter().map(|ultimate| ultimate.0).collect::<Vec<_>>(), &pattern);
        let row = |(origin, cells): (usize, &Vec<f64>)| {
            let cumulative = |lag: usize| Some(cells[..=lag].iter().sum());
            ((origin + 1).to_string(), (0..cells.len().min(means.len() - origin)).map(cumulative).collect())
        };
        Ok(Self {
            triangle: Triangle::new(means.iter().enumerate().map(row).collect()),
            means,
            dispersion,
            power,
        })
    }

    fn fitted(triangle: Triangle, power: f64) -> Result<Self, Refusal> {
        if triangle.holes() > 0 {
            return Err(Refusal::because("it has holes"));
        }
        let (projection, pattern) = (Projection::plain(&triangle)?, Projection::pattern(&triangle)?);
        if let Some(lag) = pattern.iter().position(|share| *share < -ROUNDING) {
            return Err(Refusal(format!(
                "its amounts fall at lag {lag}, and negative cells void the theorem"
            )));
        }
        let ultimates: Vec<f64> =
            triangle.origins().map(|origin| projection.ultimate(origin..origin + 1)).collect();
        if let Some(origin) = ultimates.iter().position(|ultimate| *ultimate < 0.0) {
            return Err(Refusal(format!("origin {} has a negative amount", triangle.name(origin))));
        }
        let truth = Self { triangle, means: products(&ultimates, &pattern), dispersion: 1.0, power };
        if (0..truth.steps()).any(|step| truth.giving(step).all(|origin| ultimates[origin] == 0.0)) {
            return Err(Refusal::because("a factor rests only on origins that end at zero"));
        }
        Ok(Self { dispersion: truth.pearson_dispersion()?, ..truth })
    }

    /// While the dispersion is still 1. Origins and lags with nothing in them do not count.
    fn pearson_dispersion(&self) -> Result<f64, Refusal> {
        let cells: Vec<(usize, usize)> =
            self.past().filter(|(origin, lag)| self.means[*origin][*lag] > 0.0).collect();
        let square = |&(origin, lag): &(usize, usize)| {
            let mean = self.means[origin][lag];
            let gap = self.triangle.increment(origin, lag).unwrap_or(mean) - mean;
            gap * gap / self.variance(mean)
        };
        let origins = cells.iter().filter(|(_, lag)| *lag == 0).count();
        let lags = (0..=self.steps()).filter(|lag| self.means.iter().any(|row| row[*lag] > 0.0)).count();
        match (cells.len() + 1).saturating_sub(origins + lags) {
            0 => Err(Refusal::because("it has too few cells to estimate their variance")),
            freedom => Ok(cells.iter().map(square).sum::<f64>() / freedom as f64),
        }
    }

    pub fn steps(&self) -> usize {
        self.means[0].len() - 1
    }

    /// The origin and the lag of each cell that is known.
    pub fn past(&self) -> impl Iterator<Item = (usize, usize)> {
        self.triangle
            .origins()
            .flat_map(|origin| (0..=self.triangle.latest_lag(origin)).map(move |lag| (origin, lag)))
    }

    /// The origins that give this step a link ratio.
    pub fn giving(&self, step: usize) -> impl Iterator<Item = usize> {
        self.triangle.origins().filter(move |origin| self.triangle.latest_lag(*origin) > step)
    }

    pub fn variance(&self, mean: f64) -> f64 {
        self.dispersion * pow(mean, self.power)
    }

    /// The mean of an origin's amount on the latest diagonal.
    pub fn paid(&self, origin: usize) -> f64 {
        self.means[origin][..=self.triangle.latest_lag(origin)].iter().sum()
    }

    pub fn reserve(&self, origin: usize) -> f64 {
        self.means[origin][self.triangle.latest_lag(origin) + 1..].iter().sum()
    }

    pub fn total_reserve(&self) -> f64 {
        self.triangle.origins().map(|origin| self.reserve(origin)).sum()
    }

    /// The means of the denominator and the numerator of each step's factor.
    pub fn sums(&self) -> Vec<(f64, f64)> {
        let sum =
            |step: usize, lag: usize| self.giving(step).flat_map(|origin| &self.means[origin][..=lag]).sum();
        (0..self.steps()).map(|step| (sum(step, step), sum(step, step + 1))).collect()
    }

    /// The shape of a gamma law with a cell's mean and variance.
    pub fn shape(&self, mean: f64) -> f64 {
        if mean == 0.0 { 0.0 } else { pow(mean, 2.0 - self.power) / self.dispersion }
    }

    /// With gamma cells, the forecast has moments only below this order. If the denominators of m factors in a
    /// row are all of size ε, the forecast is of size ε⁻ᵐ, and the chance of that is ε to their total shape.
    pub fn moment_limit(&self) -> f64 {
        let mut limit = f64::INFINITY;
        for first in self.triangle.first_needed_step()..self.steps() {
            let column = |lag: usize, step: usize| {
                self.giving(step).map(|origin| self.shape(self.means[origin][lag])).sum::<f64>()
            };
            let (mut shape, mut large) = ((0..first).map(|lag| column(lag, first)).sum::<f64>(), 0.0);
            for step in first..self.steps() {
                shape += column(step, step);
                let grows = |origin: &usize| self.means[*origin][step + 1] > 0.0;
                if self.giving(step).any(|origin| grows(&origin)) {
                    limit = limit.min(shape / (large + 1.0));
                }
                // This factor can be large beside the next only through an origin that the next leaves out.
                let ends_here = |origin: usize| self.triangle.latest_lag(origin) == step + 1;
                large += f64::from(self.giving(step).filter(grows).any(ends_here));
            }
        }
        limit
    }
}
