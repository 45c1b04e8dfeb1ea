//! A market in which everybody is charged the same premium, and the costliest are the keenest to buy.

use crate::math::half_line::ln_sum;
use crate::math::{exp, expm1_ratio, ln, ln1p};
use crate::report::Estimate;

#[derive(Clone, Copy)]
pub struct Terms {
    pub aversion: f64,
    pub subsidy: f64,
    pub penalty: f64,
    pub loading: f64,
}

/// The costliest share of the population.
#[derive(Clone, Copy)]
pub struct Pool {
    pub share: f64,
    /// The mean loss of its members.
    pub cost: f64,
    /// What its least costly member would pay for cover, with no penalty to avoid.
    pub willingness: f64,
}

#[derive(Clone, Copy)]
pub struct Equilibrium {
    pub pool: Pool,
    pub is_stable: bool,
}

pub trait Population {
    fn mean_loss(&self) -> f64;

    /// In rising order of share. There are none if the market collapses.
    fn equilibria(&self, terms: Terms) -> Vec<Equilibrium>;

    /// Those who would pay this much, if anybody would.
    fn buyers(&self, aversion: f64, price: f64) -> Option<Pool>;

    /// Pools of rising share, enough to draw.
    fn pools(&self, aversion: f64) -> Vec<Pool>;

    /// What those outside the pool would pay to be rid of their risk, beyond its mean, per head of everybody.
    fn risk_borne(&self, aversion: f64, pool: Option<Pool>) -> Estimate;
}

impl Terms {
    /// At which the insurer breaks even on this mean loss.
    pub fn premium(self, cost: f64) -> f64 {
        (1.0 + self.loading) * cost
    }

    /// What being insured costs the buyer, beyond what going without would.
    pub fn price(self, premium: f64) -> f64 {
        (1.0 - self.subsidy) * premium - self.penalty
    }

    /// What the pool's last member gains by staying in it.
    pub fn gain(self, pool: Pool) -> f64 {
        pool.willingness - self.price(self.premium(pool.cost))
    }

    /// Per head of the whole population.
    pub fn subsidy_cost(self, pool: Option<Pool>) -> f64 {
        pool.map_or(0.0, |pool| self.subsidy * self.premium(pool.cost) * pool.share)
    }
}

/// The largest stable pool, which is where a market that starts out full comes to rest.
pub fn settled(equilibria: &[Equilibrium]) -> Option<Pool> {
    equilibria.iter().rev().find(|found| found.is_stable).map(|found| found.pool)
}

pub fn share_of(pool: Option<Pool>) -> f64 {
    pool.map_or(0.0, |pool| pool.share)
}

/// The sure amount that is as bad as a loss X, given ln(E e^(aversion·X) − 1).
pub fn certainty_equivalent(aversion: f64, ln_excess: f64) -> f64 {
    ln_sum(0.0, ln_excess) / aversion
}

/// ln((eˣ − 1)/x), which cannot overflow.
pub fn ln_expm1_ratio(x: f64) -> f64 {
    if x > 1.0 { x + ln1p(-exp(-x)) - ln(x) } else { ln(expm1_ratio(x)) }
}
