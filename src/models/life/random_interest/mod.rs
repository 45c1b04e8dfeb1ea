//! The risk in a life portfolio that pooling cannot remove: random interest.

mod book;
mod inputs;
mod recursion;
mod simulation;
mod sum;
mod views;

pub use inputs::Inputs;
use serde_json::Value;

use self::book::Book;
use self::recursion::Recursion;
use self::simulation::Paths;
use crate::models::{Info, Model};
use crate::report::Unit::{Money, Number, Probability};
use crate::report::format::{money, percent, years};
use crate::report::{Refusal, ReportBuilder, borrowed};
use crate::scenario::Error;
use crate::simulation::Job;

impl Model for Inputs {
    const INFO: Info = Info {
        id: "life-portfolio-stochastic-interest",
        area: "life",
        title: "Life portfolio under random interest",
        question: "With random interest rates, what single premium covers a large life portfolio with a given \
                   probability?",
        keywords: "stochastic interest Ornstein-Uhlenbeck Vasicek present value distribution pooling diversification \
                   systematic risk term assurance annuity comonotonic Parker",
        neighbours: &["life-contingencies", "individual-life-portfolio", "stochastic-discounting"],
    };
    const REPRODUCES: &str = "Tables 1, 2 and 4";
    const CORRECTS: &str = "(4.7), and a tail in Table 3";
    const ABOUT: &str = include_str!("about.md");

    fn presets() -> Vec<(&'static str, Value)> {
        inputs::presets()
    }

    fn run(&self, report: &mut ReportBuilder) -> Result<(), Error> {
        let book = Book::new(self)?;
        let recursion = Recursion::new(&book.limit);
        add_moments(report, &book);
        let (level, endless) =
            (percent(self.level), if book.policies.is_some() { ", endless policies" } else { "" });
        let by_recursion = borrowed(&recursion).and_then(|recursion| recursion.quantile(self.level));
        report.figure(
            "recursion_premium",
            format!("Premium at {level} by Parker's recursion{endless}"),
            Money.of(by_recursion),
        );
        let comonotonic = Money.of(views::comonotonic(&book, self.level));
        report.figure("comonotonic_premium", format!("Comonotonic premium at {level}{endless}"), comonotonic);
        if let Some(premium) = self.trial_premium {
            let chance = borrowed(&recursion).and_then(|recursion| recursion.probability(premium));
            let label = format!("Chance that the tested premium suffices, by the recursion{endless}");
            report.figure("recursion_sufficiency", label, Probability.of(chance));
        }
        if let Some(warning) = &book.early_end {
            report.warn(warning);
        }
        if book.term() < self.term as usize {
            report.warn(format!(
                "Nobody in this life table lives for {} more, so the term ends there.",
                years(book.term() as f64)
            ));
        }
        report.chart("by_policies", || views::by_policies(&book));
        report.chart("approximations", || views::approximations(&book, &recursion));
        report.table("right_tail", || views::right_tail(&book, &recursion));
        report.table("moments", || views::moments(&book));
        Ok(())
    }

    fn simulation(&self) -> Result<Option<Job>, Error> {
        self.paths.map(|paths| Job::new(Paths::new(self, Book::new(self)?), paths, self.seed)).transpose()
    }
}

fn add_moments(report: &mut ReportBuilder, book: &Book) {
    let (mean, floor, own) = (book.limit.mean(), book.limit.variance(), book.mortality_variance());
    let deviation = (floor + book.policies.map_or(0.0, |policies| own / f64::from(policies))).sqrt();
    let balance =
        (floor > 0.0).then(|| own / floor).ok_or_else(|| Refusal::because("interest adds no variance"));
    report.headline("mean", "Mean cost per policy", Money.of(mean));
    report.headline("deviation", "Its standard deviation", Money.of(deviation));
    report.headline(
        "balance_size",
        "Policies at which mortality and interest vary alike",
        Number.of(balance),
    );
    report.figure("interest_deviation", "Standard deviation, endless policies", Money.of(floor.sqrt()));
    report.figure("skewness", "Skewness, endless policies", Number.of(book.limit.skewness()));
    report.summary(format!(
        "A policy costs {} on average. However many are sold, interest leaves that a standard deviation of {}.",
        money(mean),
        money(floor.sqrt()),
    ));
}
