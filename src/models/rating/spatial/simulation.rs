//! Many chains, each one path of the simulation.

use super::chain::Rules;
use super::country::Country;
use super::diagnostics::{Monitor, Traces, digest};
use super::inputs::{Inputs, Penalty, Variances};
use super::results::{Bands, Risk, Smoothed};
use crate::math::ln;
use crate::math::random::Random;
use crate::report::Unit::Number;
use crate::report::format::count;
use crate::report::{Answer, Axis, Cell, Chart, Estimate, Refusal, ReportBuilder, Series, Style, Table};
use crate::scenario::Error;
use crate::simulation::{Simulation, Tally};
use crate::stats::sample::mean;
use crate::stats::{Moments, Summary, summary};

/// Of one chain, which keeps a chunk to a few seconds.
const MOST_WORK: f64 = 4e8;
/// The most that a path may declare. A longer chain is still one path.
const MOST_COST: f64 = 2e7;
const TRACE_POINTS: usize = 300;
const SETTLED_REDUCTION: f64 = 1.1;
/// Chance alone gives one of thousands of areas a drift of four standard errors.
const SETTLED_DRIFT: f64 = 5.0;
const SETTLED_VARIANCE_DRIFT: f64 = 3.3;
/// While a run has fewer chains than this, its diagnostics are too noisy to warn of.
const FEW_CHAINS: u32 = 50;
const VARIANCES: [&str; 2] = ["κ", "λ"];

/// It `LEADS` where there is no direct solution.
pub struct Chains<const LEADS: bool> {
    rules: Rules,
    bands: Bands,
    burn_in: usize,
    thinning: usize,
    /// The draws that half a chain keeps.
    half: usize,
}

summary! {
    pub struct Draws {
        /// Each area's ratio, or its risk if that has no mean, and then the logarithms of the two variances.
        monitors: Vec<Monitor>,
        /// Of the chains' means: each area's spatial part, and then the two variances.
        others: Vec<Moments>,
        traces: Traces,
    }
}

/// Of one step in every area.
fn sweep_cost(country: &Country, penalty: Penalty) -> f64 {
    let slices = u8::from(country.noise.is_none()) + 2 * u8::from(penalty == Penalty::Absolute);
    country.areas.len() as f64 * (10.0 + 30.0 * f64::from(slices))
}

pub fn check_length(inputs: &Inputs, country: &Country) -> Result<(), Error> {
    if inputs.steps < 4 * inputs.thinning {
        return Err(Error::input("thinning", "Each chain must keep at least four steps."));
    }
    let most = (MOST_WORK / sweep_cost(country, inputs.penalty)) as u32;
    if inputs.burn_in + inputs.steps > most {
        return Err(Error::input(
            "steps",
            format!("On this map, a chain can have at most {} steps in all.", count(most)),
        ));
    }
    Ok(())
}

impl<const LEADS: bool> Chains<LEADS> {
    pub fn new(inputs: &Inputs, rules: Rules, bands: Bands) -> Self {
        let (burn_in, thinning) = (inputs.burn_in as usize, inputs.thinning as usize);
        Self { rules, bands, burn_in, thinning, half: inputs.steps as usize / (2 * thinning) }
    }

    fn length(&self) -> usize {
        self.burn_in + 2 * self.half * self.thinning
    }

    fn areas(&self) -> usize {
        self.rules.country.areas.len()
    }

