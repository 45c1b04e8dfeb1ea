//! Which guarantee is cheaper, for other assets, terms and rates.

use super::inputs::Entry;
use super::pricing::{Guarantees, Mix, Terms};
use crate::finance::Vasicek;
use crate::math::grid::{including, linear};
use crate::report::Unit::{Fraction, Money, Number, Years};
use crate::report::format::percent;
use crate::report::{Axis, Chart, HeatMap, Series, Table};

const METHODS: [&str; 2] = ["Horizontal", "Vertical"];
const PORTFOLIOS: [(&str, f64, f64); 8] = [
    ("Only stocks", 1.0, 0.0),
    ("Only bonds", 0.0, 1.0),
    ("Only cash", 0.0, 0.0),
    ("Stocks and bonds", 0.5, 0.5),
    ("Stocks and cash", 0.5, 0.0),
    ("Bonds and cash", 0.0, 0.5),
    ("A third of each", 1.0 / 3.0, 1.0 / 3.0),
    ("10% stocks, 80% bonds", 0.1, 0.8),
];
const CORRELATIONS: [f64; 5] = [-1.0, -0.5, 0.0, 0.5, 1.0];

fn both(places: &[f64], pair: impl Fn(f64) -> [f64; 2]) -> [Series; 2] {
    let found: Vec<[f64; 2]> = places.iter().map(|place| pair(*place)).collect();
    [0, 1].map(|method| {
        Series::new(METHODS[method], places.iter().copied().zip(found.iter().map(|pair| pair[method])))
    })
}

fn price_axis() -> Axis {
    Axis::new("Price, as a share of the contribution", Fraction)
}

pub fn by_correlation(guarantees: &Guarantees, mix: Mix) -> Chart {
    let series = both(&linear(-1.0, 1.0, 40), |correlation| guarantees.prices(Mix { correlation, ..mix }));
    let x = Axis::new("Correlation of stocks with the short rate", Number);
    Chart::of_series("The two prices, with no floor or cap", x, price_axis(), series)
        .rule("This one", mix.correlation)
}

pub fn by_term(terms: Terms, mix: Mix) -> Chart {
    let longest = (terms.years..=45)
        .take_while(|&years| Terms { years, ..terms }.is_tame())
        .last()
        .unwrap_or(terms.years);
    let series = both(&linear(1.0, longest as f64, longest - 1), |years| {
        Terms { years: years.round() as usize, ..terms }.guarantees().prices(mix)
    });
    Chart::of_series(
        "The prices against the term",
        Axis::new("Years to retirement", Years),
        price_axis(),
        series,
    )
    .rule("This term", terms.years as f64)
}

pub fn by_level(terms: Terms) -> Chart {
    let Vasicek { start, level, .. } = terms.rates;
    let levels = including(linear(level.min(start) - 0.02, level.max(start) + 0.02, 30), [level]);
    let series = both(&levels, |level| {
        Terms { rates: Vasicek { level, ..terms.rates }, ..terms }
            .guarantees()
            .each
            .map(|liability| liability.mean())
    });
    let (x, y) = (
        Axis::new("Long-run level of the short rate", Fraction),
        Axis::new("Expected liability on 1", Number),
    );
    Chart::of_series("Expected liabilities, with no floor or cap", x, y, series).rule("Today's rate", start)
}

pub fn gap_map(guarantees: &Guarantees, mix: Mix) -> Chart {
    let gap = |stocks: f64, bonds: f64| {
        let [horizontal, vertical] = guarantees.prices(Mix { stocks, bonds, ..mix });
        (stocks + bonds < 1.001).then_some(horizontal - vertical)
    };
    let heat = HeatMap::graph(
        "Horizontal less vertical",
        Fraction,
        (linear(0.0, 1.0, 40), linear(0.0, 1.0, 40)),
        gap,
    )
    .diverging();
    let (x, y) = (Axis::new("Share in stocks", Fraction), Axis::new("Share in bonds", Fraction));
    Chart::of_heat("The gap between the prices, by assets", x, y, heat).mark("These", mix.stocks, mix.bonds)
}

fn cheaper([horizontal, vertical]: [f64; 2]) -> Option<&'static str> {
    ((horizontal - vertical).abs() > 1e-9 * horizontal + 1e-12)
        .then(|| METHODS[usize::from(vertical < horizontal)])
}

pub fn verdict(prices: [f64; 2]) -> String {
    let (lower, higher) = (percent(prices[0].min(prices[1])), percent(prices[0].max(prices[1])));
    match cheaper(prices).map(str::to_lowercase) {
        Some(method) => format!(
            "With no floor or cap, the {method} guarantee is the cheaper: {lower} of a contribution, against {higher}."
        ),
        None => format!("With no floor or cap, both guarantees cost {lower} of a contribution."),
    }
}

pub fn by_portfolio(guarantees: &Guarantees, mix: Mix) -> Table {
    let mut table = Table::by("The cheaper guarantee, with no floor or cap", "Assets")
        .with_columns(Number, ["ρ = −1", "ρ = −0.5", "ρ = 0", "ρ = 0.5", "ρ = 1"]);
    for (label, stocks, bonds) in PORTFOLIOS {
        let at = |correlation| {
            cheaper(guarantees.prices(Mix { stocks, bonds, correlation, ..mix })).unwrap_or("Neither")
        };
        table.row_for(label, CORRELATIONS.map(at));
    }
    table
}

pub fn ledger(entries: &[Entry]) -> Table {
    let mut table = Table::by("The member's ledger, at the end of each year", "Year")
        .with_columns(Money, ["Contribution"])
        .with_columns(Fraction, ["Guaranteed rate"])
        .with_columns(Money, METHODS);
    let (mut pots, mut vertical) = (Vec::new(), 0.0);
    for (year, entry) in (1..).map(f64::from).zip(entries) {
        pots.push(entry.contribution);
        pots.iter_mut().zip(entries).for_each(|(pot, paid)| *pot *= 1.0 + paid.rate);
        vertical = (vertical + entry.contribution) * (1.0 + entry.rate);
        table.row_for(year, [entry.contribution, entry.rate, pots.iter().sum(), vertical]);
    }
    table
}
