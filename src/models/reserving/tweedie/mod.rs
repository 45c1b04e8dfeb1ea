//! Reserves from a model of the payments whose variance is a power of their mean.

mod charts;
mod fit;
mod inputs;
mod payments;
mod rivals;
mod simulation;
mod study;
mod tables;

use std::cell::LazyCell;

pub use inputs::Inputs;
use serde_json::Value;

use self::fit::{Fit, Variances};
use self::inputs::{Dispersion, Power};
use self::simulation::Bootstrap;
use self::study::{Study, searched_powers};
use crate::models::{Info, Model};
use crate::report::Unit::{Money, Number};
use crate::report::format::{brief, counted, money};
use crate::report::{Estimate, Refusal, ReportBuilder};
use crate::scenario::Error;
use crate::simulation::Job;

/// Two estimates of the dispersion that are further apart than this factor earn a warning.
const NOTABLE_GAP: f64 = 3.0;
const FEW_FREEDOMS: f64 = 5.0;

impl Model for Inputs {
    const INFO: Info = Info {
        id: "tweedie-reserving",
        area: "reserving",
        title: "Tweedie reserves",
        question: "What are the reserve and its error when the data choose how the variance grows with the mean?",
        keywords: "GLM generalised linear model compound Poisson gamma over-dispersed Poisson ODP IBNR triangle \
                   prediction error MSEP payment counts variance power bootstrap Mack lognormal Wüthrich",
        neighbours: &["chain-ladder", "chain-ladder-bias", "ulae-reserve"],
    };
    const REPRODUCES: &str = "The reserves and errors, to the rounding of its data";
    const CORRECTS: &str = "The over-dispersed Poisson error";
    const ABOUT: &str = include_str!("about.md");

    fn presets() -> Vec<(&'static str, Value)> {
        inputs::presets()
    }

    fn run(&self, report: &mut ReportBuilder) -> Result<(), Error> {
        let study = Study::new(self)?;
        rivals::check_sigmas(self, &study.payments.triangle)?;
        self.add_figures(&study, report);
        self.warn(&study, report);
        report.summary(summary(&study));
        let rivals = LazyCell::new(|| rivals::all(self, &study));
        report.chart("reserve_by_origin", || charts::reserve_by_origin(&study, &*rivals));
        report.chart("by_power", || charts::by_power(self, &study));
        report.chart("likelihood", || charts::likelihood(&study));
        report.chart("residuals", || charts::residuals(&study));
        report.table("by_origin", || tables::by_origin(&study));
        report.table("methods", || tables::methods(&study, &*rivals));
        report.table("cash_flows", || tables::cash_flows(&study));
        report.table("parameters", || tables::parameters(&study));
        report.table("iterations", || tables::iterations(&study));
        study.payments.triangle.offer(report);
        Ok(())
    }

    fn simulation(&self) -> Result<Option<Job>, Error> {
        let Some(paths) = self.paths else { return Ok(None) };
        // Where there is no fit or no dispersion, the report says why.
        let bootstrap = Bootstrap::new(Study::new(self)?, self.level).ok();
        bootstrap.map(|bootstrap| Job::new(bootstrap, paths, self.seed)).transpose()
    }
}

