//! A report on the page.

mod figures;
mod offers;
mod progress;
mod switches;
mod table;

use std::sync::Arc;
use std::time::Duration;

use actuarium::internal::study::overlay;
use actuarium::report::{Chart, Note, NoteKind};
use leptos::prelude::*;

use self::figures::AllFigures;
pub use self::figures::{Glance, Headline};
use self::offers::Offers;
pub use self::offers::links;
use self::progress::{LongRunNotice, SimulationBar};
pub use self::table::{TableView, grid, table_key};
use crate::chart::ChartView;
use crate::dom;
use crate::explore::{analysis_card, comparison_tables, pin_list};
use crate::state::{Comparison, Draft, Results, Workspace};

/// Longer than a drag's usual step.
const FADE_DELAY: Duration = Duration::from_millis(300);

#[component]
pub fn ReportView(workspace: Workspace) -> impl IntoView {
    let Workspace { draft, results, comparison, .. } = workspace;
    let summary = move || results.report.read().as_ref().map(|report| report.summary.clone());
    let is_working = move || results.is_busy() || !(results.is_complete() || draft.is_faulty());
    let is_overdue = overdue(results);
    view! {
        <section
            class="results"
            tabindex="-1"
            aria-label="Results"
            aria-busy=move || is_working().to_string()
            class:stale=move || draft.is_faulty()
            class:busy=move || results.is_busy()
            class:overdue=move || is_overdue.get()
        >
            <div class="lead">
                {headlines(results, Some(comparison))}
                <StaleNotice workspace />
                <p class="summary result">{summary}</p>
                {notes(results, NoteKind::Warning, "warning result")}
                <LongRunNotice workspace />
                <SimulationBar workspace />
                {(!workspace.is_fixed()).then(|| view! { <Offers draft results /> })}
                {pin_list(workspace)}
            </div>
            {analysis_card(workspace)}
            <div class="charts">{charts(results, Some(comparison), draft)}</div>
            <div class="rest">
                {comparison_tables(workspace)}
                <AllFigures results />
                {tables(results, workspace)}
                <section class="about card">
                    <h2>"How it is computed"</h2>
                    {notes(results, NoteKind::Method, "method result")}
                    <div inner_html=workspace.description.read_value().about.clone()></div>
                    {notes(results, NoteKind::Credit, "credit")}
                </section>
            </div>
        </section>
    }
}

/// Whether the results have been out of date for long enough to fade. A delayed CSS transition
/// would do the same, but it repaints every card at each step of a drag.
fn overdue(results: Results) -> Memo<bool> {
    let (is_busy, has_waited) = (Memo::new(move |_| results.is_busy()), RwSignal::new(false));
    Effect::new(move || {
        if is_busy.get() {
            dom::after(FADE_DELAY, move || has_waited.set(true));
        } else {
            has_waited.set(false);
        }
    });
    Memo::new(move |_| is_busy.get() && has_waited.get())
}

#[component]
fn StaleNotice(workspace: Workspace) -> impl IntoView {
    let Workspace { draft, results, .. } = workspace;
    let text = move || {
        let has_results = results.report.read().is_some();
        let state = if has_results { "These results are out of date." } else { "There are no results yet." };
        match draft.error.get() {
            // The input at fault may be one that the sender has fixed, which is not on the page.
            Some(error) if error.path.is_none() || workspace.is_fixed() => format!("{state} {error}"),
            _ => format!("{state} Correct the marked input."),
        }
    };
    view! { <div role="status">{move || draft.is_faulty().then(|| view! { <p class="stale-notice">{text}</p> })}</div> }
}

pub fn headlines(results: Results, comparison: Option<Comparison>) -> impl IntoView {
    let names = Memo::new(move |_| results.report.read().as_ref().map(|report| report.headlines.clone()));
    view! {
        <dl class="headlines result">
            <For each=move || names.get().unwrap_or_default() key=String::clone let:name>
                <Headline results name comparison />
            </For>
        </dl>
    }
}

pub fn charts(results: Results, comparison: Option<Comparison>, draft: Draft) -> impl IntoView {
    let show = move |own: Memo<Arc<Chart>>| {
        let chart = Memo::new(move |_| match comparison.filter(|comparison| !comparison.is_empty()) {
            Some(comparison) => Arc::new(comparison.with_reports(|pinned| overlay(&own.read(), pinned))),
            None => own.get(),
        });
        view! { <ChartView chart replaced=draft.replaced /> }.into_any()
    };
    parts(results, results.charts, |chart| &chart.name, show)
}

pub fn tables(results: Results, workspace: Workspace) -> impl IntoView {
    let draft = Some(workspace.draft).filter(|_| !workspace.is_fixed());
    parts(
        results,
        results.tables,
        |table| &table.name,
        move |table| view! { <TableView table draft /> }.into_any(),
    )
}

pub fn notes(results: Results, kind: NoteKind, class: &'static str) -> impl IntoView {
    let notes = Memo::new(move |_| -> Vec<Note> {
        let report = results.report.read();
        report.iter().flat_map(|report| &report.notes).filter(|note| note.kind == kind).cloned().collect()
    });
    move || notes.get().into_iter().map(|note| view! { <p class=class>{note.text}</p> }).collect_view()
}

/// A card for each chart or table. It stays in place from run to run, and so keeps its switches.
fn parts<T: PartialEq + Send + Sync + 'static>(
    results: Results,
    all: RwSignal<Vec<Arc<T>>>,
    name_of: fn(&T) -> &String,
    show: impl Fn(Memo<Arc<T>>) -> AnyView + Clone + Send + 'static,
) -> impl IntoView {
    let card = move |first: Arc<T>| {
        let name = StoredValue::new(name_of(&first).clone());
        // A part that has just gone keeps its last value until its card is removed.
        let part = Memo::new(move |earlier: Option<&Arc<T>>| {
            let all = all.read();
            all.iter().find(|part| *name_of(part) == *name.read_value()).or(earlier).unwrap_or(&first).clone()
        });
        let is_outdated = move || results.is_outdated(&name.read_value());
        view! { <div class="card result" class:outdated=is_outdated data-part=name.get_value()>{show(part)}</div> }
    };
    view! { <For each=move || all.get() key=move |part| name_of(part).clone() children=card /> }
}
