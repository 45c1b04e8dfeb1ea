//! What a worker does for the pool of `www/simulation.js`. It keeps only the simulation that it
//! has loaded. The summaries stay with the page, so any worker can stand in for another.

use std::cell::RefCell;

use serde::Serialize;

use super::protocol::{Outcome, failure, read, reply};
use super::{Options, job_of};
use crate::scenario::{Error, ErrorKind, Scenario};
use crate::simulation::Job;

thread_local! {
    static LOADED: RefCell<Option<Job>> = const { RefCell::new(None) };
}

#[derive(Serialize)]
struct Loaded {
    chunks: u32,
}

fn with_job<T>(work: impl FnOnce(&Job) -> T) -> Option<T> {
    LOADED.with_borrow(|job| job.as_ref().map(work))
}

fn nothing_loaded() -> Error {
    Error::new(ErrorKind::Internal, "This scenario has no simulation.")
}

/// Replies with the number of chunks. After an error, chunks and merges are empty.
pub fn load(scenario: &str) -> String {
    LOADED.set(None);
    let job =
        Scenario::from_json(scenario).and_then(|scenario| job_of(&scenario)?.ok_or_else(nothing_loaded));
    job.map_or_else(failure, |job| {
        let chunks = job.chunks();
        LOADED.set(Some(job));
        reply(Loaded { chunks })
    })
}

pub fn chunk(index: u32) -> Vec<u8> {
    with_job(|job| job.run_chunk(index)).unwrap_or_default()
}

pub fn merge(summaries: &[u8]) -> Vec<u8> {
    with_job(|job| job.merge(summaries)).unwrap_or_default()
}

/// Replies with an [`Outcome`]: the `computed` report, with what the summaries add to it.
pub fn report(summaries: &[u8], computed: &str, options: &str) -> String {
    let outcome = |job: &Job| {
        let options: Options = read(options)?;
        let (report, done) = job.report(&job.merge(summaries), read(computed)?, options.parts.as_deref());
        Ok(Outcome { report, progress: Some(job.progress(done)), computed: None })
    };
    with_job(outcome).unwrap_or_else(|| Err(nothing_loaded())).map_or_else(failure, reply)
}
