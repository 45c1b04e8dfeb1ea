//! The charts and tables of the numbers of claims.

use super::inputs::Linkage;
use super::shocks::Shocks;
use crate::math::grid::{including, linear};
use crate::report::Unit::{Number, Probability, Years};
use crate::report::{Answer, Axis, Chart, Estimate, HeatMap, Series, Style, Table};
use crate::risk::count::Law;

/// Fatal shocks are listed for at most so many lines.
const MOST_LISTED: usize = 6;
const CELLS: f64 = 36.0;

/// The chosen case first, and separate lines last.
pub fn cases(shocks: &Shocks) -> [(&'static str, Shocks); 3] {
    let mut cases = [
        ("Independent hits", shocks.linked(Linkage::Independent)),
        ("Hits together", shocks.linked(Linkage::Comonotonic)),
        ("Separate lines", shocks.separated()),
    ];
    cases.swap(0, usize::from(shocks.linkage == Linkage::Comonotonic));
    cases
}

pub fn exceedance(shocks: &Shocks, years: f64, count: f64) -> Answer {
    shocks.count(years).up_to_amount(count + 0.5)?.exceedance(count + 0.5)
}

/// The chance of more than each of some counts around the threshold, in each case.
pub fn tails(shocks: &Shocks, threshold: f64) -> Vec<Series> {
    let moments = shocks.count(shocks.horizon).cumulants;
    let reach = |deviations: f64| (moments.mean + deviations * moments.variance.sqrt()).ceil();
    let (from, to) =
        (moments.mean.min(threshold).floor(), reach(4.0).max(threshold.min(reach(6.0))).max(4.0));
    let mut counts: Vec<f64> =
        including(linear(from, to, 60), [threshold]).into_iter().map(f64::round).collect();
    counts.dedup();
    let series = |(name, case): (&str, Shocks)| {
        let distribution = case.count(case.horizon).up_to_amount(to + 0.5).ok();
        Series::graph(name, &counts, |count| {
            distribution.as_ref()?.exceedance(count + 0.5).ok().and_then(Estimate::drawable)
        })
    };
    cases(shocks).map(series).into()
}

fn count_axis() -> Axis {
    Axis::new("Number of claims k", Number).whole()
}

pub fn tail_chart(tails: &[Series], threshold: f64) -> Chart {
    let series = tails
        .iter()
        .enumerate()
        .map(|(place, series)| series.clone().styled(if place == 2 { Style::Dashed } else { Style::Line }));
    let chart = Chart::of_series(
        "How likely many claims are",
        count_axis(),
        Axis::new("Chance of more than k", Probability).log(),
        series,
    );
    chart.mark("This threshold", threshold, tails[0].at(threshold))
}

pub fn ratio_chart(tails: &[Series]) -> Chart {
    let ratios = |series: &Series| {
        Series::new(
            &series.label,
            series.points.iter().map(|&(count, chance)| {
                (count, chance.zip(tails[2].at(count)).map(|(own, base)| own / base))
            }),
        )
    };
    let y = Axis::new("Times as likely as with separate lines", Number).log();
    Chart::of_series("What independence misses", count_axis(), y, tails[..2].iter().map(ratios))
}

/// The bivariate Poisson law of the first two lines: each has claims of its own, and they share the rest.
pub fn joint(shocks: &Shocks) -> Option<Chart> {
    let names = shocks.lines.get(..2)?;
    let [first, second, both] =
        [&[0][..], &[1], &[0, 1]].map(|lines| shocks.horizon * shocks.rate_of_all(lines));
    let [own_first, own_second, shared] = [first - both, second - both, both]
        .map(|mean| Law::Poisson { mean: mean.max(1e-300) }.probabilities(200_000));
    let counts = |mean: f64| {
        let (from, to) =
            ((mean - 3.5 * mean.sqrt()).max(0.0).floor(), (mean + 3.5 * mean.sqrt()).ceil().max(3.0));
        (from as usize..=to as usize)
            .step_by(((to - from) / CELLS).ceil() as usize)
            .map(|count| count as f64)
            .collect::<Vec<_>>()
    };
    let start = shared.iter().position(|chance| *chance > 1e-14).unwrap_or(0);
    let chance = |x: f64, y: f64| {
        let term = |common: usize| {
            Some(
                shared[common]
                    * own_first.get((x as usize).checked_sub(common)?)?
                    * own_second.get((y as usize).checked_sub(common)?)?,
            )
        };
        (start..shared.len()).filter_map(term).sum::<f64>()
    };
    let [x, y] = [0, 1].map(|line| Axis::new(format!("Claims in {}", names[line]), Number).whole());
    Some(Chart::of_heat(
        "The two counts together",
        x,
        y,
        HeatMap::graph("Probability", Probability, (counts(first), counts(second)), chance),
    ))
}

/// The kth claim has come by a time exactly if the count is k or more.
pub fn waiting(shocks: &Shocks, threshold: f64) -> Option<Chart> {
    let (usual, spread) =
        (shocks.horizon * (threshold + 1.0) / shocks.expected_claims(), 4.0 / (threshold + 1.0).sqrt());
    let times = linear(usual * (1.0 - spread).max(0.01), usual * (1.0 + 1.5 * spread), 24);
    let series = |(name, case): (&str, Shocks)| {
        Series::graph(name, &times, |years| exceedance(&case, years, threshold).ok().map(|found| found.value))
    };
    let (title, y) =
        (format!("When the count passes {threshold}"), Axis::new("Chance that it has", Probability));
    (threshold <= 2000.0)
        .then(|| Chart::of_series(title, Axis::new("Time", Years), y, cases(shocks).map(series)))
}

pub fn fatal_shocks(shocks: &Shocks) -> Option<Table> {
    let size = Some(shocks.lines.len()).filter(|size| *size <= MOST_LISTED)?;
    let mut sets: Vec<Vec<usize>> =
        (1..1_u32 << size).map(|set| shocks.places().filter(|line| set >> line & 1 == 1).collect()).collect();
    sets.sort_by_key(Vec::len);
    let mut table =
        Table::by("The equivalent shocks that always hit", "Lines hit").with_columns(Number, ["A year"]);
    for (set, rate) in sets.iter().map(|set| (set, shocks.rate_of_just(set))).filter(|(_, rate)| *rate > 0.0)
    {
        table.row_for(
            set.iter().map(|line| shocks.lines[*line].as_str()).collect::<Vec<_>>().join(", "),
            [rate],
        );
    }
    Some(table)
}
