//! Number inputs: a box with its slider, or a box alone in a table.

use actuarium::internal::form::{Number, Reciprocal, json_number, significant};
use leptos::prelude::*;
use serde_json::Value;

use super::Slot;
use super::number_box::NumberBox;
use super::slider::slider;

/// The input's value, and the way to change it.
fn bind(slot: &Slot) -> (Memo<Option<f64>>, impl Fn(f64) + Copy + Send + Sync + use<>) {
    let (draft, at) = (slot.draft, StoredValue::new(slot.path.clone()));
    (draft.watch(&slot.path, Value::as_f64), move |value| draft.adjust(&at.read_value(), json_number(value)))
}

pub fn field(slot: Slot, number: Number) -> impl IntoView {
    let (value, set) = bind(&slot);
    let entry = NumberBox::new(slot.draft, &slot.id, number.clone(), value);
    let overrule = move |value| {
        entry.forget_typing();
        set(value);
    };
    let reciprocal = number.reciprocal.clone().map(|form| reciprocal(&slot, &number, form, value, overrule));
    view! {
        <div class="field">
            <div class="row">{slot.label()} {entry.input(Some(slot.path.clone()), set)}</div>
            {slider(slot.field.title.clone(), number, value, overrule)}
            {entry.messages()}
            {slot.fault()}
            {slot.help()}
            {reciprocal}
        </div>
    }
}

pub fn cell(slot: Slot, number: Number) -> impl IntoView {
    let (value, set) = bind(&slot);
    let entry = NumberBox::new(slot.draft, &slot.id, number, value);
    view! { {entry.input(Some(slot.path.clone()), set)} {entry.messages()} }
}

/// A second box for the same input, the other way up.
fn reciprocal<Set: Fn(f64) + 'static>(
    slot: &Slot,
    number: &Number,
    Reciprocal { title, numerator }: Reciprocal,
    value: Memo<Option<f64>>,
    set: Set,
) -> impl IntoView + use<Set> {
    let id = format!("{}-reciprocal", slot.id);
    let range =
        Number { minimum: numerator / number.maximum, maximum: numerator / number.minimum, ..number.clone() };
    let inverted = Memo::new(move |_| value.get().map(|value| significant(numerator / value, 7)));
    let entry = NumberBox::new(slot.draft, &id, range, inverted);
    view! {
        <div class="row secondary">
            <label for=id>{title}</label>
            {entry.input(None, move |typed| set(numerator / typed))}
        </div>
        {entry.messages()}
    }
}
