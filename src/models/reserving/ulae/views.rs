//! The charts and the tables.

use super::Study;
use super::book::{Book, Origin, cumulative, growing};
use super::inputs::Claims;
use crate::math::grid::{including, linear};
use crate::report::Unit::{Fraction, Money, Number};
use crate::report::{Axis, Cell, Chart, Series, Style, Table};

pub fn patterns(study: &Study) -> Chart {
    let book = &study.book;
    let curve = |label: &str, pattern: &[f64]| {
        let ends = [0.0].into_iter().chain(cumulative(pattern));
        Series::new(label, ends.enumerate().map(|(years, share)| (years as f64, share)))
    };
    let series = [
        curve("Handling costs", &book.cost_pattern(study.inputs.registration_share)),
        curve("Claims reported", &book.reporting).styled(Style::Dashed),
        curve("Claims paid", &book.payment).styled(Style::Dashed),
    ];
    let x = Axis::new("Years since the accident year began", Number).whole();
    Chart::of_series("How the costs arise", x, Axis::new("Share of the ultimate so far", Fraction), series)
}

pub fn by_growth(study: &Study) -> Chart {
    let own = if let Claims::Growing { growth, .. } = study.inputs.claims { Some(growth) } else { None };
    let excess = |growth: f64| {
        let origins = growing(1.0, growth, study.book.payment.len() as u32);
        let book = Book { origins, triangle: None, ..study.book.clone() };
        book.overstatement(study.inputs.registration_share, 1).ok().map(|factor| factor - 1.0)
    };
    let growths = including(linear(own.unwrap_or(0.0).min(-0.2), own.unwrap_or(0.0).max(0.3), 50), own);
    let (x, y) =
        (Axis::new("Steady growth a year", Fraction), Axis::new("Overstatement of the reserve", Fraction));
    let chart = Chart::of_series(
        "What growth does to the ratio",
        x,
        y,
        [Series::graph("Overstatement", &growths, excess)],
    );
    own.into_iter().fold(chart, |chart, growth| chart.mark("This growth", growth, excess(growth)))
}

pub fn cash_flows(study: &Study) -> Chart {
    let flows = (1..).map(f64::from).zip(study.book.flows(&study.costs));
    let (x, y) = (Axis::new("Years ahead", Number).whole(), Axis::new("Handling costs", Money));
    Chart::of_series(
        "The reserve as it is spent",
        x,
        y,
        [Series::new("Handling costs", flows).styled(Style::Columns)],
    )
}

pub fn by_origin(study: &Study) -> Table {
    let book = &study.book;
    let labels =
        ["Ultimate", "Claims reserve", "Not yet reported", "Reported, not settled", "Handling reserve"];
    let mut table = Table::by("By accident year", "Accident year").with_columns(Money, labels);
    let amounts = |origins: &[Origin]| {
        let sum = |pattern: &[f64]| origins.iter().map(|origin| origin.outstanding(pattern)).sum::<f64>();
        let (unpaid, unreported) = (sum(&book.payment), sum(&book.reporting));
        [
            origins.iter().map(|origin| origin.ultimate).sum(),
            unpaid,
            unreported,
            unpaid - unreported,
            sum(&study.costs),
        ]
    };
    for origin in &book.origins {
        table.row_for(origin.name.as_str(), amounts(std::slice::from_ref(origin)));
    }
    table.row_for("Total", amounts(&book.origins));
    table
}

pub fn by_lag(study: &Study) -> Table {
    let book = &study.book;
    let ultimate = book.origins[book.origins.len() - 1].ultimate;
    let mut table = Table::new("The latest accident year, lag by lag", [("Lag", Number)])
        .with_columns(Fraction, ["Reported", "Paid"])
        .with_columns(Money, ["Claims paid", "Handling costs", "Both", "Handling reserve before"]);
    for (lag, (paid, cost)) in book.payment.iter().zip(&study.costs).enumerate() {
        let amounts =
            [*paid, *cost, paid + cost, study.costs[lag..].iter().sum()].map(|share| ultimate * share);
        table.row([lag as f64, book.reporting[lag], *paid].into_iter().chain(amounts).map(Cell::from));
    }
    table
}
