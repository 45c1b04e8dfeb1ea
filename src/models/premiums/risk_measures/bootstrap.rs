//! How far the chosen measure moves when the observed losses are resampled.

use super::{Measure, Terms};
use crate::math::random::Random;
use crate::report::Unit::{Money, Probability};
use crate::report::{Answer, Axis, Chart, Refusal, ReportBuilder, Style};
use crate::risk::measures::Risk;
use crate::simulation::{Simulation, Tally};
use crate::stats::{Amounts, Share, summary};

/// The work of sorting and measuring, for each loss, in draws.
const COST_OF_A_LOSS: f64 = 100.0;

pub struct Resamples {
    losses: Vec<f64>,
    measure: Measure,
    terms: Terms,
}

summary! {
    pub struct Resampled {
        values: Amounts,
        refused: Share,
    }
}

impl Resamples {
    pub fn new(losses: Vec<f64>, measure: Measure, terms: Terms) -> Self {
        Self { losses, measure, terms }
    }

    fn resampled_value(&self, random: &mut Random) -> Option<f64> {
        let count = self.losses.len();
        let draw = |_| self.losses[((random.uniform() * count as f64) as usize).min(count - 1)];
        let risk = Risk::of_sample(&(0..count).map(draw).collect::<Vec<_>>());
        Some(self.terms.value(self.measure, &risk).ok()?.value)
    }
}

impl Resampled {
    /// The resamples that have a value would be a biased choice of them all.
    fn complete(&self) -> Result<&Amounts, Refusal> {
        if self.refused.hits > 0 {
            return Err(Refusal::because("the measure has no value on some of the resamples"));
        }
        Ok(&self.values)
    }
}

impl Simulation for Resamples {
    type Summary = Resampled;

    fn cost(&self) -> f64 {
        COST_OF_A_LOSS * (self.losses.len() as f64 + 10.0)
    }

    fn chunk(&self, random: &mut Random, paths: usize) -> Resampled {
        let found: Vec<Option<f64>> = (0..paths).map(|_| self.resampled_value(random)).collect();
        let values: Vec<f64> = found.iter().map(|value| value.unwrap_or(0.0)).collect();
        Resampled { values: Amounts::of(&values), refused: Share::of(found.iter().map(Option::is_none)) }
    }

    fn estimate(&self, resampled: &Resampled) -> Answer {
        resampled.complete()?.moments.deviation()
    }

    fn report(&self, tally: &Tally<Resampled>, report: &mut ReportBuilder) {
        let values = tally.summary.complete();
        let point = |level: f64| values.clone().and_then(|values| values.histogram.quantile(level));
        report.figure(
            "bootstrap_error",
            "Standard error from the sample",
            Money.of(self.estimate(&tally.summary)),
        );
        report.figure("bootstrap_low", "Lower end of its 95% interval", Money.of(point(0.025)));
        report.figure("bootstrap_high", "Upper end of its 95% interval", Money.of(point(0.975)));
        report.warn("No resample can exceed the largest observed loss, so for a heavy tail the interval is too narrow.");

        let observed = report.estimate("risk_measure").map(|found| found.value);
        report.chart("bootstrap", || {
            let histogram = &values.ok()?.histogram;
            let (from, to) = (histogram.rough_quantile(0.001), histogram.rough_quantile(0.999));
            let bins = (to > from * (1.0 + 1e-9)).then(|| histogram.bins("Resamples", (from, to), 30))?;
            let (x, y) =
                (Axis::new(self.measure.title(), Money), Axis::new("Share of resamples", Probability));
            Some(
                Chart::of_series(
                    "The measure in resamples of the losses",
                    x,
                    y,
                    [bins.styled(Style::Columns)],
                )
                .rule("Observed", observed),
            )
        });
    }
}
