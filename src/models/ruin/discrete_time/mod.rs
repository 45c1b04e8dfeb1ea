//! Ruin and its depth, when the surplus is tested once a period.

mod charts;
mod inputs;
mod study;
mod tables;

use std::cell::LazyCell;

pub use inputs::Inputs;
use serde_json::Value;

use self::charts::Comparison;
use self::inputs::RuinRule;
use self::study::{Curve, Mimic, Study};
use crate::models::{Info, Model};
use crate::report::Unit::{Fraction, Money, Number, PerMoney, Probability};
use crate::report::format::{self, brief, counted, money};
use crate::report::{Answer, Estimate, ReportBuilder, borrowed};
use crate::risk::ruin::Precision;
use crate::risk::ruin::discrete::{Deficit, MOST_FURTHER_STEPS, too_many_steps};
use crate::scenario::Error;

impl Model for Inputs {
    const INFO: Info = Info {
        id: "ruin-discrete-time",
        area: "ruin",
        title: "Ruin in discrete time",
        question: "If the surplus is tested once a period, how likely is ruin, how deep is it, and \
                   how well does that mimic continuous time?",
        keywords: "compound binomial recursion deficit severity of ruin surplus before ruin \
                   geometric claims discretisation Dickson Gerber Shiu",
        neighbours: &["ruin", "ruin-finite-time", "aggregate-loss"],
    };
    const REPRODUCES: &str = "Tables 1 to 3";
    const ABOUT: &str = include_str!("about.md");

    fn presets() -> Vec<(&'static str, Value)> {
        inputs::presets()
    }

    fn run(&self, report: &mut ReportBuilder) -> Result<(), Error> {
        let study = Study::new(self)?;
        let (own, deficit) = (study.curve(self.capital), study.periods.deficit(study.start));
        let needed = study.capital_for_target();
        let probability = study.add_figures(report, &own, &deficit, &needed);
        if let Some(mimic) = study.mimic() {
            study.add_comparison(report, mimic, &own);
        }

        let reach = study.reach(&needed);
        let curve = LazyCell::new(|| if reach > self.capital { study.curve(reach) } else { own });
        let comparison = LazyCell::new(|| Some(Comparison::new(study.mimic()?, self.ruin_rule, reach)));
        report.chart("ruin_curve", || charts::ruin_curve(&study, &curve, reach, &probability));
        study.add_horizon(report, &probability);
        report.chart("ratio_to_continuous", || Some(comparison.as_ref()?.ratios(&study, &curve)));
        report.chart("deficit", || charts::deficit(&study, &deficit));
        report.chart("adjustment_by_steps", || charts::adjustment_by_steps(study.mimic()?));
        report.chart("ruining_claim", || charts::ruining_claim(&study, deficit.depth));
        report.table("by_capital", || match comparison.as_ref() {
            Some(comparison) => tables::against_continuous(&study, &curve, comparison),
            None => tables::by_capital(&study, &curve, reach),
        });
        report.table("by_deficit", || tables::by_deficit(&study, &deficit));
        report.table("from_zero", || tables::from_zero(&study));
        Ok(())
    }
}

impl Study<'_> {
    /// Returns the probability of ruin.
    fn add_figures(
        &self,
        report: &mut ReportBuilder,
        own: &Curve,
        deficit: &Deficit,
        needed: &Answer,
    ) -> Answer {
        let (inputs, geometric) = (self.inputs, self.geometric());
        let probability = geometric
            .map_or_else(|| own.at(inputs.capital), |law| Ok(law.ruin_probability(self.start as f64)));
        let coefficient =
            geometric.map_or_else(|| self.periods.adjustment(), |law| Ok(law.adjustment().into()));
        let depth = self.mean_deficit(deficit);
        let target = brief(inputs.target, Probability);
        report.headline("ruin_probability", "Probability of ruin", Probability.of(&probability));
        report.headline("mean_deficit", "Mean deficit at ruin", Money.of(&depth));
        report.headline("capital_for_target", format!("Capital for {target}"), Money.of(needed));
        report.headline("adjustment_coefficient", "Adjustment coefficient R", PerMoney.of(coefficient));
        report.figure("period_premium", "Premium of one period, a step", Money.of(self.periods.span()));
        report.figure("loading", "Safety loading θ", Fraction.of(1.0 / self.periods.mean() - 1.0));
        if let Ok(probability) = probability {
            report.summary(self.summary(probability, &depth));
        }
        probability
    }

    fn summary(&self, probability: Estimate, depth: &Answer) -> String {
        let event = match self.inputs.ruin_rule {
            RuinRule::ZeroOrLess => "at or below zero",
            RuinRule::BelowZero => "below zero",
        };
        let depth = match depth {
            Ok(depth) if depth.value.is_finite() => {
                format!(", and the deficit then averages {}", money(depth.significant_value()))
            }
            Ok(_) => ", and the deficit then has no finite mean".to_owned(),
            Err(_) => String::new(),
        };
        format!(
            "Starting from {}, the chance that some period ends {event} is {}{depth}.",
            money(self.inputs.capital),
            format::estimate(probability, Probability),
        )
    }

    fn add_comparison(&self, report: &mut ReportBuilder, mimic: &Mimic, own: &Curve) {
        let Inputs { capital, ruin_rule, .. } = *self.inputs;
        let exact = Probability.of(mimic.book.ruin_probability(capital, Precision::Figure));
        report.headline("continuous_ruin_probability", "Ruin in continuous time", exact);
        let extrapolated = if 2 * self.start <= MOST_FURTHER_STEPS {
            own.extrapolated(&mimic.curve(2.0 * mimic.steps, ruin_rule, capital), capital)
        } else {
            Err(too_many_steps())
        };
        let label = "Ruin, extrapolated from β and 2β";
        report.figure("extrapolated_ruin_probability", label, Probability.of(extrapolated));
        let geometric = Probability.of(mimic.geometric_at(ruin_rule, capital));
        report.figure("geometric_ruin_probability", "Ruin, with geometric claims instead", geometric);
        let periods = brief(mimic.steps / self.periods.mean(), Number);
        report.explain(format!("A period has at most one claim, and on average one in {periods} has any."));
    }

    fn add_horizon(&self, report: &mut ReportBuilder, ultimate: &Answer) {
        let Some(periods) = self.inputs.periods else { return };
        let by_period = self.periods.ruin_by_period(self.start, periods as usize);
        let last = borrowed(&by_period).map(|found| found[found.len() - 1]);
        let label = format!("Ruin within {}", counted(periods, "period", "periods"));
        report.headline_if(self.mimic().is_none(), "finite_ruin_probability", label, Probability.of(last));
        report.chart("by_periods", || Some(charts::by_periods(by_period.as_ref().ok()?, ultimate)));
    }
}
