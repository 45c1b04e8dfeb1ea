//! A parametric bootstrap. An estimate's ratio to the truth, and its misfit, have the same law whatever the index.

use super::TESTS;
use super::estimators::Estimator;
use super::sample::{Misfit, Sample};
use super::subsets::DEALS;
use crate::math::ln;
use crate::math::random::Random;
use crate::report::Unit::{Number, Probability};
use crate::report::{Answer, Estimate, Refusal, ReportBuilder, Table};
use crate::simulation::{Simulation, Tally};
use crate::stats::{Histogram, Share, summary};

const SIGNIFICANCE: f64 = 0.05;

pub struct Bootstrap {
    count: usize,
    /// Maximum likelihood, and then the robust one.
    fits: [Fitted; 2],
}

struct Fitted {
    estimator: Estimator,
    index: f64,
    misfit: [f64; 3],
}

summary! {
    pub struct Outcomes {
        /// Of the robust estimate, when the truth is 1.
        estimates: Histogram,
        /// How often the misfit is as large as the data's, for each estimator and test.
        worse: Vec<Vec<Share>>,
    }
}

impl Bootstrap {
    pub fn new(sample: &Sample, robust: Estimator) -> Result<Self, Refusal> {
        let misfit = Misfit::new(&sample.logs);
        let fitted = |estimator: Estimator| {
            let index = estimator.index(&sample.logs)?.value;
            Ok(Fitted { misfit: misfit.at(index)?, index, estimator })
        };
        Ok(Self { count: sample.logs.len(), fits: [fitted(Estimator::Likelihood)?, fitted(robust)?] })
    }

    /// Already in rising order, from their independent gaps.
    fn draw_logs(&self, random: &mut Random) -> Vec<f64> {
        let next = |sum: &mut f64, left: usize| {
            *sum -= ln(random.uniform()) / left as f64;
            Some(*sum)
        };
        (1..=self.count).rev().scan(0.0, next).collect()
    }

    fn end_of_interval(&self, outcomes: &Outcomes, level: f64) -> Answer {
        Ok(outcomes.estimates.quantile(level)?.map(|ratio| self.fits[1].index / ratio))
    }

    fn p_value(&self, outcomes: &Outcomes, fit: usize, test: usize) -> Answer {
        match self.fits[fit].misfit[test] {
            f64::INFINITY => {
                Err(Refusal::because("a loss at the threshold itself makes the statistic infinite"))
            }
            _ => Ok(outcomes.worse[fit][test].estimate()),
        }
    }

    fn tests(&self, outcomes: &Outcomes) -> Table {
        let mut table = Table::by("The chance of so poor a fit under Pareto's law", "Estimator")
            .with_columns(Probability, TESTS);
        for (place, fit) in self.fits.iter().enumerate() {
            table.row_for(
                fit.estimator.name(),
                (0..TESTS.len()).map(|test| Probability.of(self.p_value(outcomes, place, test))),
            );
        }
        table
    }
}

impl Simulation for Bootstrap {
    type Summary = Outcomes;

    fn cost(&self) -> f64 {
        let deals = if matches!(self.fits[1].estimator, Estimator::Median { .. }) { DEALS } else { 0 };
        3000.0 + (self.count * (120 + 3 * deals)) as f64
    }

    fn chunk(&self, random: &mut Random, paths: usize) -> Outcomes {
        let (mut estimates, mut worse) = (Vec::new(), vec![vec![Share::default(); TESTS.len()]; 2]);
        for _ in 0..paths {
            let logs = self.draw_logs(random);
            let misfit = Misfit::new(&logs);
            for (place, fit) in self.fits.iter().enumerate() {
                let Some(index) = fit.estimator.quick_index(&logs, random) else { continue };
                estimates.extend((place == 1).then_some(index));
                let found = misfit.at(index).into_iter().flatten().zip(fit.misfit);
                worse[place]
                    .iter_mut()
                    .zip(found)
                    .for_each(|(share, (drawn, seen))| share.add(drawn >= seen));
            }
        }
        Outcomes { estimates: Histogram::of(&estimates), worse }
    }

    fn estimate(&self, outcomes: &Outcomes) -> Answer {
        self.end_of_interval(outcomes, 0.975)
    }

    fn report(&self, tally: &Tally<Outcomes>, report: &mut ReportBuilder) {
        let outcomes = &tally.summary;
        let p_values = (0..TESTS.len()).filter_map(|test| self.p_value(outcomes, 1, test).ok());
        let least =
            p_values.min_by(|one, other| one.value.total_cmp(&other.value)).unwrap_or(Estimate::exact(1.0));
        report.headline("least_p_value", "Least p-value of the three tests", Probability.of(least));
        report.figure("robust_lower", "Robust index, from", Number.of(self.end_of_interval(outcomes, 0.975)));
        report.figure("robust_upper", "Robust index, to", Number.of(self.end_of_interval(outcomes, 0.025)));
        match least.interval() {
            (_, ..SIGNIFICANCE) => report
                .warn("A test rejects Pareto's law at 5%. Look for outliers, or try a higher threshold."),
            (SIGNIFICANCE.., _) => report.explain("None of the three tests rejects Pareto's law at 5%."),
            _ => report.explain(
                "Whether a test rejects Pareto's law at 5% is too close to call with this many samples.",
            ),
        }
        report.table("tests", || self.tests(outcomes));
    }
}
