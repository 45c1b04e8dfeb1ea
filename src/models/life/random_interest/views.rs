//! What can be drawn and tabulated without simulating.

use super::book::Book;
use super::recursion::Recursion;
use crate::math::grid::{geometric, linear};
use crate::math::special::{normal_cdf, normal_upper_quantile};
use crate::report::Unit::{Fraction, Money, Number, Probability, Years};
use crate::report::{Answer, Axis, Chart, Estimate, Refusal, Series, Style, Table, borrowed, value_of};

pub const LEVELS: [f64; 6] = [0.9, 0.95, 0.975, 0.99, 0.995, 0.999];

pub fn cost_axis() -> Axis {
    Axis::new("Present value of the cost per policy", Money)
}

pub fn comonotonic(book: &Book, level: f64) -> Answer {
    Ok(Estimate::approximation(book.limit.comonotonic()(-normal_upper_quantile(level))))
}

pub fn by_policies(book: &Book) -> Chart {
    let (floor, own) = (book.limit.variance(), book.mortality_variance());
    let deviation = |policies: f64| (floor + own / policies).sqrt();
    let held = book.policies.map(f64::from);
    let sizes = geometric(1.0, held.unwrap_or(1.0).max(1e6), 60);
    let series = [
        Series::graph("Mortality and interest", &sizes, deviation),
        Series::graph("Interest alone", &sizes, |_| floor.sqrt()).styled(Style::Dashed),
    ];
    let (x, y) =
        (Axis::new("Policies", Number).log(), Axis::new("Standard deviation per policy", Money).log());
    Chart::of_series("What pooling can remove", x, y, series).mark(
        "This portfolio",
        held.unwrap_or(1.0),
        held.map(deviation),
    )
}

pub fn approximations(book: &Book, recursion: &Result<Recursion, Refusal>) -> Chart {
    let (scores, quantile) = (linear(-2.5, 3.5, 60), book.limit.comonotonic());
    let costs: Vec<f64> = scores.iter().map(|score| quantile(*score)).collect();
    let by_recursion = |cost| Some(1.0 - value_of(&recursion.as_ref().ok()?.probability(cost))?);
    let series = [
        Series::new("Comonotonic", costs.iter().copied().zip(scores.iter().map(|score| normal_cdf(-score)))),
        Series::graph("Parker's recursion", &costs, by_recursion).styled(Style::Dashed),
    ];
    let y = Axis::new("Chance of costing more", Probability).log();
    Chart::of_series("Two approximations, for endless policies", cost_axis(), y, series)
}

pub fn right_tail(book: &Book, recursion: &Result<Recursion, Refusal>) -> Table {
    let endless = if book.policies.is_some() { ", endless policies" } else { "" };
    let mut table = Table::new("The premium that suffices", [("With the chance", Fraction)]).with_columns(
        Money,
        ["Parker's recursion", "Comonotonic"].map(|method| format!("{method}{endless}")),
    );
    for level in LEVELS {
        let found =
            [borrowed(recursion).and_then(|recursion| recursion.quantile(level)), comonotonic(book, level)];
        table.row_for(level, found.map(|found| Money.of(found)));
    }
    table
}

pub fn moments(book: &Book) -> Table {
    let mut table = Table::new("Moments of the cost by term, for endless policies", [("Term", Years)])
        .with_columns(Money, ["Mean", "Standard deviation"])
        .with_columns(Number, ["Skewness"])
        .with_columns(Money, ["Recursion's standard deviation"])
        .with_columns(
            Number,
            [
                "Recursion's skewness",
                "Correlation of y with the year before",
                "Of the last discount with the cost",
            ],
        );
    for term in (1..=book.term()).filter(|term| *term <= 5 || term % 5 == 0 || *term == book.term()) {
        let exact = book.limit_for(term);
        let both = [&exact, &exact.as_markov()]
            .map(|sum| [Money.of(sum.variance().sqrt()), Number.of(sum.skewness())]);
        let diagnostics = exact.diagnostics().map(|found| Number.of(found));
        table.row_for(
            term as f64,
            [Money.of(exact.mean())].into_iter().chain(both.concat()).chain(diagnostics),
        );
    }
    table
}
