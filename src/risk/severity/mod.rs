//! Laws of claim size.
//!
//! Every law answers one question, a weighted integral of its survival function. Moments, layers,
//! stop-loss premiums and the moment generating function are all cases of it, and since the
//! integrand is positive none of them is found by subtracting nearly equal numbers.

mod continuous;
mod discrete;
mod editor;
mod exponentials;
mod families;
mod input;
mod inverse_gaussian;
mod pair_sum;
mod sampling;
#[cfg(test)]
mod tests;

use std::rc::Rc;

pub use continuous::Continuous;
pub use discrete::Discrete;
pub use exponentials::Exponentials;
pub use families::{Gamma, SinglePareto};
pub use input::{Component, LOSS_HEADINGS, Loss, Losses, Point, SeverityInput, check_total};
pub use pair_sum::PairSum;
pub use sampling::{sampler_of, tilted_sampler};

use crate::math::quadrature::THREE_POINTS;
use crate::math::{exp, expm1, ln, powi, roots};
use crate::report::{Estimate, Refusal};

pub type Claims = Rc<dyn Severity>;

/// The weight yᵖ·e^(tilt·y), where y is the distance from the start of an integral.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Weight {
    pub power: u32,
    pub tilt: f64,
}

/// The survival function over one cell of a grid.
#[derive(Clone, Copy, Debug, Default)]
pub struct GridCell {
    /// ∫ S(x) dx.
    pub area: f64,
    /// ∫ (x − start) S(x) dx.
    pub moment: f64,
}

