//! A check of the value that needs no decomposition: the average payoff over simulated retirements.

use super::charts::value_axis;
use crate::math::exp;
use crate::math::random::Random;
use crate::math::sampler::{Draws, Sampler};
use crate::models::life::policy::{Pension, Policy, check_paying_paths, check_spread};
use crate::report::Unit::Money;
use crate::report::{Answer, ReportBuilder};
use crate::simulation::{Simulation, Tally};
use crate::stats::{Moments, Share, summary};

pub struct Retirements {
    pension: Pension,
    /// B for each payment.
    sensitivities: Vec<f64>,
    /// The mean and standard deviation of the surprise in the short rate.
    drift: f64,
    deviation: f64,
    converted_fund: f64,
    log_variance: f64,
    /// Whether every path is the same.
    is_certain: bool,
}

summary! {
    pub struct Payoffs {
        /// For each unit of fund.
        payoffs: Moments,
        paying: Share,
    }
}

impl Retirements {
    pub fn new(policy: &Policy) -> Self {
        let (pension, rates, term) = (Pension::new(policy), policy.rates, f64::from(policy.term));
        let deviation = rates.deviation(term);
        Self {
            sensitivities: pension
                .expected_forwards()
                .iter()
                .map(|due| rates.sensitivity(due.time))
                .collect(),
            drift: policy.drift(),
            converted_fund: policy.converted_fund(),
            log_variance: pension.log_variance(&[rates], term),
            is_certain: pension.is_certain(&[rates], term),
            deviation,
            pension,
        }
    }
}

impl Simulation for Retirements {
    type Summary = Payoffs;

    fn cost(&self) -> f64 {
        10.0 + self.pension.cost()
    }

    fn chunk(&self, random: &mut Random, paths: usize) -> Payoffs {
        let normal = Sampler::normal();
        let (mut scores, mut moves) = (Draws::new(&normal), Vec::new());
        let variance = self.deviation * self.deviation;
        let mut payoff = || {
            let surprise = self.drift + self.deviation * scores.next(random);
            moves.clear();
            moves.extend(
                self.sensitivities.iter().map(|slope| exp(-slope * (surprise + slope * variance / 2.0))),
            );
            self.pension.payoff(&moves, scores.next(random))
        };
        let payoffs: Vec<f64> = (0..paths).map(|_| payoff()).collect();
        Payoffs { payoffs: Moments::of(&payoffs), paying: Share::of(payoffs.iter().map(|paid| *paid > 0.0)) }
    }

    fn estimate(&self, found: &Payoffs) -> Answer {
        check_spread(self.log_variance)?;
        if !self.is_certain {
            check_paying_paths(found.paying)?;
        }
        Ok(found.payoffs.mean()?.map(|payoff| payoff * self.converted_fund))
    }

    fn report(&self, tally: &Tally<Payoffs>, report: &mut ReportBuilder) {
        report.headline("simulated_value", "Value, simulated", Money.of(self.estimate(&tally.summary)));
        tally.check_against("value", value_axis(), report);
    }
}
