//! The value of a liability when bad outcomes are given extra weight.

mod charts;
mod inputs;
mod later;
mod liability;
mod life_table;
mod tables;

pub use inputs::Inputs;
use serde_json::Value;

use self::liability::{Liability, Weighting};
use crate::models::{Info, Model};
use crate::report::Unit::{Money, Number, PerMoney, Probability};
use crate::report::format::{brief, money};
use crate::report::{Answer, Estimate, Refusal, ReportBuilder};
use crate::risk::measures::{Distortion, Measured};
use crate::scenario::Error;

impl Model for Inputs {
    const INFO: Info = Info {
        id: "probability-distortion",
        area: "premiums",
        title: "Risk-adjusted value",
        question: "How far above its best estimate is a liability valued when bad outcomes get extra weight?",
        keywords: "probability distortion deflator risk margin risk adjustment IFRS 17 confidence level \
                   Esscher cost of capital expected shortfall Wang proportional hazard prudent first order \
                   life table best estimate market-consistent",
        neighbours: &["risk-measure-comparison", "stochastic-discounting", "chain-ladder"],
    };
    const ABOUT: &str = include_str!("about.md");

    fn presets() -> Vec<(&'static str, Value)> {
        inputs::presets()
    }

    fn run(&self, report: &mut ReportBuilder) -> Result<(), Error> {
        let study = Study::new(self)?;
        study.add_figures(report);
        study.add_notes(report);

        report.chart("density", || charts::density(&study));
        report.chart("weights", || charts::weights(&study));
        report.chart("by_risk_aversion", || charts::by_risk_aversion(&study));
        report.chart("by_cost_of_capital", || charts::by_cost_of_capital(&study));
        report.table("values", || tables::values(&study));
        report.table("bands", || tables::bands(&study));
        if let Some(news) = &self.later {
            later::add(&study, &news.liability.law("later.liability")?, news.unit_price, report);
        }
        if let Some(mortality) = self.mortality {
            life_table::add(mortality, report);
        }
        Ok(())
    }
}

/// One way to weight the outcomes, and the mean that it gives, in units.
struct Valuation {
    /// The start of its figures' names.
    name: &'static str,
    title: &'static str,
    weighting: Weighting,
    units: Measured,
}

struct Study<'a> {
    inputs: &'a Inputs,
    liability: Liability,
    /// The cost of capital and Esscher come first.
    valuations: [Valuation; 4],
}

fn shortfall_weights(tail: f64, share: f64) -> Weighting {
    Weighting::Distorted(Distortion::Shortfall { tail, share })
}

impl<'a> Study<'a> {
    fn new(inputs: &'a Inputs) -> Result<Self, Error> {
        let liability = inputs.liability.law("liability")?;
        if liability.mean().is_infinite() {
            return Err(Error::input(
                "liability",
                "The mean is infinite, so there is no best estimate to add to.",
            ));
        }
        let hazard = Distortion::ProportionalHazard { index: inputs.hazard_index };
        let valuations = [
            (
                "cost_of_capital",
                "Cost of capital",
                shortfall_weights(inputs.tail_probability, inputs.cost_of_capital),
            ),
            ("esscher", "Esscher", Weighting::Esscher { tilt: inputs.risk_aversion }),
            ("wang", "Wang", Weighting::Distorted(Distortion::Wang { shift: inputs.wang_shift })),
            ("proportional_hazard", "Proportional hazard", Weighting::Distorted(hazard)),
        ];
        let valued = |(name, title, weighting)| Valuation {
            name,
            title,
            weighting,
            units: liability.value(weighting),
        };
        Ok(Self { inputs, valuations: valuations.map(valued), liability })
    }

    fn priced(&self, units: &Measured) -> Measured {
        units.clone().map(|units| self.inputs.unit_price * units)
    }

    fn best_estimate(&self) -> f64 {
        self.inputs.unit_price * self.liability.mean()
    }

