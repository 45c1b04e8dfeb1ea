//! Two ways to apply a floating minimum return to pension contributions.

mod inputs;
mod pricing;
mod simulation;
mod views;

pub use inputs::Inputs;
use serde_json::Value;

use self::pricing::Guarantees;
use self::simulation::Limited;
use crate::models::{Info, Model};
use crate::report::ReportBuilder;
use crate::report::Unit::{Fraction, Number};
use crate::report::format::percent;
use crate::scenario::Error;
use crate::simulation::Job;

const AVERAGED_MONTHS: usize = 24;

impl Model for Inputs {
    const INFO: Info = Info {
        id: "dc-minimum-guarantee",
        area: "pensions",
        title: "Minimum return on contributions",
        question: "When the guaranteed rate follows bond yields, is it cheaper to lock each contribution's rate or \
                   to credit each year's to the whole account?",
        keywords: "defined contribution DC guarantee horizontal vertical Belgium WAP LPC Margrabe exchange option \
                   Vasicek bond price asset liability ALM floor cap Devolder",
        neighbours: &["risk-sharing-pension", "pension-funding", "margrabe-solvency"],
    };
    const REPRODUCES: &str = "Its tables, for a term of 40 years";
    const CORRECTS: &str = "The variance in section 4.3";
    const ABOUT: &str = include_str!("about.md");

    fn presets() -> Vec<(&'static str, Value)> {
        inputs::presets()
    }

    fn run(&self, report: &mut ReportBuilder) -> Result<(), Error> {
        self.check()?;
        let (guarantees, mix) = (self.terms().guarantees(), self.mix());
        self.add_prices(report, &guarantees);
        self.add_liabilities(report, &guarantees);
        report.chart("by_correlation", || views::by_correlation(&guarantees, mix));
        report.chart("by_term", || views::by_term(guarantees.terms, mix));
        report.chart("liability_by_level", || views::by_level(guarantees.terms));
        report.chart("gap_by_assets", || views::gap_map(&guarantees, mix));
        report.table("cheaper", || views::by_portfolio(&guarantees, mix));
        report.table("ledger", || views::ledger(&self.ledger));
        Ok(())
    }

    fn simulation(&self) -> Result<Option<Job>, Error> {
        self.check()?;
        self.paths.map(|paths| Job::new(Limited::new(self), paths, self.seed)).transpose()
    }
}

impl Inputs {
    fn check(&self) -> Result<(), Error> {
        if self.stock_share + self.bond_share > 1.0 + 1e-9 {
            return Err(Error::input(
                "bond_share",
                format!("Must be at most {}, the share that stocks leave.", percent(1.0 - self.stock_share)),
            ));
        }
        if self.floor > self.cap {
            return Err(Error::input("cap", "Must be at least the floor."));
        }
        if (1..AVERAGED_MONTHS).contains(&self.monthly_yields.len()) {
            return Err(Error::input(
                "monthly_yields",
                format!("The legal rate needs {AVERAGED_MONTHS} months."),
            ));
        }
        if !self.terms().is_tame() {
            let message = "Over this term, rates would wander by tens of per cent. Lower it, or raise the mean reversion.";
            return Err(Error::input("rate_volatility", message));
        }
        Ok(())
    }

    fn add_prices(&self, report: &mut ReportBuilder, guarantees: &Guarantees) {
        let (prices, first) = (guarantees.prices(self.mix()), guarantees.first_rate);
        let limited = guarantees.horizontal_at(first.clamp(self.floor, self.cap), self.mix());
        report.headline("horizontal_price", "Horizontal, with no floor or cap", Fraction.of(prices[0]));
        report.headline("vertical_price", "Vertical, with no floor or cap", Fraction.of(prices[1]));
        report.headline("first_rate", "First guaranteed rate, with no floor or cap", Fraction.of(first));
        report.headline("limited_horizontal_price", "Horizontal, with floor and cap", Fraction.of(limited));
        report.figure("price_gap", "Horizontal less vertical", Fraction.of(prices[0] - prices[1]));
        report.summary(views::verdict(prices));
        if !(self.floor..=self.cap).contains(&first) {
            let side = if first < self.floor { "below the floor" } else { "above the cap" };
            report.warn(format!("The first rate lies {side}. So the prices with floor and cap are the ones that a sponsor would face."));
        }
    }

    fn add_liabilities(&self, report: &mut ReportBuilder, guarantees: &Guarantees) {
        for (name, liability) in ["horizontal", "vertical"].into_iter().zip(guarantees.each) {
            report.figure(
                &format!("{name}_liability"),
                format!("Expected {name} liability on 1"),
                Number.of(liability.mean()),
            );
            report.figure(
                &format!("{name}_mean_log"),
                format!("Mean logarithm of the {name} liability"),
                Number.of(liability.mean_log),
            );
            report.figure(
                &format!("{name}_value"),
                format!("Value today of the {name} liability"),
                Number.of(liability.value),
            );
        }
        report.figure(
            "vertical_log_variance",
            "Variance of the vertical one's logarithm",
            Number.of(guarantees.each[1].variance),
        );
        report.figure(
            "bond_price",
            "Price of 1 due at retirement",
            Number.of(guarantees.terms.rates.bond(f64::from(self.term))),
        );
        if let Some(latest) = self.monthly_yields.last_chunk::<AVERAGED_MONTHS>() {
            let mean = latest.iter().map(|month| month.0).sum::<f64>() / AVERAGED_MONTHS as f64;
            report.figure(
                "legal_rate",
                "Legal rate, from the monthly yields",
                Fraction.of((self.yield_share * mean).clamp(self.floor, self.cap)),
            );
        }
    }
}
