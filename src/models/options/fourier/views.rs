//! Prices, smiles and the transform's error.

use super::super::terms::{smile, smile_chart, spread, strikes_around};
use super::Inputs;
use super::transform::Grid;
use crate::finance::options::{Dynamics, Side, Strip};
use crate::math::grid::linear;
use crate::report::Unit::{Fraction, Money, Number};
use crate::report::format::years;
use crate::report::{Axis, Chart, Refusal, Series, Style, Table, borrowed, value_of};

/// In standard deviations of the return.
const REACH: f64 = 1.5;

fn span(strip: &Strip, spread: f64) -> (f64, f64) {
    let strikes = strikes_around(strip.expiry, REACH * spread);
    (strikes[0], strikes[strikes.len() - 1])
}

pub fn smiles(inputs: &Inputs, dynamics: Dynamics) -> Chart {
    let reach = REACH * spread(dynamics, inputs.term);
    let strikes = strikes_around(inputs.expiry(inputs.term), reach);
    let line = |multiple: f64| {
        let expiry = inputs.expiry(multiple * inputs.term);
        smile(years(expiry.term), &dynamics.strip(expiry, 2.0 * reach), &strikes)
    };
    let series = [1.0, 0.25, 2.0].map(line);
    let own = series[0].near(inputs.strike);
    smile_chart("The smile, for three terms", series).mark("This option", inputs.strike, own)
}

pub fn prices(inputs: &Inputs, strip: &Strip, grid: Option<&Grid>, spread: f64) -> Chart {
    let strikes = strikes_around(strip.expiry, REACH * spread);
    let line = |label: &str, side: Side| {
        Series::graph(label, &strikes, |strike| strip.price(side, strike).drawable())
    };
    let nodes = grid.map(|grid| Series::scatter("Call, by the FFT", grid.nodes(span(strip, spread))));
    let series = [line("Call", Side::Call), line("Put", Side::Put)].into_iter().chain(nodes);
    Chart::of_series("Prices by strike", Axis::new("Strike", Money), Axis::new("Price", Money), series)
        .rule("This strike", inputs.strike)
}

pub fn errors(strip: &Strip, grid: &Grid, spread: f64) -> Chart {
    let (low, high) = span(strip, spread);
    let strikes = linear(low, high, 300);
    let error = |strike: f64, call: Option<f64>| {
        let truth = strip.price(Side::Call, strike);
        Some((call? - truth.value).abs()).filter(|gap| *gap > truth.error() && *gap < 1e100)
    };
    let series = [
        Series::graph("Straight lines between nodes", &strikes, |strike| error(strike, grid.chord(strike))),
        Series::graph("Cubics between nodes", &strikes, |strike| error(strike, value_of(&grid.call(strike)))),
        Series::new(
            "At the nodes",
            grid.nodes((low, high)).map(|(strike, call)| (strike, error(strike, Some(call)))),
        )
        .styled(Style::Points),
    ];
    Chart::of_series(
        "The error of the FFT",
        Axis::new("Strike", Money),
        Axis::new("Absolute error of a call", Money).log(),
        series,
    )
}

pub fn table(inputs: &Inputs, strip: &Strip, grid: &Result<Grid, Refusal>) -> Table {
    let mut table = Table::new("Prices by strike", [("Strike", Money), ("Implied volatility", Fraction)])
        .with_columns(Money, ["Put", "Call", "Call, by the FFT"]);
    for strike in inputs.all_strikes() {
        let [put, call] = [Side::Put, Side::Call].map(|side| Money.of(strip.price(side, strike)));
        let by_transform = Money.of(borrowed(grid).and_then(|grid| grid.call(strike)));
        table.row_for(strike, [Fraction.of(strip.volatility(strike)), put, call, by_transform]);
    }
    table
}

/// Counts stand in for times, which would differ from one reader to the next.
pub fn work(inputs: &Inputs, strip: &Strip, has_grid: bool) -> Table {
    let (strikes, nodes) = (inputs.all_strikes().len() as f64, strip.nodes() as f64);
    let mut table = Table::by("Work, in values of the transform or steps of a path", "Method")
        .with_columns(Number, ["Strikes priced", "Work", "For each strike"]);
    if has_grid {
        table.row_for("FFT", [f64::from(inputs.points), f64::from(inputs.points), 1.0]);
    }
    table.row_for("Direct integration", [strikes, nodes, (nodes / strikes).ceil()]);
    table
}
