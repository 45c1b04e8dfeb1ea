//! Cells as numbers and dates. One way of writing them holds for the whole table.

use super::body::Body;
use super::number::read_marked;
use super::sheet::{Cell, Row, shorten};
use super::spelled_date::{self, CENTURY_PIVOT, Order};
use super::{Choice, Fault, Inquiry, calendar_year};
use crate::scenario::field::Number;

const MARKS: [char; 2] = ['.', ','];

/// How a table writes its numbers.
#[derive(Clone, Copy)]
pub struct Notation {
    mark: char,
}

/// How many cells can be read only with each mark, and the first that can be read with both.
#[derive(Default)]
struct Evidence<'a> {
    proofs: [usize; 2],
    ambiguous: Option<&'a str>,
    /// Whether that cell's column also has numbers with no mark. Fixed decimals would not.
    is_beside_bare: bool,
}

impl<'a> Evidence<'a> {
    fn add_column(&mut self, cells: impl Iterator<Item = &'a Cell>) {
        let (mut has_bare, mut has_ambiguous) = (false, false);
        for cell in cells {
            let Cell::Text(text) = cell else { continue };
            if !text.contains(MARKS) {
                has_bare = true;
                continue;
            }
            match MARKS.map(|mark| read_marked(text, mark, 0)) {
                [Some(one), Some(other)] if one != other => {
                    has_ambiguous = true;
                    self.ambiguous.get_or_insert(text);
                }
                [Some(_), None] => self.proofs[0] += 1,
                [None, Some(_)] => self.proofs[1] += 1,
                _ => {}
            }
            if self.proofs[0].abs_diff(self.proofs[1]) > 100 {
                break;
            }
        }
        self.is_beside_bare |= has_bare && has_ambiguous;
    }
}

impl Notation {
    pub fn of(body: &Body, columns: &[usize], inquiry: &mut Inquiry) -> Result<Self, Fault> {
        let mut evidence = Evidence::default();
        columns.iter().for_each(|column| evidence.add_column(body.cells(*column)));
        let options = [("point", "1,234.5 (decimal point)"), ("comma", "1.234,5 (decimal comma)")];
        let choice = |is_comma: bool| Choice::new("decimal", "Numbers", &options, usize::from(is_comma));
        let choice = match evidence.ambiguous.filter(|_| evidence.proofs == [0, 0]) {
            None => choice(evidence.proofs[1] > evidence.proofs[0]),
            Some(text) => {
                let [by_point, by_comma] = MARKS.map(|mark| read_marked(text, mark, 0).unwrap_or_default());
                let either = format!("Is “{}” {by_point} or {by_comma}?", shorten(text));
                let usual = format!("“{}” was read as {by_point}, but could mean {by_comma}.", shorten(text));
                match body.separator {
                    // Semicolons are what the countries of the decimal comma put between cells.
                    Some(';') => choice(true).open(Some(either)),
                    Some(',') if !text.contains(',') => choice(false),
                    _ if text.contains(',') || !evidence.is_beside_bare => choice(false).unsure(Some(usual)),
                    _ => choice(false).open(Some(either)),
                }
            }
        };
        let notation = Self { mark: MARKS[inquiry.choose(choice)?] };
        remark_dashes(body, columns, inquiry);
        Ok(notation)
    }

    /// A number without a suffix is multiplied by ten to the power `shift`.
    pub fn read(self, cell: &Cell, shift: i32) -> Option<f64> {
        match cell {
            Cell::Number(value) if shift == 0 => Some(*value),
            Cell::Number(_) => read_marked(&cell.text(), '.', shift),
            _ if cell.is_dash() => Some(0.0),
            _ => read_marked(&cell.text(), self.mark, shift),
        }
    }

    /// The number in a cell, within its range. A missing one is `None`.
    pub fn within(
        self,
        body: &Body,
        row: &Row,
        column: usize,
        range: &Number,
        shift: i32,
    ) -> Result<Option<f64>, Fault> {
        let cell = row.cell(column);
        if cell.is_missing() {
            return Ok(None);
        }
        match self.read(cell, shift) {
            Some(value) if range.allows(value) => Ok(Some(value)),
            None if cell.is_numeric() => {
                let mark = if self.mark == '.' { "point" } else { "comma" };
                Err(body.must_be(
                    row,
                    column,
                    &format!("written with a decimal {mark}, like the other numbers"),
                ))
            }
            _ => Err(body.must_be(row, column, &range.range_on_page())),
        }
    }

