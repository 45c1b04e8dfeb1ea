use super::inputs::{ClaimsInput, Figures};
use super::study::Study;
use crate::math::grid::{geometric, including, linear};
use crate::math::pow;
use crate::math::random::Random;
use crate::math::sampler::Sampler;
use crate::models::ruin::axes::{capital_axis, ruin_axis};
use crate::models::ruin::portfolio::{path, path_axes};
use crate::report::Unit::{Number, Years};
use crate::report::format::years;
use crate::report::{Answer, Axis, Chart, Series, Style};
use crate::risk::ruin::Precision;

const STABLE_PATHS: usize = 3;
const PATH_STEPS: usize = 400;

fn graph(label: &str, xs: &[f64], probability: &dyn Fn(f64) -> Answer) -> Series {
    Series::graph(label, xs, |x| probability(x).ok()?.drawable())
}

/// From a tenth of this capital to a hundred times it.
fn capitals(study: &Study, steps_in_decade: i32) -> Vec<f64> {
    let power = |step: i32| pow(10.0, f64::from(step) / f64::from(steps_in_decade));
    (-steps_in_decade..=2 * steps_in_decade).map(|step| study.inputs.capital * power(step)).collect()
}

/// On log axes that follow the first series, which a light tail would soon leave.
fn against_capital(study: &Study, title: String, series: Vec<Series>) -> Chart {
    let shown = series.iter().find(|series| series.heights().next().is_some());
    let lowest = shown.into_iter().flat_map(Series::heights).map(|(_, height)| height).fold(1.0, f64::min);
    let (capital, y) = (study.inputs.capital, ruin_axis().log().within((lowest / 10.0).max(1e-12), 1.0));
    let marked = series[0].at(capital).filter(|height| *height >= 1e-12);
    let chart = Chart::of_series(title, capital_axis().log(), y, series);
    if marked.is_some() {
        chart.mark("This capital", capital, marked)
    } else {
        chart.rule("This capital", capital)
    }
}

pub fn ruin_curve(study: &Study) -> Chart {
    let (capitals, horizon) = (capitals(study, 10), study.inputs.horizon);
    let bounds: Vec<(f64, [f64; 2])> =
        capitals.iter().map(|capital| (*capital, study.bounds(*capital))).collect();
    let bound = |label: &str, side: usize| {
        Series::new(label, bounds.iter().map(|(capital, ends)| (*capital, ends[side]))).styled(Style::Dashed)
    };
    let asymptote =
        graph("Large-capital formula", &capitals, &|capital| study.stable.asymptote_within(capital, horizon));
    let series = vec![
        graph("Stable", &capitals, &|capital| study.stable_within(capital)),
        bound("Lower bound", 0),
        bound("Upper bound", 1),
        asymptote.styled(Style::Dashed),
        graph("Brownian", &capitals, &|capital| study.brownian_within(capital)),
    ];
    against_capital(study, format!("Ruin within {} against capital", years(horizon)), series)
}

pub fn ultimate_ruin_curve(study: &Study) -> Option<Chart> {
    let (few, capitals) = (capitals(study, 3), capitals(study, 10));
    let exact = |capital: f64| study.exact_ultimate(capital, Precision::Chart)?.drawable();
    let series = || {
        let asymptote =
            graph("Large-capital formula", &capitals, &|capital| study.stable.ultimate_asymptote(capital));
        vec![
            graph("Stable", &capitals, &|capital| study.stable.ultimate_ruin(capital)),
            Series::graph("These claims", &few, exact).styled(Style::Points),
            asymptote.styled(Style::Dashed),
            graph("Brownian", &capitals, &|capital| study.brownian_ultimate(capital)),
        ]
    };
    (study.stable.drift > 0.0)
        .then(|| against_capital(study, "Ruin at any time against capital".to_owned(), series()))
}

