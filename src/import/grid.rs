//! The rows of a table input as cells of text, which the import reads back unchanged.

use serde_json::Value;

use super::{Target, write_number};
use crate::report::Unit;
use crate::scenario::field::{Content, Field, Shape};

/// The heading comes first.
pub fn grid_of(target: &Target, rows: &[Value]) -> Vec<Vec<String>> {
    if target.list.content == Some(Content::Triangle) {
        return triangle_grid(rows);
    }
    let columns = target.item().columns();
    let heading = columns.iter().map(|column| column.title.clone()).collect();
    let cells = |row: &Value| -> Vec<String> {
        columns.iter().map(|column| written(row.get(&column.name).unwrap_or(row), unit_of(column))).collect()
    };
    [heading].into_iter().chain(rows.iter().map(cells)).collect()
}

fn triangle_grid(rows: &[Value]) -> Vec<Vec<String>> {
    fn amounts(row: &Value) -> &[Value] {
        row["amounts"].as_array().map_or(&[], Vec::as_slice)
    }
    let lags = rows.iter().map(|row| amounts(row).len()).max().unwrap_or(4);
    let heading = ["Origin".to_owned()].into_iter().chain((0..lags).map(|lag| lag.to_string())).collect();
    let cells = |row: &Value| -> Vec<String> {
        let amounts = (0..lags).map(|lag| amounts(row).get(lag).unwrap_or(&Value::Null));
        [&row["origin"]].into_iter().chain(amounts).map(|value| written(value, Unit::Money)).collect()
    };
    [heading].into_iter().chain(rows.iter().map(cells)).collect()
}

fn unit_of(column: &Field) -> Unit {
    if let Shape::Number(number) = &column.shape { number.unit } else { Unit::Number }
}

fn written(value: &Value, unit: Unit) -> String {
    match (value.as_f64(), value) {
        (Some(number), _) => {
            write_number(number, unit).replace(',', "") + if unit.is_per_cent() { "%" } else { "" }
        }
        (None, Value::String(text)) => text.clone(),
        _ => String::new(),
    }
}
