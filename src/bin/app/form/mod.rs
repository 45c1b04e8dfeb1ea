//! The form, generated from a model's schema.

mod choice;
mod editor;
mod list;
mod number;
mod number_box;
mod slider;

use std::collections::HashSet;

use actuarium::internal::form::{Field, Shape};
use actuarium::internal::import::targets;
use actuarium::internal::path;
use leptos::prelude::*;
use serde_json::Value;

use crate::state::Draft;
use crate::{dom, import};

/// A field at its place in the inputs.
#[derive(Clone)]
pub struct Slot {
    draft: Draft,
    field: Field,
    path: String,
    /// The id of its control.
    id: String,
    /// Whether something above already shows its title.
    is_titled: bool,
    /// Whether something above already has the button that imports its table.
    is_importable: bool,
}

impl Slot {
    fn new(draft: Draft, field: &Field, path: String) -> Self {
        Self {
            draft,
            field: field.clone(),
            path,
            id: dom::unique_id(),
            is_titled: false,
            is_importable: false,
        }
    }

    fn child(&self, field: &Field) -> Self {
        Self {
            is_importable: self.is_importable,
            ..Self::new(self.draft, field, path::join(&self.path, &field.name))
        }
    }

    /// Nothing, if there is no table in this input or there is a button above.
    fn import_button(&self) -> Option<impl IntoView + use<>> {
        let has_table = !self.is_importable && !targets(&self.field, &Value::Null).is_empty();
        has_table.then(|| import::button(self.draft, &self.field, &self.path))
    }

    fn label(&self) -> impl IntoView + use<> {
        view! { <label for=self.id.clone() class:unseen=self.is_titled>{self.field.title.clone()}</label> }
    }

    fn help(&self) -> impl IntoView + use<> {
        help(if self.is_titled { "" } else { &self.field.help })
    }

    fn fault(&self) -> impl IntoView + use<> {
        let fault = self.draft.fault_at(&self.path);
        move || fault.get().map(fault_view)
    }
}

fn help(text: &str) -> impl IntoView + use<> {
    (!text.is_empty()).then(|| view! { <p class="help">{text.to_owned()}</p> })
}

fn fault_view(message: String) -> impl IntoView {
    view! { <p class="fault" role="alert">{message}</p> }
}

#[component]
pub fn Form(draft: Draft, form: Field) -> impl IntoView {
    record(&Slot::new(draft, &form, String::new()))
}

/// The members of a record, with those that have a heading folded under it.
fn record(slot: &Slot) -> AnyView {
    let fields = slot.field.columns();
    let in_group = |heading: Option<&String>| -> Vec<Field> {
        fields.iter().filter(|field| field.group.as_ref() == heading).cloned().collect()
    };
    let mut seen = HashSet::new();
    let headings = fields.iter().flat_map(|field| &field.group).filter(|heading| seen.insert(*heading));
    let folds = headings.map(|heading| fold(slot, heading, in_group(Some(heading))));
    view! { {members(slot, &in_group(None))} {folds.collect_view()} }.into_any()
}

/// The one input at a path, without the fields around it.
pub fn single_input(draft: Draft, form: &Field, at: &str) -> Option<AnyView> {
    let field = form.at(&draft.value(""), at).ok()?;
    Some(input_at(draft, &Field { help: String::new(), ..field.clone() }, at))
}

pub fn input_at(draft: Draft, field: &Field, at: &str) -> AnyView {
    input(Slot::new(draft, field, at.to_owned()))
}

