//! Simulated life expectancies and annuity values. They depend on many rates at once, so they have no exact fan.

use super::diagnostics::year_axis;
use super::outlook::{Lifetime, Outlook};
use crate::life::Survival;
use crate::life::projection::{CLOSING_AGE, Factors, RandomWalk};
use crate::math::random::Random;
use crate::report::Unit::{Fraction, Number, Years};
use crate::report::format::percent;
use crate::report::{Answer, Axis, Cell, Chart, Refusal, ReportBuilder, Table};
use crate::simulation::{Simulation, Tally};
use crate::stats::{Fan, Histogram, summary};

/// The years ahead at which a period table is built on every path. A fan bends most at its start.
const DATES: [u32; 12] = [0, 1, 2, 5, 10, 15, 20, 30, 40, 50, 60, 80];
/// The work of one rate of mortality and of its share of a table, in draws.
pub const RATE_COST: f64 = 8.0;
const PRUDENT_LEVEL: f64 = 0.995;

pub struct Longevity {
    pub outlook: Outlook,
    dates: Vec<u32>,
}

summary! {
    pub struct Lifetimes {
        /// Of the cohort.
        expectancies: Histogram,
        annuities: Histogram,
        /// By date.
        period_expectancies: Fan,
        period_annuities: Fan,
    }
}

/// One path's cohort, and then its period table at each date.
pub type Outcome = Vec<Lifetime>;

/// From a row for each path to a column for each date.
pub fn columns<T>(rows: &[Vec<T>], value: fn(&T) -> f64) -> Vec<Vec<f64>> {
    let column = |date: usize| rows.iter().map(|row| value(&row[date])).collect();
    (0..rows.first().map_or(0, Vec::len)).map(column).collect()
}

impl Lifetimes {
    pub fn of(outcomes: &[Outcome]) -> Self {
        let expectancies = columns(outcomes, |lifetime| lifetime.expectancy);
        let annuities = columns(outcomes, |lifetime| lifetime.annuity);
        Self {
            expectancies: Histogram::of(&expectancies[0]),
            annuities: Histogram::of(&annuities[0]),
            period_expectancies: Fan::of(&expectancies[1..]),
            period_annuities: Fan::of(&annuities[1..]),
        }
    }
}

impl Longevity {
    pub fn new(outlook: Outlook) -> Self {
        let earlier = DATES.into_iter().filter(|ahead| *ahead < outlook.horizon);
        Self { dates: earlier.chain([outlook.horizon]).collect(), outlook }
    }

    /// The ages that the cohort can live through.
    pub fn years_of_life(&self) -> u32 {
        CLOSING_AGE - self.outlook.age
    }

    pub fn shocks(&self, random: &mut Random) -> Vec<Factors> {
        RandomWalk::shocks(random, self.years_of_life().max(self.outlook.horizon) as usize)
    }

    pub fn outcome(&self, path: &[Factors], cohort: &Survival) -> Outcome {
        let Outlook { forecast, age, .. } = &self.outlook;
        let period = |ahead: &u32| {
            let factors = ahead.checked_sub(1).map_or(forecast.walk.last, |step| path[step as usize]);
            self.outlook.lifetime_on(&forecast.period_table(*age, factors))
        };
        [self.outlook.lifetime(cohort)].into_iter().chain(self.dates.iter().map(period)).collect()
    }

    pub fn add_results(&self, found: &Lifetimes, report: &mut ReportBuilder) {
        let (outlook, level) = (&self.outlook, percent(PRUDENT_LEVEL));
        let (expectancy, annuity) = (found.expectancies.quantile(PRUDENT_LEVEL), self.estimate(found));
        let central = outlook.lifetime(&outlook.cohort_survival()).annuity;
        let label = format!("Cohort life expectancy at its {level} point, in years");
        report.figure("prudent_life_expectancy", label, Years.of(expectancy));
        let label = format!("Annuity value at its {level} point");
        report.figure("prudent_annuity_value", label, Number.of(&annuity));
        let margin = match central > 1e-9 {
            true => annuity.map(|annuity| annuity.map(|value| value / central - 1.0)),
            false => Err(Refusal::because("almost nobody lives to be paid on the central path")),
        };
        report.figure("longevity_margin", "Excess of that point over the central value", Fraction.of(margin));

        let title = format!("Life expectancy at {} on each year's rates", outlook.age);
        let y = Axis::new("Period life expectancy", Years);
        report.chart("life_expectancy_fan", || self.fan(title, y, &found.period_expectancies));
        let title = format!("Value of an annuity from {} on each year's rates", outlook.age);
        let y = Axis::new(outlook.annuity_name(), Number);
        report.chart("annuity_fan", || self.fan(title, y, &found.period_annuities));
        report.table("cohort_quantiles", || self.quantiles(found));
    }

    fn fan(&self, title: String, y: Axis, fan: &Fan) -> Chart {
        let start = self.outlook.forecast.walk.last_year;
        let years: Vec<f64> = self.dates.iter().map(|ahead| f64::from(start + ahead)).collect();
        Chart::of_series(title, year_axis(), y, fan.series(&years))
    }

    fn quantiles(&self, found: &Lifetimes) -> Table {
        let title = format!("The spread of outcomes for people {}", self.outlook.cohort_name());
        let columns = [("Level", Fraction), ("Cohort life expectancy", Years), ("Annuity value", Number)];
        let mut table = Table::new(title, columns);
        for level in [0.005, 0.05, 0.25, 0.5, 0.75, 0.95, PRUDENT_LEVEL] {
            let (expectancy, annuity) = (found.expectancies.quantile(level), found.annuities.quantile(level));
            table.row([Cell::from(level), Years.of(expectancy).into(), Number.of(annuity).into()]);
        }
        table
    }
}

impl Simulation for Longevity {
    type Summary = Lifetimes;

    fn cost(&self) -> f64 {
        RATE_COST * f64::from(self.years_of_life()) * (self.dates.len() + 2) as f64
    }

    fn chunk(&self, random: &mut Random, paths: usize) -> Lifetimes {
        let Outlook { forecast, age, .. } = &self.outlook;
        let outcome = |_| {
            let path = forecast.walk.path(&self.shocks(random), random);
            self.outcome(&path, &forecast.table_along(*age, &path).survival(*age, None))
        };
        Lifetimes::of(&(0..paths).map(outcome).collect::<Vec<_>>())
    }

    fn estimate(&self, found: &Lifetimes) -> Answer {
        found.annuities.quantile(PRUDENT_LEVEL)
    }

    fn report(&self, tally: &Tally<Lifetimes>, report: &mut ReportBuilder) {
        self.add_results(&tally.summary, report);
    }
}
