//! Options on the first stock, which is worth 1 today.

use std::f64::consts::PI;

use super::market::Market;
use crate::finance::options::{Expiry, Side, Strip};
use crate::math::complex::Complex;
use crate::math::{exp, ln, ln_gamma};
use crate::report::Estimate;

/// One for each starting state.
pub struct Options(pub Vec<Strip>);

impl Options {
    /// For strikes up to a factor of e^`reach` from 1.
    pub fn new(market: &Market, term: f64, reach: f64) -> Self {
        let (bonds, halves) = (market.bonds(term), market.moments(0.5.into(), 1.0, term).row_sums());
        let largest_jump = market
            .states
            .iter()
            .flat_map(|state| &state.exits)
            .map(|exit| exit.jumps[0].abs())
            .fold(0.0, f64::max);
        let width = |(bond, half): (&f64, &Complex)| {
            ln(*bond).abs() + 8.0 * (-8.0 * ln(half.re.max(1e-300) / bond.sqrt())).max(0.0).sqrt()
        };
        let widest = bonds.iter().zip(&halves).map(width).fold(0.0, f64::max);
        let step = PI / (reach + widest + 3.0 * largest_jump + 0.5).min(80.0);
        let count = if market.states.len() <= 4 { 4096 } else { 1024 };
        let line = |node: u32| Complex::new(0.5, step * f64::from(node));
        let moments: Vec<Vec<Complex>> =
            (0..count).map(|node| market.moments(line(node), 1.0, term).row_sums()).collect();
        let strip = |(state, bond): (usize, &f64)| {
            // The forward is one over the bond.
            let scaled = |(node, found): (u32, &Vec<Complex>)| {
                found[state] * crate::math::complex::exp((line(node) - 1.0) * ln(*bond))
            };
            Strip::of_values(
                Expiry { term, forward: 1.0 / bond, discount: *bond },
                step,
                &(0..).zip(&moments).map(scaled).collect::<Vec<_>>(),
            )
        };
        Self(bonds.iter().enumerate().map(strip).collect())
    }

    pub fn call(&self, state: usize, stock: f64, strike: f64) -> Estimate {
        if strike == 0.0 {
            return Estimate::exact(stock);
        }
        self.0[state].price(Side::Call, strike / stock).map(|price| price * stock)
    }

    /// Of the larger of the stock and the guarantee.
    pub fn guaranteed(&self, state: usize, stock: f64, guarantee: f64) -> Estimate {
        self.call(state, stock, guarantee).map(|call| call + guarantee * self.0[state].expiry.discount)
    }
}

/// The call in a market with one kind of jump, as a sum over their number. The put is summed, as it is bounded.
pub fn poisson_call(market: &Market, term: f64, strike: f64) -> f64 {
    let state = &market.states[0];
    let (mean, discount) = (state.leaving() * term, exp(-state.rate * term));
    let put = |count: f64| {
        let chance = exp(count * ln(mean) - mean - ln_gamma(count + 1.0));
        chance * Side::Put.payoff(exp(state.drift() * term + count * state.exits[0].jumps[0]), strike)
    };
    let counts = 0..(mean + 12.0 * mean.sqrt() + 40.0) as u32;
    (discount * (counts.map(f64::from).map(put).sum::<f64>() - strike) + 1.0).max(0.0)
}
