//! The source's search for the best fit of all, from several starts.

use std::cell::Cell;

use serde::{Deserialize, Serialize};

use super::{Fit, Problem};
use crate::math::fitting::annealing::Landscape;
use crate::math::ln;
use crate::math::random::Random;
use crate::models::options::terms::fitted;
use crate::report::Unit::Money;
use crate::report::{Estimate, Refusal, ReportBuilder, Table};
use crate::simulation::{Counted, Search};

/// How far a start is thrown from the typical model, as a share of each range.
const SCATTER: f64 = 0.2;
/// Each stage may use this share of a descent's work.
const SHARE_OF_WORK: f64 = 0.4;
/// Above the logarithm of any error.
const OUT_OF_WORK: f64 = 1e3;
/// Errors that differ by less than this share of the better, or by less than the floor, are those of one fit.
const ALIKE: (f64, f64) = (0.01, 1e-9);

pub struct Annealing {
    pub problem: Problem,
    pub starts: u32,
}

#[derive(Serialize, Deserialize)]
pub struct Attempt {
    /// The errors at the start, after annealing and after the simplex.
    stages: Option<[f64; 3]>,
    fit: Fit,
    /// The scenario's call under the fit, and its error.
    call: (f64, f64),
}

impl Search for Annealing {
    type Finding = Option<Attempt>;

    const COUNTED: Counted = Counted::Starts;

    fn tasks(&self) -> u32 {
        self.starts
    }

    fn cost(&self) -> f64 {
        30.0 * self.problem.allowance() as f64
    }

    /// The first start is the plain descent, so that the search never does worse than that.
    fn run(&self, task: u32, random: &mut Random) -> Option<Attempt> {
        match task {
            0 => self.problem.descend().ok().map(|fit| self.priced(None, fit)),
            _ => self.attempt(random),
        }
    }

    fn report(&self, findings: &[Option<Attempt>], report: &mut ReportBuilder) {
        let fits = || findings.iter().flatten().map(|attempt| &attempt.fit);
        let best = fits().min_by(|one, other| one.misfits[0].total_cmp(&other.misfits[0]));
        self.problem
            .add_fit(report, best.ok_or_else(|| Refusal::because("no start has reached a fit so far")));
        let highest = best.map_or(0.0, |best| best.misfits[0] * (1.0 + ALIKE.0) + ALIKE.1);
        match (fits().filter(|fit| fit.misfits[0] <= highest).count(), findings.len()) {
            (0, _) | (_, 1) => {}
            (1, _) => report.warn("Only one start reached this fit, so more starts may find a better one."),
            (agreeing, tried) => {
                report.explain(format!("{agreeing} of {tried} starts fit about as well as the best."))
            }
        }
        report.table("starts", || self.table(findings));
    }
}

impl Annealing {
    fn random_start(&self, random: &mut Random) -> Vec<f64> {
        let thrown = |(value, (low, high)): (f64, (f64, f64))| {
            (value + SCATTER * (high - low) * (2.0 * random.uniform() - 1.0)).clamp(low, high)
        };
        self.problem.typical().into_iter().zip(self.problem.family.ranges()).map(thrown).collect()
    }

    fn attempt(&self, random: &mut Random) -> Option<Attempt> {
        let (problem, ranges, work) = (&self.problem, self.problem.family.ranges(), Cell::new(0));
        let restock = || work.set(((1.0 - SHARE_OF_WORK) * problem.allowance() as f64) as usize);
        let height = |place: &[f64]| match work.get() < problem.allowance() {
            true => ln(problem.misfit(place, &work).max(1e-300)).min(OUT_OF_WORK),
            false => OUT_OF_WORK,
        };
        let (land, start) = (Landscape { height: &height, ranges: &ranges }, self.random_start(random));
        restock();
        let annealed = land.anneal(&start, random);
        restock();
        let lowest = land.simplex(&annealed)?;
        let stages = Some([&start, &annealed, &lowest].map(|place| problem.misfit(place, &work)));
        // A simplex is slow to find the last digits, and does not say how firm they are.
        restock();
        Some(self.priced(stages, problem.settle(lowest, &work)?))
    }

    fn priced(&self, stages: Option<[f64; 3]>, fit: Fit) -> Attempt {
        let call = self.problem.price(&fit);
        Attempt { stages, fit, call: (call.value, call.error()) }
    }

    fn table(&self, findings: &[Option<Attempt>]) -> Table {
        let (_, unit) = self.problem.measure.heading();
        let mut table = Table::by("The error after each stage, where start 1 only descends", "Start")
            .with_columns(unit, ["At first", "Annealed", "After the simplex", "Settled"])
            .with_columns(Money, ["Call, under that fit"]);
        for (number, finding) in (1..).map(f64::from).zip(findings) {
            let stages = finding.as_ref().and_then(|attempt| attempt.stages);
            let stage = |place: usize| {
                stages.map(|misfits| unit.of(Estimate::numerical(misfits[place], 1e-3 * misfits[place])))
            };
            let attempt = finding.as_ref().ok_or_else(|| Refusal::because("it reached no fit"));
            let call = attempt.clone().map(|found| Estimate::numerical(found.call.0, found.call.1));
            let settled = [unit.of(attempt.map(|found| fitted(found.fit.misfits))), Money.of(call)];
            table.row_for(number, (0..3).map(stage).chain(settled.map(Some)));
        }
        table
    }
}
