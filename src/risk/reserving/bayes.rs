//! The gamma-gamma Bayesian chain ladder, whose errors are exact where Mack's are linearised.

use std::ops::Range;

use super::{Mack, Projection, Spread, Triangle, finite};
use crate::report::Refusal;

/// A view on one factor. A strength of 1 is no view.
#[derive(Clone, Copy)]
pub struct Prior {
    pub factor: f64,
    pub strength: f64,
}

pub struct Posterior {
    pub projection: Projection,
    steps: Vec<Result<Step, Refusal>>,
}

#[derive(Clone, Copy)]
struct Step {
    /// σ²: Mack's variance over the squared factor.
    variance: f64,
    /// Ψ: the factor's posterior variance over its square. It may be infinite.
    doubt: f64,
    /// α: the weight that the next period's links get in the factor.
    credibility: f64,
}

/// What the steps from some lag on do to an origin that stands there.
#[derive(Clone, Copy)]
struct Outlook {
    /// Its own variance, for each unit of its ultimate.
    process: f64,
    /// Its covariance with itself or any younger origin, over the product of their ultimates.
    shared: f64,
}

impl Posterior {
    /// There is a place in `priors` for each step.
    pub fn new(triangle: &Triangle, mack: Mack, priors: &[Option<Prior>]) -> Result<Self, Refusal> {
        let (mut factors, mut steps) = (Vec::new(), Vec::new());
        for (step, prior) in priors.iter().enumerate() {
            let factor = mack.projection.factors[step];
            let spread = mack.spreads[step].clone().and_then(|spread| relative(spread, factor, step));
            factors.push(match prior {
                Some(prior) => spread.clone().map(|spread| prior.blend(factor, spread)),
                None => Ok(factor),
            });
            let arriving = mack.projection.arrivals(triangle.origins(), step)[0];
            let strength = prior.map_or(1.0, |prior| prior.strength);
            steps.push(spread.map(|spread| Step::new(spread, strength, arriving)));
        }
        Ok(Self { projection: Projection::new(triangle, &factors)?, steps })
    }

    /// The posterior standard deviation of these origins' total ultimate.
    pub fn error(&self, origins: Range<usize>) -> Result<f64, Refusal> {
        let (mut outlook, mut growth) = (Outlook { process: 0.0, shared: 0.0 }, 1.0);
        self.deviation(origins, &mut |lag, step| {
            growth *= self.projection.factors[lag] * (1.0 + step.doubt);
            outlook.process += step.variance * growth;
            outlook.shared = compounded(outlook.shared, step.doubt);
            outlook
        })
    }

    /// That of the change in its estimate over the next development period.
    pub fn next_period_error(&self, origins: Range<usize>) -> Result<f64, Refusal> {
        self.projection.check_signs(self.projection.origins())?;
        let mut revisions = 0.0;
        self.deviation(origins, &mut |lag, step| {
            let shared = compounded(revisions, step.doubt);
            revisions = compounded(revisions, step.credibility * step.doubt);
            Outlook { process: step.variance * self.projection.onward[lag] * (1.0 + shared), shared }
        })
    }

    /// `outlook_at` is called for each step that matters, from the last one backwards.
    fn deviation(
        &self,
        origins: Range<usize>,
        outlook_at: &mut dyn FnMut(usize, Step) -> Outlook,
    ) -> Result<f64, Refusal> {
        let projection = &self.projection;
        projection.check_signs(origins.clone())?;
        let (mut ultimates, mut first) = (vec![0.0; projection.steps() + 1], projection.steps());
        for origin in origins {
            let lag = projection.latest_lags[origin];
            ultimates[lag] += projection.ultimate(origin..origin + 1);
            if projection.amount(origin, lag) > 0.0 {
                first = first.min(lag);
            }
        }
        let mut variance = 0.0;
        for lag in (first..projection.steps()).rev() {
            let step = self.steps[lag].clone()?;
            if step.doubt.is_infinite() {
                return Ok(f64::INFINITY);
            }
            let (here, younger) = (ultimates[lag], ultimates[..lag].iter().sum::<f64>());
            let outlook = outlook_at(lag, step);
            variance += here * (outlook.process + outlook.shared * (here + 2.0 * younger));
        }
        finite(variance.sqrt())
    }
}

/// (1 + a)(1 + b) − 1, without losing the digits of small values.
fn compounded(first: f64, second: f64) -> f64 {
    first + second + first * second
}

/// The spread as a share of the factor.
fn relative(spread: Spread, factor: f64, step: usize) -> Result<Spread, Refusal> {
    if factor <= 0.0 {
        return Err(Refusal(format!("the factor at lag {step} is not positive, as the gamma model needs")));
    }
    let square = factor * factor;
    Ok(Spread { variance: spread.variance / square, factor_variance: spread.factor_variance / square })
}

impl Prior {
    fn blend(self, factor: f64, relative: Spread) -> f64 {
        let own_weight = 1.0 / (1.0 + relative.factor_variance * (self.strength - 1.0));
        own_weight * factor + (1.0 - own_weight) * self.factor
    }
}

impl Step {
    fn new(relative: Spread, strength: f64, arriving: f64) -> Self {
        let error = relative.factor_variance;
        let room = 1.0 + error * (strength - 2.0);
        let with_prior = Spread { factor_variance: error / (1.0 + error * (strength - 1.0)), ..relative };
        Self {
            variance: relative.variance,
            doubt: if room > 0.0 { error / room } else { f64::INFINITY },
            credibility: with_prior.credibility(arriving),
        }
    }
}
