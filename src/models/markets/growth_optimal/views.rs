//! Growth, fairness and reserves.

use super::Inputs;
use super::market::Market;
use super::pricing::{Reserves, basic_prices};
use super::simulation::Steps;
use crate::math::grid::{including, linear};
use crate::math::random::Random;
use crate::report::Unit::{Fraction, Number};
use crate::report::{Axis, Chart, Series, Style, Table};

fn steps_axis() -> Axis {
    Axis::new("Steps", Number).whole()
}

/// Some of the steps, with the first and the last.
fn some_steps(last: usize) -> impl Iterator<Item = usize> {
    let count = last.min(50);
    (0..=count).map(move |place| place * last / count)
}

pub fn growth(inputs: &Inputs, market: &Market) -> Chart {
    let (length, period) = inputs.period();
    let (label, end, best) = match market.lognormal {
        Some(_) => ("Share in the stock", 1.0, market.best[0]),
        None => ("Holdings, as a share of the best", 2.0, 1.0),
    };
    let growth = |place: f64| {
        market.growth(&if market.lognormal.is_some() { vec![place] } else { market.scaled_best(place) })
            / length
    };
    let (series, careful) = (
        Series::graph("Growth", &including(linear(0.0, end, 50), [best]), growth),
        inputs.kelly_fraction * best,
    );
    let chart = Chart::of_series(
        "Growth against the mix",
        Axis::new(label, Fraction),
        Axis::new(format!("Growth {period}"), Fraction),
        [series],
    );
    let chart = chart.mark("Best", best, growth(best));
    if careful == best { chart } else { chart.mark("Careful", careful, growth(careful)) }
}

pub fn shares(market: &Market) -> Option<Chart> {
    let (mean, deviation) = market.lognormal?;
    let (ratios, variance) = (linear(-0.75, 0.75, 30), deviation * deviation);
    let series = [
        Series::graph("With these steps", &ratios, |ratio| {
            Market::lognormal(ratio * variance, deviation).best[0]
        }),
        Series::graph("Continuous, with any borrowing", &ratios, |ratio| 0.5 + ratio).styled(Style::Dashed),
    ];
    let chart = Chart::of_series(
        "The best share",
        Axis::new("Mean log return over variance, μ/σ²", Number),
        Axis::new("Share in the stock", Fraction),
        series,
    );
    Some(chart.mark("This stock", mean / variance, market.best[0]))
}

pub fn benchmarked(inputs: &Inputs, market: &Market) -> Chart {
    let line = |label: &str, place: usize| {
        Series::new(
            label,
            some_steps(inputs.steps as usize)
                .map(|step| (step as f64, basic_prices(market, step as u32)[place])),
        )
    };
    let series = [line("Stock", 0), line("Cash", 1).styled(Style::Dashed)];
    Chart::of_series(
        "Expected value, in units of the best portfolio",
        steps_axis(),
        Axis::new("Benchmarked value", Number),
        series,
    )
}

pub fn contract_path(inputs: &Inputs, market: &Market, reserves: &Reserves) -> Chart {
    let (steps, mut random) = (Steps::new(market), Random::for_illustration(inputs.seed));
    let (mut draw, mut fund, mut paid, mut points) = (steps.draws(), 1.0, 0.0, Vec::new());
    for (units, [usual, fair]) in reserves.units.iter().zip(&reserves.each) {
        paid += units * fund;
        points.push([fund * fair, fund * usual, paid, paid + fund * fair]);
        let [gain, _] = draw(&mut random);
        (fund, paid) = (fund * (1.0 + inputs.fund_share * gain), paid * (1.0 + inputs.insurer_share * gain));
    }
    let lines = [
        ("Fair reserve", Style::Line),
        ("Usual reserve", Style::Dashed),
        ("Payments so far", Style::Line),
        ("Fair total", Style::Dashed),
    ];
    let line = |(place, (label, style)): (usize, (&str, Style))| {
        Series::new(label, (0..).map(f64::from).zip(points.iter().map(|point| point[place])))
            .styled(style)
            .hidden(place > 1 && inputs.payments.is_empty())
    };
    Chart::of_series(
        "The contract along one path",
        steps_axis(),
        Axis::new("Value", Number),
        lines.into_iter().enumerate().map(line),
    )
}

pub fn portfolios(inputs: &Inputs, market: &Market) -> Table {
    let (length, period) = inputs.period();
    let mut table = Table::by("Which portfolios are fair", "Portfolio")
        .with_columns(Fraction, ["Share in the best".to_owned(), format!("Growth {period}")])
        .with_columns(Number, ["Ratio to the best, a step", "Fair"]);
    let mut add = |label: &str, share: Option<f64>, holdings: &[f64]| {
        let fairness = market.fairness(holdings);
        table.row([
            label.into(),
            share.into(),
            (market.growth(holdings) / length).into(),
            fairness.into(),
            if fairness == 1.0 { "Yes" } else { "No" }.into(),
        ]);
    };
    add("Cash", Some(1.0 - market.best.iter().sum::<f64>()), &[]);
    for (asset, column) in market.assets.iter().enumerate() {
        let label =
            if market.assets.len() > 1 { format!("Asset {}", column + 1) } else { "Stock".to_owned() };
        add(&label, Some(market.best[asset]), &market.only(asset));
    }
    add("The careful mix", None, &market.scaled_best(inputs.kelly_fraction));
    add("The fund", None, &[inputs.fund_share]);
    add("The insurer's assets", None, &[inputs.insurer_share]);
    table
}

pub fn reserves(market: &Market, reserves: &Reserves) -> Table {
    let mut table = Table::by("Bonds, and reserves in units of the fund", "Step")
        .with_columns(Number, ["Fair price of 1 then", "Usual reserve", "Fair reserve"]);
    for step in some_steps(reserves.each.len() - 1) {
        table.row_for(
            step as f64,
            [basic_prices(market, step as u32)[1]].into_iter().chain(reserves.each[step]),
        );
    }
    table
}
