//! What variable-rate deposits are worth to a bank, and how to hedge that.

mod book;
mod estimation;
mod inputs;
mod views;

pub use inputs::Inputs;
use serde_json::Value;

use self::book::Book;
use self::estimation::Estimates;
use crate::models::{Info, Model};
use crate::report::Unit::{Fraction, Money, Years};
use crate::report::format::{money, percent};
use crate::report::{Refusal, ReportBuilder};
use crate::scenario::Error;

impl Model for Inputs {
    const INFO: Info = Info {
        id: "savings-account-value",
        area: "markets",
        title: "Savings accounts",
        question: "What are variable-rate deposits worth to a bank, how does that move with rates, and which bonds hedge it?",
        keywords: "non-maturity deposits NMD duration margin banking book IRRBB ALM hedge interest rate risk franchise value \
                   deposit beta pass-through run-off",
        neighbours: &["mortgage-backed-security", "insurer-value-interest-rates", "money-demand"],
    };
    const REPRODUCES: &str = "κ and λ, from (12a) and (12b)";
    const CORRECTS: &str = "A covariance that (15) drops";
    const ABOUT: &str = include_str!("about.md");

    fn presets() -> Vec<(&'static str, Value)> {
        inputs::presets()
    }

    fn run(&self, report: &mut ReportBuilder) -> Result<(), Error> {
        if self.long_duration < self.short_duration + 0.01 {
            return Err(Error::input("long_duration", "Must be above that of the short asset."));
        }
        if Book::of(self).is_below_floor() {
            return Err(Error::input(
                "margin",
                "Must not exceed the discount rate, if the savings rate stops at zero.",
            ));
        }
        let estimates = self.history.as_ref().map(|history| Estimates::new(&history.months)).transpose()?;
        let book = match &estimates {
            Some(Estimates { speeds: [rate, balance, outflow], usual_balance, .. }) => {
                report.explain(
                    "The speeds are those estimated from the history. The figures take them as known.",
                );
                Book {
                    rate_speed: rate.0,
                    balance_speed: balance.0,
                    outflow: outflow.0 / usual_balance,
                    ..Book::of(self)
                }
            }
            None => Book::of(self),
        };
        self.add_value(report, book);
        self.add_shock(report, book);
        views::add_charts(self, report, book);
        report.table("estimates", || estimates.as_ref().map(Estimates::table));
        report.table("parts", || views::parts(self, book));
        report.table("shocks", || views::shocks(self, book));
        Ok(())
    }
}

impl Inputs {
    fn add_value(&self, report: &mut ReportBuilder, book: Book) {
        let (value, long) = (self.deposits * book.value(), self.deposits * book.long_bonds());
        let duration =
            book.duration().ok_or_else(|| Refusal::because("with no margin the book has no value"));
        report.headline("value", "Value to the bank", Money.of(value));
        report.headline("duration", "Its duration", Years.of(&duration));
        report.headline("long_bonds", "Long bonds that hedge it", Money.of(long));
        report.figure("short_assets", "Short assets", Money.of(self.deposits - long));
        report.figure("liability", "Value of the liability", Money.of(self.deposits - value));
        report.figure(
            "extra_duration",
            "Duration beyond a perpetuity's",
            Years.of(duration.map(|duration| duration - 1.0 / book.discount_rate())),
        );
        report.headline(
            "neutral_margin",
            "Margin with a duration of zero",
            Fraction.of(book.neutral_margin()),
        );
        if self.rate_volatility > 0.0 {
            let change = self.deposits * book.covariance(self.rate_volatility);
            report.figure("covariance_effect", "Change in value from noise in the rate", Money.of(change));
            report.warn(format!("Noise in the savings rate changes the value by a further {}, which the other figures leave out.", money(change)));
        }
        report.summary(format!(
            "The book is worth {} to the bank, and {} value as rates rise. The hedge {} {} of long bonds.",
            money(value),
            if book.slope() < 0.0 { "loses" } else { "gains" },
            if long < 0.0 { "sells short" } else { "holds" },
            money(long.abs())
        ));
    }

    fn shocked(&self, book: Book, shock: f64) -> Result<f64, Refusal> {
        match shock {
            _ if book.discount_rate() + shock < 1e-6 => {
                Err(Refusal::because("the discount rate would not be above zero"))
            }
            _ => book.largest_loss(shock).map(|_| self.deposits * book.shocked_value(shock)),
        }
    }

    fn add_shock(&self, report: &mut ReportBuilder, book: Book) {
        let (label, shocked) =
            (format!("Value after a change of {}", percent(self.shock)), book.facing(self.shock));
        report.headline("shocked_value", label, Money.of(self.shocked(book, self.shock)));
        let time = shocked.lowest_time().ok_or_else(|| Refusal::because("it never turns back"));
        report.figure("lowest_time", "Years until the balance has moved furthest", Years.of(time));
        report.figure(
            "balance_change",
            if book.run_off > 0.0 { "Its largest change, before any run-off" } else { "Its largest change" },
            Money.of(book.largest_loss(self.shock).map(|share| -self.deposits * share)),
        );
        if shocked.pass_through < book.pass_through {
            report.explain("The floor stops part of this fall from being passed on. The duration and the hedge do not see that.");
        } else if !book.has_floor && book.savings_rate() + book.pass_through * self.shock.min(0.0) < 0.0 {
            report.warn("The savings rate settles below zero here. A real bank would stop it at zero, so the value is overstated.");
        }
    }
}
