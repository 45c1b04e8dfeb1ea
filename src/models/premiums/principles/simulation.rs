//! A check of the quantile and TVaR premiums against simulated years.

use super::Inputs;
use crate::math::random::Random;
use crate::report::Unit::Money;
use crate::report::{Answer, Axis, Refusal, ReportBuilder, Series};
use crate::risk::compound::TotalSampler;
use crate::scenario::Error;
use crate::simulation::{Simulation, Tally};
use crate::stats::{Histogram, Moments, summary};

const LEAST_PAYING_YEARS: f64 = 30.0;

pub struct Years {
    totals: TotalSampler,
    level: f64,
    has_variance: bool,
}

summary! {
    pub struct Totals {
        values: Histogram,
        moments: Moments,
    }
}

impl Years {
    pub fn new(inputs: &Inputs) -> Result<Self, Error> {
        let total = inputs.total()?;
        let refused = |Refusal(reason)| Error::input("paths", format!("This cannot be simulated: {reason}."));
        let totals = TotalSampler::new(&total).map_err(refused)?;
        Ok(Self {
            totals,
            level: 1.0 - inputs.tail_probability,
            has_variance: total.cumulants.variance.is_finite(),
        })
    }

    /// Whether an average of these totals has an interval that means anything.
    fn check_averages(&self, totals: &Histogram) -> Result<(), Refusal> {
        if !self.has_variance {
            return Err(Refusal::because(
                "the variance is infinite, so a simulated mean has no standard error",
            ));
        }
        if totals.share_above(0.0).value * totals.count() < LEAST_PAYING_YEARS {
            return Err(Refusal::because("too few of the simulated years have a payment"));
        }
        Ok(())
    }
}

impl Simulation for Years {
    type Summary = Totals;

    fn cost(&self) -> f64 {
        self.totals.cost
    }

    fn chunk(&self, random: &mut Random, paths: usize) -> Totals {
        let totals = self.totals.draw(random, paths);
        Totals { values: Histogram::of(&totals), moments: Moments::of(&totals) }
    }

    fn estimate(&self, totals: &Totals) -> Answer {
        totals.values.quantile(self.level)
    }

    fn report(&self, tally: &Tally<Totals>, report: &mut ReportBuilder) {
        let Totals { values, moments } = &tally.summary;
        let quantile = Money.of(values.quantile(self.level));
        report.headline("simulated_quantile_premium", "Quantile premium, simulated", quantile);
        let [tvar, mean] =
            [values.tail_mean(self.level), moments.mean()].map(|mean| self.check_averages(values).and(mean));
        report.figure("simulated_tvar_premium", "TVaR premium, simulated", Money.of(tvar));
        report.figure("simulated_pure_premium", "Pure premium, simulated", Money.of(mean));
        report.overlay("quantile_premium", |chart| {
            let tails = Series::all_xs(chart.series()).into_iter();
            [Series::simulated("Simulated", tails.map(|tail| (tail, values.quantile(1.0 - tail))))]
        });
        tally.check_against("quantile_premium", Axis::new("Quantile premium", Money), report);
    }
}
