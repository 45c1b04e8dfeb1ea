//! The library's public face: the catalogue, and running a scenario.

mod about;
pub mod catalogue;
mod editors;
pub mod pool;
pub mod protocol;
pub mod studies;
mod threads;
pub mod tours;
mod uses;

use serde::{Deserialize, Serialize};
use serde_json::Value;

pub use self::catalogue::schema;
use self::catalogue::{code, entries, form};
use crate::models::Entry;
use crate::report::{Report, ReportBuilder};
use crate::samples::library::credits;
use crate::scenario::{Error, ErrorKind, Scenario};
use crate::simulation::{Job, Progress};

const MOST_WORKERS: u32 = 64;

/// A model's line in the catalogue.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ModelInfo {
    pub id: String,
    pub area: String,
    pub title: String,
    pub question: String,
}

/// A worked example, with every input spelled out.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Preset {
    pub title: String,
    pub scenario: Scenario,
}

/// How to run a scenario. Nothing here changes a result.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Options {
    /// The names of the charts and tables to compute. `None` means all, and an empty list gives
    /// the figures alone, which is much quicker.
    pub parts: Option<Vec<String>>,
    /// How many threads share a simulation, from 1 to 64. `None` means one for each core.
    pub workers: Option<u32>,
}

impl Options {
    pub fn with_parts(parts: &[&str]) -> Self {
        Self { parts: Some(parts.iter().map(|&part| part.to_owned()).collect()), workers: None }
    }

    fn threads(&self) -> u32 {
        self.workers.unwrap_or_else(|| threads::cores().min(MOST_WORKERS))
    }

    fn check(&self) -> Result<(), Error> {
        if self.workers.is_some_and(|workers| !(1..=MOST_WORKERS).contains(&workers)) {
            let message = format!("The number of workers must be from 1 to {MOST_WORKERS}.");
            return Err(Error::new(ErrorKind::Malformed, message));
        }
        Ok(())
    }
}

/// The catalogue.
pub fn models() -> Vec<ModelInfo> {
    entries().iter().map(info_of).collect()
}

/// A model's worked examples. The first is its default scenario.
pub fn presets(model: &str) -> Result<Vec<Preset>, Error> {
    let preset = |(title, inputs): (&str, Value)| {
        let scenario = complete(&Scenario::new(model).with_inputs(inputs))?;
        Ok(Preset { title: title.to_owned(), scenario })
    };
    (code(model)?.presets)().into_iter().map(preset).collect()
}

/// The scenario with every input spelled out and checked against its range.
pub fn complete(scenario: &Scenario) -> Result<Scenario, Error> {
    let form = form(&scenario.model)?;
    let mut completed = scenario.clone();
    form.complete(&mut completed)?;
    Ok(completed)
}

/// Changes the input at a path such as `severity.sigma`. The value is checked when it is run.
pub fn set(scenario: &mut Scenario, path: &str, value: Value) -> Result<(), Error> {
    let form = form(&scenario.model)?;
    let mut inputs = scenario.inputs.clone();
    form.fill(&mut inputs);
    form.set(&mut inputs, &path.split('.').collect::<Vec<_>>(), value)?;
    scenario.inputs = inputs;
    Ok(())
}

/// The report, with any simulation or search run to its end.
pub fn run(scenario: &Scenario, options: &Options) -> Result<Report, Error> {
    run_with_progress(scenario, options, &mut |_| ())
}

/// `progress` hears of each chunk that is done.
pub fn run_with_progress(
    scenario: &Scenario,
    options: &Options,
    progress: &mut dyn FnMut(Progress),
) -> Result<Report, Error> {
    let (computed, job) = start(scenario, options)?;
    let Some(job) = job else { return Ok(computed) };
    let merged = threads::run_all(&job, &|| job_of(scenario), options.threads(), progress);
    Ok(job.report(&merged, computed, options.parts.as_deref()).0)
}

/// What is computed, and the simulation that is yet to add to it.
pub fn start(scenario: &Scenario, options: &Options) -> Result<(Report, Option<Job>), Error> {
    options.check()?;
    let code = code(&scenario.model)?;
    let inputs = complete(scenario)?.inputs;
    let mut report = ReportBuilder::new(options.parts.as_deref());
    (code.run)(&inputs, &mut report)?;
    report.credit(credits(form(&scenario.model)?, &inputs));
    Ok((report.finish(), (code.simulation)(&inputs)?))
}

fn job_of(scenario: &Scenario) -> Result<Option<Job>, Error> {
    (code(&scenario.model)?.simulation)(&complete(scenario)?.inputs)
}

fn info_of(entry: &Entry) -> ModelInfo {
    let info = &entry.info;
    let [id, area, title, question] = [info.id, info.area, info.title, info.question].map(str::to_owned);
    ModelInfo { id, area, title, question }
}
