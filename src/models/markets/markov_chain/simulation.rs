//! Exact paths of the chain: for the Asian option, for the policy's risk, and as a check.

use super::Inputs;
use super::market::Market;
use super::policy::Life;
use crate::finance::options::Side;
use crate::math::random::Random;
use crate::math::{exp, expm1_ratio, ln};
use crate::report::Unit::Number;
use crate::report::{Answer, Axis, Refusal, ReportBuilder};
use crate::simulation::{Simulation, Tally};
use crate::stats::{Moments, Share, check_cases, summary};

/// A mean of the discounted stock's square beyond this rests on paths that are too rare to be drawn.
const WILDEST: f64 = 20.0;

#[derive(Clone, Copy, Default)]
pub struct Position {
    pub time: f64,
    pub state: usize,
    pub ln_stock: f64,
    ln_discount: f64,
    /// The integral of the stock's price.
    area: f64,
}

impl Position {
    pub fn at(state: usize) -> Self {
        Self { state, ..Self::default() }
    }

    /// To just before the next move or to the `end`, and then past that move.
    pub fn next(self, market: &Market, end: f64, random: &mut Random) -> [Self; 2] {
        let state = &market.states[self.state];
        let (wait, drift) = (-ln(random.uniform()) / state.leaving().abs(), state.drift());
        let stay = wait.min(end - self.time);
        let before = Self {
            time: if stay < wait { end } else { self.time + stay },
            ln_stock: self.ln_stock + drift * stay,
            ln_discount: self.ln_discount - state.rate * stay,
            area: self.area
                + exp(self.ln_stock + (drift * stay).max(0.0)) * stay * expm1_ratio(-drift.abs() * stay),
            ..self
        };
        let mut left = random.uniform() * state.leaving();
        let taken = state.exits.iter().find(|exit| {
            left -= exit.intensity;
            left <= 0.0
        });
        let after = taken.filter(|_| stay >= wait).map(|exit| Self {
            state: exit.to,
            ln_stock: before.ln_stock + exit.jumps[0],
            ..before
        });
        [before, after.unwrap_or(before)]
    }

    fn until(mut self, market: &Market, end: f64, random: &mut Random) -> Self {
        while self.time < end {
            self = self.next(market, end, random)[1];
        }
        self
    }
}

pub struct Paths {
    market: Market,
    life: Life,
    start: usize,
    term: f64,
    strike: f64,
    guarantee: f64,
}

summary! {
    pub struct Payoffs {
        calls: Moments,
        exercised: Share,
        asian_calls: Moments,
        asian_exercised: Share,
        /// The product of the policy's payoffs on two paths that part at a random time.
        products: Moments,
    }
}

impl Paths {
    pub fn new(inputs: &Inputs, market: Market, life: Life) -> Self {
        Self {
            market,
            life,
            start: inputs.start as usize - 1,
            term: inputs.term,
            strike: inputs.strike,
            guarantee: inputs.guarantee,
        }
    }

    fn path(&self, random: &mut Random) -> [f64; 3] {
        let parting = Position::at(self.start).until(
            &self.market,
            self.life.risk_time(self.term, random.uniform()),
            random,
        );
        let [one, other] = [(); 2].map(|()| parting.until(&self.market, self.term, random));
        let policy = |end: Position| exp(end.ln_discount) * exp(end.ln_stock).max(self.guarantee);
        let call = |price: f64| exp(one.ln_discount) * Side::Call.payoff(price, self.strike);
        [call(exp(one.ln_stock)), call(one.area / self.term), policy(one) * policy(other)]
    }

    /// Of a payoff that grows as this power of the stock.
    fn mean(&self, values: &Moments, power: f64, cases: u64) -> Answer {
        let square =
            self.market.moments((2.0 * power).into(), 2.0 * power, self.term).row_sums()[self.start].re;
        if !(..crate::math::pow(WILDEST, power)).contains(&square) {
            return Err(Refusal::because("it rests on prices that are too rare to be simulated"));
        }
        check_cases(cases as f64, "too few paths end in the money")?;
        values.mean()
    }
}

impl Simulation for Paths {
    type Summary = Payoffs;

    fn cost(&self) -> f64 {
        let fastest = self
            .market
            .states
            .iter()
            .map(|state| state.leaving() * (2 + state.exits.len()) as f64)
            .fold(0.0, f64::max);
        100.0 + 15.0 * fastest * self.term
    }

    fn chunk(&self, random: &mut Random, paths: usize) -> Payoffs {
        let found: Vec<[f64; 3]> = (0..paths).map(|_| self.path(random)).collect();
        let [calls, asian_calls, products] =
            [0, 1, 2].map(|place| Moments::of(&found.iter().map(|path| path[place]).collect::<Vec<_>>()));
        let [exercised, asian_exercised] =
            [0, 1].map(|place| Share::of(found.iter().map(|path| path[place] > 0.0)));
        Payoffs { calls, exercised, asian_calls, asian_exercised, products }
    }

    fn estimate(&self, payoffs: &Payoffs) -> Answer {
        self.mean(&payoffs.calls, 1.0, payoffs.exercised.hits)
    }

    fn report(&self, tally: &Tally<Payoffs>, report: &mut ReportBuilder) {
        let (payoffs, weight) = (&tally.summary, self.life.risk_weight(self.term));
        let asian = self.mean(&payoffs.asian_calls, 1.0, payoffs.asian_exercised.hits);
        let risk = self
            .mean(&payoffs.products, 2.0, payoffs.exercised.trials)
            .map(|mean| mean.map(|mean| weight * mean));
        report.figure(
            "simulated_stock_call",
            "Call on the stock, simulated",
            Number.of(self.estimate(payoffs)),
        );
        report.figure("asian_call", "Call on the stock's average", Number.of(asian));
        report.figure("policy_risk", "Variance of the policy that no hedge removes", Number.of(risk));
        tally.check_against("stock_call", Axis::new("Call on the stock", Number), report);
    }
}
