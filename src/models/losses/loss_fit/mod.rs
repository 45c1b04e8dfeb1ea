//! Fitting laws of claim size to observed losses, and testing them.

mod bootstrap;
mod charts;
mod figures;
mod half_sample;
mod inputs;
mod losses;
mod notes;
mod observed;
mod presets;
mod study;
mod tables;

pub use inputs::Inputs;
use serde_json::Value;

use self::bootstrap::Bootstrap;
use self::charts::Charts;
use self::observed::Observed;
use self::study::Study;
use crate::models::{Info, Model};
use crate::report::Unit::Number;
use crate::report::{Refusal, ReportBuilder};
use crate::risk::fit::Tail;
use crate::scenario::Error;
use crate::simulation::Job;

impl Model for Inputs {
    const INFO: Info = Info {
        id: "loss-fit",
        area: "losses",
        title: "Fit a claim-size distribution",
        question: "Which distribution describes my losses, with what parameters, and does it pass a \
                   test of fit?",
        keywords: "severity curve fitting calibration maximum likelihood MLE moments goodness of fit \
                   Anderson Darling Kolmogorov Smirnov Kuiper bootstrap AIC BIC lognormal Pareto Burr \
                   Weibull gamma truncation censoring Kaplan Meier extreme value GPD Hill QQ Danish fire",
        neighbours: &["extreme-value-tails", "pareto-robust-fit", "aggregate-loss", "deductibles"],
    };
    const CORRECTS: &str = "The weights in A², a mean excess and a limited mean";
    const ABOUT: &str = include_str!("about.md");

    fn presets() -> Vec<(&'static str, Value)> {
        presets::all()
    }

    fn run(&self, report: &mut ReportBuilder) -> Result<(), Error> {
        let (claims, adjusted) = self.claims()?;
        let study = Study::new(self, claims)?;
        figures::of_best(&study, report);
        let verdict = if self.half_sample { half_sample::add(self, &study, report) } else { None };
        report.summary(notes::summary(&study, verdict));
        report.figure("loss_count", "Losses fitted", Number.of(study.data.count()));
        report.figure("censored_count", "Of those, at their limits", Number.of(study.data.censored_count()));
        report.figure("left_out_count", "Losses left out", Number.of(f64::from(adjusted.left_out())));
        figures::of_families(&study, report);
        let tail = self.tail_threshold.and_then(|threshold| {
            let tail = Tail::above(threshold, &study.data);
            figures::of_tail(&study, threshold, &tail, report);
            tail.ok()
        });

        notes::on_adjustments(adjusted, report);
        notes::on_fits(&study, report);
        let observed = Observed::new(&study.data);
        notes::on_mean(&study, &observed, report);
        notes::on_data(&study, report);
        if let (Some(_), Err(Refusal(reason))) = (self.paths, bootstrap::cost(self, study.data.claims.len()))
        {
            report.warn(format!(
                "The bootstrap would take too long, so it is not run: {reason}. Choose fewer families, or the \
                 half-sample tests."
            ));
        }
        figures::offers(&study, report);
        self.add_parts(&study, &observed, tail.as_ref(), report);
        Ok(())
    }

    fn simulation(&self) -> Result<Option<Job>, Error> {
        let Some(paths) = self.paths else { return Ok(None) };
        let (claims, _) = self.claims()?;
        // The report says why there is no bootstrap, or no law to draw from.
        let Ok(cost) = bootstrap::cost(self, claims.len()) else { return Ok(None) };
        let study = Some(Study::new(self, claims)?).filter(|study| study.best().is_ok());
        study
            .map(|study| Job::new(Bootstrap::new(study, cost, self.significance), paths, self.seed))
            .transpose()
    }
}

impl Inputs {
    fn add_parts(&self, study: &Study, observed: &Observed, tail: Option<&Tail>, report: &mut ReportBuilder) {
        let charts = Charts { study, observed };
        report.chart("density", || charts.density());
        report.chart("survival", || charts.survival(tail));
        report.chart("qq", || charts.quantiles());
        report.chart("mean_excess", || charts.mean_excess());
        report.chart("limited_mean", || charts.limited_mean());
        report.chart("distribution", || charts.distribution());
        report.chart("pp", || charts.probabilities());
        report.chart("probability_gap", || charts.gaps());
        report.chart("hill", || charts::hill(&study.data, self.tail_threshold));
        report.table("fits", || tables::fits(study, observed));
        report.table("tests", || tables::tests(study));
        report.table("parameters", || tables::parameters(study, tail));
        report.table("at_retention", || tables::at_retention(study, observed, self.retention));
    }
}
