//! Factors, scores and smiles.

use super::Study;
use super::basis::Basis;
use super::curves::Quoted;
use super::inputs::Family;
use crate::math::grid::linear;
use crate::math::linear::Vector;
use crate::math::{dot, powi};
use crate::report::Unit::{Fraction, Number};
use crate::report::{Axis, Cell, Chart, Estimate, HeatMap, Series, Style, Table};
use crate::stats::sample::deviation;

const MOST_DRAWN: usize = 80;
const MOST_VALIDATED: usize = 200;

fn across() -> Axis {
    Axis::new("Moneyness, strike over forward", Number)
}

fn places(study: &Study) -> Vec<f64> {
    linear(study.basis.range.0, study.basis.range.1, 60)
}

fn curve(study: &Study, label: impl Into<String>, coefficients: &Vector) -> Series {
    Series::graph(label, &places(study), |moneyness| study.basis.value(coefficients, moneyness))
}

fn score_of(study: &Study, factor: usize) -> Vec<f64> {
    study.scores.iter().map(|day| day[factor]).collect()
}

/// The share of a score that is expected to remain the next day.
fn carried(scores: &[f64]) -> f64 {
    let earlier = &scores[..scores.len() - 1];
    dot(&scores[1..], earlier) / dot(earlier, earlier).max(f64::MIN_POSITIVE)
}

pub fn factors(study: &Study) -> Chart {
    let family = |(place, factor): (usize, &Vector)| {
        let aligned = |label: &str, other: &Vector| {
            curve(
                study,
                format!("{label} {}", place + 1),
                &(other * study.space.inner(other, factor).signum()),
            )
        };
        let common = study
            .common
            .as_ref()
            .ok()
            .map(|(found, _)| aligned("Common", &found.functions[place]).styled(Style::Companion));
        [curve(study, format!("Factor {}", place + 1), factor)].into_iter().chain(common)
    };
    let raw = |(place, factor): (usize, &Vector)| {
        let own = &study.raw[study.shown].functions[place];
        curve(study, format!("Unsmoothed {}", place + 1), &(own * study.space.inner(own, factor).signum()))
            .styled(Style::Dashed)
            .hidden(true)
    };
    let each = || study.factors().iter().enumerate();
    let title = if study.common.is_ok() { "The factors, with the common ones dashed" } else { "The factors" };
    Chart::of_series(
        title,
        across(),
        Axis::new("Weight", Number),
        each().flat_map(family).chain(each().take(3).map(raw)),
    )
}

pub fn smiles(study: &Study) -> Chart {
    let (days, mean) = (&study.groups[study.shown].days, &study.clouds[study.shown].mean);
    let envelope = |moneyness: f64| {
        let heights = || days.iter().map(|(_, day)| study.basis.value(day, moneyness));
        (moneyness, heights().fold(f64::MAX, f64::min), heights().fold(f64::MIN, f64::max))
    };
    let next: Vec<f64> = (0..study.kept)
        .map(|factor| score_of(study, factor))
        .map(|scores| carried(&scores) * scores[scores.len() - 1])
        .collect();
    let series = [
        curve(study, "Mean", mean),
        Series::band("Range of all days", places(study).into_iter().map(envelope)),
        curve(study, "Last day", &days[days.len() - 1].1),
        curve(study, "Next day, expected", &(mean + study.rebuilt(&next))).styled(Style::Dashed),
    ];
    Chart::of_series("The fitted smiles", across(), Axis::new("Implied volatility", Fraction), series)
}

pub fn every_smile(study: &Study) -> Chart {
    let days = &study.groups[study.shown].days;
    let (stride, places) =
        (days.len().div_ceil(MOST_DRAWN), linear(study.basis.range.0, study.basis.range.1, 24));
    let label = if stride == 1 { "Each day".to_owned() } else { format!("One day in {stride}") };
    let line = |(_, day): &(String, Vector)| {
        Series::graph(&label, &places, |moneyness| study.basis.value(day, moneyness)).styled(Style::Trace)
    };
    let series = [curve(study, "Mean", &study.clouds[study.shown].mean)]
        .into_iter()
        .chain(days.iter().step_by(stride).map(line));
    Chart::of_series(
        "All the smiles, and their mean",
        across(),
        Axis::new("Implied volatility", Fraction),
        series,
    )
}

pub fn effects(study: &Study) -> Chart {
    let mean = &study.clouds[study.shown].mean;
    let pair = |(place, factor): (usize, &Vector)| {
        let reach = factor * (2.0 * deviation(&score_of(study, place)));
        let lowered =
            curve(study, format!("Factor {}, lowered", place + 1), &(mean - &reach)).styled(Style::Companion);
        [curve(study, format!("Factor {}", place + 1), &(mean + reach)), lowered]
    };
    let series = study
        .factors()
        .iter()
        .enumerate()
        .flat_map(pair)
        .chain([curve(study, "Mean", mean).styled(Style::Dashed)]);
    Chart::of_series(
        "The mean, give or take two standard deviations of a factor",
        across(),
        Axis::new("Implied volatility", Fraction),
        series,
    )
}

