//! The price of assets that do not replicate the liabilities: an option, a hedge, or capital.

mod costs;
mod hedge;
mod inputs;
mod views;

pub use inputs::Inputs;
use serde_json::Value;

use self::hedge::Hedge;
use self::inputs::Mismatch;
use crate::models::{Info, Model};
use crate::report::ReportBuilder;
use crate::report::Unit::{Fraction, Money};
use crate::report::format::{percent, years};
use crate::scenario::Error;
use crate::simulation::Job;

impl Model for Inputs {
    const INFO: Info = Info {
        id: "margrabe-solvency",
        area: "solvency",
        title: "The price of a mismatch",
        question: "If the assets do not replicate the liabilities, what does it cost to stay solvent by an option, \
                   by hedging or by capital?",
        keywords: "Margrabe exchange option asset liability ALM market risk SCR Solvency II Swiss Solvency Test SST \
                   VaR expected shortfall delta hedge rating Wüthrich",
        neighbours: &["replicating-portfolio", "iterated-risk-measures", "life-valuation-portfolio"],
    };
    const REPRODUCES: &str = "Tables 4.1 and 4.2";
    const CORRECTS: &str = "A column of Table 4.1";
    const ABOUT: &str = include_str!("about.md");

    fn presets() -> Vec<(&'static str, Value)> {
        inputs::presets()
    }

    fn run(&self, report: &mut ReportBuilder) -> Result<(), Error> {
        self.add_figures(report);
        let ledgers = views::ledgers(self);
        report.chart("by_volatility", || views::by_volatility(self));
        report.chart("hedged_paths", || views::paths(&ledgers));
        report.chart("by_years", || views::by_years(self));
        report.table("by_rating", || views::by_rating(self));
        report.table("ledger", || views::ledger(&ledgers[0]));
        Ok(())
    }

    fn simulation(&self) -> Result<Option<Job>, Error> {
        self.paths.map(|paths| Job::new(Hedge::new(self), paths, self.seed)).transpose()
    }
}

impl Inputs {
    fn add_figures(&self, report: &mut ReportBuilder) {
        let (ratio, shortfall, surplus) = (self.ratio(), self.shortfall_loading(), self.funding_ratio - 1.0);
        let (option, loading) =
            (ratio.option(self.funding_ratio, 1.0).value(), ratio.var_loading(self.var_tail));
        let [var_level, shortfall_level] =
            [self.var_tail, self.shortfall_tail].map(|tail| percent(1.0 - tail));
        report.headline("option_share", "Exchange option for a year", Fraction.of(option));
        report.headline("var_loading", format!("Loading for VaR at {var_level}"), Fraction.of(loading));
        report.headline(
            "shortfall_loading",
            format!("For TVaR at {shortfall_level}"),
            Fraction.of(&shortfall),
        );
        report.figure("option_price", "The option, in money", Money.of(option * self.liabilities));
        report.figure("var_capital", "Capital that VaR requires", Money.of(loading * self.liabilities));
        let capital = shortfall.clone().map(|loading| loading.map(|loading| loading * self.liabilities));
        report.figure("shortfall_capital", "Capital that TVaR requires", Money.of(capital));
        report.figure("available_capital", "Available capital", Money.of(surplus * self.liabilities));
        report.figure("volatility", "Volatility of the ratio", Fraction.of(ratio.volatility));
        let ([yearly, once], term) =
            (views::switching_costs(self, f64::from(self.years)), years(f64::from(self.years)));
        report.figure(
            "yearly_switch_cost",
            format!("From a ratio of 1: switching every year, for {term}"),
            Fraction.of(yearly),
        );
        report.figure(
            "final_switch_cost",
            format!("From a ratio of 1: switching once, after {term}"),
            Fraction.of(once),
        );

        let verdict = match (surplus >= loading, shortfall.is_ok_and(|needed| surplus >= needed.value)) {
            (true, true) => "passes both tests",
            (true, false) => "passes VaR and fails TVaR",
            (false, true) => "passes TVaR and fails VaR",
            (false, false) => "fails both tests",
        };
        let (option, loading, surplus) = (percent(option), percent(loading), percent(surplus));
        report.summary(format!("The option costs {option} of the liabilities, where VaR asks for capital of {loading}. The present {surplus} {verdict}."));
        if matches!(self.mismatch, Mismatch::Parts { .. }) {
            report.explain("The headline shortfall is of the deficit in money. The chart knows only the ratio, so there it is in units of the liabilities.");
        }
    }
}
