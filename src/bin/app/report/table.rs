use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use actuarium::internal::format;
use actuarium::report::{Cell, Table};
use leptos::prelude::*;
use web_sys::{KeyboardEvent, MouseEvent};

use super::switches;
use crate::state::Draft;
use crate::take_away::table_buttons;

/// A longer table opens on its first rows.
const MOST_ROWS: usize = 16;
const FIRST_ROWS: usize = 10;
/// It unfolds by so many at a time, as a book's 100,000 would hold the page up.
const MORE_ROWS: usize = 1000;

/// The table `of_chart` has no title of its own, and shows only the digits that a read-out does.
/// Its switches change the `draft`.
#[component]
pub fn TableView(
    table: Memo<Arc<Table>>,
    #[prop(optional)] of_chart: bool,
    #[prop(optional_no_strip)] draft: Option<Draft>,
) -> impl IntoView {
    let unfoldings = RwSignal::new(0);
    let length = move || table.read().rows.len();
    let shown = move || match unfoldings.get() {
        0 if length() > MOST_ROWS => FIRST_ROWS,
        steps => length().min(steps.max(1) * MORE_ROWS),
    };
    let unfold = move |_| unfoldings.set(if shown() < length() { unfoldings.get() + 1 } else { 0 });
    let title = move || table.read().title.clone();
    let look = Look { is_sketch: of_chart, has_buttons: draft.is_some() };
    let rows = move || {
        let table = table.read();
        grid(&table, shown(), &(0..table.columns.len()).collect::<Vec<_>>(), look)
    };
    let fold_label = move || match format::count(length() as u32) {
        _ if shown() == length() => "Show fewer rows".to_owned(),
        all if length() <= (unfoldings.get() + 1) * MORE_ROWS => format!("Show all {all} rows"),
        all => format!("Show more of the {all} rows"),
    };
    let click = move |event: MouseEvent| {
        let table = table.get_untracked();
        table.switches.as_ref().zip(draft).and_then(|(all, draft)| switches::flip(all, draft, &event));
    };
    let key = move |event: KeyboardEvent| {
        table.get_untracked().switches.as_ref().and_then(|all| switches::move_focus(all, &event));
    };
    let help = move || draft.and(table.read().switches.as_ref().map(|switches| switches.help.clone()));
    view! {
        <div class="title-row">
            {(!of_chart).then(|| view! { <h2>{title}</h2> })} {table_buttons(move || Table::clone(&table.read()))}
        </div>
        <p class="help" aria-live="polite" hidden=move || help().is_none()>{help}</p>
        <div class="scroller" tabindex="0" role="group" aria-label=title on:click=click on:keydown=key>
            {rows}
        </div>
        {move || table_key(&table.read())}
        <button class="unfold" hidden=move || length() <= MOST_ROWS on:click=unfold>
            {fold_label}
        </button>
    }
}

fn mark(footnote: usize) -> String {
    format!("({})", footnote + 1)
}

/// What its shading, its struck-out cells and its footnote marks mean.
pub fn table_key(table: &Table) -> AnyView {
    let key = |class: &'static str, name: &'static str, meaning: &str| {
        view! { <p class="help"><span class=class>{name}</span> {format!(" cells are {meaning}.")}</p> }
    };
    let struck = table.switches.as_ref().filter(|switches| switches.cells.iter().any(|switch| switch.on));
    let footnote =
        |(index, reason)| view! { <p class="help">{format!("{} Not available: {reason}.", mark(index))}</p> };
    view! {
        {table.marks.as_ref().map(|marks| key("marked", "Shaded", &marks.meaning))}
        {struck.map(|switches| key("struck", "Struck-out", &switches.meaning))}
        {table.reasons().into_iter().enumerate().map(footnote).collect_view()}
    }
    .into_any()
}

#[derive(Clone, Copy, Default)]
pub struct Look {
    /// Whether it has only the digits of a chart's read-out.
    is_sketch: bool,
    has_buttons: bool,
}

/// The first so many rows of these columns.
pub fn grid(table: &Table, rows: usize, columns: &[usize], look: Look) -> impl IntoView + use<> {
    let reasons = table.reasons();
    let class = |column| if table.is_numeric(column) { "numeric" } else { "words" };
    let classes: Vec<&'static str> = (0..table.columns.len()).map(class).collect();
    let marked: BTreeSet<_> = table.marks.iter().flat_map(|marks| marks.cells.iter().copied()).collect();
    let switches = table.switches.iter().flat_map(|switches| &switches.cells).enumerate();
    let switches: BTreeMap<_, _> =
        switches.map(|(index, switch)| ((switch.row, switch.column), index)).collect();
    let cell = |row: usize, column: usize| {
        let (cell, heading) = (&table.rows[row][column], &table.columns[column]);
        let text = match (cell, reasons.iter().position(|reason| Some(*reason) == cell.reason())) {
            (_, Some(footnote)) => format!("none {}", mark(footnote)),
            (Cell::Number(value), _) if look.is_sketch && column > 0 => {
                format::sketched(*value, heading.unit)
            }
            _ => format::cell(cell, heading),
        };
        let is_marked = marked.contains(&(row, column));
        let title = match (cell, &table.marks) {
            (Cell::Quantity(quantity), _) => Some(format::accuracy(quantity)),
            (_, Some(marks)) if is_marked => Some(marks.meaning.clone()),
            _ => None,
        };
        let contents = match table.switches.as_ref().zip(switches.get(&(row, column))) {
            Some((all, &index)) if !look.has_buttons => {
                view! { <span class:struck=all.cells[index].on>{text}</span> }.into_any()
            }
            Some((all, &index)) => {
                let name = format::cell(&table.rows[row][0], &table.columns[0]);
                let label =
                    format!("{text} {}: {} {name}, {}", all.meaning, table.columns[0].label, heading.label);
                switches::button(index, &all.cells[index], text, label).into_any()
            }
            None => text.into_any(),
        };
        let class = format!("{}{}", classes[column], if is_marked { " marked" } else { "" });
        view! { <td class=class title=title>{contents}</td> }
    };
    let row = |row| view! { <tr>{columns.iter().map(|&column| cell(row, column)).collect_view()}</tr> };
    let headings = columns.iter().map(|&column| (&table.columns[column], &classes[column]));
    let headings =
        headings.map(|(column, class)| view! { <th scope="col" class=*class>{column.label.clone()}</th> });
    view! {
        <table class="data" class:pinned=table.marks.is_some() || table.switches.is_some()>
            <thead><tr>{headings.collect_view()}</tr></thead>
            <tbody>{(0..rows.min(table.rows.len())).map(row).collect_view()}</tbody>
        </table>
    }
}
