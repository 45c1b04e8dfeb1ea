//! A list as text, for pasting from a spreadsheet.

use actuarium::internal::form::{MAX_BYTES, too_large};
use actuarium::internal::import::{read_rows, write_rows};
use leptos::prelude::*;
use serde_json::Value;

use super::list::List;
use super::{fault_view, help};

/// Returns the remarks on what had to be guessed.
fn apply(list: List, text: &str) -> Result<Vec<String>, String> {
    if text.len() > MAX_BYTES {
        return Err(too_large().message);
    }
    let pasted = read_rows(text, &list.item.read_value())?;
    let rows = Value::Array(pasted.rows);
    list.slot.read_value().field.check(&rows, "").map_err(|error| error.message)?;
    list.draft.set(&list.path(), rows);
    list.draft.replaced.notify();
    Ok(pasted.remarks)
}

pub fn paste_box(list: List) -> impl IntoView {
    let (was_opened, outcome) = (RwSignal::new(false), RwSignal::new(Ok(Vec::new())));
    // What was typed stays until it is used, or the scenario is replaced.
    let typed = RwSignal::new(None::<String>);
    let forget = move |(): &(), _: Option<&()>, _| {
        typed.set(None);
        if outcome.read_untracked().is_err() {
            outcome.set(Ok(Vec::new()));
        }
    };
    Effect::watch(move || list.draft.replaced.track(), forget, false);
    let rows = list.draft.watch(&list.path(), |rows| rows.as_array().cloned().unwrap_or_default());
    // Writing out a long list takes time, so it waits until the box is first opened.
    let written = move || was_opened.get().then(|| write_rows(&rows.read(), &list.item.read_value()));
    let text = move || typed.get().or_else(written).unwrap_or_default();
    let edit = move |event| typed.set(Some(event_target_value(&event)));
    let titles: Vec<String> =
        list.item.read_value().columns().iter().map(|column| column.title.clone()).collect();
    let messages = move || match outcome.get() {
        Ok(remarks) => view! { <div role="status">{help(&remarks.join(" "))}</div> }.into_any(),
        Err(message) => fault_view(message).into_any(),
    };
    view! {
        <details class="aside" on:toggle=move |_| was_opened.set(true)>
            <summary id=list.paste_id()>"Paste or edit as text"</summary>
            <label class="help">
                {format!("One row a line: {}", titles.join(", "))}
                <textarea rows="8" spellcheck="false" wrap="off" prop:value=text on:input=edit></textarea>
            </label>
            {messages}
            <button on:click=move |_| outcome.set(apply(list, &text()))>"Use these rows"</button>
        </details>
    }
}
