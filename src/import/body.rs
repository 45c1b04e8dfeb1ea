//! The table within a sheet: its heading, and its rows without titles, totals and notes.

use super::number::read_marked;
use super::roles::Role;
use super::sheet::{Cell, Row, Sheet, column_letter, shorten, words_of};
use super::{Choice, Fault, Inquiry};

/// A heading is sought among so many rows.
pub const HEAD_ROWS: usize = 30;
const TOTALS: [&str; 15] = [
    "total",
    "totals",
    "grand total",
    "subtotal",
    "sub total",
    "sum",
    "summe",
    "gesamt",
    "totaal",
    "totale",
    "totalt",
    "suma",
    "i alt",
    "average",
    "mean",
];

const UNITS: [&str; 8] = ["years", "months", "per cent", "percent", "eur", "usd", "gbp", "chf"];

pub struct Body<'a> {
    pub heading: Option<&'a Row>,
    pub rows: Vec<&'a Row>,
    pub separator: Option<char>,
    pub width: usize,
}

/// The row of words that names most of the roles, or else the last before the first numbers.
pub fn guess_heading(sheet: &Sheet, roles: &[Role]) -> Option<usize> {
    let head = &sheet.rows[..sheet.rows.len().min(HEAD_ROWS)];
    let first_numbers = head.iter().position(|row| !row.is_words() && !is_labelled_value(row));
    // A title may have numbers in it, so a row that names the columns counts even below those.
    let names_columns = |row: &Row| {
        let named = roles.iter().filter(|role| row.filled().any(|cell| role.is_named_by(&cell.text())));
        row.is_words() && named.count() >= roles.len().min(2)
    };
    let starts_with_words = |row: &&Row| row.filled().next().is_some_and(Cell::is_words);
    let naming = head.iter().take_while(starts_with_words).position(names_columns);
    let above = &head[..first_numbers.unwrap_or(1).max(naming.map_or(0, |index| index + 1))];
    let usual_width = sheet.rows[sheet.rows.len() / 2].filled().count();
    let merit = |(index, row): &(usize, &Row)| {
        let named =
            roles.iter().filter(|role| row.filled().any(|cell| role.likeness(&cell.text()) > 0)).count();
        let is_exact = row.filled().any(|cell| roles.iter().any(|role| role.is_named_by(&cell.text())));
        // A title may well have the word "losses" in it, but is narrower than the table.
        let is_wide = row.filled().count() >= usual_width.min(2);
        (is_wide, is_exact, if usual_width > 1 { named } else { 0 }, *index)
    };
    above.iter().enumerate().filter(|(_, row)| row.is_words()).max_by_key(merit).map(|(index, _)| index)
}

/// A line of a report's head, such as `Valued at: | 2024-12-31`.
fn is_labelled_value(row: &Row) -> bool {
    row.filled().next().is_some_and(|cell| cell.is_words() && cell.text().ends_with(':'))
}

impl<'a> Body<'a> {
    /// `guess` is the index of the heading among the sheet's rows.
    pub fn find(sheet: &'a Sheet, guess: Option<usize>, inquiry: &mut Inquiry) -> Result<Self, Fault> {
        let option = |row: &Row| {
            let cells: Vec<_> = row.filled().take(8).map(Cell::text).collect();
            (row.number.to_string(), format!("Row {}: {}", row.number, shorten(&cells.join(", "))))
        };
        let rows = sheet.rows.iter().take(HEAD_ROWS).map(option);
        let options = [("none".to_owned(), "None".to_owned())].into_iter().chain(rows).collect();
        let start =
            inquiry.choose(Choice::among("heading", "Heading", options, guess.map_or(0, |row| row + 1)))?;
        let heading = start.checked_sub(1).map(|index| &sheet.rows[index]);
        inquiry.left_out(&numbers(&sheet.rows[..start.saturating_sub(1)]), "above the heading");

        let mut body = Self {
            heading,
            rows: sheet.rows[start..].iter().collect(),
            separator: sheet.separator,
            width: 0,
        };
        body.leave_out(inquiry, "the heading again", |row| {
            heading.is_some_and(|heading| heading.cells == row.cells)
        });
        body.leave_out_units(inquiry);
        body.leave_out_notes(inquiry);
        body.leave_out_totals(inquiry)?;
        body.width = body.rows.iter().copied().chain(heading).map(|row| row.cells.len()).max().unwrap_or(0);
        if body.rows.is_empty() {
            return Err("There are no rows of data.".to_owned());
        }
        Ok(body)
    }

