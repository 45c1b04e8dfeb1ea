//! The portfolio beside the liability.

use super::flows::Date;
use super::inputs::Criterion;
use super::{Replica, error_on};
use crate::math::dot;
use crate::report::Unit::{CalendarYear, Money, Number};
use crate::report::{Axis, Chart, Estimate, Series, Style, Table};

const MOST_POINTS: usize = 1000;

fn date_axis(replica: &Replica) -> Axis {
    let times = || replica.flows.dates.iter().map(|date| date.time);
    let axis = Axis::new("Date", if times().all(|time| time > 1500.0) { CalendarYear } else { Number });
    if times().all(|time| time.fract() == 0.0) { axis.whole() } else { axis }
}

pub fn values(replica: &Replica) -> Chart {
    let (owed, paid) = (&replica.terminal.liability, replica.terminal.paid(&replica.chosen().holdings));
    let cloud = |label: &str, weights: &[f64]| {
        let chosen: Vec<usize> = (0..owed.len()).filter(|scenario| weights[*scenario] > 0.0).collect();
        Series::scatter(
            label,
            chosen
                .iter()
                .step_by(chosen.len().div_ceil(MOST_POINTS))
                .map(|scenario| (owed[*scenario], paid[*scenario])),
        )
    };
    let mut series = vec![cloud("Fitted scenarios", &replica.fitted)];
    series.extend(replica.held_out.as_ref().map(|weights| cloud("Held out", weights)));
    let drawn = Series::all_xs(&series);
    let ends = [drawn.first(), drawn.last()].into_iter().flatten().map(|end| (*end, *end));
    series.push(Series::new("A perfect match", ends).styled(Style::Dashed));
    let (x, y) = (Axis::new("Present value of the liability", Money), Axis::new("Of the portfolio", Money));
    Chart::of_series("Each scenario's value", x, y, series)
}

fn errors(replica: &Replica, criterion: Criterion) -> Vec<Estimate> {
    let solution = &replica.solutions[criterion as usize];
    replica
        .flows
        .dates
        .iter()
        .map(|date| replica.estimate(error_on(date, &solution.holdings, &replica.fitted), solution))
        .collect()
}

pub fn error_by_date(replica: &Replica) -> Chart {
    let line = |criterion: Criterion| {
        let points = replica
            .flows
            .dates
            .iter()
            .zip(errors(replica, criterion))
            .map(|(date, error)| (date.time, error.value));
        // It ignores dates, and its errors would dwarf the others'.
        Series::new(criterion.label(), points)
            .hidden(criterion == Criterion::Terminal && replica.criterion != criterion)
    };
    Chart::of_series(
        "The error on each date",
        date_axis(replica),
        Axis::new("Root mean square error", Money),
        Criterion::ALL.map(line),
    )
}

/// The 5% point and the 95% point.
fn band(values: &[f64], weights: &[f64]) -> [f64; 2] {
    let mut rising: Vec<(f64, f64)> =
        values.iter().copied().zip(weights.iter().copied()).filter(|(_, weight)| *weight > 0.0).collect();
    rising.sort_by(|one, other| one.0.total_cmp(&other.0));
    [0.05, 0.95].map(|level| {
        let mut below = 0.0;
        let reaches = |(_, weight): &&(f64, f64)| {
            below += weight;
            below >= level
        };
        rising.iter().find(reaches).map_or(f64::NAN, |(value, _)| *value)
    })
}

pub fn cash_flows(replica: &Replica) -> Chart {
    let line = |label: &str, is_portfolio: bool| {
        let of_date = |date: &Date| {
            let values =
                if is_portfolio { date.paid(&replica.chosen().holdings) } else { date.liability.clone() };
            let [low, high] = band(&values, &replica.fitted);
            ((date.time, dot(&values, &replica.fitted)), (date.time, low, high))
        };
        let (means, bands): (Vec<_>, Vec<_>) = replica.flows.dates.iter().map(of_date).unzip();
        Series::new(label, means).with_band(bands)
    };
    let series = [line("Liability", false), line("Portfolio", true).styled(Style::Dashed)];
    Chart::of_series(
        "Cash flows: mean, and 5% to 95%",
        date_axis(replica),
        Axis::new("Discounted cash flow", Money),
        series,
    )
}

pub fn holdings(replica: &Replica) -> Table {
    let mut table = Table::by("Holdings under each criterion", "Instrument")
        .with_columns(Number, Criterion::ALL.map(Criterion::label));
    for (place, name) in replica.flows.names.iter().enumerate() {
        let held = replica
            .solutions
            .iter()
            .map(|found| Number.of(Estimate::numerical(found.holdings[place], found.errors[place])));
        table.row_for(name.as_str(), held);
    }
    table
}

pub fn scores(replica: &Replica) -> Table {
    let mut table = Table::by("Each portfolio, scored by all three criteria", "Fitted by")
        .with_columns(Money, Criterion::ALL.map(Criterion::label))
        .with_columns(Money, ["Its value"]);
    for (fitted_by, solution) in Criterion::ALL.into_iter().zip(&replica.solutions) {
        let scores = Criterion::ALL.map(|criterion| replica.score(solution, criterion, &replica.fitted));
        table.row_for(
            fitted_by.label(),
            scores.into_iter().chain([replica.value_of(solution)]).map(|found| Money.of(found)),
        );
    }
    table
}

pub fn dates(replica: &Replica) -> Table {
    let mut table = Table::new("The error on each date", [("Date", date_axis(replica).unit)])
        .with_columns(Money, Criterion::ALL.map(Criterion::label));
    let found = Criterion::ALL.map(|criterion| errors(replica, criterion));
    for (place, date) in replica.flows.dates.iter().enumerate() {
        table.row_for(date.time, found.iter().map(|errors| Money.of(errors[place])));
    }
    table
}
