//! What a forecast means for people of one age, and the life tables that it offers.

use serde_json::json;

use crate::life::projection::{CLOSING_AGE, Forecast};
use crate::life::{Improvement, LifeTable, LifeTableInput, Survival};
use crate::math::grid::significant;
use crate::math::{expm1, ln};
use crate::report::Unit::{Number, Years};
use crate::report::format::percent;
use crate::report::{Refusal, ReportBuilder};
use crate::scenario::field::Editor;

/// A fit that stops below the first age says nothing of a lifetime, and one below the second says little.
const LEAST_LAST_AGE: u32 = 60;
const SOUND_LAST_AGE: u32 = 85;

#[derive(Clone)]
pub struct Outlook {
    pub forecast: Forecast,
    /// In the first projected year.
    pub age: u32,
    pub horizon: u32,
    pub interest_rate: f64,
}

/// What remains of a life.
#[derive(Clone, Copy)]
pub struct Lifetime {
    pub expectancy: f64,
    /// The value of 1 at the end of each year that is survived.
    pub annuity: f64,
}

/// Refuses whatever needs the whole table, if the old ages would be a guess.
pub fn check_reach(last_fitted_age: u32) -> Result<(), Refusal> {
    if last_fitted_age < LEAST_LAST_AGE {
        return Err(Refusal(format!("the fit must reach age {LEAST_LAST_AGE} to say anything of old age")));
    }
    Ok(())
}

pub fn warn_of_short_reach(report: &mut ReportBuilder, last_fitted_age: u32) {
    if last_fitted_age < SOUND_LAST_AGE {
        report.warn(format!(
            "The fit stops at age {last_fitted_age}. Most people die later, so anything that needs the older \
             ages is largely extrapolation."
        ));
    }
}

impl Outlook {
    pub fn last_year(&self) -> u32 {
        self.forecast.walk.last_year + self.horizon
    }

    pub fn lifetime(&self, survival: &Survival) -> Lifetime {
        let earlier =
            |later: f64, year: u32| (later + survival.at(f64::from(year))) / (1.0 + self.interest_rate);
        Lifetime {
            expectancy: survival.life_expectancy(),
            annuity: (1..=survival.horizon()).rev().fold(0.0, earlier),
        }
    }

    pub fn lifetime_on(&self, table: &LifeTable) -> Lifetime {
        self.lifetime(&table.survival(self.age, None))
    }

    /// On the central path, as is every figure here.
    pub fn cohort_survival(&self) -> Survival {
        self.forecast.cohort_table(self.age, self.age).survival(self.age, None)
    }

    pub fn period_lifetime(&self, ahead: u32) -> Lifetime {
        self.lifetime_on(&self.forecast.period_table(self.age, self.forecast.walk.central(ahead)))
    }

    /// `aged 65 in 2013`.
    pub fn cohort_name(&self) -> String {
        format!("aged {} in {}", self.age, self.forecast.first_year())
    }

    pub fn annuity_name(&self) -> String {
        format!("Annuity of 1 a year in arrear at {}", percent(self.interest_rate))
    }

    pub fn add_figures(&self, report: &mut ReportBuilder, reach: &Result<(), Refusal>) {
        let found = |value: f64| reach.clone().map(|()| self.forecast.estimate(value));
        let (cohort, name) = (self.lifetime(&self.cohort_survival()), self.cohort_name());
        let label =
            format!("Period life expectancy at {} in {}, in years", self.age, self.forecast.walk.last_year);
        report.figure("starting_life_expectancy", label, Years.of(found(self.period_lifetime(0).expectancy)));
        let label = format!("Cohort life expectancy of people {name}, in years");
        report.figure("cohort_life_expectancy", label, Years.of(found(cohort.expectancy)));
        let label = format!("{}, for people {name}", self.annuity_name());
        report.figure("annuity_value", label, Number.of(found(cohort.annuity)));
    }

    /// The cohort's table, and the period table of so many years ahead.
    pub fn offer_tables(&self, report: &mut ReportBuilder, ahead: u32) {
        let forecast = &self.forecast;
        let mut offer = |name: &str, label: String, table: LifeTable| {
            report.offer(name, label, Editor::LifeTable, json!(LifeTableInput::custom(&table)));
        };
        let label = format!("Life table of people {}", self.cohort_name());
        offer("cohort_life_table", label, forecast.cohort_table(forecast.first_age, self.age));
        let label = format!("Life table for {}", forecast.walk.last_year + ahead);
        offer("period_life_table", label, self.improving_table(ahead));
        report.explain(format!(
            "The projected life tables follow the central path, from age {} to their close at {CLOSING_AGE}. \
             Ages that were not fitted are extrapolated.",
            forecast.first_age
        ));
    }

    /// A period table with improvements, unless a life table's input could not hold them.
    fn improving_table(&self, ahead: u32) -> LifeTable {
        let Forecast { first_age, walk, .. } = &self.forecast;
        let by_age = (*first_age..CLOSING_AGE).map(|age| significant(self.improvement(age, ahead), 7));
        let (base_year, rates) = (walk.last_year + ahead, by_age.chain([0.0]).collect::<Vec<_>>());
        let fits = LifeTableInput::BASE_YEARS.contains(&base_year)
            && rates.iter().all(|rate| rate.abs() <= LifeTableInput::MOST_IMPROVEMENT);
        let table = self.forecast.period_table(*first_age, walk.central(ahead));
        LifeTable { improvement: fits.then_some(Improvement { base_year, rates }), ..table }
    }

    /// Neither model has q fall by a constant share a year. This is the share that leads from the year
    /// `ahead` to the one in which the cohort has this age, so that the cohort's own rates are exact.
    fn improvement(&self, age: u32, ahead: u32) -> f64 {
        let reached = 1 + age.saturating_sub(self.age);
        let other = if reached == ahead { ahead + 1 } else { reached };
        let [from, to] = [ahead, other].map(|ahead| self.forecast.probability_quantile(age, ahead, 0.0));
        -expm1(ln(to / from) / (f64::from(other) - f64::from(ahead)))
    }
}
