//! A high deductible that the driver borrows and repays, as a rival to a bonus-malus scale.

mod charts;
mod design;
mod inputs;
mod loans;

pub use inputs::Inputs;
use serde_json::Value;

use self::design::Design;
use self::loans::{Loans, Split, best_deductible};
use crate::models::{Info, Model};
use crate::report::Unit::{Fraction, Money, Number};
use crate::report::format::{money, sketched};
use crate::report::{Estimate, Refusal, ReportBuilder, Table};
use crate::risk::bonus_malus::Scale;
use crate::scenario::Error;

/// A place where a smooth function is least is found to this share of itself.
const FLATNESS: f64 = 1e-6;

impl Model for Inputs {
    const INFO: Info = Info {
        id: "deductible-loan",
        area: "rating",
        title: "Deductible with a loan",
        question: "If drivers borrow a high deductible and repay it over years, does that beat a bonus-malus scale?",
        keywords: "high deductible system excess financing repayment no-claims motor efficiency hunger for bonus Holtan Lemaire",
        neighbours: &["bonus-malus", "deductibles"],
    };
    const REPRODUCES: &str = "The schedules of repayment";
    const CORRECTS: &str = "Two values for ten years, (30) and ψ₁";
    const ABOUT: &str = include_str!("about.md");

    fn presets() -> Vec<(&'static str, Value)> {
        inputs::presets()
    }

    fn run(&self, report: &mut ReportBuilder) -> Result<(), Error> {
        let (claims, scale) = (self.severity.law("severity")?, self.scale.scale("scale")?);
        if !claims.mean().is_finite() {
            return Err(Error::input(
                "severity",
                "These claims have no finite mean, so there is no basic premium.",
            ));
        }
        let loans = Loans::new(self, &claims, self.deductible);
        let design = Design {
            input: self.design,
            frequency: self.frequency,
            split: Split::new(&claims, self.deductible),
        };
        self.add_figures(&loans, &scale, report);
        let best = add_design(&loans, &design, report);
        report.summary(self.summary(&loans, &scale));
        report.chart("variation_by_year", || charts::variation_by_year(&loans, &scale));
        report.chart("efficiency", || charts::efficiency(&loans, &scale));
        report.chart("variation_by_frequency", || charts::variation_by_frequency(&loans, &scale));
        report.chart("story", || charts::story(&loans));
        report.chart("streams", || charts::streams(&design));
        report.chart("least_loss", || charts::least_loss(&loans, &design, best));
        report.table("comparison", || self.comparison(&loans, &scale));
        report.table("by_year", || self.by_year(&loans));
        report.table("repayments", || repayments(&loans));
        Ok(())
    }
}

fn located(place: f64) -> Estimate {
    Estimate::numerical(place, FLATNESS * place.abs())
}

impl Inputs {
    fn add_figures(&self, loans: &Loans, scale: &Scale, report: &mut ReportBuilder) {
        let (frequency, payment) = (self.frequency, loans.long_run(self.frequency));
        report.headline("basic_premium", "Basic premium", Money.of(loans.basic_premium()));
        report.headline("mean_payment", "Mean payment in the long run", Money.of(payment.mean));
        report.headline("variation", "Its coefficient of variation", Number.of(payment.variation()));
        report.headline("efficiency", "Efficiency", Number.of(loans.efficiency(frequency)));
        let variation = scale.long_run(frequency).map(|level| level.variation());
        report.figure("scale_variation", "Coefficient of variation under bonus-malus", Number.of(variation));
        report.figure(
            "scale_efficiency",
            "Efficiency under bonus-malus",
            Number.of(scale.efficiency(frequency)),
        );
        report.figure(
            "published_efficiency",
            "Efficiency as published",
            Number.of(loans.published_efficiency(frequency)),
        );
        let shortfall =
            |deductible: f64| -Loans::new(self, &loans.claims, deductible).published_efficiency(frequency);
        let peak = best_deductible(&loans.claims, &shortfall).map(located);
        report.figure(
            "published_best_deductible",
            "The deductible at which that is greatest",
            Money.of(peak),
        );
    }

