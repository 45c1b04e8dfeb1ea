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
    let (is_open, text) = (RwSignal::new(false), RwSignal::new(String::new()));
    let outcome = RwSignal::new(Ok(Vec::new()));
    let rows = list.draft.watch(&list.path(), |rows| rows.as_array().cloned().unwrap_or_default());
    // Writing out a long list takes time, so it waits until the box is first opened.
    let was_opened = Memo::new(move |_| is_open.get());
    Effect::new(move |_| {
        was_opened.get().then(|| text.set(write_rows(&rows.read(), &list.item.read_value())))
    });
    let titles: Vec<String> =
        list.item.read_value().columns().iter().map(|column| column.title.clone()).collect();
    let messages = move || match outcome.get() {
        Ok(remarks) => view! { <div role="status">{help(&remarks.join(" "))}</div> }.into_any(),
        Err(message) => fault_view(message).into_any(),
    };
    view! {
        <details class="aside" on:toggle=move |_| is_open.set(true)>
            <summary>"Paste or edit as text"</summary>
            <label class="help">
                {format!("One row a line: {}", titles.join(", "))}
                <textarea rows="8" spellcheck="false" wrap="off" bind:value=text></textarea>
            </label>
            {messages}
            <button on:click=move |_| outcome.set(apply(list, &text.get()))>"Use these rows"</button>
        </details>
    }
}
