//! The response to a shock, and the book at other rates and margins.

use super::Inputs;
use super::book::Book;
use crate::math::grid::{including, linear};
use crate::math::{exp, expm1};
use crate::report::Unit::{Fraction, Money, Years};
use crate::report::format::percent;
use crate::report::{Axis, Cell, Chart, ReportBuilder, Series, Style, Table};

pub fn add_charts(inputs: &Inputs, report: &mut ReportBuilder, book: Book) {
    let deposits = inputs.deposits;
    report.chart("by_shock", || by_shock(inputs, book));
    report.chart("rate_response", || rate_response(inputs.shock, book.facing(inputs.shock)));
    report.chart("balance_response", || balance_response(inputs, book.facing(inputs.shock)));
    report.chart("value_by_rate", || {
        family(book, Axis::new("Value", Money), |book| Some(deposits * book.value()))
    });
    report.chart("duration_by_rate", || family(book, Axis::new("Duration", Years), Book::duration));
    report.chart("extra_duration_by_rate", || {
        family(book, Axis::new("Extra duration", Years), |book| {
            Some(book.duration()? - 1.0 / book.discount_rate())
        })
    });
    report.chart("hedge_by_rate", || {
        family(book, Axis::new("Long bonds", Money), |book| Some(deposits * book.long_bonds()))
    });
}

fn rate_response(shock: f64, book: Book) -> Chart {
    let times = linear(0.0, 5.0 / book.rate_speed, 60);
    let series = [
        Series::graph("Savings rate", &times, |time| {
            book.savings_rate() - book.pass_through * shock * expm1(-book.rate_speed * time)
        }),
        Series::graph("Discount rate", &times, |_| book.rate + shock).styled(Style::Dashed),
    ];
    let (x, y) = (Axis::new("Years", Years), Axis::new("Rate", Fraction));
    Chart::of_series("The savings rate after the change", x, y, series)
}

fn balance_response(inputs: &Inputs, book: Book) -> Chart {
    let settled = book.lowest_time().map_or(4.0 / book.balance_speed, |time| 10.0 * time);
    let times = linear(0.0, settled.min(3.0 / book.run_off), 100);
    let line = |label: &str, shock: f64| {
        Series::graph(label, &times, |time| {
            let kept = 1.0 - shock * book.drain(time);
            (kept >= 0.0).then(|| inputs.deposits * kept * exp(-book.run_off * time))
        })
    };
    let unchanged = (book.run_off > 0.0).then(|| line("With no change", 0.0).styled(Style::Dashed));
    let (x, y) = (Axis::new("Years", Years), Axis::new("Balance", Money));
    let series = [line("Balance", inputs.shock)].into_iter().chain(unchanged);
    Chart::of_series("The balance after the change", x, y, series)
}

fn by_shock(inputs: &Inputs, book: Book) -> Chart {
    let shocks = including(
        linear((-0.5 * book.discount_rate()).max(-0.03).min(inputs.shock), inputs.shock.max(0.03), 60),
        [0.0],
    );
    let series = [
        Series::graph("Revalued", &shocks, |shock| inputs.shocked(book, shock).ok()),
        Series::graph("By the duration", &shocks, |shock| {
            inputs.deposits * (book.value() + shock * book.slope())
        })
        .styled(Style::Dashed),
    ];
    let (x, y) = (Axis::new("Lasting change in rates", Fraction), Axis::new("Value to the bank", Money));
    Chart::of_series("The value after a change in rates", x, y, series).mark(
        "This change",
        inputs.shock,
        inputs.shocked(book, inputs.shock).ok(),
    )
}

/// Against the rate, at this margin and two others.
fn family(book: Book, y: Axis, measure: impl Fn(Book) -> Option<f64>) -> Chart {
    let rates = linear(book.rate / 2.0, 2.0 * book.rate, 50);
    let margins = if book.margin > 0.0 {
        [1.0, 0.5, 2.0].map(|multiple| multiple * book.margin)
    } else {
        [0.0, 0.005, 0.01]
    };
    let line = |margin: f64| {
        Series::graph(format!("Margin {}", percent(margin)), &rates, |rate| {
            Some(Book { rate, margin, ..book }).filter(|book| !book.is_below_floor()).and_then(&measure)
        })
    };
    let title = format!("{} against the rate", y.label);
    Chart::of_series(title, Axis::new("Discount rate", Fraction), y, margins.map(line)).mark(
        "This book",
        book.rate,
        measure(book),
    )
}

pub fn parts(inputs: &Inputs, book: Book) -> Table {
    let mut table = Table::by("Where the duration comes from", "Effect")
        .with_columns(Money, ["Change in value, for 0.01% more"])
        .with_columns(Years, ["Duration"]);
    let labels =
        ["The margin is discounted more", "The savings rate lags", "Savers leave meanwhile", "Together"];
    for (label, slope) in labels.into_iter().zip(book.slopes().into_iter().chain([book.slope()])) {
        table.row_for(
            label,
            [
                Cell::from(1e-4 * inputs.deposits * slope),
                book.duration().map(|_| -slope / book.value()).into(),
            ],
        );
    }
    table
}

pub fn shocks(inputs: &Inputs, book: Book) -> Table {
    let mut table =
        Table::new("Parallel shocks", [("Change in rates", Fraction), ("Value", Money), ("Gain", Money)]);
    for shock in [-0.02, -0.01, 0.01, 0.02] {
        let value = inputs.shocked(book, shock);
        table.row_for(
            shock,
            [Money.of(&value), Money.of(value.map(|value| value - inputs.deposits * book.value()))],
        );
    }
    table
}
