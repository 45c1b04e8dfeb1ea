use super::{Cover, Terms, mean_per_payment};
use crate::report::Unit::{Fraction, Money, Number, Probability};
use crate::report::format::percent;
use crate::report::{Cell, Table, Unit};
use crate::risk::deductible::Deductible;

const PRICE_COLUMNS: [(&str, Unit); 5] = [
    ("Premium per loss", Money),
    ("Saving", Fraction),
    ("Losses paid", Probability),
    ("Mean per payment", Money),
    ("S.d. per loss", Money),
];

fn price_cells(cover: &Cover, deductible: Deductible) -> [Cell; 5] {
    let payments = cover.payments(deductible);
    [
        Money.of(payments.mean()),
        Fraction.of(cover.saving(payments.mean())),
        Probability.of(payments.survival(0.0)),
        Money.of(mean_per_payment(&payments)),
        Money.of(payments.standard_deviation()),
    ]
    .map(Cell::from)
}

fn table_of_kinds(title: &str, extra: Option<&str>) -> Table {
    let columns = [("Kind", Number), ("Terms", Number)].into_iter().chain(PRICE_COLUMNS);
    Table::new(title, columns.chain(extra.map(|label| (label, Money))))
}

fn kind_cells(cover: &Cover, kind: Deductible) -> impl Iterator<Item = Cell> {
    [kind.name().into(), kind.terms().into()].into_iter().chain(price_cells(cover, kind))
}

pub fn kinds(cover: &Cover, second: Option<&Cover>, terms: &Terms) -> Table {
    let extra = second.map(|_| "Premium, second law");
    let mut table = table_of_kinds("The five kinds side by side", extra);
    for kind in [Deductible::None].into_iter().chain(terms.five_kinds()) {
        table.row(kind_cells(cover, kind).chain(second.map(|second| second.premium(kind).into())));
    }
    table
}

pub fn target(cover: &Cover, terms: &Terms, saving: f64) -> Table {
    let mut table = table_of_kinds(&format!("Five ways to save {}", percent(saving)), None);
    for kind in terms.five_kinds() {
        match cover.level_for(kind, saving) {
            Ok(level) => {
                let mut cells: Vec<Cell> = kind_cells(cover, kind.at_level(level)).collect();
                if cover.overshoots(kind.at_level(level), saving) {
                    cells[1] = format!("just above {}", kind.at_level(level).terms()).into();
                }
                table.row(cells);
            }
            Err(refusal) => {
                let refused = [kind.name().into(), Money.of(Err::<f64, _>(refusal)).into()];
                table.row(refused.into_iter().chain(PRICE_COLUMNS.map(|_| Cell::Empty)));
            }
        }
    }
    table
}

pub fn ladder(cover: &Cover, terms: &Terms) -> Table {
    let chosen = terms.chosen;
    let levels = if chosen.level_unit() == Money {
        let base = if chosen.level() > 0.0 { chosen.level() } else { terms.amount };
        [0.0, 0.1, 0.2, 0.5, 1.0, 2.0, 5.0, 10.0].map(|multiple| multiple * base)
    } else {
        [0.0, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.75]
    };
    let columns = [("Level", chosen.level_unit()), ("Relativity to this deductible", Number)];
    let title = format!("{}: a ladder of levels", chosen.at_level(0.0).name());
    let mut table = Table::new(title, columns.into_iter().chain(PRICE_COLUMNS));
    let current = cover.premium(chosen);
    for level in levels {
        let rung = chosen.at_level(level);
        let relativity = cover.premium(rung) / current;
        let relativity = if relativity.is_finite() { relativity.into() } else { Cell::Empty };
        table.row([level.into(), relativity].into_iter().chain(price_cells(cover, rung)));
    }
    table
}
