use super::{Inputs, Study};
use crate::math::grid::{including, linear, significant};
use crate::math::random::Random;
use crate::report::Unit::{Money, Number, Probability, Years};
use crate::report::format::money;
use crate::report::{Axis, Chart, Series, Style};
use crate::risk::ruin::dynamic::{Follower, Retention, Solution};

const SAMPLE_PATHS: usize = 4;
/// A sample path lasts for so many expected claims.
const PATH_CLAIMS: f64 = 25.0;

fn capital_axis() -> Axis {
    Axis::new("Capital s", Money)
}

pub fn retention(inputs: &Inputs, solution: &Solution) -> Chart {
    let limit = solution.limit.retention;
    let usual = || significant((3.0 * limit).max(1.25 * inputs.capital).min(20.0 * limit), 2);
    let reach = inputs.chart_capital.unwrap_or_else(usual);
    let mut strategy = solution.strategy();
    strategy.retain(|(capital, _)| *capital < reach);
    strategy.push((reach, solution.retention(reach)));
    let amounts = strategy.iter().map(|&(capital, retention)| (capital, retention.amount(capital)));
    let best = Series::new("Best retention", parted(amounts.collect()));
    let top = 1.25 * best.heights().map(|(_, amount)| amount).fold(limit.min(reach), f64::max);
    let uncovered = strategy
        .iter()
        .map(|&(capital, kind)| (capital, if kind == Retention::NoCover { top } else { f64::NAN }));
    let series = [
        best,
        Series::new("No cover", parted(uncovered.collect())).styled(Style::Area),
        Series::graph("Equal to the capital", &[0.0, top.min(reach)], |capital| capital)
            .styled(Style::Dashed),
        Series::graph("Limit", &[0.0, reach], |_| solution.cover_lasts().then_some(limit))
            .styled(Style::Dashed),
    ];
    let now =
        Some(solution.retention(inputs.capital).amount(inputs.capital)).filter(|_| inputs.capital <= reach);
    let y = Axis::new("Retention b", Money).within(0.0, top);
    let chart = Chart::of_series("The best retention against capital", capital_axis(), y, series);
    match now {
        Some(f64::INFINITY) => chart.rule("This capital", inputs.capital),
        _ => chart.mark("This capital", inputs.capital, now),
    }
}

/// Points that share a place are moved apart, so that a read-out can tell them apart.
fn parted(mut points: Vec<(f64, f64)>) -> Vec<(f64, f64)> {
    for index in 1..points.len() {
        points[index].0 = points[index].0.max(points[index - 1].0.next_up());
    }
    points
}

/// A function of the probability of ruin, for the strategy and for both benchmarks.
fn curves(study: &Study, solution: &Solution, height: fn(f64) -> f64) -> Vec<Series> {
    let reach = study.reach(solution);
    let capitals = including(linear(0.0, reach, 100), [study.inputs.capital]);
    let dynamic = |capital: f64| solution.ruin_probability(capital).drawable().map(height);
    let mut series = vec![Series::graph("With the strategy", &capitals, dynamic)];
    let fixed = study.fixed.as_ref().ok().filter(|fixed| fixed.retention.value.is_finite());
    let fixed =
        fixed.map(|fixed| (format!("Fixed at {}", money(fixed.retention.significant_value())), &fixed.book));
    for (label, book) in
        fixed.into_iter().chain(study.gross.as_ref().map(|book| ("No cover".to_owned(), book)))
    {
        let curve = book.curve(reach);
        series.push(Series::graph(label, &capitals, |capital| height(curve(capital))).styled(Style::Dashed));
    }
    series
}

fn against_capital(study: &Study, title: &str, y: Axis, series: Vec<Series>) -> Chart {
    let marked = series[0].at(study.inputs.capital);
    Chart::of_series(title, capital_axis(), y, series).mark("This capital", study.inputs.capital, marked)
}

pub fn ruin_curve(study: &Study, solution: &Solution) -> Chart {
    let y = Axis::new("Probability of ruin", Probability).log();
    against_capital(study, "Probability of ruin against capital", y, curves(study, solution, |ruin| ruin))
}

pub fn survival(study: &Study, solution: &Solution) -> Chart {
    let y = Axis::new("Probability of survival", Probability);
    against_capital(study, "Survival against capital", y, curves(study, solution, |ruin| 1.0 - ruin))
}

/// At this capital, and at three around the limiting retention, where the strategy changes.
pub fn objective(inputs: &Inputs, solution: &Solution) -> Chart {
    let limit = solution.limit.retention;
    let others = [0.5, 0.9, 1.4].map(|share| significant(share * limit, 2));
    let own =
        Some(inputs.capital).filter(|capital| *capital <= solution.reach() && !others.contains(capital));
    let series = own.into_iter().chain(others).map(|capital| {
        let points: Vec<_> =
            solution.objective(capital).take_while(|(retention, _)| *retention <= 3.5 * limit).collect();
        let stride = points.len().div_ceil(300).max(1);
        Series::new(format!("s = {}", money(capital)), points.into_iter().step_by(stride))
    });
    let y = Axis::new("Objective over its least value", Number).within(1.0, 2.0);
    Chart::of_series("What Bellman's equation minimises", Axis::new("Retention b", Money), y, series)
}

pub fn sample_paths(inputs: &Inputs, solution: &Solution) -> Chart {
    let (follower, mut random) = (Follower::new(solution), Random::for_illustration(inputs.seed));
    let series = (1..=SAMPLE_PATHS).map(|number| {
        let (mut time, mut capital) = (0.0, inputs.capital);
        let mut points = vec![(time, capital)];
        while time < PATH_CLAIMS && capital >= 0.0 {
            let (wait, before, after) = follower.next_claim(capital, &mut random);
            (time, capital) = (time + wait, after);
            points.extend([before, after].map(|capital| (time / inputs.claim_rate, capital)));
        }
        Series::new(format!("Path {number}"), parted(points)).styled(Style::Trace)
    });
    let (x, y) = (Axis::new("Years", Years), Axis::new("Capital", Money));
    Chart::of_series("Capital under the strategy", x, y, series)
}