    fn run_chain(&self, random: &mut Random) -> (Vec<[f64; 3]>, Vec<f64>, Traces) {
        let (mut chain, country, mut trace) = (self.rules.start(random), &self.rules.country, Vec::new());
        let (mut monitored, mut others) =
            (vec![Vec::new(); self.areas() + 2], vec![Vec::new(); self.areas() + 2]);
        for step in 1..=self.length() {
            chain.step(random);
            trace.extend(
                (step == 1 || step.is_multiple_of(self.length().div_ceil(TRACE_POINTS)))
                    .then_some((step as f64, chain.variances)),
            );
            if step > self.burn_in && (step - self.burn_in).is_multiple_of(self.thinning) {
                let watched = |(place, risk): (usize, &f64)| {
                    if country.has_mean(place) { country.ratio(*risk) } else { *risk }
                };
                let ratios = chain.risks.iter().enumerate().map(watched).chain(chain.variances.map(ln));
                monitored.iter_mut().zip(ratios).for_each(|(draws, value)| draws.push(value));
                let parts = chain.spatial.iter().copied().chain(chain.variances);
                others.iter_mut().zip(parts).for_each(|(draws, value)| draws.push(value));
            }
        }
        (
            monitored.iter().map(|draws| digest(draws)).collect(),
            others.iter().map(|draws| mean(draws)).collect(),
            Traces(vec![trace]),
        )
    }

    fn smoothed(&self, draws: &Draws) -> Result<Smoothed, Refusal> {
        let country = &self.rules.country;
        let risk = |place: usize| {
            let (mean, deviation) = (draws.monitors[place].mean()?, draws.monitors[place].deviation()?);
            let spatial = draws.others[place].mean()?.map(|part| country.ratio(part));
            Ok(if country.has_mean(place) {
                Risk::new(mean, deviation, spatial, country)
            } else {
                Risk::of_logarithm(mean, deviation, spatial, country)
            })
        };
        let variances = match self.rules.variances {
            Variances::Fixed { spatial, local } => [spatial.into(), local.into()],
            Variances::Estimated { .. } => {
                [draws.others[self.areas()].mean()?, draws.others[self.areas() + 1].mean()?]
            }
        };
        Ok(Smoothed { risks: (0..self.areas()).map(risk).collect::<Result<_, _>>()?, variances })
    }

    fn estimates_variances(&self) -> bool {
        matches!(self.rules.variances, Variances::Estimated { .. })
    }

    /// Those that move.
    fn watched<'a>(&self, draws: &'a Draws) -> &'a [Monitor] {
        &draws.monitors[..self.areas() + if self.estimates_variances() { 2 } else { 0 }]
    }

    /// The least effective size, the largest R̂ and the largest drift.
    fn worst(&self, monitors: &[Monitor]) -> Result<[f64; 3], Refusal> {
        monitors.iter().try_fold([f64::INFINITY, 0.0, 0.0], |[size, reduction, drift], monitor| {
            Ok([
                monitor.effective_size()?.min(size),
                monitor.reduction(self.half)?.max(reduction),
                monitor.drift()?.abs().max(drift),
            ])
        })
    }

    fn diagnose(&self, draws: &Draws, chains: u32, report: &mut ReportBuilder) {
        let worst = self.worst(self.watched(draws));
        let part = |part: usize| Number.of(worst.clone().map(|worst| rough(worst[part], part)));
        report.headline("effective_size", "Least effective sample size", part(0));
        report.figure("scale_reduction", "Largest R̂ of the split chains", part(1));
        report.figure("drift", "Largest drift, in standard errors", part(2));
        let (Ok([_, reduction, drift]), FEW_CHAINS..) = (worst, chains) else { return };
        let of_variances = self.worst(&self.watched(draws)[self.areas()..]).map_or(0.0, |worst| worst[2]);
        if drift > SETTLED_DRIFT || of_variances > SETTLED_VARIANCE_DRIFT {
            report.warn("The chains still drift away from their starts, so the sampler's results are biased. Discard more steps.");
        }
        if reduction > SETTLED_REDUCTION {
            report.warn("The chains differ by more than they should, with an R̂ above 1.1. Run more steps.");
        }
    }

    fn table(&self, draws: &Draws) -> Table {
        let columns = ["Effective sample size", "R̂ of the split chains", "Drift, in standard errors"];
        let mut table = Table::by("Has the sampler settled?", "Quantity").with_columns(Number, columns);
        let (areas, variances) = self.watched(draws).split_at(self.areas());
        let single =
            VARIANCES.iter().zip(variances.chunks(1)).map(|(name, monitor)| (format!("ln {name}"), monitor));
        for (name, monitors) in single.chain([("The worst of the areas".to_owned(), areas)]) {
            let worst = self.worst(monitors);
            table.row_for(
                name,
                (0..3).map(|part| Cell::from(Number.of(worst.clone().map(|worst| rough(worst[part], part))))),
            );
        }
        table
    }

    fn trace(&self, draws: &Draws, side: usize) -> Option<Chart> {
        let Variances::Estimated { .. } = self.rules.variances else { return None };
        let series = |(chain, trace): (usize, &Vec<(f64, [f64; 2])>)| {
            Series::new(
                format!("Chain {}", chain + 1),
                trace.iter().map(|(step, variances)| (*step, variances[side])),
            )
            .styled(Style::Trace)
        };
        let (title, y) = (format!("Traces of {}", VARIANCES[side]), Axis::new(VARIANCES[side], Number).log());
        let chart = Chart::of_series(
            title,
            Axis::new("Step", Number),
            y,
            draws.traces.0.iter().enumerate().map(series),
        );
        Some(chart.rule("Kept from here", self.burn_in as f64))
    }

    /// Puts the sampler's means beside those of the direct solution.
    fn compare(&self, smoothed: Result<Smoothed, Refusal>, report: &mut ReportBuilder) {
        let names = ["sampled_spatial_variance", "sampled_local_variance"];
        for (side, name) in names.into_iter().enumerate().filter(|_| self.estimates_variances()) {
            let found = smoothed.as_ref().map(|smoothed| smoothed.variances[side]).map_err(Refusal::clone);
            report.figure(name, format!("{} by the sampler", VARIANCES[side]), Number.of(found));
        }
        let Ok(smoothed) = smoothed else { return };
        report.amend("by_area", |table| {
            *table = table.clone().with_columns(Number, ["By the sampler"]);
            table
                .rows
                .iter_mut()
                .zip(&smoothed.risks)
                .for_each(|(row, risk)| row.push(Number.of(risk.ratio).into()));
        });
    }
}

