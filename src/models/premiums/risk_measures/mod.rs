//! One loss under many risk measures, each with the bound on the tail that it gives.

mod bootstrap;
mod bound;
mod charts;
mod inputs;
mod measure;
mod pair;
mod tables;
mod terms;

use indexmap::IndexMap;
pub use inputs::Inputs;
use serde_json::Value;

use self::measure::Measure;
use self::terms::{Terms, Valued};
use crate::models::{Info, Model};
use crate::report::Unit::{Fraction, Money, Probability};
use crate::report::format::{brief, money};
use crate::report::{Answer, Estimate, Refusal, ReportBuilder, borrowed};
use crate::risk::measures::{Measured, Risk};
use crate::risk::severity::SeverityInput;
use crate::scenario::Error;
use crate::simulation::Job;

impl Model for Inputs {
    const INFO: Info = Info {
        id: "risk-measure-comparison",
        area: "premiums",
        title: "Risk measures compared",
        question: "What capital or premium does each risk measure ask for this loss, and what does it \
                   guarantee about the chance of a larger one?",
        keywords: "TVaR CTE coherent VaR expected shortfall subadditive Markov Chernoff Chebyshev bound \
                   Orlicz Haezendonck Goovaerts Swiss zero utility exponential Esscher distortion Wang \
                   proportional hazard expectile entropic comonotonic",
        neighbours: &["premiums", "probability-distortion", "iterated-risk-measures", "aggregate-tail-bound"],
    };
    const CORRECTS: &str = "The bound on the utility, Remark 3.14 and (3.24)";
    const ABOUT: &str = include_str!("about.md");

    fn presets() -> Vec<(&'static str, Value)> {
        inputs::presets()
    }

    fn run(&self, report: &mut ReportBuilder) -> Result<(), Error> {
        let study = Study::new(self)?;
        let second = self.second_severity.as_ref().map(|input| input.risk("second_severity")).transpose()?;
        study.add_figures(report);
        study.explain_infinities(report);
        if self.paths.is_some() && self.observed_losses().is_none() {
            report.warn("There is no bootstrap, as only observed losses can be resampled.");
        }

        report.chart("measures", || charts::measures(&study));
        report.chart("bounds", || charts::bounds(&study));
        report.chart("by_level", || charts::by_level(&study));
        report.table("values", || tables::values(&study));
        if let Some(second) = second {
            pair::add(&study, &second, report);
        }
        report.table("properties", || tables::properties(&study.terms));
        Ok(())
    }

    fn simulation(&self) -> Result<Option<Job>, Error> {
        let Some((paths, losses)) = self.paths.zip(self.observed_losses()) else { return Ok(None) };
        Job::new(bootstrap::Resamples::new(losses, self.measure, Terms::new(self)?), paths, self.seed)
            .map(Some)
    }
}

impl Inputs {
    fn observed_losses(&self) -> Option<Vec<f64>> {
        let SeverityInput::Empirical { losses } = &self.severity else { return None };
        Some(losses.amounts())
    }
}

struct Study {
    risk: Risk,
    terms: Terms,
    chosen: Measure,
    /// In the order of [`Measure::ALL`].
    values: Vec<Valued>,
}

impl Study {
    fn new(inputs: &Inputs) -> Result<Self, Error> {
        let (risk, terms) = (inputs.severity.risk("severity")?, Terms::new(inputs)?);
        let values = Measure::ALL.iter().map(|(measure, ..)| terms.value(*measure, &risk)).collect();
        Ok(Self { risk, terms, chosen: inputs.measure, values })
    }

    fn value(&self, measure: Measure) -> Measured {
        Ok(borrowed(&self.values[measure as usize])?.value)
    }

    fn finite_value(&self, measure: Measure) -> Measured {
        let value = Some(self.value(measure)?).filter(|value| value.is_finite());
        value.ok_or_else(|| Refusal::because("the measure is infinite"))
    }

    /// How far a measure lies above the mean, as a share of it.
    fn loading(&self, measure: Measure) -> Answer {
        let mean = self.risk.claims.mean();
        if !mean.is_normal() {
            return Err(Refusal::because("the mean is zero or infinite"));
        }
        let value = self.value(measure)?;
        Ok(if value.is_finite() { Estimate::exact(value).relative_to(mean.into()) } else { value.into() })
    }

    /// P(S > value). A value that only rounding parts from a point mass is on it.
    fn exceedance(&self, measure: Measure) -> Measured {
        let rounding = if self.risk.points().is_some() { 1e-13 } else { 0.0 };
        let ceiling = if measure == Measure::Var { self.terms.tail } else { 1.0 };
        Ok(self.risk.claims.survival(self.finite_value(measure)? * (1.0 + rounding)).min(ceiling))
    }

    fn bound(&self, measure: Measure) -> Measured {
        let value = self.finite_value(measure)?;
        Ok(borrowed(&self.values[measure as usize])?.bound_at(value).unwrap_or(1.0))
    }

    fn add_figures(&self, report: &mut ReportBuilder) {
        let chosen = self.chosen;
        report.headline("risk_measure", chosen.title(), Money.of(self.value(chosen)));
        report.headline("risk_loading", "Its loading on the mean", Fraction.of(self.loading(chosen)));
        for (measure, name, title) in Measure::ALL {
            let is_usual = matches!(measure, Measure::Mean | Measure::Var | Measure::Tvar);
            report.headline_if(is_usual && measure != chosen, name, title, Money.of(self.value(measure)));
        }
        report.figure("exceedance", "Chance of a larger loss", Probability.of(self.exceedance(chosen)));
        report.figure("exceedance_bound", "Its guaranteed bound", Probability.of(self.bound(chosen)));
        report.summary(self.summary());
    }

    fn summary(&self) -> String {
        let (chosen, title) = (self.chosen, self.chosen.title());
        match (self.value(chosen), self.exceedance(chosen), self.bound(chosen)) {
            (Err(Refusal(reason)), ..) => format!("{title}: there is no value, because {reason}."),
            (Ok(value), Ok(chance), Ok(bound)) => {
                let promise = if bound < 1.0 {
                    format!("guarantees at most {}", brief(bound, Probability))
                } else {
                    "bounds only the chance of larger amounts".to_owned()
                };
                let (value, chance) = (money(value), brief(chance, Probability));
                format!(
                    "{title} asks for {value}, which this loss exceeds with a chance of {chance}; the measure {promise}."
                )
            }
            _ => format!("{title} is infinite, because {}.", self.terms.why_infinite(chosen, &self.risk)),
        }
    }

    fn explain_infinities(&self, report: &mut ReportBuilder) {
        let mut by_reason: IndexMap<String, Vec<&str>> = IndexMap::new();
        for (measure, _, title) in Measure::ALL {
            if self.value(measure) == Ok(f64::INFINITY) {
                by_reason.entry(self.terms.why_infinite(measure, &self.risk)).or_default().push(title);
            }
        }
        for (reason, titles) in by_reason {
            report.warn(format!("Infinite, because {reason}: {}.", titles.join(", ")));
        }
    }
}
