//! Cells of a table that add an entry to a list among the inputs, or take it out.

use actuarium::report::{Switch, Switches};
use leptos::prelude::*;
use serde_json::Value;
use wasm_bindgen::JsCast;
use web_sys::{Element, Event, HtmlElement, KeyboardEvent};

use crate::state::Draft;

/// Only the first is a stop for Tab. The table listens for them all, as there may be thousands.
pub fn button(index: usize, switch: &Switch, text: String, label: String) -> impl IntoView + use<> {
    view! {
        <button
            data-switch=index.to_string()
            tabindex=if index == 0 { "0" } else { "-1" }
            aria-pressed=switch.on.to_string()
            aria-label=label
        >
            {text}
        </button>
    }
}

/// The button that the event came from, and its switch.
fn source<'a>(switches: &'a Switches, event: &Event) -> Option<(Element, &'a Switch)> {
    let button: Element = event.target()?.dyn_into().ok()?;
    let index: usize = button.get_attribute("data-switch")?.parse().ok()?;
    Some((button, switches.cells.get(index)?))
}

/// It goes by the inputs, which may be ahead of the table on show.
pub fn flip(switches: &Switches, draft: Draft, event: &Event) -> Option<()> {
    let (_, switch) = source(switches, event)?;
    let Value::Array(mut entries) = draft.value(&switches.input) else { return None };
    if entries.contains(&switch.entry) {
        entries.retain(|entry| *entry != switch.entry);
    } else {
        entries.push(switch.entry.clone());
    }
    draft.set(&switches.input, entries.into());
    // The list's boxes now stand for other rows.
    draft.replaced.notify();
    Some(())
}

/// An arrow key moves the focus to the nearest switch that lies its way.
pub fn move_focus(switches: &Switches, event: &KeyboardEvent) -> Option<()> {
    let (button, from) = source(switches, event)?;
    let key = event.key();
    let distance = |to: &Switch| match key.as_str() {
        "ArrowRight" if to.row == from.row => to.column.checked_sub(from.column + 1),
        "ArrowLeft" if to.row == from.row => from.column.checked_sub(to.column + 1),
        "ArrowDown" if to.column == from.column => to.row.checked_sub(from.row + 1),
        "ArrowUp" if to.column == from.column => from.row.checked_sub(to.row + 1),
        _ => None,
    };
    let (_, index) =
        switches.cells.iter().zip(0_usize..).filter_map(|(to, index)| Some((distance(to)?, index))).min()?;
    let next = button.closest("table").ok()??.query_selector(&format!("[data-switch='{index}']")).ok()??;
    event.prevent_default();
    next.dyn_into::<HtmlElement>().ok()?.focus().ok()
}
