//! What a shared input type, such as a severity, has beyond its fields: a preview, properties that
//! can be set in place of the parameters, and a likeness kept when the family changes.

use std::sync::Arc;

use actuarium::internal::form::{Editor, Handle, Number, Preview, significant};
use actuarium::internal::protocol::{Edit, Request};
use leptos::prelude::*;
use serde_json::Value;

use super::Slot;
use super::number_box::NumberBox;
use crate::chart::Sketch;
use crate::engine::{Channel, Lane};
use crate::state::Draft;

#[derive(Clone, Copy)]
pub struct Editing {
    draft: Draft,
    editor: Editor,
    path: StoredValue<String>,
    changes: Channel,
}

impl Editing {
    pub fn of(slot: &Slot) -> Option<Self> {
        let (editor, path) = (slot.field.editor?, StoredValue::new(slot.path.clone()));
        Some(Self { draft: slot.draft, editor, path, changes: Channel::new(Lane::Live) })
    }

    fn value(self) -> Value {
        self.draft.value(&self.path.read_value())
    }

    fn request(self, value: Value, edit: Edit) -> Request {
        Request::Edit { editor: self.editor, value, edit }
    }

    pub fn switch_to(self, variant: Value) {
        let request = self.request(variant.clone(), Edit::Resemble { earlier: self.value() });
        self.changes
            .ask(&request, move |alike| self.draft.set(&self.path.read_value(), alike.unwrap_or(variant)));
    }

    pub fn view(self) -> impl IntoView {
        let (preview, previews) = (RwSignal::new(None::<Preview>), Channel::new(Lane::Live));
        let value = self.draft.watch(&self.path.read_value(), Value::clone);
        // The run reports why a value has no preview.
        Effect::new(move || {
            previews.ask(&self.request(value.get(), Edit::Preview), move |new| preview.set(new.ok()))
        });
        let chart =
            Signal::derive(move || preview.read().as_ref().map(|shown| Arc::new(shown.chart.clone())));
        let handles = Memo::new(move |_| {
            preview.read().as_ref().map(|shown| shown.handles.clone()).unwrap_or_default()
        });
        view! {
            <div class="preview" hidden=move || preview.read().is_none()>
                <Show when=move || chart.read().as_ref().is_some_and(|chart| !chart.series().is_empty())>
                    <Sketch chart height=84.0 />
                </Show>
                <p class="help">{move || preview.read().as_ref().map(|shown| shown.caption.clone())}</p>
                <details class="aside" hidden=move || handles.read().is_empty()>
                    <summary>"Set it by its moments"</summary>
                    <For each=move || handles.get() key=|handle| handle.name.clone() let:handle>
                        {self.handle(handle, handles)}
                    </For>
                </details>
            </div>
        }
    }

    fn handle(self, handle: Handle, handles: Memo<Vec<Handle>>) -> impl IntoView {
        let (id, name) = (crate::dom::unique_id(), handle.name.clone());
        let current = move || handles.read().iter().find(|listed| listed.name == name)?.value;
        let value = Memo::new(move |_| current().map(|value| significant(value, 6)));
        let entry = NumberBox::new(self.draft, &id, Number::positive(handle.unit), value);
        let set = move |to: f64| {
            let request = self.request(self.value(), Edit::SetHandle { name: handle.name.clone(), to });
            self.changes.ask(&request, move |changed| match changed {
                Ok(changed) => self.draft.adjust(&self.path.read_value(), changed),
                Err(error) => entry.refuse(error.message),
            });
        };
        view! {
            <div class="field">
                <div class="row"><label for=id>{handle.title}</label> {entry.input(None, set)}</div>
                {entry.messages()}
            </div>
        }
    }
}
