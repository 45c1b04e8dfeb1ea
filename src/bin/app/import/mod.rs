//! Bringing a table into an input: from a file, a pasted range or a grid, with a preview.

mod choices;
mod grid;
mod preview;
mod session;
mod sources;

use actuarium::internal::form::Field;
use actuarium::internal::format;

use leptos::prelude::*;
use web_sys::{DragEvent, File};

use self::session::{Session, Way};
use crate::dom;
use crate::state::Draft;
use crate::widgets::modal;

const WAYS: [(Way, &str); 3] = [(Way::File, "File"), (Way::Paste, "Paste"), (Way::Grid, "Grid")];

/// The button that opens the dialog for the input at a path. A file may be dropped on it.
pub fn button(draft: Draft, field: &Field, at: &str) -> impl IntoView + use<> {
    // While the dialog is open, the files that it was opened with.
    let opened = RwSignal::new_local(None::<Vec<File>>);
    let (id, field, at) = (dom::unique_id(), field.clone(), at.to_owned());
    let selector = StoredValue::new(format!("#{id}"));
    let close = move || {
        opened.set(None);
        dom::focus(&selector.read_value());
    };
    let drop = move |event: DragEvent| opened.set(Some(dom::dropped(&event)));
    view! {
        <button
            class="import-button"
            id=id
            data-import=at.clone()
            on:click=move |_| opened.set(Some(Vec::new()))
            on:dragover=|event| event.prevent_default()
            on:drop=drop
        >
            "Import, paste or edit…"
        </button>
        {move || opened.get().map(|files| untrack(|| dialog(Session::open(draft, &field, &at, files), close)))}
    }
}

fn dialog(session: Session, close: impl Fn() + Copy + 'static) -> impl IntoView {
    let (element, heading) = (modal(), dom::unique_id());
    let dismiss = move || _ = element.get().inspect(|dialog| dialog.close());
    let accept = move |_| {
        if session.is_ready() {
            dismiss();
            session.apply();
        }
    };
    let source = move || match session.way.get() {
        Way::File => sources::picker(session).into_any(),
        Way::Paste => sources::paste_box(session).into_any(),
        Way::Grid => grid::grid(session).into_any(),
    };
    let label = move || match session.found() {
        Some(found) if found.count > 1 => format!("Use these {} rows", format::count(found.count as u32)),
        _ => "Use this table".to_owned(),
    };
    view! {
        <dialog
            class="import"
            node_ref=element
            aria-labelledby=heading.clone()
            on:close=move |_| close()
            on:dragover=|event| event.prevent_default()
            on:drop=move |event| sources::drop_on(session, &event)
            on:paste=move |event| sources::paste_on(session, &event)
        >
            <header>
                <h2 id=heading.clone()>{session.title()}</h2>
                <div class="tools" role="group" aria-label="Source">{WAYS.map(|way| way_button(session, way))}</div>
            </header>
            <div class="dialog-body import-body" aria-busy=move || session.is_reading.get().to_string()>
                {source} {choices::choices(session)} {preview::preview(session)}
            </div>
            <div class="actions">
                <button on:click=move |_| dismiss()>"Cancel"</button>
                <button class="primary" aria-disabled=move || (!session.is_ready()).to_string() on:click=accept>{label}</button>
            </div>
        </dialog>
    }
}

fn way_button(session: Session, (way, name): (Way, &'static str)) -> impl IntoView {
    let is_chosen = move || (session.way.get() == way).to_string();
    view! { <button aria-pressed=is_chosen on:click=move |_| session.turn_to(way)>{name}</button> }
}
