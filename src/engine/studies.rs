//! Runs a study's trials on native threads. `www/trials.js` does the same in a browser.

use std::sync::Mutex;
use std::sync::mpsc::channel;
use std::thread;

use super::{Options, complete, form, run, start};
use crate::report::Report;
use crate::scenario::extras::Analysis;
use crate::scenario::{Error, Scenario};
use crate::study::{Step, Study, Trial};

/// `progress` hears how many runs of the present round are done, and of how many.
pub fn analyse(
    scenario: &Scenario,
    analysis: &Analysis,
    options: &Options,
    progress: &mut dyn FnMut(u32, u32),
) -> Result<Report, Error> {
    options.check()?;
    let mut study = Study::new(form(&scenario.model)?, &complete(scenario)?, analysis)?;
    loop {
        let trials = match study.step() {
            Step::Done(report) => return Ok(*report),
            Step::Try(trials) => trials,
        };
        for (trial, outcome) in run_all(&study, trials, analysis.figure(), options.threads(), progress) {
            study.record(trial, outcome)?;
        }
    }
}

fn run_all(
    study: &Study,
    trials: Vec<Trial>,
    figure: &str,
    workers: u32,
    progress: &mut dyn FnMut(u32, u32),
) -> Vec<(Trial, Result<Report, Error>)> {
    let count = trials.len() as u32;
    // With fewer trials than threads, each simulation has several.
    let options = Options { workers: Some((workers / count).max(1)), ..Options::with_parts(&[]) };
    let (waiting, (sender, finished)) = (Mutex::new(trials.into_iter()), channel());
    let next = || waiting.lock().ok()?.next();
    thread::scope(|scope| {
        for sender in vec![sender; workers.min(count) as usize] {
            let options = &options;
            scope.spawn(move || {
                while let Some(trial) = next() {
                    let outcome = figures(&study.scenario(&trial), figure, options);
                    sender.send((trial, outcome)).ok();
                }
            });
        }
        finished.iter().zip(1..).inspect(|(_, done)| progress(*done, count)).map(|(found, _)| found).collect()
    })
}

/// A figure that is computed does not wait for the simulation.
fn figures(scenario: &Scenario, figure: &str, options: &Options) -> Result<Report, Error> {
    match start(scenario, options)? {
        (computed, Some(_)) if !computed.figures.contains_key(figure) => run(scenario, options),
        (computed, _) => Ok(computed),
    }
}
