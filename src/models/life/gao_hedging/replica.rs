//! The portfolio that the pricing model prescribes, at any date and any market prices.

use crate::finance::{BondCall, Deltas, Payment};
use crate::math::{exp, ln};
use crate::models::life::policy::Policy;

/// Places in a list of assets. After them come the pension's payments, for each outcome of
/// mortality in turn.
pub const FUND: usize = 0;
pub const RETIREMENT_BOND: usize = 1;
pub const LONGEST_BOND: usize = 2;
pub const FIRST_PAYMENT: usize = 3;

/// An asset that pays once, after retirement.
#[derive(Clone, Copy)]
pub struct Bond {
    /// From retirement.
    pub time: f64,
    /// The logarithm of its forward price today.
    pub ln_forward: f64,
    /// B in the pricing model.
    sensitivity: f64,
}

/// The market at one date.
pub struct Quotes {
    /// Of each asset, discounted by the bank account. The fund's starts at one.
    pub prices: Vec<f64>,
    /// Of each bond.
    ln_forwards: Vec<f64>,
}

impl Quotes {
    pub fn set(&mut self, fund: f64, retirement_bond: f64, ln_forwards: impl Iterator<Item = f64>) {
        self.ln_forwards.clear();
        self.ln_forwards.extend(ln_forwards);
        self.prices.clear();
        self.prices.extend([fund, retirement_bond]);
        self.prices.extend(self.ln_forwards.iter().map(|ln_forward| retirement_bond * exp(*ln_forward)));
    }
}

/// Units of each asset.
#[derive(Default)]
pub struct Target {
    pub units: Vec<f64>,
    /// The value of the guarantee, which is also that of the portfolio and of its part in the fund.
    pub liability: f64,
    /// The value of the bonds that are held, and of the retirement bond that is owed.
    pub long_bonds: f64,
    deltas: Deltas,
}

pub struct Replica {
    /// The assets from the longest bond on.
    pub bonds: Vec<Bond>,
    /// How many payments each outcome of mortality has, and the probability of each outcome.
    pub payments: usize,
    weights: Vec<f64>,
    /// The pension that today's fund would buy under the guarantee.
    pension: f64,
    /// Today's price of the retirement bond.
    discount: f64,
}

impl Replica {
    /// `outcomes` are the forward prices of the payments, by outcome of mortality. With no limit on
    /// maturity, the last payment's date serves as the longest.
    pub fn new(policy: &Policy, outcomes: &[(f64, Vec<Payment>)], longest: Option<f64>) -> Self {
        let term = f64::from(policy.term);
        let payments = || outcomes.iter().flat_map(|(_, forwards)| forwards);
        let time = longest.unwrap_or_else(|| payments().map(|due| due.time).fold(0.0, f64::max));
        let longest = policy.curve.forward_prices(term, &[Payment { time, amount: 1.0 }]);
        let bond = |due: &Payment| Bond {
            time: due.time,
            ln_forward: ln(due.amount),
            sensitivity: policy.rates.sensitivity(due.time),
        };
        Self {
            bonds: longest.iter().chain(payments()).map(bond).collect(),
            payments: outcomes[0].1.len(),
            weights: outcomes.iter().map(|(weight, _)| *weight).collect(),
            pension: policy.converted_fund() / policy.strike(),
            discount: policy.curve.discount(term),
        }
    }

    pub fn quotes_today(&self) -> Quotes {
        let mut quotes = Quotes { prices: Vec::new(), ln_forwards: Vec::new() };
        quotes.set(1.0, self.discount, self.bonds.iter().map(|bond| bond.ln_forward));
        quotes
    }

    pub fn aim(&self, call: BondCall, quotes: &Quotes, target: &mut Target) {
        let prices = &quotes.prices;
        let pensions = self.pension * prices[FUND] / prices[RETIREMENT_BOND];
        target.units.clear();
        target.units.resize(FIRST_PAYMENT, 0.0);
        let mut owed = 0.0;
        for (outcome, weight) in self.weights.iter().enumerate() {
            let own = 1 + outcome * self.payments..1 + (outcome + 1) * self.payments;
            let sensitivities = self.bonds[own.clone()].iter().map(|bond| bond.sensitivity);
            target.deltas.update(call, quotes.ln_forwards[own].iter().copied().zip(sensitivities));
            target.units.extend(target.deltas.payments.iter().map(|share| weight * pensions * share));
            owed += weight * pensions * target.deltas.strike * call.strike * prices[RETIREMENT_BOND];
        }
        target.liability = (value_of(&target.units, prices) - owed).max(0.0);

        self.substitute(prices, &mut target.units);
        target.long_bonds = value_of(&target.units, prices);
        target.units[RETIREMENT_BOND] = -target.long_bonds / prices[RETIREMENT_BOND];
        target.units[FUND] = target.liability / prices[FUND];
    }

    /// Swaps each payment that cannot be bought for as much of the longest bond as has the same
    /// sensitivity. One due at retirement is dropped, as it would be both held and owed.
    fn substitute(&self, prices: &[f64], units: &mut [f64]) {
        let longest = self.bonds[0];
        for (asset, bond) in (FIRST_PAYMENT..).zip(&self.bonds[1..]) {
            if bond.time > longest.time {
                let value = units[asset] * prices[asset] * bond.sensitivity / longest.sensitivity;
                units[LONGEST_BOND] += value / prices[LONGEST_BOND];
            }
            if bond.time > longest.time || bond.time == 0.0 {
                units[asset] = 0.0;
            }
        }
    }
}

/// The lists are too short for [`dot`](crate::math::dot) to gain by its blocks.
pub fn value_of(units: &[f64], prices: &[f64]) -> f64 {
    units.iter().zip(prices).map(|(units, price)| units * price).sum()
}

/// The guarantee as the pricing model sees it, so many years before retirement.
pub fn call_at(policy: &Policy, strike: f64, years_left: f64) -> BondCall {
    let drift = policy.equity.drift(policy.rates, years_left);
    BondCall { strike, deviation: policy.rates.deviation(years_left), drift }
}
