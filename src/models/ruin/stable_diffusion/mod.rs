//! Ruin of a large portfolio, taken as a Brownian motion and as a stable one.

mod charts;
mod inputs;
mod simulation;
mod study;
mod tables;

pub use inputs::Inputs;
use serde_json::Value;

use self::inputs::Variance;
use self::study::Study;
use crate::math::pow;
use crate::models::{Info, Model};
use crate::report::Unit::{Money, Number, Probability};
use crate::report::format::{self, brief, money, years};
use crate::report::{Answer, ReportBuilder};
use crate::risk::ruin::Precision;
use crate::scenario::Error;
use crate::simulation::Job;

impl Model for Inputs {
    const INFO: Info = Info {
        id: "ruin-stable-diffusion",
        area: "ruin",
        title: "Ruin with infinite variance",
        question: "For a large portfolio known only by a few figures, how much more likely is ruin \
                   when the claims have an infinite variance?",
        keywords: "stable Lévy Levy motion diffusion Brownian approximation heavy tail index alpha \
                   Mittag-Leffler weak convergence Furrer Michna Weron",
        neighbours: &["ruin-finite-time", "ruin-long-memory", "stable-distribution"],
    };
    const REPRODUCES: &str = "Tables 16.1 to 16.3";
    const CORRECTS: &str = "The density of the time of ruin, and a drift";
    const ABOUT: &str = include_str!("about.md");

    fn presets() -> Vec<(&'static str, Value)> {
        inputs::presets()
    }

    fn run(&self, report: &mut ReportBuilder) -> Result<(), Error> {
        let study = Study::new(self)?;
        let probability = study.stable_within(self.capital);
        study.add_stable_figures(report, &probability);
        study.add_other_figures(report);
        study.add_notes(report);
        report.summary(study.summary(&probability, report.answer("exact_ruin_probability")));

        report.chart("ruin_curve", || charts::ruin_curve(&study));
        report.chart("ultimate_ruin_curve", || charts::ultimate_ruin_curve(&study));
        report.chart("by_horizon", || charts::by_horizon(&study));
        report.chart("by_tail_index", || charts::by_tail_index(&study));
        report.chart("sample_paths", || charts::sample_paths(&study));
        report.chart("time_of_ruin", || charts::time_of_ruin(&study));
        report.table("methods", || tables::methods(&study, &probability));
        report.table("by_capital", || tables::by_capital(&study));
        report.table("capitals", || tables::capitals(&study));
        Ok(())
    }

    fn simulation(&self) -> Result<Option<Job>, Error> {
        self.paths
            .map(|paths| Job::new(simulation::Maxima::new(&Study::new(self)?), paths, self.seed))
            .transpose()
    }
}

impl Study<'_> {
    /// The bounds take the place of the headlines that have no formula.
    fn add_stable_figures(&self, report: &mut ReportBuilder, probability: &Answer) {
        let Inputs { capital, horizon, target, claim_rate, .. } = *self.inputs;
        let (is_exact, within) = (self.stable.has_formulas(), years(horizon));
        let label = format!("Stable: within {within}");
        report.headline_if(is_exact, "ruin_probability", &label, Probability.of(probability));
        let ultimate = Probability.of(self.stable.ultimate_ruin(capital));
        report.headline_if(is_exact, "ultimate_ruin_probability", "Stable: at any time", ultimate);
        let [low, high] = self.bounds(capital);
        report.headline_if(!is_exact, "lower_bound", format!("{label}, at least"), Probability.of(low));
        report.headline_if(!is_exact, "upper_bound", format!("{label}, at most"), Probability.of(high));
        let needed = Money.of(self.capital_for(&|capital| self.stable_within(capital)));
        let label = format!("Stable: capital for {} within {within}", brief(target, Probability));
        report.figure("capital_for_target", label, needed);

        let index = self.stable.law.index();
        let scale = pow(self.stable.dispersion / claim_rate, 1.0 / index);
        report.figure("tail_index", "Tail index α", Number.of(index));
        report.figure("stable_scale", "Stable scale of a claim σ′", Money.of(scale));
        report.figure("drift", "Premium less expected claims, a year", Money.of(self.stable.drift));
    }

    /// The exact answers, where there are any, take the place of the Brownian headlines.
    fn add_other_figures(&self, report: &mut ReportBuilder) {
        let (capital, within) = (self.inputs.capital, years(self.inputs.horizon));
        let is_large = self.claims.is_none();
        let (label, found) = (format!("Brownian: within {within}"), self.brownian_within(capital));
        report.headline_if(is_large, "brownian_ruin_probability", label, Probability.of(found));
        let found = Probability.of(self.brownian_ultimate(capital));
        report.headline_if(is_large, "brownian_ultimate_ruin_probability", "Brownian: at any time", found);
        if let Some((found, ultimate)) =
            self.exact_within().zip(self.exact_ultimate(capital, Precision::Figure))
        {
            report.headline(
                "exact_ruin_probability",
                format!("These claims: within {within}"),
                Probability.of(found),
            );
            report.headline(
                "exact_ultimate_ruin_probability",
                "These claims: at any time",
                Probability.of(ultimate),
            );
        }
    }

    fn add_notes(&self, report: &mut ReportBuilder) {
        if self.stable.drift <= 0.0 {
            report.warn("The premium does not exceed the expected claims, so ruin is certain in the end.");
        }
        if self.brownian.is_ok() && self.inputs.variance == Variance::ClaimSizes {
            report.warn(
                "The Brownian variance λσ² takes the number of claims as known. With Poisson arrivals it is \
                 λ(σ² + μ²), and ruin can be many times as likely.",
            );
        }
        if self.claims.is_none()
            && self.inputs.variance == Variance::Poisson
            && self.stable.law.index() == 2.0
        {
            report.warn("Poisson arrivals enter only the Brownian figures. The stable ones take the number of claims as known.");
        }
        if self.claims.is_some() && self.brownian.is_ok() {
            report.explain("These claims have a finite variance, so their stable limit is the Brownian one.");
        }
    }

    fn summary(&self, probability: &Answer, exact: Option<Answer>) -> String {
        let Inputs { capital, horizon, .. } = *self.inputs;
        let stable = match probability {
            Ok(found) => format::estimate(*found, Probability),
            Err(_) => {
                let [low, high] = self.bounds(capital).map(|bound| brief(bound, Probability));
                format!("between {low} and {high}")
            }
        };
        if let Some(exact) = exact {
            let limit = if self.brownian.is_ok() { "Brownian" } else { "stable" };
            let own = exact.map_or(String::new(), |found| {
                format!(", against {} for these claims themselves", format::estimate(found, Probability))
            });
            let (capital, within) = (money(capital), years(horizon));
            return format!(
                "Starting from {capital}, the {limit} limit puts the chance of ruin within {within} at {stable}{own}."
            );
        }
        let index = self.stable.law.index();
        let contrast = self.brownian_within(capital).ok().filter(|_| index < 2.0);
        let contrast = contrast.map_or(String::new(), |found| {
            format!(", against {} for a Brownian surplus", format::estimate(found, Probability))
        });
        format!(
            "Starting from {}, with a tail index of {}, the chance of ruin within {} is {stable}{contrast}.",
            money(capital),
            brief(index, Number),
            years(horizon),
        )
    }
}
