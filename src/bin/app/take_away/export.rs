//! The dialog that exports the whole of a scenario and its results.

use actuarium::Report;
use actuarium::internal::export::{Dossier, figures_table, pins_table};
use leptos::prelude::*;

use super::{Printer, download_scenario, download_workbook, file_name};
use crate::dom;
use crate::state::{Workspace, held};
use crate::widgets::{Feedback, dialog_button};

pub fn export_button(workspace: Workspace) -> AnyView {
    let printer = expect_context::<Printer>();
    dialog_button("Export", "", "Export", move || choices(workspace, printer))
}

pub fn version() -> String {
    format!("Actuarium {} ({})", env!("CARGO_PKG_VERSION"), dom::meta("build"))
}

/// Why the results on show are not yet those of the inputs, if they are not.
pub fn obstacle(Workspace { draft, results, comparison, inquiry, .. }: Workspace) -> Option<&'static str> {
    if draft.is_faulty() {
        Some("An input needs correcting, so there are no results to report.")
    } else if results.consent.is_awaited() {
        Some("A long run is waiting to be started.")
    } else if inquiry.is_busy() && inquiry.is_stopped.get() {
        Some("The analysis was stopped. Start it again, or close it.")
    } else {
        let is_working =
            results.is_busy() || !results.is_complete() || comparison.is_busy() || inquiry.is_busy();
        is_working.then_some("The results are still being computed.")
    }
}

/// What the reader of an export must know, and the report does not say.
pub fn caveats(workspace: Workspace) -> Vec<String> {
    let changed = Some(workspace.changed_by_reader().join("; ")).filter(|labels| !labels.is_empty());
    let changed =
        changed.map(|labels| format!("These inputs were changed after the scenario was sent: {labels}."));
    let failure = workspace.inquiry.error.get().map(|error| format!("The analysis is left out. {error}"));
    changed.into_iter().chain(failure).collect()
}

fn choices(workspace: Workspace, printer: Printer) -> AnyView {
    let feedback = Feedback::default();
    let is_blocked = move || obstacle(workspace).is_some();
    let preview = move |_| {
        dom::close_dialog();
        printer.preview();
    };
    view! {
        <ul class="exports">
            <li><button disabled=is_blocked on:click=preview>"Report"</button> "To print or save as PDF, with inputs, method and credits."</li>
            <li>
                <button disabled=is_blocked on:click=move |_| feedback.follow(workbook(workspace))>"Workbook"</button>
                "One XLSX file with the inputs, figures and tables."
            </li>
            <li>
                <button on:click=move |_| feedback.say(download_scenario(&workspace.scenario()))>"Scenario file"</button>
                "It opens here again, and runs on the command line."
            </li>
        </ul>
        <div role="status">{move || obstacle(workspace).map(|text| view! { <p class="warning">{text}</p> })}</div>
        <p class="help">"Each table and chart also has its own buttons."</p>
        {feedback.view()}
    }
    .into_any()
}

fn workbook(workspace: Workspace) -> impl Future<Output = Result<String, String>> {
    let dossier = Dossier {
        model_title: workspace.description.read_value().info.title.clone(),
        version: version(),
        form: workspace.form.get_value(),
        scenario: workspace.draft.scenario.get(),
        report: with_explorations(workspace),
        caveats: caveats(workspace),
    };
    let name = file_name(&workspace.title(), "xlsx");
    let json = held::redeem(&serde_json::to_string(&dossier).expect("a dossier is plain data"));
    let written = download_workbook(&name, &json);
    async move { dom::outcome(written).await.map(|_| format!("Downloaded {name}.")) }
}

/// The report, with the tables of the comparison and the analysis.
fn with_explorations(workspace: Workspace) -> Report {
    let (mut report, analysis) = (workspace.results.whole(), workspace.inquiry.results.whole());
    report.charts.clear();
    report.tables.extend(pins_table(&workspace.comparison.pins()));
    report.tables.extend([workspace.changed_inputs(), workspace.compared_figures()].into_iter().flatten());
    if !analysis.figures.is_empty() {
        let mut answer = figures_table(&analysis);
        (answer.name, answer.title) = ("analysis".to_owned(), analysis.summary);
        report.tables.push(answer);
    }
    report.tables.extend(analysis.tables);
    let new_notes: Vec<_> = analysis.notes.into_iter().filter(|note| !report.notes.contains(note)).collect();
    report.notes.extend(new_notes);
    report
}
