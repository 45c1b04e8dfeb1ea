//! Tables as delimited text, with numbers in full.

use crate::report::{Cell, Table};
use crate::scenario::fill::json_number;

/// In UTF-8 with a byte order mark, which Excel needs.
pub fn table_csv(table: &Table) -> String {
    format!("\u{feff}{}", delimited(table, b',', '.'))
}

/// For the clipboard. A spreadsheet reads what is pasted with its user's own decimal mark.
pub fn table_tsv(table: &Table, decimal_mark: char) -> String {
    delimited(table, b'\t', decimal_mark)
}

fn delimited(table: &Table, delimiter: u8, decimal_mark: char) -> String {
    let mut writer = csv::WriterBuilder::new().delimiter(delimiter).from_writer(Vec::new());
    let field = |cell: &Cell| match cell.number().filter(|value| value.is_finite()) {
        Some(value) => json_number(value).to_string().replace('.', &decimal_mark.to_string()),
        None => inert(&words(cell)),
    };
    let heading = table.columns.iter().map(|column| inert(&column.label)).collect();
    let rows = table.rows.iter().map(|row| row.iter().map(field).collect::<Vec<_>>());
    for record in [heading].into_iter().chain(rows) {
        writer.write_record(record).expect("a table's rows are as long as its heading");
    }
    String::from_utf8_lossy(&writer.into_inner().unwrap_or_default()).into_owned()
}

/// For a cell that holds no finite number.
pub(super) fn words(cell: &Cell) -> String {
    match (cell, cell.reason()) {
        (Cell::Text(text), _) => text.clone(),
        (_, Some(reason)) => format!("not available: {reason}"),
        (Cell::Empty, _) => String::new(),
        _ => "infinite".to_owned(),
    }
}

/// A spreadsheet would run text that starts like a formula. An apostrophe keeps it text. One that
/// splits at another sign than ours would start a cell after that sign, so it gets one there too.
fn inert(text: &str) -> String {
    let guarded = |piece: &str| {
        let could_run = piece.trim_start_matches([' ', '"']).starts_with(['=', '+', '-', '@']);
        if could_run { format!("'{piece}") } else { piece.to_owned() }
    };
    text.replace(char::is_control, " ").split_inclusive(';').map(guarded).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::report::Unit;

    #[test]
    fn text_stays_text_and_numbers_stay_numbers() {
        let mut table = Table::new("", [("Name", Unit::Number), ("Amount, net", Unit::Money)]);
        table.row(["=1+1".into(), (-2.5).into()]);
        table.row(["a;@b\n".into(), f64::INFINITY.into()]);
        assert_eq!(table_csv(&table), "\u{feff}Name,\"Amount, net\"\n'=1+1,-2.5\na;'@b ,infinite\n");
        assert_eq!(table_tsv(&table, ','), "Name\tAmount, net\n'=1+1\t-2,5\na;'@b \tinfinite\n");
    }
}
