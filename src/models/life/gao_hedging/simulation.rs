//! Paths at the chosen frequency of rebalancing, and fewer at some others for comparison.

use super::account::Balance;
use super::losses::Losses;
use super::path::{Calendar, Ending, Hedge, Walker};
use super::{Study, charts, distributions, figures, tables};
use crate::math::random::Random;
use crate::models::life::policy::Pension;
use crate::report::Unit::Money;
use crate::report::{Answer, Axis, ReportBuilder};
use crate::simulation::{Simulation, Tally};
use crate::stats::{Fan, Measures, Moments, Share, summary};

pub const BALANCES: [Balance; 3] = [Balance::InCash, Balance::InFund, Balance::Scaled];
const COMPARED_FREQUENCIES: [u32; 5] = [1, 2, 4, 12, 52];
const MOST_FAN_DATES: usize = 20;
/// The work of sorting one value into a histogram, in draws.
const TALLY_COST: f64 = 12.0;

pub struct Hedging {
    pub hedge: Hedge,
    pub calendar: Calendar,
    others: Vec<Calendar>,
    pub level: f64,
    pub seed: u32,
    /// Whether it is known beforehand if the guarantee pays.
    is_settled: bool,
}

summary! {
    /// An error is the discounted payoff less what the hedge has come to, so a positive one is a loss.
    pub struct Outcomes {
        /// For each of [`BALANCES`].
        pub errors: Vec<Losses>,
        pub swaption_errors: Losses,
        pub unhedged: Losses,
        pub trading_costs: Moments,
        pub fan: Fan,
        other_frequencies: Vec<Losses>,
    }
}

/// Of how many paths a compared frequency runs one. None costs more than six dates a year.
fn thinning(calendar: &Calendar) -> usize {
    calendar.a_year.div_ceil(6).max(2) as usize
}

fn paying(endings: &[Ending]) -> Share {
    Share::of(endings.iter().map(|ending| ending.pays))
}

impl Hedging {
    pub fn new(study: &Study) -> Self {
        let (inputs, world) = (study.inputs, &study.world);
        let others = COMPARED_FREQUENCIES.into_iter().filter(|a_year| *a_year != inputs.rebalances_a_year);
        Self {
            hedge: Hedge::new(study),
            calendar: Calendar::new(study, inputs.rebalances_a_year),
            others: others.map(|a_year| Calendar::new(study, a_year)).collect(),
            level: inputs.level,
            seed: inputs.seed,
            is_settled: Pension::new(&world.policy).is_certain(&world.factors, f64::from(inputs.policy.term)),
        }
    }

    pub fn measures(&self, losses: &Losses) -> Measures {
        losses.measures(self.level, self.is_settled)
    }

    /// The hedging error at each frequency, in rising order.
    pub fn by_frequency(&self, outcomes: &Outcomes) -> Vec<(f64, Measures)> {
        let others = self.others.iter().zip(&outcomes.other_frequencies);
        let mut all: Vec<_> = others.chain([(&self.calendar, &outcomes.errors[0])]).collect();
        all.sort_by_key(|(calendar, _)| calendar.a_year);
        all.into_iter()
            .map(|(calendar, errors)| (f64::from(calendar.a_year), self.measures(errors)))
            .collect()
    }

    fn mean_trading_costs(&self, outcomes: &Outcomes) -> Answer {
        if self.hedge.trading_cost == 0.0 {
            return Ok(0.0.into());
        }
        // If a few paths make the error, they make the costs too.
        self.measures(&outcomes.errors[0]).mean.and(outcomes.trading_costs.mean())
    }

    fn fan_stride(&self) -> usize {
        self.calendar.steps().div_ceil(MOST_FAN_DATES)
    }

    /// The last is retirement.
    pub fn fan_times(&self) -> Vec<f64> {
        let steps = self.calendar.steps();
        (0..steps).step_by(self.fan_stride()).chain([steps]).map(|step| self.calendar.time(step)).collect()
    }

    fn errors_on(&self, calendar: &Calendar, random: &mut Random, paths: usize) -> Losses {
        let mut walker = Walker::new(&self.hedge, calendar, &BALANCES[..1]);
        let (mut errors, mut endings) = (Vec::new(), Vec::new());
        for _ in 0..paths.div_ceil(thinning(calendar)) {
            let ending = walker.walk(random, |_, _| ());
            errors.push(ending.payoff - walker.worth(0));
            endings.push(ending);
        }
        Losses::of(&errors, paying(&endings))
    }
}

impl Simulation for Hedging {
    type Summary = Outcomes;

    const LEADS: bool = true;

    fn cost(&self) -> f64 {
        let others = self.others.iter().map(|calendar| self.hedge.cost(calendar) / thinning(calendar) as f64);
        self.hedge.cost(&self.calendar) + others.sum::<f64>() + TALLY_COST * (MOST_FAN_DATES + 8) as f64
    }

    fn chunk(&self, random: &mut Random, paths: usize) -> Outcomes {
        let (mut walker, stride) = (Walker::new(&self.hedge, &self.calendar, &BALANCES), self.fan_stride());
        let mut along = vec![Vec::new(); self.fan_times().len() - 1];
        let (mut errors, mut costs, mut endings) = (BALANCES.map(|_| Vec::new()), Vec::new(), Vec::new());
        for _ in 0..paths {
            let ending = walker.walk(random, |step, walker| {
                if step.is_multiple_of(stride) {
                    along[step / stride].push(walker.target.liability - walker.worth(0));
                }
            });
            for (account, errors) in errors.iter_mut().enumerate() {
                errors.push(ending.payoff - walker.worth(account));
            }
            costs.push(walker.accounts[0].costs);
            endings.push(ending);
        }
        along.push(errors[0].clone());

        let paying = paying(&endings);
        let losses =
            |loss: fn(&Ending) -> f64| Losses::of(&endings.iter().map(loss).collect::<Vec<_>>(), paying);
        Outcomes {
            errors: errors.iter().map(|errors| Losses::of(errors, paying)).collect(),
            swaption_errors: losses(|ending| ending.payoff - ending.swaptions),
            unhedged: losses(|ending| ending.payoff),
            trading_costs: Moments::of(&costs),
            fan: Fan::of(&along),
            other_frequencies: self.others.iter().map(|other| self.errors_on(other, random, paths)).collect(),
        }
    }

    fn estimate(&self, outcomes: &Outcomes) -> Answer {
        self.measures(&outcomes.unhedged).mean
    }

    fn report(&self, tally: &Tally<Outcomes>, report: &mut ReportBuilder) {
        let outcomes = &tally.summary;
        let (error, unhedged) = (self.measures(&outcomes.errors[0]), self.measures(&outcomes.unhedged));
        figures::add_simulated(report, self.level, self.hedge.price, &error, &unhedged);
        figures::add_trading_costs(report, self.mean_trading_costs(outcomes));
        figures::summarise(report, self, &error, &unhedged);

        report.chart("exceedance", || distributions::exceedance(self, outcomes));
        report.chart("total_cost", || distributions::total_cost(self, outcomes));
        report.chart("hedging_error", || distributions::hedging_error(self, outcomes));
        report.chart("error_by_frequency", || charts::error_by_frequency(self, outcomes));
        report.chart("error_through_time", || charts::error_through_time(self, outcomes));
        report.chart("one_path", || charts::one_path(self));
        report.chart("one_path_legs", || charts::one_path_legs(self));
        report.table("strategies", || tables::strategies(self, outcomes));
        report.table("frequencies", || tables::frequencies(self, outcomes));
        tally.check_against("expected_unhedged_cost", Axis::new("Mean cost with no hedge", Money), report);
    }
}
