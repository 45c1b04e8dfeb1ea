//! What keeps a contract in force: one life, or two independent ones.

use super::Lifetime;
use super::lifetime::running_survival;

/// One life, or two that fail together at the first death.
#[derive(Clone, Copy)]
pub struct Group<'a> {
    first: &'a Lifetime,
    second: Option<&'a Lifetime>,
}

impl<'a> Group<'a> {
    pub fn one(life: &'a Lifetime) -> Self {
        Self { first: life, second: None }
    }

    pub fn both(first: &'a Lifetime, second: &'a Lifetime) -> Self {
        Self { first, second: Some(second) }
    }

    pub fn horizon(self) -> usize {
        self.first.horizon().min(self.second.map_or(usize::MAX, Lifetime::horizon))
    }

    /// The chance of lasting 0, 1, 2, … up to so many years.
    pub fn alive(self, years: usize) -> Vec<f64> {
        running_survival((0..years).map(|year| self.dying(year, 1.0)))
    }

    /// The chance of failing within a share of a year, for a group that starts that year.
    pub fn dying(self, year: usize, share: f64) -> f64 {
        let first = self.first.dying(year, share);
        match self.second.map(|second| second.dying(year, share)) {
            None => first,
            // Rounding must leave nobody behind.
            Some(1.0) => 1.0,
            Some(second) => first + (1.0 - first) * second,
        }
    }

    pub fn density(self, year: usize, share: f64) -> f64 {
        let Some(second) = self.second else { return self.first.density(year, share) };
        let strikes =
            |one: &Lifetime, other: &Lifetime| one.density(year, share) * (1.0 - other.dying(year, share));
        strikes(self.first, second) + strikes(second, self.first)
    }
}

/// A sum of groups, each with a sign. The last survivor of two is each alone, less both together.
#[derive(Clone)]
pub struct Status<'a>(pub Vec<(f64, Group<'a>)>);

impl<'a> Status<'a> {
    pub fn of(group: Group<'a>) -> Self {
        Self(vec![(1.0, group)])
    }

    pub fn last_survivor(first: &'a Lifetime, second: &'a Lifetime) -> Self {
        Self(vec![(1.0, Group::one(first)), (1.0, Group::one(second)), (-1.0, Group::both(first, second))])
    }

    pub fn horizon(&self) -> usize {
        self.0.iter().map(|(_, group)| group.horizon()).max().unwrap_or(0)
    }

    /// Of any list that is linear in the chances of survival.
    fn totals(&self, of_group: impl Fn(Group) -> Vec<f64>) -> Vec<f64> {
        let lists: Vec<(f64, Vec<f64>)> =
            self.0.iter().map(|(sign, group)| (*sign, of_group(*group))).collect();
        (0..lists[0].1.len()).map(|place| lists.iter().map(|(sign, list)| sign * list[place]).sum()).collect()
    }

    pub fn alive(&self, years: usize) -> Vec<f64> {
        self.totals(|group| group.alive(years)).into_iter().map(|alive| alive.clamp(0.0, 1.0)).collect()
    }
}
