//! The value of a guaranteed annuity option.

mod book;
mod charts;
mod inputs;
mod simulation;
mod tables;

use std::rc::Rc;

pub use inputs::Inputs;
use serde_json::Value;

use super::policy::Policy;
use crate::finance::Curve;
use crate::import::calendar_year;
use crate::life::LifeTable;
use crate::models::{Info, Model};
use crate::report::Unit::{Fraction, Money, Number, Probability, Years};
use crate::report::format::{money, percent};
use crate::report::{Estimate, ReportBuilder};
use crate::samples::LifeTableSample;
use crate::scenario::Error;
use crate::simulation::Job;

impl Model for Inputs {
    const INFO: Info = Info {
        id: "gao",
        area: "life",
        title: "Guaranteed annuity option",
        question: "A fund can be turned into a pension at a guaranteed rate: when does the \
                   guarantee bite, and what is it worth today?",
        keywords: "GAO GAR guaranteed annuity rate pension retirement longevity mortality life \
                   table interest yield curve Hull-White Jamshidian swaption embedded option \
                   Equitable Life break-even book portfolio policies",
        neighbours: &["gao-hedging", "life-contingencies", "lee-carter", "life-valuation-portfolio"],
    };
    const REPRODUCES: &str = "The break-even rates and costs of section 2";
    const CORRECTS: &str = "The volatility of a bond";
    const ABOUT: &str = include_str!("about.md");

    fn presets() -> Vec<(&'static str, Value)> {
        inputs::presets()
    }

    fn run(&self, report: &mut ReportBuilder) -> Result<(), Error> {
        if !self.book.is_empty() {
            return book::run(self, report);
        }
        let policy = Policy::new(&self.policy)?;
        let basis_table = Rc::new(self.pricing_basis.life_table.table("pricing_basis.life_table")?);
        let history = self.past_curves()?;
        let compared = compared_policies(&policy);

        add_figures(report, &policy);
        add_warnings(report, &policy, &basis_table);
        // The charts compare tables that no input names.
        report.credit(compared.iter().flat_map(|policy| policy.table.credit));

        report.chart("value_by_rate", || charts::value_by_rate(&compared));
        report.chart("history", || charts::history(&compared, &history));
        report.chart("heat_map", || charts::heat_map(&policy));
        report.chart("waterfall", || charts::waterfall(&policy, &self.pricing_basis, &basis_table));
        report.chart("maturity_cost", || charts::maturity_cost(&compared));
        report.chart("value_by_term", || charts::value_by_term(&policy));
        report.chart("value_by_volatility", || charts::value_by_volatility(&policy));
        report.chart("value_by_mean_reversion", || charts::value_by_mean_reversion(&policy));
        report.chart("value_by_correlation", || charts::value_by_correlation(&policy));
        report.table("life_tables", || tables::life_tables(&compared));
        let stressed = |shift, factor| policy.stressed(shift, factor).value();
        report.table("stresses", || tables::stresses(policy.value(), &stressed));
        report.table("payments", || tables::payments(&policy));
        report.table("annuities_certain", || tables::annuities_certain(&policy));
        Ok(())
    }

    fn simulation(&self) -> Result<Option<Job>, Error> {
        if self.paths.is_some() && !self.book.is_empty() {
            return Err(Error::input(
                "paths",
                "The simulation checks one policy. Switch it off, or empty the book.",
            ));
        }
        let job =
            |paths| Job::new(simulation::Retirements::new(&Policy::new(&self.policy)?), paths, self.seed);
        self.paths.map(job).transpose()
    }
}

impl Inputs {
    /// Each past date with its curve, oldest first.
    fn past_curves(&self) -> Result<Vec<(f64, Curve)>, Error> {
        let mut curves = Vec::new();
        for (row, past) in self.history.iter().enumerate() {
            let message = "Must be a date such as 1998, 1998-06 or 1998-06-30.";
            let year = calendar_year(&past.date)
                .ok_or_else(|| Error::input(&format!("history.{row}.date"), message))?;
            curves.push((year, Curve::through(&[(1.0, past.short_rate), (5.0, past.long_rate)])));
        }
        curves.sort_by(|a, b| a.0.total_cmp(&b.0));
        Ok(curves)
    }
}

/// This policy, and then the same on each of Boyle and Hardy's tables that covers its ages.
fn compared_policies<'a>(policy: &Policy<'a>) -> Vec<Policy<'a>> {
    use LifeTableSample::{A55Male, Pma80C10, Pma92C20};
    let tables = [Pma92C20, Pma80C10, A55Male].map(|sample| Rc::new(LifeTable::of_sample(sample)));
    let others = tables.iter().filter(|table| table.name != policy.table.name);
    [policy.clone()].into_iter().chain(others.flat_map(|table| policy.on_table(table))).collect()
}

fn add_figures(report: &mut ReportBuilder, policy: &Policy) {
    let ([value, exercise], intrinsic) = (policy.value_and_exercise(), policy.intrinsic_value());
    let share = value.map(|value| value / policy.inputs.fund);
    let payments = policy.expected_payments();
    let break_even = policy.break_even_rate(&payments);
    let bites = break_even.as_ref().map_or("never bites".to_owned(), |rate| {
        format!("bites when interest rates at retirement are below {}", percent(*rate))
    });
    report.summary(format!(
        "The guarantee {bites}, and is worth {} today, or {} of the fund.",
        money(value.significant_value()),
        percent(share.significant_value()),
    ));

    report.headline("value", "Value of the guarantee", Money.of(value));
    report.headline("intrinsic_value", "Intrinsic value", Money.of(intrinsic));
    report.headline("break_even_rate", "Break-even rate", Fraction.of(break_even));

    report.headline("exercise_probability", "Chance of exercise", Probability.of(exercise));

    report.figure("value_share", "Value as a share of the fund", Fraction.of(share));
    add_time_value(report, value, intrinsic);
    report.figure("forward_annuity_price", "Forward price of 1 a year", Number.of(policy.forward_price()));
    report.figure("strike", "Guaranteed price of 1 a year, after expenses", Number.of(policy.strike()));
    report.figure("maturity_cost", "Cost if it matured today", Money.of(policy.maturity_cost(&payments)));
    let expectancy = policy.expected_survival().life_expectancy();
    report.figure("life_expectancy", "Life expectancy at retirement, in years", Years.of(expectancy));
    let survival = Probability.of(policy.survival_to_retirement());
    report.figure("survival_to_retirement", "Probability of living to retirement", survival);
}

fn add_time_value(report: &mut ReportBuilder, value: Estimate, intrinsic: f64) {
    let rest = Estimate::numerical(value.value - intrinsic, value.error() + 1e-12 * intrinsic);
    report.figure("time_value", "Value less the intrinsic value", Money.of(rest));
}

fn add_warnings(report: &mut ReportBuilder, policy: &Policy, basis_table: &Rc<LifeTable>) {
    policy.warn_of_negative_rates(report);
    if let Err(refusal) = policy.on_table(basis_table) {
        report.warn(format!("There is no waterfall from the pricing basis, where {}.", refusal.0));
    }
}
