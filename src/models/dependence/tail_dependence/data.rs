//! The tail dependence that a sample shows.

use super::estimators::{Corners, elliptical_fit, standard_error};
use super::formula::by_freedom;
use super::{corner_chart, tail_sizes};
use crate::report::Unit::{Fraction, Number};
use crate::report::format::{count, sketched};
use crate::report::{Axis, Chart, Estimate, Refusal, ReportBuilder, Series, Style, Table, borrowed};
use crate::risk::copula::Copula;
use crate::risk::series::Pairs;
use crate::stats::SCORE;
use crate::stats::ranks::rank_shares;

const SIDES: [(&str, &str); 2] = [("upper", "Upper"), ("lower", "Lower")];

pub fn run(pairs: &Pairs, size: usize, report: &mut ReportBuilder) {
    let values = [&pairs.losses[0][..], &pairs.losses[1][..]];
    let (corners, fitted) = (Corners::new(values), elliptical_fit(values, size));
    let share = size as f64 / pairs.count() as f64;
    (0..SIDES.len()).for_each(|side| add_side(&corners, size, side, report));
    add_elliptical(&fitted, report);
    report.headline("independent", "What independence would show", Number.of(share));
    let by_either = corners.checked(size, 0).map(|_| corners.by_either(size));
    report.figure("upper_from_either", "Upper tail, by Huang's count", Number.of(by_either));
    let sentence = |side: usize, end: &str| match corners.checked(size, side) {
        Ok(found) => format!(
            "Of one risk's {} {end} losses, {} come with one of the other's.",
            count(size as u32),
            sketched(found, Fraction)
        ),
        Err(Refusal(reason)) => format!("The {end} losses give no estimate, because {reason}."),
    };
    report.summary(format!("{} {}", sentence(0, "largest"), sentence(1, "smallest")));
    pairs.warn(report);
    report.chart("estimate_by_size", || by_size(&corners, pairs.count(), size));
    report.chart("ranks", || {
        let ranks: Vec<[f64; 2]> =
            rank_shares(values[0]).into_iter().zip(rank_shares(values[1])).map(<[f64; 2]>::from).collect();
        corner_chart("The data", pairs.names, &ranks, share)
    });
    report.chart("by_freedom", || by_freedom(fitted.ok()?));
    report.table("by_size", || table(&corners, pairs.count(), size));
}

fn add_side(corners: &Corners, size: usize, side: usize, report: &mut ReportBuilder) {
    let ((name, label), estimate, plateau) =
        (SIDES[side], corners.checked(size, side), corners.plateau(side));
    report.headline(name, format!("{label} tail, from the ranks"), Number.of(&estimate));
    for (suffix, words, found) in [
        (
            "error",
            "standard error",
            estimate.map(|estimate| Estimate::approximation(standard_error(estimate, size))),
        ),
        ("plateau", "on its first plateau", plateau.clone().map(|found| found.1.into())),
        ("plateau_size", "the k of that plateau", plateau.map(|found| found.0.into())),
    ] {
        report.figure(&format!("{name}_{suffix}"), format!("{label} tail: {words}"), Number.of(found));
    }
}

fn add_elliptical(fitted: &Result<Copula, Refusal>, report: &mut ReportBuilder) {
    let dependence = borrowed(fitted).map(|copula| copula.tail_dependence()[0]);
    report.headline("elliptical", "Either, for an elliptical law", Number.of(dependence));
    let parameters = borrowed(fitted).map(|copula| copula.elliptical().unwrap_or_default());
    report.figure(
        "correlation",
        "Correlation, from Kendall's τ",
        Number.of(parameters.clone().map(|found| found.0)),
    );
    report.figure("tail_index", "Hill's tail index", Number.of(parameters.map(|found| found.1)));
}

fn by_size(corners: &Corners, length: usize, chosen: usize) -> Chart {
    let sizes = tail_sizes(length, chosen, 250);
    let series = |side: usize| {
        let band = sizes.iter().filter_map(|&size| {
            let estimate = corners.checked(size, side).ok()?;
            let margin = SCORE * standard_error(estimate, size);
            Some((size as f64, (estimate - margin).max(0.0), (estimate + margin).min(1.0)))
        });
        Series::new(
            format!("{} tail", SIDES[side].1),
            sizes.iter().map(|&size| (size as f64, corners.checked(size, side).ok())),
        )
        .with_band(band)
    };
    let independent =
        Series::new("Independence", sizes.iter().map(|&size| (size as f64, size as f64 / length as f64)))
            .styled(Style::Dashed);
    let (x, y) = (Axis::new("Tail size k", Number), Axis::new("Estimate, with its 95% interval", Number));
    Chart::of_series("Look for a plateau", x, y, [series(0), series(1), independent])
        .rule("This size", chosen as f64)
}

fn table(corners: &Corners, length: usize, chosen: usize) -> Table {
    let columns = ["Upper", "Its standard error", "Lower", "Its standard error"];
    let mut table =
        Table::new("By tail size", [("k", Number), ("As a share", Fraction)]).with_columns(Number, columns);
    for size in tail_sizes(length, chosen, 10) {
        let estimates = (0..SIDES.len()).map(|side| corners.checked(size, side).ok());
        let cells = estimates.flat_map(|found| [found, found.map(|estimate| standard_error(estimate, size))]);
        table.row_for(size as f64, [Some(size as f64 / length as f64)].into_iter().chain(cells));
    }
    table
}
