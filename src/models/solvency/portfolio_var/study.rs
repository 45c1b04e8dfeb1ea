//! The source's study: the historical value at risk of samples as long as the data, drawn from each law.

use super::{Assets, NAMES};
use crate::math::random::Random;
use crate::math::sampler::Sampler;
use crate::report::Unit::Money;
use crate::report::format::percent;
use crate::report::{Answer, Refusal, ReportBuilder, Table, borrowed};
use crate::simulation::{Simulation, Tally};
use crate::stats::Moments;
use crate::stats::sample::{quantile, sorted};

pub struct Study {
    assets: Assets,
    normal: Sampler,
}

impl Study {
    pub fn new(assets: Assets) -> Self {
        Self { assets, normal: Sampler::normal() }
    }

    /// An estimate with few losses beyond it has a tail as heavy as theirs.
    fn measure(
        &self,
        estimates: &[Vec<Moments>],
        law: usize,
        level: usize,
        measure: fn(&Moments) -> Answer,
    ) -> Answer {
        let heaviest = borrowed(&self.assets.laws[law])?
            .margins
            .iter()
            .map(|margin| margin.freedom)
            .fold(f64::INFINITY, f64::min);
        let beyond = self.assets.check_reach(self.assets.tails[level])?;
        if beyond.floor() * heaviest <= 4.0 {
            return Err(Refusal::because("so few losses lie beyond it that its spread does not settle"));
        }
        measure(&estimates[law][level])
    }
}

impl Simulation for Study {
    /// By law and tail probability.
    type Summary = Vec<Vec<Moments>>;

    fn cost(&self) -> f64 {
        500.0 * self.assets.count() as f64
    }

    fn chunk(&self, random: &mut Random, paths: usize) -> Self::Summary {
        let Assets { laws, tails, weights, .. } = &self.assets;
        let mut estimates = vec![vec![Vec::new(); tails.len()]; laws.len()];
        for _ in 0..paths {
            for (law, estimates) in laws.iter().zip(&mut estimates) {
                let Ok(law) = law else { continue };
                let rising = sorted(
                    (0..self.assets.count())
                        .map(|_| crate::math::dot(weights, &law.draw(&self.normal, random)))
                        .collect(),
                );
                estimates
                    .iter_mut()
                    .zip(tails)
                    .for_each(|(estimates, tail)| estimates.push(quantile(&rising, 1.0 - tail)));
            }
        }
        estimates
            .iter()
            .map(|levels| levels.iter().map(|estimates| Moments::of(estimates)).collect())
            .collect()
    }

    fn estimate(&self, estimates: &Self::Summary) -> Answer {
        self.measure(estimates, 2, 0, Moments::deviation)
    }

    fn report(&self, tally: &Tally<Self::Summary>, report: &mut ReportBuilder) {
        report.headline(
            "historical_error",
            "Sampling error of the historical one",
            Money.of(self.estimate(&tally.summary)),
        );
        report.table("study", || {
            let columns = NAMES
                .iter()
                .flat_map(|name| [format!("{name}: mean"), format!("{name}: standard deviation")]);
            let mut table =
                Table::by("The historical value at risk of simulated samples", "Tail probability")
                    .with_columns(Money, columns);
            for (level, tail) in self.assets.tails.iter().enumerate() {
                let cells = |law| {
                    [Moments::mean, Moments::deviation]
                        .map(|measure| Money.of(self.measure(&tally.summary, law, level, measure)))
                };
                table.row_for(percent(*tail), (0..NAMES.len()).flat_map(cells));
            }
            table
        });
    }
}
