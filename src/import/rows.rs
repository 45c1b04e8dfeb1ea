//! The rows of a list input, as text that can be pasted to and from a spreadsheet.

use serde_json::{Map, Value};

use super::number::{could_be_thousands, has_decimal_comma};
use super::{read_number, write_number};
use crate::scenario::field::{Field, Shape};
use crate::scenario::fill::json_number;

#[derive(Debug, Default, PartialEq)]
pub struct Pasted {
    pub rows: Vec<Value>,
    /// What had to be guessed.
    pub remarks: Vec<String>,
}

/// The cells of a line, and its number in the text.
type Line = (Vec<String>, usize);

/// One row of `item` a line. The error names the line and the column.
pub fn read_rows(text: &str, item: &Field) -> Result<Pasted, String> {
    let text = text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n");
    let separator = separator(&text, item.columns().len());
    let lines = text.lines().map(|line| cells(line, separator)).zip(1..);
    let mut lines: Vec<Line> = lines.filter(|(cells, _)| !cells.is_empty()).collect();
    let mut pasted = Pasted::default();
    if lines.first().is_some_and(|(cells, _)| is_heading(cells)) {
        let (heading, number) = lines.remove(0);
        rearrange(&mut lines, &heading, item.columns())?;
        pasted.remarks.push(format!("Line {number} was taken as a heading."));
    }
    for (cells, number) in &lines {
        let row = read_row(cells, item, &mut pasted.remarks);
        pasted.rows.push(row.map_err(|fault| format!("Line {number}{fault}"))?);
    }
    check_marks(&lines)?;
    Ok(pasted)
}

/// Puts the cells in the order of the columns, if the heading names any of them elsewhere.
fn rearrange(lines: &mut [Line], heading: &[String], columns: &[Field]) -> Result<(), String> {
    let names = |column: &Field, cell: &str| {
        [&column.name, &column.title].iter().any(|name| name.eq_ignore_ascii_case(cell))
    };
    let places: Vec<_> =
        columns.iter().map(|column| heading.iter().position(|cell| names(column, cell))).collect();
    let missing =
        columns.iter().zip(&places).find(|(column, place)| place.is_none() && column.default.is_none());
    let is_in_order =
        places.iter().enumerate().all(|(index, place)| place.is_none_or(|place| place == index));
    match missing {
        Some(_) if is_in_order => return Ok(()),
        Some((column, _)) => return Err(format!("The heading has no column “{}”.", column.title)),
        None if is_in_order && heading.len() <= columns.len() => return Ok(()),
        None => {}
    }
    for (cells, number) in lines {
        if cells.len() > heading.len() {
            return Err(format!("Line {number} has more cells than the heading."));
        }
        *cells = places
            .iter()
            .map(|place| place.and_then(|place| cells.get(place).cloned()).unwrap_or_default())
            .collect();
    }
    Ok(())
}

/// Beside `2,5`, the number `1.200` is more likely twelve hundred than 1.2, and `1,200` the reverse.
fn check_marks(lines: &[Line]) -> Result<(), String> {
    let cells = || lines.iter().flat_map(|(cells, number)| cells.iter().map(move |cell| (cell, number)));
    let Some((example, _)) = cells().find(|(cell, _)| has_decimal_comma(cell)) else { return Ok(()) };
    match cells().find(|(cell, _)| could_be_thousands(cell)) {
        Some((cell, number)) => Err(format!(
            "Line {number}: “{cell}” can be read two ways beside “{example}”. Use a decimal point \
             throughout, and no thousands separator."
        )),
        None => Ok(()),
    }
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

fn cells(line: &str, separator: Option<char>) -> Vec<String> {
    let mut is_quoted = false;
    let ends_cell = |character: char| {
        is_quoted ^= character == '"';
        !is_quoted && separator.map_or(character == ' ', |separator| character == separator)
    };
    let cells = line.split(ends_cell).filter(|cell| separator.is_some() || !cell.is_empty());
    let mut cells: Vec<String> = cells.map(|cell| cell.trim().trim_matches('"').trim().to_owned()).collect();
    while cells.pop_if(|cell| cell.is_empty()).is_some() {}
    cells
}

/// Words alone. A spreadsheet's `#N/A` is not a word, and must not be dropped as a heading.
fn is_heading(cells: &[String]) -> bool {
    cells.iter().all(|cell| cell.starts_with(char::is_alphabetic))
}

fn read_row(cells: &[String], item: &Field, remarks: &mut Vec<String>) -> Result<Value, String> {
    let columns = item.columns();
    if cells.len() > columns.len() {
        return Err(format!(" has {} cells, and there is room for {}.", cells.len(), columns.len()));
    }
    let mut members = Map::new();
    for (index, column) in columns.iter().enumerate() {
        let value = read_cell(cells.get(index).map_or("", String::as_str), column, remarks);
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
            "1.5,25\r\"2,000.0\",75",
            "1.5  25\n2000 75",
            "probability,peril,amount\n25,fire,1.5\n75,flood,2000",
        ];
        for text in texts {
            assert_eq!(read::<Point>(text).unwrap().rows, rows, "{text}");
        }
        let item = Field::from_schema(&schema_of::<Point>());
        assert_eq!(write_rows(&rows, &item), "1.5\t25%\n2000\t75%");
    }

    #[test]
    fn a_guess_is_shown() {
        let pasted = read::<Loss>("Loss\n1,234\n2.5").unwrap();
        assert_eq!(pasted.rows, [json!(1234), json!(2.5)]);
        assert_eq!(pasted.remarks[0], "Line 1 was taken as a heading.");
        assert!(pasted.remarks[1].contains("1,234 was read as 1234"));
    }

    #[test]
    fn what_could_be_misread_is_refused() {
        assert!(read::<Loss>("2,5\n1.200").unwrap_err().starts_with("Line 2: “1.200” can be read two ways"));
        assert!(read::<Loss>("1,125\n2,5").unwrap_err().starts_with("Line 1: “1,125” can be read two ways"));
        let swapped = read::<Point>("probability\tsize\n1\t100").unwrap_err();
        assert_eq!(swapped, "The heading has no column “Amount”.");
    }

    #[test]
    fn a_fault_names_its_cell() {
        assert!(read::<Loss>("#N/A\n2").unwrap_err().starts_with("Line 1, Loss: “#N/A” must be"));
        assert_eq!(read::<Point>("1\t50\n\n2").unwrap_err(), "Line 3, Probability: the cell is empty.");
        assert_eq!(read::<Loss>("1\t2").unwrap_err(), "Line 1 has 2 cells, and there is room for 1.");
    }
}
