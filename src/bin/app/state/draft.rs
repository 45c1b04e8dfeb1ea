//! The scenario that is being edited, with its history and its faults.

use std::collections::BTreeSet;

use actuarium::internal::path;
use actuarium::{Error, Scenario};
use leptos::prelude::*;
use serde_json::Value;

/// Changes to one input that follow each other this closely are undone together.
const ONE_GESTURE_MS: f64 = 800.0;
const MOST_UNDOS: usize = 100;

#[derive(Clone, Copy)]
pub struct Draft {
    /// Always within the schema's ranges: a box with a typo leaves its input as it was.
    pub scenario: RwSignal<Scenario>,
    /// Results depend on these alone, and not on the title or the note.
    pub inputs: Memo<Value>,
    /// Why the engine refused the scenario.
    pub error: RwSignal<Option<Error>>,
    /// The ids of the boxes that hold a typo.
    pub typos: RwSignal<BTreeSet<String>>,
    /// Tells the boxes to drop what was typed into them.
    pub replaced: Trigger,
    past: RwSignal<Vec<Scenario>>,
    future: RwSignal<Vec<Scenario>>,
    last_change: StoredValue<Option<(String, f64)>>,
}

impl Draft {
    pub fn new(scenario: Scenario) -> Self {
        let scenario = RwSignal::new(scenario);
        Self {
            scenario,
            inputs: Memo::new(move |_| scenario.read().inputs.clone()),
            error: RwSignal::default(),
            typos: RwSignal::default(),
            replaced: Trigger::new(),
            past: RwSignal::default(),
            future: RwSignal::default(),
            last_change: StoredValue::default(),
        }
    }

    /// Follows the inputs. A memo that is tracked but never read is never computed, and so tells of no change.
    pub fn track_inputs(self) {
        self.inputs.with(|_| ());
    }

    /// Something about the input at a path, which notifies only when it changes.
    pub fn watch<T>(self, at: &str, read: impl Fn(&Value) -> T + Send + Sync + 'static) -> Memo<T>
    where
        T: PartialEq + Send + Sync + 'static,
    {
        let at = at.to_owned();
        Memo::new(move |_| read(path::get(&self.scenario.read().inputs, &at).unwrap_or(&Value::Null)))
    }

    pub fn value(self, at: &str) -> Value {
        path::get(&self.scenario.read_untracked().inputs, at).cloned().unwrap_or_default()
    }

    /// A step of typing or dragging.
    pub fn adjust(self, at: &str, value: Value) {
        if self.write(at, value, !self.goes_on(at)) {
            self.last_change.set_value(Some((at.to_owned(), js_sys::Date::now())));
        }
    }

    /// A step of typing the title or the note.
    pub fn describe(self, name: &str, change: impl FnOnce(&mut Scenario)) {
        if !self.goes_on(name) {
            self.remember();
        }
        change(&mut self.scenario.write());
        self.last_change.set_value(Some((name.to_owned(), js_sys::Date::now())));
    }

    fn goes_on(self, at: &str) -> bool {
        let last = self.last_change.get_value();
        last.is_some_and(|(path, time)| path == at && js_sys::Date::now() - time < ONE_GESTURE_MS)
    }

    /// A change that is undone on its own.
    pub fn set(self, at: &str, value: Value) {
        self.write(at, value, true);
    }

    /// Returns whether anything changed.
    fn write(self, at: &str, value: Value, starts_step: bool) -> bool {
        if path::get(&self.scenario.read_untracked().inputs, at).is_none_or(|old| *old == value) {
            return false;
        }
        if starts_step {
            self.remember();
        }
        if let Some(slot) = path::get_mut(&mut self.scenario.write().inputs, at) {
            *slot = value;
        }
        true
    }

    /// The title and the note stay.
    pub fn replace_inputs(self, inputs: Value) {
        if inputs != self.scenario.read_untracked().inputs {
            self.remember();
            self.scenario.write().inputs = inputs;
        }
        self.replaced.notify();
    }

    /// Takes back what was typed since `earlier`, and leaves no step to undo for it.
    pub fn restore(self, earlier: &Scenario) {
        if *self.scenario.read_untracked() != *earlier {
            self.scenario.set(earlier.clone());
            self.past.write().pop_if(|last| last == earlier);
            self.last_change.set_value(None);
        }
    }

    fn remember(self) {
        let mut past = self.past.write();
        past.push(self.scenario.get_untracked());
        if past.len() > MOST_UNDOS {
            past.remove(0);
        }
        self.future.write().clear();
        self.last_change.set_value(None);
    }

    pub fn can_undo(self) -> bool {
        !self.past.read().is_empty() || !self.typos.read().is_empty()
    }

    pub fn can_redo(self) -> bool {
        !self.future.read().is_empty()
    }

    /// Typos are the first thing to go.
    pub fn undo(self) {
        if self.typos.read_untracked().is_empty() {
            self.travel(self.past, self.future);
        } else {
            self.replaced.notify();
        }
    }

    pub fn redo(self) {
        self.travel(self.future, self.past);
    }

    fn travel(self, from: RwSignal<Vec<Scenario>>, to: RwSignal<Vec<Scenario>>) {
        let Some(scenario) = from.write().pop() else { return };
        to.write().push(self.scenario.get_untracked());
        self.scenario.set(scenario);
        self.last_change.set_value(None);
        self.replaced.notify();
    }

    /// The engine's complaint about exactly this input.
    pub fn fault_at(self, at: &str) -> Memo<Option<String>> {
        let at = Some(at.to_owned());
        Memo::new(move |_| self.error.get().filter(|error| error.path == at).map(|error| error.message))
    }

    /// The engine's complaint about this input or one inside it, with the rest of its path.
    pub fn fault_within(self, at: &str) -> Option<(String, String)> {
        let error = self.error.get()?;
        let faulty = error.path.filter(|faulty| path::is_within(faulty, at))?;
        Some((faulty[at.len()..].trim_start_matches('.').to_owned(), error.message))
    }

    /// Whether the results on show are for other inputs than those on show.
    pub fn is_faulty(self) -> bool {
        self.error.read().is_some() || !self.typos.read().is_empty()
    }
}
