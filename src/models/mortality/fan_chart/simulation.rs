//! The cohort's survival, which multiplies the rates along a whole path.

use super::study::{Study, variant_name};
use crate::life::LifeTable;
use crate::life::projection::Forecast;
use crate::math::random::Random;
use crate::models::mortality::diagnostics::age_axis;
use crate::models::mortality::longevity::{Lifetimes, Longevity, RATE_COST, columns};
use crate::report::Unit::{Number, Probability};
use crate::report::{Answer, Axis, Cell, Chart, Refusal, ReportBuilder, Table};
use crate::simulation::{Simulation, Tally};
use crate::stats::{Fan, Histogram, Moments, summary};

/// The ages whose chances are figures.
const MILESTONES: [u32; 2] = [90, 100];
/// The table also gives the chances of those who have reached these ages.
const LATER_STARTS: [u32; 2] = [85, 100];
const LAST_TABLED_AGE: u32 = 115;
const LAST_DRAWN_AGE: u32 = 110;

pub struct Cohort {
    longevity: Longevity,
    /// With known parameters, and with uncertain ones. They share their shocks.
    variants: [Forecast; 2],
    chosen: usize,
    /// The ages from and to which each row of the table survives.
    spans: Vec<(u32, u32)>,
}

summary! {
    pub struct Survivors {
        lifetimes: Lifetimes,
        /// At each age from the cohort's.
        by_age: Fan,
        /// At each milestone.
        spreads: Vec<Histogram>,
        means: Vec<Moments>,
        /// For each variant, over each span.
        tabled: Vec<Fan>,
    }
}

/// The chance of living from one age to another. No rates are divided, so it holds where nobody is left.
fn survival(table: &LifeTable, (from, to): (u32, u32)) -> f64 {
    (from..to).map(|age| 1.0 - table.rates[(age - table.first_age) as usize]).product()
}

/// A histogram's bucket may reach past the values in it.
fn as_probability(found: Answer) -> Answer {
    Ok(found?.map(|value| value.clamp(0.0, 1.0)))
}

impl Cohort {
    pub fn new(study: &Study) -> Self {
        let age = study.outlook.age;
        let starts = [age].into_iter().chain(LATER_STARTS.into_iter().filter(|start| *start > age));
        let spans = |from: u32| (from / 5 + 1..=LAST_TABLED_AGE / 5).map(move |fives| (from, 5 * fives));
        Self {
            longevity: Longevity::new(study.outlook.clone()),
            variants: [false, true].map(|is_uncertain| study.variant(is_uncertain)),
            chosen: usize::from(study.is_uncertain()),
            spans: starts.flat_map(spans).collect(),
        }
    }

    fn age(&self) -> u32 {
        self.longevity.outlook.age
    }

    fn add_figures(&self, found: &Survivors, report: &mut ReportBuilder) {
        for (place, age) in MILESTONES.into_iter().enumerate() {
            let if_ahead = |found: Answer| match age > self.age() {
                true => Probability.of(as_probability(found)),
                false => {
                    Probability.of(Answer::Err(Refusal(format!("the cohort has reached {age} already"))))
                }
            };
            let (median, mean) = (found.spreads[place].quantile(0.5), found.means[place].mean());
            report.headline(
                &format!("survival_to_{age}"),
                format!("Median chance of reaching {age}"),
                if_ahead(median),
            );
            report.figure(
                &format!("mean_survival_to_{age}"),
                format!("Mean chance of reaching {age}"),
                if_ahead(mean),
            );
        }
    }

    fn chart(&self, found: &Survivors) -> Chart {
        let ages: Vec<f64> = (self.age()..=LAST_DRAWN_AGE).map(f64::from).collect();
        let (name, variant) = (self.longevity.outlook.cohort_name(), variant_name(self.chosen == 1));
        let y = Axis::new("Share still alive", Probability);
        Chart::of_series(
            format!("Survival of people {name}, with {variant}"),
            age_axis(),
            y,
            found.by_age.series(&ages),
        )
    }

    fn table(&self, found: &Survivors) -> Table {
        let columns = [
            ("From age", Number),
            ("To age", Number),
            ("Known parameters", Probability),
            ("Uncertain parameters", Probability),
        ];
        let mut table = Table::new("Median chance of survival", columns);
        for (row, &(from, to)) in self.spans.iter().enumerate() {
            let medians =
                found.tabled.iter().map(|fan| Probability.of(as_probability(fan.quantile(row, 0.5))).into());
            table.row([from, to].map(|age| Cell::from(f64::from(age))).into_iter().chain(medians));
        }
        table
    }
}

impl Simulation for Cohort {
    type Summary = Survivors;

    fn cost(&self) -> f64 {
        self.longevity.cost() + 6.0 * RATE_COST * f64::from(self.longevity.years_of_life())
    }

    fn chunk(&self, random: &mut Random, paths: usize) -> Survivors {
        let age = self.age();
        let (mut outcomes, mut by_age, mut tabled) = (Vec::new(), Vec::new(), [Vec::new(), Vec::new()]);
        for _ in 0..paths {
            let shocks = self.longevity.shocks(random);
            for (variant, forecast) in self.variants.iter().enumerate() {
                let path = forecast.walk.path(&shocks, random);
                let table = forecast.table_along(age, &path);
                tabled[variant].push(self.spans.iter().map(|span| survival(&table, *span)).collect());
                if variant == self.chosen {
                    let alive = table.survival(age, None);
                    by_age.push((0..=LAST_DRAWN_AGE - age).map(|years| alive.at(f64::from(years))).collect());
                    outcomes.push(self.longevity.outcome(&path, &alive));
                }
            }
        }
        let by_age = columns(&by_age, |alive| *alive);
        let at_milestones = MILESTONES.map(|milestone| &by_age[milestone.saturating_sub(age) as usize]);
        Survivors {
            lifetimes: Lifetimes::of(&outcomes),
            spreads: at_milestones.map(|alive| Histogram::of(alive)).into(),
            means: at_milestones.map(|alive| Moments::of(alive)).into(),
            by_age: Fan::of(&by_age),
            tabled: tabled.map(|rows| Fan::of(&columns(&rows, |alive| *alive))).into(),
        }
    }

    fn estimate(&self, found: &Survivors) -> Answer {
        found.spreads[MILESTONES.len() - 1].quantile(0.5)
    }

    fn report(&self, tally: &Tally<Survivors>, report: &mut ReportBuilder) {
        self.add_figures(&tally.summary, report);
        report.chart("survival_fan", || self.chart(&tally.summary));
        report.table("survival", || self.table(&tally.summary));
        self.longevity.add_results(&tally.summary.lifetimes, report);
    }
}
