//! What a run returns: figures, tables, charts and notes, as plain data.

pub(crate) mod builder;
mod chart;
mod estimate;
pub(crate) mod format;
mod offer;
mod quantity;
mod series;
mod table;

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

pub(crate) use builder::ReportBuilder;
pub use chart::{Axis, Bar, Chart, HeatMap, Map, Marker, Plot, Region, Storey};
pub(crate) use estimate::{Answer, Estimate, Refusal, borrowed, value_of};
pub use offer::Offer;
pub use quantity::{Accuracy, Quantity, Unit, Value};
pub use series::{Series, Style};
pub use table::{Cell, Column, Marks, Switch, Switches, Table};

/// The results of one scenario.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Report {
    /// One sentence on what the headline figures mean.
    pub summary: String,
    /// The names of the figures that matter most, in order.
    pub headlines: Vec<String>,
    pub figures: IndexMap<String, Figure>,
    pub tables: Vec<Table>,
    /// The first is the main chart.
    pub charts: Vec<Chart>,
    pub notes: Vec<Note>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub offers: Vec<Offer>,
}

/// A named result.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Figure {
    pub label: String,
    #[serde(flatten)]
    pub quantity: Quantity,
}

/// Something the reader should know about the results.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Note {
    pub kind: NoteKind,
    pub text: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum NoteKind {
    /// A result is easy to misread, or was not computed the way that was asked.
    Warning,
    /// How a result was reached.
    Method,
    /// Whose data was used.
    Credit,
}

impl NoteKind {
    pub(crate) fn heading(self) -> &'static str {
        match self {
            Self::Warning => "Warning",
            Self::Method => "Method",
            Self::Credit => "Data",
        }
    }
}

impl Report {
    /// The named figure, if it is a number. An infinite one is `f64::INFINITY`.
    pub fn number(&self, name: &str) -> Option<f64> {
        self.figures.get(name)?.quantity.value.number()
    }

    pub fn table(&self, name: &str) -> Option<&Table> {
        self.tables.iter().find(|table| table.name == name)
    }

    pub fn chart(&self, name: &str) -> Option<&Chart> {
        self.charts.iter().find(|chart| chart.name == name)
    }
}
