//! One path of the world, with the hedge rebalanced along it.

use std::array;

use super::Study;
use super::account::{Account, Balance};
use super::holdings::Swaptions;
use super::replica::{FUND, Quotes, RETIREMENT_BOND, Replica, Target, call_at};
use super::world::{Date, State, Step};
use crate::finance::{BondCall, Condenser, Payment};
use crate::math::exp;
use crate::math::random::Random;
use crate::math::sampler::{Draws, Sampler};
use crate::models::life::policy::Pension;

/// The work of a date in draws: for the world, for each outcome of mortality, and for each bond.
const DATE_COST: f64 = 25.0;
const OUTCOME_COST: f64 = 15.0;
const BOND_COST: f64 = 22.0;

/// The dates of one frequency of rebalancing, from today to the last before retirement.
pub struct Calendar {
    pub a_year: u32,
    step: Step,
    dates: Vec<(Date, BondCall)>,
}

impl Calendar {
    pub fn new(study: &Study, a_year: u32) -> Self {
        let (term, strike) = (study.policy.term, study.policy.strike());
        let date = |step: u32| {
            let time = f64::from(step) / f64::from(a_year);
            (study.world.date(time), call_at(&study.policy, strike, f64::from(term) - time))
        };
        let dates = (0..term * a_year).map(date).collect();
        Self { a_year, step: study.world.step(1.0 / f64::from(a_year)), dates }
    }

    pub fn steps(&self) -> usize {
        self.dates.len()
    }

    pub fn time(&self, step: usize) -> f64 {
        step as f64 / f64::from(self.a_year)
    }
}

/// All that is the same on every path.
pub struct Hedge {
    pub price: f64,
    pub trading_cost: f64,
    pub swaptions: Option<Swaptions>,
    /// On condensed payments, which makes a date many times quicker.
    replica: Replica,
    /// The pension in full, with the world's mortality.
    pension: Pension,
    /// The world's sensitivities of the replica's bonds, and of the pension's payments.
    bond_sensitivities: Vec<[f64; 2]>,
    payment_sensitivities: Vec<[f64; 2]>,
    converted_fund: f64,
    retirement: Date,
    normal: Sampler,
}

impl Hedge {
    pub fn new(study: &Study) -> Self {
        let (policy, world, term) = (&study.policy, &study.world, f64::from(study.policy.term));
        let breaks: Vec<f64> = [0.0].into_iter().chain(study.longest).collect();
        let factors = [policy.rates, world.factors[0], world.factors[1]];
        let condenser = Condenser::new(Pension::new(policy).expected_forwards(), &breaks, &factors, term);
        let mut outcomes = policy.forward_outcomes(policy.sketch_step());
        outcomes.iter_mut().for_each(|(_, forwards)| *forwards = condenser.condense(forwards));
        Self::holding(study, &outcomes)
    }

    /// `outcomes` are the payments that are traded, as for a [`Replica`].
    fn holding(study: &Study, outcomes: &[(f64, Vec<Payment>)]) -> Self {
        let (policy, world, term) = (&study.policy, &study.world, f64::from(study.policy.term));
        let (replica, pension) = (Replica::new(policy, outcomes, study.longest), Pension::new(&world.policy));
        let payments = pension.expected_forwards().iter();
        Self {
            price: policy.value().value,
            trading_cost: study.inputs.trading_cost,
            swaptions: Swaptions::new(policy).ok(),
            bond_sensitivities: replica.bonds.iter().map(|bond| world.sensitivities(bond.time)).collect(),
            payment_sensitivities: payments.map(|due| world.sensitivities(due.time)).collect(),
            converted_fund: policy.converted_fund(),
            retirement: world.date(term),
            normal: Sampler::normal(),
            replica,
            pension,
        }
    }

    /// The work of one path, in draws.
    pub fn cost(&self, calendar: &Calendar) -> f64 {
        let bonds = self.replica.bonds.len() - 1;
        let date =
            DATE_COST + OUTCOME_COST * (bonds / self.replica.payments) as f64 + BOND_COST * bonds as f64;
        calendar.steps() as f64 * date + 1.5 * self.pension.cost()
    }
}

/// Amounts at retirement, discounted to today.
pub struct Ending {
    /// What the guarantee costs.
    pub payoff: f64,
    /// Whether it is in the money, even if nothing is converted.
    pub pays: bool,
    /// What the swaptions pay.
    pub swaptions: f64,
}

/// Runs paths one after another, with an account for each way of keeping the balance.
pub struct Walker<'a> {
    hedge: &'a Hedge,
    calendar: &'a Calendar,
    scores: Draws<'a>,
    quotes: Quotes,
    /// Today's price of the retirement bond.
    discount: f64,
    moves: Vec<f64>,
    pub target: Target,
    pub accounts: Vec<Account>,
}

