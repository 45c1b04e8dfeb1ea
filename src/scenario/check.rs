//! Validation of filled inputs against their fields.

use serde_json::Value;

use super::field::{Field, Number, Shape, Variant};
use super::{Error, path, unknown_name};
use crate::report::{Unit, format};

/// The most characters in a text input.
pub const MAX_LABEL: usize = 200;

impl Field {
    /// The first fault in `value`, which stands at the path `at`.
    pub fn check(&self, value: &Value, at: &str) -> Result<(), Error> {
        let fault = |message: String| Err(Error::input(at, message));
        match (&self.shape, value) {
            (_, Value::Null) if self.optional => Ok(()),
            (Shape::Number(number), _) => match value.as_f64() {
                Some(given) if number.allows(given) => Ok(()),
                _ => fault(format!("Must be {}, not {}.", number.range_in_json(), quoted(value))),
            },
            (Shape::Text, Value::String(text)) if text.chars().count() <= MAX_LABEL => Ok(()),
            (Shape::Text, _) => fault(format!("Must be text of at most {MAX_LABEL} characters.")),
            (Shape::Flag, Value::Bool(_)) => Ok(()),
            (Shape::Flag, _) => fault(format!("Must be true or false, not {}.", quoted(value))),
            (Shape::Choice(options), _) => chosen(options, value.as_str(), at).map(|_| ()),
            (Shape::Record(fields), Value::Object(_)) => check_members(fields, None, value, at),
            (Shape::Variants { tag, variants }, Value::Object(_)) => {
                let tag = tag.as_deref();
                let name = Variant::name_in(value, tag);
                let variant = chosen(variants, name, &path::join(at, tag.unwrap_or("")))?;
                check_members(&variant.fields, tag, value, at)
            }
            (Shape::List { item, least, most }, Value::Array(items)) => {
                if !(*least..=*most).contains(&items.len()) {
                    return fault(row_limits(*least, *most, items.len()));
                }
                // A path is written only for a row at fault, as there may be a million.
                let check_row = |(row, value)| {
                    item.check(value, "").map_err(|error| error.inside(&format!("{at}.{row}")))
                };
                items.iter().enumerate().try_for_each(check_row)
            }
            (Shape::List { .. }, _) => fault(format!("Must be a list, not {}.", quoted(value))),
            _ => fault(format!("Must be an object, not {}.", quoted(value))),
        }
    }
}

fn row_limits(least: usize, most: usize, given: usize) -> String {
    let [most, given] = [most, given].map(|count| format::grouped(&count.to_string()));
    format!("Must have from {least} to {most} rows, not {given}.")
}

fn chosen<'a>(variants: &'a [Variant], name: Option<&str>, at: &str) -> Result<&'a Variant, Error> {
    Variant::find(variants, name).ok_or_else(|| {
        let names: Vec<&str> = variants.iter().map(|variant| variant.name.as_str()).collect();
        match name {
            Some(name) => Error::input(at, unknown_name("choice", name, &names)),
            None => Error::input(at, format!("Must be one of: {}.", names.join(", "))),
        }
    })
}

fn check_members(fields: &[Field], tag: Option<&str>, value: &Value, at: &str) -> Result<(), Error> {
    let known: Vec<&str> = fields.iter().map(|field| field.name.as_str()).chain(tag).collect();
    let mut given = value.as_object().into_iter().flat_map(|members| members.keys());
    if let Some(name) = given.find(|name| !known.contains(&name.as_str())) {
        let short_name: String = name.chars().take(60).flat_map(char::escape_debug).collect();
        return Err(Error::input(&path::join(at, &short_name), unknown_name("input", name, &known)));
    }
    fields.iter().try_for_each(|field| {
        let at = path::join(at, &field.name);
        let member = value.get(&field.name);
        field.check(member.ok_or_else(|| Error::input(&at, "This input is required."))?, &at)
    })
}

fn quoted(value: &Value) -> String {
    match value {
        Value::Array(_) => "a list".to_owned(),
        Value::Object(_) => "an object".to_owned(),
        other => other.to_string().chars().take(40).collect(),
    }
}

impl Number {
    pub fn allows(&self, value: f64) -> bool {
        (self.minimum..=self.maximum).contains(&value) && !(self.whole && value.fract() != 0.0)
    }

    /// What is allowed, in the units of the page: "a number from 0% to 100%".
    pub fn range_on_page(&self) -> String {
        self.range(|bound| format::number(bound, self.unit))
    }

    fn range_in_json(&self) -> String {
        let range = self.range(|bound| super::fill::json_number(bound).to_string());
        let range = range.replace("1000000000000000", "1e15");
        if self.unit == Unit::Fraction { format!("{range} (a fraction: 5% is 0.05)") } else { range }
    }

    fn range(&self, write: impl Fn(f64) -> String) -> String {
        let noun = if self.whole { "a whole number" } else { "a number" };
        format!("{noun} from {} to {}", write(self.minimum), write(self.maximum))
    }
}
