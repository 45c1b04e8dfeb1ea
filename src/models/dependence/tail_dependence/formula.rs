//! The tail dependence of a given copula.

use std::f64::consts::FRAC_PI_2;

use super::corner_chart;
use crate::math::grid::{geometric, including};
use crate::math::sin;
use crate::models::dependence::clouds::drawn;
use crate::report::Unit::{Number, Probability};
use crate::report::format::{brief, sketched};
use crate::report::{Axis, Chart, ReportBuilder, Series, Style, Table};
use crate::risk::copula::Copula;

const LEAST_TAIL: f64 = 1e-6;

pub fn run(copula: Copula, tail: f64, seed: u32, report: &mut ReportBuilder) {
    let ([upper, lower], chances, level) =
        (copula.tail_dependence(), copula.joint_extremes(tail), brief(tail, Probability));
    report.headline("upper", "Upper tail dependence", Number.of(upper));
    report.headline("lower", "Lower tail dependence", Number.of(lower));
    report.headline(
        "upper_at_level",
        format!("Both in the top {level}, if one is"),
        Probability.of(chances[0]),
    );
    report.headline(
        "lower_at_level",
        format!("Both in the bottom {level}, if one is"),
        Probability.of(chances[1]),
    );
    let [near, far] =
        [chances[0].value, upper].map(|chance| sketched((1e4 * chance).round() / 1e4, Probability));
    report.summary(format!("If one risk is in its top {level}, the chance that the other is too is {near}. For ever rarer extremes it tends to {far}."));
    report.chart("joint_extremes", || by_level(copula, tail));
    report.chart("sample", || {
        corner_chart(
            "Pairs from this copula",
            ["First risk", "Second risk"],
            &drawn(copula, 2000, seed),
            0.05,
        )
    });
    report.chart("by_freedom", || by_freedom(copula));
    report.table("by_level", || table(copula));
}

fn by_level(copula: Copula, tail: f64) -> Chart {
    let tails = including(geometric(LEAST_TAIL, 0.5, 40), [tail]);
    let chances: Vec<[f64; 2]> =
        tails.iter().map(|tail| copula.joint_extremes(*tail).map(|chance| chance.value)).collect();
    let side = |label: &str, side: usize| {
        Series::new(label, tails.iter().zip(&chances).map(|(tail, chances)| (*tail, chances[side])))
    };
    let mut series = if copula.elliptical().is_some() {
        vec![side("Either tail", 0)]
    } else {
        vec![side("Upper tail", 0), side("Lower tail", 1)]
    };
    if !matches!(copula, Copula::Gaussian { .. }) {
        let gaussian = Copula::Gaussian {
            correlation: sin(FRAC_PI_2 * copula.kendall_tau().value.clamp(-0.999, 0.999)),
        };
        series.push(
            Series::graph("Gaussian, with the same τ", &tails, |tail| {
                gaussian.joint_extremes(tail)[0].value
            })
            .styled(Style::Dashed),
        );
    }
    let (x, y) = (
        Axis::new("Chance of an extreme", Probability).log(),
        Axis::new("Chance of both, given one", Probability),
    );
    Chart::of_series("Joint extremes, as they grow rarer", x, y, series).mark(
        "This level",
        tail,
        copula.joint_extremes(tail)[0].value,
    )
}

pub fn by_freedom(copula: Copula) -> Option<Chart> {
    let (own, freedom) = copula.elliptical()?;
    let freedoms = including(geometric(0.5, 30.0, 40), [freedom]);
    let curve = |correlation: f64| {
        let label = format!("ρ = {}", sketched(correlation, Number));
        Series::graph(label, &freedoms, |freedom| {
            Copula::Student { correlation, freedom }.tail_dependence()[0]
        })
    };
    let others = [0.9, 0.5, 0.0, -0.5]
        .into_iter()
        .filter(|other| (other - own).abs() > 0.05)
        .map(|other| curve(other).styled(Style::Dashed));
    let (x, y) =
        (Axis::new("Tail index, or degrees of freedom", Number).log(), Axis::new("Tail dependence", Number));
    Some(Chart::of_series("Elliptical laws", x, y, [curve(own)].into_iter().chain(others)).mark(
        "This one",
        freedom,
        copula.tail_dependence()[0],
    ))
}

fn table(copula: Copula) -> Table {
    let mut table = Table::by("The chance of both, given one", "Chance of an extreme")
        .with_columns(Probability, ["Upper tail", "Lower tail"]);
    for tail in [0.1, 0.05, 0.01, 1e-3, 1e-4, 1e-5, LEAST_TAIL] {
        table.row_for(
            brief(tail, Probability),
            copula.joint_extremes(tail).map(|chance| Probability.of(chance)),
        );
    }
    table.row_for("In the limit", copula.tail_dependence().map(|limit| Probability.of(limit)));
    table
}
