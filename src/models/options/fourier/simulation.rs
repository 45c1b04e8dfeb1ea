//! The same calls from simulated paths.

use super::Inputs;
use crate::finance::options::{Dynamics, Expiry, Side};
use crate::math::exp;
use crate::math::poisson::draw_poisson;
use crate::math::random::Random;
use crate::math::sampler::{Draws, Sampler};
use crate::report::Unit::Money;
use crate::report::{Answer, Column, ReportBuilder, Series, Style};
use crate::simulation::{Simulation, Tally};
use crate::stats::{Moments, Share, check_cases, summary};

pub struct Check {
    dynamics: Dynamics,
    expiry: Expiry,
    steps: u32,
    strike: f64,
    strikes: Vec<f64>,
    normal: Sampler,
}

summary! {
    /// Puts are bounded, so their intervals hold even where the price has no variance. Parity gives the calls.
    pub struct Puts {
        payoffs: Vec<Moments>,
        exercised: Vec<Share>,
    }
}

impl Check {
    pub fn new(inputs: &Inputs) -> Self {
        let dynamics = inputs.dynamics.dynamics();
        let is_steady =
            dynamics.variance.volatility == 0.0 && dynamics.variance.initial == dynamics.variance.long_run;
        Self {
            dynamics,
            expiry: inputs.expiry(inputs.term),
            steps: if is_steady { 1 } else { inputs.path_steps },
            strike: inputs.strike,
            strikes: inputs.all_strikes(),
            normal: Sampler::normal(),
        }
    }

    fn final_price(&self, scores: &mut Draws, random: &mut Random) -> f64 {
        let (Dynamics { variance: model, jumps }, term) = (self.dynamics, self.expiry.term);
        let count = draw_poisson(jumps.rate * term, random) as f64;
        let mut gain = jumps.compensation() * term
            + count * jumps.mean
            + count.sqrt() * jumps.deviation * scores.next(random);
        let (mut variance, length) = (model.initial, term / f64::from(self.steps));
        for _ in 0..self.steps {
            gain += model.step(&mut variance, length, [scores.next(random), scores.next(random)]);
        }
        self.expiry.forward * exp(gain)
    }

    fn call(&self, puts: &Puts, place: usize) -> Answer {
        let Share { hits, trials } = puts.exercised[place];
        check_cases(hits.min(trials - hits) as f64, "too few paths end on one side of the strike")?;
        let Expiry { forward, discount, .. } = self.expiry;
        Ok(puts.payoffs[place].mean()?.map(|put| discount * (put + forward - self.strikes[place])))
    }
}

impl Simulation for Check {
    type Summary = Puts;

    fn cost(&self) -> f64 {
        4.0 * f64::from(self.steps) + 4.0 * self.strikes.len() as f64 + 30.0
    }

    fn chunk(&self, random: &mut Random, paths: usize) -> Puts {
        let mut scores = Draws::new(&self.normal);
        let prices: Vec<f64> = (0..paths).map(|_| self.final_price(&mut scores, random)).collect();
        let payoffs = |strike: &f64| {
            Moments::of(&prices.iter().map(|price| Side::Put.payoff(*price, *strike)).collect::<Vec<_>>())
        };
        let exercised = |strike: &f64| Share::of(prices.iter().map(|price| price < strike));
        Puts {
            payoffs: self.strikes.iter().map(payoffs).collect(),
            exercised: self.strikes.iter().map(exercised).collect(),
        }
    }

    fn estimate(&self, puts: &Puts) -> Answer {
        self.call(puts, self.strikes.partition_point(|strike| *strike < self.strike))
    }

    fn report(&self, tally: &Tally<Puts>, report: &mut ReportBuilder) {
        let calls = || (0..self.strikes.len()).map(|place| self.call(&tally.summary, place));
        report.figure("simulated_call_price", "Call, simulated", Money.of(self.estimate(&tally.summary)));
        report.overlay("by_strike", |_| {
            [Series::simulated("Call, simulated", self.strikes.iter().copied().zip(calls()))
                .styled(Style::Points)]
        });
        report.amend("prices", |table| {
            table.columns.push(Column { label: "Call, simulated".to_owned(), unit: Money, decimals: None });
            table.rows.iter_mut().zip(calls()).for_each(|(row, call)| row.push(Money.of(call).into()));
        });
        report.amend("work", |table| {
            let (strikes, steps) =
                (self.strikes.len() as f64, f64::from(tally.paths) * f64::from(self.steps));
            table.row_for("Simulation", [strikes, steps, (steps / strikes).ceil()]);
        });
        if self.steps > 1 {
            report.explain("The simulated paths move in steps, whose bias is not in their interval. More steps lessen it.");
        }
    }
}
