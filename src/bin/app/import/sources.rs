//! Files that are picked or dropped, and text that is pasted.

use actuarium::internal::form::Content;
use actuarium::internal::import::Target;
use leptos::prelude::*;
use web_sys::{ClipboardEvent, DragEvent, File};

use super::session::{Session, Way, text_file};
use crate::dom::{self, dropped, listed, pasted_text};
use crate::widgets::file_input;

/// A text box with more than this in it makes the page slow, so such a paste is treated as a file.
const MOST_BOX_BYTES: usize = 100_000;

pub fn drop_on(session: Session, event: &DragEvent) {
    session.take(dropped(event));
}

/// Pasting works anywhere in the dialog.
pub fn paste_on(session: Session, event: &ClipboardEvent) {
    let text = pasted_text(event);
    if event.default_prevented() || (dom::is_typing(event) && text.len() <= MOST_BOX_BYTES) {
        return;
    }
    event.prevent_default();
    if text.is_empty() {
        session.take(listed(event.clipboard_data().and_then(|data| data.files())));
    } else {
        take_text(session, text);
    }
}

pub fn take_text(session: Session, text: String) {
    if text.len() > MOST_BOX_BYTES {
        session.take(text_file(&text).into_iter().collect());
    } else {
        session.turn_to(Way::Paste);
        session.pasted.set(text);
    }
}

pub fn picker(session: Session) -> impl IntoView {
    let names = move || session.files.read().iter().map(File::name).collect::<Vec<_>>().join(", ");
    let invitation = move || match session.reply.read().as_ref() {
        Some(reply) if reply.wants_more => "Add the other file",
        Some(_) => "Choose another file",
        None => "Choose a file",
    };
    view! {
        <label class="drop" class:filled=move || !session.files.read().is_empty()>
            {file_input(true, move |files| session.take(files))}
            <span class="file-names">{names}</span>
            <span class="button">{invitation}</span>
            <span class="help">"or drop it here: CSV, TSV or XLSX. It stays in this browser."</span>
        </label>
        <p class="help" hidden=move || session.found().is_some()>{expectation(session)}</p>
    }
}

pub fn paste_box(session: Session) -> impl IntoView {
    let edit = move |event| session.pasted.set(event_target_value(&event));
    view! {
        <label class="help">
            "Copy a range in your spreadsheet, and paste it here. " {expectation(session)}
            <textarea rows="6" spellcheck="false" wrap="off" prop:value=session.pasted on:input=edit></textarea>
        </label>
    }
}

fn expectation(session: Session) -> String {
    format!("It should hold {}.", session.tables(describe).join("; or "))
}

fn describe(target: &Target) -> String {
    let titles = |is_needed: bool| {
        let columns = target.item().columns().iter().filter(|column| column.default.is_none() == is_needed);
        columns.map(|column| format!("“{}”", column.title)).collect::<Vec<_>>().join(", ")
    };
    match (target.list.content, titles(false).as_str()) {
        (Some(Content::Triangle), _) => {
            "a row for each origin, or a row for each amount with its origin and lag".to_owned()
        }
        (Some(Content::LifeTable), _) => {
            "ages with qx or lx, or be an export of the Society of Actuaries".to_owned()
        }
        (Some(Content::Mortality), _) => {
            "year, age, deaths and exposure, or be the Human Mortality Database's two 1x1 files".to_owned()
        }
        (_, "") => format!("a column for {}", titles(true)),
        (_, others) => format!("a column for {}, with any of {others}", titles(true)),
    }
}
