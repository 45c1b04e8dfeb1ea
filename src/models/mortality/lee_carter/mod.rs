//! The Lee-Carter model: one index of mortality, projected as a random walk.

mod charts;
mod figures;
mod inputs;
mod lifespans;
mod study;
mod tables;

pub use inputs::Inputs;
use serde_json::Value;

use self::lifespans::Lifespans;
use self::study::Study;
use super::diagnostics::{describe_data, residuals};
use super::longevity::Longevity;
use super::outlook::check_reach;
use crate::models::{Info, Model};
use crate::report::ReportBuilder;
use crate::scenario::Error;
use crate::simulation::Job;

impl Model for Inputs {
    const INFO: Info = Info {
        id: "lee-carter",
        area: "mortality",
        title: "Lee-Carter projection",
        question: "How fast has mortality fallen at each age, and what rates and life expectancies follow \
                   if that continues?",
        keywords: "longevity mortality improvement forecast death rates life table expectancy cohort period \
                   annuity Poisson log-bilinear SVD random walk drift backtest entropy demography HMD",
        neighbours: &[
            "mortality-fan-chart",
            "mortality-backtest",
            "mortality-biclustering",
            "life-contingencies",
        ],
    };
    const CORRECTS: &str = "The shocks' deviation, and the scaling of b";
    const ABOUT: &str = include_str!("about.md");

    fn presets() -> Vec<(&'static str, Value)> {
        inputs::presets()
    }

    fn run(&self, report: &mut ReportBuilder) -> Result<(), Error> {
        let study = Study::new(self)?;
        let lifespans = Lifespans::new(&study)?;
        describe_data(report, &study.experience);
        figures::add(report, &study);
        figures::add_warnings(report, &study);
        lifespans.add_figures(report);
        if check_reach(study.experience.last_age()).is_ok() {
            study.outlook.offer_tables(report, self.horizon);
        }

        report.chart("projection", || charts::projection(&study));
        report.chart("index", || charts::index(&study));
        report.chart("rates_by_year", || charts::rates_by_year(&study));
        report.chart("rates_by_age", || charts::rates_by_age(&study));
        report.chart("levels", || charts::levels(&study));
        report.chart("sensitivities", || charts::sensitivities(&study));
        report.chart("residuals", || residuals(&study.experience, &|age, year| study.fit.rate(age, year)));
        report.chart("entropy_by_year", || lifespans.entropy_chart());
        report.chart("divergence_by_year", || lifespans.divergence_chart());
        report.table("methods", || tables::methods(&study));
        report.table("age_parameters", || tables::age_parameters(&study));
        report.table("index_by_year", || tables::index_by_year(&study));
        report.table("death_probabilities", || tables::death_probabilities(&study));
        Ok(())
    }

    fn simulation(&self) -> Result<Option<Job>, Error> {
        let Some(paths) = self.paths else { return Ok(None) };
        let Study { outlook, experience, .. } = Study::new(self)?;
        let job = |()| Job::new(Longevity::new(outlook), paths, self.seed);
        check_reach(experience.last_age()).ok().map(job).transpose()
    }
}