pub fn scores(study: &Study) -> Chart {
    let line = |factor: usize| {
        Series::new(format!("Factor {}", factor + 1), (1..).map(f64::from).zip(score_of(study, factor)))
    };
    Chart::of_series(
        "The scores",
        Axis::new("Day, in order", Number).whole(),
        Axis::new("Score", Number),
        (0..study.kept).map(line),
    )
}

pub fn history(study: &Study) -> Chart {
    let days = &study.groups[study.shown].days;
    let drawn = (1..=days.len()).step_by(days.len().div_ceil(MOST_DRAWN)).map(|day| day as f64).collect();
    let height = |day: f64, moneyness: f64| study.basis.value(&days[day as usize - 1].1, moneyness);
    let heat = HeatMap::graph(
        "Implied volatility",
        Fraction,
        (drawn, linear(study.basis.range.0, study.basis.range.1, 30)),
        height,
    );
    Chart::of_heat(
        "Every day's smile",
        Axis::new("Day, in order", Number).whole(),
        Axis::new("Moneyness", Number),
        heat,
    )
}

/// On the last day that every group has.
pub fn surface(study: &Study) -> Option<Chart> {
    let on = |day: &String| {
        study
            .groups
            .iter()
            .map(|group| group.days.iter().find(|(own, _)| own == day).map(|(_, smile)| smile))
            .collect::<Option<Vec<_>>>()
    };
    let smiles = study.groups[0]
        .days
        .iter()
        .rev()
        .take(MOST_DRAWN)
        .find_map(|(day, _)| on(day))
        .filter(|smiles| smiles.len() > 1)?;
    let height =
        |moneyness: f64, group: f64| study.basis.value(smiles[group.round() as usize - 1], moneyness);
    let heat = HeatMap::graph(
        "Implied volatility",
        Fraction,
        (places(study), linear(1.0, smiles.len() as f64, smiles.len() - 1)),
        height,
    );
    Some(Chart::of_heat("The latest surface", across(), Axis::new("Group", Number).whole(), heat))
}

pub fn variances(study: &Study) -> Table {
    let mut table = Table::by("The variance along each factor, in millionths", "Group")
        .with_columns(Number, ["Factor", "Unsmoothed"])
        .with_columns(Fraction, ["Its share"])
        .with_columns(Number, ["Smoothed", "Common"]);
    for (place, group) in study.groups.iter().enumerate() {
        let (raw, smoothed) = (&study.raw[place].variances[0], &study.smoothed[place].variances[0]);
        let shown = |variance: f64| {
            Cell::from(Number.of(Estimate::numerical(1e6 * variance, variance + 1e-7 * raw[0])))
        };
        for factor in 0..study.kept {
            let common =
                study.common.as_ref().map_or(Cell::Empty, |(found, _)| shown(found.variances[place][factor]));
            let share = raw[factor] / raw.iter().sum::<f64>();
            table.row_for(
                group.name.as_str(),
                [
                    ((factor + 1) as f64).into(),
                    shown(raw[factor]),
                    share.into(),
                    shown(smoothed[factor]),
                    common,
                ],
            );
        }
    }
    table
}

pub fn persistence(study: &Study) -> Table {
    let mut table = Table::by("How the scores move", "Factor")
        .with_columns(Number, ["Standard deviation", "Share left a day later"]);
    for factor in 0..study.kept {
        let scores = score_of(study, factor);
        table.row_for((factor + 1) as f64, [deviation(&scores), carried(&scores)]);
    }
    table
}

/// By generalised cross-validation, on some of the smiles that the scenario's own basis fits.
pub fn basis_sizes(quoted: &Quoted, basis: Basis) -> Table {
    let spaced = quoted.each().step_by(quoted.each().count().div_ceil(MOST_VALIDATED));
    let smiles: Vec<_> = spaced.filter(|points| basis.fit(points).is_some()).collect();
    let error = |family: Family, size: usize| {
        let squared = |points: &&Vec<(f64, f64)>| {
            let count = points.len() as f64;
            Some(Basis { family, size, ..basis }.fit(points)?.1 * count / powi(count - size as f64, 2))
        };
        Some((smiles.iter().map(squared).sum::<Option<f64>>()? / smiles.len() as f64).sqrt())
            .filter(|error| error.is_finite())
    };
    let mut table = Table::by("Cross-validated error of a fitted smile", "Functions")
        .with_columns(Fraction, ["Sines and cosines", "Splines"]);
    for size in [5, 7, 9, 13] {
        table.row_for(size as f64, [error(Family::Fourier, size), error(Family::Splines, size)]);
    }
    table
}
