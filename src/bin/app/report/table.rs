use std::sync::Arc;

use actuarium::internal::format;
use actuarium::report::{Cell, Table};
use leptos::prelude::*;

/// A longer table opens on its first rows.
const MOST_ROWS: usize = 16;
const FIRST_ROWS: usize = 10;

/// The table `of_chart` has no title of its own, and shows only the digits that a read-out does.
#[component]
pub fn TableView(table: Memo<Arc<Table>>, #[prop(optional)] of_chart: bool) -> impl IntoView {
    let is_unfolded = RwSignal::new(false);
    let length = move || table.read().rows.len();
    let shown = move || if is_unfolded.get() || length() <= MOST_ROWS { length() } else { FIRST_ROWS };
    let title = move || table.read().title.clone();
    let footnotes = move || {
        let note = |(index, reason)| view! { <p class="help">{format!("{} Not available: {reason}.", mark(index))}</p> };
        table.read().reasons().into_iter().enumerate().map(note).collect_view()
    };
    let fold_label = move || match is_unfolded.get() {
        true => "Show fewer rows".to_owned(),
        false => format!("Show all {} rows", format::grouped(&length().to_string())),
    };
    view! {
        {(!of_chart).then(|| view! { <h2>{title}</h2> })}
        <div class="scroller" tabindex="0" role="group" aria-label=title>
            {move || grid(&table.read(), shown(), of_chart)}
        </div>
        {footnotes}
        <button class="unfold" hidden=move || length() <= MOST_ROWS on:click=move |_| is_unfolded.set(!is_unfolded.get())>
            {fold_label}
        </button>
    }
}

fn mark(footnote: usize) -> String {
    format!("({})", footnote + 1)
}

fn grid(table: &Table, rows: usize, of_chart: bool) -> impl IntoView + use<> {
    let reasons = table.reasons();
    let class = |column| if table.is_numeric(column) { "numeric" } else { "words" };
    let classes: Vec<&'static str> = (0..table.columns.len()).map(class).collect();
    let cell = |(column, cell): (usize, &Cell)| {
        let unit = table.columns[column].unit;
        let text = match (cell, reasons.iter().position(|reason| Some(*reason) == cell.reason())) {
            (_, Some(footnote)) => format!("none {}", mark(footnote)),
            (Cell::Number(value), _) if of_chart && column > 0 => format::sketched(*value, unit),
            _ => format::cell(cell, unit),
        };
        let accuracy =
            if let Cell::Quantity(quantity) = cell { Some(format::accuracy(quantity)) } else { None };
        view! { <td class=classes[column] title=accuracy>{text}</td> }
    };
    let row = |row: &Vec<Cell>| view! { <tr>{row.iter().enumerate().map(cell).collect_view()}</tr> };
    let headings = table.columns.iter().zip(&classes);
    let headings =
        headings.map(|(column, class)| view! { <th scope="col" class=*class>{column.label.clone()}</th> });
    view! {
        <table class="data">
            <thead><tr>{headings.collect_view()}</tr></thead>
            <tbody>{table.rows.iter().take(rows).map(row).collect_view()}</tbody>
        </table>
    }
}
