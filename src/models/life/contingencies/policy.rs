//! The inputs, checked and valued.

use super::inputs::{Inputs, SecondLife, Until};
use crate::life::contract::{
    Contract, ContractInput, Frequency, Growth, Outcomes, PresentValues, Values, at_force,
};
use crate::life::{Group, LifeTable, Lifetime, Status};
use crate::math::ln1p;
use crate::scenario::Error;

/// The tables, which give lives of any age.
pub struct Basis<'a> {
    pub inputs: &'a Inputs,
    pub table: LifeTable,
    pub second_table: Option<LifeTable>,
}

pub struct Lives {
    pub first: Lifetime,
    pub second: Option<(Lifetime, Until)>,
}

pub struct Policy {
    pub lives: Lives,
    pub contract: Contract,
    pub force: f64,
    pub values: Values,
}

impl<'a> Basis<'a> {
    pub fn new(inputs: &'a Inputs) -> Result<Self, Error> {
        let own = inputs.second_life.as_ref().and_then(|second| second.life_table.as_ref());
        let second_table = own.map(|table| table.table("second_life.life_table")).transpose()?;
        Ok(Self { inputs, table: inputs.life_table.table("life_table")?, second_table })
    }

    /// The first life at an age, in the cohort that has `age_at_issue`.
    pub fn first_life(&self, age: u32, age_at_issue: u32) -> Result<Lifetime, Error> {
        let Inputs { age_rating, mortality_multiplier, .. } = *self.inputs;
        let at = if self.table.covers(age) { "age_rating" } else { "age" };
        let rated = age.checked_add_signed(age_rating).unwrap_or(u32::MAX);
        self.table.check_age(rated, at)?;
        let born = self.birth_year(age_at_issue).map(|year| year.saturating_add_signed(-age_rating));
        Ok(Lifetime::adjusted(&self.table, rated, born, mortality_multiplier)
            .between(self.inputs.between_ages))
    }

    fn birth_year(&self, age_at_issue: u32) -> Option<u32> {
        self.inputs.issue_year.map(|year| year - age_at_issue)
    }

    /// It stays as much older or younger than the first, whatever that one's age.
    fn second_life(&self, second: &SecondLife, first_age: u32) -> Result<(Lifetime, Until), Error> {
        let table = self.second_table.as_ref().unwrap_or(&self.table);
        let age = (second.age + first_age).checked_sub(self.inputs.age).unwrap_or(u32::MAX);
        table.check_age(age, "second_life.age")?;
        let life = Lifetime::adjusted(table, age, self.birth_year(age), 1.0);
        Ok((life.between(self.inputs.between_ages), second.until))
    }

    pub fn policy(&self, age: u32, interest_rate: f64) -> Result<Policy, Error> {
        let first = self.first_life(age, age)?;
        let second =
            self.inputs.second_life.as_ref().map(|second| self.second_life(second, age)).transpose()?;
        let lives = Lives { first, second };
        let (contract, force) = (self.contract(lives.status().horizon())?, ln1p(interest_rate));
        let values = contract.values(&lives.status(), &at_force(force));
        Ok(Policy { lives, contract, force, values })
    }

    fn contract(&self, horizon: usize) -> Result<Contract, Error> {
        let Inputs { contract: kind, escalation, increase, benefit_frequency, .. } = *self.inputs;
        let contract =
            kind.contract(horizon, Growth { compound: escalation, simple: increase }, "contract")?;
        let (premium_years, premium_frequency) = match (self.regular_premiums(), self.inputs.premium_term) {
            (None, _) => (1, Frequency::Yearly),
            (Some(frequency), None) => (contract.premium_years, frequency),
            (Some(frequency), Some(years)) => {
                if let Some(most) = kind.fixed_term().filter(|most| years > *most) {
                    let event = if kind.is_annuity() { "the annuity starts" } else { "the contract ends" };
                    return Err(Error::input(
                        "premium_term",
                        format!("Must be at most {most}, when {event}."),
                    ));
                }
                (contract.premium_years.min(years as usize), frequency)
            }
        };
        Ok(Contract { frequency: benefit_frequency, premium_years, premium_frequency, ..contract })
    }

    /// `None` for a single premium.
    pub fn regular_premiums(&self) -> Option<Frequency> {
        let starts_at_once = matches!(self.inputs.contract, ContractInput::Annuity { deferral: 0, .. });
        self.inputs.premium_frequency.regular().filter(|_| !starts_at_once)
    }

    pub fn has_expenses(&self) -> bool {
        self.inputs.initial_expense + self.inputs.yearly_expense + self.inputs.premium_expense > 0.0
    }

    pub fn gross_premium(&self, values: &Values) -> f64 {
        let Inputs { initial_expense, yearly_expense, premium_expense, .. } = *self.inputs;
        let costs = values.benefits[0] + initial_expense + yearly_expense * values.upkeep[0];
        costs / ((1.0 - premium_expense) * values.premiums[0])
    }

    /// Future benefits and expenses, less future gross premiums.
    pub fn gross_reserve(&self, values: &Values, duration: usize) -> f64 {
        if duration == 0 {
            return 0.0;
        }
        let kept = (1.0 - self.inputs.premium_expense) * self.gross_premium(values);
        values.reserve(duration, kept) + self.inputs.yearly_expense * values.upkeep[duration]
    }
}

impl Lives {
    pub fn status(&self) -> Status<'_> {
        match &self.second {
            None => Status::of(Group::one(&self.first)),
            Some((second, Until::FirstDeath)) => Status::of(Group::both(&self.first, second)),
            Some((second, Until::SecondDeath)) => Status::last_survivor(&self.first, second),
        }
    }

    /// Everyone that the contract starts with.
    pub fn all(&self) -> Group<'_> {
        self.second.as_ref().map_or(Group::one(&self.first), |(second, _)| Group::both(&self.first, second))
    }

    /// Those who can keep the contract in force alone, after the other's death.
    pub fn survivors(&self) -> Vec<(&'static str, Group<'_>)> {
        match &self.second {
            Some((second, Until::SecondDeath)) => {
                vec![
                    ("Only the first alive", Group::one(&self.first)),
                    ("Only the second alive", Group::one(second)),
                ]
            }
            _ => Vec::new(),
        }
    }
}

impl Policy {
    pub fn outcomes(&self) -> Outcomes<'_> {
        Outcomes::new(&self.contract, &self.lives.status(), self.force)
    }

    /// The insurer's loss at issue, for the net premium. Rounding alone must not make one.
    pub fn loss(&self) -> impl Fn(PresentValues) -> f64 {
        let premium = self.values.net_premium();
        move |found| {
            let loss = found.benefits - premium * found.premiums;
            if loss.abs() < 1e-12 * found.benefits { 0.0 } else { loss }
        }
    }

    /// The durations at which a group can still be alive.
    pub fn durations(&self, group: Group) -> std::ops::RangeInclusive<usize> {
        0..=self.contract.term().min(group.horizon() - 1)
    }
}
