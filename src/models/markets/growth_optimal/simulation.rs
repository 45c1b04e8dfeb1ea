//! Paths of wealth under the best mix and a more careful one.

use super::inputs::{Claim, Inputs};
use super::market::Market;
use super::pricing::basic_prices;
use crate::finance::options::Side;
use crate::math::random::Random;
use crate::math::sampler::{Draws, Sampler};
use crate::math::{dot, expm1, powi};
use crate::report::Unit::{Number, Probability};
use crate::report::{Answer, Axis, Chart, Refusal, ReportBuilder};
use crate::simulation::{Simulation, Tally};
use crate::stats::{Fan, Moments, Share, check_cases, summary};

const MOST_DATES: u32 = 25;
/// The most that the mean square of one over the benchmark may be, beside its squared mean.
const WILDEST: f64 = 200.0;

/// Draws the returns of the first asset and of the best portfolio over a step.
pub struct Steps {
    sampler: Sampler,
    lognormal: Option<(f64, f64)>,
    share: f64,
    outcomes: Vec<[f64; 2]>,
}

impl Steps {
    pub fn new(market: &Market) -> Self {
        let places: Vec<(f64, f64)> = market
            .outcomes
            .iter()
            .enumerate()
            .map(|(place, outcome)| (place as f64, outcome.chance))
            .collect();
        Self {
            sampler: if market.lognormal.is_some() { Sampler::normal() } else { Sampler::of_points(&places) },
            lognormal: market.lognormal,
            share: market.best[0],
            outcomes: market
                .outcomes
                .iter()
                .map(|outcome| [outcome.gains[0], dot(&market.best, &outcome.gains)])
                .collect(),
        }
    }

    pub fn draws(&self) -> impl FnMut(&mut Random) -> [f64; 2] {
        let mut draws = Draws::new(&self.sampler);
        move |random| match (self.lognormal, draws.next(random)) {
            (Some((mean, deviation)), score) => {
                [1.0, self.share].map(|share| share * expm1(mean + deviation * score))
            }
            (None, place) => self.outcomes[place as usize],
        }
    }
}

pub struct Wealth {
    steps: Steps,
    /// The steps that the fans show.
    dates: Vec<u32>,
    fraction: f64,
    claim: Claim,
    strike: f64,
    /// The fair prices of the stock and the bond.
    basics: [f64; 2],
    is_tame: bool,
    has_formula: bool,
}

summary! {
    pub struct Paths {
        puts: Moments,
        exercised: Share,
        /// For the best mix and the careful one.
        halved: Vec<Share>,
        fans: Vec<Fan>,
    }
}

impl Wealth {
    pub fn new(inputs: &Inputs, market: &Market) -> Self {
        let count = inputs.steps.min(MOST_DATES);
        let spread =
            market.mean(|gains| 1.0 / powi(market.benchmark(gains), 2)) / powi(market.fairness(&[]), 2);
        Self {
            steps: Steps::new(market),
            dates: (0..=count).map(|date| date * inputs.steps / count).collect(),
            fraction: inputs.kelly_fraction,
            claim: inputs.claim,
            strike: inputs.strike,
            basics: basic_prices(market, inputs.steps),
            is_tame: powi(spread, inputs.steps) < WILDEST,
            has_formula: market.lognormal.is_some() || inputs.claim == Claim::Bond,
        }
    }
}

impl Simulation for Wealth {
    type Summary = Paths;

    fn cost(&self) -> f64 {
        8.0 * f64::from(self.dates[self.dates.len() - 1]) + 30.0 * self.dates.len() as f64
    }

    fn chunk(&self, random: &mut Random, paths: usize) -> Paths {
        let (mut draw, mut puts) = (self.steps.draws(), Vec::with_capacity(paths));
        let (mut halved, mut values) =
            (vec![Share::of([]); 2], [(); 2].map(|()| vec![Vec::with_capacity(paths); self.dates.len()]));
        for _ in 0..paths {
            let (mut stock, mut wealth, mut lowest, mut step) = (1.0, [1.0_f64; 2], [1.0_f64; 2], 0);
            for (place, date) in self.dates.iter().enumerate() {
                while step < *date {
                    let [own, best] = draw(random);
                    (stock, wealth, step) = (
                        stock * (1.0 + own),
                        [wealth[0] * (1.0 + best), wealth[1] * (1.0 + self.fraction * best)],
                        step + 1,
                    );
                    lowest = [0, 1].map(|mix| lowest[mix].min(wealth[mix]));
                }
                values.iter_mut().zip(wealth).for_each(|(dates, wealth)| dates[place].push(wealth));
            }
            halved.iter_mut().zip(lowest).for_each(|(share, lowest)| share.add(lowest <= 0.5));
            puts.push(Side::Put.payoff(stock, self.strike) / wealth[0]);
        }
        let exercised = Share::of(puts.iter().map(|put| *put > 0.0));
        Paths {
            puts: Moments::of(&puts),
            exercised,
            halved,
            fans: values.iter().map(|dates| Fan::of(dates)).collect(),
        }
    }

    /// Only the put is simulated, as the other parts have exact prices.
    fn estimate(&self, paths: &Paths) -> Answer {
        let ([_, stock, bond], Share { hits, trials }) = (self.claim.parts(self.strike), paths.exercised);
        if self.claim == Claim::Bond {
            return Ok(self.basics[1].into());
        }
        if !self.is_tame {
            return Err(Refusal::because("it rests on paths that are too rare to be simulated"));
        }
        check_cases(hits.min(trials - hits) as f64, "too few paths end on one side of the strike")?;
        Ok(paths.puts.mean()?.map(|put| put + dot(&[stock, bond], &self.basics)))
    }

    fn report(&self, tally: &Tally<Paths>, report: &mut ReportBuilder) {
        let label = format!("Fair price of the {}, simulated", self.claim.name());
        report.headline_if(
            !self.has_formula,
            "simulated_price",
            label,
            Number.of(self.estimate(&tally.summary)),
        );
        let times: Vec<f64> = self.dates.iter().copied().map(f64::from).collect();
        for (place, mix) in ["best", "careful"].into_iter().enumerate() {
            let chance = Probability.of(tally.summary.halved[place].estimate());
            report.figure(
                &format!("{mix}_halving"),
                format!("Chance that the {mix} mix halves by the last step"),
                chance,
            );
            report.chart(&format!("{mix}_wealth"), || {
                let (x, y) = (Axis::new("Steps", Number).whole(), Axis::new("Wealth", Number).log());
                Chart::of_series(
                    format!("Wealth under the {mix} mix"),
                    x,
                    y,
                    tally.summary.fans[place].series(&times),
                )
            });
        }
    }
}
