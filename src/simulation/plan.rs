//! How many paths or tasks there are, and how they are cut into chunks.

use serde::{Deserialize, Serialize};

use crate::math::grid::round_up;
use crate::report::Unit;
use crate::report::format::{brief, grouped, out_of};
use crate::scenario::Error;
use crate::scenario::attributes::{Attributes, whole};

const LEAST_PATHS: u32 = 100;
const MOST_PATHS: u32 = 100_000_000;
/// The work of a whole run, and of one path, in draws.
const MOST_WORK: f64 = 3e11;
const MOST_COST: f64 = 2e7;
/// Summarising a path is work too, however quick it is to draw.
const LEAST_COST: f64 = 150.0;
/// A chunk is so many units of work, a unit being a millisecond or two.
const UNIT_WORK: f64 = 300_000.0;
const MOST_UNITS: u32 = 12;
/// About a quarter of a minute on one core.
const LONG_UNITS: f64 = 1e4;
/// Chunks grow by a unit after so many. Small ones show a result soon; large ones waste less.
const CHUNKS_PER_SIZE: u32 = 4;

/// The heading that a simulation's inputs fold under.
pub const SIMULATION: &str = "Simulation";

/// For the input `paths`. The page knows it by that name, and only the [`Job`](super::Job) may read its value.
pub fn paths(default: u32) -> Attributes {
    whole(default).between(f64::from(LEAST_PATHS), f64::from(MOST_PATHS)).log_slider(1e3, 1e7).technical()
}

/// For the input `seed`.
pub fn seed() -> Attributes {
    whole(1).between(0.0, 1e9).technical().folded(SIMULATION)
}

/// What a long run is made of. All but paths are the tasks of a search.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Counted {
    #[default]
    Paths,
    Models,
    Starts,
}

impl Counted {
    pub fn noun(self) -> &'static str {
        ["paths", "models", "starts"][self as usize]
    }
}

/// How much of a long run a report rests on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Progress {
    pub done: u32,
    pub total: u32,
    pub counted: Counted,
    /// Whether all of it takes so long that a link should not start it unasked.
    pub is_long: bool,
}

impl Progress {
    pub fn is_search(self) -> bool {
        self.counted != Counted::Paths
    }

    pub fn so_far(self) -> String {
        out_of(self.done, self.total, self.counted.noun())
    }
}

#[derive(Clone, Copy)]
pub struct Plan {
    total: u32,
    counted: Counted,
    /// The paths in a unit of work.
    unit: f64,
    first_units: u32,
}

impl Plan {
    pub fn new(paths: u32, cost: f64, leads: bool) -> Result<Self, Error> {
        if cost > MOST_COST || cost.is_nan() {
            let most = brief(MOST_COST, Unit::Number);
            return Err(Error::input(
                "paths",
                format!("Even one path would pass the limit of {most} random draws."),
            ));
        }
        if f64::from(paths) * cost > MOST_WORK {
            let most = grouped(&(MOST_WORK / cost).floor().to_string());
            return Err(Error::input("paths", format!("With paths this long, there can be at most {most}.")));
        }
        // The first chunk is all that is shown while a slider moves.
        let first_units = if leads { MOST_UNITS - 2 } else { 1 };
        let unit = round_up(UNIT_WORK / cost.max(LEAST_COST));
        Ok(Self { total: paths, counted: Counted::Paths, unit, first_units })
    }

    /// Each task is a chunk of its own.
    pub fn of_tasks(total: u32, counted: Counted, cost: f64) -> Self {
        Self { total, counted, unit: UNIT_WORK / cost, first_units: 1 }
    }

    pub fn progress(&self, done: u32) -> Progress {
        let Self { total, counted, unit, .. } = *self;
        Progress { done, total, counted, is_long: f64::from(total) / unit > LONG_UNITS }
    }

    fn full_size(&self, chunk: u32) -> u32 {
        if self.counted != Counted::Paths {
            return 1;
        }
        let units = (self.first_units + chunk / CHUNKS_PER_SIZE).min(MOST_UNITS);
        ((self.unit * f64::from(units)).round() as u32).max(2)
    }

    /// The paths before this chunk, had the run no end.
    fn start(&self, chunk: u32) -> u64 {
        let growing = chunk.min(MOST_UNITS * CHUNKS_PER_SIZE);
        let early: u64 = (0..growing).map(|earlier| u64::from(self.full_size(earlier))).sum();
        early + u64::from(chunk - growing) * u64::from(self.full_size(chunk))
    }

    /// Only the last chunk depends on the number of paths.
    pub fn size(&self, chunk: u32) -> u32 {
        u64::from(self.total).saturating_sub(self.start(chunk)).min(u64::from(self.full_size(chunk))) as u32
    }

    pub fn chunks(&self) -> u32 {
        (1..).find(|chunk| self.start(*chunk) >= u64::from(self.total)).unwrap_or(1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_chunks_add_up_and_a_longer_run_starts_with_the_same_ones() {
        for (paths, cost) in [(100, 1.0), (100_001, 400.0), (10_000_000, 400.0), (777, 1e7)] {
            let [plan, longer] = [paths, 2 * paths].map(|paths| Plan::new(paths, cost, false).unwrap());
            let sizes: Vec<u32> = (0..plan.chunks()).map(|chunk| plan.size(chunk)).collect();
            assert_eq!(sizes.iter().sum::<u32>(), paths);
            assert!(!sizes.contains(&0));
            assert!((0..plan.chunks() - 1).all(|chunk| plan.size(chunk) == longer.size(chunk)));
        }
    }
}
