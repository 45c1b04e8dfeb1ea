//! Expected present values. They are built from the last year backwards, and so never divide by a chance of survival.

use super::{Contract, Frequency};
use crate::life::{Group, Status};
use crate::math::quadrature::integrate;

/// Today's price of 1 that is due after so many years.
pub type Discount<'a> = &'a dyn Fn(f64) -> f64;

/// One year's payments.
#[derive(Clone, Copy, Default)]
pub struct Flow {
    pub on_death: f64,
    pub annuity: f64,
    /// Of 1 a year.
    pub premiums: f64,
}

/// At each whole duration up to the term, for a contract that is then in force. They include what is due on
/// that date in advance or at maturity, and not what was due on it for the year before.
pub struct Values {
    pub benefits: Vec<f64>,
    /// Of 1 a year.
    pub premiums: Vec<f64>,
    /// Of 1 at the start of every year of the term.
    pub upkeep: Vec<f64>,
    /// Of the guaranteed payments that are left, once the annuity has started.
    pub certain: Vec<f64>,
}

impl Values {
    /// The policy value, for a premium of so much a year.
    pub fn reserve(&self, duration: usize, premium: f64) -> f64 {
        let (benefits, premiums) = (self.benefits[duration], premium * self.premiums[duration]);
        let is_rounding = (benefits - premiums).abs() < 1e-13 * benefits;
        if is_rounding { 0.0 } else { benefits - premiums }
    }

    /// The yearly premium that pays for the benefits.
    pub fn net_premium(&self) -> f64 {
        self.benefits[0] / self.premiums[0]
    }
}

/// A year, seen from its start.
struct Stretch<'a> {
    group: Group<'a>,
    year: usize,
    discount: Discount<'a>,
    price_of_start: f64,
}

impl Stretch<'_> {
    fn price(&self, share: f64) -> f64 {
        (self.discount)(self.year as f64 + share) / self.price_of_start
    }

    fn dying(&self, share: f64) -> f64 {
        self.group.dying(self.year, share)
    }

    /// Of 1 at the end of the period of death.
    fn assurance(&self, frequency: Frequency) -> f64 {
        let Some(count) = frequency.a_year() else {
            return integrate(&|share| self.price(share) * self.group.density(self.year, share), &[0.0, 1.0]);
        };
        let date = |period: u32| f64::from(period) / f64::from(count);
        let in_period = |period| self.dying(date(period + 1)) - self.dying(date(period));
        (0..count).map(|period| self.price(date(period + 1)) * in_period(period)).sum()
    }

    /// Of 1 in all.
    fn annuity(&self, frequency: Frequency, is_in_arrear: bool, is_certain: bool) -> f64 {
        let worth = |share: f64| self.price(share) * if is_certain { 1.0 } else { 1.0 - self.dying(share) };
        let Some(count) = frequency.a_year() else { return integrate(&worth, &[0.0, 1.0]) };
        let date = |period: u32| f64::from(period + u32::from(is_in_arrear)) / f64::from(count);
        (0..count).map(|period| worth(date(period))).sum::<f64>() / f64::from(count)
    }
}

impl Contract {
    /// What a year's payments are worth at its start, if the contract is then in force.
    pub fn flow(&self, group: Group, year: usize, discount: Discount) -> Flow {
        let stretch = Stretch { group, year, discount, price_of_start: discount(year as f64) };
        let due = self.years[year];
        let worth =
            |amount: f64, of_one: &dyn Fn() -> f64| if amount == 0.0 { 0.0 } else { amount * of_one() };
        Flow {
            on_death: worth(due.on_death, &|| stretch.assurance(self.frequency)),
            annuity: worth(due.annuity, &|| {
                stretch.annuity(self.frequency, self.is_in_arrear, due.is_certain)
            }),
            premiums: worth(f64::from(year < self.premium_years), &|| {
                stretch.annuity(self.premium_frequency, false, false)
            }),
        }
    }

    /// What that year's annuity would be worth, did nobody die in it.
    pub fn annuity_if_certain(&self, group: Group, year: usize, discount: Discount) -> f64 {
        let stretch = Stretch { group, year, discount, price_of_start: discount(year as f64) };
        self.years[year].annuity * stretch.annuity(self.frequency, self.is_in_arrear, true)
    }

    pub fn values_for(&self, group: Group, discount: Discount) -> Values {
        let zeros = || vec![0.0; self.term() + 1];
        let (mut benefits, mut premiums, mut upkeep, mut certain) = (zeros(), zeros(), zeros(), zeros());
        benefits[self.term()] = self.maturity;
        for year in (0..self.term()).rev() {
            let (flow, dying) = (self.flow(group, year, discount), group.dying(year, 1.0));
            let price = discount(year as f64 + 1.0) / discount(year as f64);
            let lasting = price * (1.0 - dying);
            benefits[year] = flow.on_death + flow.annuity + lasting * benefits[year + 1];
            if self.years[year].is_certain {
                certain[year] = flow.annuity + price * certain[year + 1];
                benefits[year] += price * dying * certain[year + 1];
            }
            premiums[year] = flow.premiums + lasting * premiums[year + 1];
            upkeep[year] = 1.0 + lasting * upkeep[year + 1];
        }
        Values { benefits, premiums, upkeep, certain }
    }

    /// While all the lives are alive.
    pub fn values(&self, status: &Status, discount: Discount) -> Values {
        let parts: Vec<(f64, Values)> =
            status.0.iter().map(|(sign, group)| (*sign, self.values_for(*group, discount))).collect();
        let total = |list: fn(&Values) -> &Vec<f64>| {
            let at = |duration: usize| parts.iter().map(|(sign, values)| sign * list(values)[duration]).sum();
            (0..=self.term()).map(at).collect()
        };
        Values {
            benefits: total(|values| &values.benefits),
            premiums: total(|values| &values.premiums),
            upkeep: total(|values| &values.upkeep),
            certain: total(|values| &values.certain),
        }
    }

    /// Today's value of each year's payments, apart from the maturity benefit.
    pub fn flows(&self, status: &Status, discount: Discount) -> Vec<Flow> {
        let mut flows = vec![Flow::default(); self.term()];
        let start = self.first_certain_year();
        for (sign, group) in &status.0 {
            let alive = group.alive(self.term());
            for (year, total) in flows.iter_mut().enumerate() {
                let (flow, price) = (self.flow(*group, year, discount), sign * discount(year as f64));
                let entitled = alive[start.filter(|_| self.years[year].is_certain).unwrap_or(year)];
                total.on_death += price * alive[year] * flow.on_death;
                total.annuity += price * entitled * flow.annuity;
                total.premiums += price * alive[year] * flow.premiums;
            }
        }
        flows
    }
}