    pub fn leave_out(&mut self, inquiry: &mut Inquiry, why: &str, is_unwanted: impl Fn(&Row) -> bool) {
        let unwanted = numbers(self.rows.extract_if(.., |row| is_unwanted(row)));
        inquiry.left_out(&unwanted, why);
    }

    /// A line such as `- | (EUR) | %` under the heading, whose dashes would otherwise be zeros.
    fn leave_out_units(&mut self, inquiry: &mut Inquiry) {
        let (Some(heading), Some(&first)) = (self.heading, self.rows.first()) else { return };
        let is_unit = |cell: &Cell| {
            let text = cell.text();
            let is_bracketed = text.starts_with(['(', '[']) && cell.is_words();
            is_bracketed
                || text.chars().all(|c| "-–—=%$€£".contains(c))
                || UNITS.contains(&words_of(&text).as_str())
        };
        let is_lone_zero = heading.filled().count() == 1 && first.filled().all(Cell::is_dash);
        if first.filled().all(is_unit) && !is_lone_zero {
            self.leave_out(inquiry, "units or a rule under the heading", |row| row.number == first.number);
        }
    }

    /// In a single column, words straight after the numbers are more likely a bad cell than a note.
    fn leave_out_notes(&mut self, inquiry: &mut Inquiry) {
        let is_note =
            |row: &Row| row.filled().count() == 1 && row.is_words() && row.cells[0].text().len() != 1;
        let Some(last) = self.rows.iter().rfind(|row| !is_note(row)).copied() else { return };
        let is_narrow = self.rows[0].filled().count() == 1;
        let is_adjacent =
            |row: &Row| is_narrow && row.number == last.number + 1 && !row.cells[0].text().contains(' ');
        self.leave_out(inquiry, "a note below the table", |row| {
            row.number > last.number && !is_adjacent(row)
        });
    }

    fn leave_out_totals(&mut self, inquiry: &mut Inquiry) -> Result<(), Fault> {
        let last = self.rows.last().map_or(0, |row| row.number);
        let is_total = |row: &Row| row.filled().any(|cell| says_total(cell, row.number == last));
        let labelled = self.rows.iter().filter(|row| is_total(row)).count();
        // So many are a category, as beside "male" and "female".
        let is_category = labelled > 3 && 4 * labelled > self.rows.len();
        let is_labelled = labelled > 0 && !is_category;
        if !is_labelled && !self.ends_with_sum() {
            return Ok(());
        }
        let has_gap =
            self.rows.last().is_some_and(|row| row.filled().count() < self.rows[0].filled().count());
        let question = format!("Row {last} is the sum of the rows above it. Is it a total, or data?");
        let choice = Choice::new("totals", "Totals", &[("skip", "Left out"), ("keep", "Kept as data")], 0);
        if inquiry.choose(choice.open((!is_labelled && !has_gap).then_some(question)))? == 0 {
            self.leave_out(
                inquiry,
                "a total",
                |row| if is_labelled { is_total(row) } else { row.number == last },
            );
        }
        Ok(())
    }

