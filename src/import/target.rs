//! The tables within an input that a file could fill.

use serde_json::{Value, json};

use crate::scenario::field::{Field, Shape};
use crate::scenario::path;

pub struct Target<'a> {
    /// The name of its variant if it is the first there, or else its own.
    pub name: &'a str,
    pub title: &'a str,
    pub list: &'a Field,
    /// The path of the list inside the input.
    pub at: String,
    /// The input, switched to the variant that has the list, and with the list empty.
    pub shell: Value,
}

/// `current` is the input's value, whose other members are kept.
pub fn targets<'a>(input: &'a Field, current: &Value) -> Vec<Target<'a>> {
    match &input.shape {
        Shape::List { .. } if input.is_table() => {
            vec![Target {
                name: &input.name,
                title: &input.title,
                list: input,
                at: String::new(),
                shell: json!([]),
            }]
        }
        Shape::Record(fields) if current.is_object() => among(fields, current),
        Shape::Record(fields) => among(fields, &input.starting_value()),
        Shape::Variants { variants, .. } => {
            let mut found = Vec::new();
            for variant in variants {
                let inside = among(&variant.fields, &input.switched(current, &variant.name));
                let named = |(place, target): (usize, Target<'a>)| match place {
                    0 => Target { name: &variant.name, title: &variant.title, ..target },
                    _ => target,
                };
                found.extend(inside.into_iter().enumerate().map(named));
            }
            found
        }
        _ => Vec::new(),
    }
}

fn among<'a>(fields: &'a [Field], record: &Value) -> Vec<Target<'a>> {
    let mut found = Vec::new();
    for field in fields {
        for target in targets(field, &record[&field.name]) {
            let mut shell = record.clone();
            shell[&field.name] = target.shell;
            found.push(Target { at: path::join(&field.name, &target.at), shell, ..target });
        }
    }
    found
}

impl Target<'_> {
    pub fn item(&self) -> &Field {
        match &self.list.shape {
            Shape::List { item, .. } => item,
            _ => self.list,
        }
    }

    pub(super) fn takes_one_column(&self) -> bool {
        self.item().columns().iter().filter(|column| column.default.is_none()).count() == 1
            && self.list.content.is_none()
    }

    /// The input's new value.
    pub fn filled(mut self, rows: Value) -> Value {
        if let Some(list) = path::get_mut(&mut self.shell, &self.at) {
            *list = rows;
        }
        self.shell
    }
}
