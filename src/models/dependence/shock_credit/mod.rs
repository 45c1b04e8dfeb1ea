//! Loan defaults that sector and global shocks drive together.

mod charts;
mod distribution;
mod inputs;
mod portfolio;
mod simulation;

pub use inputs::Inputs;
use serde_json::Value;

use self::charts::Slider;
use self::distribution::{Defaults, Effort};
use self::inputs::Counting;
use self::portfolio::{Group, Portfolio};
use self::simulation::Years;
use crate::math::sampler::Sampler;
use crate::models::{Info, Model};
use crate::report::Unit::{Fraction, Money, Number, Probability};
use crate::report::format::{self, brief, percent, sketched};
use crate::report::{Cell, Refusal, ReportBuilder, Table, borrowed};
use crate::scenario::Error;
use crate::simulation::Job;

/// A default rate that misses the intended one by more than this share of it earns a warning.
const NOTABLE_GAP: f64 = 0.005;

impl Model for Inputs {
    const INFO: Info = Info {
        id: "common-shock-credit",
        area: "dependence",
        title: "Credit shocks",
        question: "With default rates fixed, how bad can a year be when many borrowers share the same shocks?",
        keywords: "credit portfolio risk default correlation obligors sector common Poisson shock loan book economic capital \
                   expected shortfall PD Lindskog McNeil",
        neighbours: &["common-shock-losses", "default-scoring-svm", "mortgage-insurance"],
    };
    const REPRODUCES: &str = "The first example's quantiles, to 0.7%";
    const CORRECTS: &str = "The headings of Table 1";
    const ABOUT: &str = include_str!("about.md");

    fn presets() -> Vec<(&'static str, Value)> {
        inputs::presets()
    }

    fn run(&self, report: &mut ReportBuilder) -> Result<(), Error> {
        let portfolio = Portfolio::new(&self.portfolio)?;
        let (law, slider) =
            (Defaults::new(&portfolio, self.counting, Effort::Figure), Slider::new(self, &portfolio));
        self.add_figures(&portfolio, &law, report);
        let misses = |group: &&Group| {
            group
                .intended_rate
                .is_some_and(|intended| (portfolio.rate(group) - intended).abs() > NOTABLE_GAP * intended)
        };
        if let Some(group) = portfolio.groups.iter().find(misses) {
            let rate = percent(portfolio.rate(group));
            report.warn(format!("The causes give {} a default rate of {rate}, which is not the intended one. The table shows every gap.", group.name));
        }
        if let Ok(law) = &law {
            report.chart("defaults", || charts::law(law, self.level, portfolio.mean(self.counting, |_| 1.0)));
            report.chart("other_shocks", || slider.laws(law));
            report.chart("quantiles", || slider.quantiles(law));
        }
        report.table("by_shock", || by_shock(&portfolio));
        report.table("by_group", || by_group(&portfolio));
        Ok(())
    }

    fn simulation(&self) -> Result<Option<Job>, Error> {
        let years = Years {
            portfolio: Portfolio::new(&self.portfolio)?,
            counting: self.counting,
            level: self.level,
            normal: Sampler::normal(),
        };
        self.paths.map(|paths| Job::new(years, paths, self.seed)).transpose()
    }
}

impl Inputs {
    fn add_figures(
        &self,
        portfolio: &Portfolio,
        law: &Result<Defaults, Refusal>,
        report: &mut ReportBuilder,
    ) {
        let (mean, level) = (portfolio.mean(self.counting, |_| 1.0), format::number(self.level, Probability));
        let (deviation, quantile) = (
            portfolio.variance(self.counting, |_| 1.0).sqrt(),
            borrowed(law).map(|law| law.quantile(self.level)),
        );
        let is_large = law.is_ok() || self.paths.is_none();
        report.headline("mean", "Expected defaults", Number.of(mean));
        report.headline("deviation", "Standard deviation", Number.of(deviation));
        let has_room = is_large && !portfolio.has_exposures();
        report.headline_if(
            has_room,
            "quantile_95",
            "95% quantile",
            Number.of(borrowed(law).map(|law| law.quantile(0.95))),
        );
        report.headline_if(is_large, "quantile", format!("{level} quantile"), Number.of(&quantile));
        report.headline_if(
            is_large,
            "shortfall",
            format!("TVaR {level}"),
            Number.of(borrowed(law).map(|law| law.shortfall(self.level))),
        );
        if portfolio.has_exposures() {
            report.figure(
                "loss_mean",
                "Expected loss",
                Money.of(portfolio.mean(self.counting, |group| group.exposure)),
            );
            report.figure(
                "loss_deviation",
                "Its standard deviation",
                Money.of(portfolio.variance(self.counting, |group| group.exposure).sqrt()),
            );
        }
        let bad_year = quantile.map(|count| {
            format!(
                " At most one year in {} has more than {}.",
                sketched(1.0 / (1.0 - self.level), Number),
                brief(count, Number)
            )
        });
        let [mean, deviation, alone] =
            [mean, deviation, portfolio.independent_variance(self.counting).sqrt()]
                .map(|value| sketched(value, Number));
        report.summary(format!(
            "Expect {mean} defaults, give or take {deviation}, where independent firms would give {alone}.{}",
            bad_year.unwrap_or_default()
        ));
    }
}

fn by_shock(portfolio: &Portfolio) -> Table {
    let table = Table::by("Default events by cause", "Cause")
        .with_columns(Number, ["Shocks a year", "Defaults in one", "Defaults a year", "Variance"]);
    let (mut table, total, own) = (
        table.with_columns(Fraction, ["Share of the variance"]),
        portfolio.variance(Counting::Events, |_| 1.0),
        portfolio.own_defaults(),
    );
    table.row_for("The firms' own", [None, None, Some(own), Some(own), Some(own / total)]);
    for shock in portfolio.shocks() {
        table.row_for(
            shock.name,
            [shock.rate, shock.size(), shock.rate * shock.size(), shock.variance(), shock.variance() / total],
        );
    }
    table
}

fn by_group(portfolio: &Portfolio) -> Table {
    let has_gaps = portfolio.groups.iter().any(|group| group.intended_rate.is_some());
    let rates = [
        "Own rate",
        "From its sector",
        "From global shocks",
        "Default rate",
        "Chance in a sector shock",
        "Chance in a global one",
    ];
    let columns = rates.into_iter().chain(has_gaps.then_some("Above the intended rate by"));
    let mut table = Table::by("Default rates by cause", "Group")
        .with_columns(Number, ["Firms"])
        .with_columns(Fraction, columns);
    for group in &portfolio.groups {
        let (rate, known) = (portfolio.rate(group), [group.firms].into_iter().chain(portfolio.rates(group)));
        let gap = has_gaps
            .then(|| group.intended_rate.map(|intended| (1e12 * (rate - intended)).round() / 1e12).into());
        table.row_for(
            group.name.as_str(),
            known.chain([rate]).chain(group.chances).map(Cell::from).chain(gap),
        );
    }
    table
}
