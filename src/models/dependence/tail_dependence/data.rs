//! The tail dependence that a sample shows.

use super::estimators::{Corners, elliptical_fit, standard_error};
use super::formula::by_freedom;
use super::{corner_chart, tail_sizes};
use crate::report::Unit::{Fraction, Number};
use crate::report::format::{count, sketched};
use crate::report::{Axis, Chart, Estimate, ReportBuilder, Series, Style, Table, borrowed};
use crate::risk::series::Pairs;
use crate::stats::SCORE;
use crate::stats::ranks::rank_shares;

const SIDES: [(&str, &str); 2] = [("upper", "Upper"), ("lower", "Lower")];

pub fn run(pairs: &Pairs, size: usize, report: &mut ReportBuilder) {
    let values = [&pairs.losses[0][..], &pairs.losses[1][..]];
    let (corners, fitted, share) =
        (Corners::new(values), elliptical_fit(values, size), size as f64 / pairs.count() as f64);
    for (side, (name, label)) in SIDES.into_iter().enumerate() {
        let (estimate, plateau) = (corners.at(size)[side], corners.plateau(side));
        report.headline(name, format!("{label} tail, from the ranks"), Number.of(estimate));
        report.figure(
            &format!("{name}_error"),
            format!("{label} tail: standard error"),
            Number.of(Estimate::approximation(standard_error(estimate, size))),
        );
        report.figure(
            &format!("{name}_plateau"),
            format!("{label} tail: on its first plateau"),
            Number.of(borrowed(&plateau).map(|found| found.1)),
        );
        report.figure(
            &format!("{name}_plateau_size"),
            format!("{label} tail: the k of that plateau"),
            Number.of(plateau.map(|found| found.0)),
        );
    }
    report.headline(
        "elliptical",
        "Either, for an elliptical law",
        Number.of(borrowed(&fitted).map(|copula| copula.tail_dependence()[0])),
    );
    report.headline("independent", "What independence would show", Number.of(share));
    report.figure("upper_from_either", "Upper tail, by Huang's count", Number.of(corners.by_either(size)));
    let (correlation, freedom) = fitted.as_ref().ok().and_then(|copula| copula.elliptical()).unzip();
    for (name, label, value) in [
        ("correlation", "Correlation, from Kendall's τ", correlation),
        ("tail_index", "Hill's tail index", freedom),
    ] {
        report.figure(name, label, Number.of(borrowed(&fitted).map(|_| value.unwrap_or_default())));
    }
    let [upper, lower] = corners.at(size).map(|estimate| sketched(estimate, Fraction));
    report.summary(format!(
        "Of the {} largest losses of one risk, {upper} come with one of the other's. Of as many of the smallest, {lower} do.",
        count(size as u32)
    ));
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

fn by_size(corners: &Corners, length: usize, chosen: usize) -> Chart {
    let sizes = tail_sizes(length, chosen, 250);
    let series = |side: usize| {
        let band = sizes.iter().map(|&size| {
            let estimate = corners.at(size)[side];
            let margin = SCORE * standard_error(estimate, size);
            (size as f64, (estimate - margin).max(0.0), (estimate + margin).min(1.0))
        });
        Series::new(
            format!("{} tail", SIDES[side].1),
            sizes.iter().map(|&size| (size as f64, corners.at(size)[side])),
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
        let cells =
            corners.at(size).into_iter().flat_map(|estimate| [estimate, standard_error(estimate, size)]);
        table.row_for(size as f64, [size as f64 / length as f64].into_iter().chain(cells));
    }
    table
}
