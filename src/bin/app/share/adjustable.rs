//! Whether a link opens in the client view, and what can be changed there.

use actuarium::internal::extras::ClientView;
use actuarium::internal::form::Listed;
use actuarium::internal::path::is_within;
use leptos::prelude::*;

use crate::state::Workspace;
use crate::widgets::checkbox;

pub fn choice(workspace: Workspace, client_view: RwSignal<Option<ClientView>>) -> impl IntoView {
    let is_on = Signal::derive(move || client_view.read().is_some());
    let (form, inputs) = (workspace.form.read_value(), workspace.draft.inputs.read());
    let boxes =
        form.list(&inputs).into_iter().filter(|input| !input.is_cell).map(|input| entry(input, client_view));
    view! {
        {checkbox("Open in the client view".to_owned(), is_on, move |on| client_view.set(on.then(ClientView::default)))}
        <fieldset class="adjustable" hidden=move || !is_on.get()>
            <legend>"Inputs that the reader can change"</legend>
            <div>{boxes.collect_view()}</div>
            <p class="help">"The others are out of sight, but no secret: the link holds them all."</p>
        </fieldset>
    }
}

/// An input inside a chosen one comes with it.
fn entry(
    Listed { path, label, .. }: Listed,
    client_view: RwSignal<Option<ClientView>>,
) -> impl IntoView + use<> {
    let path = StoredValue::new(path);
    let has = move |test: fn(&str, &str) -> bool| {
        client_view
            .read()
            .iter()
            .flat_map(|view| &view.adjustable)
            .any(|chosen| test(&path.read_value(), chosen))
    };
    let switch = move |on: bool| {
        if let Some(view) = &mut *client_view.write() {
            view.adjustable.retain(|chosen| *chosen != *path.read_value());
            view.adjustable.extend(on.then(|| path.get_value()));
        }
    };
    let is_implied = move || has(|path, chosen| path != chosen && is_within(path, chosen));
    view! { <div inert=is_implied>{checkbox(label, Signal::derive(move || has(is_within)), switch)}</div> }
}
