//! Lists: a table of boxes, a count of rows that are edited elsewhere, or a card for each row that has parts of its own.

use std::ops::RangeInclusive;

use actuarium::internal::form::{Field, Shape, row_count};

use actuarium::internal::{format, path};
use leptos::prelude::*;
use serde_json::Value;

use super::{Slot, fault_view, number, record, section, text_box};
use crate::state::Draft;

/// Larger tables are edited in the import's grid.
const MOST_BOX_ROWS: usize = 12;
const MOST_BOX_COLUMNS: usize = 4;
const MOST_LONE_COLUMNS: usize = 6;

#[derive(Clone, Copy)]
struct List {
    draft: Draft,
    slot: StoredValue<Slot>,
    item: StoredValue<Field>,
    length: Memo<usize>,
    least: usize,
    most: usize,
}

pub fn list(slot: Slot, item: Field, allowed: RangeInclusive<usize>) -> impl IntoView {
    let list = List {
        draft: slot.draft,
        length: slot.draft.watch(&slot.path, row_count),
        slot: StoredValue::new(slot.clone()),
        item: StoredValue::new(item),
        least: *allowed.start(),
        most: *allowed.end(),
    };
    section(&slot, if slot.field.is_table() { list.flat().into_any() } else { list.cards().into_any() })
}

impl List {
    fn path(self) -> String {
        self.slot.read_value().path.clone()
    }

    fn row(self, index: usize) -> Slot {
        Slot::new(self.draft, &self.item.read_value(), path::join(&self.path(), &index.to_string()))
    }

    fn change(self, change: impl FnOnce(&mut Vec<Value>)) {
        let Value::Array(mut rows) = self.draft.value(&self.path()) else { return };
        change(&mut rows);
        self.draft.set(&self.path(), rows.into());
        // The boxes now stand for other rows.
        self.draft.replaced.notify();
    }

    fn add_button(self, label: String) -> impl IntoView {
        let add = move |_| {
            self.change(|rows| rows.push(self.item.read_value().row_after(rows.last())));
            // A table this long gives way to its count, and this button goes with it.
            if self.length.get() > MOST_BOX_ROWS {
                self.focus_import();
            }
        };
        let is_full = move || self.length.get() >= self.most;
        view! { <button class="add" id=self.slot.read_value().id.clone() disabled=is_full on:click=add>{label}</button> }
    }

    /// The button is the list's own, or that of an input around it.
    fn focus_import(self) {
        let at = self.path();
        let places = at.match_indices('.').map(|(end, _)| &at[..end]).chain([at.as_str()]);
        places.for_each(|place| crate::dom::focus(&format!("[data-import='{place}']")));
    }

    fn remove_button(self, index: usize, noun: &str) -> impl IntoView + use<> {
        let remove = move |_| {
            self.change(|rows| _ = rows.remove(index));
            crate::dom::focus(&format!("#{}", self.slot.read_value().id));
        };
        let label = format!("Remove {noun} {}", index + 1);
        let is_needed = move || self.length.get() <= self.least;
        view! { <button class="remove" aria-label=label hidden=is_needed on:click=remove>"×"</button> }
    }

    fn cards(self) -> impl IntoView {
        let noun = self.item.read_value().title.to_lowercase();
        let add = self.add_button(format!("Add a {noun}"));
        let card = move |index: usize| {
            let row = self.row(index);
            view! {
                <fieldset class="list-card">
                    <legend>{format!("{} {}", row.field.title, index + 1)}</legend>
                    {self.remove_button(index, &noun)}
                    {record(&row)}
                </fieldset>
            }
        };
        view! {
            <For each=move || 0..self.length.get() key=|index| *index children=card />
            {self.slot.read_value().fault()}
            {add}
        }
    }

    fn flat(self) -> impl IntoView {
        let has_boxes =
            |column: &Field| matches!(column.shape, Shape::Number(_) | Shape::Text) && !column.optional;
        let columns = self.item.read_value().columns().to_vec();
        let is_narrow = columns.len() <= MOST_BOX_COLUMNS && columns.iter().all(has_boxes);
        let is_short = Memo::new(move |_| is_narrow && self.length.get() <= MOST_BOX_ROWS);
        let count = move || match self.length.get() {
            0 => "No rows yet.".to_owned(),
            1 => "1 row.".to_owned(),
            rows => format!("{} rows.", format::count(rows as u32)),
        };
        // A lone row that is too wide for a table still fits as a list of boxes.
        let can_stand = columns.len() <= MOST_LONE_COLUMNS && columns.iter().all(has_boxes);
        let stands_alone = Memo::new(move |_| can_stand && self.length.get() == 1);
        let otherwise = move || match stands_alone.get() {
            true => record(&self.row(0)).into_any(),
            false => view! { <p class="help">{count}</p> }.into_any(),
        };
        view! {
            <Show when=move || is_short.get() fallback=move || otherwise>
                {self.table()} {self.add_button("Add a row".to_owned())}
            </Show>
            {move || self.fault().map(fault_view)}
            {self.slot.read_value().import_button()}
        }
    }

    /// The engine's complaint, with the row and column if it is about a cell.
    fn fault(self) -> Option<String> {
        let (place, message) = self.draft.fault_within(&self.path())?;
        let mut steps = place.split('.');
        let (row, name) = (steps.next().unwrap_or_default(), steps.next().unwrap_or_default());
        let item = self.item.read_value();
        match (row.parse::<usize>(), item.columns().iter().find(|column| column.name == name)) {
            (Ok(row), Some(column)) => Some(format!("Row {}, {}: {message}", row + 1, column.title)),
            _ => Some(message),
        }
    }

    fn table(self) -> impl IntoView {
        let item = self.item.get_value();
        let headings =
            item.columns().iter().map(|column| view! { <th scope="col">{column.title.clone()}</th> });
        let headings = headings.collect_view();
        let row = move |index: usize| {
            let cells = item.columns().iter().map(|column| cell(self.row(index).child(column), index));
            view! { <tr>{cells.collect_view()} <td>{self.remove_button(index, "row")}</td></tr> }
        };
        view! {
            <table class="boxes" hidden=move || self.length.get() == 0>
                <thead><tr>{headings} <td></td></tr></thead>
                <tbody><For each=move || 0..self.length.get().min(MOST_BOX_ROWS) key=|index| *index children=row /></tbody>
            </table>
        }
    }
}

fn cell(slot: Slot, row: usize) -> impl IntoView {
    let name = format!("{}, row {}", slot.field.title, row + 1);
    let label = view! { <label class="unseen" for=slot.id.clone()>{name}</label> };
    let control = match slot.field.shape.clone() {
        Shape::Number(shape) => number::cell(slot, shape).into_any(),
        _ => text_box(&slot).into_any(),
    };
    view! { <td>{label} {control}</td> }
}
