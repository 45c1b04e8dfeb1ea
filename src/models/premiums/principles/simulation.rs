//! A check of the quantile and TVaR premiums against simulated years.

use super::Inputs;
use crate::math::random::Random;
use crate::report::Unit::Money;
use crate::report::{Answer, Axis, Refusal, ReportBuilder, Series};
use crate::risk::compound::TotalSampler;
use crate::scenario::Error;
use crate::simulation::{Simulation, Tally};
use crate::stats::{Amounts, Histogram, check_cases};

pub struct Years {
    totals: TotalSampler,
    level: f64,
    has_variance: bool,
}

impl Years {
    pub fn new(inputs: &Inputs) -> Result<Self, Error> {
        let total = inputs.total()?;
        let refused = |refusal: Refusal| refusal.blame("paths", "This cannot be simulated");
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
        let paying = totals.share_above(0.0).value * totals.count();
        check_cases(paying, "too few of the simulated years have a payment")
    }
}

impl Simulation for Years {
    type Summary = Amounts;

    fn cost(&self) -> f64 {
        self.totals.cost
    }

    fn chunk(&self, random: &mut Random, paths: usize) -> Amounts {
        Amounts::of(&self.totals.draw(random, paths))
    }

    fn estimate(&self, totals: &Amounts) -> Answer {
        totals.histogram.quantile(self.level)
    }

    fn report(&self, tally: &Tally<Amounts>, report: &mut ReportBuilder) {
        let values = &tally.summary.histogram;
        let found = tally.summary.measures(self.level, self.check_averages(values));
        report.headline(
            "simulated_quantile_premium",
            "Quantile premium, simulated",
            Money.of(found.quantile),
        );
        report.figure("simulated_tvar_premium", "TVaR premium, simulated", Money.of(found.tail_mean));
        report.figure("simulated_pure_premium", "Pure premium, simulated", Money.of(found.mean));
        report.overlay("quantile_premium", |chart| {
            let tails = Series::all_xs(chart.series()).into_iter();
            [Series::simulated("Simulated", tails.map(|tail| (tail, values.quantile(1.0 - tail))))]
        });
        tally.check_against("quantile_premium", Axis::new("Quantile premium", Money), report);
    }
}
