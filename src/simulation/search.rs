//! A search, cut into a fixed list of tasks. It shares the workers, progress and stopping of a simulation.

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::Counted;
use super::job::Erased;
use crate::math::random::Random;
use crate::report::{Report, ReportBuilder};

pub trait Search {
    type Finding: Serialize + DeserializeOwned;

    /// What a task is called.
    const COUNTED: Counted;

    /// At least one.
    fn tasks(&self) -> u32;

    /// Roughly the work of one task, in draws of a few nanoseconds each. It should take a few seconds at most.
    fn cost(&self) -> f64;

    fn run(&self, task: u32, random: &mut Random) -> Self::Finding;

    /// Goes before the report of the model's `run`. It gets the findings of the first so many tasks, which may be none.
    fn report(&self, findings: &[Self::Finding], report: &mut ReportBuilder);
}

/// Its summaries are findings laid end to end, so merging leaves them as they are.
pub(super) struct Searching<S>(pub S);

impl<S: Search> Erased for Searching<S> {
    fn run_chunk(&self, chunk: u32, random: &mut Random, _: u32) -> Vec<u8> {
        postcard::to_allocvec(&self.0.run(chunk, random)).expect("findings are plain data")
    }

    fn merge(&self, summaries: &[u8]) -> Vec<u8> {
        summaries.to_vec()
    }

    fn report(&self, mut merged: &[u8], computed: Report, parts: Option<&[String]>) -> (Report, u32) {
        let mut findings = Vec::new();
        while !merged.is_empty() {
            let (finding, rest) =
                postcard::take_from_bytes(merged).expect("the same search wrote these bytes");
            findings.push(finding);
            merged = rest;
        }
        let (done, tasks) = (findings.len() as u32, self.0.tasks());
        let mut report = ReportBuilder::adding_to(computed, parts);
        self.0.report(&findings, &mut report);
        if done < tasks {
            report.explain(format!(
                "The search has tried only {done} of its {tasks} {}, and may have missed the best.",
                S::COUNTED.noun()
            ));
        }
        (report.finish_with_additions_first(), done)
    }
}
