//! The three designs on the same random returns.

use super::Inputs;
use super::plan::{Design, Plan, Year};
use super::spread;
use crate::math::expm1;
use crate::math::random::Random;
use crate::math::sampler::{Draws, Sampler};
use crate::report::{Answer, ReportBuilder};
use crate::simulation::{Simulation, Tally};
use crate::stats::{Fan, Histogram, Share, summary};

const LONGEST_RUN: usize = 15;
/// A smaller fall or shortfall is rounding.
const ROUNDING: f64 = 1e-10;

pub struct Market {
    drift: f64,
    volatility: f64,
    pub generations: usize,
    normal: Sampler,
}

impl Market {
    pub fn new(inputs: &Inputs) -> Self {
        Self {
            drift: inputs.stock_drift,
            volatility: inputs.stock_volatility,
            generations: inputs.generations as usize,
            normal: Sampler::normal(),
        }
    }

    pub fn scores(&self) -> Draws<'_> {
        Draws::new(&self.normal)
    }

    pub fn returns(&self, scores: &mut Draws, random: &mut Random) -> Vec<f64> {
        (0..self.generations).map(|_| expm1(self.drift + self.volatility * scores.next(random))).collect()
    }
}

pub struct Generations {
    pub market: Market,
    plans: [Plan; 3],
}

summary! {
    pub struct Outcomes {
        /// By generation.
        pub mean_credited: Fan,
        /// For the generations that are tabulated.
        pub benefits: Fan,
        /// After each retirement but the last.
        pub funding: Fan,
        /// That at least 1, 2, … generations get nothing.
        pub empty: Vec<Share>,
        /// That some generation gets less than its account.
        pub short: Share,
        /// That one gets less than half of it, and that the accounts are ever cut to nothing.
        pub halved: Share,
        pub wiped: Share,
        /// The assets after the last benefit.
        pub left: Histogram,
        /// That there is a run of exactly 1, 2, … falls in the credited return, and in its mean.
        pub falls: Vec<Vec<Share>>,
    }
}

impl Generations {
    pub fn new(inputs: &Inputs) -> Self {
        Self { market: Market::new(inputs), plans: Design::ALL.map(|design| Plan::new(inputs, design)) }
    }

    /// From 0.
    pub fn tabulated(&self) -> Vec<usize> {
        let count = self.market.generations;
        let stride = count.div_ceil(8);
        (0..count).filter(|place| *place == 0 || (count - 1 - place).is_multiple_of(stride)).collect()
    }

    fn outcomes(&self, paths: &[Vec<Year>]) -> Outcomes {
        let count = self.market.generations;
        let fan = |places: Vec<usize>, value: fn(&Year) -> f64| {
            Fan::of(
                &places
                    .into_iter()
                    .map(|place| paths.iter().map(|path| value(&path[place])).collect())
                    .collect::<Vec<_>>(),
            )
        };
        let empty: Vec<usize> =
            paths.iter().map(|path| path.iter().filter(|year| year.benefit <= 0.0).count()).collect();
        let falls = |value: fn(&Year) -> f64| {
            let found: Vec<u128> = paths.iter().map(|path| run_lengths(path, value)).collect();
            (1..count.min(LONGEST_RUN + 1))
                .map(|length| Share::of(found.iter().map(|lengths| lengths >> length & 1 == 1)))
                .collect()
        };
        Outcomes {
            mean_credited: fan((0..count).collect(), |year| year.mean_credited),
            benefits: fan(self.tabulated(), |year| year.benefit),
            // With the accounts wiped out, any assets cover them many times over.
            funding: fan((0..count - 1).collect(), |year| year.funding.unwrap_or(f64::INFINITY).min(10.0)),
            empty: (1..count).map(|least| Share::of(empty.iter().map(|empty| *empty >= least))).collect(),
            short: Share::of(
                paths
                    .iter()
                    .map(|path| path.iter().any(|year| year.benefit < year.account * (1.0 - ROUNDING))),
            ),
            halved: Share::of(
                paths.iter().map(|path| path.iter().any(|year| year.benefit < year.account / 2.0)),
            ),
            wiped: Share::of(paths.iter().map(|path| path.iter().any(|year| year.credited <= -1.0))),
            left: Histogram::of(&paths.iter().map(|path| path[count - 1].assets_left()).collect::<Vec<_>>()),
            falls: vec![falls(|year| year.credited), falls(|year| year.mean_credited)],
        }
    }
}

/// A bit for each length that a run of falls has.
fn run_lengths(path: &[Year], value: fn(&Year) -> f64) -> u128 {
    let runs = path.chunk_by(|earlier, later| value(later) < value(earlier) - ROUNDING);
    runs.fold(0, |lengths, run| lengths | 1 << (run.len() - 1))
}

impl Simulation for Generations {
    /// For each design.
    type Summary = Vec<Outcomes>;
    const LEADS: bool = true;

    fn cost(&self) -> f64 {
        150.0 * self.market.generations as f64
    }

    fn chunk(&self, random: &mut Random, paths: usize) -> Self::Summary {
        let mut scores = self.market.scores();
        let returns: Vec<Vec<f64>> = (0..paths).map(|_| self.market.returns(&mut scores, random)).collect();
        let of_plan =
            |plan: &Plan| self.outcomes(&returns.iter().map(|returns| plan.run(returns)).collect::<Vec<_>>());
        self.plans.iter().map(of_plan).collect()
    }

    fn estimate(&self, outcomes: &Self::Summary) -> Answer {
        Ok(outcomes[0].halved.estimate())
    }

    fn report(&self, tally: &Tally<Self::Summary>, report: &mut ReportBuilder) {
        spread::add(report, self, &tally.summary);
    }
}
