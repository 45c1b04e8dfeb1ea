//! Totals drawn event by event, for any number of lines.

use super::inputs::Linkage;
use super::losses::Sizes;
use super::shocks::Shocks;
use super::{chart_levels, level_name};
use crate::math::poisson::draw_poisson;
use crate::math::random::Random;
use crate::math::sampler::Sampler;
use crate::report::Unit::Money;
use crate::report::{Answer, Axis, Refusal, ReportBuilder, Series};
use crate::risk::copula::Shared;
use crate::risk::severity::sampler_of;
use crate::simulation::{Simulation, Tally};
use crate::stats::{Amounts, check_cases};

pub struct Years {
    shocks: Shocks,
    sizes: Sizes,
    level: f64,
    samplers: Vec<Sampler>,
    normal: Sampler,
}

impl Years {
    pub fn new(shocks: Shocks, sizes: Sizes, level: f64) -> Self {
        Self {
            samplers: sizes.laws.iter().map(sampler_of).collect(),
            shocks,
            sizes,
            level,
            normal: Sampler::normal(),
        }
    }

    fn draw_claims(&self, lines: &[usize], tails: &mut [f64], random: &mut Random) -> f64 {
        let sampler = |line: usize| &self.samplers[self.sizes.kinds[line]];
        if lines.len() < 2 || self.sizes.copula == Shared::Independent {
            return lines.iter().map(|line| sampler(*line).draw(random)).sum();
        }
        self.sizes.copula.draw_tails(&mut tails[..lines.len()], &self.normal, random);
        let claim = |(line, tail): (&usize, &f64)| {
            let tail = tail.clamp(1e-18, 1.0 - 1e-15);
            sampler(*line).exceeded_with(tail).unwrap_or_else(|| self.sizes.of(*line).upper_quantile(tail))
        };
        lines.iter().zip(tails.iter()).map(claim).sum()
    }

    fn draw_total(&self, random: &mut Random) -> f64 {
        let (mut total, mut lines, mut tails) = (0.0, Vec::new(), vec![0.0; self.shocks.lines.len()]);
        for event in &self.shocks.events {
            for _ in 0..draw_poisson(event.rate * self.shocks.horizon, random) {
                let shared = (self.shocks.linkage == Linkage::Comonotonic).then(|| random.uniform());
                lines.clear();
                lines.extend(
                    self.shocks
                        .places()
                        .filter(|line| shared.unwrap_or_else(|| random.uniform()) < event.chances[*line]),
                );
                total += self.draw_claims(&lines, &mut tails, random);
            }
        }
        total
    }

    fn check_mean(&self, paths: u32) -> Result<(), Refusal> {
        if self.sizes.own_cumulant(&self.shocks, 2).is_infinite() {
            return Err(Refusal::because("the claims have too heavy a tail for it to settle"));
        }
        check_cases(f64::from(paths) * self.shocks.expected_claims(), "too few paths have a claim")
    }

    /// A variance rests on about one path in every so many as the kurtosis.
    fn check_deviation(&self, paths: u32) -> Result<(), Refusal> {
        let [second, fourth] = [2, 4].map(|order| self.sizes.own_cumulant(&self.shocks, order));
        let cases = if fourth.is_finite() { f64::from(paths) * second * (second / fourth) } else { 0.0 };
        check_cases(cases / 10.0, "it rests on claims too rare for these paths")
    }
}

impl Simulation for Years {
    type Summary = Amounts;

    fn cost(&self) -> f64 {
        let of_claim = if self.sizes.copula == Shared::Independent { 3.0 } else { 30.0 };
        20.0 * self.shocks.events.len() as f64
            + self.shocks.expected_events() * (3 + self.shocks.lines.len()) as f64
            + of_claim * self.shocks.expected_claims()
    }

    fn chunk(&self, random: &mut Random, paths: usize) -> Amounts {
        Amounts::of(&(0..paths).map(|_| self.draw_total(random)).collect::<Vec<_>>())
    }

    fn estimate(&self, totals: &Amounts) -> Answer {
        totals.histogram.quantile(self.level)
    }

    fn report(&self, tally: &Tally<Amounts>, report: &mut ReportBuilder) {
        let (measures, level) =
            (tally.summary.measures(self.level, self.check_mean(tally.paths)), level_name(self.level));
        let is_alone = report.estimate("value_at_risk").is_none();
        report.headline_if(
            is_alone,
            "simulated_value_at_risk",
            format!("Simulated VaR {level}"),
            Money.of(measures.quantile),
        );
        report.headline_if(
            is_alone,
            "simulated_tail_value_at_risk",
            format!("Simulated TVaR {level}"),
            Money.of(measures.tail_mean),
        );
        report.figure(
            "simulated_deviation",
            "Simulated standard deviation",
            Money.of(self.check_deviation(tally.paths).and(measures.deviation)),
        );
        let quantiles = || {
            chart_levels(self.level).into_iter().map(|level| (level, tally.summary.histogram.quantile(level)))
        };
        report.overlay("loss_quantiles", |_| [Series::simulated("Simulated", quantiles())]);
        tally.check_against("value_at_risk", Axis::new("Value at risk", Money), report);
    }
}
