//! Tests of a fit, by drawing from the fitted law and fitting again.

use std::cell::OnceCell;

use super::estimators::estimate;
use super::inputs::Estimator;
use super::law::{Law, Tabled, distances};
use crate::math::random::Random;
use crate::report::Unit::Probability;
use crate::report::{Answer, Refusal, ReportBuilder};
use crate::simulation::{Simulation, Tally};
use crate::stats::sample::sorted;
use crate::stats::{Moments, Share, summary};

pub struct Test {
    pub rising: Vec<f64>,
    pub estimator: Estimator,
    /// The law and its distances. They are found on first use, as a job should be quick to build.
    pub fitted: OnceCell<Option<(Law, [f64; 2])>>,
}

summary! {
    pub struct Refits {
        /// The samples that are further from their fit than the data, by each distance.
        further: Vec<Share>,
        indices: Moments,
    }
}

impl Test {
    fn fit(&self, rising: &[f64]) -> Option<(Law, [f64; 2])> {
        let [law, _] = estimate(self.estimator, rising).ok()?;
        let table = Tabled::new(law, rising);
        Some((law, distances(rising, |value| table.ln_chances(value))))
    }

    fn p_value(refits: &Refits, distance: usize) -> Answer {
        let share = refits.further[distance];
        if share.trials == 0 {
            Err(Refusal::because("no sample could be fitted"))
        } else {
            Ok(share.estimate())
        }
    }
}

impl Simulation for Test {
    type Summary = Refits;

    fn cost(&self) -> f64 {
        let passes = if self.estimator == Estimator::Likelihood { 4.0 } else { 1.0 };
        (passes * (3e6 + 500.0 * self.rising.len() as f64)).min(2e7)
    }

    fn chunk(&self, random: &mut Random, paths: usize) -> Refits {
        let (mut further, mut indices) = (vec![Share::of([]); 2], Vec::new());
        if let Some((law, seen)) = *self.fitted.get_or_init(|| self.fit(&self.rising)) {
            let samples =
                (0..paths).map(|_| sorted(self.rising.iter().map(|_| law.shape.draw(random)).collect()));
            for (refitted, found) in samples.filter_map(|sample| self.fit(&sample)) {
                (0..2).for_each(|distance| further[distance].add(found[distance] >= seen[distance]));
                indices.push(refitted.shape.index);
            }
        }
        Refits { further, indices: Moments::of(&indices) }
    }

    fn estimate(&self, refits: &Refits) -> Answer {
        Self::p_value(refits, 0)
    }

    fn report(&self, tally: &Tally<Refits>, report: &mut ReportBuilder) {
        let refits = &tally.summary;
        report.headline(
            "anderson_darling_p",
            "p-value of Anderson and Darling's test",
            Probability.of(Self::p_value(refits, 0)),
        );
        report.figure(
            "kolmogorov_p",
            "p-value of Kolmogorov's test",
            Probability.of(Self::p_value(refits, 1)),
        );
        report.figure(
            "index_deviation",
            "Standard error of the index, from the samples",
            crate::report::Unit::Number.of(refits.indices.deviation()),
        );
        if self.estimate(refits).is_ok_and(|found| found.interval().1 < 0.05) {
            report.warn("The test rejects the stable law at 5%.");
        }
    }
}
