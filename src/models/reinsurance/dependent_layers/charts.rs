use super::case::{APART, Case};
use super::inputs::{Dependence, Inputs};
use super::sum::Sum;
use super::year::{Chances, Year};
use crate::math::grid::{including, linear};
use crate::report::Unit::{Money, Number, Probability};
use crate::report::{Axis, Chart, Refusal, Series, Style, value_of};

/// The chosen case comes first.
pub fn sum(inputs: &Inputs, cases: &[Case], apart: Option<&Sum>) -> Option<Chart> {
    let sums: Vec<(&str, &Sum)> =
        cases.iter().filter_map(|case| Some((case.name(), case.sum().ok()?))).collect();
    let ends = sums.iter().filter_map(|(_, sum)| value_of(&sum.var(inputs.top_level())));
    let amounts = linear(0.0, ends.reduce(f64::max).filter(|end| *end > 0.0)?, 200);
    let curve = |label: &str, sum: &Sum| Series::graph(label, &amounts, |amount| sum.exceedance(amount));
    let curves = sums.iter().map(|(label, sum)| curve(label, sum));
    let series = curves.chain(apart.map(|sum| curve(APART, sum).styled(Style::Dashed)));
    let y = Axis::new("Probability of exceeding it", Probability)
        .log()
        .within((1.0 - inputs.top_level()) / 2.0, 1.0);
    let chart =
        Chart::of_series("The sum of the two layers", Axis::new("Total of both in a year", Money), y, series);
    Some(chart.mark("VaR", value_of(&cases[0].var(inputs.level)).unwrap_or(f64::NAN), 1.0 - inputs.level))
}

/// The dependence ratio of some `chances` as both retentions rise, with what it tends to for independent losses.
pub fn ratio(
    inputs: &Inputs,
    cases: &[Case],
    (title, limit): (&str, f64),
    chances: &dyn Fn(&Year) -> Result<Chances, Refusal>,
) -> Chart {
    let present = cases[0].year.pair.lowest_retention();
    let highest = if present > inputs.highest_retention { 2.0 * present } else { inputs.highest_retention };
    let retentions = including(linear(0.0, highest, 40), [present]);
    let ratio_at = |case: &Case, retention: f64| chances(&case.year.moved_to(retention)).ok()?.ratio().ok();
    let curves: Vec<Series> = cases
        .iter()
        .map(|case| Series::graph(case.name(), &retentions, |retention| ratio_at(case, retention)))
        .collect();
    let (marked, highest) =
        (curves[0].at(present), curves.iter().flat_map(Series::heights).map(|(_, y)| y).fold(0.0, f64::max));
    let independent = curves
        .iter()
        .any(|curve| curve.label == Dependence::Independent.name() && curve.heights().next().is_some());
    let limit = Series::graph("Limit for independent losses", &retentions, |_| independent.then_some(limit));
    let y = Axis::new("Dependence ratio", Number);
    let (x, y) = (Axis::new("Lower retention", Money), if highest > 20.0 { y.log() } else { y });
    Chart::of_series(title, x, y, curves.into_iter().chain([limit.styled(Style::Dashed)])).mark(
        "These layers",
        present,
        marked,
    )
}
