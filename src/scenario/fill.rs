//! Filling in defaults, and changing one input. Neither validates: faults are left for `check`.

use serde_json::{Map, Value, json};

use super::field::{Field, Number, Shape, Variant};
use super::{Error, path, unknown_name};

impl Field {
    /// Spells out every omitted input, in the schema's order.
    pub fn fill(&self, value: &mut Value) {
        self.fill_from(value, None);
    }

    /// `inherited` is this part of an enclosing input's default, which outranks the field's own.
    fn fill_from(&self, value: &mut Value, inherited: Option<&Value>) {
        let default = [inherited, self.default.as_ref(), self.example.as_ref()];
        let default = default.into_iter().flatten().find(|default| !default.is_null());
        match (&self.shape, &mut *value) {
            (Shape::Record(fields), Value::Object(members)) => {
                fill_members(fields, None, members, default);
            }
            (Shape::Variants { tag, variants }, Value::Object(_)) => {
                fill_variant(tag.as_deref(), variants, value, default);
            }
            (Shape::List { item, .. }, Value::Array(items)) => {
                items.iter_mut().for_each(|value| item.fill(value));
            }
            (Shape::Number(_), Value::Number(number)) => {
                *value = number.as_f64().map_or(Value::Null, json_number);
            }
            _ => {}
        }
    }

    /// A value to start from: for a new row, or an option that was just switched on.
    pub fn starting_value(&self) -> Value {
        let given = [&self.default, &self.example].into_iter().flatten().find(|v| !v.is_null());
        let mut value = match (given, &self.shape) {
            (Some(value), _) => value.clone(),
            (None, Shape::Record(fields)) => {
                let required = fields.iter().filter(|field| field.default.is_none());
                required.map(|field| (field.name.clone(), field.starting_value())).collect()
            }
            (None, _) => Value::Null,
        };
        self.fill(&mut value);
        value
    }

    /// A new row for a list of this field, which continues from the `last` where a column says how.
    pub fn row_after(&self, last: Option<&Value>) -> Value {
        let mut row = self.starting_value();
        for column in self.columns() {
            if let Shape::Number(Number { row_step: Some(step), maximum, .. }) = column.shape
                && let Some(earlier) = last.and_then(|last| last[&column.name].as_f64())
            {
                row[&column.name] = json_number((earlier + step).min(maximum));
            }
        }
        row
    }

    /// Changes a value of this enum to another variant, keeping the members that still fit.
    pub fn switched(&self, value: &Value, name: &str) -> Value {
        let Shape::Variants { tag, variants } = &self.shape else { return json!(name) };
        let mut members: Map<_, _> = tag.iter().map(|tag| (tag.clone(), json!(name))).collect();
        for field in Variant::find(variants, Some(name)).iter().flat_map(|found| &found.fields) {
            match value.get(&field.name) {
                Some(kept) if field.check(kept, "").is_ok() => {
                    members.insert(field.name.clone(), kept.clone());
                }
                _ if tag.is_none() => {
                    members.insert(field.name.clone(), field.starting_value());
                }
                _ => {}
            }
        }
        let mut switched = Value::Object(members);
        self.fill(&mut switched);
        switched
    }

    /// Sets the input at a path inside the filled `value`. Setting a tag starts that variant
    /// afresh, because a `shape` of one family says nothing about that of another.
    pub fn set(&self, value: &mut Value, steps: &[&str], new: Value) -> Result<(), Error> {
        let Some((&step, rest)) = steps.split_first() else {
            *value = new;
            self.fill(value);
            return Ok(());
        };
        if value.is_null() {
            *value = self.starting_value();
        }
        if let Shape::Variants { tag, variants } = &self.shape {
            if tag.as_deref() == Some(step) && rest.is_empty() {
                let is_same = value.get(step) == Some(&new);
                return if is_same { Ok(()) } else { self.set(value, &[], json!({ step: new })) };
            }
            if tag.is_none() && Variant::find(variants, Some(step)).is_some() {
                *value = self.switched(value, step);
            }
        }
        let child = self.child(value, step).map_err(|message| Error::input(step, message))?;
        let slot = path::get_mut(value, step);
        let slot = slot.ok_or_else(|| Error::input(step, "There is nothing here to change."))?;
        child.set(slot, rest, new).map_err(|error| error.inside(step))
    }

    /// The field at a path inside `value`.
    pub fn at(&self, value: &Value, at: &str) -> Result<&Field, String> {
        let (step, rest) = at.split_once('.').unwrap_or((at, ""));
        let child = self.child(value, step)?;
        if rest.is_empty() {
            Ok(child)
        } else {
            child.at(path::get(value, step).unwrap_or(&Value::Null), rest)
        }
    }

    /// The field one step inside `value`.
    pub fn child(&self, value: &Value, step: &str) -> Result<&Field, String> {
        let fields = match &self.shape {
            Shape::Record(fields) => fields.as_slice(),
            Shape::Variants { tag, variants } => {
                let variant = Variant::find(variants, Variant::name_in(value, tag.as_deref()));
                variant.map_or(&[][..], |variant| &variant.fields)
            }
            Shape::List { item, .. } => {
                let rows = value.as_array().map_or(0, Vec::len);
                let row = step.parse::<usize>().ok().filter(|row| *row < rows);
                let message = || format!("The list has {rows} rows, counted from 0.");
                return row.map(|_| item.as_ref()).ok_or_else(message);
            }
            _ => &[],
        };
        let names: Vec<&str> = fields.iter().map(|field| field.name.as_str()).collect();
        let found = fields.iter().find(|field| field.name == step);
        found.ok_or_else(|| unknown_name("input", step, &names))
    }
}

/// A whole value is written without a point, so that 10 and 10.0 make the same link.
pub fn json_number(value: f64) -> Value {
    if value.fract() == 0.0 && value.abs() <= 1e15 { json!(value as i64) } else { json!(value) }
}

fn fill_variant(tag: Option<&str>, variants: &[Variant], value: &mut Value, default: Option<&Value>) {
    let default_name = default.and_then(|default| Variant::name_in(default, tag));
    if let (Some(tag), Some(name)) = (tag, default_name)
        && value.get(tag).is_none()
    {
        value[tag] = json!(name);
    }
    let variant = Variant::find(variants, Variant::name_in(value, tag));
    if let (Some(variant), Value::Object(members)) = (variant, value) {
        let default = default.filter(|_| default_name == Some(&variant.name));
        fill_members(&variant.fields, tag, members, default);
    }
}

fn fill_members(
    fields: &[Field],
    tag: Option<&str>,
    members: &mut Map<String, Value>,
    default: Option<&Value>,
) {
    let mut given = std::mem::take(members);
    members.extend(tag.and_then(|tag| given.shift_remove_entry(tag)));
    for field in fields {
        let inherited = default.and_then(|default| default.get(&field.name));
        let fallback = || inherited.or(field.default.as_ref()).cloned();
        if let Some(mut value) = given.shift_remove(&field.name).or_else(fallback) {
            field.fill_from(&mut value, inherited);
            members.insert(field.name.clone(), value);
        }
    }
    members.extend(given);
}
