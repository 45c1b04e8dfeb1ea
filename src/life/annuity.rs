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
        self.payments(survival.horizon(), |time| survival.at(time))
    }

    /// The payments of the certain period alone.
    pub fn certain_payments(self) -> Vec<Payment> {
        self.payments(0, |_| 0.0)
    }

    fn payments(self, horizon: u32, survival: impl Fn(f64) -> f64) -> Vec<Payment> {
        let a_year = self.payments_a_year();
        let delay = u32::from(matches!(self.timing, Timing::YearlyInArrear | Timing::MonthlyInArrear));
        let payment = |period: u32| {
            let year = period / a_year;
            let time = f64::from(period + delay) / f64::from(a_year);
            let probability = if year < self.certain_years { 1.0 } else { survival(time) };
            let amount = probability * powi(1.0 + self.escalation, year) / f64::from(a_year);
            Payment { time, amount }
        };
        (0..horizon.max(self.certain_years) * a_year).map(payment).collect()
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
        let table = LifeTable { name: "", credit: None, first_age: 0, rates, improvement: None };
        let price = |timing, rate| {
            let annuity = Annuity { timing, certain_years: 0, escalation: 0.0 };
            Curve::flat(rate).present_value(&annuity.expected_payments(&table.survival(0, None)))
        };
        assert_close(price(Timing::YearlyInAdvance, 0.0), 2.2, 1e-14);
        assert_close(price(Timing::MonthlyInAdvance, 0.05), 1.649771, 4e-7);
    }
}
