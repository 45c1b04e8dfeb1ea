//! Keeps the results in step with the scenario.
//!
//! The first answer has just the figures and the main chart.
//! While an input moves, only the figures and the parts on the screen are computed. The rest
//! follow on another worker once it stops, and are marked as outdated until then. A simulation
//! shows its first chunk with each of those answers, and then runs on the pool.

use std::collections::BTreeSet;
use std::sync::Arc;
use std::time::Duration;

use actuarium::internal::protocol::{FIRST_CHART, Outcome, Request};
use actuarium::report::{Chart, Table};
use actuarium::{Error, Options, Report};
use leptos::prelude::*;

use super::{Consent, Draft, Simulation, held};
use crate::dom;
use crate::engine::{Channel, Lane};

const PAUSE: Duration = Duration::from_millis(150);
const FRAME: Duration = Duration::from_millis(20);

#[derive(Clone, Copy, Default)]
pub struct Results {
    /// The last good report, without its charts and tables.
    pub report: RwSignal<Option<Report>>,
    pub charts: RwSignal<Vec<Arc<Chart>>>,
    pub tables: RwSignal<Vec<Arc<Table>>>,
    pub simulation: Simulation,
    pub consent: Consent,
    /// Tells a stopped simulation to go on.
    pub continued: Trigger,
    /// The parts that are up to date. `None` means all of them.
    fresh: RwSignal<Option<BTreeSet<String>>>,
    /// How often the scenario has changed, and how many of those changes are answered.
    asked: RwSignal<u64>,
    answered: RwSignal<u64>,
}

impl Results {
    pub fn is_busy(self) -> bool {
        self.answered.get() < self.asked.get()
    }

    pub fn is_complete(self) -> bool {
        self.fresh.read().is_none() && !self.simulation.is_running()
    }

    pub fn is_outdated(self, part: &str) -> bool {
        self.fresh.read().as_ref().is_some_and(|fresh| !fresh.contains(part))
    }

    /// With its charts and tables.
    pub fn whole(self) -> Report {
        let mut report = self.report.get().unwrap_or_default();
        report.charts = self.charts.read().iter().map(|chart| Chart::clone(chart)).collect();
        report.tables = self.tables.read().iter().map(|table| Table::clone(table)).collect();
        report
    }

    pub fn show(self, report: Report) {
        self.accept(Outcome { report, progress: None, computed: None }, None);
    }

    fn accept(self, Outcome { mut report, progress, .. }: Outcome, parts: Option<Vec<String>>) {
        self.simulation.progress.set(progress);
        let drawn = report.charts.iter().map(|chart| chart.name.clone());
        self.fresh.set(parts.clone().map(|parts| parts.into_iter().chain(drawn).collect()));
        merge(&mut self.charts.write(), &mut report.charts, parts.as_deref(), |chart| &chart.name);
        merge(&mut self.tables.write(), &mut report.tables, parts.as_deref(), |table| &table.name);
        self.report.set(Some(report));
    }
}

/// A part that was asked for and did not come no longer applies.
fn merge<T>(shown: &mut Vec<Arc<T>>, new: &mut Vec<T>, asked: Option<&[String]>, name: fn(&T) -> &String) {
    let mut new: Vec<Arc<T>> = new.drain(..).map(Arc::new).collect();
    if let Some(asked) = asked {
        let updated = |old: Arc<T>| match new.iter().position(|part| name(part) == name(&old)) {
            Some(index) => Some(new.remove(index)),
            None => Some(old).filter(|old| !asked.contains(name(old))),
        };
        *shown = shown.drain(..).filter_map(updated).collect();
    } else {
        shown.clear();
    }
    shown.append(&mut new);
}

/// Runs the draft whenever it changes: the whole report, or just the `only` part.
pub fn follow(draft: Draft, only: Option<String>) -> Results {
    let model = draft.scenario.read_untracked().model.clone();
    let runner = Runner {
        draft,
        results: Results::default(),
        live: Channel::new(Lane::Live).about(&model),
        background: Channel::new(Lane::Background).about(&model),
        wants_all: only.is_none(),
    };
    if runner.wants_all {
        runner.results.simulation.listen(move |reply| runner.receive_latest(reply));
    }
    let start = move || {
        let has_results = runner.results.report.read_untracked().is_some();
        runner.start(match &only {
            Some(part) => vec![part.clone()],
            None if has_results => dom::visible_parts(),
            None => vec![FIRST_CHART.to_owned()],
        });
    };
    // At once, so that the worker computes while the form is being built.
    start();
    let changes = move || (draft.track_inputs(), runner.results.continued.track());
    let on_change = move |_: &_, _: Option<&_>, _| {
        runner.results.consent.give();
        start();
    };
    Effect::watch(changes, on_change, false);
    runner.results
}

#[derive(Clone, Copy)]
struct Runner {
    draft: Draft,
    results: Results,
    live: Channel,
    background: Channel,
    wants_all: bool,
}

impl Runner {
    fn start(self, parts: Vec<String>) {
        if self.wants_all {
            if self.results.simulation.carry_on(&self.draft.scenario.read_untracked()) {
                return;
            }
            self.results.simulation.abandon();
        }
        *self.results.asked.write() += 1;
        self.background.cancel();
        self.ask(self.live, Some(parts));
    }

    fn ask(self, channel: Channel, parts: Option<Vec<String>>) {
        let change = self.results.asked.get_untracked();
        let mut options = Options::default();
        options.parts.clone_from(&parts);
        let scenario = held::redeem(&self.draft.scenario.read_untracked().to_json());
        let request = Request::Run { scenario, options, foretaste: true };
        channel.ask(&request, move |reply| self.receive(change, parts, reply));
    }

    /// The pool is stopped at every change, so what it sends is for the latest.
    fn receive_latest(self, reply: Result<Outcome, Error>) {
        let change = self.results.asked.get_untracked();
        // Half the charts now and the rest after a frame, so that no one task holds the page up.
        // An error waits too, or the end of an earlier update would clear it.
        if let Ok(Outcome { report: Report { charts, .. }, .. }) = &reply {
            let mut early = charts[charts.len() / 2..].to_vec();
            merge(&mut self.results.charts.write(), &mut early, Some(&[]), |chart| &chart.name);
        }
        let finish = move || {
            if self.results.asked.try_get_untracked() == Some(change) {
                self.receive(change, None, reply);
            }
        };
        set_timeout(finish, FRAME);
    }

    fn receive(self, change: u64, parts: Option<Vec<String>>, reply: Result<Outcome, Error>) {
        if change < self.results.answered.get_untracked() {
            return;
        }
        self.results.answered.set(change);
        self.draft.error.set(reply.as_ref().err().cloned());
        let Ok(mut outcome) = reply else { return };
        let is_latest = move || self.results.asked.try_get_untracked() == Some(change);
        if self.wants_all && parts.is_some() {
            set_timeout(move || _ = is_latest().then(|| self.ask(self.background, None)), PAUSE);
        }
        let Results { simulation, consent, .. } = self.results;
        if outcome.progress.is_some_and(|progress| progress.is_long) && !consent.is_given() {
            consent.ask();
            simulation.pause();
        }
        if let Some(computed) =
            outcome.computed.take().filter(|_| is_latest() && !simulation.is_stopped.get_untracked())
        {
            simulation.start(&self.draft.scenario.read_untracked(), computed);
        }
        self.results.accept(outcome, parts);
    }
}
