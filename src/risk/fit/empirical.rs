//! The observed distribution, by Kaplan and Meier's product-limit estimate. Without deductibles
//! and limits, that is the share of the losses up to each amount.

use super::data::{Amount, Claim, rising_deductibles};
use crate::risk::severity::{Discrete, Point};

/// The share of the losses that exceed an amount at which some loss lies.
#[derive(Clone, Copy, Debug)]
pub struct Step {
    pub amount: Amount,
    pub survival: f64,
}

pub struct Empirical {
    /// It describes the losses above this amount.
    pub start: f64,
    /// Nothing is known of how they lie beyond this amount, which may be infinite.
    pub end: f64,
    pub steps: Vec<Step>,
    /// The claims that it rests on.
    pub count: f64,
    /// The fewest claims that a step rests on while others are still below their deductibles.
    pub thinnest: Option<usize>,
}

/// Where some amounts lie between no claim's deductible and its loss, the data cannot say how the
/// claims on either side weigh against each other. This is the run with most known losses.
fn largest_connected(claims: &[Claim]) -> &[Claim] {
    let known = |run: &[Claim]| run.iter().filter(|claim| !claim.is_censored()).count();
    let (mut end, mut lowest) = (claims.len(), f64::INFINITY);
    let mut runs = Vec::new();
    for (index, claim) in claims.iter().enumerate().rev() {
        lowest = lowest.min(claim.deductible);
        if index == 0 || claims[index - 1].loss < lowest {
            runs.push(&claims[index..end]);
            end = index;
        }
    }
    runs.into_iter().max_by_key(|run| known(run)).unwrap_or(claims)
}

impl Empirical {
    /// From claims in rising order of loss, of which one at least is not censored.
    pub(super) fn of(claims: &[Claim]) -> Self {
        let claims = largest_connected(claims);
        let deductibles = rising_deductibles(claims);
        let (mut entered, mut left, mut survival) = (0, 0, 1.0);
        let (mut steps, mut thinnest) = (Vec::new(), None);
        for equals in claims.chunk_by(|a, b| a.loss == b.loss) {
            let loss = equals[0].loss;
            entered += deductibles[entered..].iter().take_while(|deductible| **deductible <= loss).count();
            let (at_risk, events) = (entered - left, equals.partition_point(|claim| !claim.is_censored()));
            left += equals.len();
            if events == 0 {
                continue;
            }
            survival *= (at_risk - events) as f64 / at_risk as f64;
            steps.push(Step { amount: loss.into(), survival });
            if entered < claims.len() {
                thinnest = Some(at_risk.min(thinnest.unwrap_or(usize::MAX)));
            }
        }
        let highest_limit = claims.iter().map(|claim| claim.limit).fold(0.0, f64::max);
        let end = if survival > 0.0 { claims[claims.len() - 1].loss } else { highest_limit };
        Self { start: deductibles[0], end, steps, count: claims.len() as f64, thinnest }
    }

    /// The survival probability just below the step at this index, or after the last step.
    pub fn before(&self, index: usize) -> f64 {
        index.checked_sub(1).map_or(1.0, |earlier| self.steps[earlier].survival)
    }

    pub fn survival(&self, amount: f64) -> f64 {
        self.before(self.steps.partition_point(|step| step.amount.value <= amount))
    }

    /// The share of the losses that lie beyond the end.
    pub fn unseen(&self) -> f64 {
        self.before(self.steps.len())
    }

    /// Whether a loss equals the start, where a continuous law has no probability below it.
    pub fn touches_start(&self) -> bool {
        self.steps[0].amount.value == self.start
    }

    /// The law of a loss that is capped at the end.
    pub fn capped_law(&self) -> Discrete {
        let point = |(index, step): (usize, &Step)| Point {
            amount: step.amount.value,
            probability: self.before(index) - step.survival,
        };
        let cap = Point { amount: self.end, probability: self.unseen() };
        Discrete::new(self.steps.iter().enumerate().map(point).chain([cap]).collect())
    }
}
