//! Fans of a cohort's future mortality, in the model of Cairns, Blake and Dowd.

mod charts;
mod inputs;
mod simulation;
mod study;
mod tables;

pub use inputs::Inputs;
use serde_json::Value;

use self::study::{Fit, Study, cohort_quantile};
use super::diagnostics::{describe_data, residuals};
use super::fans::scores;
use super::outlook::warn_of_short_reach;
use crate::models::{Info, Model};
use crate::report::ReportBuilder;
use crate::report::Unit::{Number, Probability};
use crate::report::format::percent;
use crate::scenario::Error;
use crate::simulation::Job;

/// That of the outermost band, and of the headlines.
const COVERAGE: f64 = 0.9;
/// Below this age, logit q is far from a straight line.
const LEAST_STRAIGHT_AGE: u32 = 40;

impl Model for Inputs {
    const INFO: Info = Info {
        id: "mortality-fan-chart",
        area: "mortality",
        title: "Mortality fan chart",
        question: "How will the death rate of people of one age develop, how uncertain is it, and what is \
                   their chance of reaching 90 or 100?",
        keywords: "longevity CBD Cairns-Blake-Dowd M5 two-factor stochastic mortality risk survival cohort \
                   life table expectancy annuity parameter uncertainty pension centenarian HMD",
        neighbours: &["lee-carter", "mortality-backtest", "gao"],
    };
    const ABOUT: &str = include_str!("about.md");

    fn presets() -> Vec<(&'static str, Value)> {
        inputs::presets()
    }

    fn run(&self, report: &mut ReportBuilder) -> Result<(), Error> {
        let study = Study::new(self)?;
        add_figures(report, &study, self.target_age);
        study.outlook.add_figures(report, &Ok(()));

        for is_uncertain in [study.is_uncertain(), !study.is_uncertain()] {
            let name = if is_uncertain { "uncertain_fan" } else { "certain_fan" };
            report.chart(name, || charts::fan(&study, is_uncertain, self.target_age));
        }
        report.chart("cohorts", || charts::cohorts(&study));
        report.table("death_probabilities", || tables::death_probabilities(&study));
        report.table("parameters", || tables::parameters(&study));
        match &study.fit {
            Some(fit) => add_fit(report, &study, fit),
            None => report
                .explain("The parameters are the typed ones, and the deaths and exposures are not used."),
        }
        study.outlook.offer_tables(report, 1);
        Ok(())
    }

    fn simulation(&self) -> Result<Option<Job>, Error> {
        Job::new(simulation::Cohort::new(&Study::new(self)?), self.paths, self.seed).map(Some)
    }
}

fn add_figures(report: &mut ReportBuilder, study: &Study, age: u32) {
    let (outlook, forecast) = (&study.outlook, &study.outlook.forecast);
    let [lower, upper] = scores(&forecast.walk, COVERAGE);
    let [median, low, high] =
        [0.0, lower, upper].map(|score| cohort_quantile(forecast, outlook.age, age, score));
    let [written, from, to] = [median, low, high].map(percent);
    report.summary(format!(
        "Of the people {} who reach {age}, a median of {written} die within a year, and with a probability of \
         {} the share is between {from} and {to}.",
        outlook.cohort_name(),
        percent(COVERAGE),
    ));
    let found = |value| Probability.of(forecast.estimate(value));
    report.headline("death_probability", format!("Median q at {age}"), found(median));
    report.headline("death_probability_low", "Its 5% point", found(low));
    report.headline("death_probability_high", "Its 95% point", found(high));
    let survival = outlook.cohort_survival().at(f64::from(age - outlook.age));
    report.figure("central_survival", format!("Survival to {age} on the central path"), found(survival));
}

fn add_fit(report: &mut ReportBuilder, study: &Study, fit: &Fit) {
    let (experience, fitted) = (&fit.experience, |age, year| fit.rate(age, year));
    let (first_age, last_age) = (experience.ages[0], experience.last_age());
    describe_data(report, experience);
    report.explain(format!("Above age {last_age}, the straight line in logit q is extrapolated."));
    warn_of_short_reach(report, last_age);
    if study.outlook.age < first_age {
        report.warn(format!(
            "The cohort is younger than the fitted ages, so its rates below {first_age} are extrapolated."
        ));
    }
    if first_age < LEAST_STRAIGHT_AGE {
        report.warn(format!(
            "Below about age {LEAST_STRAIGHT_AGE}, logit q is far from a straight line, and those ages distort the fit."
        ));
    }
    let deviance = study.outlook.forecast.estimate(experience.deviance(&fitted));
    report.figure("deviance", "Poisson deviance", Number.of(deviance));
    let freedom = (experience.ages.len() - 2) * experience.years.len();
    report.figure("degrees_of_freedom", "Degrees of freedom of the deviance", Number.of(freedom as f64));

    report.chart("level", || charts::factor(study, fit, 0));
    report.chart("slope", || charts::factor(study, fit, 1));
    report.chart("residuals", || residuals(experience, &fitted));
    report.table("factors", || tables::factors(fit));
}
