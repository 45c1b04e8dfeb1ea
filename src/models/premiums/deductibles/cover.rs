//! Everything about a policy but its deductible, so that deductibles can be compared on it.

use super::Inputs;
use crate::math::grid::significant;
use crate::math::{ln, roots};
use crate::report::format::percent;
use crate::report::{Answer, Estimate, Refusal};
use crate::risk::deductible::Deductible;
use crate::risk::schedule::Schedule;
use crate::risk::severity::Claims;

pub struct Cover {
    pub name: &'static str,
    /// After inflation.
    pub losses: Claims,
    insurer_share: f64,
    max_payment: Option<f64>,
    /// The premium per loss with no deductible.
    pub full_premium: f64,
}

impl Cover {
    pub fn new(inputs: &Inputs, name: &'static str, losses: &Claims, inflation: f64) -> Self {
        let losses = Schedule::multiple(1.0 + inflation).apply(losses);
        let Inputs { insurer_share, max_payment, .. } = *inputs;
        let mut cover = Self { name, losses, insurer_share, max_payment, full_premium: 0.0 };
        cover.full_premium = cover.premium(Deductible::None);
        cover
    }

    pub fn schedule(&self, deductible: Deductible) -> Schedule {
        deductible.schedule().times(self.insurer_share).capped(self.max_payment)
    }

    pub fn payments(&self, deductible: Deductible) -> Claims {
        self.schedule(deductible).apply(&self.losses)
    }

    pub fn premium(&self, deductible: Deductible) -> f64 {
        self.payments(deductible).mean()
    }

    /// The share of the full premium that a deductible with this premium removes.
    pub fn saving(&self, premium: f64) -> Answer {
        self.check_finite()?;
        let saving = (1.0 - premium / self.full_premium).max(0.0);
        let has_cancelled = saving < 1e-4 && premium != self.full_premium;
        Ok(if has_cancelled { Estimate::numerical(saving, 1e-11) } else { saving.into() })
    }

    /// The level at which this kind of deductible gives the target saving.
    pub fn level_for(&self, deductible: Deductible, target: f64) -> Result<f64, Refusal> {
        self.check_finite()?;
        let wanted = (1.0 - target) * self.full_premium;
        let gap = |level: f64| ln(wanted) - ln(self.premium(deductible.at_level(level)));
        if gap(0.0) > 0.0 {
            return Err(Refusal(format!("even a minimum of zero saves more than {}", percent(target))));
        }
        let level = match deductible {
            Deductible::Proportional { .. } => roots::solve(gap, 0.0, 1.0),
            _ => roots::solve_positive(gap, self.losses.typical()),
        };
        let level = level.filter(|level| *level < 1e30);
        let level = level.ok_or_else(|| Refusal::because("the level is beyond any practical range"))?;
        // On a list of losses a franchise saves in jumps. The level then moves past the jump by enough
        // to show in six digits, so that typing it in gives the saving.
        Ok(if gap(level).abs() > 1e-9 && matches!(deductible, Deductible::Franchise { .. }) {
            significant(level * (1.0 + 2e-5), 6)
        } else {
            level
        })
    }

    /// Whether the saving at the level for a target has jumped past it.
    pub fn overshoots(&self, deductible: Deductible, target: f64) -> bool {
        self.saving(self.premium(deductible)).is_ok_and(|saving| saving.value > target + 1e-6)
    }

    fn check_finite(&self) -> Result<(), Refusal> {
        if self.full_premium.is_finite() {
            return Ok(());
        }
        Err(Refusal::because("the premium is infinite without a maximum payment"))
    }
}

pub fn mean_per_payment(payments: &Claims) -> Result<f64, Refusal> {
    match payments.survival(0.0) {
        ..1e-250 => Err(Refusal::because("a payment is all but impossible")),
        probability => Ok(payments.mean() / probability),
    }
}
