//! A file's cells, before anything is known about their meaning.

use std::borrow::Cow;

use super::limits::{MOST_CELLS, MOST_COLUMNS, MOST_ROWS, too_many};
use super::number::could_be_number;
use super::{Fault, spelled_date};

#[derive(Default)]
pub struct Sheet {
    pub file: String,
    /// Empty rows are not kept.
    pub rows: Vec<Row>,
    /// For text: what stood between the cells. A space stands for any run of spaces.
    pub separator: Option<char>,
    cells: usize,
}

pub struct Row {
    /// As the user's spreadsheet or editor counts it.
    pub number: usize,
    /// The last is not empty.
    pub cells: Vec<Cell>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Cell {
    Empty,
    Text(Box<str>),
    /// From a workbook, so no decimal mark is in question.
    Number(f64),
}

/// What programs write where there is no value. `#N/A` is not among them: a formula failed there.
const MISSING: [&str; 6] = ["na", "n/a", "nan", "null", "none", "."];

impl Sheet {
    pub fn separated_by(separator: Option<char>) -> Self {
        Self { separator, ..Self::default() }
    }

    pub fn push(&mut self, number: usize, mut cells: Vec<Cell>) -> Result<(), Fault> {
        while cells.pop_if(|cell| *cell == Cell::Empty).is_some() {}
        self.cells += cells.len();
        let sizes = [
            (cells.len(), MOST_COLUMNS, "columns"),
            (self.cells, MOST_CELLS, "cells"),
            (self.rows.len() + 1, MOST_ROWS, "rows"),
        ];
        if let Some((_, limit, things)) = sizes.into_iter().find(|(size, limit, _)| size > limit) {
            return Err(too_many(limit, things));
        }
        if !cells.is_empty() {
            cells.shrink_to_fit();
            self.rows.push(Row { number, cells });
        }
        Ok(())
    }
}

impl Row {
    pub fn cell(&self, column: usize) -> &Cell {
        self.cells.get(column).unwrap_or(&Cell::Empty)
    }

    pub fn filled(&self) -> impl Iterator<Item = &Cell> {
        self.cells.iter().filter(|cell| **cell != Cell::Empty)
    }

    /// Whether it could be a title, a heading or a note.
    pub fn is_words(&self) -> bool {
        self.filled().all(Cell::is_words)
    }
}

impl Cell {
    pub fn of_text(text: &str) -> Self {
        let text =
            text.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\u{1a}'));
        // Exports wrap a cell like this to keep a spreadsheet from reformatting it.
        let text = text.strip_prefix("=\"").and_then(|rest| rest.strip_suffix('"')).unwrap_or(text);
        if text.is_empty() { Self::Empty } else { Self::Text(text.into()) }
    }

    pub fn text(&self) -> Cow<'_, str> {
        match self {
            Self::Empty => "".into(),
            Self::Text(text) => text.as_ref().into(),
            Self::Number(value) => value.to_string().into(),
        }
    }

    pub fn is_missing(&self) -> bool {
        match self {
            Self::Empty => true,
            Self::Text(text) => MISSING.iter().any(|word| word.eq_ignore_ascii_case(text)),
            Self::Number(_) => false,
        }
    }

    /// Accountants' zero.
    pub fn is_dash(&self) -> bool {
        let Self::Text(text) = self else { return false };
        matches!(text.trim_matches(['$', '€', '£', ' ']), "-" | "–" | "—" | "−")
    }

    pub fn is_numeric(&self) -> bool {
        match self {
            Self::Empty => false,
            Self::Text(text) => could_be_number(text) || self.is_dash(),
            Self::Number(_) => true,
        }
    }

    pub fn is_date(&self) -> bool {
        matches!(self, Self::Text(text) if spelled_date::could_be_date(text))
    }

    /// What a spreadsheet shows for a formula that failed, such as `#REF!`.
    pub fn is_failed_formula(&self) -> bool {
        let text = self.text();
        text == "#N/A"
            || (text.starts_with('#') && text.ends_with(['!', '?']) && !text.contains(char::is_lowercase))
    }

    /// A mistyped number such as `12O` and a failed formula are not words, and so are never a heading.
    pub fn is_words(&self) -> bool {
        let Self::Text(text) = self else { return false };
        let is_failure = text.starts_with('#') && text.len() > 2 && !text.contains(char::is_lowercase);
        let letters = text.chars().filter(|c| c.is_alphabetic()).count();
        let is_mistyped = text.starts_with(|c: char| c.is_ascii_digit()) && letters < 2;
        !(is_failure || is_mistyped || self.is_missing() || self.is_numeric() || self.is_date())
    }
}

/// A, B, … Z, AA, as a spreadsheet names its columns.
pub fn column_letter(column: usize) -> String {
    let last = char::from(b'A' + (column % 26) as u8);
    if column < 26 { last.to_string() } else { format!("{}{last}", column_letter(column / 26 - 1)) }
}

/// The user's text, short and plain enough for a message.
pub fn shorten(text: &str) -> String {
    const LONGEST: usize = 40;
    let shown: String = text.chars().take(LONGEST).map(|c| if c.is_control() { ' ' } else { c }).collect();
    if text.chars().nth(LONGEST).is_some() { shown + "…" } else { shown }
}

/// In lower case, with single spaces between words: `ClaimAmount_EUR` is `claim amount eur`.
pub fn words_of(text: &str) -> String {
    let mut spaced = String::new();
    let mut previous = ' ';
    for character in text.chars().take(200) {
        if previous.is_lowercase() && character.is_uppercase() {
            spaced.push(' ');
        }
        spaced.push(if character.is_alphanumeric() { character } else { ' ' });
        previous = character;
    }
    spaced.to_lowercase().split_whitespace().collect::<Vec<_>>().join(" ")
}

/// The whole numbers in a label such as `Q3 2019`.
pub fn numbers_in(text: &str) -> Vec<u32> {
    text.split(|c: char| !c.is_ascii_digit()).filter_map(|digits| digits.parse().ok()).collect()
}
