//! Holdings whose jumps come closest to a claim's, and the risk that they leave.

use super::market::{Market, State};
use crate::math::complex::Complex;
use crate::math::dot;
use crate::math::linear::Closest;
use crate::math::quadrature::nodes;
use crate::report::Estimate;

/// Long bonds jump almost in proportion. What is left beyond this share is rounding.
const TOLERANCE: f64 = 1e-9;

/// What a price, given in each state, gains at each exit from one of them.
pub fn jumps_of(market: &Market, from: usize, prices: &[f64]) -> Vec<f64> {
    let jump = |to: usize| {
        Some(prices[to] - prices[from]).filter(|jump| jump.abs() > 1e-12 * prices[from].abs()).unwrap_or(0.0)
    };
    market.states[from].exits.iter().map(|exit| jump(exit.to)).collect()
}

/// Its misfit is the variance that is left a year.
pub fn closest(state: &State, assets: &[Vec<f64>], claim: &[f64]) -> Closest {
    let weighted = |jumps: &[f64]| {
        jumps.iter().zip(&state.exits).map(|(jump, exit)| jump * exit.intensity.sqrt()).collect::<Vec<f64>>()
    };
    let found = Closest::new(
        &assets.iter().map(|jumps| weighted(jumps)).collect::<Vec<_>>(),
        &weighted(claim),
        TOLERANCE,
    );
    if found.rank == state.exits.len() { Closest { misfit: 0.0, ..found } } else { found }
}

/// A claim on the state at a term, hedged with bonds.
pub struct Hedge<'a> {
    pub market: &'a Market,
    pub payoffs: &'a [f64],
    pub term: f64,
    pub maturities: &'a [f64],
}

impl Hedge<'_> {
    /// In each state.
    pub fn at(&self, time: f64) -> Vec<Closest> {
        let (market, claim) = (self.market, self.market.prices(self.payoffs, self.term - time));
        let bonds: Vec<Vec<f64>> =
            self.maturities.iter().map(|maturity| market.bonds(maturity - time)).collect();
        let in_state = |(from, state): (usize, &State)| {
            let assets: Vec<Vec<f64>> = bonds.iter().map(|prices| jumps_of(market, from, prices)).collect();
            closest(state, &assets, &jumps_of(market, from, &claim))
        };
        market.states.iter().enumerate().map(in_state).collect()
    }

    /// Whether, in some state, bonds that differ move so nearly alike that they count as one.
    pub fn is_blurred(&self) -> bool {
        let mut distinct = crate::stats::sample::sorted(self.maturities.to_vec());
        distinct.dedup();
        // Bonds that mature soon after the expiry show the rank that exact arithmetic would give.
        let fastest = self.market.states.iter().map(State::leaving).fold(1.0, f64::max);
        let soon: Vec<f64> = (1..=distinct.len()).map(|place| place as f64 / fastest).collect();
        let clear = Hedge { maturities: &soon, term: 0.0, ..*self }.at(0.0);
        self.at(0.0).iter().zip(clear).any(|(own, clear)| own.rank < clear.rank)
    }

    /// The standard deviation of the discounted cost.
    pub fn risk(&self, start: usize) -> Estimate {
        let rate = |time: f64| {
            let misfits: Vec<f64> = self.at(time).iter().map(|found| found.misfit).collect();
            dot(&self.market.moments(Complex::ZERO, 2.0, time).row(start), &misfits)
        };
        // Panels shrink towards both ends, down to the time between moves.
        let fastest = self.market.states.iter().map(State::leaving).fold(0.0, f64::max);
        let variance = |ratio: f64| {
            let next =
                |edge: &f64| (*edge > 0.0).then(|| if edge * fastest > 1.0 { edge / ratio } else { 0.0 });
            let edges: Vec<f64> = std::iter::successors(Some(self.term / 2.0), next).collect();
            let points = edges.windows(2).flat_map(|pair| nodes(pair[1], pair[0]));
            points.map(|(time, weight)| weight * (rate(time) + rate(self.term - time))).sum::<f64>()
        };
        let (fine, coarse) = (variance(3.0).sqrt(), variance(8.0).sqrt());
        if fine == 0.0 {
            Estimate::exact(0.0)
        } else if self.is_blurred() {
            Estimate::approximation(fine)
        } else {
            Estimate::numerical(fine, (fine - coarse).abs() + 1e-8 * fine + 1e-13)
        }
    }
}
