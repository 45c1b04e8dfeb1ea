//! A box that a number is typed into.

use actuarium::Scenario;
use actuarium::internal::form::Number;
use actuarium::internal::import::{read_number, write_number};
use leptos::prelude::*;

use super::fault_view;
use crate::dom;
use crate::state::Draft;

#[derive(Clone, Copy)]
pub struct NumberBox {
    draft: Draft,
    id: StoredValue<String>,
    number: StoredValue<Number>,
    /// `None` is shown as infinite.
    value: Memo<Option<f64>>,
    /// What was typed, which is shown in place of the value while it is being edited or is wrong.
    typed: RwSignal<Option<String>>,
    typo: RwSignal<Option<String>>,
    /// How an ambiguous number was read.
    reading: RwSignal<Option<String>>,
    /// The scenario before the typing began. A refused 30 must not leave the 3 that came before it.
    before_typing: StoredValue<Option<Scenario>>,
}

impl NumberBox {
    pub fn new(draft: Draft, id: &str, number: Number, value: Memo<Option<f64>>) -> Self {
        let (id, number) = (StoredValue::new(id.to_owned()), StoredValue::new(number));
        let [typed, typo, reading] = [(); 3].map(|()| RwSignal::new(None));
        let entry =
            Self { draft, id, number, value, typed, typo, reading, before_typing: StoredValue::default() };
        Effect::watch(move || draft.replaced.track(), move |(), _, _| entry.forget_typing(), false);
        let on_outside_change = move |_: &_, _: Option<&_>, _| {
            if !dom::has_focus(&id.read_value()) {
                entry.forget_typing();
            }
        };
        Effect::watch(move || value.get(), on_outside_change, false);
        Effect::new(move || {
            if typo.read().is_some() {
                let id = id.get_value();
                draft.typos.write().insert(id.clone());
                on_cleanup(move || _ = draft.typos.try_update(|typos| typos.remove(&id)));
            }
        });
        entry
    }

    pub fn forget_typing(self) {
        self.before_typing.set_value(None);
        for signal in [self.typed, self.typo, self.reading] {
            signal.maybe_update(|text| text.take().is_some());
        }
    }

    pub fn refuse(self, message: String) {
        self.typo.set(Some(message));
        self.before_typing.read_value().iter().for_each(|earlier| self.draft.restore(earlier));
    }

    fn read(self, text: String) -> Option<f64> {
        let number = self.number.get_value();
        let reading = read_number(&text, number.unit).filter(|reading| number.allows(reading.value));
        self.before_typing.write_value().get_or_insert_with(|| self.draft.scenario.get_untracked());
        match reading {
            Some(_) => self.typo.set(None),
            None => self.refuse(format!("Must be {}.", number.range_on_page())),
        }
        let doubt = |_| format!("Read as {}: the comma separates thousands.", text.replace(',', ""));
        self.reading.set(reading.filter(|reading| reading.ambiguous).map(doubt));
        self.typed.set(Some(text));
        reading.map(|reading| reading.value)
    }

    /// `change` gets every allowed number as it is typed.
    pub fn input(self, name: Option<String>, change: impl Fn(f64) + 'static) -> impl IntoView {
        let unit = self.number.read_value().unit;
        let written = move || self.value.get().map(|value| write_number(value, unit));
        let text = move || self.typed.get().or_else(written).unwrap_or_default();
        let tidy = move || {
            self.before_typing.try_set_value(None);
            if self.typo.try_with_untracked(Option::is_none) == Some(true) {
                self.typed.set(None);
            }
        };
        view! {
            <span class="number-box" class:per-cent=move || unit.is_per_cent() && !text().contains(['%', 'b'])>
                <input
                    type="text"
                    id=self.id.get_value()
                    name=name
                    autocomplete="off"
                    spellcheck="false"
                    placeholder=move || self.value.get().is_none().then_some("infinite")
                    aria-invalid=move || self.typo.read().is_some().to_string()
                    aria-describedby=format!("{}-messages", self.id.read_value())
                    prop:value=text
                    on:input=move |event| self.read(event_target_value(&event)).into_iter().for_each(&change)
                    on:change=move |_| tidy()
                    on:blur=move |_| tidy()
                />
            </span>
        }
    }

    pub fn messages(self) -> impl IntoView {
        view! {
            <div id=format!("{}-messages", self.id.read_value())>
                {move || self.typo.get().map(fault_view)}
                {move || self.reading.get().map(|text| view! { <p class="help" role="status">{text}</p> })}
            </div>
        }
    }
}
