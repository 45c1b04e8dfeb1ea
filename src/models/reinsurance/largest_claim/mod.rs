//! Cover of the largest claims against excess of loss, by ruin and by the value of the company.

mod charts;
mod effect;
mod inputs;
mod results;
mod simulation;
mod treaties;

pub use inputs::Inputs;
use serde_json::Value;

use self::simulation::Paths;
use self::treaties::Case;
use crate::math::exp;
use crate::models::{Info, Model};
use crate::report::Unit::{Fraction, Money, Number, Years};
use crate::report::format::money;
use crate::report::{Cell, ReportBuilder, Table};
use crate::risk::measures::Risk;
use crate::scenario::Error;
use crate::simulation::Job;

impl Model for Inputs {
    const INFO: Info = Info {
        id: "largest-claim-reinsurance",
        area: "reinsurance",
        title: "Largest-claim cover",
        question: "At equal expected recoveries, does covering the largest claims prevent ruin better than \
                   excess of loss, and how much of the dividend is each worth?",
        keywords: "LCR ECOMOR excess of loss XL retention order statistics ruin time dividend company value \
                   treaty Pareto inverse Gaussian Monte Carlo",
        neighbours: &["reinsurance-programme", "xl-retention-dynamic", "ruin-finite-time"],
    };
    const REPRODUCES: &str = "The retentions, and Tables 1 to 6 at one year";
    const CORRECTS: &str = "A change of ruin time in Table 1";
    const ABOUT: &str = include_str!("about.md");

    fn presets() -> Vec<(&'static str, Value)> {
        inputs::presets()
    }

    fn run(&self, report: &mut ReportBuilder) -> Result<(), Error> {
        let risk = self.risk()?;
        let cases = self.cases(&risk)?;
        self.add_figures(&risk, &cases[0], report);
        report.chart("path", || charts::path(&Paths::new(self, &risk, cases.clone()), self.seed));
        report.table("retentions", || self.retentions(&risk, &cases));
        Ok(())
    }

    fn simulation(&self) -> Result<Option<Job>, Error> {
        let risk = self.risk()?;
        Job::new(Paths::new(self, &risk, self.cases(&risk)?), self.paths, self.seed).map(Some)
    }
}

impl Inputs {
    fn add_figures(&self, risk: &Risk, case: &Case, report: &mut ReportBuilder) {
        report.headline("retention", "Retention L", Money.of(case.retention));
        for arrangement in &case.arrangements[1..] {
            let (name, (_, title)) = (arrangement.cover.name(), arrangement.cover.titles());
            report.figure(
                &format!("{name}_recoveries"),
                format!("Expected recoveries, {title}"),
                Money.of(arrangement.recoveries),
            );
        }
        report.figure(
            "annual_premium",
            "Premium a year, after dividends",
            Money.of(case.arrangements[0].income),
        );
        report.figure(
            "expected_claim_count",
            "Expected number of claims",
            Number.of(self.claim_rate * self.horizon),
        );
        report.figure("mean_claim", "Mean claim", Money.of(risk.claims.mean()));
        let beyond = Fraction.of(exp(-self.discount_rate * self.horizon));
        report.figure("beyond_horizon", "Share of an endless dividend that lies beyond the horizon", beyond);
        report.summary(format!("The excess of loss has a retention of {}.", money(case.retention.value)));
        if self.reinsurer_loading.is_none() {
            report.warn("No reinsurance premium is taken from the surplus: it comes out of the dividend. So cover can only help.");
        }
        report.explain(
            "Mean times of ruin are on the paths that are ruined both with the treaty and without it.",
        );
    }

    fn retentions(&self, risk: &Risk, cases: &[Case]) -> Table {
        let mut table = Table::new(
            "The two treaties at each horizon",
            [("Horizon", Years), ("Retention", Money), ("Claims above it", Number)],
        )
        .with_columns(
            Money,
            cases[0].arrangements[1..]
                .iter()
                .map(|treaty| format!("Recoveries, {}", treaty.cover.titles().1)),
        );
        for case in cases.iter().rev().filter(|case| case.loading == self.loading) {
            let above = self.claim_rate * case.horizon * risk.claims.survival(case.retention.value);
            let [_, largest, excess] =
                case.arrangements.map(|arrangement| Cell::from(arrangement.recoveries));
            table.row([case.horizon.into(), Money.of(case.retention).into(), above.into(), largest, excess]);
        }
        table
    }
}
