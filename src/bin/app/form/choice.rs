//! Enums: a menu, and under it the fields of the chosen variant.

use actuarium::internal::form::{Shape, Variant};
use actuarium::internal::import::targets;
use actuarium::internal::path;
use leptos::prelude::*;
use serde_json::Value;

use super::editor::Editing;
use super::{Slot, help, input};

pub fn names(slot: Slot, options: Vec<Variant>) -> impl IntoView {
    let (draft, at) = (slot.draft, slot.path.clone());
    let chosen = draft.watch(&at, |value| value.as_str().map(str::to_owned));
    let menu = menu(&slot, "", options, chosen, move |name| draft.set(&at, name.into()));
    view! { <div class="field">{menu} {slot.fault()}</div> }
}

pub fn variants(slot: Slot, tag: Option<String>, variants: Vec<Variant>) -> impl IntoView {
    let (draft, is_keyed, tag_name) = (slot.draft, tag.is_none(), tag.clone().unwrap_or_default());
    let chosen =
        draft.watch(&slot.path, move |value| Variant::name_in(value, tag.as_deref()).map(str::to_owned));
    let editing = Editing::of(&slot);
    let (field, at) = (slot.field.clone(), slot.path.clone());
    let switch = move |name: String| {
        match editing {
            // The shape of one family says nothing about that of another, so nothing is carried over.
            Some(editing) => editing.switch_to(field.switched(&Value::Null, &name)),
            None => draft.set(&at, field.switched(&draft.value(&at), &name)),
        }
    };
    let (menu, fault) = (menu(&slot, &tag_name, variants.clone(), chosen, switch), slot.fault());
    // A choice between a sample and one's own table takes a file in either state.
    let is_data = is_keyed || has_sample_for_one_table(&slot, &variants);
    let import = is_data.then(|| slot.import_button()).flatten();
    let slot = Slot { is_importable: slot.is_importable || import.is_some(), ..slot };
    let fields = move || {
        let variant = Variant::find(&variants, chosen.get().as_deref())?;
        let child = |field| {
            let child = slot.child(field);
            // The menu already names the record that a variant holds.
            let is_titled = is_keyed && matches!(child.field.shape, Shape::Record(_));
            input(Slot { is_titled, ..child })
        };
        Some(variant.fields.iter().map(child).collect_view())
    };
    view! {
        <div class="field variants">
            {menu}
            <div class="variant">{fields} {import} {editing.map(Editing::view)}</div>
            {fault}
        </div>
    }
}

fn has_sample_for_one_table(slot: &Slot, variants: &[Variant]) -> bool {
    Variant::find(variants, Some("sample")).is_some() && targets(&slot.field, &Value::Null).len() == 1
}

fn menu<Choose: Fn(String) + 'static>(
    slot: &Slot,
    tag: &str,
    options: Vec<Variant>,
    chosen: Memo<Option<String>>,
    choose: Choose,
) -> impl IntoView + use<Choose> {
    let option = |option: &Variant| {
        let name = Some(option.name.clone());
        let is_chosen = move || chosen.get() == name;
        view! { <option value=option.name.clone() prop:selected=is_chosen>{option.title.clone()}</option> }
    };
    let on_change = move |event| choose(event_target_value(&event));
    let items = options.iter().map(option).collect_view();
    let chosen_help =
        move || Variant::find(&options, chosen.get().as_deref()).map(|option| help(&option.help));
    view! {
        {slot.label()}
        {slot.help()}
        <select id=slot.id.clone() name=path::join(&slot.path, tag) on:change=on_change>{items}</select>
        {chosen_help}
    }
}