    /// A slight margin is a difference of nearly equal numbers, and has fewer digits.
    fn margin(&self, units: &Measured) -> Answer {
        let best = self.best_estimate();
        let margin = (self.priced(units)? - best).max(0.0);
        let is_clear = margin == 0.0 || margin > 1e-3 * best;
        Ok(if is_clear { margin.into() } else { Estimate::numerical(margin, 1e-10 * best) })
    }

    /// The chance that so many units are enough. An amount that only rounding parts from a point mass is on it.
    fn confidence(&self, units: &Measured) -> Measured {
        let units = units.clone()?;
        // A table's probabilities are themselves rounded.
        let rounding = if self.liability.amounts().is_some() { 1e-7 } else { 1e-15 };
        Ok(if units.is_finite() { 1.0 - self.liability.survival(units * (1.0 + rounding)) } else { 1.0 })
    }

    fn shortfall(&self) -> Measured {
        self.liability.value(shortfall_weights(self.inputs.tail_probability, 1.0))
    }

    fn add_figures(&self, report: &mut ReportBuilder) {
        report.headline("best_estimate", "Best estimate", Money.of(self.best_estimate()));
        for (place, Valuation { name, title, units, .. }) in self.valuations.iter().enumerate() {
            let is_main = place < 2;
            let [value, margin, confidence] =
                ["value", "margin", "confidence"].map(|part| format!("{name}_{part}"));
            report.headline_if(is_main, &value, format!("{title} value"), Money.of(self.priced(units)));
            report.headline_if(is_main, &margin, format!("{title} margin"), Money.of(self.margin(units)));
            report.figure(
                &confidence,
                format!("{title} confidence level"),
                Probability.of(self.confidence(units)),
            );
        }
        let var = self.liability.var(self.inputs.tail_probability);
        report.figure("var", "Value at risk", Money.of(self.priced(&var)));
        report.figure("tvar", "TVaR", Money.of(self.priced(&self.shortfall())));
        report.figure("capital_at_risk", "Capital at risk", Money.of(self.margin(&self.shortfall())));
        let equivalent = self.valuations[0].units.clone().and_then(|units| self.liability.tilt_for(units));
        report.figure("equivalent_risk_aversion", "The a with the same margin as c", PerMoney.of(equivalent));
        if let Some(margin) = self.inputs.margin {
            let confidence = self.confidence(&Ok(self.liability.mean() + margin / self.inputs.unit_price));
            let label = format!("Confidence level of a margin of {}", money(margin));
            report.figure("margin_confidence", label, Probability.of(confidence));
        }
        report.summary(self.summary());
    }

    fn summary(&self) -> String {
        let clause = |valuation: &Valuation| match (
            self.margin(&valuation.units),
            self.confidence(&valuation.units),
        ) {
            (Err(Refusal(reason)), _) | (_, Err(Refusal(reason))) => format!("no value, because {reason}"),
            (Ok(margin), Ok(level)) => {
                format!(
                    "a margin of {} ({} confidence)",
                    money(margin.significant_value()),
                    brief(level, Probability)
                )
            }
        };
        format!(
            "On a best estimate of {}, the cost of capital gives {}, and Esscher weights give {}.",
            money(self.best_estimate()),
            clause(&self.valuations[0]),
            clause(&self.valuations[1]),
        )
    }

    fn add_notes(&self, report: &mut ReportBuilder) {
        let limit = self.liability.tilt_limit();
        if (limit / 2.0..limit).contains(&self.inputs.risk_aversion) {
            report.warn(format!(
                "From a = {} the Esscher weights have an infinite variance. The value exists, but the weights \
                 are no longer a deflator that can price every cash flow with a finite variance.",
                brief(limit / 2.0, Number)
            ));
        }
        if self.valuations[3].units == Ok(f64::INFINITY) {
            report.warn("The proportional hazard value is infinite, as its index is not below the liability's tail index.");
        }
    }
}
