use super::holdings::{Holdings, Swaptions};
use super::simulation::{Hedging, Outcomes};
use crate::models::life::policy::Policy;
use crate::report::Unit::{Fraction, Money, Number, Years};
use crate::report::format::percent;
use crate::report::{Cell, Table};
use crate::stats::Measures;

/// In the order of the accounts.
const DYNAMIC: [&str; 3] = ["Hedge, balance in cash", "Hedge, balance in the fund", "Hedge, scaled to fit"];

fn of_measures(
    title: &str,
    first: &str,
    level: f64,
    rows: impl IntoIterator<Item = (Cell, Measures)>,
) -> Table {
    let [quantile, cte] = ["quantile", "TVaR"].map(|measure| format!("{} {measure}", percent(level)));
    let mut table =
        Table::by(title, first).with_columns(Money, ["Mean", "Standard deviation", &quantile, &cte]);
    for (name, found) in rows {
        let measures = [found.mean, found.deviation, found.quantile, found.tail_mean];
        table.row_for(name, measures.map(|measure| Money.of(measure)));
    }
    table
}

pub fn strategies(hedging: &Hedging, outcomes: &Outcomes) -> Table {
    let hedge = &hedging.hedge;
    let dynamic = DYNAMIC.into_iter().zip(&outcomes.errors).map(|(name, errors)| (name, errors, hedge.price));
    let swaptions = hedge
        .swaptions
        .as_ref()
        .map(|held| ("Swaptions, bought once", &outcomes.swaption_errors, held.price));
    let all = dynamic.chain(swaptions).chain([("No hedge", &outcomes.unhedged, 0.0)]);
    let rows = all.map(|(name, losses, price)| (name.into(), hedging.measures(losses).plus(price)));
    of_measures("Total cost by strategy", "Strategy", hedging.level, rows)
}

pub fn frequencies(hedging: &Hedging, outcomes: &Outcomes) -> Table {
    let rows = hedging.by_frequency(outcomes).into_iter().map(|(a_year, errors)| (a_year.into(), errors));
    of_measures("Hedging error by frequency", "Rebalances a year", hedging.level, rows)
}

pub fn bonds(policy: &Policy, holdings: &Holdings) -> Table {
    let columns = [("Maturity in years", Years), ("Price of 1", Number), ("Units", Number), ("Value", Money)];
    let mut table = Table::new("Bonds to hold today", columns);
    let short = (0.0, -holdings.long_bonds);
    for (time, value) in [short].into_iter().chain(holdings.bonds.iter().map(|bond| (bond.time, bond.amount)))
    {
        let maturity = f64::from(policy.term) + time;
        let price = policy.curve.discount(maturity);
        table.row([maturity, price, value / price, value].map(Cell::from));
    }
    table
}

pub fn swaptions(policy: &Policy) -> Option<Table> {
    let columns = [
        ("Tenor in years", Years),
        ("Fixed rate a year", Fraction),
        ("Notional for a pension of 1", Number),
        ("Notional to hold", Money),
    ];
    let mut table = Table::new("Receiver swaptions that expire at retirement", columns);
    let (held, a_year) = (Swaptions::new(policy).ok()?, f64::from(policy.annuity().payments_a_year()));
    for (tenor, swaption) in held.tenors.iter().zip(&held.basket.0) {
        let cells = [tenor.time, a_year * swaption.rate, swaption.notional, held.count * swaption.notional];
        table.row(cells.map(Cell::from));
    }
    Some(table)
}
