//! The probability of ever being ruined.

mod charts;
mod inputs;
mod reinsurance;
mod simulation;
mod tables;

use std::cell::LazyCell;

pub use inputs::Inputs;
use serde_json::Value;

use self::reinsurance::Retained;
use super::axes;
use super::treaty::Reinsurance;
use crate::math::exp;
use crate::models::{Info, Model};
use crate::report::Unit::{Fraction, Money, PerMoney, Probability};
use crate::report::format::{self, brief, money};
use crate::report::{Answer, Estimate, Refusal, ReportBuilder};
use crate::risk::ruin::{Book, Curve, LEAST_MEAN, Precision, RuinApproximation};
use crate::scenario::Error;
use crate::simulation::Job;

impl Model for Inputs {
    const INFO: Info = Info {
        id: "ruin",
        area: "ruin",
        title: "Ruin probability",
        question: "With this capital, loading and size of claim, how likely is the surplus ever to \
                   fall below zero, and what capital holds that to a target?",
        keywords: "insolvency solvency bankruptcy default surplus risk process Cramér Cramer \
                   Lundberg adjustment coefficient De Vylder Beekman Bowers Pollaczek Khinchin \
                   heavy tail subexponential reinsurance quota share excess of loss XL",
        neighbours: &["ruin-finite-time", "risk-process", "ruin-target-premium", "ruin-discrete-time"],
    };
    const REPRODUCES: &str = "The tables of chapter 15 for all time";
    const CORRECTS: &str = "The Beekman-Bowers shape, and the heavy-light formula";
    const ABOUT: &str = include_str!("about.md");

    fn presets() -> Vec<(&'static str, Value)> {
        inputs::presets()
    }

    fn run(&self, report: &mut ReportBuilder) -> Result<(), Error> {
        let gross = self.severity.law("severity")?;
        let second = self.second_severity.as_ref().map(|input| input.law("second_severity")).transpose()?;
        let retained = self.reinsurance.apply(&gross);
        if retained.claims.mean() < LEAST_MEAN {
            return Err(Error::input("severity", "The mean claim is all but zero."));
        }
        if gross.mean().is_infinite() && !matches!(self.reinsurance, Reinsurance::None) {
            report.warn("The reinsurance is left out: no premium covers ceded claims with an infinite mean.");
        }
        let book = retained.book(self.loading);
        let (probability, needed) = self.add_figures(report, &retained, &book);

        if let Ok(book) = &book {
            report.explain(format!("The reference curve comes from {}.", book.method_name()));
            let reach = self.chart_capital.unwrap_or_else(|| axes::reach(self.capital, book.mean(), &needed));
            let curves = LazyCell::new(|| Curves::new(book, reach));
            report.chart("ruin_curve", || charts::ruin_curve(self, &curves, probability));
            report.chart("relative_error", || charts::relative_error(self, &curves));

            report.chart("laws", || charts::laws(self, book, &curves, second.as_ref()));
            report.chart("adjustment", || charts::adjustment(book));
            report.table("methods", || tables::methods(book, self.capital, probability));
            report.table("by_capital", || tables::by_capital(book, &curves));
        }
        report.chart("capital_by_loading", || charts::capital_by_loading(self, &retained, &needed));
        report.chart("ruin_by_retention", || charts::ruin_by_retention(self, &gross));
        report.chart("adjustment_by_retention", || charts::adjustment_by_retention(self, &gross));
        Ok(())
    }

    fn simulation(&self) -> Result<Option<Job>, Error> {
        let Some(paths) = self.paths else { return Ok(None) };
        // Where ruin is certain, the report says so and there is nothing to check.
        let book = self.reinsurance.apply(&self.severity.law("severity")?).book(self.loading).ok();
        book.map(|book| Job::new(simulation::Ladders::new(&book, self.capital), paths, self.seed)).transpose()
    }
}

/// The reference and every approximation, for capitals up to `reach`.
struct Curves {
    reach: f64,
    reference: Curve,
    approximations: Vec<(RuinApproximation, Curve)>,
}

impl Curves {
    fn new(book: &Book, reach: f64) -> Self {
        let applying = |method: RuinApproximation| Some((method, method.curve(book, reach).ok()?));
        let approximations = RuinApproximation::ALL.into_iter().filter_map(applying).collect();
        Self { reach, reference: book.curve(reach), approximations }
    }
}

impl Inputs {
    /// Returns the probability of ruin and the capital for the target.
    fn add_figures(
        &self,
        report: &mut ReportBuilder,
        retained: &Retained,
        book: &Result<Book, Refusal>,
    ) -> (Estimate, Answer) {
        let book = book.as_ref().map_err(|Refusal(reason)| Refusal(format!("ruin is certain: {reason}")));
        let probability =
            book.as_ref().map_or(1.0.into(), |book| book.ruin_probability(self.capital, Precision::Figure));
        let needed = book.clone().and_then(|book| book.capital_for(self.target, Precision::Figure));
        let any_loading = Book::new(retained.claims.clone(), 1.0);
        let loading = any_loading.and_then(|book| book.loading_for(self.capital, self.target));
        let loading = loading.map(|net| net.map(|net| retained.gross_loading(net)));
        let coefficient = book.clone().and_then(|book| Ok(book.adjustment()?.coefficient));
        let bound = coefficient.clone().map(|found| found.map(|rate| exp(-rate * self.capital).max(1e-280)));

        let target = brief(self.target, Probability);
        report.headline("ruin_probability", "Probability of ruin", Probability.of(probability));
        report.headline("capital_for_target", format!("Capital for {target}"), Money.of(&needed));
        report.headline("loading_for_target", format!("Loading for {target}"), Fraction.of(loading));
        report.headline("adjustment_coefficient", "Adjustment coefficient R", PerMoney.of(&coefficient));
        report.figure("lundberg_bound", "Lundberg's upper bound on ruin", Probability.of(bound));
        let bounds = book.clone().and_then(|book| coefficient.and(Ok(book.adjustment_bounds())));
        for (index, (name, moments)) in
            [("two_moment_bound", "two"), ("three_moment_bound", "three")].into_iter().enumerate()
        {
            let bound = bounds.clone().and_then(|bounds| bounds[index].clone());
            report.figure(name, format!("Upper bound on R from {moments} moments"), PerMoney.of(bound));
        }
        report.figure("mean_claim", "Mean claim, after any reinsurance", Money.of(retained.claims.mean()));
        report.figure(
            "net_loading",
            "Loading, after any reinsurance",
            Fraction.of(retained.net_loading(self.loading)),
        );
        report.summary(self.summary(book.err(), probability, &needed));
        (probability, needed)
    }

    fn summary(&self, certain: Option<Refusal>, probability: Estimate, needed: &Answer) -> String {
        if let Some(Refusal(reason)) = certain {
            return format!("Whatever the capital, {reason}.");
        }
        let probability = format::estimate(probability, Probability);
        let remedy = match needed {
            Ok(needed) => format!("a capital of {}", money(needed.significant_value())),
            Err(_) => "no practical amount of capital".to_owned(),
        };
        format!(
            "Starting from {}, the chance that the surplus ever falls below zero is {probability}; \
             {remedy} holds it to {}.",
            money(self.capital),
            brief(self.target, Probability),
        )
    }
}