pub fn by_horizon(study: &Study) -> Chart {
    let (stable, capital, horizon) = (study.stable, study.inputs.capital, study.inputs.horizon);
    // Most of the change comes early.
    let shares = including(including(linear(0.0, 4.0, 16), geometric(0.004, 0.18, 8)), [1.0]);
    let horizons: Vec<f64> = shares[1..].iter().map(|share| share * horizon).collect();
    let bounds = [
        Series::graph("Lower bound", &horizons, |years| stable.lower_bound(capital, years)),
        Series::graph("Upper bound", &horizons, |years| stable.upper_bound(capital, years)),
    ];
    let series = [
        graph("Stable", &horizons, &|years| stable.ruin_within(capital, years)),
        graph("Stable, any time", &horizons, &|_| stable.ultimate_ruin(capital)).styled(Style::Dashed),
        graph("Brownian", &horizons, &|years| Ok(study.brownian.clone()?.ruin_within(capital, years))),
    ];
    let bounds = bounds.map(|bound| bound.styled(Style::Dashed).hidden(stable.has_formulas()));
    let (x, series) = (Axis::new("Horizon T", Years), series.into_iter().chain(bounds));
    Chart::of_series("Ruin against the horizon", x, ruin_axis(), series).rule("This horizon", horizon)
}

pub fn by_tail_index(study: &Study) -> Option<Chart> {
    let ClaimsInput::Figures(figures) = study.inputs.claims else { return None };
    let (capital, horizon) = (study.inputs.capital, study.inputs.horizon);
    let indices = including(linear(1.02, 2.0, 28), [figures.tail_index]);
    let with_index = |tail_index: f64| study.inputs.stable_of(Figures { tail_index, ..figures }).ok();
    let within = |index: f64| with_index(index)?.ruin_within(capital, horizon).ok()?.drawable();
    let ultimate = |index: f64| with_index(index)?.ultimate_ruin(capital).ok()?.drawable();
    let series = if figures.skewness.abs() == 1.0 {
        [
            Series::graph(format!("Within {}", years(horizon)), &indices, within),
            Series::graph("Any time", &indices, ultimate),
        ]
    } else {
        [
            Series::graph("Lower bound", &indices, |index| {
                Some(with_index(index)?.lower_bound(capital, horizon))
            }),
            Series::graph("Upper bound", &indices, |index| {
                Some(with_index(index)?.upper_bound(capital, horizon))
            }),
        ]
    };
    let chart = Chart::of_series(
        "Stable ruin against the tail index",
        Axis::new("Tail index α", Number),
        ruin_axis(),
        series,
    );
    Some(chart.rule("This index", figures.tail_index))
}

pub fn sample_paths(study: &Study) -> Chart {
    let (capital, horizon) = (study.inputs.capital, study.inputs.horizon);
    let (mut random, step) = (Random::for_illustration(study.inputs.seed), horizon / PATH_STEPS as f64);
    let mut drawn = |label: String, loss: &dyn Fn(&mut Random) -> f64| {
        let losses: Vec<f64> = (0..PATH_STEPS).map(|_| loss(&mut random)).collect();
        path(label, capital, horizon, &losses)
    };
    let stable = |number| drawn(format!("Stable {number}"), &|random| study.stable.draw_loss(step, random));
    let mut series: Vec<Series> = (1..=STABLE_PATHS).map(stable).collect();
    if let Ok(brownian) = study.brownian {
        let (normal, deviation) = (Sampler::normal(), (brownian.variance * step).sqrt());
        series.push(drawn("Brownian".to_owned(), &|random| {
            deviation * normal.draw(random) - brownian.drift * step
        }));
    }
    let (x, y) = path_axes();
    Chart::of_series("Sample paths of the surplus", x, y, series)
}

pub fn time_of_ruin(study: &Study) -> Option<Chart> {
    let (brownian, horizon) = (study.brownian.clone().ok()?, study.inputs.horizon);
    let density = |time: f64| if time > 0.0 { brownian.density(study.inputs.capital, time) } else { 0.0 };
    let times = including(linear(0.0, 2.0 * horizon, 100), geometric(horizon / 1000.0, horizon / 3.0, 40));
    let series = Series::graph("Density", &times, density).styled(Style::Area);
    let (x, y) = (Axis::new("Time of ruin", Years), Axis::new("Probability a year", Number));
    let is_seen = series.heights().any(|(_, height)| height > 1e-100);
    is_seen
        .then(|| Chart::of_series("When Brownian ruin comes", x, y, [series]).rule("This horizon", horizon))
}