    /// The shift for rates without a per cent sign: −2 if they are per cent, and 0 if fractions.
    pub fn rate_shift(
        self,
        body: &Body,
        columns: &[(usize, &Number)],
        inquiry: &mut Inquiry,
    ) -> Result<i32, Fault> {
        // The bare rate that comes nearest to the end of its range, or passes it furthest.
        let mut extreme: Option<(f64, f64, &Number)> = None;
        for &(column, range) in columns {
            let bare = body.cells(column).filter(|cell| !cell.text().contains(['%', 'b']));
            for value in bare.filter_map(|cell| self.read(cell, 0)).filter(|value| *value != 0.0) {
                let share = value.abs() / range.maximum.max(-range.minimum);
                extreme = extreme.filter(|(most, ..)| *most >= share).or(Some((share, value, range)));
            }
        }
        let Some((share, value, range)) = extreme else { return Ok(0) };
        let has_signs = |&(column, _): &(usize, _)| body.cells(column).any(|cell| cell.text().contains('%'));
        let is_headed = columns.iter().any(|(column, _)| body.title(*column).contains('%'));
        let is_per_cent = share > 1.0 || is_headed || columns.iter().any(has_signs);
        // A workbook keeps 5% as 0.05, whatever its heading says.
        let is_workbook =
            columns.iter().any(|(column, _)| body.cells(*column).any(|cell| matches!(cell, Cell::Number(_))));
        let is_doubtful = share <= 1.0
            && (is_per_cent && is_workbook || !is_per_cent && share > 0.5 && range.maximum < 1.0);
        let question = is_doubtful.then(|| format!("Is the rate {value} a fraction, or per cent?"));
        let options = [("fraction", "0.05 is 5%"), ("per-cent", "5 is 5%")];
        let choice = Choice::new("rates", "Rates without a sign", &options, usize::from(is_per_cent));
        let chosen = inquiry.choose(choice.open(question))?;
        inquiry.remark(format!("Rates without a per cent sign were read so that {}.", options[chosen].1));
        Ok([0, -2][chosen])
    }
}

fn remark_dashes(body: &Body, columns: &[usize], inquiry: &mut Inquiry) {
    let cells = body.rows.iter().flat_map(|row| columns.iter().map(move |column| (row, *column)));
    let mut dashes = cells.filter(|(row, column)| row.cell(*column).is_dash());
    if let Some((row, column)) = dashes.next() {
        let others = match dashes.count() {
            0 => String::new(),
            more => format!(", like {more} more"),
        };
        inquiry.remark(body.fault(row, column, &format!("the dash was read as zero{others}.")));
    }
}

/// Whether the day or the month comes first, by the dates that can be read only one way.
pub fn date_order(body: &Body, columns: &[usize], inquiry: &mut Inquiry) -> Result<Order, Fault> {
    const ORDERS: [Order; 2] = [Order::DayFirst, Order::MonthFirst];
    let (mut proofs, mut ambiguous, mut has_short_year) = ([0, 0], None, false);
    for text in columns.iter().flat_map(|column| body.cells(*column)).map(Cell::text) {
        has_short_year = has_short_year || spelled_date::has_short_year(&text);
        match ORDERS.map(|order| spelled_date::read(&text, order)) {
            [Some(one), Some(other)] if one != other => _ = ambiguous.get_or_insert((text, one, other)),
            [Some(_), None] => proofs[0] += 1,
            [None, Some(_)] => proofs[1] += 1,
            _ => {}
        }
    }
    if has_short_year {
        inquiry.remark(format!("Two-digit years were read as 19{CENTURY_PIVOT} to 20{}.", CENTURY_PIVOT - 1));
    }
    if ambiguous.is_none() && proofs == [0, 0] {
        return Ok(Order::DayFirst);
    }
    // Nobody writes the month first with full stops.
    let ambiguous = ambiguous.filter(|(text, ..)| proofs == [0, 0] && !text.contains('.'));
    let question = ambiguous.map(|(text, one, other)| format!("Is “{}” {one} or {other}?", shorten(&text)));
    let options = [("day-first", "Day first (30/06/1998)"), ("month-first", "Month first (06/30/1998)")];
    let choice = Choice::new("dates", "Dates", &options, usize::from(proofs[1] > proofs[0]));
    Ok(ORDERS[inquiry.choose(choice.open(question))?])
}

/// A day, a month or a year, with the year first.
pub fn read_date(text: &str, order: Order) -> Option<String> {
    let day = spelled_date::read(text, order).or_else(|| spelled_date::read_compact(text));
    let month = || spelled_date::read_month(text).map(|(year, month)| format!("{year}-{month:02}"));
    day.map(|day| day.to_string()).or_else(month).or_else(|| calendar_year(text).map(|_| text.to_owned()))
}
