//! Triangles drawn in both worlds, and the chain ladder's error on each.

use super::inputs::Law;
use super::truth::Truth;
use crate::math::gamma::draw_gamma;
use crate::math::random::Random;
use crate::math::sampler::Sampler;
use crate::math::{exp, ln1p};
use crate::report::Unit::{Fraction, Money, Probability};
use crate::report::format::percent;
use crate::report::{Answer, Axis, Chart, Refusal, ReportBuilder, Series, Style, Table};
use crate::risk::reserving::origin_axis;
use crate::risk::tweedie::Tweedie;
use crate::simulation::{Simulation, Tally};
use crate::stats::{Histogram, Moments, Share, check_cases, summary};

/// A cell with a larger gamma shape is its mean, to the digits that matter.
const LARGEST_SHAPE: f64 = 1e20;

pub struct Experiment {
    truth: Truth,
    law: Law,
    /// The means of each factor's denominator and numerator.
    sums: Vec<(f64, f64)>,
    /// The true product of the factors from each step onward.
    onward: Vec<f64>,
    paid: Vec<f64>,
    shapes: Vec<Vec<f64>>,
    normal: Sampler,
}

summary! {
    pub struct World {
        /// By origin, and then in total. A triangle that has no forecast counts as no error.
        errors: Vec<Moments>,
        kept: Share,
    }
}

summary! {
    pub struct Worlds {
        independent: World,
        mack: World,
        forecasts: Histogram,
    }
}

/// What the chain ladder makes of one triangle.
struct Trial {
    errors: Vec<f64>,
    /// `None` if a factor has a denominator of zero.
    forecast: Option<f64>,
}

impl World {
    fn of(trials: &[Trial]) -> Self {
        let origins = trials[0].errors.len();
        let errors = |origin: usize| trials.iter().map(|trial| trial.errors[origin]).collect::<Vec<_>>();
        let totals = trials.iter().map(|trial| trial.errors.iter().sum()).collect();
        let errors = (0..origins).map(errors).chain([totals]).map(|errors| Moments::of(&errors)).collect();
        Self { errors, kept: Share::of(trials.iter().map(|trial| trial.forecast.is_some())) }
    }

    /// Among the triangles that have a forecast.
    fn bias(&self, place: usize) -> Answer {
        check_cases(self.kept.hits as f64, "too few triangles have a forecast")?;
        let error = self.errors[place].mean()?;
        Ok(if self.kept.hits == self.kept.trials {
            error
        } else {
            error.join(self.kept.estimate(), |error, kept| error / kept)
        })
    }
}

impl Experiment {
    pub fn new(truth: Truth, law: Law) -> Self {
        let sums = truth.sums();
        let mut onward = vec![1.0; sums.len() + 1];
        (0..sums.len()).rev().for_each(|step| onward[step] = onward[step + 1] * sums[step].1 / sums[step].0);
        let paid = truth.triangle.origins().map(|origin| truth.paid(origin)).collect();
        let shapes =
            truth.means.iter().map(|row| row.iter().map(|mean| truth.shape(*mean)).collect()).collect();
        Self { truth, law, sums, onward, paid, shapes, normal: Sampler::normal() }
    }

    fn draw_cell(&self, mean: f64, shape: f64, random: &mut Random) -> f64 {
        if !(f64::MIN_POSITIVE..LARGEST_SHAPE).contains(&shape) {
            return mean;
        }
        match self.law {
            Law::Gamma => mean * draw_gamma(shape, &self.normal, random) / shape,
            Law::Poisson => Tweedie { mean, dispersion: mean / shape, power: 1.0 }.draw(&self.normal, random),
            Law::Lognormal => {
                let variance = ln1p(1.0 / shape);
                mean * exp(variance.sqrt() * self.normal.draw(random) - variance / 2.0)
            }
        }
    }

    /// Each factor's denominator and numerator, and each origin's latest amount.
    fn draw_triangle(&self, is_mack: bool, random: &mut Random) -> (Vec<(f64, f64)>, Vec<f64>) {
        let (mut sums, mut latest) = (vec![(0.0, 0.0); self.sums.len()], Vec::with_capacity(self.paid.len()));
        for (origin, (means, shapes)) in self.truth.means.iter().zip(&self.shapes).enumerate() {
            let mut amount = self.draw_cell(means[0], shapes[0], random);
            for (step, sum) in sums.iter_mut().enumerate().take(self.truth.triangle.latest_lag(origin)) {
                sum.0 += amount;
                amount += if is_mack {
                    let mean = amount * (self.sums[step].1 / self.sums[step].0 - 1.0);
                    self.draw_cell(mean, self.truth.shape(mean), random)
                } else {
                    self.draw_cell(means[step + 1], shapes[step + 1], random)
                };
                sum.1 += amount;
            }
            latest.push(amount);
        }
        (sums, latest)
    }

