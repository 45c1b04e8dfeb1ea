//! Replicating a guaranteed annuity option, and the risk that is left.

mod account;
mod charts;
mod distributions;
mod figures;
mod holdings;
mod inputs;
mod losses;
mod path;
mod replica;
mod simulation;
mod tables;
mod world;

use std::cell::LazyCell;

pub use inputs::Inputs;
use serde_json::Value;

use self::holdings::Holdings;
use self::world::World;
use super::policy::{Equity, FIGURE_STEP, Policy, check_spread};
use crate::models::{Info, Model};
use crate::report::{Refusal, ReportBuilder};
use crate::scenario::Error;
use crate::simulation::Job;
use crate::stats::Measures;

/// Beyond this variance of their logarithm, costs have a kurtosis of hundreds.
const HEAVY_LOG_VARIANCE: f64 = 1.5;

impl Model for Inputs {
    const INFO: Info = Info {
        id: "gao-hedging",
        area: "life",
        title: "Hedging a guaranteed annuity option",
        question: "What must an insurer hold to replicate a guaranteed annuity option, and how much \
                   risk is left beside simply holding a reserve?",
        keywords: "GAO GAR dynamic delta hedge replicating portfolio rebalancing hedging error model risk \
                   receiver swaptions static replication Pelsser Wilkie CTE reserve transaction costs \
                   Hull-White two-factor G2++ Monte Carlo simulation",
        neighbours: &["gao", "replicating-portfolio", "margrabe-solvency"],
    };
    const ABOUT: &str = include_str!("about.md");

    fn presets() -> Vec<(&'static str, Value)> {
        inputs::presets()
    }

    fn run(&self, report: &mut ReportBuilder) -> Result<(), Error> {
        let study = Study::new(self)?;
        let policy = &study.policy;
        figures::add_computed(report, &study);
        study.add_warnings(report);
        if let Err(refusal) = study.check_simulation() {
            let none = Measures::refused(&refusal);
            figures::add_simulated(report, self.level, 0.0, &none, &none);
            figures::add_trading_costs(report, Err(refusal));
        }

        let holdings = LazyCell::new(|| Holdings::new(policy, study.longest, FIGURE_STEP));
        report.chart("bond_holdings", || charts::bond_holdings(&holdings, f64::from(policy.term)));
        report.table("bonds", || tables::bonds(policy, &holdings));
        report.table("swaptions", || tables::swaptions(policy));
        Ok(())
    }

    fn simulation(&self) -> Result<Option<Job>, Error> {
        let study = Study::new(self)?;
        let job = |()| Job::new(simulation::Hedging::new(&study), self.paths, self.seed);
        study.check_simulation().ok().map(job).transpose()
    }
}

/// The policy as it is priced and hedged, and the world that it meets.
struct Study<'a> {
    inputs: &'a Inputs,
    policy: Policy<'a>,
    world: World<'a>,
    /// The years from retirement until the longest bond matures.
    longest: Option<f64>,
}

impl<'a> Study<'a> {
    fn new(inputs: &'a Inputs) -> Result<Self, Error> {
        let policy = Policy::new(&inputs.policy)?;
        let world = World::new(&policy, &inputs.world);
        Ok(Self { inputs, policy, world, longest: inputs.longest_after_retirement()? })
    }

    fn check_simulation(&self) -> Result<(), Refusal> {
        if self.policy.term == 0 {
            return Err(Refusal::because("the policy retires today, so there is nothing to simulate"));
        }
        check_spread(self.world.log_variance())
    }

    fn add_warnings(&self, report: &mut ReportBuilder) {
        self.policy.warn_of_negative_rates(report);
        if self.check_simulation().is_err() {
            return;
        }
        if !matches!(self.policy.equity, Equity::Instantaneous { .. }) {
            report.warn(
                "With this link between the fund and interest rates the hedge does not pay for itself, \
                 however often it is rebalanced. Only the link through the short rate does.",
            );
        }
        if self.world.log_variance() > HEAVY_LOG_VARIANCE {
            report.warn(
                "The costs have a very heavy tail, so the intervals of means, standard deviations and \
                 CTEs may be too narrow. Those of the quantiles hold.",
            );
        }
        if !self.world.has_second_factor() {
            report.warn(
                "One factor moves all interest rates here, which flatters any hedge. The simulated \
                 world can have a second.",
            );
        }
    }
}
