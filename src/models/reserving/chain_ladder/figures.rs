//! The computed figures, and which of them are headlines.

use super::premiums::Comparison;
use super::run_off::RunOff;
use super::study::Study;
use super::timing::Discounter;
use crate::report::Unit::{Fraction, Money, Number};
use crate::report::{Quantity, Refusal, ReportBuilder};

pub struct Figures<'a> {
    pub study: &'a Study,
    pub discounter: &'a Discounter,
    pub run_off: Result<&'a RunOff, Refusal>,
    pub comparison: Option<&'a Comparison>,
    /// A bootstrap takes two of the five headlines.
    pub has_bootstrap: bool,
}

type Figure = (&'static str, &'static str, Quantity);

impl Figures<'_> {
    pub fn add_to(&self, report: &mut ReportBuilder) {
        let headlines = self.headlines();
        let mut figures = self.reserves();
        figures.extend(self.comparison.into_iter().flat_map(expected));
        figures.extend(self.risks());
        for (name, label, quantity) in figures {
            report.headline_if(headlines.contains(&name), name, label, quantity);
        }
    }

    fn headlines(&self) -> Vec<&'static str> {
        let mut names = vec!["reserve", "mack_error"];
        match (self.comparison, self.has_bootstrap) {
            (Some(_), true) => names.push("bornhuetter_ferguson_reserve"),
            (Some(_), false) => {
                names.extend(["bornhuetter_ferguson_reserve", "cape_cod_reserve", "one_year_error"])
            }
            (None, true) => names.push("one_year_error"),
            (None, false) => {
                names.extend(["one_year_error", "risk_margin"]);
                names.extend((!self.discounter.is_neutral()).then_some("discounted_reserve"));
            }
        }
        names
    }

    fn reserves(&self) -> Vec<Figure> {
        let (study, all) = (self.study, || self.study.triangle.origins());
        let discounted = self.run_off.clone().map(RunOff::discounted_reserve);
        let bayesian = study.posterior().map(|posterior| posterior.projection.reserve(all()));
        let mut figures = vec![
            ("reserve", "Chain-ladder reserve", Money.of(study.reserve(all()))),
            ("discounted_reserve", "Discounted reserve", Money.of(discounted)),
            ("latest", "Claims so far", Money.of(study.latest(all()))),
            ("ultimate", "Ultimate claims", Money.of(study.ultimate(all()))),
            ("bayesian_reserve", "Bayesian reserve", Money.of(bayesian)),
        ];
        figures.extend(study.tail().map(|tail| ("tail_factor", "Tail factor", Number.of(tail))));
        figures
    }

    fn risks(&self) -> [Figure; 8] {
        let (study, all) = (self.study, || self.study.triangle.origins());
        let parts = study.mack().and_then(|mack| mack.variances(all()));
        let margin = self.run_off.clone().and_then(|run_off| run_off.margin(0));
        let discounted = self.run_off.clone().and_then(|run_off| run_off.discounted_margin(self.discounter));
        [
            ("mack_error", "Mack's standard error", study.mack_error(all())),
            ("process_error", "Mack's error from chance alone", parts.clone().map(|parts| parts.0.sqrt())),
            ("estimation_error", "Mack's error from the factors alone", parts.map(|parts| parts.1.sqrt())),
            ("one_year_error", "One-year standard error", study.one_year_error(all())),
            ("bayesian_error", "Bayesian standard error", study.bayesian_error(all())),
            ("bayesian_one_year_error", "Bayesian one-year standard error", study.bayesian_one_year_error()),
            ("risk_margin", "Risk margin", margin),
            ("discounted_risk_margin", "Discounted risk margin", discounted),
        ]
        .map(|(name, label, value)| (name, label, Money.of(value)))
    }
}

fn expected(comparison: &Comparison) -> [Figure; 3] {
    let total = |reserves: &Result<Vec<f64>, Refusal>| {
        Money.of(reserves.clone().map(|reserves| reserves.iter().sum::<f64>()))
    };
    [
        ("bornhuetter_ferguson_reserve", "Bornhuetter-Ferguson", total(&comparison.bornhuetter_ferguson)),
        ("cape_cod_reserve", "Cape Cod", total(&comparison.cape_cod)),
        ("cape_cod_loss_ratio", "Cape Cod's loss ratio", Fraction.of(&comparison.cape_cod_loss_ratio)),
    ]
}
