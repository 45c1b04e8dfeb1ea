//! What the losses say with no law fitted to them.

use crate::math::grid::{geometric, linear};
use crate::report::Refusal;
use crate::risk::fit::{Empirical, Observations};
use crate::risk::severity::{Discrete, Severity, Weight};

/// A chart shows every distinct loss up to so many.
const MOST_POINTS: usize = 160;

pub struct Observed<'a> {
    pub empirical: &'a Empirical,
    capped: Discrete,
    /// Whether it starts at the lowest deductible, as the fitted means and quantiles do.
    is_from_threshold: bool,
}

fn past_the_limits() -> Refusal {
    Refusal::because("the limits hide the largest losses")
}

impl<'a> Observed<'a> {
    pub fn new(data: &'a Observations) -> Self {
        let empirical = data.empirical();
        let is_from_threshold = empirical.count == data.count();
        Self { empirical, capped: empirical.capped_law(), is_from_threshold }
    }

    /// Refuses to stand beside figures that describe all the claims, unless it does too.
    pub fn whole(&self) -> Result<&Self, Refusal> {
        let refusal = || Refusal::because("the deductibles split the claims into groups that do not overlap");
        self.is_from_threshold.then_some(self).ok_or_else(refusal)
    }

    fn check_seen(&self, amount: f64) -> Result<(), Refusal> {
        if amount > self.empirical.end && self.empirical.unseen() > 0.0 {
            Err(past_the_limits())
        } else {
            Ok(())
        }
    }

    pub fn survival(&self, amount: f64) -> Result<f64, Refusal> {
        self.check_seen(amount).map(|()| self.empirical.survival(amount))
    }

    pub fn limited_mean(&self, limit: f64) -> Result<f64, Refusal> {
        self.check_seen(limit).map(|()| self.capped.integral(Weight::power(0), 0.0, limit))
    }

    /// Its square divides by the number of losses.
    pub fn standard_deviation(&self) -> Result<f64, Refusal> {
        self.check_seen(f64::INFINITY).map(|()| self.capped.variance().sqrt())
    }

    pub fn mean_excess(&self, amount: f64) -> Result<f64, Refusal> {
        self.check_seen(f64::INFINITY)?;
        match self.capped.survival(amount) {
            0.0 => Err(Refusal::because("no loss exceeds the retention")),
            survival => Ok(self.capped.stop_loss(amount) / survival),
        }
    }

    pub fn quantile(&self, tail: f64) -> Result<f64, Refusal> {
        // The margin keeps rounding from passing a step that the level meets exactly.
        let tail = tail * (1.0 + 1e-9);
        if tail < self.empirical.unseen() {
            return Err(past_the_limits());
        }
        if tail * self.empirical.count < 1.0 {
            return Err(Refusal::because("there are too few losses to see that quantile"));
        }
        Ok(self.capped.upper_quantile(tail))
    }

    /// The smallest and the largest loss whose size is known.
    pub fn range(&self) -> (f64, f64) {
        let steps = &self.empirical.steps;
        (steps[0].amount.value, steps[steps.len() - 1].amount.value)
    }

    /// The steps to draw, in rising order. They crowd towards both ends, where each loss matters.
    pub fn drawn_steps(&self) -> Vec<usize> {
        let count = self.empirical.steps.len();
        if count <= MOST_POINTS {
            return (0..count).collect();
        }
        let last = (count - 1) as f64;
        let from_end =
            geometric(1.0, last / 2.0, MOST_POINTS / 4).into_iter().flat_map(|rank| [rank, last - rank]);
        let ranks = linear(0.0, last, MOST_POINTS / 2).into_iter().chain(from_end);
        let mut steps: Vec<usize> = ranks.map(|rank| rank.round() as usize).collect();
        steps.sort_unstable();
        steps.dedup();
        steps
    }

    pub fn amount(&self, step: usize) -> f64 {
        self.empirical.steps[step].amount.value
    }

    /// The survival probability half way down a step, which is never 0 or 1.
    pub fn midway(&self, step: usize) -> f64 {
        self.empirical.before(step).midpoint(self.empirical.steps[step].survival)
    }
}
