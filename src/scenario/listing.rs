//! A scenario's inputs as a flat list, for reports, comparisons and menus.

use serde_json::Value;

use super::field::{Field, Shape, Variant};
use super::path;
use crate::report::format;

/// The cells of a longer table are not listed.
const MOST_LISTED_ROWS: usize = 12;

/// One input: a number, a text, a choice, a table, or one that is switched off.
#[derive(Clone, Debug)]
pub struct Listed<'a> {
    pub path: String,
    /// Its title, after those of the inputs around it.
    pub label: String,
    pub field: &'a Field,
    pub value: &'a Value,
    /// Whether it is part of a table, which is listed before it.
    pub is_cell: bool,
}

impl Field {
    /// In the order of the form.
    pub fn list<'a>(&'a self, inputs: &'a Value) -> Vec<Listed<'a>> {
        let (path, label) = (String::new(), String::new());
        let mut list = Vec::new();
        Listed { path, label, field: self, value: inputs, is_cell: false }.add_to(&mut list);
        list
    }
}

/// The length of a list, or of the one that the page's ticket stands for.
pub fn row_count(list: &Value) -> usize {
    list.as_array().map_or(list["rows"].as_u64().unwrap_or(0) as usize, Vec::len)
}

impl<'a> Listed<'a> {
    /// The value as the page shows it, with every digit that was given.
    pub fn text(&self) -> String {
        let title_of = |variants, name| Variant::find(variants, name).map(|found| found.title.clone());
        match &self.field.shape {
            _ if self.value.is_null() => "off".to_owned(),
            Shape::Number(number) => format::given(self.value.as_f64().unwrap_or(0.0), number.unit),
            Shape::Flag => if *self.value == true { "yes" } else { "no" }.to_owned(),
            Shape::Choice(options) => title_of(options, self.value.as_str()).unwrap_or_default(),
            Shape::Variants { tag, variants } => {
                title_of(variants, Variant::name_in(self.value, tag.as_deref())).unwrap_or_default()
            }
            Shape::List { .. } => match row_count(self.value) {
                0 => "none".to_owned(),
                1 => "1 row".to_owned(),
                rows => format!("{} rows", format::count(rows as u32)),
            },
            Shape::Text | Shape::Record(_) => self.value.as_str().unwrap_or("on").to_owned(),
        }
    }

    pub fn is_filled_table(&self) -> bool {
        self.field.is_table() && row_count(self.value) > 0
    }

    fn add_to(self, list: &mut Vec<Self>) {
        let inside = self.inside();
        let is_mere_group = matches!(self.field.shape, Shape::Record(_)) && !self.field.optional;
        if !is_mere_group {
            list.push(self);
        }
        inside.into_iter().for_each(|input| input.add_to(list));
    }

    fn inside(&self) -> Vec<Self> {
        match (&self.field.shape, self.value) {
            (Shape::List { item, .. }, Value::Array(rows)) if self.lists_rows(rows.len()) => {
                rows.iter().enumerate().map(|(index, row)| self.row(item, index, row)).collect()
            }
            (Shape::Record(_) | Shape::Variants { .. }, Value::Object(members)) => {
                members.iter().filter_map(|(name, value)| self.member(name, value)).collect()
            }
            _ => Vec::new(),
        }
    }

    fn lists_rows(&self, rows: usize) -> bool {
        !self.is_cell && (!self.field.is_table() || rows <= MOST_LISTED_ROWS)
    }

    fn row(&self, field: &'a Field, index: usize, value: &'a Value) -> Self {
        let (path, label) = (format!("{}.{index}", self.path), format!("{}, row {}", self.label, index + 1));
        Self { path, label, field, value, is_cell: self.field.is_table() }
    }

    /// Nothing for a variant's tag.
    fn member(&self, name: &str, value: &'a Value) -> Option<Self> {
        let field = self.field.child(self.value, name).ok()?;
        let label = match self.label.as_str() {
            "" => field.title.clone(),
            outer => format!("{outer}: {}", field.title),
        };
        Some(Self { path: path::join(&self.path, name), label, field, value, is_cell: self.is_cell })
    }
}
