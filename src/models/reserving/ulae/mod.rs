//! The reserve for the cost of running the claims department, by the paid-to-paid method.

mod book;
mod inputs;
mod views;

pub use inputs::Inputs;
use serde_json::Value;

use self::book::{Book, cumulative};
use self::inputs::{Account, Ratio};
use crate::math::pow;
use crate::models::{Info, Model};
use crate::report::Unit::{Fraction, Money, Number};
use crate::report::format::{money, percent};
use crate::report::{Refusal, ReportBuilder};
use crate::scenario::Error;

impl Model for Inputs {
    const INFO: Info = Info {
        id: "ulae-reserve",
        area: "reserving",
        title: "Claims-handling reserve",
        question: "How much must be set aside to run the claims department until all past claims are settled?",
        keywords: "ULAE unallocated loss adjustment expenses CHE claims handling costs paid-to-paid New York \
                   method Kittel IBNYR RBNS IBNR",
        neighbours: &["chain-ladder", "tweedie-reserving"],
    };
    const REPRODUCES: &str = "Example 5.2";
    const CORRECTS: &str = "The costs at a lag";
    const ABOUT: &str = include_str!("about.md");

    fn presets() -> Vec<(&'static str, Value)> {
        inputs::presets()
    }

    fn run(&self, report: &mut ReportBuilder) -> Result<(), Error> {
        let study = Study::new(self)?;
        study.add_figures(report);
        study.warn(report);
        report.summary(study.summary());
        report.chart("patterns", || views::patterns(&study));
        report.chart("by_growth", || views::by_growth(&study));
        report.chart("cash_flows", || views::cash_flows(&study));
        report.table("by_origin", || views::by_origin(&study));
        report.table("by_lag", || views::by_lag(&study));
        if let Some(triangle) = &study.book.triangle {
            triangle.offer(report);
        }
        Ok(())
    }
}

struct Study<'a> {
    inputs: &'a Inputs,
    book: Book,
    ratio: f64,
    /// By lag, for each unit of the ultimate.
    costs: Vec<f64>,
}

fn total(years: &[Account], amount: fn(&Account) -> f64) -> f64 {
    years.iter().map(amount).sum()
}

impl<'a> Study<'a> {
    fn new(inputs: &'a Inputs) -> Result<Self, Error> {
        let ratio = match &inputs.ratio {
            Ratio::Given { value } => *value,
            Ratio::Accounts { years } => total(years, |year| year.expenses) / total(years, |year| year.paid),
        };
        let book = Book::new(inputs)?;
        let costs = book.cost_pattern(inputs.registration_share).iter().map(|share| ratio * share).collect();
        Ok(Self { inputs, book, ratio, costs })
    }

    fn reserve(&self) -> f64 {
        self.book.outstanding(&self.costs)
    }

    fn overstatement(&self) -> Result<f64, Refusal> {
        let years = if let Ratio::Accounts { years } = &self.inputs.ratio { years.len() } else { 1 };
        self.book.overstatement(self.inputs.registration_share, years)
    }

    fn present_value(&self) -> f64 {
        let yearly = (1.0 + self.inputs.cost_inflation) / (1.0 + self.inputs.discount_rate);
        let valued = |(year, cost): (usize, f64)| cost * pow(yearly, year as f64 + 0.5);
        self.book.flows(&self.costs).into_iter().enumerate().map(valued).sum()
    }

    /// It sets the costs against the mean of the paid and the incurred claims, and so takes r to be a half.
    fn kittel_reserve(&self, years: &[Account]) -> Result<f64, Refusal> {
        let incurred: Option<f64> = years.iter().map(|year| year.incurred).sum();
        let incurred = incurred.ok_or_else(|| Refusal::because("it needs every year's incurred claims"))?;
        let ratio = total(years, |year| year.expenses) / total(years, |year| year.paid).midpoint(incurred);
        Ok(ratio * self.book.outstanding(&self.book.cost_pattern(0.5)))
    }

    fn add_figures(&self, report: &mut ReportBuilder) {
        let (book, reserve) = (&self.book, self.reserve());
        let (claims, unreported) = (book.outstanding(&book.payment), book.outstanding(&book.reporting));
        let share =
            (claims > 0.0).then(|| reserve / claims).ok_or_else(|| Refusal::because("no claims are unpaid"));
        let corrected = self.overstatement().map(|factor| reserve / factor);
        report.headline("reserve", "Claims-handling reserve", Money.of(reserve));
        report.headline("corrected_reserve", "Corrected for growth", Money.of(corrected));
        report.headline("share_of_claims_reserve", "As a share of the claims reserve", Fraction.of(share));
        report.headline("claims_reserve", "Claims reserve", Money.of(claims));
        let is_valued = self.inputs.cost_inflation != 0.0 || self.inputs.discount_rate != 0.0;
        report.headline_if(
            is_valued,
            "present_value",
            "Inflated and discounted",
            Money.of(self.present_value()),
        );
        report.figure("unreported", "Not yet reported (IBNYR)", Money.of(unreported));
        report.figure("reported_unsettled", "Reported, not settled (RBNS)", Money.of(claims - unreported));
        report.figure("paid_to_paid_ratio", "Paid-to-paid ratio π", Fraction.of(self.ratio));
        report.figure(
            "correction_factor",
            "Observed ratio over the true one",
            Number.of(self.overstatement()),
        );
        if let Ratio::Accounts { years } = &self.inputs.ratio {
            report.figure(
                "kittel_reserve",
                "Reserve by Kittel's ratio",
                Money.of(self.kittel_reserve(years)),
            );
        }
    }

    fn warn(&self, report: &mut ReportBuilder) {
        let (reported, paid) = (cumulative(&self.book.reporting), cumulative(&self.book.payment));
        if self.book.payment.iter().any(|share| *share < -1e-12) {
            report.warn(
                "Some factors of the triangle are below 1, so its pattern has negative payments and costs.",
            );
        } else if let Some(lag) = (0..paid.len()).find(|lag| reported[*lag] < paid[*lag] - 1e-9) {
            report.warn(format!(
                "By lag {lag} more is paid than is reported, so the reported but unsettled claims are negative."
            ));
        }
        if self
            .book
            .triangle
            .as_ref()
            .is_some_and(|triangle| triangle.stride().is_ok_and(|stride| stride > 1))
        {
            report.warn("This triangle has several lags to an origin, but each lag is taken as a year of the patterns.");
        }
    }

    fn summary(&self) -> String {
        let claims = money(self.book.outstanding(&self.book.payment));
        let growth = match self.overstatement() {
            Ok(factor) if (factor - 1.0).abs() > 5e-4 => {
                let verb = if factor > 1.0 { "overstates" } else { "understates" };
                format!(
                    " With this change in volume, an observed ratio {verb} it by {}.",
                    percent((factor - 1.0).abs())
                )
            }
            _ => String::new(),
        };
        format!(
            "Handling the {claims} of claims that are still to be paid will cost {}.{growth}",
            money(self.reserve())
        )
    }
}
