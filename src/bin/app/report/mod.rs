//! A report on the page.

mod figures;
mod offers;
mod progress;
mod switches;
mod table;

use std::sync::Arc;

use actuarium::report::{Note, NoteKind};
use leptos::prelude::*;

use self::figures::AllFigures;
pub use self::figures::{Glance, Headline};
use self::offers::Offers;
pub use self::offers::links;
use self::progress::SimulationBar;
pub use self::table::TableView;
use crate::chart::ChartView;
use crate::state::{Draft, Results};

#[component]
pub fn ReportView(draft: Draft, results: Results, about_html: String, most_paths: u32) -> impl IntoView {
    let headlines = Memo::new(move |_| results.report.read().as_ref().map(|report| report.headlines.clone()));
    let summary = move || results.report.read().as_ref().map(|report| report.summary.clone());
    let chart = move |chart| view! { <ChartView chart replaced=draft.replaced /> }.into_any();
    let table = move |table| view! { <TableView table draft /> }.into_any();
    let is_working = move || results.is_busy() || !(results.is_complete() || draft.is_faulty());
    view! {
        <section
            class="results"
            tabindex="-1"
            aria-label="Results"
            aria-busy=move || is_working().to_string()
            class:stale=move || draft.is_faulty()
            class:busy=move || results.is_busy()
        >
            <div class="lead">
                <dl class="headlines result">
                    <For each=move || headlines.get().unwrap_or_default() key=String::clone let:name>
                        <Headline results name />
                    </For>
                </dl>
                <StaleNotice draft results />
                <p class="summary result">{summary}</p>
                {notes(results, NoteKind::Warning, "warning result")}
                <SimulationBar draft results most_paths />
                <Offers draft results />
            </div>
            <div class="charts">
                {parts(results, results.charts, |chart| &chart.name, chart)}
            </div>
            <div class="rest">
                <AllFigures results />
                {parts(results, results.tables, |table| &table.name, table)}
                <section class="about card">
                    <h2>"How it is computed"</h2>
                    {notes(results, NoteKind::Method, "method result")}
                    <div inner_html=about_html></div>
                    {notes(results, NoteKind::Credit, "credit")}
                </section>
            </div>
        </section>
    }
}

#[component]
fn StaleNotice(draft: Draft, results: Results) -> impl IntoView {
    let text = move || {
        let has_results = results.report.read().is_some();
        let state = if has_results { "These results are out of date." } else { "There are no results yet." };
        match draft.error.get() {
            Some(error) if error.path.is_none() => format!("{state} {}", error.message),
            _ => format!("{state} Correct the marked input."),
        }
    };
    view! { <div role="status">{move || draft.is_faulty().then(|| view! { <p class="stale-notice">{text}</p> })}</div> }
}

fn notes(results: Results, kind: NoteKind, class: &'static str) -> impl IntoView {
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
