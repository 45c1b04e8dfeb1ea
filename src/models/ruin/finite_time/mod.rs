//! The probability of being ruined within a horizon.

mod charts;
mod inputs;
mod simulation;
mod tables;

use std::cell::LazyCell;

pub use inputs::Inputs;
use serde_json::Value;

use self::charts::{AlongCapital, AlongTime};
use super::axes;
use crate::models::{Info, Model};
use crate::report::Unit::{Money, Number, Probability};
use crate::report::format::{self, brief, money, years};
use crate::report::{Answer, Estimate, Refusal, ReportBuilder};
use crate::risk::ruin::finite::{Effort, FiniteApproximation, Process, Surface};
use crate::risk::ruin::{Book, Precision};
use crate::scenario::Error;
use crate::simulation::Job;

impl Model for Inputs {
    const INFO: Info = Info {
        id: "ruin-finite-time",
        area: "ruin",
        title: "Ruin within a horizon",
        question: "How likely is the surplus to fall below zero within so many years, and what \
                   capital holds that to a target?",
        keywords: "finite time horizon one year solvency capital Monte Carlo simulation importance \
                   sampling rare event Seal Segerdahl corrected diffusion De Vylder time of ruin",
        neighbours: &["ruin", "risk-process", "ruin-stable-diffusion", "ruin-long-memory"],
    };
    const REPRODUCES: &str = "Tables 15.17 and 15.19 to 15.22";
    const CORRECTS: &str = "De Vylder's loading";
    const ABOUT: &str = include_str!("about.md");

    fn presets() -> Vec<(&'static str, Value)> {
        inputs::presets()
    }

    fn run(&self, report: &mut ReportBuilder) -> Result<(), Error> {
        let study = Study::new(self, self.process()?);
        study.add_figures(report);
        study.add_notes(report);

        let along_capital = LazyCell::new(|| AlongCapital::new(&study));
        let along_time = LazyCell::new(|| AlongTime::new(&study));
        report.chart("ruin_curve", || along_capital.ruin_curve());
        report.chart("by_horizon", || along_time.by_horizon());
        report.chart("time_of_ruin", || along_time.time_of_ruin());
        report.chart("error_by_capital", || along_capital.errors());
        report.chart("error_by_horizon", || along_time.errors());
        report.chart("surface", || charts::surface(&study));
        report.table("methods", || tables::methods(&study));
        report.table("by_horizon_and_capital", || tables::by_horizon_and_capital(&study));
        Ok(())
    }

    fn simulation(&self) -> Result<Option<Job>, Error> {
        self.paths.map(|paths| Job::new(simulation::Paths::new(self)?, paths, self.seed)).transpose()
    }
}

/// The inputs, and the answers that the charts and tables start from.
struct Study<'a> {
    inputs: &'a Inputs,
    process: Process,
    /// In expected claims.
    horizon: f64,
    /// For ruin with no time limit, unless that is certain.
    book: Option<Book>,
    probability: Answer,
    ultimate: Estimate,
    needed: Answer,
}

impl<'a> Study<'a> {
    fn new(inputs: &'a Inputs, process: Process) -> Self {
        let horizon = inputs.claims_in(inputs.horizon);
        let book = Book::new(process.claims().clone(), inputs.loading).ok();
        Self {
            probability: process.ruin_probability(inputs.capital, horizon, Effort::Figure),
            ultimate: book
                .as_ref()
                .map_or(1.0.into(), |book| book.ruin_probability(inputs.capital, Precision::Figure)),
            needed: process.capital_for(inputs.target, horizon),
            inputs,
            process,
            horizon,
            book,
        }
    }

    fn add_figures(&self, report: &mut ReportBuilder) {
        let inputs = self.inputs;
        let label = format!("Ruin within {}", years(inputs.horizon));
        report.headline("ruin_probability", label, Probability.of(&self.probability));
        report.headline("ultimate_ruin_probability", "Ruin at any time", Probability.of(self.ultimate));
        let label = format!("Capital for {}", brief(inputs.target, Probability));
        report.headline("capital_for_target", label, Money.of(&self.needed));
        report.figure(
            "annual_premium",
            "Premium a year",
            Money.of(self.process.premium() * inputs.claim_rate),
        );
        report.figure("expected_claim_count", "Expected number of claims", Number.of(self.horizon));
        report.figure("mean_claim", "Mean claim", Money.of(self.process.claims().mean()));
        report.summary(self.summary());
    }

    fn summary(&self) -> String {
        let Inputs { capital, horizon, target, .. } = *self.inputs;
        let probability = match &self.probability {
            Ok(probability) => format::estimate(*probability, Probability),
            Err(Refusal(reason)) => return format!("There is no computed answer, because {reason}."),
        };
        let remedy = self.needed.as_ref().map_or(String::new(), |needed| {
            format!(
                "; a capital of {} holds it to {}",
                money(needed.significant_value()),
                brief(target, Probability)
            )
        });
        format!(
            "Starting from {}, the chance that the surplus falls below zero within {} is {probability}{remedy}.",
            money(capital),
            years(horizon),
        )
    }

    fn add_notes(&self, report: &mut ReportBuilder) {
        if self.process.claims().tilt_limit() == 0.0 {
            report
                .warn("These claims have a heavy tail, so the approximations can be wrong by powers of ten.");
        }
        report.explain(format!("The reference comes from {}.", self.process.method_name()));
    }

    /// The largest capital in the charts.
    fn reach(&self) -> f64 {
        let usual = || axes::reach(self.inputs.capital, self.process.claims().mean(), &self.needed);
        self.inputs.chart_capital.unwrap_or_else(usual)
    }

    /// Those that apply to these claims and this loading.
    fn approximations(&self) -> impl Iterator<Item = (&'static str, Surface)> {
        let applying =
            |method: FiniteApproximation| Some((method.name(), method.surface(&self.process).ok()?));
        FiniteApproximation::ALL.into_iter().filter_map(applying)
    }
}
