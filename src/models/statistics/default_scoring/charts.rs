//! The firms, their scores and the machine's settings.

use std::cell::LazyCell;

use super::rivals::counts;
use super::study::{Fitted, Study};
use crate::math::grid::linear;
use crate::math::{log10, pow, roots};
use crate::report::Unit::{Fraction, Number};
use crate::report::{Axis, Chart, HeatMap, Series, Style};

pub const MOST_TUNED: usize = 500;
const MOST_DRAWN: usize = 600;

/// An axis for a ratio, with values over the firms' range.
fn along(study: &Study, place: usize, steps: usize) -> (Axis, Vec<f64>) {
    let (firms, (least, most)) = (study.firms, study.firms.limits[place]);
    let values = || firms.ratios.iter().map(|ratios| ratios[place]);
    let (low, high) =
        (values().fold(f64::MAX, f64::min).max(least), values().fold(f64::MIN, f64::max).min(most));
    (
        Axis::new(&firms.labels[place], Number).within(low - (high - low) / 20.0, high + (high - low) / 20.0),
        linear(low, high, steps),
    )
}

/// With these first ratios, and the means of the rest.
fn score_at(study: &Study, fitted: &Fitted, first: &[f64]) -> f64 {
    let ratios: Vec<f64> = study
        .firms
        .scales
        .iter()
        .enumerate()
        .map(|(place, (centre, _))| first.get(place).copied().unwrap_or(*centre))
        .collect();
    study.score(&fitted.machine, &ratios)
}

/// Where a function crosses zero along the lines of a grid, in both directions.
fn contour(height: &dyn Fn(f64, f64) -> f64, xs: &[f64], ys: &[f64]) -> Vec<(f64, f64)> {
    let crossings = |line: &dyn Fn(f64) -> f64, places: &[f64]| {
        let coarse: Vec<(f64, bool)> =
            places.iter().step_by(4).map(|place| (*place, line(*place) > 0.0)).collect();
        let changes = coarse.windows(2).filter(|pair| pair[0].1 != pair[1].1);
        changes
            .filter_map(|pair| {
                roots::solve_within(line, pair[0].0, pair[1].0, 1e-3 * (pair[1].0 - pair[0].0))
            })
            .collect::<Vec<f64>>()
    };
    let upwards = xs.iter().flat_map(|&x| crossings(&|y| height(x, y), ys).into_iter().map(move |y| (x, y)));
    upwards
        .chain(ys.iter().flat_map(|&y| crossings(&|x| height(x, y), xs).into_iter().map(move |x| (x, y))))
        .collect()
}

pub fn firms(study: &Study, fitted: &Fitted) -> Chart {
    let (firms, (x, xs)) = (study.firms, along(study, 0, 48));
    let class = |label: &str, class: bool| {
        let members = (0..firms.count())
            .filter(|firm| firms.failed[*firm] == class)
            .step_by(firms.count().div_ceil(MOST_DRAWN));
        Series::scatter(
            label,
            members.map(|firm| {
                (firms.ratios[firm][0], firms.ratios[firm].get(1).copied().unwrap_or(fitted.scores[firm]))
            }),
        )
    };
    let classes = [class("Survived", false), class("Failed", true)];
    if firms.columns.len() == 1 {
        return Chart::of_series("The firms and their scores", x, Axis::new("Score", Number), classes);
    }
    let (y, ys) = along(study, 1, 48);
    let level = |label: &str, scores: &[f64]| {
        let points = scores
            .iter()
            .flat_map(|score| contour(&|x, y| score_at(study, fitted, &[x, y]) - score, &xs, &ys));
        Series::bubbles(label, points.map(|(x, y)| (x, y, 0.0)))
    };
    let title = if firms.columns.len() > 2 {
        "The firms, and the boundary at the other ratios' means"
    } else {
        "The firms and the boundary"
    };
    Chart::of_series(
        title,
        x,
        y,
        classes.into_iter().chain([level("Boundary", &[0.0]), level("Margins", &[-1.0, 1.0]).hidden(true)]),
    )
}

pub fn scores(study: &Study, fitted: &Fitted) -> Option<Chart> {
    study.firms.columns.get(1)?;
    let [(x, xs), (y, ys)] = [0, 1].map(|place| along(study, place, 40));
    let heat = HeatMap::graph("Score", Number, (xs, ys), |x, y| score_at(study, fitted, &[x, y])).diverging();
    Some(Chart::of_heat(
        "The score: above zero is risky",
        Axis { within: None, ..x },
        Axis { within: None, ..y },
        heat,
    ))
}

pub fn power(study: &Study, fitted: &Fitted) -> Chart {
    let failed = &study.firms.failed;
    let (count, failures) = (failed.len() as f64, counts(failed)[1]);
    let curve = |label: &str, scores: &[f64]| {
        let mut order: Vec<usize> = (0..failed.len()).collect();
        order.sort_by(|one, other| scores[*other].total_cmp(&scores[*one]));
        let step = |caught: &mut (f64, f64), equals: &[usize]| {
            *caught = (
                caught.0 + equals.len() as f64,
                caught.1 + equals.iter().filter(|firm| failed[**firm]).count() as f64,
            );
            Some((caught.0 / count, caught.1 / failures))
        };
        Series::new(
            label,
            [(0.0, 0.0)]
                .into_iter()
                .chain(order.chunk_by(|one, other| scores[*one] == scores[*other]).scan((0.0, 0.0), step)),
        )
    };
    let series = [
        curve("Left out", &fitted.unseen),
        curve("Fitted", &fitted.scores),
        Series::new("Perfect", [(0.0, 0.0), (failures / count, 1.0), (1.0, 1.0)]).styled(Style::Dashed),
        Series::new("Chance", [(0.0, 0.0), (1.0, 1.0)]).styled(Style::Dashed),
    ];
    Chart::of_series(
        "The power curve",
        Axis::new("Firms, riskiest first", Fraction),
        Axis::new("Share of all failures caught", Fraction),
        series,
    )
}

pub fn tuning(study: &Study) -> Option<Chart> {
    if study.firms.count() > MOST_TUNED {
        return None;
    }
    let radii = linear(-0.5, 1.5, 4);
    let kernels: Vec<_> =
        radii.iter().map(|power| LazyCell::new(move || study.kernels(pow(10.0, *power)))).collect();
    let accuracy = |radius: f64, capacity: f64| {
        study.rough_accuracy(&kernels[radii.partition_point(|power| *power < radius)], pow(10.0, capacity))
    };
    let heat = HeatMap::graph("Classed rightly", Fraction, (radii.clone(), linear(-1.0, 2.0, 3)), accuracy);
    let (x, y) = (
        Axis::new("Radius, as a power of ten", Number),
        Axis::new("Capacity, as a power of ten", Number).whole(),
    );
    Some(Chart::of_heat("Accuracy over five folds", x, y, heat).mark(
        "These",
        log10(study.inputs.radius),
        log10(study.inputs.capacity),
    ))
}
