//! England and Verrall's bootstrap of the over-dispersed Poisson model.

mod fit;
mod paths;

use self::fit::{Fit, Stretch};
use super::{Development, Projection, Triangle};
use crate::report::Refusal;

/// A sum that lies fewer standard deviations than this above zero gives wild factors.
const LEAST_CLEARANCE: f64 = 4.0;
/// The work of drawing one origin's payments and of summarising them.
const ORIGIN_COST: f64 = 25.0;

pub struct Bootstrap {
    /// φ: the variance of an increment, for each unit of its mean.
    pub scale: f64,
    residuals: Vec<f64>,
    stretches: Vec<Stretch>,
    /// The mean of each of the stretches' cells, and the square root of its size.
    cells: Vec<(f64, f64)>,
    steps: Vec<Step>,
    /// The standard error of the tail factor, which is the last step if there is one.
    tail_error: f64,
    origins: usize,
}

#[derive(Clone, Copy)]
struct Step {
    /// The factor of the projection.
    selected: f64,
    /// The data's own factor and the fitted amounts that it starts from, unless it has nothing to resample.
    estimate: Option<(f64, f64)>,
}

impl Bootstrap {
    pub fn new(
        triangle: &Triangle,
        developments: &[Development],
        projection: &Projection,
        tail_error: f64,
    ) -> Result<Self, Refusal> {
        let fit = Fit::new(triangle, developments)?;
        let (scale, residuals) = fit.scale_and_residuals()?;
        let first_needed = triangle.first_needed_step();
        let step = |(step, &selected): (usize, &f64)| {
            let factor = fit.factors.get(step).copied().flatten();
            // A factor of exactly 1 has fitted increments of zero, which no residual moves.
            let moving = factor.filter(|factor| step >= first_needed && *factor != 1.0);
            let estimate = moving.map(|factor| (factor, fit.weights[step]));
            Step { selected, estimate: estimate.filter(|(_, weight)| *weight != 0.0) }
        };
        Ok(Self {
            steps: projection.factors.iter().enumerate().map(step).collect(),
            cells: fit.cells.iter().map(|cell| (cell.fitted, cell.fitted.abs().sqrt())).collect(),
            stretches: fit.stretches,
            origins: triangle.origins().len(),
            scale,
            residuals,
            tail_error,
        })
    }

    pub fn residuals(&self) -> &[f64] {
        &self.residuals
    }

    /// The work of one path, on the scale of a simulation's cost.
    pub fn cost(&self) -> f64 {
        self.cells.len() as f64 / 2.0 + self.origins as f64 * ORIGIN_COST
    }

    /// Whether a factor's resampled denominator can be expected to come near zero.
    pub fn is_fragile(&self) -> bool {
        let mut weights = self.steps.iter().filter_map(|step| Some(step.estimate?.1));
        weights.any(|weight| weight.abs() < LEAST_CLEARANCE * LEAST_CLEARANCE * self.scale)
    }
}