/// It says when it hides a changed input, and opens when it hides a faulty one.
fn fold(parent: &Slot, heading: &str, fields: Vec<Field>) -> impl IntoView + use<> {
    let (draft, contents) = (parent.draft, members(parent, &fields));
    let default = |field: &Field| match field.default {
        Some(Value::Null) => Value::Null,
        _ => field.starting_value(),
    };
    let defaults: Vec<(String, Value)> =
        fields.iter().map(|field| (field.name.clone(), default(field))).collect();
    let is_changed = draft
        .watch(&parent.path, move |inputs| defaults.iter().any(|(name, default)| inputs[name] != *default));
    let details = NodeRef::<leptos::html::Details>::new();
    let paths: Vec<String> = fields.iter().map(|field| parent.child(field).path).collect();
    Effect::new(move || {
        if paths.iter().any(|path| draft.fault_within(path).is_some()) {
            details.get().inspect(|details| details.set_open(true));
        }
    });
    view! {
        <details class="fold" node_ref=details>
            <summary>{heading.to_owned()} <span class="badge" hidden=move || !is_changed.get()>"changed"</span></summary>
            {contents}
        </details>
    }
}

fn members(parent: &Slot, fields: &[Field]) -> AnyView {
    fields.iter().map(|field| input(parent.child(field))).collect_view().into_any()
}

fn input(slot: Slot) -> AnyView {
    if slot.field.optional {
        return optional(slot).into_any();
    }
    match slot.field.shape.clone() {
        Shape::Number(number) => number::field(slot, number).into_any(),
        Shape::Text => {
            view! { <div class="field">{slot.label()} {text_box(&slot)} {slot.help()} {slot.fault()}</div> }
                .into_any()
        }
        Shape::Flag => checkbox(slot).into_any(),
        Shape::Choice(options) => choice::names(slot, options).into_any(),
        Shape::Variants { tag, variants } => choice::variants(slot, tag, variants).into_any(),
        Shape::Record(_) => section(&slot, (record(&slot), slot.fault())).into_any(),
        Shape::List { item, least, most } => list::list(slot, *item, least..=most).into_any(),
    }
}

/// Several controls under the slot's title.
fn section<Contents: IntoView>(slot: &Slot, contents: Contents) -> impl IntoView + use<Contents> {
    view! {
        <fieldset>
            <legend class:unseen=slot.is_titled>{slot.field.title.clone()}</legend>
            {slot.help()}
            {contents}
        </fieldset>
    }
}

fn optional(slot: Slot) -> impl IntoView {
    let (draft, at) = (slot.draft, slot.path.clone());
    let is_on = draft.watch(&at, |value| !value.is_null());
    // Switching off and on again brings back what was there.
    let kept = StoredValue::new(slot.field.starting_value());
    let switch = move |_| {
        if is_on.get() {
            kept.set_value(draft.value(&at));
        }
        draft.set(&at, if is_on.get() { Value::Null } else { kept.get_value() });
    };
    let inner =
        Slot { field: Field { optional: false, ..slot.field.clone() }, is_titled: true, ..slot.clone() };
    view! {
        <div class="field optional">
            <label class="switch">
                <input type="checkbox" prop:checked=is_on on:change=switch />
                {slot.field.title.clone()}
            </label>
            {slot.help()}
            {move || is_on.get().then(|| input(inner.clone()))}
        </div>
    }
}

fn checkbox(slot: Slot) -> impl IntoView {
    let (draft, at) = (slot.draft, slot.path.clone());
    let is_on = draft.watch(&at, |value| *value == true);
    let switch = move |_| draft.set(&at, (!is_on.get()).into());
    view! {
        <div class="field flag">
            <label class="switch">
                <input type="checkbox" name=slot.path.clone() prop:checked=is_on on:change=switch />
                {slot.field.title.clone()}
            </label>
            {slot.help()}
            {slot.fault()}
        </div>
    }
}

fn text_box(slot: &Slot) -> impl IntoView + use<> {
    let (draft, at) = (slot.draft, slot.path.clone());
    let text = draft.watch(&at, |value| value.as_str().unwrap_or_default().to_owned());
    view! {
        <input
            type="text"
            id=slot.id.clone()
            name=slot.path.clone()
            maxlength=actuarium::internal::form::MAX_LABEL
            prop:value=text
            on:input=move |event| draft.adjust(&at, event_target_value(&event).into())
        />
    }
}