/// What a law is, for the methods that have a formula for it.
pub enum Form<'a> {
    Points(&'a [Point]),
    Exponentials(&'a [Component]),
    Gamma(Gamma),
    /// Continuous below a cap, which has a point mass.
    Capped(f64),
    Other,
}

/// The moment generating function M at one argument t.
pub struct Generating {
    /// M(t) − 1.
    pub excess: f64,
    /// M′(t).
    pub slope: f64,
}

pub trait Severity {
    /// P(X > x), for x ≥ 0.
    fn survival(&self, x: f64) -> f64;

    /// ∫ weight(x − from)·S(x) dx from `from` to `to`, which may be infinite. So may the result.
    fn integral(&self, weight: Weight, from: f64, to: f64) -> f64;

    /// The moment generating function is finite below this argument: zero for a heavy tail.
    fn tilt_limit(&self) -> f64;

    /// Whether that function grows without bound towards its limit.
    fn has_pole(&self) -> bool {
        true
    }

    /// Rising amounts that between them show where the mass and the kinks lie.
    fn landmarks(&self) -> Vec<f64>;

    fn form(&self) -> Form<'_>;

    /// Laws override this with a quick rule, as grids call it thousands of times.
    fn cell(&self, from: f64, to: f64) -> GridCell {
        GridCell::exact(self, from, to)
    }

    /// E[Xᵏ].
    fn moment(&self, order: u32) -> f64 {
        f64::from(order) * self.integral(Weight::power(order - 1), 0.0, f64::INFINITY)
    }

    fn mean(&self) -> f64 {
        self.moment(1)
    }

    /// E[(X − retention)₊].
    fn stop_loss(&self, retention: f64) -> f64 {
        self.integral(Weight::power(0), retention, f64::INFINITY)
    }

    fn variance(&self) -> f64 {
        let second = self.moment(2);
        if second.is_finite() { (second - powi(self.mean(), 2)).max(0.0) } else { second }
    }

    fn standard_deviation(&self) -> Estimate {
        standard_deviation(self.variance(), self.moment(2))
    }

    /// The least amount that is exceeded with probability at most `tail`.
    fn upper_quantile(&self, tail: f64) -> f64 {
        if self.survival(0.0) <= tail {
            return 0.0;
        }
        let guess = self.landmarks().into_iter().find(|x| *x > 0.0).unwrap_or(1.0);
        search_quantile(|x| ln(self.survival(x)), tail, guess)
    }

    /// The median of the claims that are not zero.
    fn typical(&self) -> f64 {
        self.upper_quantile(self.survival(0.0) / 2.0)
    }

    /// The moment generating function at a positive argument.
    fn generating(&self, tilt: f64) -> Result<Generating, Refusal> {
        let limit = self.tilt_limit();
        if limit == 0.0 {
            return Err(Refusal::because("the claims have a heavy tail, so no exponential moment"));
        }
        if tilt >= limit {
            let limit = crate::report::format::number(limit, crate::report::Unit::Number);
            return Err(Refusal(format!("the claims have exponential moments only below {limit}")));
        }
        let [plain, weighted] = [0, 1].map(|power| self.integral(Weight { power, tilt }, 0.0, f64::INFINITY));
        let slope = plain + tilt * weighted;
        if !slope.is_finite() || !(tilt * plain).is_finite() {
            return Err(Refusal::because("the exponential moment is too large to compute"));
        }
        Ok(Generating { excess: tilt * plain, slope })
    }
}

/// Within 200 decades of `guess`.
fn search_quantile(ln_survival: impl Fn(f64) -> f64, tail: f64, guess: f64) -> f64 {
    let ln_tail = ln(tail);
    let beyond_search = || if ln_survival(guess) > ln_tail { 1e200 * guess } else { 0.0 };
    roots::solve_positive(|x| ln_tail - ln_survival(x), guess).unwrap_or_else(beyond_search)
}

/// The root of a variance that was found by subtracting from a number of size `second_moment`.
pub fn standard_deviation(variance: f64, second_moment: f64) -> Estimate {
    if variance >= 1e-6 * second_moment {
        return Estimate::exact(variance.sqrt());
    }
    Estimate::numerical(variance, 1e-13 * second_moment).map(|variance| variance.max(0.0).sqrt())
}

impl Weight {
    pub const fn power(power: u32) -> Self {
        Self { power, tilt: 0.0 }
    }

    /// The integral of the weight alone from zero to `width`.
    pub fn over(self, width: f64) -> f64 {
        let Self { power, tilt } = self;
        let order = f64::from(power + 1);
        if tilt == 0.0 {
            return powi(width, power + 1) / order;
        }
        let exponent = tilt * width;
        if exponent > 700.0 {
            return f64::INFINITY;
        }
        if power == 0 {
            return expm1(exponent) / tilt;
        }
        if exponent.abs() <= 2.0 {
            return powi(width, power + 1) * ramp_series(order, exponent);
        }
        // By parts, down to the next lower power.
        let at_end = if exponent < -800.0 { 0.0 } else { powi(width, power) * exp(exponent) };
        (at_end - f64::from(power) * Self { power: power - 1, tilt }.over(width)) / tilt
    }
}

/// Σ zⁿ / (n!·(n + order)).
fn ramp_series(order: f64, z: f64) -> f64 {
    let mut term = 1.0_f64;
    let mut sum = 0.0;
    let mut n = 0.0;
    while term.abs() > 1e-18 {
        sum += term / (n + order);
        n += 1.0;
        term *= z / n;
    }
    sum
}

impl GridCell {
    pub fn exact(severity: &(impl Severity + ?Sized), from: f64, to: f64) -> Self {
        let [area, moment] = [0, 1].map(|power| severity.integral(Weight::power(power), from, to));
        Self { area, moment }
    }

    /// By three Gauss points, which give nine digits. `None` where the cell is too near the
    /// origin, or the survival function falls too steeply, for that to hold.
    pub fn quick(survival: impl Fn(f64) -> f64, from: f64, to: f64) -> Option<Self> {
        let width = to - from;
        if from < 5.9 * width {
            return None;
        }
        let heights = THREE_POINTS.map(|(node, _)| survival(from + node * width));
        if heights[2] < 0.85 * heights[0] {
            return None;
        }
        let mut cell = Self::default();
        for ((node, weight), height) in THREE_POINTS.into_iter().zip(heights) {
            cell.area += weight * height * width;
            cell.moment += weight * height * node * width * width;
        }
        Some(cell)
    }

    /// This cell and the next as one, where the next starts `width` later.
    pub fn joined(self, next: Self, width: f64) -> Self {
        Self { area: self.area + next.area, moment: self.moment + next.moment + width * next.area }
    }
}

/// The first `count` cells of width `span`.
pub fn grid_cells(severity: &dyn Severity, span: f64, count: usize) -> Vec<GridCell> {
    let cells = (0..count).map(|k| severity.cell(k as f64 * span, (k + 1) as f64 * span));
    let mut cells: Vec<_> = cells.take_while(|cell| cell.area > 1e-300 * span).collect();
    cells.resize(count, GridCell::default());
    cells
}
