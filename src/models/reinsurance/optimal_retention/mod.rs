//! The excess-of-loss retention at which capital and reinsurance together cost least, over one year.

mod charts;
mod exact;
mod inputs;
mod market;
mod tables;

pub use inputs::Inputs;
use serde_json::Value;

use self::inputs::Goal;
use self::market::{Market, Quote};
use crate::models::{Info, Model};
use crate::report::Unit::{Fraction, Money};
use crate::report::format::{money, percent};
use crate::report::{Estimate, Refusal, ReportBuilder, borrowed};
use crate::risk::capital::{Choice, Retentions};
use crate::scenario::Error;

/// A retention is nearly the best if its loading is higher by at most this share.
const NEAR: f64 = 0.01;

impl Model for Inputs {
    const INFO: Info = Info {
        id: "optimal-retention",
        area: "reinsurance",
        title: "Optimal retention",
        question: "Capital and reinsurance both cost money. Which retention on each claim gives the \
                   lowest premium for a year?",
        keywords: "excess of loss XL XoL priority attachment cost of capital risk-based capital RBC \
                   return on equity Cornish Fisher normal power net retention optimisation",
        neighbours: &[
            "reinsurance-programme",
            "xl-retention-dynamic",
            "capital-and-dividends",
            "risk-capital-premium",
        ],
    };
    const REPRODUCES: &str = "Table 20.1";
    const CORRECTS: &str = "The saving, which is an error of approximation";
    const ABOUT: &str = include_str!("about.md");

    fn presets() -> Vec<(&'static str, Value)> {
        inputs::presets()
    }

    fn run(&self, report: &mut ReportBuilder) -> Result<(), Error> {
        let portfolio = self.portfolio.checked()?;
        let retentions = Retentions::new(&portfolio);
        let given = Market {
            retentions: &retentions,
            reinsurer: self.reinsurer,
            shareholders: self.shareholders.checked()?,
        };
        let solved = given.solve(self.goal);
        let market = solved.as_ref().map_or(given, |(_, market)| *market);
        let quote = borrowed(&solved).and_then(|(choice, _)| market.quote(&choice.split));
        if solved.is_ok_and(|(choice, _)| choice.is_cut_short) {
            report.warn(Choice::CUT_SHORT);
        }
        self.add_figures(report, &market, &quote);
        market.add_exact_check(report, &quote);
        portfolio.cumulants.add_figures(report);
        market.shareholders.add_tolerance(report);
        report.summary(match &quote {
            Ok(quote) => self.summary(&market, quote),
            Err(Refusal(reason)) => format!("This goal has no answer, because {reason}."),
        });

        let quote = quote.as_ref().ok();
        report.chart("loading_by_retention", || charts::loading_by_retention(&market, quote));
        report.chart("parts_of_loading", || charts::parts_of_loading(&market, quote));
        report.chart("capital_by_retention", || charts::capital_by_retention(&market, quote));
        report.chart("methods", || charts::methods(&market, quote));
        report.table("variants", || tables::variants(self, &given));
        report.table("retentions", || quote.map(|quote| tables::retentions(&market, quote)));
        report.table("gross_and_net", || quote.map(|quote| tables::gross_and_net(&market, quote)));
        Ok(())
    }
}

impl Inputs {
    fn add_figures(&self, report: &mut ReportBuilder, market: &Market, quote: &Result<Quote, Refusal>) {
        let of = |figure: &dyn Fn(&Quote) -> f64| borrowed(quote).map(figure).map(Estimate::approximation);
        let (mean, none) = (market.gross_mean(), market.quote(&market.retentions.none()));
        let saving =
            of(&Quote::margin).and_then(|own| Ok(Estimate::approximation(none?.margin() - own.value)));
        let retention = match self.goal {
            Goal::Retention { .. } => borrowed(quote).map(|quote| quote.split.retention.into()),
            _ => of(&|quote| quote.split.retention),
        };
        let seeks_return = matches!(self.goal, Goal::GreatestReturn { .. });
        report.headline("retention", "Retention", Money.of(retention));
        report.headline("capital", "Risk-based capital", Money.of(of(&|quote| quote.capital)));
        report.headline_if(
            !seeks_return,
            "loading",
            "Total loading",
            Fraction.of(of(&|quote| quote.margin() / mean)),
        );
        let excess_return = if seeks_return {
            of(&|quote| quote.excess_return)
        } else {
            Ok(market.shareholders.excess_return.into())
        };
        report.headline_if(seeks_return, "excess_return", "Excess return", Fraction.of(excess_return));
        let ceded = of(&|quote| quote.split.ceded_mean + quote.reinsurer_margin);
        report.headline("reinsurance_premium", "Reinsurance premium", Money.of(ceded));
        report.headline("saving", "Saving by reinsuring", Money.of(saving));
        report.figure("premium", "Total premium", Money.of(of(&|quote| mean + quote.margin())));

        if let (Goal::LeastPremium | Goal::GreatestReturn { .. }, Ok(best)) = (self.goal, quote) {
            let [lowest, highest] =
                market.near_best(best, NEAR).map(|end| Money.of(end.map(Estimate::approximation)));
            report.figure("lowest_near_best", "Lowest retention within 1% of the least loading", lowest);
            report.figure("highest_near_best", "Highest retention within 1% of the least loading", highest);
        }
    }

    fn summary(&self, market: &Market, quote: &Quote) -> String {
        let cover = match quote.split.retention {
            _ if !quote.split.is_reinsured() => "Buying no reinsurance".to_owned(),
            0.0 => "Ceding every claim in full".to_owned(),
            retention => format!("Keeping each claim up to {}", money(retention)),
        };
        let (capital, loading) = (money(quote.capital), percent(quote.margin() / market.gross_mean()));
        match self.goal {
            Goal::LeastPremium => {
                format!("{cover} is cheapest: it needs a capital of {capital} and a loading of {loading}.")
            }
            Goal::GreatestReturn { .. } => format!(
                "{cover} earns most from a loading of {loading}: {} above the riskless rate, \
                 on a capital of {capital}.",
                percent(quote.excess_return)
            ),
            Goal::Capital { capital: held } if !quote.split.is_reinsured() => format!(
                "A capital of {} needs no reinsurance. The claims use {capital} of it, \
                 at a loading of {loading}.",
                money(held)
            ),
            Goal::Capital { .. } | Goal::Retention { .. } => {
                format!("{cover} needs a capital of {capital} and a loading of {loading}.")
            }
        }
    }
}
