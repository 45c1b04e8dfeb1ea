//! The book's value by group and by policy.

use std::collections::BTreeMap;

use super::holding::Contract;
use super::valuation::{Book, Total, UnitValue};
use crate::models::life::gao::charts::value_axis;
use crate::report::Unit::{Fraction, Money, Number, Years};
use crate::report::format::number;
use crate::report::{Axis, Cell, Chart, Series, Style, Table, Unit};

/// With more guaranteed prices than this, they are grouped by their whole part.
const MOST_PRICES: usize = 20;
const TOTAL_COLUMNS: [(&str, Unit); 5] = [
    ("Policies", Number),
    ("Fund", Money),
    ("Intrinsic value", Money),
    ("Value", Money),
    ("Share of the fund", Fraction),
];

pub struct Breakdown<'a> {
    pub book: &'a Book<'a>,
    pub units: &'a [UnitValue],
}

/// A plain number where there is no error to state, which keeps a long table small.
fn value_cell(total: &Total) -> Cell {
    if total.error > 0.0 { Money.of(total.estimate()).into() } else { total.value.into() }
}

fn table_of(title: &str, heading: &str, groups: impl Iterator<Item = (Cell, Total)>) -> Table {
    let mut table = Table::new(title, [(heading, Number)].into_iter().chain(TOTAL_COLUMNS));
    for (name, total) in groups {
        let amounts = [f64::from(total.policies), total.fund, total.intrinsic].map(Cell::from);
        table.row(
            [name].into_iter().chain(amounts).chain([value_cell(&total), Fraction.of(total.share()).into()]),
        );
    }
    table
}

impl Breakdown<'_> {
    /// By a key that is not negative, as the bits of such floats rise with their values.
    fn grouped(&self, key: &dyn Fn(&Contract, &UnitValue) -> f64) -> Vec<(f64, Total)> {
        let mut groups: BTreeMap<u64, Total> = BTreeMap::new();
        for place in &self.book.places {
            let key = key(&self.book.contracts[place.contract], &self.units[place.contract]);
            groups.entry(key.to_bits()).or_default().add(place, self.units);
        }
        groups.into_iter().map(|(key, total)| (f64::from_bits(key), total)).collect()
    }

    fn by_term(&self) -> Vec<(f64, Total)> {
        self.grouped(&|contract, _| f64::from(contract.term))
    }

    pub fn term_chart(&self) -> Chart {
        let values =
            Series::new("Value", self.by_term().into_iter().map(|(term, total)| (term, total.value)));
        let (x, series) = (Axis::new("Time to retirement", Years), [values.styled(Style::Columns)]);
        Chart::of_series("The book's value by time to retirement", x, value_axis(), series)
    }

    pub fn term_table(&self) -> Table {
        let groups = self.by_term().into_iter().map(|(term, total)| (term.into(), total));
        table_of("By years to retirement", "Years", groups)
    }

    pub fn price_table(&self) -> Table {
        const TITLE: &str = "By guarantee";
        const HEADING: &str = "Guaranteed price";
        let exact = self.grouped(&|_, unit| unit.price);
        if exact.len() <= MOST_PRICES {
            return table_of(TITLE, HEADING, exact.into_iter().map(|(price, total)| (price.into(), total)));
        }
        let name =
            |from: f64| format!("{} to under {}", number(from, Number), number(from + 1.0, Number)).into();
        let bands = self.grouped(&|_, unit| unit.price.floor());
        table_of(TITLE, HEADING, bands.into_iter().map(|(from, total)| (name(from), total)))
    }

    /// In the order of the book.
    pub fn policy_table(&self) -> Table {
        let columns = [
            ("Policy", Number),
            ("Years to retirement", Number),
            ("Retirement age", Number),
            ("Guaranteed price", Number),
            ("Fund", Money),
            ("Intrinsic value", Money),
            ("Value", Money),
        ];
        let mut table = Table::new("By policy", columns);
        for (row, place) in self.book.places.iter().enumerate() {
            let (contract, mut total) = (self.book.contracts[place.contract], Total::default());
            total.add(place, self.units);
            let name = &place.holding.policy;
            let name = if name.is_empty() { format!("Row {}", row + 1) } else { name.clone() };
            let [term, age] = [contract.term, contract.retirement_age].map(f64::from);
            let numbers =
                [term, age, self.units[place.contract].price, total.fund, total.intrinsic].map(Cell::from);
            table.row([name.into()].into_iter().chain(numbers).chain([value_cell(&total)]));
        }
        table
    }
}
