use super::curvature::SecondOrder;
use super::truth::Truth;
use crate::math::grid::{geometric, linear};
use crate::math::pow;
use crate::report::Unit::{Fraction, Money, Number};
use crate::report::{Axis, Chart, HeatMap, Series, Style};
use crate::risk::reserving::origin_axis;

pub fn by_origin(truth: &Truth, bias: &SecondOrder) -> Chart {
    let (x, places) = origin_axis(&truth.triangle);
    let series = Series::new("Second-order formula", places.into_iter().zip(bias.by_origin.iter().copied()));
    Chart::of_series(
        "The bias by origin",
        x,
        Axis::new("Mean forecast less true reserve", Money),
        [series.styled(Style::Columns)],
    )
}

pub fn by_cell(truth: &Truth, bias: &SecondOrder) -> Option<Chart> {
    let total = Some(bias.total()).filter(|total| *total > 0.0)?;
    let places = (
        linear(0.0, truth.steps() as f64, truth.steps()),
        (1..=truth.means.len()).map(|origin| origin as f64).collect(),
    );
    let share =
        |lag: f64, origin: f64| Some(bias.by_cell[origin as usize - 1].get(lag.round() as usize)? / total);
    let (x, y) =
        (Axis::new("Lag", Number).whole(), Axis::new("Origin, from 1 for the oldest", Number).whole());
    Some(Chart::of_heat(
        "Which cells cause it",
        x,
        y,
        HeatMap::graph("Share of the bias", Fraction, places, share),
    ))
}

/// The curvature falls as one over the volume, and the variance rises as its power p.
pub fn by_volume(truth: &Truth, bias: &SecondOrder) -> Option<Chart> {
    let share = Some(bias.total() / truth.total_reserve()).filter(|share| share.is_normal())?;
    let series = Series::graph("Second-order formula", &geometric(0.25, 100.0, 24), |volume| {
        share * pow(volume, truth.power - 2.0)
    });
    let (x, y) = (
        Axis::new("Volume, as a multiple of this one", Number),
        Axis::new("Bias, as a share of the reserve", Fraction),
    );
    Some(Chart::of_series("The bias against the volume", x.log(), y.log(), [series]).mark(
        "This volume",
        1.0,
        share,
    ))
}

pub fn given_diagonal(truth: &Truth, bias: &SecondOrder) -> Option<Chart> {
    let origin = truth.triangle.origins().rev().find(|origin| truth.reserve(*origin) > 0.0)?;
    let (paid, reserve) = (truth.paid(origin), truth.reserve(origin));
    let known = &truth.means[origin][..=truth.triangle.latest_lag(origin)];
    let reach = (2.5 * known.iter().map(|mean| truth.variance(*mean)).sum::<f64>().sqrt()).max(0.01 * paid);
    let amounts = linear((paid - reach).max(0.0), paid + reach, 20);
    let series = [
        Series::graph("Mean forecast", &amounts, |amount| (reserve + bias.by_origin[origin]) * amount / paid),
        Series::graph("True reserve", &amounts, |_| reserve).styled(Style::Dashed),
    ];
    let x = Axis::new(format!("Paid so far on origin {}", truth.triangle.name(origin)), Money);
    Some(
        Chart::of_series("The error, given the latest diagonal", x, Axis::new("Reserve", Money), series)
            .rule("Expected", paid),
    )
}
