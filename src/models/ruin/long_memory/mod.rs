//! Ruin of a large portfolio whose claims have long good and bad spells.

mod charts;
mod illustrations;
mod inputs;
mod simulation;
mod tables;

pub use inputs::Inputs;
use serde_json::Value;

use crate::models::{Info, Model};
use crate::report::Unit::{Money, Number, Probability};
use crate::report::format::{brief, years};
use crate::report::{Answer, Estimate, Refusal, ReportBuilder};
use crate::risk::ruin::diffusion::{capital_for, estimate_hurst};
use crate::scenario::Error;
use crate::simulation::Job;

/// The capitals that are simulated, as multiples of this one.
const CAPITALS: [f64; 10] = [0.25, 0.5, 0.75, 1.0, 1.2, 1.4, 1.6, 2.0, 3.0, 4.0];
/// The place of this capital among them.
const OWN: usize = 3;
/// The Hurst indices that are simulated beside this one.
const OTHER_INDICES: [f64; 4] = [0.6, 0.7, 0.8, 0.9];

impl Model for Inputs {
    const INFO: Info = Info {
        id: "ruin-long-memory",
        area: "ruin",
        title: "Ruin with good and bad periods",
        question: "How much more likely is ruin when long good and bad spells make the claims depend \
                   on each other?",
        keywords: "long memory range dependence fractional Brownian motion Hurst index self-similar \
                   correlated claims cycles Pickands Whittle Michna",
        neighbours: &["ruin-stable-diffusion", "ruin-finite-time", "risk-process"],
    };
    const CORRECTS: &str = "Tables 17.1 and 17.2, and the bound for all time";
    const ABOUT: &str = include_str!("about.md");

    fn presets() -> Vec<(&'static str, Value)> {
        inputs::presets()
    }

    fn run(&self, report: &mut ReportBuilder) -> Result<(), Error> {
        self.add_bounds(report);
        self.add_independent(report);
        if let Some(losses) = &self.losses {
            let found = estimate_hurst(&losses.amounts());
            let (index, error) = (found.clone().map(|found| found.0), found.map(|found| found.1));
            let estimated = |value: Result<f64, Refusal>| Number.of(value.map(Estimate::approximation));
            report.figure("estimated_hurst_index", "Hurst index of the past claims", estimated(index));
            report.figure("hurst_standard_error", "Its standard error", estimated(error));
        }
        if self.surplus().drift <= 0.0 {
            report.warn("The premium does not exceed the expected claims, so ruin is certain in the end.");
        }
        report.explain("The number of claims is taken as known, so only their sizes vary.");
        report.chart("sample_paths", || illustrations::sample_paths(self));
        report.chart("good_and_bad_periods", || illustrations::good_and_bad_periods(self));
        Ok(())
    }

    fn simulation(&self) -> Result<Option<Job>, Error> {
        Job::new(simulation::Paths::new(self), self.paths, self.seed).map(Some)
    }
}

impl Inputs {
    fn capitals(&self) -> [f64; CAPITALS.len()] {
        CAPITALS.map(|multiple| multiple * self.capital)
    }

    fn add_bounds(&self, report: &mut ReportBuilder) {
        let (surplus, within) = (self.surplus(), years(self.horizon));
        let [low, high] = surplus.bounds_within(self.capital, self.horizon);
        report.figure("lower_bound", format!("Ruin within {within}, at least"), Probability.of(low));
        report.figure("upper_bound", format!("Ruin within {within}, at most"), Probability.of(high));
        let [low, high] = [low, high].map(|bound| brief(bound, Probability));
        report.summary(format!("The chance of ruin within {within} is between {low} and {high}."));
        let [low, high] = surplus.ultimate_bounds(self.capital);
        report.figure("ultimate_lower_bound", "Ruin at any time, at least", Probability.of(low));
        report.figure("ultimate_upper_bound", "Ruin at any time, at most", Probability.of(high));
        report.figure("drift", "Premium less expected claims, a year", Money.of(surplus.drift));
    }

    fn add_independent(&self, report: &mut ReportBuilder) {
        let (independent, within) = (self.independent(), years(self.horizon));
        let found = Probability.of(independent.ruin_within(self.capital, self.horizon));
        report.figure("independent_ruin_probability", format!("If independent: ruin within {within}"), found);
        let found = Probability.of(independent.ultimate_ruin(self.capital));
        report.figure("independent_ultimate_ruin_probability", "If independent: ruin at any time", found);
        let label = format!("If independent: capital for {}", brief(self.target, Probability));
        report.figure("independent_capital", label, Money.of(self.independent_capital()));
    }

    fn independent_capital(&self) -> Answer {
        let independent = self.independent();
        let guess =
            (independent.variance * self.horizon).sqrt() + (-independent.drift * self.horizon).max(0.0);
        capital_for(&|capital| Ok(independent.ruin_within(capital, self.horizon)), self.target, guess)
    }

    fn ultimate_asymptote(&self, capital: f64) -> Answer {
        let constant = if self.hurst_index == 0.5 { Some(1.0) } else { self.pickands_constant };
        let unknown = || Refusal::because("Pickands' constant is not known for this H, so it must be given");
        self.surplus().ultimate_asymptote(capital, constant.ok_or_else(unknown)?)
    }
}
