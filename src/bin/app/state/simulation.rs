//! The simulation that runs on the pool of `www/simulation.js`, and how far it has come.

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
    /// The inputs without the number of paths.
    basis: Value,
    computed: String,
}

fn basis_of(scenario: &Scenario) -> Option<Value> {
    let mut basis = scenario.inputs.clone();
    basis.get_mut(PATHS).map(Value::take).filter(Value::is_number).map(|_| basis)
}

impl Simulation {
    /// `receive` gets every partial result, and the last.
    pub fn listen(self, receive: impl Fn(Result<Outcome, Error>) + 'static) {
        self.listener.set_value(Some(Rc::new(receive)));
        on_cleanup(stop);
    }

    pub fn is_running(self) -> bool {
        !self.is_stopped.get() && self.progress.get().is_some_and(|progress| progress.done < progress.paths)
    }

    pub fn start(self, scenario: &Scenario, computed: String) {
        self.launch(scenario, &computed, false);
        self.last.set_value(basis_of(scenario).map(|basis| Started { basis, computed }));
    }

    /// Goes on from what is done, if the scenario only asks for more paths. Returns whether it did.
    pub fn carry_on(self, scenario: &Scenario) -> bool {
        let last = self.last.get_value().filter(|last| basis_of(scenario).as_ref() == Some(&last.basis));
        let paths = scenario.inputs[PATHS].as_f64().unwrap_or(0.0) as u32;
        let shown = self.progress.get_untracked().filter(|shown| shown.done < paths);
        let Some((last, shown)) = last.zip(shown) else { return false };
        self.progress.set(Some(Progress { paths, ..shown }));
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
        let (Progress { done, paths, .. }, (since, before)) =
            (self.progress.get()?, self.first_update.get_value()?);
        let share = f64::from(done.checked_sub(before)?) / f64::from(paths.checked_sub(before)?);
        (share > 0.0).then(|| ((js_sys::Date::now() - since) / 1000.0, share))
    }
}
