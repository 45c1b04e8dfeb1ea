//! The costs against the mismatch and the years, and the hedge's ledger.

use super::hedge::{Date, Hedge};
use super::inputs::Inputs;
use crate::math::grid::{including, linear};
use crate::math::random::Random;
use crate::report::Unit::{Fraction, Number, Probability, Years};
use crate::report::format::percent;
use crate::report::{Axis, Cell, Chart, Series, Style, Table};

/// With one year's chance of default.
const RATINGS: [(&str, f64); 7] = [
    ("AAA", 0.0001),
    ("AA", 0.0003),
    ("A", 0.0007),
    ("BBB", 0.0018),
    ("BB", 0.0108),
    ("B", 0.0641),
    ("B−", 0.1161),
];
const VOLATILITIES: [f64; 4] = [0.05, 0.1, 0.15, 0.2];

fn cost_axis() -> Axis {
    Axis::new("Share of the liabilities", Fraction)
}

pub fn by_volatility(inputs: &Inputs) -> Chart {
    let own = inputs.ratio().volatility;
    let volatilities = including(linear(0.0, (1.5 * own).max(0.2), 40), [own]);
    let series = [
        Series::graph("Exchange option", &volatilities, |volatility| {
            inputs.ratio_with(volatility).option(inputs.funding_ratio, 1.0).value()
        }),
        Series::graph("VaR loading", &volatilities, |volatility| {
            inputs.ratio_with(volatility).var_loading(inputs.var_tail)
        }),
        Series::graph("TVaR loading", &volatilities, |volatility| {
            inputs.ratio_with(volatility).shortfall_loading(inputs.shortfall_tail)
        })
        .styled(Style::Dashed),
    ];
    Chart::of_series(
        "Three prices of a year's solvency",
        Axis::new("Volatility of the ratio", Fraction),
        cost_axis(),
        series,
    )
    .rule("This mismatch", own)
}

/// Of switching every year, and once at the end.
pub fn switching_costs(inputs: &Inputs, years: f64) -> [f64; 2] {
    [years * inputs.ratio().option(1.0, 1.0).value(), inputs.ratio().option(1.0, years).value()]
}

pub fn by_years(inputs: &Inputs) -> Chart {
    let years: Vec<f64> = (1..=inputs.years.max(20)).map(f64::from).collect();
    let line = |label, way: usize| Series::graph(label, &years, |years| switching_costs(inputs, years)[way]);
    let series = [line("Switch every year", 0), line("Switch once, at the end", 1)];
    Chart::of_series(
        "Guarantees for several years, from a ratio of 1",
        Axis::new("Years", Years).whole(),
        cost_axis(),
        series,
    )
    .rule("Needed", f64::from(inputs.years))
}

/// The typed path, or else three random ones.
pub fn ledgers(inputs: &Inputs) -> Vec<Vec<Date>> {
    let hedge = Hedge::new(inputs);
    if !inputs.path.is_empty() {
        return vec![hedge.ledger(&inputs.path.iter().map(|ratio| ratio.0).collect::<Vec<_>>())];
    }
    hedge.draw(&mut Random::for_illustration(inputs.seed), 3).map(|path| hedge.ledger(&path)).collect()
}

pub fn paths(ledgers: &[Vec<Date>]) -> Chart {
    let of_path = |(place, ledger): (usize, &Vec<Date>)| {
        let line = |what: &str, value: fn(&Date) -> f64| {
            let label =
                if ledgers.len() == 1 { what.to_owned() } else { format!("{what}, path {}", place + 1) };
            Series::new(label, ledger.iter().map(|date| (date.time, value(date))))
        };
        [line("Hedged", |date| date.hedged), line("Unhedged", |date| date.ratio).styled(Style::Companion)]
    };
    let (x, y) = (Axis::new("Years", Years), Axis::new("Assets over liabilities", Fraction));
    Chart::of_series(
        "The assets with the hedge, and dashed without it",
        x,
        y,
        ledgers.iter().enumerate().flat_map(of_path),
    )
}

pub fn ledger(ledger: &[Date]) -> Table {
    let labels = [
        "Assets held",
        "Liability portfolio held",
        "Assets and option",
        "Last holdings, at these prices",
        "Self-financed hedge",
    ];
    let mut table = Table::by("One year's hedge, in units of the liabilities", "Date")
        .with_columns(Number, ["Ratio"])
        .with_columns(Fraction, labels);
    for (place, date) in ledger.iter().enumerate() {
        let carried = place
            .checked_sub(1)
            .map(|before| ledger[before].holdings[0] * date.ratio + ledger[before].holdings[1]);
        let first = [date.ratio, date.holdings[0], date.holdings[1], date.target()].map(Some);
        table.row_for(place as f64, first.into_iter().chain([carried, Some(date.hedged)]));
    }
    table
}

pub fn by_rating(inputs: &Inputs) -> Table {
    let mut volatilities = VOLATILITIES.to_vec();
    volatilities.extend(Some(inputs.ratio().volatility).filter(|own| !VOLATILITIES.contains(own)));
    let mut table = Table::by("The VaR loading by rating and volatility", "Rating")
        .with_columns(Probability, ["Chance of default"])
        .with_columns(
            Fraction,
            volatilities.iter().map(|volatility| format!("σ = {}", percent(*volatility))),
        );
    for (rating, tail) in RATINGS {
        table.row_for(
            rating,
            [tail].into_iter().chain(
                volatilities.iter().map(|volatility| inputs.ratio_with(*volatility).var_loading(tail)),
            ),
        );
    }
    let options = volatilities
        .iter()
        .map(|volatility| Cell::from(inputs.ratio_with(*volatility).option(1.0, 1.0).value()));
    table.row_for("The option, at a ratio of 1", [Cell::Empty].into_iter().chain(options));
    table
}
