//! Runs other scenarios than the draft, on the pool of `www/trials.js`.

use actuarium::internal::protocol::{Outcome, read_reply};
use actuarium::{Error, Report, Scenario};
use js_sys::Promise;
use leptos::prelude::*;
use wasm_bindgen::prelude::*;

use super::{Consent, held};
use crate::dom;

#[wasm_bindgen(raw_module = "./trials.js")]
extern "C" {
    pub fn seats() -> usize;
    fn evaluate(
        topic: &str,
        model: &str,
        scenario: &str,
        figure: Option<String>,
        may_be_long: bool,
    ) -> Promise;
    fn dismiss(topic: &str);
}

/// Its runs end with the effect or view that made it.
#[derive(Clone, Copy)]
pub struct Trials {
    topic: StoredValue<String>,
    /// The one figure that is wanted, if not whole reports.
    figure: StoredValue<Option<String>>,
    consent: Consent,
}

impl Trials {
    pub fn new(figure: Option<String>, consent: Consent) -> Self {
        let topic = dom::unique_id();
        let ended = topic.clone();
        on_cleanup(move || dismiss(&ended));
        Self { topic: StoredValue::new(topic), figure: StoredValue::new(figure), consent }
    }

    /// It starts at once, and not when it is awaited. It gives nothing once the trials have ended.
    pub fn run(self, scenario: Scenario) -> impl Future<Output = Option<Result<Report, Error>>> + use<> {
        let started = self.start(&scenario);
        async move {
            let mut outcome = self.outcome(started?).await?;
            let is_undone = |outcome: &Outcome| outcome.progress.is_some_and(|progress| progress.done == 0);
            if outcome.as_ref().is_ok_and(is_undone) {
                self.consent.wait().await;
                outcome = self.outcome(self.start(&scenario)?).await?;
            }
            Some(outcome.map(|outcome| outcome.report))
        }
    }

    fn start(self, scenario: &Scenario) -> Option<Promise> {
        let (topic, figure) = (self.topic.try_get_value()?, self.figure.try_get_value()?);
        let json = held::redeem(&scenario.to_json());
        Some(evaluate(&topic, &scenario.model, &json, figure, self.consent.is_given()))
    }

    async fn outcome(self, started: Promise) -> Option<Result<Outcome, Error>> {
        let reply = dom::outcome(started).await.ok()?.as_string()?;
        (!self.topic.is_disposed()).then(|| read_reply(&reply))
    }
}
