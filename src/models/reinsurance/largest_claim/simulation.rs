//! One set of claims for every arrangement, capital, loading and horizon.

use super::effect::{Effect, Ruin, WITH};
use super::treaties::{Arrangement, Case, Cover};
use super::{Inputs, results};
use crate::math::grid::linear;
use crate::math::random::Random;
use crate::math::sampler::{Draws, Sampler};
use crate::math::{exp, expm1_ratio};
use crate::report::{Answer, ReportBuilder};
use crate::risk::arrivals::{Algorithm, Arrivals, Arrived, Generator, Intensity, Kind};
use crate::risk::measures::Risk;
use crate::risk::severity::sampler_of;
use crate::simulation::{Simulation, Tally};
use crate::stats::{Moments, Share, summary};

/// The capitals that are followed, as multiples of the inputs' own.
const MULTIPLES: [f64; CAPITALS] = [0.0, 0.5, 1.0, 2.0, 3.0, 5.0, 7.0, 10.0];
pub const CAPITALS: usize = 8;
const TIME_STEPS: usize = 40;
/// The work of following one claim through every case, and of summarising one path, in draws.
const CLAIM_COST: f64 = 25.0;
const PATH_COST: f64 = 400.0;

pub struct Paths {
    /// The inputs' own comes first.
    pub cases: Vec<Case>,
    pub capitals: [f64; CAPITALS],
    /// The place of the inputs' own capital.
    pub chosen: usize,
    pub dividend: f64,
    discount_rate: f64,
    arrivals: Generator,
    amounts: Sampler,
}

summary! {
    pub struct Outcomes {
        /// By case, then treaty, then capital.
        effects: Vec<Effect>,
        /// The rest are for the inputs' own case and capital, by arrangement.
        pub ruined_by_date: Vec<Vec<Share>>,
        pub closing_surplus: Vec<Moments>,
    }
}

#[derive(Default)]
pub struct Claims {
    arrived: Arrived,
    pub amounts: Vec<f64>,
}

/// The running totals under one cover, kept for the next case that has the same.
#[derive(Default)]
struct Retained {
    cover: Option<Cover>,
    totals: Vec<f64>,
}

type Ruins = [Option<Ruin>; CAPITALS];

impl Claims {
    pub fn times(&self) -> &[f64] {
        &self.arrived.times
    }
}

impl Retained {
    fn under(&mut self, cover: Cover, amounts: &[f64]) -> &[f64] {
        if self.cover.replace(cover) != Some(cover) {
            cover.fill_retained(amounts, &mut self.totals);
        }
        &self.totals
    }
}

fn place(case: usize, treaty: usize, capital: usize) -> usize {
    (2 * case + treaty - 1) * CAPITALS + capital
}

impl Outcomes {
    /// `treaty` is its place among the arrangements: 1 or 2.
    pub fn effect(&self, case: usize, treaty: usize, capital: usize) -> &Effect {
        &self.effects[place(case, treaty, capital)]
    }
}

impl Paths {
    pub fn new(inputs: &Inputs, risk: &Risk, cases: Vec<Case>) -> Self {
        let (unit, chosen) =
            if inputs.capital > 0.0 { (inputs.capital, 2) } else { (5.0 * risk.claims.mean(), 0) };
        let intensity = Intensity::linear(inputs.claim_rate, 0.0);
        Self {
            cases,
            capitals: MULTIPLES.map(|multiple| multiple * unit),
            chosen,
            dividend: inputs.dividend,
            discount_rate: inputs.discount_rate,
            arrivals: Generator::new(
                &Arrivals { intensity, kind: Kind::Poisson, horizon: inputs.horizon },
                Algorithm::Inversion,
            ),
            amounts: sampler_of(&risk.claims),
        }
    }

    /// A function that overwrites a path's claims with new ones.
    pub fn drawer(&self) -> impl FnMut(&mut Random, &mut Claims) {
        let (mut draw_times, mut amounts) = (self.arrivals.paths(), Draws::new(&self.amounts));
        move |random, claims| {
            draw_times(random, &mut claims.arrived);
            claims.amounts.clear();
            claims.amounts.extend(claims.arrived.times.iter().map(|_| amounts.next(random)));
        }
    }

    /// The present value of one a year for so long.
    pub fn annuity(&self, years: f64) -> f64 {
        years * expm1_ratio(-self.discount_rate * years)
    }

    pub fn dates(&self) -> Vec<f64> {
        linear(0.0, self.cases[0].horizon, TIME_STEPS)
    }