    fn summary(&self, loans: &Loans, scale: &Scale) -> String {
        let payment = loans.long_run(self.frequency);
        let rival = scale.long_run(self.frequency).and_then(|level| {
            let efficiency = scale.efficiency(self.frequency)?.significant_value();
            Ok(format!(
                " Under the scale they are {} and {}.",
                sketched(efficiency, Number),
                sketched(level.variation(), Number)
            ))
        });
        format!(
            "A driver pays {} a year on average, with an efficiency of {} and a coefficient of variation of {}.{}",
            money(payment.mean),
            sketched(loans.efficiency(self.frequency), Number),
            sketched(payment.variation(), Number),
            rival.unwrap_or_default(),
        )
    }

    /// The scale is priced to meet the claims and expenses in the long run.
    fn comparison(&self, loans: &Loans, scale: &Scale) -> Table {
        let (payment, level) = (loans.long_run(self.frequency), scale.long_run(self.frequency));
        let cost = self.frequency * loans.claims.mean() + self.expenses;
        let least = level
            .clone()
            .map(|level| cost * scale.levels.iter().copied().fold(f64::MAX, f64::min) / level.mean);
        let mut table = Table::by("The two systems in the long run", "Measure")
            .with_columns(Number, ["Deductible and loans", "Bonus-malus"]);
        table.row_for("Least payment", [Money.of(loans.basic_premium()), Money.of(least)]);
        table.row_for("Mean payment", [Money.of(payment.mean), Money.of(cost)]);
        table.row_for(
            "Coefficient of variation",
            [Number.of(payment.variation()), Number.of(level.map(|level| level.variation()))],
        );
        table.row_for(
            "Efficiency",
            [Number.of(loans.efficiency(self.frequency)), Number.of(scale.efficiency(self.frequency))],
        );
        table
    }

    fn by_year(&self, loans: &Loans) -> Table {
        let table = Table::by("The payment by policy year", "Year").with_columns(Money, ["Mean"]);
        let mut table = table.with_columns(Number, ["Variance", "Coefficient of variation"]);
        for years in 0..=loans.repayments.len() {
            let (payment, onward) = (
                loans.payment(self.frequency, years),
                if years == loans.repayments.len() { " on" } else { "" },
            );
            table.row_for(
                format!("{}{onward}", years + 1),
                [payment.mean, payment.variance, payment.variation()],
            );
        }
        table
    }
}

/// Returns the best deductible.
fn add_design(loans: &Loans, design: &Design, report: &mut ReportBuilder) -> Option<f64> {
    let with = |deductible: f64| Design { split: Split::new(&loans.claims, deductible), ..*design };
    let best = best_deductible(&loans.claims, &|deductible| with(deductible).least_loss());
    let at_best = |value: &dyn Fn(Design) -> f64| -> Result<Estimate, Refusal> {
        Ok(located(best.clone()?).map(|place| value(with(place))))
    };
    report.headline("best_deductible", "Holtan's best deductible", Money.of(best.clone().map(located)));
    report.figure(
        "best_worth",
        "His best worth of the repayments x",
        Number.of(at_best(&|design| design.best_worth())),
    );
    let interest = at_best(&|design| design.interest_for(design.best_worth()));
    report.figure("best_interest", "The force of interest that gives it", Fraction.of(interest));
    report.figure(
        "least_loss",
        "His least expected squared error",
        Number.of(best.clone().map(|place| with(place).least_loss())),
    );
    report.figure("loss", "The expected squared error of this design", Number.of(design.loss()));
    report.figure("endless_loss", "The same with no horizon", Number.of(design.endless_loss(design.worth())));
    best.ok()
}

fn repayments(loans: &Loans) -> Table {
    let columns = [
        ("Years after the claim's", Number),
        ("For each unit borrowed", Number),
        ("For the whole deductible", Money),
    ];
    let mut table = Table::new("Repayments", columns);
    (1..)
        .zip(&loans.repayments)
        .for_each(|(year, part)| table.row_for(f64::from(year), [*part, part * loans.deductible]));
    table
}
