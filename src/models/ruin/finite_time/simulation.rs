//! Plain paths, and beside them weighted ones when ruin is rare.

use super::Inputs;
use super::inputs::Sampling;
use crate::math::random::Random;
use crate::models::ruin::axes::{ruin_axis, simulated_curve};
use crate::models::ruin::methods::exact_row;
use crate::report::Unit::{Money, Probability, Years};
use crate::report::format::brief;
use crate::report::{Answer, Refusal, ReportBuilder};
use crate::risk::ruin::finite::{Effort, Importance, Process, Walker};
use crate::scenario::Error;
use crate::simulation::{Simulation, Tally};
use crate::stats::{Histogram, Moments, Share, check_cases, summary};

/// Automatic sampling turns to importance sampling below this probability.
const RARE: f64 = 1e-3;

pub struct Paths {
    walker: Walker,
    /// `None` if it is not wanted.
    importance: Option<Result<Importance, Refusal>>,
    capital: f64,
    target: f64,
    /// In expected claims.
    horizon: f64,
    year: f64,
}

summary! {
    pub struct Ruins {
        ruined: Share,
        ruined_at_year_end: Share,
        deepest: Histogram,
        deepest_at_year_end: Histogram,
        times: Moments,
        weights: Option<Moments>,
    }
}

impl Paths {
    pub fn new(inputs: &Inputs) -> Result<Self, Error> {
        let (process, horizon) = (inputs.process()?, inputs.claims_in(inputs.horizon));
        let Inputs { capital, target, claim_rate, sampling, .. } = *inputs;
        let is_wanted = match sampling {
            Sampling::Automatic => is_rare(&process, capital, horizon),
            chosen => chosen == Sampling::Importance,
        };
        let importance = is_wanted.then(|| Importance::new(&process, capital, horizon));
        Ok(Self { walker: Walker::new(&process), importance, capital, target, horizon, year: claim_rate })
    }

    fn importance(&self) -> Option<&Importance> {
        self.importance.as_ref()?.as_ref().ok()
    }

    fn add_figures(&self, ruins: &Ruins, report: &mut ReportBuilder) {
        let label = if self.importance().is_some() { "By importance sampling" } else { "Ruin, simulated" };
        report.headline("simulated_ruin_probability", label, Probability.of(self.estimate(ruins)));
        let at_year_end = Probability.of(ruins.ruined_at_year_end.estimate());
        report.figure("year_end_ruin_probability", "Ruin, if tested only at year ends", at_year_end);
        let label = format!("Capital for {}, if tested only at year ends", brief(self.target, Probability));
        report.figure(
            "year_end_capital",
            label,
            Money.of(ruins.deepest_at_year_end.quantile(1.0 - self.target)),
        );
        let time = check_cases(ruins.times.count(), "too few paths are ruined").and(ruins.times.mean());
        let time = time.map(|claims| claims.map(|claims| claims.max(0.0) / self.year));
        report.figure("mean_ruin_time", "Mean years to ruin, if it comes in time", Years.of(time));
    }
}

/// This method uses no Fourier transform, so every platform decides alike.
fn is_rare(process: &Process, capital: f64, horizon: f64) -> bool {
    process.solution_at(capital, horizon, Effort::Glance).is_ok_and(|found| found.rough_at(capital) < RARE)
}

impl Simulation for Paths {
    type Summary = Ruins;

    fn cost(&self) -> f64 {
        self.walker.cost(self.horizon, self.year) + self.importance().map_or(0.0, Importance::cost)
    }

    fn chunk(&self, random: &mut Random, paths: usize) -> Ruins {
        let walks = self.walker.walk(random, paths, self.capital, self.horizon, self.year);
        let ruined = |deepest: &[f64]| Share::of(deepest.iter().map(|loss| *loss > self.capital));
        Ruins {
            ruined: ruined(&walks.deepest),
            ruined_at_year_end: ruined(&walks.deepest_at_ends),
            deepest: Histogram::of(&walks.deepest),
            deepest_at_year_end: Histogram::of(&walks.deepest_at_ends),
            times: Moments::of(&walks.ruin_times),
            weights: self.importance().map(|importance| Moments::of(&importance.weights(random, paths))),
        }
    }

    fn estimate(&self, ruins: &Ruins) -> Answer {
        match self.importance().zip(ruins.weights.as_ref()) {
            Some((importance, weights)) => importance.estimate(weights),
            None => Ok(ruins.ruined.estimate()),
        }
    }

    fn report(&self, tally: &Tally<Ruins>, report: &mut ReportBuilder) {
        let ruins = &tally.summary;
        self.add_figures(ruins, report);
        report.overlay("ruin_curve", |chart| [simulated_curve("Simulated", chart, &ruins.deepest)]);
        report.amend("methods", |table| {
            table.row(exact_row("Simulation", Ok(ruins.ruined.estimate())));
            if self.importance().is_some() {
                table.row(exact_row("Importance sampling", self.estimate(ruins)));
            }
        });
        match &self.importance {
            Some(Ok(importance)) => report.explain(format!(
                "Importance sampling runs as many paths again, {}. The other simulated results use the plain paths.",
                importance.describe()
            )),
            Some(Err(Refusal(reason))) => report.warn(format!("The sampling is plain, because {reason}.")),
            None => (),
        }
        tally.check_against("ruin_probability", ruin_axis(), report);
    }
}
