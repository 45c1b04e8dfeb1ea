//! The pension at retirement as a simulation meets it, and when such a simulation can be trusted.

use std::borrow::Cow;

use super::{Policy, lognormal};
use crate::finance::{HullWhite, Payment};
use crate::life::{Annuity, Survival};
use crate::math::{dot, exp, ln};
use crate::report::Refusal;
use crate::stats::{LEAST_CASES, Share, check_cases};

/// Beyond this variance of its logarithm, a cost has a kurtosis of millions.
const MOST_LOG_VARIANCE: f64 = 4.0;

pub struct Pension {
    annuity: Annuity,
    /// Today's forward price of each payment, were it certain.
    if_paid: Vec<Payment>,
    /// Those prices times the expected chance of payment.
    expected: Vec<Payment>,
    survival: Survival,
    /// The standard deviation of the log multiplier on mortality.
    spread: f64,
    strike: f64,
}

impl Pension {
    pub fn new(policy: &Policy) -> Self {
        let survival = policy.survival_from(policy.inputs.retirement_age).with_multiplier(policy.multiplier);
        let (annuity, if_paid) = (policy.annuity(), policy.forwards_if_paid(&survival));
        Self {
            expected: annuity.weighted(&if_paid, &policy.expected_survival()),
            spread: policy.inputs.mortality_volatility,
            strike: policy.strike(),
            annuity,
            if_paid,
            survival,
        }
    }

    pub fn expected_forwards(&self) -> &[Payment] {
        &self.expected
    }

    /// What the guarantee adds to each unit of fund. `moves` are the prices of the payments at
    /// retirement as multiples of their forward prices, and the normal `score` settles mortality.
    pub fn payoff(&self, moves: &[f64], score: f64) -> f64 {
        let price: f64 = self.forwards(score).iter().zip(moves).map(|(due, moved)| due.amount * moved).sum();
        (price / self.strike - 1.0).max(0.0)
    }

    fn forwards(&self, score: f64) -> Cow<'_, [Payment]> {
        if self.spread == 0.0 {
            return Cow::Borrowed(&self.expected);
        }
        let survival = self.survival.with_multiplier(lognormal(self.spread, score));
        Cow::Owned(self.annuity.weighted(&self.if_paid, &survival))
    }

    /// The work of finding the moves and the payoff, in draws.
    pub fn cost(&self) -> f64 {
        let payments = self.expected.len() as f64;
        let by_mortality = 2.0 * payments + 6.0 * f64::from(self.survival.horizon());
        3.0 * payments + if self.spread > 0.0 { by_mortality } else { 0.0 }
    }

    /// Whether its price at retirement is known already.
    pub fn is_certain(&self, factors: &[HullWhite], term: f64) -> bool {
        self.spread == 0.0 && factors.iter().all(|rates| rates.deviation(term) == 0.0)
    }

    /// The variance that the log price at retirement would have if the price were lognormal. This is
    /// a close upper bound, by Minkowski's inequality.
    pub fn log_variance(&self, factors: &[HullWhite], term: f64) -> f64 {
        let paid = self.expected.iter().filter(|due| due.amount > 0.0);
        let (amounts, norms): (Vec<f64>, Vec<f64>) = paid
            .map(|due| {
                let spreads = factors.iter().map(|rates| rates.sensitivity(due.time) * rates.deviation(term));
                (due.amount, exp(spreads.map(|spread| spread * spread / 2.0).sum()))
            })
            .unzip();
        if amounts.is_empty() { 0.0 } else { 2.0 * ln(dot(&amounts, &norms) / amounts.iter().sum::<f64>()) }
    }
}

/// Refuses an average of costs whose logarithm has this variance, if no run could find it.
pub fn check_spread(log_variance: f64) -> Result<(), Refusal> {
    if log_variance > MOST_LOG_VARIANCE {
        return Err(Refusal::because("at these volatilities the cost rests on paths too rare to simulate"));
    }
    Ok(())
}

/// Refuses an average while too few paths pay. With none it would be zero, and look certain.
pub fn check_paying_paths(paying: Share) -> Result<(), Refusal> {
    check_cases(paying.hits as f64, &format!("the guarantee pays on fewer than {LEAST_CASES} of the paths"))
}
