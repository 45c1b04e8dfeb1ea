//! A simulation or a search with its type erased. Its summaries are bytes, which pass between workers.

use super::plan::Plan;
use super::search::Searching;
use super::{Progress, Search, Simulation, Tally};
use crate::math::random::Random;
use crate::report::{Report, ReportBuilder};
use crate::scenario::Error;

pub struct Job {
    work: Box<dyn Erased>,
    plan: Plan,
    seed: u32,
}

impl Job {
    /// Refuses a run that would pass the limits on work.
    pub fn new<S: Simulation + 'static>(simulation: S, paths: u32, seed: u32) -> Result<Self, Error> {
        let plan = Plan::new(paths, simulation.cost(), S::LEADS)?;
        Ok(Self { work: Box::new(simulation), plan, seed })
    }

    pub fn of_search<S: Search + 'static>(search: S, seed: u32) -> Self {
        let plan = Plan::of_tasks(search.tasks(), S::COUNTED, search.cost());
        Self { work: Box::new(Searching(search)), plan, seed }
    }

    pub fn progress(&self, done: u32) -> Progress {
        self.plan.progress(done)
    }

    pub fn chunks(&self) -> u32 {
        self.plan.chunks()
    }

    pub fn size_of(&self, chunk: u32) -> u32 {
        self.plan.size(chunk)
    }

    pub fn run_chunk(&self, chunk: u32) -> Vec<u8> {
        self.work.run_chunk(chunk, &mut Random::stream(self.seed, chunk), self.size_of(chunk))
    }

    /// The summary that is shown while an input moves. Even one task of a search is too slow for that.
    pub fn foretaste(&self) -> Vec<u8> {
        if self.progress(0).is_search() { Vec::new() } else { self.run_chunk(0) }
    }

    /// `summaries` are laid end to end: the first chunk or an earlier merge, and then the next chunks.
    pub fn merge(&self, summaries: &[u8]) -> Vec<u8> {
        self.work.merge(summaries)
    }

    /// The computed report with the job's results added, and how many paths or tasks they rest on.
    pub fn report(&self, merged: &[u8], computed: Report, parts: Option<&[String]>) -> (Report, u32) {
        self.work.report(merged, computed, parts)
    }
}

pub(super) trait Erased {
    fn run_chunk(&self, chunk: u32, random: &mut Random, size: u32) -> Vec<u8>;
    fn merge(&self, summaries: &[u8]) -> Vec<u8>;
    fn report(&self, merged: &[u8], computed: Report, parts: Option<&[String]>) -> (Report, u32);
}

fn encode<S: Simulation>(tally: &Tally<S::Summary>) -> Vec<u8> {
    postcard::to_allocvec(tally).expect("summaries are plain data")
}

fn decode<S: Simulation>(bytes: &[u8]) -> (Tally<S::Summary>, &[u8]) {
    postcard::take_from_bytes(bytes).expect("the same simulation wrote these bytes")
}

impl<S: Simulation> Erased for S {
    fn run_chunk(&self, _: u32, random: &mut Random, paths: u32) -> Vec<u8> {
        encode::<S>(&Tally::new(self.chunk(random, paths as usize), paths))
    }

    fn merge(&self, summaries: &[u8]) -> Vec<u8> {
        let (mut total, mut rest) = decode::<S>(summaries);
        while !rest.is_empty() {
            let (next, after) = decode::<S>(rest);
            total.merge(next, |summary| self.estimate(summary));
            rest = after;
        }
        encode::<S>(&total)
    }

    fn report(&self, merged: &[u8], computed: Report, parts: Option<&[String]>) -> (Report, u32) {
        let (mut tally, _) = decode::<S>(merged);
        tally.note(self.estimate(&tally.summary));
        let mut report = ReportBuilder::adding_to(computed, parts);
        Simulation::report(self, &tally, &mut report);
        report
            .explain(format!("Simulated results rest on {}, and come with 95% intervals.", tally.describe()));
        (if S::LEADS { report.finish_with_additions_first() } else { report.finish() }, tally.paths)
    }
}
