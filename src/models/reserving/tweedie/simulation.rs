//! A parametric bootstrap. Each path draws the past from the fit, fits again, and draws the future from that.

use super::fit::Fit;
use super::payments::Payments;
use super::study::Study;
use crate::math::random::Random;
use crate::math::sampler::Sampler;
use crate::report::Unit::{Money, Probability};
use crate::report::format::{self, percent};
use crate::report::{Answer, Axis, Chart, Refusal, ReportBuilder, Style};
use crate::risk::tweedie::Tweedie;
use crate::simulation::{Simulation, Tally};
use crate::stats::two_way::{Entry, TwoWay};
use crate::stats::{Amounts, Share, summary};

/// With more of the paths lost than this, the rest are no fair sample.
const MOST_FAILURES: f64 = 0.01;
/// A bootstrap error so many times the formula's comes from a few paths.
const WILD: f64 = 2.5;

pub struct Bootstrap {
    payments: Payments,
    fit: Fit,
    dispersion: f64,
    level: f64,
    normal: Sampler,
}

summary! {
    pub struct Outcomes {
        reserves: Amounts,
        failed: Share,
    }
}

impl Bootstrap {
    pub fn new(study: Study, level: f64) -> Result<Self, Refusal> {
        let fit = study.fit()?.clone();
        Ok(Self {
            fit,
            dispersion: study.dispersion?,
            payments: study.payments,
            level,
            normal: Sampler::normal(),
        })
    }

    /// For each unit of volume.
    fn draw_cell(&self, mean: f64, volume: f64, random: &mut Random) -> f64 {
        Tweedie { mean, dispersion: self.dispersion / volume, power: self.fit.power }
            .draw(&self.normal, random)
    }

    fn draw_reserve(&self, random: &mut Random) -> Option<f64> {
        let redrawn = |(entry, mean): (&Entry, f64)| Entry {
            response: self.draw_cell(mean, entry.weight, random),
            ..*entry
        };
        let past: Vec<Entry> = self.fit.cells().map(redrawn).collect();
        let refitted = TwoWay::fit(&past, self.payments.size(), self.fit.power).ok()?;
        let paid = |(origin, lag): (usize, usize)| {
            let volume = self.payments.volumes[origin];
            volume * self.draw_cell(refitted.mean(origin, lag), volume, random)
        };
        Some(self.payments.future().map(paid).sum()).filter(|reserve: &f64| reserve.is_finite())
    }

    fn distribution(&self, reserves: &Amounts) -> Option<Chart> {
        let [from, to] = [0.0005, 0.999].map(|level| reserves.histogram.rough_quantile(level));
        let bins =
            (from < to).then(|| reserves.histogram.bins("Paths", (from, to), 50).styled(Style::Columns))?;
        let (x, y) = (Axis::new("Still to be paid", Money), Axis::new("Share of the paths", Probability));
        let reserve = self.fit.reserve(&self.payments, self.payments.triangle.origins());
        Some(Chart::of_series("The bootstrap's distribution", x, y, [bins]).rule("Reserve", reserve))
    }
}

impl Outcomes {
    fn check(&self) -> Result<(), Refusal> {
        match self.failed.estimate().value {
            ..=MOST_FAILURES => Ok(()),
            share => Err(Refusal(format!("on {} of the paths the model has no fit", percent(share)))),
        }
    }
}

impl Simulation for Bootstrap {
    type Summary = Outcomes;

    fn cost(&self) -> f64 {
        let (origins, lags) = self.payments.size();
        let parameters = (origins + lags) as f64;
        200.0 * (origins * lags) as f64 + parameters * parameters * parameters / 4.0
    }

    fn chunk(&self, random: &mut Random, paths: usize) -> Outcomes {
        let drawn: Vec<Option<f64>> = (0..paths).map(|_| self.draw_reserve(random)).collect();
        let reserves: Vec<f64> = drawn.iter().flatten().copied().collect();
        Outcomes { reserves: Amounts::of(&reserves), failed: Share::of(drawn.iter().map(Option::is_none)) }
    }

    fn estimate(&self, outcomes: &Outcomes) -> Answer {
        outcomes.check().and_then(|()| outcomes.reserves.histogram.quantile(self.level))
    }

    fn report(&self, tally: &Tally<Outcomes>, report: &mut ReportBuilder) {
        let (outcomes, level) = (&tally.summary, format::number(self.level, Probability));
        let formula =
            self.fit.variances(&self.payments, self.payments.triangle.origins(), self.dispersion).total();
        let is_wild = outcomes
            .reserves
            .moments
            .deviation()
            .is_ok_and(|found| found.interval().1 > WILD * formula.sqrt() && tally.paths >= 100);
        if is_wild {
            report.warn("On some paths the fit rests on next to nothing, and its reserve runs away. Do not trust the bootstrap's tail.");
        }
        let averages = if is_wild {
            Err(Refusal::because("a few runaway paths would decide it"))
        } else {
            outcomes.check()
        };
        let measures = outcomes.reserves.measures(self.level, averages);
        report.headline(
            "bootstrap_quantile",
            format!("Bootstrap, {level} point"),
            Money.of(self.estimate(outcomes)),
        );
        report.figure("bootstrap_mean", "Bootstrap mean", Money.of(measures.mean));
        report.figure("bootstrap_error", "Bootstrap prediction error", Money.of(measures.deviation));
        report.figure("bootstrap_tail_mean", format!("Bootstrap TVaR {level}"), Money.of(measures.tail_mean));
        report.chart("bootstrap", || {
            outcomes.check().ok().and_then(|()| self.distribution(&outcomes.reserves))
        });
    }
}
