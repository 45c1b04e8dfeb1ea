//! Drawing paths, and summing up a chunk of them.

use super::account::{Events, Exposures, Outcome, Step};
use super::study::Study;
use crate::math::random::Random;
use crate::math::sampler::Sampler;
use crate::risk::arrivals::{Algorithm, Arrived, Generator, PremiumBasis};
use crate::risk::severity::sampler_of;
use crate::stats::{Fan, Histogram, Moments, Share, summary};

/// The work of sorting one path's value on one date into the fan, in draws.
const SORTING_COST: f64 = 10.0;

pub struct Paths {
    pub study: Study,
    pub seed: u32,
    generator: Generator,
    claims: Sampler,
}

summary! {
    /// How the paths of one account end.
    pub struct Endings {
        pub ruined: Share,
        pub surplus: Moments,
        pub surplus_spread: Histogram,
        pub ruin_time: Moments,
        pub deficit: Moments,
        pub deficit_spread: Histogram,
        pub dividends: Moments,
        pub paying: Share,
    }
}

summary! {
    /// The gross account, on the same claims as the net one.
    pub struct Comparison {
        pub gross: Endings,
        pub only_gross_ruined: Share,
        pub only_net_ruined: Share,
    }
}

summary! {
    pub struct Simulated {
        pub net: Endings,
        pub comparison: Option<Comparison>,
        pub fan: Fan,
        /// Of every path, with infinity for one that survives.
        pub ruin_times: Histogram,
        /// By each of the dates.
        pub ruined_by: Vec<Share>,
        pub claim_count: Moments,
    }
}

impl Paths {
    pub fn new(study: Study, algorithm: Algorithm, seed: u32) -> Self {
        let (generator, claims) = (Generator::new(&study.arrivals, algorithm), sampler_of(study.claims()));
        Self { study, seed, generator, claims }
    }

    /// The work of a path, in draws.
    pub fn work(&self) -> f64 {
        let Study { arrivals, net, gross, dates, .. } = &self.study;
        let is_drawn = self.study.premium_basis == PremiumBasis::Drawn;
        let priced = if is_drawn { self.generator.typical_spell() } else { arrivals.expected() };
        // Interest takes an exponential at each step, as the discounted exposure does.
        let interest = if net.account.force > 0.0 { 6.0 } else { 0.0 };
        let mut per_step = 1.0 + priced.discounted(net.account.force).cost() + interest;
        if gross.is_some() {
            per_step += 2.0 + priced.cost();
        }
        self.generator.cost(self.claims.cost() + per_step) + dates.len() as f64 * (per_step + SORTING_COST)
    }

    /// Shows so many paths to `visit`, one after another.
    pub fn draw(&self, random: &mut Random, paths: usize, mut visit: impl FnMut(Events, &Arrived)) {
        let (mut next_path, expected) = (self.generator.paths(), [self.study.arrivals.expected()]);
        let (mut arrived, mut amounts) = (Arrived::default(), Vec::new());
        for _ in 0..paths {
            next_path(random, &mut arrived);
            amounts.resize(arrived.times.len(), 0.0);
            self.claims.fill(random, &mut amounts);
            let priced: &[_] = match self.study.premium_basis {
                PremiumBasis::Expected => &expected,
                PremiumBasis::Drawn => &arrived.spells,
            };
            visit(
                Events { times: &arrived.times, amounts: &amounts, dates: &self.study.dates, priced },
                &arrived,
            );
        }
    }

    pub fn simulate(&self, random: &mut Random, paths: usize) -> Simulated {
        let Study { net, gross, dates, .. } = &self.study;
        let mut by_date: Vec<Vec<f64>> = dates.iter().map(|_| Vec::with_capacity(paths)).collect();
        let (mut nets, mut grosses, mut counts) = (Vec::new(), Vec::new(), Vec::new());
        let mut exposures = Exposures::default();
        self.draw(random, paths, |events, _| {
            nets.push(net.account.follow(events, &mut exposures, |step| {
                if let Step::Date { index, surplus } = step {
                    by_date[index].push(surplus);
                }
            }));
            grosses.extend(gross.as_ref().map(|gross| gross.account.follow(events, &mut exposures, |_| ())));
            counts.push(events.times.len() as f64);
        });
        let ruin_times: Vec<f64> = nets.iter().map(Outcome::time_of_ruin).collect();
        let ruined_by = |date: &f64| Share::of(ruin_times.iter().map(|time| time <= date));
        Simulated {
            net: Endings::of(&nets),
            comparison: gross.is_some().then(|| Comparison::of(&grosses, &nets)),
            fan: Fan::of(&by_date),
            ruin_times: Histogram::of(&ruin_times),
            ruined_by: dates.iter().map(ruined_by).collect(),
            claim_count: Moments::of(&counts),
        }
    }
}

impl Endings {
    fn of(outcomes: &[Outcome]) -> Self {
        let ruins = || outcomes.iter().filter_map(|outcome| outcome.ruin);
        let (times, deficits): (Vec<f64>, Vec<f64>) = ruins().map(|ruin| (ruin.time, ruin.deficit)).unzip();
        let (surpluses, dividends): (Vec<f64>, Vec<f64>) =
            outcomes.iter().map(|outcome| (outcome.surplus, outcome.dividends)).unzip();
        Self {
            ruined: Share::of(outcomes.iter().map(|outcome| outcome.ruin.is_some())),
            surplus: Moments::of(&surpluses),
            surplus_spread: Histogram::of(&surpluses),
            ruin_time: Moments::of(&times),
            deficit: Moments::of(&deficits),
            deficit_spread: Histogram::of(&deficits),
            dividends: Moments::of(&dividends),
            paying: Share::of(dividends.iter().map(|paid| *paid > 0.0)),
        }
    }
}

impl Comparison {
    fn of(grosses: &[Outcome], nets: &[Outcome]) -> Self {
        let ruined_alone = |own: &[Outcome], others: &[Outcome]| {
            Share::of(own.iter().zip(others).map(|(own, other)| own.ruin.is_some() && other.ruin.is_none()))
        };
        Self {
            gross: Endings::of(grosses),
            only_gross_ruined: ruined_alone(grosses, nets),
            only_net_ruined: ruined_alone(nets, grosses),
        }
    }
}
