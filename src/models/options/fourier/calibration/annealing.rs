//! The source's search for the best fit of all, from several starts.

use std::cell::Cell;

use serde::{Deserialize, Serialize};

use super::{Fit, Problem};
use crate::math::fitting::annealing::Landscape;
use crate::math::ln;
use crate::math::random::Random;
use crate::models::options::terms::fitted;
use crate::report::Unit::{Money, Number};
use crate::report::{Cell as TableCell, Estimate, Refusal, ReportBuilder, Table};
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
    /// At the start, after annealing and after the simplex.
    misfits: [f64; 3],
    fit: Fit,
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

    fn run(&self, task: u32, random: &mut Random) -> Option<Attempt> {
        let (problem, ranges, work) = (&self.problem, self.problem.family.ranges(), Cell::new(0));
        let restock = || work.set(((1.0 - SHARE_OF_WORK) * problem.allowance() as f64) as usize);
        let height = |place: &[f64]| match work.get() < problem.allowance() {
            true => ln(problem.misfit(place, &work).max(1e-300)).min(OUT_OF_WORK),
            false => OUT_OF_WORK,
        };
        let (land, start) = (Landscape { height: &height, ranges: &ranges }, self.start(task, random));
        restock();
        let annealed = land.anneal(&start, random);
        restock();
        let lowest = land.simplex(&annealed)?;
        let misfits = [&start, &annealed, &lowest].map(|place| problem.misfit(place, &work));
        // A simplex is slow to find the last digits, and does not say how firm they are.
        restock();
        Some(Attempt { misfits, fit: problem.settle(lowest, &work)? })
    }

    fn report(&self, findings: &[Option<Attempt>], report: &mut ReportBuilder) {
        let fits = || findings.iter().flatten().map(|attempt| &attempt.fit);
        let best = fits().min_by(|one, other| one.misfits[0].total_cmp(&other.misfits[0]));
        self.problem
            .add_fit(report, best.ok_or_else(|| Refusal::because("no start has reached a fit so far")));
        let highest = best.map_or(0.0, |best| best.misfits[0] * (1.0 + ALIKE.0) + ALIKE.1);
        let agreeing = fits().filter(|fit| fit.misfits[0] <= highest).count();
        report.figure("agreeing_starts", "Starts that reach that error", Number.of(agreeing as f64));
        if agreeing == 1 && findings.len() == self.starts as usize {
            report.warn("Only one start reached this fit, so more starts may find a better one.");
        }
        report.table("starts", || self.table(findings));
    }
}

impl Annealing {
    /// The first is the scenario's own model.
    fn start(&self, task: u32, random: &mut Random) -> Vec<f64> {
        if task == 0 {
            return self.problem.family.place(self.problem.given);
        }
        let thrown = |(value, (low, high)): (f64, (f64, f64))| {
            (value + SCATTER * (high - low) * (2.0 * random.uniform() - 1.0)).clamp(low, high)
        };
        self.problem.typical().into_iter().zip(self.problem.family.ranges()).map(thrown).collect()
    }

    fn table(&self, findings: &[Option<Attempt>]) -> Table {
        let (_, unit) = self.problem.measure.heading();
        let mut table = Table::by("The error after each stage of the search", "Start")
            .with_columns(unit, ["At first", "Annealed", "After the simplex", "Settled"])
            .with_columns(Money, ["Call, under that fit"]);
        for (number, finding) in (1..).map(f64::from).zip(findings) {
            let Some(Attempt { misfits, fit }) = finding else {
                table.row_for(number, vec![TableCell::Empty; 5]);
                continue;
            };
            let stages = misfits.map(|misfit| unit.of(Estimate::numerical(misfit, 1e-3 * misfit)));
            let price = fitted(fit.places.each_ref().map(|place| self.problem.price(place)));
            table.row_for(number, stages.into_iter().chain([unit.of(fitted(fit.misfits)), Money.of(price)]));
        }
        table
    }
}
