//! One step of the market as weighted outcomes, and the holdings that grow fastest in it.

use super::inputs::{MarketInput, Scenario};
use crate::math::linear::Closest;
use crate::math::programme::{Programme, Relation};
use crate::math::special::normal_density;
use crate::math::{dot, expm1, ln1p, roots};
use crate::scenario::Error;
use crate::stats::columns::filled;

const ROWS: &str = "market.rows";
/// Of the normal scores that stand for a lognormal step. The trapezoid rule is then exact to rounding.
const SCORE_STEP: f64 = 0.1;
const MOST_NEWTON_STEPS: usize = 200;

pub struct Outcome {
    pub chance: f64,
    /// Each asset's return.
    pub gains: Vec<f64>,
}

pub struct Market {
    pub outcomes: Vec<Outcome>,
    /// The mean and the standard deviation of a step's log return, if that is normal.
    pub lognormal: Option<(f64, f64)>,
    /// The number of each asset's column, from 0.
    pub assets: Vec<usize>,
    /// The share of wealth in each.
    pub best: Vec<f64>,
}

impl Market {
    pub fn new(input: &MarketInput) -> Result<Self, Error> {
        match *input {
            MarketInput::Lognormal { drift, volatility, step } => {
                Ok(Self::lognormal(drift * step, volatility * step.sqrt()))
            }
            MarketInput::Scenarios { ref rows } => Self::of_scenarios(rows),
        }
    }

    pub fn lognormal(mean: f64, deviation: f64) -> Self {
        let reach = ((9.0 + 2.0 * deviation) / SCORE_STEP) as i32;
        let outcome = |score: f64| Outcome {
            chance: SCORE_STEP * normal_density(score),
            gains: vec![expm1(mean + deviation * score)],
        };
        let outcomes = (-reach..=reach).map(|node| outcome(SCORE_STEP * f64::from(node))).collect();
        let mut market =
            Self { outcomes, lognormal: Some((mean, deviation)), assets: vec![0], best: Vec::new() };
        // Any borrowing or short sale could end below zero.
        let share = match mean / (deviation * deviation) {
            ratio if ratio <= -0.5 + 1e-12 => 0.0,
            ratio if ratio >= 0.5 - 1e-12 => 1.0,
            ratio => roots::solve(|share| market.mean(|gains| gains[0] / (1.0 + share * gains[0])), 0.0, 1.0)
                .unwrap_or((0.5 + ratio).round()),
        };
        market.best = vec![share];
        market
    }

    fn of_scenarios(rows: &[Scenario]) -> Result<Self, Error> {
        let (assets, gains) =
            filled(&rows.iter().map(Scenario::returns).collect::<Vec<_>>(), ROWS, "return")?;
        let total: f64 = rows.iter().map(|row| row.weight).sum();
        let outcomes = rows
            .iter()
            .zip(gains)
            .map(|(row, gains)| Outcome { chance: row.weight / total, gains })
            .collect();
        let mut market = Self { outcomes, lognormal: None, best: vec![0.0; assets.len()], assets };
        let reason = if market.has_arbitrage() {
            "Some mix of these assets can gain and never lose, so growth has no limit. Add a scenario in which it loses."
        } else if market.climb() {
            return Ok(market);
        } else {
            "The best holdings could not be found, as they come too near to ruin in some scenario."
        };
        Err(Error::input(ROWS, reason))
    }

    /// Whether holdings of at most 1 each can gain in some scenario and lose in none.
    fn has_arbitrage(&self) -> bool {
        let totals: Vec<f64> = (0..self.assets.len())
            .map(|asset| self.outcomes.iter().map(|outcome| outcome.gains[asset]).sum())
            .collect();
        let mut programme = Programme::new(totals.iter().map(|total| (-total, (-1.0, 1.0))));
        self.outcomes
            .iter()
            .for_each(|outcome| programme.require(outcome.gains.iter().copied(), Relation::Ge, 0.0));
        programme.solve().is_some_and(|holdings| dot(&holdings, &totals) > 1e-6)
    }

    /// Newton's method, whose step is a weighted regression of 1 on the returns relative to the portfolio's.
    fn climb(&mut self) -> bool {
        let roots: Vec<f64> = self.outcomes.iter().map(|outcome| outcome.chance.sqrt()).collect();
        for _ in 0..MOST_NEWTON_STEPS {
            let column = |asset: usize| {
                self.outcomes
                    .iter()
                    .zip(&roots)
                    .map(|(outcome, root)| root * outcome.gains[asset] / self.benchmark(&outcome.gains))
                    .collect()
            };
            let step =
                Closest::new(&(0..self.assets.len()).map(column).collect::<Vec<_>>(), &roots, 1e-9).weights;
            let largest = self
                .outcomes
                .iter()
                .map(|outcome| (dot(&step, &outcome.gains) / self.benchmark(&outcome.gains)).abs())
                .fold(0.0, f64::max);
            // No outcome then changes by more than half.
            self.best
                .iter_mut()
                .zip(step)
                .for_each(|(share, step)| *share += step * (0.5 / largest).min(1.0));
            if largest < 1e-9 {
                return true;
            }
        }
        false
    }

    pub fn mean(&self, value: impl Fn(&[f64]) -> f64) -> f64 {
        self.outcomes.iter().map(|outcome| outcome.chance * value(&outcome.gains)).sum()
    }

    /// What the best portfolio is multiplied by.
    pub fn benchmark(&self, gains: &[f64]) -> f64 {
        1.0 + dot(&self.best, gains)
    }

    /// For one step. It is not finite for holdings that can be ruined.
    pub fn growth(&self, holdings: &[f64]) -> f64 {
        self.mean(|gains| ln1p(dot(holdings, gains)))
    }

    /// The mean of a portfolio's step over the best one's. It is 1 for a fair portfolio, and otherwise less.
    pub fn fairness(&self, holdings: &[f64]) -> f64 {
        let ratio = self.mean(|gains| (1.0 + dot(holdings, gains)) / self.benchmark(gains));
        // Scenarios set no limit on borrowing, so their best mix is at no edge.
        if self.lognormal.is_none() || ratio > 1.0 - 1e-12 { 1.0 } else { ratio }
    }

    /// The holdings of one asset alone.
    pub fn only(&self, asset: usize) -> Vec<f64> {
        (0..self.assets.len()).map(|other| f64::from(other == asset)).collect()
    }

    pub fn scaled_best(&self, fraction: f64) -> Vec<f64> {
        self.best.iter().map(|share| fraction * share).collect()
    }
}
