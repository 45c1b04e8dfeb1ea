//! The client view: a title, a note, the results, and the inputs that the sender left adjustable.

use actuarium::internal::form::{Field, Listed};
use leptos::prelude::*;

use super::address::keep_in_address;
use super::model::inputs;
use crate::form::input_at;
use crate::report::ReportView;
use crate::share::fragment_if_it_fits;
use crate::state::{Workspace, held};
use crate::take_away::export_button;
use crate::{dom, open};

pub fn client_page(workspace: Workspace) -> AnyView {
    let (info, scenario) = (workspace.description.get_value().info, workspace.draft.scenario.get());
    let subtitle = if scenario.title.is_some() { info.title } else { info.question };
    let is_as_sent = move || workspace.changed_by_reader().is_empty();
    view! {
        <header class="model-head client">
            <div class="title-row">
                <h1>{workspace.title()}</h1>
                <div class="page-actions">{export_button(workspace)}</div>
            </div>
            <p class="question">{subtitle} <span class="badge" hidden=is_as_sent>"inputs changed"</span></p>
            {scenario.note.map(|note| view! { <p class="scenario-note">{note}</p> })}
            {keep_in_address(workspace)}
        </header>
        {fixed_workbench(workspace)}
    }
    .into_any()
}

/// Only the adjustable inputs, the results, and the way to the whole workbench.
pub fn fixed_workbench(workspace: Workspace) -> impl IntoView {
    let (draft, form) = (workspace.draft, workspace.form.get_value());
    let sent = workspace.sent.get_value().unwrap_or_else(|| draft.inputs.get());
    let adjustable = workspace.client_view.get_value().unwrap_or_default().adjustable;
    let field =
        |Listed { path, label, field, .. }| input_at(draft, &Field { title: label, ..field.clone() }, &path);
    let fields = form.list(&sent).into_iter().filter(|input| adjustable.contains(&input.path));
    let fields = fields.map(field).collect_view().into_any();
    view! {
        <div class="workbench" class:fixed=adjustable.is_empty()>
            {(!adjustable.is_empty()).then(|| inputs(workspace, sent, fields))}
            <ReportView workspace />
        </div>
        <p class="onward"><button on:click=move |_| unlock(workspace)>"Open in the workbench"</button></p>
    }
}

/// From a frame it opens in a tab of its own, where there is room.
fn unlock(workspace: Workspace) {
    let mut scenario = workspace.scenario();
    scenario.extras.client_view = None;
    let json = held::redeem(&scenario.to_json());
    match fragment_if_it_fits(&scenario.model, &json).filter(|_| dom::is_framed()) {
        Some(fragment) => _ = window().open_with_url_and_target_and_features(&fragment, "_blank", "noopener"),
        None => _ = open::scenario(&json),
    }
}
