//! Questions that take many runs of a model: sweeps, tornadoes, goal seek and comparison.
//!
//! A [`Study`] runs nothing itself. It says which trials it wants, is told their reports, and in the
//! end gives a report of its own. So the page's workers and native threads serve it alike.

mod compare;
mod dial;
mod findings;
mod goal;
mod labels;
mod overlay;
mod scan;
mod surroundings;
mod sweep;
mod tornado;

use serde_json::Value;

pub use self::compare::{Compared, changed_inputs, compared_figures, versus};
pub use self::dial::Dial;
pub use self::findings::Trial;
use self::findings::{Findings, Wanted};
pub use self::overlay::overlay;
pub use self::sweep::USUAL_POINTS;
pub use self::tornado::USUAL_CHANGE;
use crate::report::{Report, ReportBuilder};
use crate::scenario::extras::Analysis;
use crate::scenario::field::Field;
use crate::scenario::fill::json_number;
use crate::scenario::{Error, Scenario, path};

pub struct Study {
    scenario: Scenario,
    method: Box<dyn Method + Send + Sync>,
    findings: Findings,
}

trait Method {
    /// It starts afresh each time, and gets as far as the findings allow.
    fn conclude(&self, findings: &Findings, report: &mut ReportBuilder) -> Result<(), Wanted>;
}

pub enum Step {
    /// These may run in any order.
    Try(Vec<Trial>),
    Done(Box<Report>),
}

impl Study {
    /// The scenario has every input spelled out.
    pub fn new(form: &Field, scenario: &Scenario, analysis: &Analysis) -> Result<Self, Error> {
        let inputs = &scenario.inputs;
        let method: Box<dyn Method + Send + Sync> = match analysis {
            Analysis::Sweep { across, .. } => Box::new(sweep::Sweep::new(form, inputs, across)?),
            Analysis::Tornado { change, .. } => Box::new(tornado::Tornado::new(form, inputs, *change)?),
            Analysis::GoalSeek { target, input, between, .. } => {
                Box::new(goal::Goal::new(Dial::find(form, inputs, input)?, *target, *between)?)
            }
        };
        let scenario = Scenario::new(&scenario.model).with_inputs(inputs.clone());
        Ok(Self { scenario, method, findings: Findings::new(analysis.figure()) })
    }

    pub fn step(&self) -> Step {
        let mut report = ReportBuilder::new(None);
        match self.findings.base().and_then(|_| self.method.conclude(&self.findings, &mut report)) {
            Err(Wanted(trials)) => Step::Try(trials),
            Ok(()) => {
                self.findings.add_sources(&mut report);
                Step::Done(Box::new(report.finish()))
            }
        }
    }

    /// It keeps the seed, so that simulations draw the same random numbers.
    pub fn scenario(&self, trial: &Trial) -> Scenario {
        let mut scenario = self.scenario.clone();
        for (at, value) in trial.changes() {
            *path::get_mut(&mut scenario.inputs, at).unwrap_or(&mut Value::Null) = json_number(value);
        }
        scenario
    }

    /// Only the scenario itself must run and have the figure. Any other trial that fails leaves a gap.
    pub fn record(&mut self, trial: Trial, outcome: Result<Report, Error>) -> Result<(), Error> {
        self.findings.record(trial, outcome)
    }
}
