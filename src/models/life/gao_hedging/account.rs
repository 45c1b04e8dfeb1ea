//! A hedge that starts with the price of the guarantee and is never topped up.

use super::replica::{FIRST_PAYMENT, FUND, Target, value_of};

/// Scaling stops at this multiple of the target, which may be worth next to nothing.
const MOST_SCALE: f64 = 100.0;

/// What is done with the difference between the money there is and the money the target needs.
#[derive(Clone, Copy)]
pub enum Balance {
    /// The same as topping the hedge up from the bank account.
    InCash,
    InFund,
    Scaled,
}

pub struct Account {
    balance: Balance,
    units: Vec<f64>,
    /// The trades that are being made.
    trades: Vec<f64>,
    /// Discounted, so it stays level between dates.
    cash: f64,
    /// The trading costs so far.
    pub costs: f64,
}

impl Account {
    pub fn new(balance: Balance, assets: usize) -> Self {
        Self { balance, units: vec![0.0; assets], trades: vec![0.0; assets], cash: 0.0, costs: 0.0 }
    }

    pub fn open(&mut self, cash: f64) {
        self.units.fill(0.0);
        (self.cash, self.costs) = (cash, 0.0);
    }

    pub fn worth(&self, prices: &[f64]) -> f64 {
        self.cash + value_of(&self.units, prices)
    }

    pub fn rebalance(&mut self, target: &Target, prices: &[f64]) {
        let worth = self.worth(prices);
        let (scale, extra_fund) = match self.balance {
            Balance::InFund => (1.0, (worth - target.liability) / prices[FUND]),
            Balance::Scaled if target.liability > 0.0 => {
                ((worth / target.liability).clamp(-MOST_SCALE, MOST_SCALE), 0.0)
            }
            _ => (1.0, 0.0),
        };
        for ((held, trade), wanted) in self.units.iter_mut().zip(&mut self.trades).zip(&target.units) {
            *trade = scale * wanted - *held;
            *held = scale * wanted;
        }
        self.units[FUND] += extra_fund;
        self.trades[FUND] += extra_fund;
        self.cash = worth - value_of(&self.units, prices);
    }

    /// Pays for the last trades out of cash. Each outcome of mortality lists the same `payments`
    /// again, and trades in one payment net off.
    pub fn pay_costs(&mut self, rate: f64, prices: &[f64], payments: usize) {
        let traded = |asset: usize| self.trades[asset] * prices[asset];
        let netted =
            |period: usize| (FIRST_PAYMENT + period..prices.len()).step_by(payments).map(traded).sum();
        let turnover: f64 =
            (0..FIRST_PAYMENT).map(traded).chain((0..payments).map(netted)).map(f64::abs).sum();
        self.cash -= rate * turnover;
        self.costs += rate * turnover;
    }
}
