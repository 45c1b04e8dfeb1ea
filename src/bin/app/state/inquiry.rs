//! Keeps a sweep, a tornado or a goal seek in step with the draft.

use std::collections::VecDeque;
use std::time::Duration;

use actuarium::internal::extras::Analysis;
use actuarium::internal::form::{Field, malformed};
use actuarium::internal::study::{Step, Study, Trial};
use actuarium::{Error, Report, Scenario};
use leptos::prelude::*;
use leptos::task::spawn_local;

use super::trials::{Trials, seats};
use super::{Consent, Draft, Results};
use crate::dom;

/// It waits for a drag to end, and lets the model's own results come first.
const PAUSE: Duration = Duration::from_millis(350);
/// A link's analysis asks first if it looks like taking longer than this.
const LONG_MS: f64 = 15_000.0;
/// Before this the workers are still starting, and their pace says little.
const SETTLING_MS: f64 = 2_000.0;

#[derive(Clone, Copy, Default)]
pub struct Inquiry {
    pub analysis: RwSignal<Option<Analysis>>,
    pub results: Results,
    pub error: RwSignal<Option<Error>>,
    /// While it is unfinished, the runs that are done and those that are known to be needed.
    pub progress: RwSignal<Option<(u32, u32)>>,
    pub is_stopped: RwSignal<bool>,
    /// The sweep that the page suggested, and then those to try if it turns out flat.
    suggestions: StoredValue<VecDeque<Analysis>>,
}

impl Inquiry {
    pub fn new(analysis: Option<Analysis>, draft: Draft, form: StoredValue<Field>, consent: Consent) -> Self {
        let inquiry = Self { analysis: RwSignal::new(analysis), ..Self::default() };
        let question = move || (inquiry.analysis.track(), draft.track_inputs());
        let on_change = move |_: &_, _: Option<&_>, _| {
            consent.give();
            inquiry.is_stopped.maybe_update(std::mem::take);
        };
        Effect::watch(question, on_change, false);
        Effect::new(move || {
            question();
            let Some(analysis) = inquiry.analysis.get() else { return inquiry.finish(None) };
            if !inquiry.is_stopped.get() {
                let study = study(&form.read_value(), &draft.scenario.read_untracked(), &analysis);
                inquiry.start(study, Trials::new(Some(analysis.figure().to_owned()), consent), consent);
            }
        });
        inquiry
    }

    pub fn is_busy(self) -> bool {
        self.progress.read().is_some()
    }

    /// Settles on the first of these sweeps whose figure moves.
    pub fn suggest(self, sweeps: VecDeque<Analysis>) {
        self.analysis.set(sweeps.front().cloned());
        self.suggestions.set_value(sweeps);
    }

    /// Returns whether it did. What the user has chosen is left alone.
    fn move_on_if_flat(self, report: &Report) -> bool {
        let mut sweeps = std::mem::take(&mut *self.suggestions.write_value());
        let is_suggested = sweeps.pop_front() == self.analysis.get_untracked();
        let moves_on = is_suggested && !sweeps.is_empty() && is_flat(report);
        if moves_on {
            self.suggest(sweeps);
        }
        moves_on
    }

    fn start(self, study: Result<Study, Error>, trials: Trials, consent: Consent) {
        let study = match study {
            Ok(study) => study,
            Err(error) => return self.finish(Some(Err(error))),
        };
        self.progress.set(Some((0, 0)));
        let work = async move {
            let work = Work { study, trials, consent, progress: self.progress, started: js_sys::Date::now() };
            match work.conclude().await {
                Some(Ok(report)) if self.move_on_if_flat(&report) => {}
                Some(outcome) => self.finish(Some(outcome)),
                None => {}
            }
        };
        dom::after(PAUSE, move || spawn_local(work));
    }

    fn finish(self, outcome: Option<Result<Report, Error>>) {
        self.progress.set(None);
        self.error.set(outcome.as_ref().and_then(|outcome| outcome.as_ref().err().cloned()));
        self.results.show(outcome.and_then(Result::ok).unwrap_or_default());
    }
}

/// The table of a sweep across one input has the figure in its second column.
fn is_flat(sweep: &Report) -> bool {
    let rows = sweep.tables.iter().flat_map(|table| &table.rows);
    let values: Vec<f64> = rows.filter_map(|row| row[1].number()).collect();
    values.iter().all(|value| *value == values[0])
}

/// A choice in the form, such as another distribution, may take away an input that is being studied.
fn study(form: &Field, scenario: &Scenario, analysis: &Analysis) -> Result<Study, Error> {
    match analysis.inputs().into_iter().find(|at| form.at(&scenario.inputs, at).is_err()) {
        Some(gone) => Err(malformed(format!("The scenario now has no input “{gone}”. Choose another."))),
        None => Study::new(form, scenario, analysis),
    }
}

struct Work {
    study: Study,
    trials: Trials,
    consent: Consent,
    progress: RwSignal<Option<(u32, u32)>>,
    started: f64,
}

impl Work {
    /// Nothing, if it was outdated.
    async fn conclude(mut self) -> Option<Result<Report, Error>> {
        loop {
            let wanted = match self.study.step() {
                Step::Done(report) => return Some(Ok(*report)),
                Step::Try(wanted) => wanted,
            };
            if let Err(error) = self.round(wanted).await? {
                return Some(Err(error));
            }
        }
    }

    /// One more trial waits than there are workers, so that none of them idles.
    async fn round(&mut self, wanted: Vec<Trial>) -> Option<Result<(), Error>> {
        let (mut done, _) = self.progress.try_get_untracked()??;
        let all = done + wanted.len() as u32;
        let (mut waiting, mut running) = (wanted.into_iter(), VecDeque::new());
        loop {
            for trial in waiting.by_ref().take(seats() + 1 - running.len()) {
                running.push_back((self.trials.run(self.study.scenario(&trial)), trial));
            }
            let Some((run, trial)) = running.pop_front() else { return Some(Ok(())) };
            if let Err(error) = self.study.record(trial, run.await?) {
                return Some(Err(error));
            }
            done += 1;
            self.progress.set(Some((done, all)));
            let spent = js_sys::Date::now() - self.started;
            if spent > SETTLING_MS && spent * f64::from(all) / f64::from(done) > LONG_MS {
                self.consent.wait().await;
            }
        }
    }
}
