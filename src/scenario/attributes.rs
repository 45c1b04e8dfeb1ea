//! What an input's type says about it, beyond its doc comment.
//!
//! ```text
//! /// # Safety loading θ
//! /// How far the premium exceeds the expected claims.
//! #[schemars(transform = fraction(0.2).between(0.0, 10.0).slider(0.0, 1.0))]
//! loading: f64,
//! ```
//!
//! The default and the range are declared here alone: the form, the schema and validation all
//! read them from the schema.

use schemars::Schema;
use schemars::transform::Transform;
use serde_json::{Map, Value, json};

use super::field::{Content, Editor, Slider};
use crate::report::Unit;

/// Amounts stay within these bounds so that their fourth powers are ordinary floats.
pub const SMALLEST_AMOUNT: f64 = 1e-12;
pub const LARGEST_AMOUNT: f64 = 1e15;

/// Keywords to add to a field's JSON schema.
#[derive(Default)]
pub struct Attributes(Map<String, Value>);

/// An input of any type, with its default.
pub fn input(default: Value) -> Attributes {
    Attributes::default().with("default", default)
}

/// A shared input type with a preview of its own.
pub fn editor(editor: Editor) -> Attributes {
    Attributes::default().with("x-editor", json!(editor))
}

/// A checkbox, for a field of type `bool`.
pub fn flag(default: bool) -> Attributes {
    input(json!(default))
}

pub fn number(default: f64) -> Attributes {
    input(json!(default))
}

/// A whole number, for a field of type `u32`.
pub fn whole(default: u32) -> Attributes {
    input(json!(default))
}

/// A rate, share or probability: a fraction in JSON and per cent on the page.
pub fn fraction(default: f64) -> Attributes {
    number(default).unit(Unit::Fraction).between(0.0, 1.0)
}

/// An amount of zero or more, with a slider that adapts to its size.
pub fn money(default: f64) -> Attributes {
    number(default).unit(Unit::Money).between(0.0, LARGEST_AMOUNT).sliding(Slider::Adaptive)
}

pub fn positive_money(default: f64) -> Attributes {
    money(default).between(SMALLEST_AMOUNT, LARGEST_AMOUNT)
}

/// A name in a table, such as a firm's.
pub fn label(start: &str) -> Attributes {
    input(json!(start)).required()
}

impl Attributes {
    fn with(mut self, keyword: &str, value: Value) -> Self {
        self.0.insert(keyword.to_owned(), value);
        self
    }

    pub fn unit(self, unit: Unit) -> Self {
        self.with("x-unit", json!(unit))
    }

    /// The allowed range, ends included.
    pub fn between(self, minimum: f64, maximum: f64) -> Self {
        self.with("minimum", json!(minimum)).with("maximum", json!(maximum))
    }

    /// How many rows a list may have.
    pub fn rows(self, minimum: usize, maximum: usize) -> Self {
        self.with("minItems", json!(minimum)).with("maxItems", json!(maximum))
    }

    pub fn slider(self, from: f64, to: f64) -> Self {
        self.sliding(Slider::Linear { from, to })
    }

    pub fn log_slider(self, from: f64, to: f64) -> Self {
        self.sliding(Slider::Log { from, to })
    }

    pub fn sliding(self, slider: Slider) -> Self {
        self.with("x-slider", json!(slider))
    }

    /// For an `Option`: null by default. The value given becomes the one it starts from when the
    /// user switches it on.
    pub fn off(mut self) -> Self {
        let start = self.0.insert("default".to_owned(), Value::Null);
        self.with("examples", json!([start]))
    }

    /// For a column of a table: every row must give it. The value given fills a new row.
    pub fn required(mut self) -> Self {
        let start = self.0.shift_remove("default");
        self.with("examples", json!([start]))
    }

    /// For a column of a table: a new row has the last row's value plus this.
    pub fn continuing(self, step: f64) -> Self {
        self.with("x-row-step", json!(step))
    }

    /// For a table or a column: how the import should read it.
    pub fn holding(self, content: Content) -> Self {
        self.with("x-content", json!(content))
    }

    /// For a column of a table: its other usual headings, beside its name and title.
    pub fn known_as(self, headings: &[&str]) -> Self {
        self.with("x-aliases", json!(headings))
    }

    /// Folds the field away under this heading.
    pub fn folded(self, heading: &str) -> Self {
        self.with("x-group", json!(heading))
    }

    /// For a number that says how to simulate or search, and not what. A sensitivity study leaves it out.
    pub fn technical(self) -> Self {
        self.with("x-technical", json!(true))
    }

    /// Lets the user enter `numerator` divided by this input instead.
    pub fn reciprocal(self, title: &str, numerator: f64) -> Self {
        self.with("x-reciprocal", json!({ "title": title, "numerator": numerator }))
    }
}

impl Transform for Attributes {
    fn transform(&mut self, schema: &mut Schema) {
        schema.ensure_object().extend(self.0.clone());
    }
}