    /// The income is never negative, so ruin can come only with a claim.
    fn ruins(&self, times: &[f64], retained: &[f64], income: f64, full_annuity: f64) -> Ruins {
        let (mut ruins, mut passed) = ([None; CAPITALS], 0);
        let mut next_capital = self.capitals[0];
        for (time, total) in times.iter().zip(retained) {
            let deficit = total - income * time;
            if deficit > next_capital {
                let now_passed = self.capitals.partition_point(|capital| *capital < deficit);
                ruins[passed..now_passed]
                    .fill(Some(Ruin { time: *time, lost: 1.0 - self.annuity(*time) / full_annuity }));
                passed = now_passed;
                next_capital = self.capitals.get(passed).copied().unwrap_or(f64::INFINITY);
            }
        }
        ruins
    }

    /// At today's value, and nothing after ruin.
    fn closing_surplus(&self, arrangement: Arrangement, retained: &[f64], ruin: Option<Ruin>) -> f64 {
        let horizon = self.cases[0].horizon;
        let surplus =
            self.capitals[self.chosen] + arrangement.income * horizon - retained.last().unwrap_or(&0.0);
        if ruin.is_some() { 0.0 } else { surplus * exp(-self.discount_rate * horizon) }
    }

    fn ruined_by_date(&self, mut times: Vec<f64>, paths: usize) -> Vec<Share> {
        times.sort_by(f64::total_cmp);
        let share = |date: f64| Share {
            hits: times.partition_point(|time| *time <= date) as u64,
            trials: paths as u64,
        };
        self.dates().into_iter().map(share).collect()
    }
}

/// Adds one path's ruins in a case to the list of each treaty and capital at which there is any.
fn list_ruins(lists: &mut [Vec<[Option<Ruin>; 2]>], case: usize, ruins: &[Ruins; 3]) {
    for treaty in 1..3 {
        let pairs = ruins[0]
            .iter()
            .zip(&ruins[treaty])
            .take_while(|(without, with)| without.is_some() || with.is_some());
        for (capital, (without, with)) in pairs.enumerate() {
            lists[place(case, treaty, capital)].push([*without, *with]);
        }
    }
}

impl Simulation for Paths {
    type Summary = Outcomes;
    const LEADS: bool = true;

    fn cost(&self) -> f64 {
        self.arrivals.cost(CLAIM_COST + self.amounts.cost()) + PATH_COST
    }

    fn chunk(&self, random: &mut Random, paths: usize) -> Outcomes {
        let (mut draw, mut claims) = (self.drawer(), Claims::default());
        let mut lists = vec![Vec::new(); 2 * self.cases.len() * CAPITALS];
        let (mut retained, mut ruin_times, mut closing): ([Retained; 3], [Vec<f64>; 3], [Vec<f64>; 3]) =
            Default::default();
        for _ in 0..paths {
            draw(random, &mut claims);
            retained.iter_mut().for_each(|retained| retained.cover = None);
            for (number, case) in self.cases.iter().enumerate() {
                let times = &claims.times()[..claims.times().partition_point(|time| *time <= case.horizon)];
                let (mut ruins, full_annuity) = ([[None; CAPITALS]; 3], self.annuity(case.horizon));
                for (side, arrangement) in case.arrangements.into_iter().enumerate() {
                    let totals = retained[side].under(arrangement.cover, &claims.amounts);
                    ruins[side] = self.ruins(times, totals, arrangement.income, full_annuity);
                    if number == 0 {
                        let ruin = ruins[side][self.chosen];
                        ruin_times[side].extend(ruin.map(|ruin| ruin.time));
                        closing[side].push(self.closing_surplus(arrangement, totals, ruin));
                    }
                }
                list_ruins(&mut lists, number, &ruins);
            }
        }
        Outcomes {
            effects: lists.iter().map(|ruins| Effect::of(ruins, paths)).collect(),
            ruined_by_date: ruin_times.map(|times| self.ruined_by_date(times, paths)).into(),
            closing_surplus: closing.map(|values| Moments::of(&values)).into(),
        }
    }

    fn estimate(&self, outcomes: &Outcomes) -> Answer {
        Ok(outcomes.effect(0, 1, self.chosen).ruin_probability(WITH))
    }

    fn report(&self, tally: &Tally<Outcomes>, report: &mut ReportBuilder) {
        results::add(self, &tally.summary, report);
    }
}
