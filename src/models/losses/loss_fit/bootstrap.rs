//! The parametric bootstrap: each path draws a sample from every law, and fits it afresh.

use std::cell::OnceCell;

use super::study::{Candidate, Study};
use super::{Inputs, notes};
use crate::math::random::Random;
use crate::report::Unit::{Money, Probability};
use crate::report::format::count;
use crate::report::{Answer, Column, Refusal, ReportBuilder, Table};
use crate::risk::fit::{Estimator, Law, Resampler, Statistic, refit};
use crate::simulation::{Simulation, Tally};
use crate::stats::{Histogram, Share, summary};

/// The most work in one sample, in draws. So many samples of it stay within a simulation's limit.
const MOST_COST: f64 = 1.5e7;
pub const MOST_SAMPLES: f64 = 20_000.0;
/// The work for each law, of drawing and measuring one loss and of the search.
const LOSS_COST: f64 = 75.0;
const SEARCH_COST: f64 = 4e4;
/// A search for the least D or V takes this many times as long.
const KINKED_FACTOR: f64 = 25.0;

/// The work of one sample of so many `losses`.
pub fn cost(inputs: &Inputs, losses: usize) -> Result<f64, Refusal> {
    let laws = (inputs.families.chosen().len() + usize::from(inputs.given_severity.is_some())).max(1) as f64;
    let is_kinked =
        matches!(inputs.estimator.into(), Estimator::Distance(statistic) if !statistic.is_quadratic());
    let search = SEARCH_COST * if is_kinked { KINKED_FACTOR } else { 1.0 };
    let most_losses = ((MOST_COST / laws - search) / LOSS_COST / 1000.0).floor() * 1000.0;
    if losses as f64 > most_losses {
        return Err(Refusal(format!(
            "with these families and this estimator it takes at most {} losses",
            count(most_losses as u32)
        )));
    }
    Ok(laws * (search + LOSS_COST * losses as f64))
}

pub struct Bootstrap {
    study: Study,
    cost: f64,
    significance: f64,
    /// Only a worker that runs a chunk needs them.
    resamplers: OnceCell<Vec<Resampler>>,
}

summary! {
    pub struct Refits {
        /// For each law and statistic, the samples that fit no better than the losses do.
        as_far: Vec<Vec<Share>>,
        /// The quantiles of the best law's refits.
        quantiles: Histogram,
    }
}

impl Bootstrap {
    pub fn new(study: Study, cost: f64, significance: f64) -> Self {
        Self { study, cost, significance, resamplers: OnceCell::new() }
    }

    /// A sample's own fit, and its distances from that. `None` if it has no fit.
    fn refitted(
        &self,
        candidate: &Candidate,
        resampler: &Resampler,
        random: &mut Random,
    ) -> Option<(Law, [f64; 4])> {
        let sample = resampler.draw(&self.study.data, random)?;
        let law = match candidate.family {
            Some(family) => refit(family, &sample, self.study.estimator)?,
            None => candidate.fit.law,
        };
        Some((law, law.distances(sample.empirical())))
    }

    fn p_value(&self, refits: &Refits, rank: usize, statistic: Statistic) -> Answer {
        self.study.can_test(&self.study.candidates[rank], statistic)?;
        let share = Some(refits.as_far[rank][statistic as usize]).filter(|share| share.trials > 0);
        share.map(Share::estimate).ok_or_else(|| Refusal::because("no sample from the law could be fitted"))
    }

    /// Puts each p-value beside its statistic.
    fn add_p_values(&self, table: &mut Table, refits: &Refits) {
        for statistic in Statistic::ALL {
            let place = 2 * statistic as usize + 2;
            table.columns.insert(
                place,
                Column { label: format!("p of {}", statistic.symbol()), unit: Probability, decimals: None },
            );
            for (rank, row) in table.rows.iter_mut().enumerate() {
                row.insert(place, Probability.of(self.p_value(refits, rank, statistic)).into());
            }
        }
    }

    fn add_spread(&self, quantiles: &Histogram, report: &mut ReportBuilder) {
        for (name, end, level) in [("quantile_low", "2.5%", 0.025), ("quantile_high", "97.5%", 0.975)] {
            let label = format!("The quantile when refitted: {end} point");
            report.figure(name, label, Money.of(quantiles.quantile(level)));
        }
    }
}

impl Simulation for Bootstrap {
    type Summary = Refits;

    fn cost(&self) -> f64 {
        self.cost
    }

    fn chunk(&self, random: &mut Random, paths: usize) -> Refits {
        let Study { candidates, data, .. } = &self.study;
        let resampler = |candidate: &Candidate| Resampler::new(candidate.fit.law, data);
        let resamplers = self.resamplers.get_or_init(|| candidates.iter().map(resampler).collect());
        let (mut as_far, mut quantiles) = (vec![vec![Share::default(); 4]; candidates.len()], Vec::new());
        for _ in 0..paths {
            for (rank, candidate) in candidates.iter().enumerate() {
                let Some((law, distances)) = self.refitted(candidate, &resamplers[rank], random) else {
                    continue;
                };
                for (index, observed) in candidate.distances(data).into_iter().enumerate() {
                    as_far[rank][index].add(distances[index] >= observed);
                }
                if rank == 0 {
                    quantiles.extend(self.study.quantile(&law));
                }
            }
        }
        Refits { as_far, quantiles: Histogram::of(&quantiles) }
    }

    fn estimate(&self, refits: &Refits) -> Answer {
        self.p_value(refits, 0, self.study.test())
    }

    fn report(&self, tally: &Tally<Refits>, report: &mut ReportBuilder) {
        let (refits, symbol) = (&tally.summary, self.study.test().symbol());
        let p_value = self.estimate(refits);
        report.headline("p_value", format!("p-value of {symbol}"), Probability.of(&p_value));
        if let Ok(p_value) = p_value {
            let verdict = notes::verdict(&format!("{symbol} test"), p_value, self.significance);
            report.summary(notes::summary(&self.study, Some(verdict)));
        }
        if self.study.candidates[0].family.is_some() {
            self.add_spread(&refits.quantiles, report);
        }
        report.amend("tests", |table| self.add_p_values(table, refits));
        for (candidate, shares) in self.study.candidates.iter().zip(&refits.as_far) {
            let unfitted = tally.paths - shares[0].trials as u32;
            if unfitted > 0 {
                let (title, unfitted) = (candidate.title(), count(unfitted));
                report.explain(format!(
                    "{title}: the p-values leave out the samples with no fit, {unfitted} in all."
                ));
            }
        }
    }
}
