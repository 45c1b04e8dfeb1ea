//! The fitted increments, and their residuals.
//!
//! A hole or an excluded link cuts a row into stretches. Each is fitted backwards from its own last
//! amount, so that what was left out leaks into no residual. Its first cell is its first amount.

use std::ops::Range;

use crate::report::Refusal;
use crate::risk::reserving::development::ROUNDING;
use crate::risk::reserving::{Development, Triangle, finite};

/// A cell with more leverage than this is fitted exactly, and tells nothing about the spread.
const FULL_LEVERAGE: f64 = 1.0 - 1e-9;

/// Amounts of one origin that are joined by links that count.
pub struct Stretch {
    pub steps: Range<usize>,
    /// The origin, if the stretch ends at its latest amount.
    pub latest_of: Option<usize>,
}

pub struct Cell {
    pub fitted: f64,
    surprise: f64,
}

pub struct Fit {
    pub factors: Vec<Option<f64>>,
    /// The sum of the fitted amounts that start each step.
    pub weights: Vec<f64>,
    pub stretches: Vec<Stretch>,
    /// Stretch by stretch, each with one more cell than it has steps.
    pub cells: Vec<Cell>,
}

impl Fit {
    pub fn new(triangle: &Triangle, developments: &[Development]) -> Result<Self, Refusal> {
        let factors: Vec<Option<f64>> = developments.iter().map(|step| step.factor.clone().ok()).collect();
        if let Some(step) = factors.iter().position(|factor| factor.is_some_and(|factor| factor <= 0.0)) {
            return Err(Refusal(format!("the link ratios at lag {step} give no positive factor")));
        }
        let weights = vec![0.0; factors.len()];
        let mut fit = Self { factors, weights, stretches: Vec::new(), cells: Vec::new() };
        for origin in triangle.origins() {
            let mut start = 0;
            for lag in 0..=triangle.latest_lag(origin) {
                if !developments.get(lag).is_some_and(|step| counts(step, origin)) {
                    fit.add_stretch(triangle, origin, start..lag);
                    start = lag + 1;
                }
            }
        }
        finite(fit.cells.iter().map(|cell| cell.fitted * cell.fitted).sum())?;
        Ok(fit)
    }

    fn factor(&self, step: usize) -> f64 {
        self.factors[step].expect("a stretch crosses only steps that have a factor")
    }

    fn add_stretch(&mut self, triangle: &Triangle, origin: usize, steps: Range<usize>) {
        let Some(mut fitted) = triangle.amount(origin, steps.end) else { return };
        let (first_cell, mut observed) = (self.cells.len(), fitted);
        for step in steps.clone().rev() {
            let earlier = fitted / self.factor(step);
            let observed_earlier = triangle.amount(origin, step).expect("a link has both its amounts");
            self.cells.push(Cell::new(fitted - earlier, observed - observed_earlier, observed));
            self.weights[step] += earlier;
            (fitted, observed) = (earlier, observed_earlier);
        }
        self.cells.push(Cell::new(fitted, observed, observed));
        self.cells[first_cell..].reverse();
        let latest_of = (steps.end == triangle.latest_lag(origin)).then_some(origin);
        self.stretches.push(Stretch { steps, latest_of });
    }

    /// The diagonal of the hat matrix. The level of a stretch and the factors have orthogonal
    /// scores, so each adds a term of its own and no matrix is needed.
    fn leverages(&self, stretch: &Stretch, cells: &[Cell]) -> Vec<f64> {
        let mut later = 1.0 / cells.iter().map(|cell| cell.fitted).sum::<f64>();
        let mut leverages = vec![0.0; cells.len()];
        for step in stretch.steps.clone().rev() {
            let (place, gain) = (step + 1 - stretch.steps.start, self.factor(step) - 1.0);
            let ending = self.weights[step] * self.factor(step);
            leverages[place] = cells[place].fitted * (later + 1.0 / (gain * ending));
            later += gain / ending;
        }
        leverages[0] = cells[0].fitted * later;
        leverages
    }

    /// Pearson's scale, and the centred residuals, each enlarged for its leverage.
    pub fn scale_and_residuals(&self) -> Result<(f64, Vec<f64>), Refusal> {
        let (mut squares, mut freedom, mut residuals) = (0.0, 0.0, Vec::new());
        let mut rest = self.cells.as_slice();
        for stretch in &self.stretches {
            let cells;
            (cells, rest) = rest.split_at(stretch.steps.len() + 1);
            for (cell, leverage) in cells.iter().zip(self.leverages(stretch, cells)) {
                if cell.fitted != 0.0 && leverage.is_finite() && leverage < FULL_LEVERAGE {
                    let residual = cell.surprise / cell.fitted.abs().sqrt();
                    squares += residual * residual;
                    freedom += 1.0 - leverage.max(0.0);
                    residuals.push(residual / (1.0 - leverage.max(0.0)).sqrt());
                }
            }
        }
        if freedom < 0.5 {
            return Err(Refusal::because("the triangle has no more amounts than the model has parameters"));
        }
        let mean = residuals.iter().sum::<f64>() / residuals.len() as f64;
        Ok((finite(squares / freedom)?, residuals.into_iter().map(|residual| residual - mean).collect()))
    }
}

fn counts(step: &Development, origin: usize) -> bool {
    step.factor.is_ok() && step.links.binary_search_by_key(&origin, |link| link.origin).is_ok()
}

impl Cell {
    /// The `cumulative` amount sets the size of the rounding error.
    fn new(fitted: f64, observed: f64, cumulative: f64) -> Self {
        let beyond_rounding =
            |value: f64| if value.abs() > ROUNDING * cumulative.abs() { value } else { 0.0 };
        Self { fitted: beyond_rounding(fitted), surprise: beyond_rounding(observed - fitted) }
    }
}
