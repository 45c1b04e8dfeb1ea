//! How well a law fits: its likelihood, and its distances from the observed distribution.

use std::collections::VecDeque;

use super::data::{Amount, Observations, total};
use super::empirical::Empirical;
use super::law::Law;
use crate::math::{exp, expm1, ln, powi};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Statistic {
    KolmogorovSmirnov,
    Kuiper,
    CramerVonMises,
    AndersonDarling,
}

impl Statistic {
    /// In the order of [`Law::distances`].
    pub const ALL: [Self; 4] =
        [Self::KolmogorovSmirnov, Self::Kuiper, Self::CramerVonMises, Self::AndersonDarling];

    pub fn symbol(self) -> &'static str {
        ["D", "V", "W²", "A²"][self as usize]
    }

    /// Whether it adds up squared gaps, as against taking the largest.
    pub fn is_quadratic(self) -> bool {
        matches!(self, Self::CramerVonMises | Self::AndersonDarling)
    }
}

/// The law's probabilities above and below an amount, given that a loss exceeds the start.
#[derive(Clone, Copy)]
struct Split {
    ln_above: f64,
    below: f64,
    ln_below: f64,
}

impl Split {
    fn new(ln_above: f64) -> Self {
        let below = -expm1(ln_above.min(0.0));
        Self { ln_above, below, ln_below: ln(below) }
    }
}

/// Zero times anything, even an infinite logarithm, is zero here.
fn weighted(weight: f64, value: f64) -> f64 {
    if weight == 0.0 { 0.0 } else { weight * value }
}

impl Law {
    pub fn log_likelihood(&self, data: &Observations) -> f64 {
        let constant = self.ln_constant();
        let ln_survival = |amount| self.ln_survival(amount);
        total(&data.exact, |amount| constant + self.ln_kernel(amount) - amount.ln)
            + total(&data.censored, ln_survival)
            - total(&data.deductibles, ln_survival)
    }

    /// D, V, W² and A², over the amounts that could be observed. The integrals are exact from one
    /// step to the next, so ties and censoring need no special case.
    pub fn distances(&self, empirical: &Empirical) -> [f64; 4] {
        let ln_start = self.ln_survival(empirical.start.into());
        let ln_above = |amount: Amount| match amount.value {
            f64::INFINITY => f64::NEG_INFINITY,
            _ => self.ln_survival(amount) - ln_start,
        };
        let ends = empirical.steps.iter().map(|step| step.amount).chain([empirical.end.into()]);
        let (mut over, mut under, mut plain, mut tail_weighted) = (0.0_f64, 0.0_f64, 0.0, 0.0);
        let mut left = Split::new(0.0);
        for (index, end) in ends.enumerate() {
            let (right, survival) = (Split::new(ln_above(end)), empirical.before(index));
            let observed = 1.0 - survival;
            over = over.max(observed - left.below);
            under = under.max(right.below - observed);
            plain += (powi(right.below - observed, 3) - powi(left.below - observed, 3)) / 3.0;
            tail_weighted += weighted(survival * survival, left.ln_above - right.ln_above)
                + weighted(observed * observed, right.ln_below - left.ln_below)
                - (right.below - left.below);
            left = right;
        }
        // Two steps where the law has no probability leave ∞ − ∞.
        let tail_weighted = if tail_weighted.is_nan() { f64::INFINITY } else { tail_weighted };
        [over.max(under), over + under, empirical.count * plain, empirical.count * tail_weighted]
    }

    /// D or V alone, from few of the steps. Both distribution functions rise, so the ends of a run
    /// of steps bound the gaps inside it, and most runs need no closer look.
    pub(super) fn largest_gap(&self, empirical: &Empirical, statistic: Statistic) -> f64 {
        let ln_start = self.ln_survival(empirical.start.into());
        let above = |amount| exp(self.ln_survival(amount) - ln_start);
        let at_end = if empirical.end.is_finite() { above(empirical.end.into()) } else { 0.0 };
        if (at_end + above(empirical.steps[0].amount)).is_nan() {
            return f64::INFINITY;
        }
        let (mut over, mut under) = (0.0_f64, (empirical.unseen() - at_end).max(0.0));
        let mut runs = VecDeque::from([(0..empirical.steps.len(), 1.0, at_end)]);
        while let Some((run, left, right)) = runs.pop_front() {
            if statistic == Statistic::KolmogorovSmirnov {
                over = over.max(under);
                under = over;
            }
            if run.is_empty()
                || (left - empirical.before(run.end) <= over && empirical.before(run.start) - right <= under)
            {
                continue;
            }
            let middle = run.start.midpoint(run.end);
            let fitted = above(empirical.steps[middle].amount);
            over = over.max(fitted - empirical.steps[middle].survival);
            under = under.max(empirical.before(middle) - fitted);
            runs.extend([(run.start..middle, left, fitted), (middle + 1..run.end, fitted, right)]);
        }
        if statistic == Statistic::KolmogorovSmirnov { over.max(under) } else { over + under }
    }
}
