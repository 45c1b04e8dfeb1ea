//! The expected payments of a life annuity.

use schemars::JsonSchema;
use serde::Deserialize;

use super::Survival;
use crate::finance::Payment;
use crate::math::powi;

#[derive(Clone, Copy, Debug, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Timing {
    /// # Yearly in arrear
    YearlyInArrear,
    /// # Yearly in advance
    YearlyInAdvance,
    /// # Monthly in arrear
    MonthlyInArrear,
    /// # Monthly in advance
    MonthlyInAdvance,
}

/// A pension of one a year at first.
#[derive(Clone, Copy, Debug)]
pub struct Annuity {
    pub timing: Timing,
    /// The years for which it is paid even after death.
    pub certain_years: u32,
    /// The rise on each anniversary.
    pub escalation: f64,
}

impl Annuity {
    pub fn payments_a_year(self) -> u32 {
        match self.timing {
            Timing::YearlyInArrear | Timing::YearlyInAdvance => 1,
            Timing::MonthlyInArrear | Timing::MonthlyInAdvance => 12,
        }
    }

    /// Every payment until the table ends, each times its probability.
    pub fn expected_payments(self, survival: &Survival) -> Vec<Payment> {
        self.weighted(&self.payments_until(survival.horizon()), survival)
    }

    /// The payments to someone who lives for this many years, or the certain period if longer.
    pub fn payments_until(self, horizon: u32) -> Vec<Payment> {
        let a_year = self.payments_a_year();
        let delay = u32::from(matches!(self.timing, Timing::YearlyInArrear | Timing::MonthlyInArrear));
        let payment = |period: u32| Payment {
            time: f64::from(period + delay) / f64::from(a_year),
            amount: powi(1.0 + self.escalation, period / a_year) / f64::from(a_year),
        };
        (0..horizon.max(self.certain_years) * a_year).map(payment).collect()
    }

    /// Each of this annuity's payments, or its price, times the probability that it is made.
    pub fn weighted(self, payments: &[Payment], survival: &Survival) -> Vec<Payment> {
        let certain = (self.certain_years * self.payments_a_year()) as usize;
        let weighted = |(period, &Payment { time, amount }): (usize, &Payment)| Payment {
            time,
            amount: if period < certain { amount } else { amount * survival.at(time) },
        };
        payments.iter().enumerate().map(weighted).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::finance::Curve;
    use crate::life::LifeTable;
    use crate::math::assert_close;

    #[test]
    fn the_last_year_of_the_table_counts() {
        let rates = vec![0.3, 3.0 / 7.0, 0.75, 1.0];
        let table = LifeTable { name: "", credit: None, first_age: 0, rates, improvement: None, law: None };
        let price = |timing, rate| {
            let annuity = Annuity { timing, certain_years: 0, escalation: 0.0 };
            Curve::flat(rate).present_value(&annuity.expected_payments(&table.survival(0, None)))
        };
        assert_close(price(Timing::YearlyInAdvance, 0.0), 2.2, 1e-14);
        assert_close(price(Timing::MonthlyInAdvance, 0.05), 1.649771, 4e-7);
    }
}
