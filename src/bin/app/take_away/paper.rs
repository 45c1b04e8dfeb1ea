//! The report for a client.

use actuarium::Report;
use actuarium::internal::chart::{Detail, View, draw};
use actuarium::internal::export::{data_tables, pins_table};
use actuarium::internal::form::Listed;
use actuarium::internal::format;
use actuarium::internal::protocol::Progress;
use actuarium::internal::study::overlay;
use actuarium::report::{Chart, Figure, NoteKind, Table};
use leptos::prelude::*;

use super::export::{caveats, version};
use crate::dom;
use crate::report::{grid, table_key};
use crate::state::Workspace;

const CHART_SIZE: (f64, f64) = (720.0, 250.0);
const MOST_ROWS: usize = 120;
/// A wider table goes on below, with its first column again.
const MOST_COLUMNS: usize = 8;
/// The part of a model's text that is for students.
const EXERCISES: &str = "Things to try</h3>";

#[derive(Clone, Copy)]
pub struct Contents {
    pub charts: bool,
    pub tables: bool,
    pub method: bool,
}

pub fn paper(workspace: Workspace, contents: Contents) -> AnyView {
    let (report, description) = (workspace.results.whole(), workspace.description.get_value());
    let overlaid = |chart: &Chart| workspace.comparison.with_reports(|pinned| overlay(chart, pinned));
    let charts: Vec<Chart> = report.charts.iter().filter(|_| contents.charts).map(overlaid).collect();
    let tables = report.tables.iter().filter(|_| contents.tables);
    let about = contents.method.then(|| without_exercises(&description.about));
    view! {
        <article class="paper">
            <h1>{workspace.title()}</h1>
            <p class="byline">{format!("{} · {} · {}", description.info.title, dom::today(), version())}</p>
            {workspace.draft.scenario.get().note.map(|note| view! { <p class="scenario-note">{note}</p> })}
            {caveats(workspace).into_iter().map(|text| view! { <p class="warning">{text}</p> }).collect_view()}
            <h2>"Results"</h2>
            {findings(&report)}
            {workspace.results.simulation.progress.get().map(stopped_early)}
            {comparison(workspace)}
            {section("Charts", charts.iter().map(picture).collect())}
            {analysis(workspace, contents)}
            {inputs(workspace, contents)}
            {section("Tables", tables.map(table).collect())}
            <h2>"Method"</h2>
            <p>{description.info.question}</p>
            {notes(&report, NoteKind::Method, "")}
            <div class="about" inner_html=about></div>
            {section("Data", notes(&report, NoteKind::Credit, ""))}
        </article>
    }
    .into_any()
}

fn section(heading: &'static str, parts: Vec<AnyView>) -> impl IntoView {
    (!parts.is_empty()).then(|| view! { <h2>{heading}</h2> {parts} })
}

fn without_exercises(about: &str) -> String {
    about.split("<h3>").filter(|section| !section.starts_with(EXERCISES)).collect::<Vec<_>>().join("<h3>")
}

fn notes(report: &Report, kind: NoteKind, class: &'static str) -> Vec<AnyView> {
    let notes = report.notes.iter().filter(|note| note.kind == kind);
    notes.map(|note| view! { <p class=class>{note.text.clone()}</p> }.into_any()).collect()
}

fn findings(report: &Report) -> AnyView {
    let row = |(name, Figure { label, quantity, .. }): (&String, &Figure)| {
        view! {
            <tr class:headline=report.headlines.contains(name)>
                <th scope="row">{label.clone()}</th>
                <td class="numeric">{format::quantity(quantity)}</td>
                <td>{format::accuracy(quantity)}</td>
            </tr>
        }
    };
    let mut figures: Vec<_> = report.figures.iter().collect();
    figures.sort_by_key(|(name, _)| !report.headlines.contains(name));
    view! {
        <p class="summary">{report.summary.clone()}</p>
        {notes(report, NoteKind::Warning, "warning")}
        <table class="facts" hidden=report.figures.is_empty()>
            <thead><tr><th>"Figure"</th> <th class="numeric">"Value"</th> <th>"Accuracy"</th></tr></thead>
            <tbody>{figures.into_iter().map(row).collect_view()}</tbody>
        </table>
    }
    .into_any()
}

fn stopped_early(progress: Progress) -> impl IntoView {
    let run = if progress.is_search() { "search" } else { "simulation" };
    let text = format!("The {run} was stopped after {}.", progress.so_far());
    (progress.done < progress.total).then(|| view! { <p class="warning">{text}</p> })
}

fn picture(chart: &Chart) -> AnyView {
    let svg = draw(chart, &View::new(CHART_SIZE.0, CHART_SIZE.1, Detail::Standalone)).svg;
    view! { <figure role="img" aria-label=chart.title.clone() inner_html=svg></figure> }.into_any()
}

fn table(table: &Table) -> AnyView {
    let others: Vec<usize> = (1..table.columns.len()).collect();
    let width = others.len().div_ceil(others.len().div_ceil(MOST_COLUMNS).max(1)).max(1);
    let mut blocks: Vec<&[usize]> = others.chunks(width).collect();
    blocks.resize(blocks.len().max(1), &[]);
    let block = |columns: &[usize]| grid(table, MOST_ROWS, &[&[0], columns].concat(), Default::default());
    let cut = format!(
        "These are the first {MOST_ROWS} of {} rows. The workbook has them all.",
        format::count(table.rows.len() as u32)
    );
    view! {
        <h3>{table.title.clone()}</h3>
        {blocks.into_iter().map(block).collect_view()}
        {(table.rows.len() > MOST_ROWS).then(|| view! { <p class="help">{cut}</p> })}
        {table_key(table)}
    }
    .into_any()
}

fn comparison(workspace: Workspace) -> Option<AnyView> {
    let names = pins_table(&workspace.comparison.pins())?;
    let tables = [Some(names), workspace.changed_inputs(), workspace.compared_figures()];
    Some(view! { <h2>"Comparison"</h2> {tables.iter().flatten().map(table).collect_view()} }.into_any())
}

fn analysis(workspace: Workspace, contents: Contents) -> Option<AnyView> {
    let report = Some(workspace.inquiry.results.whole()).filter(|report| !report.summary.is_empty())?;
    let view = view! {
        <h2>"Analysis"</h2>
        {findings(&report)}
        {report.charts.iter().map(picture).collect_view()}
        {report.tables.iter().filter(|_| contents.tables).map(table).collect_view()}
        {notes(&report, NoteKind::Method, "help")}
    };
    Some(view.into_any())
}

/// A table that is held outside the draft is too long to print, and has only its number of rows.
fn inputs(workspace: Workspace, contents: Contents) -> AnyView {
    let (form, inputs) = (workspace.form.read_value(), workspace.draft.inputs.read());
    let row =
        |input: Listed| view! { <tr><th scope="row">{input.label.clone()}</th> <td>{input.text()}</td></tr> };
    view! {
        <h2>"Inputs"</h2>
        <table class="facts inputs-list"><tbody>{form.list(&inputs).into_iter().filter(|input| !input.is_cell).map(row).collect_view()}</tbody></table>
        {data_tables(&form, &inputs).iter().filter(|_| contents.tables).map(table).collect_view()}
    }
    .into_any()
}
