//! The capital under every rule, by term and by market.

use super::capital::{Guarantee, Rule};
use super::inputs::{Measure, Schedule};
use crate::math::grid::{including, linear};
use crate::report::Unit::{Fraction, Money, Years};
use crate::report::{Axis, Chart, Series, Style, Table};

const MEASURES: [Measure; 2] = [Measure::Var, Measure::Tvar];
const USUAL_TERMS: u32 = 45;

/// The chosen one first.
fn schedules(guarantee: Guarantee) -> impl Iterator<Item = Schedule> {
    let chosen = guarantee.inputs.schedule;
    let usual = [Schedule::Constant, Schedule::Linear, Schedule::Square, Schedule::Exponential];
    [chosen].into_iter().chain(usual.into_iter().filter(move |schedule| *schedule != chosen))
}

fn all_rules(guarantee: Guarantee) -> impl Iterator<Item = Rule> {
    schedules(guarantee).map(Rule::Iterated).chain([Rule::Expected, Rule::Static])
}

/// Of the chosen measure. Only the positive part is drawn.
fn chart<'a>(
    title: &str,
    x: Axis,
    guarantee: Guarantee<'a>,
    places: &[f64],
    at: impl Fn(f64) -> Guarantee<'a>,
) -> Chart {
    let measure = guarantee.inputs.measure;
    let line = |rule: Rule| {
        let series = Series::graph(rule.label(), places, |place| {
            at(place).capital(measure, rule).ok().map(|capital| capital.max(0.0))
        });
        series.styled(if matches!(rule, Rule::Iterated(_)) { Style::Line } else { Style::Dashed })
    };
    Chart::of_series(
        format!("Capital by {}, {title}", measure.label()),
        x,
        Axis::new("Capital, if any", Money),
        all_rules(guarantee).map(line),
    )
}

pub fn by_term(guarantee: Guarantee) -> Chart {
    let terms: Vec<f64> = (1..=guarantee.term.max(USUAL_TERMS)).map(f64::from).collect();
    chart("at the start of each term", Axis::new("Term", Years), guarantee, &terms, |term| {
        guarantee.afresh(term as u32)
    })
    .rule("This term", f64::from(guarantee.term))
}

pub fn by_drift(guarantee: Guarantee) -> Chart {
    let drifts =
        including(linear(guarantee.drift.min(0.0), guarantee.drift.max(0.12), 40), [guarantee.drift]);
    chart("against the drift", Axis::new("Drift of stocks", Fraction), guarantee, &drifts, |drift| {
        Guarantee { drift, ..guarantee }
    })
    .rule("This drift", guarantee.drift)
}

pub fn by_volatility(guarantee: Guarantee) -> Chart {
    let volatilities = including(linear(0.0, guarantee.volatility.max(0.4), 40), [guarantee.volatility]);
    let x = Axis::new("Volatility of stocks", Fraction);
    chart("against the volatility", x, guarantee, &volatilities, |volatility| Guarantee {
        volatility,
        ..guarantee
    })
    .rule("This volatility", guarantee.volatility)
}

pub fn levels(guarantee: Guarantee) -> Chart {
    let longest = guarantee.term.max(guarantee.inputs.threshold + 2);
    let line = |schedule: Schedule| {
        let point = |left: u32| (f64::from(left), guarantee.level(guarantee.inputs.measure, schedule, left));
        Series::new(Rule::Iterated(schedule).label(), (1..=longest).map(point))
    };
    Chart::of_series(
        "Each year's level",
        Axis::new("Years left", Years).whole(),
        Axis::new("Level", Fraction),
        schedules(guarantee).map(line),
    )
}

pub fn rules(guarantee: Guarantee) -> Table {
    let mut table = Table::by("This guarantee's capital under each rule", "Rule")
        .with_columns(Money, MEASURES.map(Measure::label));
    for rule in all_rules(guarantee) {
        table.row_for(rule.label(), MEASURES.map(|measure| Money.of(guarantee.capital(measure, rule))));
    }
    table
}

pub fn terms(guarantee: Guarantee) -> Table {
    let rules = [
        ("Iterated", Rule::Iterated(guarantee.inputs.schedule)),
        ("Expected", Rule::Expected),
        ("Static", Rule::Static),
    ];
    let columns = rules.map(|(label, _)| MEASURES.map(|measure| format!("{label} {}", measure.label())));
    let mut table =
        Table::new("Capital at the start, by term", [("Term", Years)]).with_columns(Money, columns.concat());
    for term in (1..=guarantee.term.max(USUAL_TERMS))
        .filter(|term| *term <= 10 || term % 5 == 0 || *term == guarantee.term)
    {
        let cells = rules
            .map(|(_, rule)| MEASURES.map(|measure| Money.of(guarantee.afresh(term).capital(measure, rule))));
        table.row_for(f64::from(term), cells.concat());
    }
    table
}
