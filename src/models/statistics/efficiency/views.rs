//! Frontiers, scores and targets.

use super::Study;
use super::hull::{Hull, PRECISION};
use super::inputs::{Orientation, Technology};
use super::units::Unit;
use crate::math::grid::{including, linear, significant};
use crate::report::Unit::{Fraction, Number};
use crate::report::format::brief;
use crate::report::{Axis, Bar, Cell, Chart, Refusal, Series, Style, Table};

const MOST_BARS: usize = 15;
/// A frontier is drawn through every corner of up to so many units.
const MOST_CORNERS: usize = 150;

fn places(study: &Study) -> std::ops::Range<usize> {
    0..study.scores.len()
}

fn shape(study: &Study) -> [usize; 2] {
    study.units.labels.each_ref().map(Vec::len)
}

fn dots(study: &Study, point: impl Fn(&Unit) -> (f64, f64)) -> [Series; 2] {
    [("Other units", false), ("Efficient units", true)].map(|(label, is_efficient)| {
        Series::scatter(
            label,
            places(study)
                .filter(|place| study.scores[*place].is_efficient() == is_efficient)
                .map(|place| point(&study.units.all[place])),
        )
    })
}

pub fn frontier(study: &Study) -> Option<Chart> {
    let (units, own) = (Some(study.units).filter(|_| shape(study) == [1, 1])?, study.hull.technology);
    let inputs = || units.all.iter().map(|unit| unit[0][0]);
    let even = linear(inputs().fold(f64::MAX, f64::min), inputs().fold(0.0, f64::max), 40);
    let edge = |label: &str, technology: Technology| {
        let hull = Hull::new(&units.all, technology, Orientation::Output);
        let corners = hull.members.iter().take(MOST_CORNERS).map(|place| units.all[*place][0][0]);
        let scale = units.all[hull.members[0]][1][0];
        Series::graph(label, &including(even.clone(), corners), |input| {
            Some(scale * hull.score(&[vec![input], vec![scale]])?.value)
        })
    };
    let lines = [
        edge("DEA", if own == Technology::FreeDisposal { Technology::Variable } else { own }),
        edge("FDH", Technology::FreeDisposal).styled(Style::Steps),
    ];
    let truth = units
        .truth
        .map(|truth| Series::graph("True frontier", &even, |input| truth.at(input)).styled(Style::Dashed));
    let [x, y] = units.labels.each_ref().map(|labels| Axis::new(&labels[0], Number));
    Some(Chart::of_series(
        "The units and their frontiers",
        x,
        y,
        dots(study, |unit| (unit[0][0], unit[1][0])).into_iter().chain(lines).chain(truth),
    ))
}

/// With two amounts on one side and one on the other, each unit is shown per unit of that one.
pub fn isoquant(study: &Study) -> Option<Chart> {
    let (units, side) = (study.units, [[2, 1], [1, 2]].iter().position(|sizes| *sizes == shape(study))?);
    let point = |unit: &Unit| (unit[side][0] / unit[1 - side][0], unit[side][1] / unit[1 - side][0]);
    let hull = Hull::new(&units.all, Technology::Constant, [Orientation::Input, Orientation::Output][side]);
    let on_edge =
        |place: &usize| Some(point(&hull.moved(&units.all[*place], hull.score(&units.all[*place])?.value)));
    let edge = Series::scatter("Frontier at constant returns", hull.members.iter().filter_map(on_edge))
        .styled(Style::Line);
    let [x, y] = [0, 1].map(|column| {
        Axis::new(
            format!("{} over {}", units.labels[side][column], units.labels[1 - side][0].to_lowercase()),
            Number,
        )
    });
    Some(Chart::of_series("The mix of each unit", x, y, dots(study, point).into_iter().chain([edge])))
}

