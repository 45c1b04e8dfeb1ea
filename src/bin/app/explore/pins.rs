//! Pinning a scenario, and the tables that compare the present one with those pinned.

use std::sync::Arc;

use actuarium::internal::extras::{MOST_PINS, Pin, letter};
use actuarium::internal::form::MAX_LABEL;

use actuarium::report::Table;
use leptos::prelude::*;

use crate::dom;
use crate::report::TableView;
use crate::state::{Pinned, Workspace};
use crate::widgets::Feedback;

pub fn pin_button(workspace: Workspace) -> impl IntoView {
    let feedback = Feedback::of_page();
    view! { <button title="Pin this scenario, to compare others with it" on:click=move |_| feedback.say(pin(workspace))>"Compare"</button> }
}

fn pin(Workspace { draft, comparison, description, results, .. }: Workspace) -> Result<String, String> {
    let (inputs, pins) = (draft.inputs.get(), comparison.pins());
    if draft.is_faulty() {
        return Err("Correct the marked input before you pin this scenario.".to_owned());
    }
    if let Some(same) = pins.iter().position(|pin| pin.inputs == inputs) {
        return Ok(format!("This scenario is pinned already, as {}.", letter(same)));
    }
    if comparison.is_full() {
        return Err(format!("{MOST_PINS} scenarios are pinned, which is the most. Remove one first."));
    }
    let preset = description.get_value().presets.into_iter().find(|preset| preset.scenario.inputs == inputs);
    results.consent.give();
    comparison.add(Pin { title: preset.map(|preset| preset.title).unwrap_or_default(), inputs });
    Ok(format!("Pinned as {}. Change an input to compare with it.", letter(pins.len())))
}

pub fn pin_list(workspace: Workspace) -> impl IntoView {
    let comparison = workspace.comparison;
    view! {
        <ul class="pins" aria-label="Pinned scenarios" hidden=move || comparison.is_empty()>
            <For each=move || comparison.pinned.get() key=|pin| pin.id.clone() children=move |pin| entry(workspace, pin) />
        </ul>
    }
}

fn entry(workspace: Workspace, pin: Pinned) -> impl IntoView {
    let (id, report) = (pin.id.clone(), pin.report.clone());
    let name = Memo::new(move |_| {
        letter(workspace.comparison.pinned.read().iter().position(|pin| pin.id == id).unwrap_or(0))
    });
    let state = move || match report.get() {
        None => Some(view! { <span class="help">{"Computing".to_owned()}</span> }),
        Some(Err(error)) => Some(view! { <span class="fault">{error.to_string()}</span> }),
        Some(Ok(_)) => None,
    };
    let contents = match pin.title.get() {
        title if !workspace.is_fixed() => editable(workspace, pin, title, name),
        title if title.is_empty() => "Untitled".into_any(),
        title => title.into_any(),
    };
    view! { <li><strong class="letter">{name}</strong> {contents} {state}</li> }
}

fn editable(
    Workspace { draft, comparison, .. }: Workspace,
    pin: Pinned,
    title: String,
    name: Memo<String>,
) -> AnyView {
    let label = move |action: &'static str| move || format!("{action} {}", name.get());
    let restore = move |_| draft.replace_inputs(pin.scenario.inputs.clone());
    let remove = move |_| {
        dom::focus(".results");
        comparison.remove(&pin.id);
    };
    view! {
        <input
            type="text"
            placeholder="Name it"
            aria-label=label("Name of")
            maxlength=MAX_LABEL
            prop:value=title
            on:input=move |event| pin.title.set(event_target_value(&event))
        />
        <div class="tools">
            <button aria-label=label("Use the inputs of") on:click=restore>"Use"</button>
            <button aria-label=label("Remove") on:click=remove>"×"</button>
        </div>
    }
    .into_any()
}

pub fn comparison_tables(workspace: Workspace) -> impl IntoView {
    (card(workspace, Workspace::changed_inputs), card(workspace, Workspace::compared_figures))
}

fn card(workspace: Workspace, make: fn(Workspace) -> Option<Table>) -> impl IntoView {
    let made = Memo::new(move |_| make(workspace).filter(|table| !table.rows.is_empty()).map(Arc::new));
    let is_there = Memo::new(move |_| made.read().is_some());
    move || {
        let first = is_there.get().then(|| made.get_untracked())??;
        let name = first.name.clone();
        let table = Memo::new(move |_| made.get().unwrap_or_else(|| first.clone()));
        Some(view! { <div class="card result" data-comparison=name><TableView table /></div> })
    }
}