    /// Two terms with a mean of zero are taken off each error, and with them most of its noise: the part
    /// that is linear in the cells, and the luck of the origin's own latest amount, which its factors do not share.
    fn trial(&self, is_mack: bool, random: &mut Random) -> Trial {
        let (sums, latest) = self.draw_triangle(is_mack, random);
        let needed = self.truth.triangle.first_needed_step();
        let is_kept = sums[needed..].iter().all(|(below, _)| *below > 0.0);
        let (mut products, mut linear) = (vec![1.0; sums.len() + 1], vec![0.0; sums.len() + 1]);
        for (step, (&(below, above), &(true_below, true_above))) in
            sums.iter().zip(&self.sums).enumerate().rev()
        {
            products[step] =
                products[step + 1] * if below > 0.0 { above / below } else { true_above / true_below };
            linear[step] = linear[step + 1] + above / true_above - below / true_below;
        }
        let start = |origin: usize| self.truth.triangle.latest_lag(origin);
        let error = |origin: usize| {
            let (lag, paid) = (start(origin), self.paid[origin]);
            let luck = (latest[origin] - paid) * (products[lag] - 1.0);
            let error = if is_kept { paid * (products[lag] - self.onward[lag]) } else { -luck };
            error - paid * self.onward[lag] * linear[lag]
        };
        let origins = || self.truth.triangle.origins();
        let forecast = origins().map(|origin| latest[origin] * (products[start(origin)] - 1.0)).sum::<f64>();
        Trial { errors: origins().map(error).collect(), forecast: Some(forecast).filter(|_| is_kept) }
    }

    /// A mean can be simulated only where the variance is finite.
    fn bias(&self, worlds: &Worlds, is_mack: bool, place: usize) -> Answer {
        let first_cells = |step| self.truth.giving(step).map(|origin| self.shapes[origin][0]).sum::<f64>();
        let limit = match is_mack {
            // There a row that starts near zero stays near zero.
            true => (0..self.sums.len())
                .map(|step| first_cells(step) / (self.sums.len() - step).min(2) as f64)
                .fold(f64::INFINITY, f64::min),
            false => self.truth.moment_limit(),
        };
        match limit {
            _ if self.law != Law::Gamma => {}
            ..=1.0 if !is_mack => {
                return Err(Refusal::because(
                    "a denominator is so often near zero that the bias is infinite",
                ));
            }
            ..=2.0 => {
                return Err(Refusal::because(
                    "a denominator is too often near zero for an average to settle",
                ));
            }
            _ => {}
        }
        if is_mack { worlds.mack.bias(place) } else { worlds.independent.bias(place) }
    }

    fn series(&self, worlds: &Worlds) -> [Series; 2] {
        let (_, places) = origin_axis(&self.truth.triangle);
        [("Simulated, independent cells", false), ("Simulated, Mack's world", true)].map(
            |(label, is_mack)| {
                let found = places
                    .iter()
                    .enumerate()
                    .map(|(origin, place)| (*place, self.bias(worlds, is_mack, origin)));
                Series::simulated(label, found).styled(Style::Points)
            },
        )
    }

    fn distribution(&self, forecasts: &Histogram) -> Option<Chart> {
        let [from, to] = [0.001, 0.995].map(|level| forecasts.rough_quantile(level));
        let bins = (from < to).then(|| forecasts.bins("Triangles", (from, to), 50).styled(Style::Columns))?;
        let (x, y) = (
            Axis::new("The chain ladder's reserve", Money),
            Axis::new("Share of the triangles", Probability),
        );
        Some(
            Chart::of_series("How the forecasts scatter", x, y, [bins])
                .rule("True reserve", self.truth.total_reserve()),
        )
    }

    fn add_columns(&self, worlds: &Worlds, table: &mut Table) {
        *table =
            table.clone().with_columns(Money, ["Simulated, independent cells", "Simulated, Mack's world"]);
        for (place, row) in table.rows.iter_mut().enumerate() {
            row.extend([false, true].map(|is_mack| Money.of(self.bias(worlds, is_mack, place)).into()));
        }
    }
}

impl Simulation for Experiment {
    type Summary = Worlds;

    fn cost(&self) -> f64 {
        200.0 + 60.0 * self.truth.past().count() as f64
    }

    fn chunk(&self, random: &mut Random, paths: usize) -> Worlds {
        let pair = |_| (self.trial(false, random), self.trial(true, random));
        let (independent, mack): (Vec<Trial>, Vec<Trial>) = (0..paths).map(pair).unzip();
        let forecasts: Vec<f64> =
            independent.iter().filter_map(|trial| trial.forecast).filter(|found| found.is_finite()).collect();
        Worlds {
            independent: World::of(&independent),
            mack: World::of(&mack),
            forecasts: Histogram::of(&forecasts),
        }
    }

    fn estimate(&self, worlds: &Worlds) -> Answer {
        self.bias(worlds, false, self.paid.len())
    }

    fn report(&self, tally: &Tally<Worlds>, report: &mut ReportBuilder) {
        let (worlds, reserve) = (&tally.summary, self.truth.total_reserve());
        let derived = |function: &dyn Fn(f64) -> f64| self.estimate(worlds).map(|bias| bias.map(function));
        let share = super::share_of(reserve).and_then(|_| derived(&|bias| bias / reserve));
        report.headline("bias", "Simulated bias", Money.of(self.estimate(worlds)));
        report.headline("bias_share", "As a share of the reserve", Fraction.of(share));
        report.headline(
            "mean_forecast",
            "Mean chain-ladder reserve",
            Money.of(derived(&|bias| reserve + bias)),
        );
        report.figure(
            "mack_bias",
            "Simulated bias in Mack's world",
            Money.of(self.bias(worlds, true, self.paid.len())),
        );
        let lost = worlds.independent.kept.estimate().map(|kept| 1.0 - kept);
        report.figure("discarded", "Triangles with no forecast", Probability.of(lost));
        if lost.value > 0.0 {
            report.warn(format!(
                "In {} of the triangles a factor has a denominator of zero. The simulated bias is that of the others.",
                percent(lost.value)
            ));
        }
        report.overlay("bias_by_origin", |_| self.series(worlds));
        report.amend("by_origin", |table| self.add_columns(worlds, table));
        report.chart("forecasts", || self.distribution(&worlds.forecasts));
    }
}
