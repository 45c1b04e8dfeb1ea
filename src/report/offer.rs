//! A result that another model can take as an input.

use serde::{Deserialize, Serialize};

/// A value of a shared input type, such as a fitted severity or a projected life table.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Offer {
    pub name: String,
    pub label: String,
    /// The `x-editor` of the inputs that take it: `severity`, `count`, `life-table`, `curve`, `triangle` or `scale`.
    pub kind: String,
    /// As a scenario would give it.
    pub value: serde_json::Value,
}
