//! The law beside the normal one, and beside any data.

use std::f64::consts::SQRT_2;

use super::estimators::Found;
use super::law::Law;
use super::{Inputs, measured};
use crate::math::grid::{geometric, linear};
use crate::math::pow;
use crate::math::random::Random;
use crate::math::special::{normal_cdf, normal_density};
use crate::math::stable::Stable;
use crate::report::Unit::{Number, Probability};
use crate::report::{Axis, Chart, Series, Style, Table};
use crate::stats::sample::{density_columns, deviation, mean, thinned};

/// A chance or a standard density below this is not drawn.
const FAINT: f64 = 1e-7;
const DRAWS: u32 = 100;

/// The mean and the standard deviation of the data, or else those that the law would have at an index of 2.
fn normal(law: Law, rising: Option<&[f64]>) -> (f64, f64) {
    rising.map_or((law.centre, SQRT_2 * law.scale), |values| (mean(values), deviation(values)))
}

fn around(law: Law, reach: f64) -> Vec<f64> {
    let end = libm::asinh(reach);
    linear(-end, end, 140).into_iter().map(|place| law.centre + law.scale * libm::sinh(place)).collect()
}

pub fn density(law: Law, rising: Option<&[f64]>, is_log: bool) -> Chart {
    let (places, (centre, spread)) = (around(law, if is_log { 15.0 } else { 6.0 }), normal(law, rising));
    let shown = |density: f64| Some(density).filter(|density| !is_log || density * law.scale > 100.0 * FAINT);
    let series = [
        Series::graph("Stable", &places, |value| {
            shown(law.shape.quickly_at(law.standard(value)).density / law.scale)
        }),
        Series::graph("Normal", &places, |value| shown(normal_density((value - centre) / spread) / spread))
            .styled(Style::Dashed),
    ];
    let seen = rising
        .filter(|_| !is_log)
        .map(|values| density_columns("Observed", values, (places[0], places[places.len() - 1])));
    let (title, y) = if is_log {
        ("The density, on a log scale", Axis::new("Density", Number).log())
    } else {
        ("The density", Axis::new("Density", Number))
    };
    Chart::of_series(title, Axis::new("Value", Number), y, series.into_iter().chain(seen))
}

pub fn distribution(law: Law, rising: Option<&[f64]>) -> Chart {
    let (places, (centre, spread)) = (around(law, 6.0), normal(law, rising));
    let seen = rising.map(|values| {
        Series::graph("Observed", &places, |at| {
            values.partition_point(|value| *value <= at) as f64 / values.len() as f64
        })
        .styled(Style::Steps)
    });
    let series = [
        Series::graph("Stable", &places, |value| law.shape.quickly_at(law.standard(value)).below),
        Series::graph("Normal", &places, |value| normal_cdf((value - centre) / spread)).styled(Style::Dashed),
    ];
    Chart::of_series(
        "The distribution function",
        Axis::new("Value", Number),
        Axis::new("Chance of a lower value", Probability),
        series.into_iter().chain(seen),
    )
}

pub fn tail(law: Law, rising: Option<&[f64]>, sign: f64) -> Chart {
    let ((centre, spread), gaps) = (normal(law, rising), geometric(law.scale / 2.0, 50.0 * law.scale, 50));
    let shape = if sign < 0.0 { law.shape.mirrored() } else { law.shape };
    let shown = |chance: f64| Some(chance).filter(|chance| *chance > 100.0 * FAINT);
    let seen = rising.map(|values| {
        let point = |place: usize| {
            let value = values[if sign < 0.0 { values.len() - 1 - place } else { place }];
            (sign * (value - law.centre), (values.len() - place) as f64 / values.len() as f64)
        };
        Series::scatter("Observed", thinned(values.len()).map(point).filter(|(gap, _)| *gap >= gaps[0]))
    });
    let series = [
        Series::graph("Stable", &gaps, |gap| shown(shape.quickly_at(gap / law.scale).above)),
        Series::graph("Normal", &gaps, |gap| {
            shown(normal_cdf(-(gap + sign * (law.centre - centre)) / spread))
        })
        .styled(Style::Dashed),
    ];
    let (index, constant) = (shape.index, Stable::new(shape.index, shape.skewness).tail_constant());
    let power = Series::graph("Its limit, a power", &gaps, |gap| {
        shown(constant * pow(gap / law.scale, -index)).filter(|chance| *chance < 0.5)
    });
    let (x, y) = (
        Axis::new("Distance from the centre", Number).log(),
        Axis::new("Chance of being further", Probability).log(),
    );
    Chart::of_series(
        if sign < 0.0 { "The lower tail" } else { "The upper tail" },
        x,
        y,
        series.into_iter().chain(seen).chain([power.styled(Style::Dashed)]),
    )
}

pub fn at_values(inputs: &Inputs, found: Found) -> Table {
    let mut table = Table::new(
        "At your values",
        [
            ("Value", Number),
            ("Density", Number),
            ("Chance of a lower value", Probability),
            ("Chance of more", Probability),
        ],
    );
    for value in inputs.values.iter().map(|place| place.0) {
        let height = |(place, unit): (usize, crate::report::Unit)| {
            unit.of(measured(found, |law| Ok(law.at(value)[place])))
        };
        table.row_for(value, [Number, Probability, Probability].into_iter().enumerate().map(height));
    }
    table
}

pub fn quantiles(inputs: &Inputs, found: Found) -> Table {
    let mut table = Table::new("Quantiles", [("Probability", Probability), ("Value", Number)]);
    for level in inputs.probabilities.iter().map(|level| level.0) {
        table.row_for(level, [Number.of(measured(found, |law| law.quantile(level)))]);
    }
    table
}

pub fn draws(law: Law, seed: u32) -> Table {
    let mut random = Random::for_illustration(seed);
    let mut table = Table::by("Random values from the law", "Draw").with_columns(Number, ["Value"]);
    for number in 1..=DRAWS {
        table.row_for(f64::from(number), [law.centre + law.scale * law.shape.draw(&mut random)]);
    }
    table
}
