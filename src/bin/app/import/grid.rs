//! A grid to type in. Its text goes through the same import as a file's.

use actuarium::internal::form::Content;
use actuarium::internal::form::row_count;
use actuarium::internal::import::{Corrections, Target, column_letter, grid_of};
use actuarium::internal::path;
use leptos::prelude::*;
use serde_json::Value;
use web_sys::{ClipboardEvent, KeyboardEvent};

use super::session::Session;
use crate::dom;
use crate::dom::pasted_text;
use crate::state::held::MOST_PLAIN_ROWS;

const PAGE_ROWS: usize = 40;
const LEAST_ROWS: usize = 5;
const MOST_COLUMNS: usize = 130;
/// What is known of a grid's text, and would be a guess for a file.
const CONVENTIONS: [(&str, &str); 8] = [
    ("separator", "tab"),
    ("heading", "1"),
    ("layout", "wide"),
    ("totals", "keep"),
    ("zeros", "keep"),
    ("measure", "qx"),
    ("decimal", "point"),
    ("amounts", "cumulative"),
];

#[derive(Clone, Copy)]
pub struct Grid {
    /// Without the heading. A row may be short.
    cells: RwSignal<Vec<Vec<String>>>,
    headings: StoredValue<Vec<String>>,
    table: StoredValue<String>,
    /// Whether typing in the last column adds another.
    widens: bool,
    is_too_long: bool,
}

impl Grid {
    /// Of the table that the input has now, or else an empty one.
    pub fn of(targets: &[Target], current: &Value) -> Self {
        let in_use = targets.iter().find_map(|target| Some((target, path::get(current, &target.at)?)));
        let (target, list) = in_use.unwrap_or((&targets[0], &Value::Null));
        let mut cells = grid_of(target, list.as_array().map_or(&[], Vec::as_slice));
        Self {
            headings: StoredValue::new(cells.remove(0)),
            cells: RwSignal::new(cells),
            table: StoredValue::new(target.name.to_owned()),
            widens: target.list.content == Some(Content::Triangle),
            is_too_long: row_count(list) > MOST_PLAIN_ROWS,
        }
    }

    pub fn conventions(self) -> Corrections {
        let known = CONVENTIONS.map(|(name, value)| (name.to_owned(), value.to_owned()));
        known.into_iter().chain([("table".to_owned(), self.table.get_value())]).collect()
    }

    /// The user may still type decimal commas, or increments.
    pub fn settles(self, choice: &str) -> bool {
        !["decimal", "amounts", "rates", "dates", "blanks", "close"].contains(&choice)
    }

    /// With tabs between cells. It is empty until something is typed.
    pub fn text(self) -> String {
        let quoted = |cell: &String| format!("\"{}\"", cell.replace('"', "\"\""));
        let line = |row: &Vec<String>| row.iter().map(quoted).collect::<Vec<_>>().join("\t") + "\n";
        let headings = (0..self.width()).map(|column| self.heading(column)).collect();
        let cells = self.cells.read();
        let is_blank = cells.iter().flatten().all(String::is_empty);
        if is_blank { String::new() } else { [&headings].into_iter().chain(cells.iter()).map(line).collect() }
    }

    fn heading(self, column: usize) -> String {
        self.headings.read_value().get(column).cloned().unwrap_or_else(|| (column - 1).to_string())
    }

    fn width(self) -> usize {
        let typed = self.cells.read().iter().map(Vec::len).max().filter(|_| self.widens);
        self.headings.read_value().len().max(typed.map_or(0, |typed| typed + 1)).min(MOST_COLUMNS)
    }

    /// There is always an empty row to go on in.
    fn height(self) -> usize {
        (self.cells.read().len() + 1).max(LEAST_ROWS)
    }

    fn cell(self, row: usize, column: usize) -> String {
        self.cells.read().get(row).and_then(|cells| cells.get(column)).cloned().unwrap_or_default()
    }

    fn set(self, row: usize, column: usize, text: String) {
        let mut cells = self.cells.write();
        let height = cells.len().max(row + 1);
        cells.resize(height, Vec::new());
        let width = cells[row].len().max(column + 1);
        cells[row].resize(width, String::new());
        cells[row][column] = text;
    }

    /// Spreads a range from this cell on. Returns whether there was room.
    fn spread(self, row: usize, column: usize, text: &str) -> bool {
        let room = if self.widens { MOST_COLUMNS } else { self.width() };
        let fits = |line: &str| column + line.split('\t').count() <= room;
        if row + text.lines().count() > MOST_PLAIN_ROWS || !text.lines().all(fits) {
            return false;
        }
        for (line, row) in text.lines().zip(row..) {
            line.split('\t').zip(column..).for_each(|(cell, column)| self.set(row, column, cell.to_owned()));
        }
        true
    }
}

pub fn grid(session: Session) -> impl IntoView {
    let (grid, first) = (session.grid, RwSignal::new(0));
    let (width, height) = (Memo::new(move |_| grid.width()), Memo::new(move |_| grid.height()));
    let end = move || height.get().min(first.get() + PAGE_ROWS);
    let heading = move |column| view! { <th scope="col"><small>{column_letter(column)}</small> {grid.heading(column)}</th> };
    // Numbered as the import counts them, with the heading as row 1.
    let row = move |row: usize| {
        view! {
            <tr>
                <th scope="row">{row + 2}</th>
                <For each=move || 0..width.get() key=|column| *column children=move |column| cell(session, row, column) />
            </tr>
        }
    };
    view! {
        <p class="help" hidden=!grid.is_too_long>"The present table is too long to edit here. What you type replaces it."</p>
        <div class="grid">
            <table>
                <thead><tr><td></td><For each=move || 0..width.get() key=|column| *column children=heading /></tr></thead>
                <tbody><For each=move || first.get()..end() key=|row| *row children=row /></tbody>
            </table>
        </div>
        <div class="tools" hidden=move || height.get() <= PAGE_ROWS>
            <button disabled=move || first.get() == 0 on:click=move |_| *first.write() -= PAGE_ROWS>"Earlier rows"</button>
            <button disabled=move || end() == height.get() on:click=move |_| *first.write() += PAGE_ROWS>"Later rows"</button>
        </div>
    }
}

fn cell(session: Session, row: usize, column: usize) -> impl IntoView {
    let grid = session.grid;
    let text = Memo::new(move |_| grid.cell(row, column));
    let step = move |event: KeyboardEvent| {
        let to = match (event.key().as_str(), event.shift_key()) {
            ("ArrowUp", _) | ("Enter", true) => row.saturating_sub(1),
            ("ArrowDown" | "Enter", _) => row + 1,
            _ => return,
        };
        event.prevent_default();
        dom::reveal(&format!("#cell-{to}-{column}"));
    };
    let paste = move |event: ClipboardEvent| {
        let text = pasted_text(&event);
        if text.contains(['\t', '\n']) {
            event.prevent_default();
            if !grid.spread(row, column, &text) {
                super::sources::take_text(session, text);
            }
        }
    };
    view! {
        <td>
            <input
                type="text"
                id=format!("cell-{row}-{column}")
                aria-label=format!("{}, row {}", grid.heading(column), row + 2)
                autocomplete="off"
                prop:value=text
                on:input=move |event| grid.set(row, column, event_target_value(&event))
                on:keydown=step
                on:paste=paste
            />
        </td>
    }
}
