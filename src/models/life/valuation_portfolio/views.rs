//! The portfolio in charts and tables.

use super::Book;
use super::holdings::Replication;
use super::inputs::Benefit;
use super::market::Prices;
use crate::math::grid::{including, linear};
use crate::math::powi;
use crate::report::Unit::{Fraction, Money, Number, Years};
use crate::report::format::percent;
use crate::report::{Axis, Cell, Chart, Series, Style, Table};

const PARTS: [&str; 3] = ["Index units", "Bonds", "Puts"];
/// More columns of put prices than this would not be read.
const MOST_MATURITIES: usize = 10;

fn since_issue() -> Axis {
    Axis::new("Years since issue", Years).whole()
}

fn reserve_parts(book: &Book, prices: &Prices) -> [f64; 3] {
    book.after(prices.year).parts(prices, book.benefit)
}

pub fn reserve_chart(book: &Book) -> Chart {
    let parts: Vec<(f64, [f64; 3])> =
        book.market.dates.iter().map(|prices| (prices.year as f64, reserve_parts(book, prices))).collect();
    let total = Series::new("Reserve", parts.iter().map(|(year, parts)| (*year, parts.iter().sum::<f64>())))
        .styled(Style::Columns);
    let part = |place: usize| {
        let label = if place == 1 { "Bonds owed, for future premiums" } else { PARTS[place] };
        Series::new(label, parts.iter().map(|(year, parts)| (*year, parts[place])))
    };
    let series = [total].into_iter().chain((0..PARTS.len()).filter(|_| book.is_linked()).map(part));
    Chart::of_series(
        "The reserve for all policies, by instrument",
        since_issue(),
        Axis::new("Value", Money),
        series,
    )
}

pub fn index(book: &Book) -> Option<Chart> {
    let Benefit::IndexLinked { guaranteed_rate, .. } = book.benefit else { return None };
    let path = book.market.dates.iter().map(|prices| (prices.year as f64, book.sum_insured * prices.index));
    let floor = (0..=book.term() as u32)
        .map(|year| (f64::from(year), book.sum_insured * powi(1.0 + guaranteed_rate, year)));
    let series = [Series::new("Indexed sum", path), Series::new("Guarantee", floor).styled(Style::Dashed)];
    Some(Chart::of_series(
        "The index against the guarantee",
        since_issue(),
        Axis::new("Benefit", Money),
        series,
    ))
}

pub fn guarantee_by_volatility(book: &Book) -> Option<Chart> {
    let Benefit::IndexLinked { guaranteed_rate, volatility, maturity_guarantee } = book.benefit else {
        return None;
    };
    let volatilities = including(linear(0.0, (2.0 * volatility).max(0.05), 30), [volatility]);
    let line = |change: f64| {
        let guaranteed_rate = guaranteed_rate + change;
        let cost = |volatility| {
            let benefit = Benefit::IndexLinked { guaranteed_rate, volatility, maturity_guarantee };
            book.sum_insured * Replication::fair_premium(benefit, &book.rates, book.at_issue()).1
        };
        Series::graph(format!("{} guaranteed", percent(guaranteed_rate)), &volatilities, cost)
    };
    let (x, y) = (Axis::new("Volatility of the index", Fraction), Axis::new("Premium a year for it", Money));
    let chart = Chart::of_series("What the guarantee costs", x, y, [0.0, 0.02, -0.02].map(line));
    Some(chart.mark("This policy", volatility, book.sum_insured * book.guarantee))
}

pub fn loading_chart(book: &Book) -> Chart {
    let points =
        (1..).map(f64::from).zip(book.loadings().into_iter().map(|loading| loading.units * loading.at_risk));
    let series = Series::new("Loading", points).styled(Style::Columns);
    Chart::of_series(
        "The mortality loading",
        Axis::new("Year", Years).whole(),
        Axis::new("Value today", Money),
        [series],
    )
}

pub fn holdings(book: &Book) -> Table {
    let (held, protected) = (book.before(0), book.protected());
    let mut table = Table::by("The valuation portfolio at issue, by instrument", "Instrument")
        .with_columns(Number, ["Units", "Price"])
        .with_columns(Money, ["Value", "At the technical rate"])
        .with_columns(Number, ["Units with the loading"]);
    let mut add = |label: String, [units, loaded]: [f64; 2], price: &dyn Fn(&Prices) -> f64| {
        let (market, technical) = (price(book.at_issue()), price(&book.technical));
        if units != 0.0 {
            table.row_for(label, [units, market, units * market, units * technical, loaded]);
        }
    };
    add("Index".to_owned(), [held.index, protected.index], &|prices| prices.index);
    for year in 0..=book.term() {
        add(format!("Bond due in year {year}"), [held.bonds[year], protected.bonds[year]], &|prices| {
            prices.bonds[year]
        });
    }
    for year in 1..=book.term() {
        add(format!("Put due in year {year}"), [held.puts[year], protected.puts[year]], &|prices| {
            book.benefit.put(prices, year)
        });
    }
    table
}

pub fn holdings_by_date(book: &Book) -> Table {
    let held = book.before(0);
    let mut table = Table::by("The units that fall due on each anniversary", "Years since issue")
        .with_columns(Number, ["Alive", "Deaths"])
        .with_columns(Number, PARTS);
    for (year, alive) in book.alive.iter().enumerate() {
        let deaths = year.checked_sub(1).map_or(0.0, |before| book.alive[before] - alive);
        let leaving = deaths + if year == book.term() { *alive } else { 0.0 };
        let index = f64::from(book.is_linked()) * leaving * book.sum_insured;
        table.row_for(year as f64, [*alive, deaths, index, held.bonds[year], held.puts[year]]);
    }
    table
}

pub fn reserves(book: &Book) -> Table {
    let passing = if book.is_linked() { "premium" } else { "payment" };
    let mut table = Table::by("Reserves for all policies", "Years since issue")
        .with_columns(Money, ["Before", "After"].map(|when| format!("{when} the {passing}")))
        .with_columns(Money, PARTS);
    for prices in &book.market.dates {
        let parts = reserve_parts(book, prices);
        // The premium was chosen to make the first nothing, which rounding would hide.
        let before =
            if prices.year == 0 { 0.0 } else { book.before(prices.year).value(prices, book.benefit) };
        table.row_for(prices.year as f64, [before, parts.iter().sum()].into_iter().chain(parts));
    }
    table
}

pub fn loadings(book: &Book) -> Table {
    let mut table = Table::by("Mortality loadings, valued at issue", "Year")
        .with_columns(Number, ["Rate q", "Prudent rate"])
        .with_columns(Money, ["At risk on one death", "Loading"]);
    for (year, loading) in book.loadings().into_iter().enumerate() {
        table.row_for(
            year as f64 + 1.0,
            [book.rates[year], loading.prudent_rate, loading.at_risk, loading.units * loading.at_risk],
        );
    }
    table
}

pub fn put_prices(book: &Book) -> Option<Table> {
    let stride = book.term().div_ceil(MOST_MATURITIES);
    let maturities: Vec<usize> =
        (1..=book.term()).filter(|year| (book.term() - year).is_multiple_of(stride)).collect();
    let mut table = Table::by("Prices of the puts, for a benefit of 1", "Years since issue")
        .with_columns(Number, maturities.iter().map(|year| format!("Due in year {year}")));
    for prices in &book.market.dates {
        let price = |year: &usize| Cell::from((*year > prices.year).then(|| book.benefit.put(prices, *year)));
        table.row_for(prices.year as f64, maturities.iter().map(price));
    }
    book.is_linked().then_some(table)
}