impl Inputs {
    fn add_figures(&self, study: &Study, report: &mut ReportBuilder) {
        let payments = &study.payments;
        let neighbour = matches!(self.power, Power::Estimated).then(|| study.neighbour()).flatten();
        let found = |measure: &dyn Fn(&Fit) -> Result<f64, Refusal>| {
            Estimate::searched(study.fit()?, neighbour.as_slice(), measure)
        };
        let dispersion = |method: Dispersion| Number.of(found(&|fit| fit.dispersion(payments, method)));
        let error = |part: fn(Variances) -> f64| {
            Money.of(found(&|fit| {
                let dispersion = fit.dispersion(payments, self.dispersion)?;
                Ok(part(fit.variances(payments, study.origins(), dispersion)).sqrt())
            }))
        };
        report.headline(
            "reserve",
            "Reserve",
            Money.of(found(&|fit| Ok(fit.reserve(payments, study.origins())))),
        );
        report.headline("prediction_error", "Prediction error", error(Variances::total));
        report.headline("power", "Power p", Number.of(found(&|fit| Ok(fit.power))));
        report.headline("dispersion", "Dispersion φ", dispersion(self.dispersion));
        report.figure("process_error", "Process error", error(|found| found.process));
        report.figure("estimation_error", "Estimation error", error(|found| found.estimation));
        if let Power::Estimated = self.power {
            let found = study.power_error().map(Estimate::approximation);
            report.figure("power_standard_error", "Standard error of the power", Number.of(found));
        }
        for (name, label, method) in [
            ("deviance_dispersion", "φ from the deviance", Dispersion::Deviance),
            ("pearson_dispersion", "φ from Pearson's residuals", Dispersion::Pearson),
            ("likelihood_dispersion", "φ by maximum likelihood", Dispersion::Likelihood),
        ] {
            report.figure(name, label, dispersion(method));
        }
    }

    fn warn(&self, study: &Study, report: &mut ReportBuilder) {
        let (Ok(fit), payments) = (study.fit(), &study.payments) else { return };
        let known = |name: &str| report.estimate(name).map(|found| found.value).filter(|value| *value > 0.0);
        let gap = known("deviance_dispersion")
            .zip(known("likelihood_dispersion"))
            .map(|(seen, implied)| seen / implied);
        if let Some(gap) = gap.filter(|gap| payments.counts.is_some() && *gap > NOTABLE_GAP) {
            let remark = format!(
                "The cells scatter {} times as much as their numbers of payments imply, so the dispersion probably \
                 varies between them.",
                brief(gap.round(), Number)
            );
            match self.dispersion {
                Dispersion::Likelihood => report.warn(format!("{remark} This error is then far too small.")),
                _ => report.warn(format!("{remark} The error shown rests on the wider scatter.")),
            }
        }
        if let Ok(freedom @ ..FEW_FREEDOMS) = fit.table.glm.freedom() {
            report.warn(format!(
                "The cells' scatter rests on {}, so the error could be far larger.",
                counted(freedom as u32, "degree of freedom", "degrees of freedom")
            ));
        } else if gap.is_some_and(|gap| payments.counts.is_some() && gap * NOTABLE_GAP < 1.0) {
            report.warn("The cells scatter far less than their numbers of payments imply. Try the dispersion by maximum likelihood.");
        }
        if payments.triangle.holes() > 0 {
            report.warn("The payments on both sides of a hole are unknown, and left out. The chain ladder still counts their sum, so it differs.");
        }
        let (low, high) = searched_powers(payments);
        if matches!(self.power, Power::Estimated) && (fit.power <= low || fit.power >= high) {
            report.warn("The likelihood rises to the end of the range of powers, so the data do not settle the power.");
        }
        let is_empty = |origin: &usize| payments.triangle.latest(*origin) == 0.0;
        if let Some(origin) = study.origins().find(is_empty) {
            report.warn(format!(
                "Origin {} has paid nothing, so its reserve is zero.",
                payments.triangle.name(origin)
            ));
        }
        if payments.triangle.stride().is_err() {
            report.warn(
                "The latest payments do not lie on one diagonal. Every later cell is taken as still to come.",
            );
        }
    }
}

fn summary(study: &Study) -> String {
    let found = study.fit().and_then(|fit| Ok((fit.power, study.reserve(study.origins())?)));
    let (power, reserve) = match found {
        Ok((power, reserve)) => (brief(power, Number), money(reserve)),
        Err(Refusal(reason)) => return format!("There is no reserve, because {reason}."),
    };
    let error = study
        .variances(study.origins())
        .map(|found| format!(", with a prediction error of {}", money(found.total().sqrt())));
    format!(
        "If the variance grows as the mean to the power {power}, the reserve is {reserve}{}.",
        error.unwrap_or_default()
    )
}
