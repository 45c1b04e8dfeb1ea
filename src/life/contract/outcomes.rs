//! The present values that each time of death brings, at a constant force of interest.

use super::{Contract, Frequency};
use crate::life::{Group, Status};
use crate::math::quadrature::nodes;
use crate::math::roots::solve;
use crate::math::{exp, expm1_ratio};

/// So far inside a period, it is plain which payments have been made.
const INSIDE: f64 = 1e-12;

#[derive(Clone, Copy, Default)]
pub struct PresentValues {
    pub benefits: f64,
    /// Of 1 a year.
    pub premiums: f64,
}

pub struct Outcomes<'a> {
    contract: &'a Contract,
    /// Each group with its sign, and its chance of starting each year.
    groups: Vec<(f64, Group<'a>, Vec<f64>)>,
    force: f64,
    /// What has been paid for all the years before each one.
    before: Vec<PresentValues>,
}

impl<'a> Outcomes<'a> {
    pub fn new(contract: &'a Contract, status: &Status<'a>, force: f64) -> Self {
        let groups =
            status.0.iter().map(|&(sign, group)| (sign, group, group.alive(contract.term()))).collect();
        let mut outcomes = Self { contract, groups, force, before: vec![PresentValues::default()] };
        for year in 0..contract.term() {
            outcomes.before.push(outcomes.paid_by(year, 1.0));
        }
        outcomes
    }

    /// The value at the start of a year of the part of 1 a year that is paid within a share of it.
    fn instalments(&self, frequency: Frequency, is_in_arrear: bool, share: f64) -> f64 {
        let period = frequency.period();
        let covered = match frequency.a_year().map(f64::from) {
            None => share,
            Some(count) if is_in_arrear => (share * count).floor() * period,
            Some(count) => (share * count).ceil() * period,
        };
        let delay = if is_in_arrear { exp(-self.force * period) } else { 1.0 };
        delay * covered * expm1_ratio(-self.force * covered) / expm1_ratio(-self.force * period)
    }

    /// To and by someone who lives until then.
    fn paid_by(&self, year: usize, share: f64) -> PresentValues {
        let Contract { frequency, is_in_arrear, premium_frequency, premium_years, .. } = *self.contract;
        let price = exp(-self.force * year as f64);
        let annuity = self.contract.years[year].annuity * self.instalments(frequency, is_in_arrear, share);
        let premiums = f64::from(year < premium_years) * self.instalments(premium_frequency, false, share);
        PresentValues {
            benefits: self.before[year].benefits + price * annuity,
            premiums: self.before[year].premiums + price * premiums,
        }
    }

    /// For a death strictly inside a period.
    pub fn on_death(&self, year: usize, share: f64) -> PresentValues {
        let (paid, years) = (self.paid_by(year, share), &self.contract.years);
        if years[year].is_certain {
            let end = year + years[year..].iter().take_while(|year| year.is_certain).count();
            return PresentValues { benefits: self.before[end].benefits, ..paid };
        }
        let count = self.contract.frequency.a_year().map(f64::from);
        let date = year as f64 + count.map_or(share, |count| (share * count).ceil() / count);
        PresentValues { benefits: paid.benefits + years[year].on_death * exp(-self.force * date), ..paid }
    }

    /// With its chance.
    pub fn on_survival(&self) -> (f64, PresentValues) {
        let term = self.contract.term();
        let chance: f64 = self.groups.iter().map(|(sign, _, alive)| sign * alive[term]).sum();
        let benefits = self.before[term].benefits + self.contract.maturity * exp(-self.force * term as f64);
        (chance.clamp(0.0, 1.0), PresentValues { benefits, ..self.before[term] })
    }

    fn in_year(&self, year: usize, of_group: impl Fn(Group) -> f64) -> f64 {
        self.groups
            .iter()
            .map(|(sign, group, alive)| sign * alive[year] * of_group(*group))
            .sum::<f64>()
            .max(0.0)
    }

    /// Of a death between two shares of a year.
    fn chance(&self, year: usize, (from, to): (f64, f64)) -> f64 {
        self.in_year(year, |group| group.dying(year, to) - group.dying(year, from))
    }

    /// `None` if something is paid continuously. Otherwise the outcome is the same all through such a period.
    fn periods_a_year(&self) -> Option<u32> {
        Some(self.contract.frequency.a_year()?.max(self.contract.premium_frequency.a_year()?))
    }

    fn periods(&self) -> impl Iterator<Item = (f64, f64)> {
        let count = self.periods_a_year().unwrap_or(12);
        (0..count).map(move |period| {
            (f64::from(period) / f64::from(count), f64::from(period + 1) / f64::from(count))
        })
    }

    /// The outcomes of a death in a year, with weights that add to its chance.
    pub fn of_year(&self, year: usize) -> Vec<(f64, PresentValues)> {
        let at_node = |(share, weight): (f64, f64)| {
            (weight * self.in_year(year, |group| group.density(year, share)), self.on_death(year, share))
        };
        let of_period = |(from, to): (f64, f64)| match self.periods_a_year() {
            Some(_) => vec![(self.chance(year, (from, to)), self.on_death(year, (from + to) / 2.0))],
            None => nodes(from, to).map(at_node).collect(),
        };
        self.periods().flat_map(of_period).collect()
    }

    /// The standard deviation of an amount that depends on the outcome.
    pub fn deviation(&self, amount: &dyn Fn(PresentValues) -> f64) -> f64 {
        let deaths = (0..self.contract.term()).flat_map(|year| self.of_year(year));
        let all: Vec<(f64, f64)> =
            deaths.chain([self.on_survival()]).map(|(chance, found)| (chance, amount(found))).collect();
        let mean: f64 = all.iter().map(|(chance, amount)| chance * amount).sum();
        let deviation =
            all.iter().map(|(chance, amount)| chance * (amount - mean) * (amount - mean)).sum::<f64>().sqrt();
        if deviation < 1e-12 * mean.abs() { 0.0 } else { deviation }
    }

    /// The chance that such an amount is above zero. It must be monotone within each period.
    pub fn chance_above_zero(&self, amount: &dyn Fn(PresentValues) -> f64) -> f64 {
        let in_period = |year: usize, (from, to): (f64, f64)| {
            let at = |share: f64| amount(self.on_death(year, share));
            let crossing = || solve(at, from + INSIDE, to - INSIDE).unwrap_or(from);
            match (at(from + INSIDE) > 0.0, at(to - INSIDE) > 0.0) {
                (true, true) => self.chance(year, (from, to)),
                (true, false) => self.chance(year, (from, crossing())),
                (false, true) => self.chance(year, (crossing(), to)),
                (false, false) => 0.0,
            }
        };
        let of_year = |year: usize| self.periods().map(|period| in_period(year, period)).sum::<f64>();
        let (surviving, at_end) = self.on_survival();
        ((0..self.contract.term()).map(of_year).sum::<f64>() + f64::from(amount(at_end) > 0.0) * surviving)
            .min(1.0)
    }
}
