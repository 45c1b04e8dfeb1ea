//! A simulation or a search, cut into chunks that any worker can run.
//!
//! Each chunk has a random stream of its own, and the summaries merge in the order of the chunks.
//! So the digits depend on the scenario alone.

mod job;
mod plan;
mod search;
mod tally;

pub use job::Job;
pub use plan::{Counted, Progress, SIMULATION, paths, seed};
pub use search::Search;
pub use tally::Tally;

use crate::math::random::Random;
use crate::report::{Answer, ReportBuilder};
use crate::stats::Summary;

/// Nothing in it may depend on the number of paths that was asked for, so that a run can be
/// stopped early or carried on.
pub trait Simulation {
    type Summary: Summary;

    /// Whether the simulation is the model's main answer, and its results go before the computed ones.
    const LEADS: bool = false;

    /// Roughly the work of one path, in draws of a few nanoseconds each. It sets the size of the
    /// chunks, so a change to it changes the digits of stored links.
    fn cost(&self) -> f64;

    fn chunk(&self, random: &mut Random, paths: usize) -> Self::Summary;

    /// The figure that [`Tally::convergence`] follows.
    fn estimate(&self, summary: &Self::Summary) -> Answer;

    /// Adds to the report of the model's `run`. It is called for partial results too, which may
    /// have as few as two paths.
    fn report(&self, tally: &Tally<Self::Summary>, report: &mut ReportBuilder);
}
