//! Text as cells: CSV, TSV, a pasted range, or columns lined up with spaces.

use super::number::could_be_number;
use super::sheet::{Cell, Sheet};
use super::{Choice, Fault, Inquiry};

const SEPARATORS: [Option<char>; 6] = [Some('\t'), Some(';'), Some('|'), Some(','), Some(' '), None];
const NAMES: [(&str, &str); 6] = [
    ("tab", "Tabs"),
    ("semicolon", "Semicolons"),
    ("bar", "Bars"),
    ("comma", "Commas"),
    ("space", "Spaces"),
    ("none", "Nothing: one column"),
];
const SAMPLE_LINES: usize = 500;

pub fn read(text: &str, takes_one_column: bool, inquiry: &mut Inquiry) -> Result<Sheet, Fault> {
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    let (declared, text) = declared_separator(&text);
    let guess = declared.or_else(|| guess_separator(text, takes_one_column));
    // With no heading to go by, lines such as 100,25 could be two columns.
    let is_paired = |line: &str| line.split(',').count() == 2 && could_be_number(line) && !line.contains('.');
    let is_doubtful = guess.is_none() && text.lines().take(SAMPLE_LINES).all(is_paired);
    let doubt = is_doubtful.then(|| "The commas were read as part of the numbers, in one column.".to_owned());
    let guess = SEPARATORS.iter().position(|separator| *separator == guess).unwrap_or(0);
    match SEPARATORS
        [inquiry.choose(Choice::new("separator", "Between cells", &NAMES, guess).unsure(doubt))?]
    {
        separator @ (None | Some(' ')) => read_lines(text, separator),
        Some(separator) => read_records(text, separator, inquiry),
    }
}

/// Excel's first line `sep=;`. Its line break stays, so that the rows keep their numbers.
fn declared_separator(text: &str) -> (Option<char>, &str) {
    let declared = text.strip_prefix("sep=").and_then(|rest| rest.chars().next());
    match declared.filter(|separator| SEPARATORS.contains(&Some(*separator))) {
        Some(separator) => (Some(separator), &text[5..]),
        None => (None, text),
    }
}

fn has_unquoted(line: &str, separator: char) -> bool {
    line.split('"').step_by(2).any(|outside| outside.contains(separator))
}

/// The first that most lines have. Lines without a digit are titles and notes, and have no say.
fn guess_separator(text: &str, takes_one_column: bool) -> Option<char> {
    let sample: Vec<&str> = text.lines().filter(|line| !line.trim().is_empty()).take(SAMPLE_LINES).collect();
    let lines: Vec<&str> =
        sample.iter().copied().filter(|line| line.contains(|c: char| c.is_ascii_digit())).collect();
    let count = |has: &dyn Fn(&str) -> bool| lines.iter().filter(|line| has(line)).count();
    let is_usual = |separator: char| 2 * count(&|line| has_unquoted(line, separator)) >= lines.len().max(1);
    if let Some(separator) = ['\t', ';', '|'].into_iter().find(|separator| is_usual(*separator)) {
        return Some(separator);
    }
    // In a single column, commas and spaces belong to the numbers, unless the heading is in two as well.
    let is_number = |line: &str| could_be_number(line.trim().trim_matches('"')) && !line.contains("\",");
    let heading = sample.iter().take_while(|line| !is_number(line)).last();
    let is_split = heading.is_some_and(|line| has_unquoted(&line.replace(", ", " "), ','));
    let is_one_column = takes_one_column && 2 * count(&is_number) > lines.len();
    match [',', ' '].into_iter().find(|separator| is_usual(*separator)) {
        Some(',') if is_split => Some(','),
        _ if is_one_column => None,
        usual => {
            usual.or_else(|| ['\t', ';', ','].into_iter().find(|c| count(&|line| has_unquoted(line, *c)) > 0))
        }
    }
}

fn read_lines(text: &str, separator: Option<char>) -> Result<Sheet, Fault> {
    let mut sheet = Sheet::separated_by(separator);
    for (line, number) in text.lines().zip(1..) {
        let mut is_quoted = false;
        let ends_cell = |character: char| {
            is_quoted ^= character == '"';
            separator.is_some() && !is_quoted && matches!(character, ' ' | '\t')
        };
        let cells = line.split(ends_cell).filter(|cell| !cell.is_empty());
        sheet.push(number, cells.map(unquoted).collect())?;
    }
    Ok(sheet)
}

/// Quotes that follow a space are not the reader's to take off.
fn unquoted(text: &str) -> Cell {
    let inner = text.trim().strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
    Cell::of_text(inner.unwrap_or(text))
}

fn read_records(text: &str, separator: char, inquiry: &mut Inquiry) -> Result<Sheet, Fault> {
    let mut builder = csv::ReaderBuilder::new();
    let mut reader =
        builder.delimiter(separator as u8).has_headers(false).flexible(true).from_reader(text.as_bytes());
    let (mut sheet, mut record) = (Sheet::separated_by(Some(separator)), csv::StringRecord::new());
    let (mut start, mut line, mut first_long) = (0, 1, None);
    while reader.read_record(&mut record).map_err(|error| format!("Row {line} is not valid CSV: {error}."))? {
        let end = reader.position().byte() as usize;
        let raw = text.get(start..end).unwrap_or_default();
        let number = line + raw.len() - raw.trim_start_matches('\n').len();
        if record.as_slice().contains('\n') {
            if raw.matches('"').count() % 2 == 1 {
                return Err(format!("Row {number} opens a quotation mark that is never closed."));
            }
            first_long.get_or_insert(number);
        }
        sheet.push(number, record.iter().map(unquoted).collect())?;
        (start, line) = (end, line + raw.matches('\n').count());
    }
    if let Some(number) = first_long {
        inquiry.remark(format!("A quoted cell in row {number} runs over several lines."));
    }
    Ok(sheet)
}
