//! The rows of a list input, as text that can be pasted to and from a spreadsheet.

use serde_json::{Map, Value};

use super::{read_number, write_number};
use crate::scenario::field::{Field, Shape};
use crate::scenario::fill::json_number;

#[derive(Debug, Default, PartialEq)]
pub struct Pasted {
    pub rows: Vec<Value>,
    /// What had to be guessed.
    pub remarks: Vec<String>,
}

/// One row of `item` a line. The error names the line and the column.
pub fn read_rows(text: &str, item: &Field) -> Result<Pasted, String> {
    let columns = item.columns();
    let separator = separator(text, columns.len());
    let mut pasted = Pasted::default();
    let lines = text.lines().zip(1..).filter(|(line, _)| !line.trim().is_empty());
    for (position, (line, number)) in lines.enumerate() {
        let cells = cells(line, separator);
        if position == 0 && is_heading(&cells) {
            pasted.remarks.push(format!("Line {number} was taken as a heading."));
            continue;
        }
        let row = read_row(&cells, item, &mut pasted.remarks);
        pasted.rows.push(row.map_err(|fault| format!("Line {number}{fault}"))?);
    }
    Ok(pasted)
}

/// With tabs between the cells, as a spreadsheet copies them.
pub fn write_rows(rows: &[Value], item: &Field) -> String {
    let cell = |row: &Value, column: &Field| match (row.get(&column.name).unwrap_or(row), &column.shape) {
        (Value::Number(value), Shape::Number(number)) => {
            let text = write_number(value.as_f64().unwrap_or_default(), number.unit).replace(',', "");
            if number.unit.is_per_cent() { text + "%" } else { text }
        }
        (Value::String(text), _) => text.clone(),
        _ => String::new(),
    };
    let line = |row| item.columns().iter().map(|column| cell(row, column)).collect::<Vec<_>>().join("\t");
    rows.iter().map(line).collect::<Vec<_>>().join("\n")
}

/// `None` stands for runs of spaces. In a single column, commas and spaces belong to the number.
fn separator(text: &str, columns: usize) -> Option<char> {
    let is_used = |separator: &char| text.contains(*separator);
    match ['\t', ';'].into_iter().find(is_used) {
        None if columns == 1 => Some('\t'),
        None => Some(',').filter(is_used),
        found => found,
    }
}

fn cells(line: &str, separator: Option<char>) -> Vec<&str> {
    let mut cells: Vec<&str> = match separator {
        Some(separator) => line.split(separator).map(|cell| cell.trim().trim_matches('"')).collect(),
        None => line.split_whitespace().collect(),
    };
    while cells.last() == Some(&"") {
        cells.pop();
    }
    cells
}

/// Words alone. A spreadsheet's `#N/A` is not a word, and must not be dropped as a heading.
fn is_heading(cells: &[&str]) -> bool {
    let is_word = |cell: &&str| cell.trim_start_matches('\u{feff}').starts_with(char::is_alphabetic);
    cells.iter().all(is_word)
}

fn read_row(cells: &[&str], item: &Field, remarks: &mut Vec<String>) -> Result<Value, String> {
    let columns = item.columns();
    if cells.len() > columns.len() {
        return Err(format!(" has {} cells, and there is room for {}.", cells.len(), columns.len()));
    }
    let mut members = Map::new();
    for (index, column) in columns.iter().enumerate() {
        let value = read_cell(cells.get(index).copied().unwrap_or(""), column, remarks);
        members.insert(column.name.clone(), value.map_err(|fault| format!(", {}: {fault}", column.title))?);
    }
    Ok(members.shift_remove("").unwrap_or(Value::Object(members)))
}

fn read_cell(text: &str, column: &Field, remarks: &mut Vec<String>) -> Result<Value, String> {
    if text.is_empty() {
        return column.default.clone().ok_or_else(|| "the cell is empty.".to_owned());
    }
    let Shape::Number(number) = &column.shape else { return Ok(text.into()) };
    let reading = read_number(text, number.unit).filter(|reading| number.allows(reading.value));
    let shown: String = text.chars().take(30).collect();
    let reading = reading.ok_or_else(|| format!("“{shown}” must be {}.", number.range_on_page()))?;
    if reading.ambiguous && !remarks.iter().any(|remark| remark.starts_with("Commas")) {
        remarks.push(format!("Commas separate thousands: {shown} was read as {}.", shown.replace(',', "")));
    }
    Ok(json_number(reading.value))
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;
    use crate::risk::severity::{Loss, Point};
    use crate::scenario::field::schema_of;

    fn read<T: schemars::JsonSchema>(text: &str) -> Result<Pasted, String> {
        read_rows(text, &Field::from_schema(&schema_of::<T>()))
    }

    #[test]
    fn a_table_reads_the_same_however_it_is_separated() {
        let rows =
            [json!({ "amount": 1.5, "probability": 0.25 }), json!({ "amount": 2000, "probability": 0.75 })];
        let texts = [
            "1.5\t25%\r\n2k\t75%\r\n",
            "Amount;Chance\n1,5;25\n\n2 000;75;\n",
            "1.5,25\n2000,75",
            "1.5  25\n2000 75",
        ];
        for text in texts {
            assert_eq!(read::<Point>(text).unwrap().rows, rows, "{text}");
        }
        let item = Field::from_schema(&schema_of::<Point>());
        assert_eq!(write_rows(&rows, &item), "1.5\t25%\n2000\t75%");
    }

    #[test]
    fn a_guess_is_shown() {
        let pasted = read::<Loss>("Loss\n1,234\n2,5").unwrap();
        assert_eq!(pasted.rows, [json!(1234), json!(2.5)]);
        assert_eq!(pasted.remarks[0], "Line 1 was taken as a heading.");
        assert!(pasted.remarks[1].contains("1,234 was read as 1234"));
    }

    #[test]
    fn a_fault_names_its_cell() {
        assert!(read::<Loss>("#N/A\n2").unwrap_err().starts_with("Line 1, Loss: “#N/A” must be"));
        assert_eq!(read::<Point>("1\t50\n\n2").unwrap_err(), "Line 3, Probability: the cell is empty.");
        assert_eq!(read::<Loss>("1\t2").unwrap_err(), "Line 1 has 2 cells, and there is room for 1.");
    }
}
