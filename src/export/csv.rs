//! Tables as CSV: UTF-8 with a byte order mark, which Excel needs, and numbers in full.

use crate::report::{Cell, Table, Value};

pub fn table_csv(table: &Table) -> String {
    let mut writer = csv::Writer::from_writer("\u{feff}".as_bytes().to_vec());
    let heading = table.columns.iter().map(|column| inert(&column.label)).collect();
    let rows = table.rows.iter().map(|row| row.iter().map(field).collect::<Vec<_>>());
    for record in [heading].into_iter().chain(rows) {
        writer.write_record(record).expect("a table's rows are as long as its heading");
    }
    String::from_utf8_lossy(&writer.into_inner().unwrap_or_default()).into_owned()
}

fn field(cell: &Cell) -> String {
    match cell {
        Cell::Number(value) => number(*value),
        Cell::Text(text) => inert(text),
        Cell::Quantity(quantity) => match quantity.value {
            Value::Number(value) => number(value),
            Value::Infinite => "infinite".to_owned(),
            Value::Unavailable => {
                format!("not available: {}", quantity.reason.as_deref().unwrap_or(""))
            }
        },
        Cell::Empty => String::new(),
    }
}

fn number(value: f64) -> String {
    crate::scenario::fill::json_number(value).to_string()
}

/// A spreadsheet would run text that starts like a formula. An apostrophe keeps it text.
fn inert(text: &str) -> String {
    let could_run = text.trim_start().starts_with(['=', '+', '-', '@']) || text.starts_with(['\t', '\r']);
    if could_run { format!("'{text}") } else { text.to_owned() }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::report::Unit;

    #[test]
    fn text_stays_text_and_numbers_stay_numbers() {
        let mut table = Table::new("", [("Name", Unit::Number), ("Amount, net", Unit::Money)]);
        table.row(["=1+1".into(), (-2.5).into()]);
        table.row(["plain".into(), f64::INFINITY.into()]);
        assert_eq!(table_csv(&table), "\u{feff}Name,\"Amount, net\"\n'=1+1,-2.5\nplain,infinite\n");
    }
}
