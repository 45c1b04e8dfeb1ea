//! Curves and reserves, from the formulas.

use super::rates::Rates;
use super::{Valuation, years_axis};
use crate::math::{dot, ln};
use crate::report::Unit::{Fraction, Money, Number};
use crate::report::{Axis, Chart, Series, Style, Table};

/// The yield, and the forward rate for the last year, of each maturity from 1.
fn rates_by_maturity(rates: Rates, years: usize) -> Vec<[f64; 2]> {
    let logs: Vec<f64> = rates.bonds(years).iter().map(|bond| bond.ln_price(rates.start)).collect();
    (1..=years).map(|year| [-logs[year] / year as f64, logs[year - 1] - logs[year]]).collect()
}

pub fn curves(valuation: &Valuation) -> Chart {
    let years = valuation.prices.len() - 1;
    let [priced, plain] = [valuation.rates, Rates { price_of_risk: 0.0, ..valuation.rates }]
        .map(|rates| rates_by_maturity(rates, years));
    let line = |label, found: &[[f64; 2]], part: usize| {
        Series::new(
            label,
            (1..)
                .map(f64::from)
                .zip(found.iter().map(|both| Some(both[part]).filter(|rate| rate.abs() < 1.0))),
        )
    };
    let series = [
        line("Yield", &priced, 0),
        line("Forward rate", &priced, 1),
        line("Yield, with λ = 0", &plain, 0).styled(Style::Dashed),
        line("Forward rate, with λ = 0", &plain, 1).styled(Style::Dashed),
    ];
    Chart::of_series(
        "Today's curve",
        years_axis(),
        Axis::new("Continuously compounded rate", Fraction),
        series,
    )
}

/// Just after a year's payment: the real-world mean, at today's forward rates, and at the flat rate.
fn reserves_in(valuation: &Valuation, year: usize) -> [f64; 3] {
    let (later, rate) =
        (&valuation.payments[year + 1..], valuation.rates.moments().nth(year).unwrap_or_default());
    let bonds = valuation.rates.bonds(later.len());
    let owed = later.iter().zip(&bonds[1..]).filter(|(due, _)| **due != 0.0);
    [
        owed.map(|(due, bond)| due * bond.mean_price(rate)).sum(),
        dot(later, &valuation.prices[year + 1..]) / valuation.prices[year],
        dot(later, &valuation.flat_prices[1..]),
    ]
}

const BASES: [&str; 3] = ["Expected", "At today's forward rates", "At the flat rate"];

pub fn run_off(valuation: &Valuation) -> Chart {
    let found: Vec<[f64; 3]> = (0..=valuation.last_year()).map(|year| reserves_in(valuation, year)).collect();
    let line = |basis: usize| {
        Series::new(BASES[basis], (0..).map(f64::from).zip(found.iter().map(|each| each[basis])))
    };
    Chart::of_series(
        "The reserve, just after each payment",
        years_axis(),
        Axis::new("Reserve", Money),
        [line(0), line(1), line(2).styled(Style::Dashed)],
    )
}

pub fn reserves(valuation: &Valuation) -> Table {
    let mut table = Table::by("The reserve after each year's payment, and its value today", "Year")
        .with_columns(Money, BASES)
        .with_columns(Money, ["Value today"]);
    for year in 0..=valuation.last_year() {
        let found = reserves_in(valuation, year);
        table.row_for(
            year as f64,
            found
                .map(|amount| Some(amount).filter(|amount| amount.is_finite()))
                .into_iter()
                .chain([Some(found[1] * valuation.prices[year])]),
        );
    }
    table
}

pub fn maturities(valuation: &Valuation) -> Table {
    let mut table = Table::by("Zero-coupon bonds", "Years")
        .with_columns(Fraction, ["Yield", "Forward rate"])
        .with_columns(Number, ["Price"]);
    for (year, pair) in (1..).map(f64::from).zip(valuation.prices.windows(2)) {
        table.row_for(year, [-ln(pair[1]) / year, ln(pair[0] / pair[1]), pair[1]]);
    }
    table
}
