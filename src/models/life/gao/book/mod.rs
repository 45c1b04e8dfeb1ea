//! The guarantees of a whole book of policies.

mod breakdown;
mod holding;
mod valuation;

use self::breakdown::Breakdown;
pub use self::holding::{Holding, synthetic_book};
use self::valuation::{Book, Total};
use super::charts::value_axis;
use super::{Inputs, add_time_value, tables};
use crate::math::grid::linear;
use crate::models::life::policy::Policy;
use crate::report::Unit::{Fraction, Money, Number};
use crate::report::format::counted;
use crate::report::format::{count, money, percent};
use crate::report::{Axis, Chart, ReportBuilder, Series, Style};
use crate::scenario::Error;

const STRESSES: u32 = 4;
/// The chart shifts rates by up to three points, in so many steps.
const SHIFT_STEPS: u32 = 12;

pub fn run(inputs: &Inputs, report: &mut ReportBuilder) -> Result<(), Error> {
    let book = Book::new(Policy::of_any_age(&inputs.policy)?, &inputs.book)?;
    let (units, mut total) = (book.unit_values(), Total::default());
    book.places.iter().for_each(|place| total.add(place, &units));
    add_figures(report, &total);
    add_notes(report, &book, inputs);

    let breakdown = Breakdown { book: &book, units: &units };
    report.chart("book_value_by_term", || breakdown.term_chart());
    report.chart("book_value_by_shift", || can_chart(&book).then(|| value_by_shift(&book, &total)));
    let stressed = |shift, factor| book.sum(&|policy| policy.stressed(shift, factor).value());
    report
        .table("stresses", || book.affords(STRESSES).then(|| tables::stresses(total.estimate(), &stressed)));
    report.table("book_by_guarantee", || breakdown.price_table());
    report.table("book_by_term", || breakdown.term_table());
    report.table("book_by_policy", || breakdown.policy_table());
    Ok(())
}

fn can_chart(book: &Book) -> bool {
    book.affords(SHIFT_STEPS + 1)
}

fn add_figures(report: &mut ReportBuilder, total: &Total) {
    let share =
        total.share().map(|share| format!(", or {} of the funds", percent(share.significant_value())));
    report.summary(format!(
        "The guarantees on {} are worth {} today{}.",
        counted(total.policies, "policy", "policies"),
        money(total.estimate().significant_value()),
        share.unwrap_or_default(),
    ));
    report.headline("value", "Value of the book's guarantees", Money.of(total.estimate()));
    report.headline("intrinsic_value", "Intrinsic value", Money.of(total.intrinsic));
    report.headline("value_share", "Share of the funds", Fraction.of(total.share()));
    report.headline("total_fund", "Funds today", Money.of(total.fund));
    add_time_value(report, total.estimate(), total.intrinsic);
    report.figure("policies", "Policies", Number.of(f64::from(total.policies)));
}

fn add_notes(report: &mut ReportBuilder, book: &Book, inputs: &Inputs) {
    let longest = book.contracts.iter().map(|contract| contract.term).max().unwrap_or(0);
    Policy { term: longest, ..book.usual.clone() }.warn_of_negative_rates(report);
    if !inputs.history.is_empty() {
        report.warn("Past yields apply to a single policy, and are not used for a book.");
    }
    if !can_chart(book) {
        let left_out = if book.affords(STRESSES) { "is" } else { "and the stresses are" };
        report.explain(format!(
            "With {} different contracts, the chart against interest rates {left_out} left out to save time. \
             Change the curve or the mortality to see their effect.",
            count(book.contracts.len() as u32)
        ));
    }
}

fn value_by_shift(book: &Book, total: &Total) -> Chart {
    let shifts = linear(-0.03, 0.03, SHIFT_STEPS as usize);
    let line = |label: &str, value: fn(&Policy) -> f64| {
        Series::graph(label, &shifts, |shift| {
            book.sum(&|policy| value(&policy.stressed(shift, 1.0)).into()).value
        })
    };
    let intrinsic = line("Intrinsic value", |policy| policy.intrinsic_value());
    let series = [line("Value", |policy| policy.sketch()), intrinsic.styled(Style::Dashed)];
    let x = Axis::new("Shift of every rate", Fraction);
    Chart::of_series("The book's value as interest rates move", x, value_axis(), series).mark(
        "Today",
        0.0,
        total.value,
    )
}