    /// Whether every number in the last row is the sum of its column, to the nearest unit of its last place.
    fn ends_with_sum(&self) -> bool {
        let [above @ .., last] = &self.rows[..] else { return false };
        let is_sum = |column: usize, mark: char| {
            let value = |row: &Row| match row.cell(column) {
                Cell::Text(text) => read_marked(text, mark, 0),
                Cell::Number(value) => Some(*value),
                Cell::Empty => Some(0.0),
            };
            let Some(total) = value(last) else { return false };
            let sum: Option<f64> = above.iter().map(|row| value(row)).sum();
            total != 0.0 && sum.is_some_and(|sum| (sum - total).abs() <= 1e-6 * total.abs())
        };
        let columns: Vec<usize> =
            (0..last.cells.len()).filter(|column| last.cell(*column).is_numeric()).collect();
        let all_are_sums = |mark| columns.iter().all(|column| is_sum(*column, mark));
        above.len() >= 3 && !columns.is_empty() && ['.', ','].into_iter().any(all_are_sums)
    }

    /// An unquoted `1,234` shifts every cell after it, and only the row's length shows that.
    pub fn check_lengths(&self) -> Result<(), Fault> {
        let Some(heading) = self.heading.filter(|_| matches!(self.separator, Some(',' | ' '))) else {
            return Ok(());
        };
        match self.rows.iter().find(|row| row.cells.len() > heading.cells.len()) {
            Some(row) => Err(format!(
                "Row {} has {} cells, and the heading has {}. A number with a separator in it needs quotation marks.",
                row.number,
                row.cells.len(),
                heading.cells.len()
            )),
            None => Ok(()),
        }
    }

    pub fn title(&self, column: usize) -> String {
        self.heading.map(|heading| heading.cell(column).text().into_owned()).unwrap_or_default()
    }

    /// `B (Paid)`.
    pub fn column_name(&self, column: usize) -> String {
        match self.title(column) {
            title if title.is_empty() => column_letter(column),
            title => format!("{} ({})", column_letter(column), shorten(&title)),
        }
    }

    pub fn fault(&self, row: &Row, column: usize, what: &str) -> Fault {
        format!("Row {}, column {}: {what}", row.number, self.column_name(column))
    }

    /// "Row 3, column B (Paid): “seven” must be …".
    pub fn must_be(&self, row: &Row, column: usize, allowed: &str) -> Fault {
        self.fault(row, column, &format!("“{}” must be {allowed}.", shorten(&row.cell(column).text())))
    }

    pub fn cells(&self, column: usize) -> impl Iterator<Item = &'a Cell> {
        self.rows.iter().map(move |row| row.cell(column)).filter(|cell| !cell.is_missing())
    }

    /// The columns that have something in them.
    pub fn columns(&self) -> Vec<usize> {
        let mut is_used = vec![false; self.width];
        for row in &self.rows {
            row.cells.iter().zip(&mut is_used).for_each(|(cell, is_used)| *is_used |= *cell != Cell::Empty);
        }
        (0..self.width).filter(|column| is_used[*column]).collect()
    }

    pub fn remark_unused(&self, used: &[usize], inquiry: &mut Inquiry) {
        let unused = self.columns().into_iter().filter(|column| !used.contains(column));
        let names: Vec<String> = unused.map(|column| self.column_name(column)).collect();
        match &names[..] {
            [] => {}
            [name] => inquiry.remark(format!("Column {name} is not used.")),
            [_, _, _, _, _, _, _, ..] => {
                inquiry.remark(format!("{} other columns are not used.", names.len()))
            }
            _ => inquiry.remark(format!("Columns {} are not used.", names.join(", "))),
        }
    }
}

fn numbers<'a>(rows: impl IntoIterator<Item = &'a Row>) -> Vec<usize> {
    rows.into_iter().map(|row| row.number).collect()
}

/// "Total losses" is a total at the foot of a table. Higher up it may be a name.
fn says_total(cell: &Cell, is_last: bool) -> bool {
    let Cell::Text(text) = cell else { return false };
    if text.len() > 60 || text.starts_with(|c: char| c.is_ascii_digit()) {
        return false;
    }
    let words = words_of(text);
    let starts = |total: &&str| words.strip_prefix(total).is_some_and(|rest| rest.starts_with(' '));
    TOTALS.contains(&words.as_str()) || (is_last && TOTALS.iter().any(starts))
}
