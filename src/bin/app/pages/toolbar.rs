//! The buttons around a model: its actions, its presets, and undo, redo and reset.

use actuarium::Preset;
use leptos::ev;
use leptos::prelude::*;
use serde_json::Value;

use crate::dom;
use crate::explore::{explore_button, pin_button};
use crate::share::{save_button, share_button};
use crate::state::{Draft, Workspace};
use crate::take_away::export_button;

pub fn actions(workspace: Workspace) -> impl IntoView {
    view! {
        <div class="page-actions" role="group" aria-label="This scenario">
            {pin_button(workspace)} {explore_button(workspace)} {export_button(workspace)} {save_button(workspace)}
            {share_button(workspace)}
        </div>
    }
}

#[component]
pub fn Presets(draft: Draft, presets: Vec<Preset>) -> impl IntoView {
    let button = move |Preset { title, scenario, .. }| {
        let inputs = scenario.inputs.clone();
        let is_shown = draft.watch("", move |shown| *shown == inputs);
        view! {
            <button aria-pressed=move || is_shown.get().to_string() on:click=move |_| draft.replace_inputs(scenario.inputs.clone())>
                {title}
            </button>
        }
    };
    view! { <div class="presets" role="group" aria-label="Presets">{presets.into_iter().map(button).collect_view()}</div> }
}

#[component]
pub fn History(draft: Draft, default: Value) -> impl IntoView {
    let shortcuts = window_event_listener(ev::keydown, move |event| {
        if !(event.ctrl_key() || event.meta_key()) || dom::is_typing(&event) || dom::is_in_dialog() {
            return;
        }
        match (event.key().to_lowercase().as_str(), event.shift_key()) {
            ("z", false) => draft.undo(),
            ("z", true) | ("y", false) => draft.redo(),
            _ => return,
        }
        event.prevent_default();
    });
    on_cleanup(move || shortcuts.remove());
    // A button that was really disabled would drop the keyboard's focus.
    view! {
        <div class="tools">
            <button aria-disabled=move || (!draft.can_undo()).to_string() on:click=move |_| draft.undo()>"Undo"</button>
            <button aria-disabled=move || (!draft.can_redo()).to_string() on:click=move |_| draft.redo()>"Redo"</button>
            <button on:click=move |_| draft.replace_inputs(default.clone())>"Reset"</button>
        </div>
    }
}
