//! Claims reserves from a triangle, their uncertainty, and the margin for carrying it.

mod charts;
mod figures;
mod inputs;
mod notes;
mod premiums;
mod run_off;
mod selection;
mod simulation;
mod study;
mod tables;
mod timing;

pub use inputs::Inputs;
use serde_json::Value;

use self::figures::Figures;
use self::premiums::Comparison;
use self::run_off::RunOff;
use self::simulation::Resampling;
use self::study::Study;
use self::timing::Discounter;
use crate::models::{Info, Model};
use crate::report::{ReportBuilder, borrowed};
use crate::scenario::Error;
use crate::simulation::Job;

impl Model for Inputs {
    const INFO: Info = Info {
        id: "chain-ladder",
        area: "reserving",
        title: "Chain ladder",
        question: "How much is still to be paid on past years' claims, how wrong could that be, and what \
                   does it cost to carry the risk?",
        keywords: "IBNR triangle claims reserve loss reserving run-off development factors link ratios \
                   LDF Mack Merz Wüthrich Wuthrich one-year CDR Solvency II SCR risk margin cost of capital \
                   bootstrap over-dispersed Poisson ODP Bornhuetter Ferguson BF Cape Cod tail Bayesian",
        neighbours: &["tweedie-reserving", "chain-ladder-bias", "ulae-reserve"],
    };
    const REPRODUCES: &str = "Tables 5.4 to 5.6";
    const CORRECTS: &str = "The limits of two sums, and the exact error";
    const ABOUT: &str = include_str!("about.md");

    fn presets() -> Vec<(&'static str, Value)> {
        inputs::presets()
    }

    fn run(&self, report: &mut ReportBuilder) -> Result<(), Error> {
        let (study, discounter) = (Study::new(self)?, Discounter::new(self)?);
        let comparison = self.premiums.compare(&study)?;
        let run_off = RunOff::new(self, &study, &discounter);
        let bootstrap = self.paths.map(|_| study.bootstrap());
        let figures = Figures {
            study: &study,
            discounter: &discounter,
            run_off: borrowed(&run_off),
            comparison: comparison.as_ref(),
            has_bootstrap: matches!(bootstrap, Some(Ok(_))),
        };
        figures.add_to(report);
        report.summary(notes::summary(self, &study));
        notes::add(self, &study, report);
        report.explain(discounter.describe());
        if let Some(bootstrap) = &bootstrap {
            simulation::introduce(bootstrap, self.level, report);
        }
        study.triangle.offer(report);
        add_parts(&study, run_off.as_ref().ok(), comparison.as_ref(), report);
        Ok(())
    }

    fn simulation(&self) -> Result<Option<Job>, Error> {
        let Some(paths) = self.paths else { return Ok(None) };
        let study = Study::new(self)?;
        let Ok(bootstrap) = study.bootstrap() else { return Ok(None) };
        Job::new(Resampling { bootstrap, study, level: self.level }, paths, self.seed).map(Some)
    }
}

fn add_parts(
    study: &Study,
    run_off: Option<&RunOff>,
    comparison: Option<&Comparison>,
    report: &mut ReportBuilder,
) {
    report.chart("loss_ratios", || comparison.map(|comparison| comparison.chart(study)));
    report.chart("development", || charts::development(study));
    report.chart("reserve_by_origin", || charts::reserve_by_origin(study));
    report.chart("payments", || run_off.map(RunOff::payments_chart));
    report.chart("run_off_pattern", || run_off?.pattern_chart());
    report.chart("residuals_by_lag", || charts::residuals_by_lag(study));
    report.chart("residuals_by_origin", || charts::residuals_by_origin(study));
    report.chart("residuals_by_calendar", || charts::residuals_by_calendar(study));

    report.table("link_ratios", || tables::link_ratios(study));
    report.table("by_origin", || tables::by_origin(study));
    report.table("methods", || comparison.map(|comparison| comparison.table(study)));
    report.table("factors", || tables::factors(study));
    report.table("completed", || tables::completed(study));
    report.table("run_off", || run_off.map(|run_off| run_off.table(study)));
}
