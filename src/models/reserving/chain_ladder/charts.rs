//! The charts of the triangle and of its residuals.

use super::study::Study;
use crate::report::Unit::{Money, Number};
use crate::report::{Axis, Chart, Series, Style};
use crate::risk::reserving::origin_axis;

/// More lines than this cannot be told apart.
const MOST_LINES: usize = 12;

fn lag_axis(study: &Study, noun: &str) -> Axis {
    Axis::new(format!("{noun}, in {}s", study.period.noun()), Number).whole()
}

pub fn development(study: &Study) -> Chart {
    let (triangle, projection) = (&study.triangle, study.projection().ok());
    let line = |origin: usize| {
        let latest_lag = triangle.latest_lag(origin);
        let amount = |lag| {
            if lag <= latest_lag {
                triangle.amount(origin, lag)
            } else {
                Some(projection?.amount(origin, lag))
            }
        };
        let points = (0..=study.factors.len()).map(|lag| (lag as f64, amount(lag)));
        Series::new(triangle.name(origin), points).projected_after(latest_lag as f64)
    };
    // The newest origins matter most, and so take the first colours.
    let stride = triangle.origins().len().div_ceil(MOST_LINES);
    let series = triangle.origins().rev().step_by(stride).map(line);
    let origins = if stride == 1 { "each origin".to_owned() } else { format!("one origin in {stride}") };
    let title = format!("Claims of {origins}, projected beyond the dot");
    let chart =
        Chart::of_series(title, lag_axis(study, "Lag"), Axis::new("Cumulative claims", Money), series);
    chart.rule("Tail", study.tail().map(|_| triangle.last_lag() as f64))
}

pub fn reserve_by_origin(study: &Study) -> Option<Chart> {
    let (projection, (x, places)) = (study.projection().ok()?, origin_axis(&study.triangle));
    let reserve = |origin: usize| projection.reserve(origin..origin + 1);
    let bar = |origin: usize| {
        let error = study.mack_error(origin..origin + 1).ok()?;
        Some((places[origin], reserve(origin) - error, reserve(origin) + error))
    };
    let columns =
        Series::new("Reserve", projection.origins().map(|origin| (places[origin], reserve(origin))));
    let series = columns.styled(Style::Columns).with_band(projection.origins().filter_map(bar));
    let title =
        if series.band.is_empty() { "Reserve by origin" } else { "Reserve by origin, ± Mack's error" };
    Some(Chart::of_series(title, x, Axis::new("Reserve", Money), [series]))
}

pub fn residuals_by_lag(study: &Study) -> Chart {
    residuals(study, "Residuals by lag", lag_axis(study, "Starting lag"), &|_, step| step as f64)
}

pub fn residuals_by_origin(study: &Study) -> Chart {
    let (x, places) = origin_axis(&study.triangle);
    residuals(study, "Residuals by origin", x, &|origin, _| places[origin])
}

pub fn residuals_by_calendar(study: &Study) -> Option<Chart> {
    let (triangle, noun) = (&study.triangle, study.period.noun());
    let (stride, newest) = (triangle.stride().ok()?, triangle.origins().len() - 1);
    let today = (stride * newest + triangle.latest_lag(newest)) as f64;
    let x = Axis::new(format!("Calendar {noun}, with the latest as 0"), Number).whole();
    let date = |origin, step| (stride * origin + step + 1) as f64 - today;
    Some(residuals(study, &format!("Residuals by calendar {noun}"), x, &date))
}

/// Mack's standardised residuals and their means, at the `place` of each origin and step.
fn residuals(study: &Study, title: &str, x: Axis, place: &dyn Fn(usize, usize) -> f64) -> Chart {
    let mut points: Vec<(f64, f64)> = Vec::new();
    for (step, development) in study.developments.iter().enumerate() {
        points
            .extend(development.residuals().into_iter().map(|(origin, value)| (place(origin, step), value)));
    }
    points.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mean = |group: &[(f64, f64)]| {
        (group[0].0, group.iter().map(|(_, value)| value).sum::<f64>() / group.len() as f64)
    };
    let means = Series::new("Mean", points.chunk_by(|a, b| a.0 == b.0).map(mean));
    let series = [Series::new("Link ratios", points).styled(Style::Points), means];
    Chart::of_series(title, x, Axis::new("Standardised residual", Number), series)
}
