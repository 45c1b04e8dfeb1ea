//! What to buy today: the replicating portfolio, and the swaptions that could be held instead.

use super::replica::{FIRST_PAYMENT, LONGEST_BOND, Replica, Target, call_at};
use crate::finance::{Payment, SwaptionBasket};
use crate::models::life::policy::Policy;
use crate::report::Refusal;

/// Smaller expected payments are left out of the tables and the swaptions.
const NEGLIGIBLE: f64 = 1e-12;

pub struct Holdings {
    pub long_bonds: f64,
    /// The money in each bond that could be held, timed from retirement.
    pub bonds: Vec<Payment>,
}

impl Holdings {
    /// `step` is that of the average over mortality.
    pub fn new(policy: &Policy, longest: Option<f64>, step: f64) -> Self {
        let replica = Replica::new(policy, &policy.forward_outcomes(step), longest);
        let (quotes, mut target) = (replica.quotes_today(), Target::default());
        replica.aim(call_at(policy, policy.strike(), f64::from(policy.term)), &quotes, &mut target);

        let value = |asset: usize| target.units[asset] * quotes.prices[asset];
        let last = replica.bonds[0].time;
        let holding = |(period, due): (usize, &Payment)| {
            let own: f64 =
                (FIRST_PAYMENT + period..target.units.len()).step_by(replica.payments).map(value).sum();
            Payment { time: due.time, amount: own + if due.time == last { value(LONGEST_BOND) } else { 0.0 } }
        };
        let payments = policy.expected_payments();
        let is_held =
            |(_, due): &(usize, &Payment)| due.amount > NEGLIGIBLE && due.time > 0.0 && due.time <= last;
        let bonds = payments.iter().enumerate().filter(is_held).map(holding).collect();
        Self { long_bonds: target.long_bonds, bonds }
    }
}

/// The static hedge. It is built on the expected payments, and sized for a fund that earns the
/// forward rates.
pub struct Swaptions {
    pub basket: SwaptionBasket,
    /// How many baskets are held, and what they cost in the pricing model.
    pub count: f64,
    pub price: f64,
    /// The tenor of each swaption, with today's forward price of 1 due then.
    pub tenors: Vec<Payment>,
    /// How many payments come before the first tenor.
    first: usize,
}

impl Swaptions {
    pub fn new(policy: &Policy) -> Result<Self, Refusal> {
        let (term, strike) = (f64::from(policy.term), policy.strike());
        let mut payments = policy.expected_payments();
        payments.retain(|due| due.amount > NEGLIGIBLE);
        let option = policy.rates.bond_call(term, &policy.curve.forward_prices(term, &payments), strike, 0.0);

        // A payment due at once needs no swap, and only lowers the strike.
        let first = payments.partition_point(|due| due.time == 0.0);
        let (at_once, later) = payments.split_at(first);
        let amounts: Vec<f64> = later.iter().map(|due| due.amount).collect();
        let critical: Vec<f64> =
            option.strikes[first..].iter().zip(&amounts).map(|(part, paid)| part / paid).collect();
        let rest = strike - at_once.iter().map(|due| due.amount).sum::<f64>();
        let units: Vec<Payment> = later.iter().map(|due| Payment { amount: 1.0, ..*due }).collect();
        let pension = policy.converted_fund() / strike;
        Ok(Self {
            basket: SwaptionBasket::new(&amounts, &critical, rest)?,
            count: pension / policy.curve.discount(term),
            price: pension * option.values.iter().sum::<f64>(),
            tenors: policy.curve.forward_prices(term, &units),
            first,
        })
    }

    /// At retirement, when the payments' prices are these multiples of their forward prices.
    pub fn payoff(&self, moves: &[f64]) -> f64 {
        let prices = self.tenors.iter().zip(&moves[self.first..]).map(|(tenor, moved)| tenor.amount * moved);
        self.count * self.basket.payoff(prices)
    }
}
