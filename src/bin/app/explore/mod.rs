//! The card for a sweep, a tornado or a goal seek, and the scenarios that are pinned for comparison.

mod controls;
mod pins;
mod questions;

use actuarium::internal::format;
use actuarium::report::NoteKind;
use leptos::prelude::*;

pub use self::pins::{comparison_tables, pin_button, pin_list};
use self::questions::{Kind, Questions};
use crate::dom;
use crate::report::{charts, headlines, notes, tables};
use crate::state::{Inquiry, Workspace};

pub fn explore_button(workspace: Workspace) -> impl IntoView {
    let analysis = workspace.inquiry.analysis;
    let open = move |_| {
        if analysis.read().is_none() {
            Questions(workspace).begin();
        }
        request_animation_frame(|| dom::reveal(".analysis"));
    };
    let has_no_figures = move || workspace.results.report.read().is_none();
    view! { <button title="Sweep, tornado and goal seek" disabled=has_no_figures on:click=open>"Explore"</button> }
}

pub fn analysis_card(workspace: Workspace) -> impl IntoView {
    let kind = Memo::new(move |_| workspace.inquiry.analysis.read().as_ref().map(Kind::of));
    let is_open = Memo::new(move |_| kind.get().is_some());
    move || is_open.get().then(|| card(workspace, kind))
}

fn card(workspace: Workspace, kind: Memo<Option<Kind>>) -> AnyView {
    let (inquiry, results) = (workspace.inquiry, workspace.inquiry.results);
    let head = if workspace.is_fixed() {
        view! { <h2>{move || kind.get().map(Kind::name)}</h2> }.into_any()
    } else {
        controls::all(Questions(workspace), kind)
    };
    view! {
        <section class="card analysis" tabindex="-1" aria-label="Analysis" aria-busy=move || inquiry.is_busy().to_string()>
            {head}
            {move || inquiry.error.get().map(|error| view! { <p class="fault" role="alert">{error.to_string()}</p> })}
            {progress(inquiry)}
            <div class="findings" class:outdated=move || inquiry.is_busy()>
                {headlines(results, None)}
                <p class="summary result">{move || results.report.read().as_ref().map(|report| report.summary.clone())}</p>
                {notes(results, NoteKind::Warning, "warning")}
                {charts(results, None, workspace.draft)}
                <details class="aside" hidden=move || results.tables.read().is_empty()>
                    <summary>"Every run, with its accuracy"</summary>
                    {tables(results, workspace)}
                </details>
                {notes(results, NoteKind::Method, "help")}
            </div>
        </section>
    }
    .into_any()
}

fn progress(inquiry: Inquiry) -> impl IntoView {
    let (is_stopped, runs) = (inquiry.is_stopped, move || inquiry.progress.get().unwrap_or_default());
    let status = move || match runs() {
        _ if is_stopped.get() => "Stopped".to_owned(),
        (_, 0) => "Starting".to_owned(),
        (done, all) => format!("{} of {} runs", format::count(done), format::count(all)),
    };
    view! {
        <div class="simulation" class:idle=move || !inquiry.is_busy()>
            <progress aria-label="Runs done" max=move || runs().1.max(1) value=move || runs().0 />
            <span>{status}</span>
            <button on:click=move |_| is_stopped.set(!is_stopped.get())>
                {move || if is_stopped.get() { "Start again" } else { "Stop" }}
            </button>
        </div>
    }
}