pub fn sorted_scores(study: &Study) -> Chart {
    let mut order: Vec<usize> = places(study).collect();
    order.sort_by(|one, other| study.efficiency(*other).total_cmp(&study.efficiency(*one)));
    let axis = Axis::new(
        if study.hull.orientation == Orientation::Input {
            "Input score"
        } else {
            "One over the output score"
        },
        Fraction,
    );
    if order.len() <= MOST_BARS {
        let bar = |place: &usize| {
            Bar::new(&study.units.names[*place], 0.0, study.efficiency(*place))
                .emphasised(study.scores[*place].is_efficient())
        };
        return Chart::of_bars("Efficiency, best first", axis, order.iter().map(bar));
    }
    let series = Series::new(
        "Efficiency",
        (1..).map(f64::from).zip(order.iter().map(|place| study.efficiency(*place))),
    )
    .styled(Style::Columns);
    Chart::of_series("Efficiency, best first", Axis::new("Rank", Number).whole(), axis, [series])
}

fn peers_in_words(study: &Study, peers: &[(usize, f64)]) -> String {
    let peer = |(place, weight): &(usize, f64)| {
        format!("{} ({})", study.units.names[*place], brief(significant(*weight, 3), Number))
    };
    peers.iter().map(peer).collect::<Vec<_>>().join(", ")
}

pub fn scores(study: &Study) -> Table {
    let (all, Hull { technology, orientation, .. }) = (&study.units.all, &study.hull);
    let constant = (*technology == Technology::Variable)
        .then(|| Hull { technology: Technology::Constant, ..study.hull.clone() });
    let mut table =
        Table::by("The scores", "Unit").with_columns(Number, ["Score", "Rank", "Super-efficiency"]);
    table = table
        .with_columns(Number, constant.as_ref().map(|_| "Scale efficiency"))
        .with_columns(Number, ["Peers, with their weights"]);
    for (place, score) in study.scores.iter().enumerate() {
        let rank = 1 + places(study)
            .filter(|other| study.efficiency(*other) > study.efficiency(place) + PRECISION)
            .count();
        let alone = score.is_efficient().then(|| {
            let others = Hull {
                all,
                members: places(study).filter(|other| *other != place).collect(),
                technology: *technology,
                orientation: *orientation,
            };
            let found = others.score(&all[place]).filter(|found| found.value > 0.0);
            Number.of(found
                .map(|found| study.known(found.value))
                .ok_or_else(|| Refusal::because("no other unit is large or small enough to compare")))
        });
        let by_scale = constant.as_ref().map(|hull| {
            let ratio = hull.score(&all[place]).map(|found| found.value / score.value);
            Cell::from(ratio.map(|ratio| Number.of(study.known(ratio.min(1.0 / ratio)))))
        });
        let cells = [Number.of(study.known(score.value)).into(), (rank as f64).into(), alone.into()];
        table.row_for(
            study.units.names[place].as_str(),
            cells.into_iter().chain(by_scale).chain([peers_in_words(study, &score.peers).into()]),
        );
    }
    table
}

pub fn targets(study: &Study) -> Table {
    let (units, side) = (study.units, study.hull.orientation as usize);
    let scaled = units.labels[side].iter().map(|label| format!("{label} × score"));
    let full = units.labels.iter().flatten().map(|label| format!("{label}, with no slack"));
    let mut table = Table::by("Efficient levels", "Unit").with_columns(Number, scaled.chain(full));
    for ((name, unit), score) in units.names.iter().zip(&units.all).zip(&study.scores) {
        let peers = study.hull.without_slack(unit, score);
        let blend = |side: usize, column: usize| {
            Some(
                peers
                    .as_ref()?
                    .iter()
                    .map(|(peer, weight)| weight * units.all[*peer][side][column])
                    .sum::<f64>(),
            )
        };
        let full = (0..2).flat_map(|side| (0..unit[side].len()).map(move |column| blend(side, column)));
        table.row_for(name.as_str(), unit[side].iter().map(|amount| Some(amount * score.value)).chain(full));
    }
    table
}
