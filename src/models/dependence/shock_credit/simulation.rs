//! Years drawn shock by shock and group by group, never firm by firm.

use super::inputs::Counting;
use super::portfolio::{Group, Portfolio};
use crate::math::binomial::draw_binomial;
use crate::math::poisson::draw_poisson;
use crate::math::random::Random;
use crate::math::sampler::Sampler;
use crate::report::Unit::{Money, Number, Probability};
use crate::report::{Answer, Axis, Chart, Refusal, ReportBuilder, Style, format};
use crate::simulation::{Simulation, Tally};
use crate::stats::{Amounts, check_cases, summary};

pub struct Years {
    pub portfolio: Portfolio,
    pub counting: Counting,
    pub level: f64,
    pub normal: Sampler,
}

summary! {
    pub struct Outcomes {
        defaults: Amounts,
        losses: Amounts,
    }
}

impl Years {
    fn draw_defaults(&self, group: &Group, shocks: [f64; 2], random: &mut Random) -> f64 {
        if self.counting == Counting::Firms {
            return draw_binomial(group.firms, group.default_chance(shocks), &self.normal, random);
        }
        let own = draw_poisson(group.firms * group.own_rate, random) as f64;
        own + (0..2)
            .map(|side| draw_binomial(group.firms * shocks[side], group.chances[side], &self.normal, random))
            .sum::<f64>()
    }

    /// The defaults, and the loss.
    fn draw_year(&self, random: &mut Random) -> (f64, f64) {
        let globals = draw_poisson(self.portfolio.global_rate, random) as f64;
        let shocks: Vec<f64> =
            self.portfolio.sectors.iter().map(|(_, rate)| draw_poisson(*rate, random) as f64).collect();
        self.portfolio.groups.iter().fold((0.0, 0.0), |(count, loss), group| {
            let defaults = self.draw_defaults(group, [shocks[group.sector], globals], random);
            (count + defaults, loss + defaults * group.exposure)
        })
    }

    /// A rare shock can make most of a shortfall, and the interval knows nothing of one that has hardly been met.
    fn check_shocks(&self, paths: u32) -> Result<(), Refusal> {
        let variance = self.portfolio.variance(Counting::Events, |_| 1.0);
        let weighty = self.portfolio.shocks().into_iter().filter(|shock| shock.variance() > 0.01 * variance);
        check_cases(
            weighty.map(|shock| shock.rate).fold(1.0, f64::min) * f64::from(paths),
            "too few years have met the rarest shock",
        )
    }

    fn loss_chart(&self, losses: &Amounts) -> Option<Chart> {
        let (from, to) =
            (losses.histogram.rough_quantile(0.0005), losses.histogram.rough_quantile(self.level.max(0.999)));
        let bins =
            (from < to).then(|| losses.histogram.bins("Years", (from, to), 50).styled(Style::Columns))?;
        let chart = Chart::of_series(
            "The year's loss",
            Axis::new("Loss", Money),
            Axis::new("Share of the years", Probability),
            [bins],
        );
        Some(chart.rule("Quantile", losses.histogram.rough_quantile(self.level)))
    }
}

impl Simulation for Years {
    type Summary = Outcomes;

    fn cost(&self) -> f64 {
        20.0 * self.portfolio.sectors.len() as f64 + 150.0 * self.portfolio.groups.len() as f64
    }

    fn chunk(&self, random: &mut Random, paths: usize) -> Outcomes {
        let (defaults, losses): (Vec<f64>, Vec<f64>) = (0..paths).map(|_| self.draw_year(random)).unzip();
        Outcomes { defaults: Amounts::of(&defaults), losses: Amounts::of(&losses) }
    }

    fn estimate(&self, outcomes: &Outcomes) -> Answer {
        outcomes.defaults.histogram.quantile(self.level)
    }

    fn report(&self, tally: &Tally<Outcomes>, report: &mut ReportBuilder) {
        let (outcomes, level) = (&tally.summary, format::number(self.level, Probability));
        let (defaults, is_alone) = (
            outcomes.defaults.measures(self.level, self.check_shocks(tally.paths)),
            report.estimate("quantile").is_none(),
        );
        report.headline_if(
            is_alone,
            "simulated_quantile",
            format!("Simulated {level} quantile"),
            Number.of(defaults.quantile),
        );
        report.headline_if(is_alone, "simulated_shortfall", "Simulated TVaR", Number.of(defaults.tail_mean));
        if self.portfolio.has_exposures() {
            let losses = outcomes.losses.measures(self.level, self.check_shocks(tally.paths));
            report.headline(
                "loss_quantile",
                format!("{level} quantile of the loss"),
                Money.of(losses.quantile),
            );
            report.figure("loss_shortfall", "TVaR of the loss", Money.of(losses.tail_mean));
            report.chart("losses", || self.loss_chart(&outcomes.losses));
        }
        tally.check_against("quantile", Axis::new("Quantile of the defaults", Number), report);
    }
}
