//! What the dated losses say about the arrival of claims.

use std::cell::LazyCell;

use super::charts::{time_axis, times};
use super::traces;
use crate::report::Unit::Number;
use crate::report::format::{count, number};
use crate::report::{Axis, Cell, Chart, Refusal, ReportBuilder, Series, Style, Table};
use crate::risk::arrivals::{Arrivals, Criterion, History, Intensity, Pattern, WaitFit};

type Fits = [(Pattern, Result<Intensity, Refusal>); 3];

pub fn add(history: &History, arrivals: &Arrivals, report: &mut ReportBuilder) {
    report.figure("observed_rate", "Dated losses a year", Number.of(history.mean_rate()));
    let dispersion = Number.of(history.dispersion());
    report.figure("observed_dispersion", "Variance over mean of dated losses a quarter", dispersion);
    history.add_notes(report);
    if history.ties > 0 {
        let ties = count(history.ties as u32);
        report.explain(format!(
            "Losses that share a date are spread evenly over that day, which sets {ties} of the waits."
        ));
    }
    let fits = |criterion| Pattern::USUAL.map(|pattern| (pattern, history.fit(pattern, criterion)));
    let likeliest = LazyCell::new(|| fits(Criterion::MaximumLikelihood));
    report.chart("observed_counts", || observed_counts(history, arrivals, &likeliest));
    report.chart("quarterly_counts", || quarterly_counts(history, &likeliest));
    report.chart("periodogram", || periodogram(history));
    report.table("fitted_intensities", || intensities(history, &likeliest, &fits(Criterion::LeastSquares)));
    report.table("fitted_waits", || waits(history));
}

/// A dashed line for each pattern that has a fit.
fn fitted_lines(fits: &Fits, times: &[f64], height: impl Fn(&Intensity, f64) -> f64) -> Vec<Series> {
    let line = |(pattern, fit): &(Pattern, Result<Intensity, Refusal>)| {
        let intensity = fit.as_ref().ok()?;
        let series = Series::graph(format!("{} fit", pattern.name()), times, |time| height(intensity, time));
        Some(series.styled(Style::Dashed))
    };
    fits.iter().filter_map(line).collect()
}

fn observed_counts(history: &History, arrivals: &Arrivals, fits: &Fits) -> Chart {
    let observed = traces::counting("Dated losses", &history.times, history.span);
    let shared = times(history.span.min(arrivals.horizon));
    let scenario = Series::graph("This scenario", &shared, |time| arrivals.intensity.integral(time));
    let fitted = fitted_lines(fits, &times(history.span), Intensity::integral);
    let y = Axis::new("Losses so far", Number);
    let series = [observed].into_iter().chain(fitted).chain([scenario]);
    Chart::of_series("Dated losses against Λ(t)", time_axis(), y, series)
}

fn quarterly_counts(history: &History, fits: &Fits) -> Chart {
    let middles: Vec<f64> = (0..history.quarters.len()).map(|quarter| (quarter as f64 + 0.5) / 4.0).collect();
    let observed = Series::new("Dated losses", middles.iter().copied().zip(history.quarters.iter().copied()));
    let in_quarter =
        |fit: &Intensity, middle: f64| fit.integral(middle + 0.125) - fit.integral(middle - 0.125);
    let series =
        [observed.styled(Style::Columns)].into_iter().chain(fitted_lines(fits, &middles, in_quarter));
    Chart::of_series(
        "Dated losses by quarter",
        time_axis(),
        Axis::new("Losses in the quarter", Number),
        series,
    )
}

fn periodogram(history: &History) -> Chart {
    let points = history.periodogram();
    let noise = points.iter().map(|(frequency, _)| (*frequency, history.quarterly_mean()));
    let noise = Series::new("Expected at a constant rate", noise).styled(Style::Dashed);
    let observed = Series::new("Quarterly counts", points).styled(Style::Columns);
    let (x, y) = (Axis::new("Cycles a year", Number), Axis::new("Power", Number));
    Chart::of_series("Periodogram of the dated losses", x, y, [observed, noise])
}

/// The log-likelihood, and Akaike's criterion for so many parameters.
fn merit(log_likelihood: Result<f64, Refusal>, parameters: Option<usize>) -> [Cell; 2] {
    let akaike = log_likelihood.clone().ok().zip(parameters);
    let akaike = akaike.map_or(Cell::Empty, |(fit, parameters)| (2.0 * (parameters as f64 - fit)).into());
    [log_likelihood.map_or_else(|refusal| Number.of(Err::<f64, _>(refusal)).into(), Cell::from), akaike]
}

fn intensities(history: &History, likeliest: &Fits, closest: &Fits) -> Table {
    let columns =
        ["Pattern", "Fitted by", "Rate a", "Change or amplitude b", "Peak p", "Log-likelihood", "AIC"];
    let mut table =
        Table::new("Intensities fitted to the dated losses", columns.map(|label| (label, Number)));
    for (criterion, fits, has_akaike) in [("Likelihood", likeliest, true), ("Least squares", closest, false)]
    {
        for (pattern, fit) in fits {
            let values = fit.as_ref().map_or(Vec::new(), |fit| pattern.parameters(fit));
            let cells = (0..3).map(|place| values.get(place).copied().into());
            let log_likelihood = fit.clone().and_then(|fit| history.log_likelihood(&fit));
            let merit = merit(log_likelihood, has_akaike.then_some(values.len()));
            table.row([pattern.name().into(), criterion.into()].into_iter().chain(cells).chain(merit));
        }
    }
    table
}

fn waits(history: &History) -> Table {
    let columns = ["Law", "Parameters, in years", "Losses a year", "Log-likelihood", "AIC"];
    let mut table =
        Table::new("Laws fitted to the waits between losses", columns.map(|label| (label, Number)));
    for (name, fit) in WaitFit::all(&history.waits) {
        let parameters = fit.as_ref().map_or(&[][..], |fit| &fit.parameters);
        let written: Vec<String> =
            parameters.iter().map(|(name, value)| format!("{name} {}", number(*value, Number))).collect();
        let rate = fit.as_ref().map_or(Cell::Empty, |fit| (1.0 / fit.mean).into());
        let merit = merit(fit.map(|fit| fit.log_likelihood), Some(written.len()));
        table.row([name.into(), written.join(", ").into(), rate].into_iter().chain(merit));
    }
    table
}
