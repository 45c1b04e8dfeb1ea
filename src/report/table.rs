//! Tables of results.

use indexmap::IndexSet;
use serde::{Deserialize, Serialize};

use super::{Answer, Quantity, Unit};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Table {
    pub name: String,
    pub title: String,
    pub columns: Vec<Column>,
    pub rows: Vec<Vec<Cell>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub marks: Option<Marks>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub switches: Option<Switches>,
}

/// Cells that are set apart from the others.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Marks {
    /// What such a cell is, as an adjective: "projected".
    pub meaning: String,
    /// The row and the column of each, from 0.
    pub cells: Vec<(usize, usize)>,
}

/// Cells that each stand for one entry of a list among the inputs, and add or remove it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Switches {
    /// The path of the list.
    pub input: String,
    /// What a cell is while its entry is in the list, as an adjective: "excluded".
    pub meaning: String,
    /// A sentence that invites the reader to use them.
    pub help: String,
    pub cells: Vec<Switch>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Switch {
    pub row: usize,
    pub column: usize,
    /// As a scenario would give it.
    pub entry: serde_json::Value,
    /// Whether the entry was in the list.
    pub on: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Column {
    pub label: String,
    /// The unit of the plain numbers in this column.
    pub unit: Unit,
    /// If given, those numbers are shown in full to so many decimal places, and so line up.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub decimals: Option<u8>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum Cell {
    /// A finite number in the column's unit.
    Number(f64),
    Text(String),
    /// A result with its own unit and accuracy, which may be infinite or unavailable.
    Quantity(Quantity),
    Empty,
}

impl Table {
    pub(crate) fn new<Label: Into<String>>(
        title: impl Into<String>,
        columns: impl IntoIterator<Item = (Label, Unit)>,
    ) -> Self {
        let column = |(label, unit): (Label, Unit)| Column { label: label.into(), unit, decimals: None };
        let columns = columns.into_iter().map(column).collect();
        Self {
            name: String::new(),
            title: title.into(),
            columns,
            rows: Vec::new(),
            marks: None,
            switches: None,
        }
    }

    /// A table whose first column says what each row is.
    pub(crate) fn by(title: impl Into<String>, heading: &str) -> Self {
        Self::new(title, [(heading, Unit::Number)])
    }

    /// Adds columns that share a unit.
    pub(crate) fn with_columns(
        mut self,
        unit: Unit,
        labels: impl IntoIterator<Item = impl Into<String>>,
    ) -> Self {
        self.columns.extend(labels.into_iter().map(|label| Column {
            label: label.into(),
            unit,
            decimals: None,
        }));
        self
    }

    /// Fixes the decimal places of every column in this unit.
    pub(crate) fn with_decimals(mut self, unit: Unit, decimals: Option<u8>) -> Self {
        let columns = self.columns.iter_mut().filter(|column| column.unit == unit);
        columns.for_each(|column| column.decimals = decimals);
        self
    }

    pub(crate) fn row(&mut self, cells: impl IntoIterator<Item = Cell>) {
        let row: Vec<Cell> = cells.into_iter().collect();
        debug_assert_eq!(row.len(), self.columns.len(), "a row of {}", self.title);
        self.rows.push(row);
    }

    /// A row of its `label` and then the other cells.
    pub(crate) fn row_for(
        &mut self,
        label: impl Into<Cell>,
        cells: impl IntoIterator<Item = impl Into<Cell>>,
    ) {
        self.row([label.into()].into_iter().chain(cells.into_iter().map(Into::into)));
    }

    /// The cells whose switches are on.
    pub(crate) fn switched_on(&self) -> Option<Marks> {
        let switches = self.switches.as_ref()?;
        let on = switches.cells.iter().filter(|switch| switch.on);
        Marks::of(&switches.meaning, on.map(|switch| (switch.row, switch.column)).collect())
    }

    /// Whether the column holds no text.
    pub fn is_numeric(&self, column: usize) -> bool {
        !self.rows.iter().any(|row| matches!(row.get(column), Some(Cell::Text(_))))
    }

    /// The distinct reasons why cells are unavailable, in order of appearance.
    pub fn reasons(&self) -> Vec<&str> {
        let reasons: IndexSet<&str> = self.rows.iter().flatten().filter_map(Cell::reason).collect();
        reasons.into_iter().collect()
    }
}

impl Marks {
    /// `None` if there are no such cells.
    pub(crate) fn of(meaning: &str, cells: Vec<(usize, usize)>) -> Option<Self> {
        (!cells.is_empty()).then(|| Self { meaning: meaning.to_owned(), cells })
    }
}

impl Cell {
    /// An approximation, and beside it its relative error against the exact value.
    pub(crate) fn with_error(unit: Unit, approximate: Answer, exact: &Answer) -> [Self; 2] {
        let error = match (&approximate, exact) {
            (Ok(found), Ok(exact)) if exact.value.is_normal() && exact.drawable().is_some() => {
                Unit::Fraction.of(found.relative_to(*exact)).into()
            }
            _ => Self::Empty,
        };
        [unit.of(approximate).into(), error]
    }

    /// Why the cell has no value.
    pub fn reason(&self) -> Option<&str> {
        let Self::Quantity(quantity) = self else { return None };
        quantity.reason.as_deref()
    }

    /// The number in the cell, if it has one.
    pub fn number(&self) -> Option<f64> {
        match self {
            Self::Number(value) => Some(*value),
            Self::Quantity(quantity) => quantity.value.number(),
            Self::Text(_) | Self::Empty => None,
        }
    }
}

impl From<f64> for Cell {
    fn from(value: f64) -> Self {
        if value.is_finite() { Self::Number(value + 0.0) } else { Unit::Number.of(value).into() }
    }
}

impl From<&str> for Cell {
    fn from(text: &str) -> Self {
        Self::Text(text.to_owned())
    }
}

impl From<String> for Cell {
    fn from(text: String) -> Self {
        Self::Text(text)
    }
}

impl From<Quantity> for Cell {
    fn from(quantity: Quantity) -> Self {
        Self::Quantity(quantity)
    }
}

impl<T: Into<Cell>> From<Option<T>> for Cell {
    fn from(contents: Option<T>) -> Self {
        contents.map_or(Self::Empty, Into::into)
    }
}
