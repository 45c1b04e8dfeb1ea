//! The pinned scenarios, and their reports.

use std::sync::Arc;

use actuarium::internal::extras::{MOST_PINS, Pin};
use actuarium::internal::study::Compared;
use actuarium::{Error, Report, Scenario};
use leptos::prelude::*;
use leptos::task::spawn_local;

use super::Consent;
use super::trials::Trials;

#[derive(Clone)]
pub struct Pinned {
    pub id: String,
    pub title: ArcRwSignal<String>,
    pub scenario: Arc<Scenario>,
    pub report: ArcRwSignal<Option<Result<Arc<Report>, Error>>>,
    /// Its run ends with this.
    owner: Owner,
}

#[derive(Clone, Copy)]
pub struct Comparison {
    pub pinned: RwSignal<Vec<Pinned>>,
    model: StoredValue<String>,
    consent: Consent,
}

impl Comparison {
    pub fn new(model: &str, pins: Vec<Pin>, consent: Consent) -> Self {
        let comparison =
            Self { pinned: RwSignal::default(), model: StoredValue::new(model.to_owned()), consent };
        pins.into_iter().for_each(|pin| comparison.add(pin));
        on_cleanup(move || {
            _ = comparison.pinned.try_with_untracked(|all| all.iter().for_each(|pin| pin.owner.cleanup()))
        });
        comparison
    }

    pub fn add(self, Pin { title, inputs }: Pin) {
        let scenario = Scenario::new(&self.model.read_value()).with_inputs(inputs);
        let (owner, report) = (Owner::new(), ArcRwSignal::new(None));
        let run = owner.with(|| Trials::new(None, self.consent)).run(scenario.clone());
        let found = report.clone();
        spawn_local(async move { found.set(run.await.map(|outcome| outcome.map(Arc::new))) });
        let (id, title) = (crate::dom::unique_id(), ArcRwSignal::new(title));
        self.pinned.write().push(Pinned { id, title, scenario: Arc::new(scenario), report, owner });
    }

    pub fn remove(self, id: &str) {
        self.pinned.write().extract_if(.., |pin| pin.id == id).for_each(|pin| pin.owner.cleanup());
    }

    pub fn is_empty(self) -> bool {
        self.pinned.read().is_empty()
    }

    pub fn is_full(self) -> bool {
        self.pinned.read().len() >= MOST_PINS
    }

    pub fn is_busy(self) -> bool {
        self.pinned.read().iter().any(|pin| pin.report.read().is_none())
    }

    pub fn pins(self) -> Vec<Pin> {
        let pin = |pin: &Pinned| Pin { title: pin.title.get(), inputs: pin.scenario.inputs.clone() };
        self.pinned.read().iter().map(pin).collect()
    }

    /// With the reports that have come.
    pub fn with_reports<T>(self, read: impl FnOnce(&[Compared]) -> T) -> T {
        let reports: Vec<_> =
            self.pinned.read().iter().map(|pin| pin.report.get().and_then(Result::ok)).collect();
        let found =
            reports.iter().enumerate().filter_map(|(place, report)| Some((place, report.as_deref()?)));
        read(&found.collect::<Vec<_>>())
    }
}
