//! The surplus through time, simulated under any arrival process.

mod account;
mod calibration;
mod charts;
mod computed;
mod inputs;
mod paths;
mod results;
mod simulation;
mod study;
mod tables;
mod traces;

pub use inputs::Inputs;
use serde_json::Value;

use self::paths::Paths;
use self::study::Study;
use crate::models::{Info, Model};
use crate::report::ReportBuilder;
use crate::report::format::{money, years};
use crate::risk::arrivals::PremiumBasis;
use crate::scenario::Error;
use crate::simulation::Job;

impl Model for Inputs {
    const INFO: Info = Info {
        id: "risk-process",
        area: "ruin",
        title: "Simulating the surplus",
        question: "How might the surplus develop when claims come with a trend, in seasons or in \
                   clusters, and how often is it ruined?",
        keywords: "risk process Monte Carlo fan chart quantile lines sample paths non-homogeneous mixed \
                   Poisson Cox shot noise renewal Sparre Andersen thinning intensity periodogram \
                   dividend barrier reinsurance interest Danish fire",
        neighbours: &["ruin-finite-time", "cat-bond-pricing", "loss-fit"],
    };
    const CORRECTS: &str = "The count in a Poisson algorithm, and the Danish trend";
    const ABOUT: &str = include_str!("about.md");

    fn presets() -> Vec<(&'static str, Value)> {
        inputs::presets()
    }

    fn run(&self, report: &mut ReportBuilder) -> Result<(), Error> {
        let paths = self.to_paths()?;
        let study = &paths.study;
        study.add_computed(report);
        report.summary(format!(
            "The surplus starts from {} and runs for {}.",
            money(self.capital),
            years(self.horizon)
        ));
        self.add_notes(study, report);
        report.chart("intensity", || charts::intensity(&paths));
        report.chart("claim_counts", || charts::claim_counts(&paths));
        if let Some(history) = &study.history {
            calibration::add(history, &study.arrivals, report);
        }
        Ok(())
    }

    fn simulation(&self) -> Result<Option<Job>, Error> {
        Job::new(self.to_paths()?, self.paths, self.seed).map(Some)
    }
}

impl Inputs {
    fn to_paths(&self) -> Result<Paths, Error> {
        Ok(Paths::new(Study::new(self)?, self.algorithm, self.seed))
    }

    fn add_notes(&self, study: &Study, report: &mut ReportBuilder) {
        if self.premium_per_claim.is_none() {
            study.warn_of_rare_claims(report);
        } else {
            report.explain("The premium for each expected claim is set, so the loading is not used.");
        }
        if study.premium_basis == PremiumBasis::Drawn {
            report.warn(
                "The premium follows each path's own intensity, which no insurer knows in advance. \
                 That hides the risk of misjudging the rate.",
            );
        }
        if self.dividend_barrier.is_some_and(|barrier| barrier < self.capital) {
            report.warn("The capital is above the dividend barrier, so the excess is paid out at the start.");
        }
    }
}
