use super::account::Events;
use super::paths::{Paths, Simulated};
use super::study::Study;
use super::traces;
use crate::math::grid::{including, linear, round_up};
use crate::math::random::Random;
use crate::report::Unit::{Money, Number, Probability, Years};
use crate::report::format::years;
use crate::report::{Axis, Chart, Series, Style};
use crate::risk::arrivals::{Arrived, Kind};
use crate::stats::Fan;

const SAMPLE_PATHS: usize = 3;
/// Fewer times of ruin than this show no shape.
const LEAST_RUINS: u64 = 20;

pub fn time_axis() -> Axis {
    Axis::new("Years", Years)
}

/// Times that are close enough to show a season, or the fading of a shot.
pub fn times(end: f64) -> Vec<f64> {
    linear(0.0, end, ((16.0 * end) as usize).clamp(300, 1600))
}

/// A series for each sample path. Every chart gets the same paths.
fn samples(paths: &Paths, series_of: impl Fn(&str, Events, &Arrived) -> Series) -> Vec<Series> {
    let mut series = Vec::new();
    paths.draw(&mut Random::for_illustration(paths.seed), SAMPLE_PATHS, |events, arrived| {
        let label = format!("Path {}", series.len() + 1);
        series.push(series_of(&label, events, arrived).styled(Style::Trace));
    });
    series
}

pub fn surplus(paths: &Paths, fan: &Fan) -> Chart {
    let study = &paths.study;
    let samples = samples(paths, |label, events, _| traces::surplus(label, &study.net.account, events));
    let history = historical_path(study);
    let (low, high) = reach(fan, study.dates.len(), history.as_ref());
    let y = Axis::new(if study.gross.is_some() { "Net surplus" } else { "Surplus" }, Money).within(low, high);
    let series = fan.series(&study.dates).into_iter().chain(history).chain(samples);
    Chart::of_series("The surplus through time", time_axis(), y, series)
}

/// Well beyond the middle 90% of the paths, but not as far as a heavy tail would go.
fn reach(fan: &Fan, dates: usize, history: Option<&Series>) -> (f64, f64) {
    let middle = (0..dates).flat_map(|date| [0.05, 0.95].map(|level| fan.rough_quantile(date, level)));
    let history = history.into_iter().flat_map(Series::heights).map(|(_, surplus)| surplus);
    let widen = |(low, high): (f64, f64), value: f64| (low.min(value), high.max(value));
    let (low, high) = middle.chain(history).fold((0.0, 0.0), widen);
    (low - (high - low) / 2.0, high + (high - low) / 2.0)
}

/// The dated losses against the same capital and premiums, for as long as both last.
fn historical_path(study: &Study) -> Option<Series> {
    let history = study.history.as_ref()?;
    let end = history.span.min(study.horizon());
    let mut dates = including(study.dates.clone(), [end]);
    dates.retain(|date| *date <= end);
    let count = history.times.partition_point(|time| *time <= end);
    let (times, amounts) = (&history.times[..count], &history.amounts[..count]);
    let events = Events { times, amounts, dates: &dates, priced: &[study.arrivals.expected()] };
    Some(traces::surplus("Dated losses", &study.net.account, events))
}

pub fn time_of_ruin(simulated: &Simulated, horizon: f64) -> Option<Chart> {
    if simulated.net.ruined.hits < LEAST_RUINS {
        return None;
    }
    let bins = (horizon / round_up(horizon / 30.0)).round() as usize;
    let label = format!("Ruined, in steps of {}", years(horizon / bins as f64));
    let series = simulated.ruin_times.bins(&label, (0.0, horizon), bins).styled(Style::Columns);
    Some(Chart::of_series(
        "When ruin comes",
        time_axis(),
        Axis::new("Share of all paths", Probability),
        [series],
    ))
}

pub fn intensity(paths: &Paths) -> Option<Chart> {
    let arrivals = &paths.study.arrivals;
    let times = times(arrivals.horizon);
    let drawn = match arrivals.kind {
        Kind::Renewal { .. } => return None,
        Kind::Poisson => Vec::new(),
        _ => samples(paths, |label, _, arrived| traces::intensity(label, &arrived.spells, &times)),
    };
    let expected = Series::graph("Expected", &times, |time| arrivals.intensity.at(time).max(0.0));
    let y = Axis::new("Claims a year", Number);
    Some(Chart::of_series("The intensity of claims", time_axis(), y, [expected].into_iter().chain(drawn)))
}

pub fn claim_counts(paths: &Paths) -> Chart {
    let arrivals = &paths.study.arrivals;
    let label = if arrivals.follows_intensity() { "Expected" } else { "At the long-run rate" };
    let expected = Series::graph(label, &times(arrivals.horizon), |time| arrivals.intensity.integral(time));
    let drawn = samples(paths, |label, events, _| traces::counting(label, events.times, arrivals.horizon));
    let y = Axis::new("Claims so far", Number);
    Chart::of_series("The number of claims", time_axis(), y, [expected].into_iter().chain(drawn))
}