impl<'a> Walker<'a> {
    pub fn new(hedge: &'a Hedge, calendar: &'a Calendar, balances: &[Balance]) -> Self {
        let quotes = hedge.replica.quotes_today();
        Self {
            scores: Draws::new(&hedge.normal),
            discount: quotes.prices[RETIREMENT_BOND],
            moves: Vec::new(),
            target: Target::default(),
            accounts: balances.iter().map(|balance| Account::new(*balance, quotes.prices.len())).collect(),
            hedge,
            calendar,
            quotes,
        }
    }

    /// What an account is worth at the date that has been reached.
    pub fn worth(&self, account: usize) -> f64 {
        self.accounts[account].worth(&self.quotes.prices)
    }

    /// `observe` is called after each rebalancing, with the number of steps so far.
    pub fn walk(&mut self, random: &mut Random, mut observe: impl FnMut(usize, &Self)) -> Ending {
        let (hedge, calendar, mut state) = (self.hedge, self.calendar, State::default());
        self.accounts.iter_mut().for_each(|account| account.open(hedge.price));
        for (step, (date, call)) in calendar.dates.iter().enumerate() {
            self.quote(date, &state);
            self.rebalance(*call);
            observe(step, self);
            calendar.step.advance(&mut state, array::from_fn(|_| self.scores.next(random)));
        }
        self.quote(&hedge.retirement, &state);
        self.retire(&state, random)
    }

    fn quote(&mut self, date: &Date, state: &State) {
        let (bonds, change) = (self.hedge.replica.bonds.iter(), date.curve(state));
        let ln_forwards =
            bonds.zip(&self.hedge.bond_sensitivities).map(|(bond, slopes)| bond.ln_forward + change(slopes));
        self.quotes.set(state.discounted_fund(), self.discount * date.retirement_bond(state), ln_forwards);
    }

    fn rebalance(&mut self, call: BondCall) {
        let Hedge { replica, trading_cost, .. } = self.hedge;
        replica.aim(call, &self.quotes, &mut self.target);
        for account in &mut self.accounts {
            account.rebalance(&self.target, &self.quotes.prices);
            if *trading_cost > 0.0 {
                account.pay_costs(*trading_cost, &self.quotes.prices, replica.payments);
            }
        }
    }

    fn retire(&mut self, state: &State, random: &mut Random) -> Ending {
        let (hedge, prices) = (self.hedge, &self.quotes.prices);
        let change = hedge.retirement.curve(state);
        self.moves.clear();
        self.moves.extend(hedge.payment_sensitivities.iter().map(|slopes| exp(change(slopes))));
        let share = hedge.pension.payoff(&self.moves, self.scores.next(random));
        let swaptions = hedge.swaptions.as_ref().map_or(0.0, |swaptions| swaptions.payoff(&self.moves));
        Ending {
            payoff: hedge.converted_fund * prices[FUND] * share,
            pays: share > 0.0,
            swaptions: swaptions * prices[RETIREMENT_BOND],
        }
    }
}

#[cfg(test)]
mod tests {
    use serde_json::{Value, json};

    use super::*;
    use crate::models::life::gao_hedging::Inputs;
    use crate::models::typed;
    use crate::scenario::field::{Field, schema_of};

    fn errors(hedge: &Hedge, calendar: &Calendar) -> Vec<f64> {
        let (mut walker, mut random) =
            (Walker::new(hedge, calendar, &[Balance::InCash]), Random::stream(3, 0));
        (0..40).map(|_| walker.walk(&mut random, |_, _| ()).payoff - walker.worth(0)).collect()
    }

    /// Root mean squares, of the gap between the two hedges and of the error itself.
    fn gap_and_error(mut inputs: Value) -> (f64, f64) {
        Field::from_schema(&schema_of::<Inputs>()).fill(&mut inputs);
        let inputs: Inputs = typed(&inputs).unwrap();
        let study = Study::new(&inputs).unwrap();
        let (calendar, whole) =
            (Calendar::new(&study, 4), study.policy.forward_outcomes(study.policy.sketch_step()));
        let [condensed, whole] =
            [Hedge::new(&study), Hedge::holding(&study, &whole)].map(|hedge| errors(&hedge, &calendar));
        let size = |values: Vec<f64>| (crate::math::dot(&values, &values) / values.len() as f64).sqrt();
        (size(condensed.iter().zip(&whole).map(|(few, all)| few - all).collect()), size(whole))
    }

    #[test]
    fn a_few_bonds_hedge_each_path_as_all_of_them_do() {
        let cases = [
            json!({}),
            json!({ "mean_reversion": 0, "rate_volatility": 0.01, "curve": { "rate": 0.03 } }),
            json!({ "payments": "monthly-in-advance", "trading_cost": 0.002 }),
            json!({ "world": { "second_factor": {}, "mean_reversion": 1 }, "longest_bond": 25 }),
            json!({ "mortality_volatility": 0.2, "trading_cost": 0.002 }),
        ];
        for inputs in cases {
            let (gap, error) = gap_and_error(inputs.clone());
            assert!(gap < 2e-4 * error, "{inputs}: {gap} beside {error}");
        }
    }
}
