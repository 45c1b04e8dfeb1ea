//! Capital for a long guarantee, by rules that never contradict themselves over time.

mod capital;
mod inputs;
mod tree;
mod views;

pub use inputs::Inputs;
use serde_json::Value;

use self::capital::{Guarantee, Rule};
use self::inputs::{Measure, Schedule};
use crate::models::{Info, Model};
use crate::report::ReportBuilder;
use crate::report::Unit::{Fraction, Money};
use crate::report::format::{money, percent};
use crate::scenario::Error;

impl Model for Inputs {
    const INFO: Info = Info {
        id: "iterated-risk-measures",
        area: "solvency",
        title: "Time-consistent capital",
        question: "How much capital does a long guarantee need, under a rule that is the one-year standard in its \
                   last year and never contradicts itself?",
        keywords: "iterated dynamic risk measure VaR TVaR CTE time consistency solvency capital long-term guarantee \
                   pension horizon Solvency II Swiss Solvency Test Devolder Lebègue",
        neighbours: &["risk-measure-comparison", "margrabe-solvency", "dc-minimum-guarantee"],
    };
    const REPRODUCES: &str = "The tree of its example";
    const ABOUT: &str = include_str!("about.md");

    fn presets() -> Vec<(&'static str, Value)> {
        inputs::presets()
    }

    fn run(&self, report: &mut ReportBuilder) -> Result<(), Error> {
        if self.elapsed >= self.term {
            return Err(Error::input("elapsed", format!("Must be below the term, {}.", self.term)));
        }
        let zero = self.own_levels.iter().position(|level| level.0 == 0.0);
        if let Some(row) = zero.filter(|_| self.schedule == Schedule::Own && self.measure == Measure::Var) {
            return Err(Error::input(&format!("own_levels.{row}"), "Must be above zero for VaR."));
        }
        let guarantee = Guarantee::new(self);
        self.add_figures(report, guarantee);
        if self.elapsed > 0 && self.assets.is_none() {
            report.warn("The assets are taken to be still only the contribution. Give the assets now, if they have grown.");
        }
        report.chart("by_term", || views::by_term(guarantee));
        report.chart("levels", || views::levels(guarantee));
        report.chart("by_drift", || views::by_drift(guarantee));
        report.chart("by_volatility", || views::by_volatility(guarantee));
        report.table("rules", || views::rules(guarantee));
        report.table("terms", || views::terms(guarantee));
        report.table("tree", || self.tree.as_ref().map(|tree| tree.table()));
        Ok(())
    }
}

impl Inputs {
    fn add_figures(&self, report: &mut ReportBuilder, guarantee: Guarantee) {
        let (name, capital) =
            (self.measure.label(), guarantee.capital(self.measure, Rule::Iterated(self.schedule)));
        report.headline("capital", format!("Capital by iterated {name}"), Money.of(&capital));
        report.headline(
            "capital_share",
            "As a share of the contribution",
            Fraction.of(capital.clone().map(|capital| capital / self.contribution)),
        );
        report.headline(
            "expected_capital",
            format!("By expected {name}"),
            Money.of(guarantee.capital(self.measure, Rule::Expected)),
        );
        report.headline(
            "static_capital",
            format!("By static {name}"),
            Money.of(guarantee.capital(self.measure, Rule::Static)),
        );
        report.figure(
            "discounted_liability",
            "The guarantee, discounted",
            Money.of(guarantee.discounted_liability()),
        );
        report.summary(match capital.unwrap_or_default() {
            needed if needed > 0.0 => format!(
                "Iterated {name} asks for {} beside the assets, which is {} of the contribution.",
                money(needed),
                percent(needed / self.contribution)
            ),
            spare => {
                format!("Iterated {name} asks for no capital, and finds {} to spare.", money(spare.abs()))
            }
        });
    }
}
