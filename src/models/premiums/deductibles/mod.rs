//! The pure premium under five kinds of deductible.

mod charts;
mod cover;
mod inputs;
mod tables;

pub use inputs::Inputs;
use serde_json::Value;

use self::cover::{Cover, mean_per_payment};
use crate::math::grid::significant;
use crate::models::{Info, Model};
use crate::report::Unit::{Fraction, Money, Number, Probability};
use crate::report::format::{brief, money, percent};
use crate::report::{Refusal, ReportBuilder};
use crate::risk::deductible::Deductible;
use crate::risk::severity::Claims;
use crate::scenario::Error;

impl Model for Inputs {
    const INFO: Info = Info {
        id: "deductibles",
        area: "premiums",
        title: "Deductibles",
        question: "How much of the expected claim cost does a deductible remove, and which kind \
                   and level give the saving I want?",
        keywords: "excess franchise retention self-insurance coinsurance policy limit cap loss \
                   elimination ratio LER limited expected value LEV inflation leverage relativity",
        neighbours: &["premiums", "loss-fit", "deductible-loan", "reinsurance-programme"],
    };
    const CORRECTS: &str = "The deductibles that halve the premium";
    const ABOUT: &str = include_str!("about.md");

    fn presets() -> Vec<(&'static str, Value)> {
        inputs::presets()
    }

    fn run(&self, report: &mut ReportBuilder) -> Result<(), Error> {
        let deductible = self.deductible.checked("deductible")?;
        let losses = self.severity.law("severity")?;
        let cover = Cover::new(self, self.severity.name(), &losses, self.inflation);
        let second = match &self.second_severity {
            Some(input) => {
                Some(Cover::new(self, input.name(), &input.law("second_severity")?, self.inflation))
            }
            None => None,
        };
        let payments = cover.payments(deductible);

        self.add_figures(report, &cover, &payments);
        let uninflated = Cover::new(self, cover.name, &losses, 0.0).premium(deductible);
        let growth = growth(uninflated, payments.mean());
        report.figure("premium_growth", "Growth of the premium from inflation", Fraction.of(growth));
        report.summary(summary(&cover, &payments));

        let terms = Terms::like(deductible, &cover);
        report.chart("premium_by_level", || charts::premium_by_level(&cover, second.as_ref(), deductible));
        report.chart("payment_by_loss", || charts::payment_by_loss(&cover, &terms));
        report.chart("limited_proportional", || charts::limited_proportional(&cover, &terms));
        report.chart("disappearing", || charts::disappearing(&cover, &terms));
        report.table("kinds", || tables::kinds(&cover, second.as_ref(), &terms));
        report.table("target", || tables::target(&cover, &terms, self.target_saving));
        report.table("ladder", || tables::ladder(&cover, &terms));
        Ok(())
    }
}

impl Inputs {
    fn add_figures(&self, report: &mut ReportBuilder, cover: &Cover, payments: &Claims) {
        let (premium, probability) = (payments.mean(), payments.survival(0.0));
        report.headline("premium_per_loss", "Premium per loss", Money.of(premium));
        report.headline("loss_elimination_ratio", "Saving", Fraction.of(cover.saving(premium)));
        report.headline("mean_per_payment", "Mean per payment", Money.of(mean_per_payment(payments)));
        let level = cover.level_for(self.deductible, self.target_saving);
        let has_jumped = level
            .as_ref()
            .is_ok_and(|level| cover.overshoots(self.deductible.at_level(*level), self.target_saving));
        let label = format!(
            "Level that saves {}{}",
            if has_jumped { "over " } else { "" },
            percent(self.target_saving)
        );
        report.headline("level_for_target", label, self.deductible.level_unit().of(level));

        let full = Money.of(cover.full_premium);
        report.figure("premium_without_deductible", "Premium per loss with no deductible", full);
        report.figure("payment_probability", "Probability that a loss is paid", Probability.of(probability));
        report.figure("sd_per_loss", "Standard deviation per loss", Money.of(payments.standard_deviation()));
        let losses = self.losses_per_year;
        report.figure("payments_per_year", "Payments a year", Number.of(losses * probability));
        report.figure("annual_premium", "Annual premium", Money.of(losses * premium));
        let deviation = (losses * payments.moment(2)).sqrt();
        report.figure("annual_sd", "Annual standard deviation, with a Poisson count", Money.of(deviation));

        if premium.is_finite() && deviation.is_infinite() {
            report.warn(
                "The payments have an infinite variance. Much of the premium is for losses so \
                 rare that a run of years will usually cost less than it.",
            );
        }
    }
}

fn growth(before: f64, after: f64) -> Result<f64, Refusal> {
    if before.is_finite() && before > 1e-250 {
        return Ok(after / before - 1.0);
    }
    Err(Refusal::because("the premium before inflation is zero or infinite"))
}

fn summary(cover: &Cover, payments: &Claims) -> String {
    let paid = brief(payments.survival(0.0), Probability);
    if payments.mean().is_infinite() {
        return format!(
            "{paid} of losses lead to a payment, but their tail is so heavy that the premium is \
             infinite until there is a maximum payment."
        );
    }
    format!(
        "The expected cost of a loss is {} with this deductible and {} with none, and {paid} of \
         losses lead to a payment.",
        money(payments.mean()),
        money(cover.full_premium),
    )
}

/// Terms for the other kinds of deductible that are comparable with the chosen one.
struct Terms {
    chosen: Deductible,
    amount: f64,
    share: f64,
}

impl Terms {
    fn like(chosen: Deductible, cover: &Cover) -> Self {
        let (amount, share) = match chosen {
            Deductible::None => (0.0, 0.2),
            Deductible::Fixed { amount } | Deductible::Franchise { amount } => (amount, 0.2),
            Deductible::Proportional { share } => (0.0, share),
            Deductible::LimitedProportional { share, minimum, .. } => (5.0 * minimum, share),
            Deductible::Disappearing { start, .. } => (5.0 * start, 0.2),
        };
        let amount = if amount > 0.0 { amount } else { significant(cover.losses.typical(), 1) };
        Self { chosen, amount, share }
    }

    /// One deductible of each kind. The chosen kind keeps its own terms.
    fn five_kinds(&self) -> [Deductible; 5] {
        let Self { chosen, amount, share } = *self;
        let (low, high) = (amount / 5.0, 2.0 * amount);
        let kinds = [
            Deductible::Fixed { amount },
            Deductible::Franchise { amount },
            Deductible::Proportional { share },
            Deductible::LimitedProportional { share, minimum: low, maximum: Some(high) },
            Deductible::Disappearing { start: low, end: high },
        ];
        kinds.map(|kind| if kind.name() == chosen.name() { chosen } else { kind })
    }
}
