//! The market in each of several years, and what it would have been had one parameter stood still.

use std::cell::LazyCell;

use super::charts::share_axis;
use super::continuum::Continuum;
use super::inputs::{US_CREDIT, US_YEARS, Year};
use super::market::{Pool, Population, Terms, settled, share_of};
use crate::report::Unit::{CalendarYear, Money, Probability};
use crate::report::{Axis, Cell, Chart, ReportBuilder, Series, Style, Table};
use crate::scenario::Error;

struct Outcome {
    year: f64,
    terms: Terms,
    /// As it was, with the first year's shape, and with the first year's scale.
    pools: [Option<Pool>; 3],
}

pub fn add(
    years: &[Year],
    uninsured_limit: f64,
    terms: Terms,
    report: &mut ReportBuilder,
) -> Result<(), Error> {
    if let Some(row) = years.windows(2).position(|pair| pair[1].year <= pair[0].year) {
        return Err(Error::input(&format!("years.{}.year", row + 1), "The years must rise."));
    }
    if years.iter().any(|year| US_YEARS.contains(year)) {
        report.credit([US_CREDIT]);
        report.explain("The US years are in dollars, so their results hold only if r and κ are too.");
    }
    let continuum =
        |year: &Year| Continuum { shape: year.shape, scale: year.scale / year.markup, uninsured_limit };
    let outcome = |year: &Year| {
        let (own, first, terms) =
            (continuum(year), continuum(&years[0]), Terms { subsidy: year.subsidy, ..terms });
        let cases = [own, Continuum { shape: first.shape, ..own }, Continuum { scale: first.scale, ..own }];
        Outcome { year: year.year.into(), terms, pools: cases.map(|case| settled(&case.equilibria(terms))) }
    };
    let outcomes = LazyCell::new(|| years.iter().map(outcome).collect::<Vec<_>>());
    let labels = [
        "Insured share".to_owned(),
        format!("With the shape of {}", years[0].year),
        format!("With the scale of {}", years[0].year),
    ];
    report.chart("by_year", || chart(&outcomes, &labels));
    report.table("years", || table(&outcomes, &labels));
    Ok(())
}

fn chart(outcomes: &[Outcome], labels: &[String; 3]) -> Chart {
    let series = labels.iter().enumerate().map(|(case, label)| {
        let series =
            Series::new(label, outcomes.iter().map(|outcome| (outcome.year, share_of(outcome.pools[case]))));
        series.styled(if case == 0 { Style::Line } else { Style::Dashed })
    });
    Chart::of_series("Insured share by year", Axis::new("Year", CalendarYear).whole(), share_axis(), series)
}

fn table(outcomes: &[Outcome], labels: &[String; 3]) -> Table {
    let mut table = Table::new(
        "The market by year",
        [("Year", CalendarYear), ("Premium", Money), ("Subsidy per head", Money)],
    )
    .with_columns(Probability, labels);
    for Outcome { year, terms, pools } in outcomes {
        let amounts = [pools[0].map(|pool| terms.premium(pool.cost)), Some(terms.subsidy_cost(pools[0]))];
        table.row_for(
            *year,
            amounts.map(Cell::from).into_iter().chain(pools.map(|pool| share_of(pool).into())),
        );
    }
    table
}