/// A diagnostic is itself noisy, so it keeps few digits.
fn rough(value: f64, part: usize) -> Estimate {
    Estimate::approximation(crate::math::grid::significant(value.min(1e15), [2, 4, 2][part]))
}

impl<const LEADS: bool> Simulation for Chains<LEADS> {
    type Summary = Draws;
    const LEADS: bool = LEADS;

    fn cost(&self) -> f64 {
        (self.length() as f64 * sweep_cost(&self.rules.country, self.rules.penalty)).min(MOST_COST)
    }

    fn chunk(&self, random: &mut Random, paths: usize) -> Draws {
        let (mut digests, mut means, mut traces) =
            (vec![Vec::new(); self.areas() + 2], vec![Vec::new(); self.areas() + 2], Traces::default());
        for _ in 0..paths {
            let (digest, others, trace) = self.run_chain(random);
            digests.iter_mut().zip(digest).for_each(|(chains, own)| chains.push(own));
            means.iter_mut().zip(others).for_each(|(chains, own)| chains.push(own));
            traces.merge(trace);
        }
        Draws {
            monitors: digests.iter().map(|chains| Monitor::of(chains)).collect(),
            others: means.iter().map(|means| Moments::of(means)).collect(),
            traces,
        }
    }

    fn estimate(&self, draws: &Draws) -> Answer {
        draws.monitors[0].mean()
    }

    fn report(&self, tally: &Tally<Draws>, report: &mut ReportBuilder) {
        let (draws, smoothed) = (&tally.summary, self.smoothed(&tally.summary));
        if LEADS {
            super::results::present(&smoothed, &self.rules.country, &self.bands, report);
        } else {
            self.compare(smoothed, report);
        }
        self.diagnose(draws, tally.paths, report);
        report.chart("spatial_traces", || self.trace(draws, 0));
        report.chart("local_traces", || self.trace(draws, 1));
        report.table("diagnostics", || self.table(draws));
    }
}
