//! A scenario's inputs as tables.

use serde_json::Value;

use crate::report::{Cell, Table, Unit};
use crate::scenario::extras::{Pin, letter};
use crate::scenario::field::{Field, Shape};
use crate::scenario::listing::Listed;

/// Every input with its path. A table among them has only its number of rows here.
pub fn inputs_table(form: &Field, inputs: &Value) -> Table {
    let mut table = Table::new("Inputs", ["Input", "Value", "Name"].map(|label| (label, Unit::Number)));
    for input in form.list(inputs).into_iter().filter(|input| !input.is_cell) {
        let value = match (&input.field.shape, input.value.as_f64()) {
            (Shape::Number(number), Some(value)) => number.unit.of(value).into(),
            _ => input.text().into(),
        };
        table.row([input.label.into(), value, input.path.into()]);
    }
    table
}

/// What the letters of a comparison stand for. Nothing, if there is none.
pub fn pins_table(pins: &[Pin]) -> Option<Table> {
    let mut table = Table::new("Pinned scenarios", ["Letter", "Name"].map(|label| (label, Unit::Number)));
    for (place, pin) in pins.iter().enumerate() {
        table.row([letter(place).into(), if pin.title.is_empty() { "Untitled" } else { &pin.title }.into()]);
    }
    (!pins.is_empty()).then_some(table)
}

/// The tables among the inputs that have rows.
pub fn data_tables(form: &Field, inputs: &Value) -> Vec<Table> {
    form.list(inputs)
        .iter()
        .filter(|input| input.is_filled_table() && !input.is_cell)
        .filter_map(data_table)
        .collect()
}

fn data_table(input: &Listed) -> Option<Table> {
    let (Shape::List { item, .. }, Value::Array(rows)) = (&input.field.shape, input.value) else {
        return None;
    };
    // A triangle's row holds a list, which gets a column for each of its places.
    let width =
        |column: &Field| rows.iter().filter_map(|row| Some(row[&column.name].as_array()?.len())).max();
    let mut columns: Vec<(&Field, Option<usize>)> = Vec::new();
    for column in item.columns() {
        match (&column.shape, width(column)) {
            (Shape::List { .. }, Some(width)) => {
                columns.extend((0..width).map(|place| (column, Some(place))))
            }
            _ => columns.push((column, None)),
        }
    }
    let heading = |&(column, place): &(&Field, Option<usize>)| match (&column.shape, place) {
        (_, Some(place)) => ((place + 1).to_string(), Unit::Number),
        _ if column.name.is_empty() => (input.field.title.clone(), Unit::Number),
        (Shape::Number(number), _) => (column.title.clone(), number.unit),
        _ => (column.title.clone(), Unit::Number),
    };
    let mut table = Table::new(&input.label, columns.iter().map(heading));
    for row in rows {
        table.row(columns.iter().map(|(column, place)| {
            let value = if row.is_object() { &row[&column.name] } else { row };
            cell(place.map_or(value, |place| &value[place]))
        }));
    }
    table.name = input.path.clone();
    Some(table)
}

fn cell(value: &Value) -> Cell {
    match value {
        Value::String(text) => text.as_str().into(),
        other => other.as_f64().map_or(Cell::Empty, Cell::from),
    }
}
