//! The simulation or search that runs on the pool of `www/simulation.js`, and how far it has come.

use std::rc::Rc;

use actuarium::internal::protocol::{Outcome, Progress, read_reply};
use actuarium::{Error, Scenario};
use leptos::prelude::*;
use serde_json::Value;
use wasm_bindgen::prelude::*;

use super::held;

/// The input that every simulation has.
pub const PATHS: &str = "paths";

#[wasm_bindgen(raw_module = "./simulation.js")]
extern "C" {
    fn simulate(model: &str, scenario: &str, computed: &str, carries_on: bool, listen: JsValue);
    fn stop();
}

#[derive(Clone, Copy, Default)]
pub struct Simulation {
    /// For the report on show.
    pub progress: RwSignal<Option<Progress>>,
    /// Whether the user has stopped it.
    pub is_stopped: RwSignal<bool>,
    pub has_lost_worker: RwSignal<bool>,
    /// The time in milliseconds, and the paths that were done, at the first update of this run.
    first_update: StoredValue<Option<(f64, u32)>>,
    last: StoredValue<Option<Started>>,
    listener: StoredValue<Option<Listener>, LocalStorage>,
}

type Listener = Rc<dyn Fn(Result<Outcome, Error>)>;

#[derive(Clone)]
struct Started {
    inputs: Value,
    computed: String,
}

impl Started {
    /// The total that these inputs ask of the same run. Only a simulation's can change.
    fn total_for(&self, inputs: &Value, shown: Progress) -> Option<u32> {
        if shown.is_search() {
            return (*inputs == self.inputs).then_some(shown.total);
        }
        let mut inputs = inputs.clone();
        let paths = std::mem::replace(inputs.get_mut(PATHS)?, self.inputs[PATHS].clone()).as_f64()?;
        (inputs == self.inputs).then_some(paths as u32)
    }
}

impl Simulation {
    /// `receive` gets every partial result, and the last.
    pub fn listen(self, receive: impl Fn(Result<Outcome, Error>) + 'static) {
        self.listener.set_value(Some(Rc::new(receive)));
        on_cleanup(stop);
    }

    pub fn is_running(self) -> bool {
        !self.is_stopped.get() && self.progress.get().is_some_and(|progress| progress.done < progress.total)
    }

    pub fn start(self, scenario: &Scenario, computed: String) {
        self.launch(scenario, &computed, false);
        self.last.set_value(Some(Started { inputs: scenario.inputs.clone(), computed }));
    }

    /// Goes on from what is done, if the scenario is the same or only asks for more paths. Returns whether it did.
    pub fn carry_on(self, scenario: &Scenario) -> bool {
        let Some((last, shown)) = self.last.get_value().zip(self.progress.get_untracked()) else {
            return false;
        };
        let Some(total) = last.total_for(&scenario.inputs, shown).filter(|total| shown.done < *total) else {
            return false;
        };
        self.progress.set(Some(Progress { total, ..shown }));
        self.launch(scenario, &last.computed, true);
        true
    }

    fn launch(self, scenario: &Scenario, computed: &str, carries_on: bool) {
        self.is_stopped.set(false);
        self.first_update.set_value(None);
        let listen = Closure::<dyn Fn(Option<String>)>::new(move |reply| self.hear(reply));
        let json = held::redeem(&scenario.to_json());
        simulate(&scenario.model, &json, computed, carries_on, listen.into_js_value());
    }

    fn hear(self, reply: Option<String>) {
        let Some(receive) = self.listener.try_get_value().flatten() else { return };
        let Some(reply) = reply else { return self.has_lost_worker.set(true) };
        let outcome: Result<Outcome, Error> = read_reply(&reply);
        if let Ok(Outcome { progress: Some(progress), .. }) = &outcome {
            self.first_update.write_value().get_or_insert((js_sys::Date::now(), progress.done));
        }
        receive(outcome);
    }

    pub fn pause(self) {
        stop();
        self.is_stopped.set(true);
    }

    /// For inputs that have changed.
    pub fn abandon(self) {
        stop();
        self.last.set_value(None);
        self.first_update.set_value(None);
        self.is_stopped.set(false);
        self.has_lost_worker.set(false);
    }

    /// The seconds since the first update, and the share of the rest of the work that they saw done.
    pub fn pace(self) -> Option<(f64, f64)> {
        let (Progress { done, total, .. }, (since, before)) =
            (self.progress.get()?, self.first_update.get_value()?);
        let share = f64::from(done.checked_sub(before)?) / f64::from(total.checked_sub(before)?);
        (share > 0.0).then(|| ((js_sys::Date::now() - since) / 1000.0, share))
    }
}
