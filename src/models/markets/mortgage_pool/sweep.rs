//! The pricing equations, stepped back from the end of the term over a grid of surprises in the short rate.
//!
//! Values are held discounted along the mean rate, so that the curve enters only through its discount factors.
//! The steps are backward differences of the second order.

use super::pool::Pool;
use crate::math::exp;
use crate::math::grid::linear;

/// Of the grid, in standard deviations of the rate to either side.
const REACH: f64 = 5.0;
/// The grid goes so far beyond the coupon and today's rate.
const MARGIN: f64 = 0.04;
/// Nodes to either side of the middle, and steps in time, at a fineness of 1.
const NODES: usize = 100;
const STEPS: usize = 60;

pub struct Solution {
    pub spacing: f64,
    /// Today's, from the lowest surprise up.
    pub optimal: Vec<f64>,
    pub security: Vec<f64>,
    /// The principal's expected years until it is repaid.
    pub life: f64,
    /// Each date with the surprise below which it is best to prepay, from today on.
    pub frontier: Vec<(f64, Option<f64>)>,
}

/// Half the width of a grid that suits the pool.
pub fn half_width(pool: &Pool) -> f64 {
    let term = pool.inputs.term;
    let gaps = linear(0.0, term, 40)
        .into_iter()
        .map(|time| (pool.inputs.coupon - pool.mean_rate(time)).abs().min(0.3));
    let drift = crate::math::powi(pool.rates.volatility * pool.rates.sensitivity(term), 2);
    (REACH * pool.rates.deviation(term) + drift).max(gaps.fold(0.0, f64::max) + MARGIN)
}

/// A function of the surprise, at the latest two dates that have been solved.
struct Unknown {
    now: Vec<f64>,
    later: Vec<f64>,
}

struct Scheme {
    surprises: Vec<f64>,
    /// The rates of moving down a node and up one.
    moves: Vec<[f64; 2]>,
    length: f64,
}

impl Scheme {
    fn new(pool: &Pool, half_width: f64, fineness: usize) -> Self {
        let (nodes, rates) = (NODES * fineness, pool.rates);
        let (surprises, spacing) = (linear(-half_width, half_width, 2 * nodes), half_width / nodes as f64);
        let moves = |(node, surprise): (usize, &f64)| {
            let drift = -rates.mean_reversion * surprise / spacing;
            // Where the drift swamps the noise, and at the ends, only the side that it flows to is used.
            let noise =
                if node % (2 * nodes) == 0 { 0.0 } else { crate::math::powi(rates.volatility / spacing, 2) };
            [-drift, drift].map(|along| (noise.max(drift.abs()) + along) / 2.0)
        };
        Self {
            moves: surprises.iter().enumerate().map(moves).collect(),
            surprises,
            length: pool.inputs.term / (STEPS * fineness) as f64,
        }
    }

    /// One step of u′ + moves − decay·u + income = 0, with u held at or below the `cap`. `terms` gives a node's decay
    /// and income. The cap binds at low rates, so those are solved first (Brennan and Schwartz, 1977).
    fn step(&self, unknown: &mut Unknown, is_first: bool, cap: f64, terms: impl Fn(usize) -> [f64; 2]) {
        let [own, next, after] =
            if is_first { [1.0, 1.0, 0.0] } else { [1.5, 2.0, -0.5] }.map(|weight| weight / self.length);
        let (mut lines, mut line) = (vec![[0.0; 2]; self.moves.len()], [0.0; 2]);
        for (node, &[down, up]) in self.moves.iter().enumerate().rev() {
            // Each value is a level plus a slope times the one below it.
            let [decay, income] = terms(node);
            let pivot = own + decay + down + up * (1.0 - line[1]);
            line = [
                (next * unknown.now[node] + after * unknown.later[node] + income + up * line[0]) / pivot,
                down / pivot,
            ];
            lines[node] = line;
        }
        std::mem::swap(&mut unknown.now, &mut unknown.later);
        let mut below = 0.0;
        for (value, [level, slope]) in unknown.now.iter_mut().zip(lines) {
            below = (level + slope * below).min(cap);
            *value = below;
        }
    }

    /// The value leaves its cap as a parabola does, so the roots of the gaps lie on a line.
    fn frontier(&self, values: &[f64], cap: f64) -> Option<f64> {
        let free = values
            .iter()
            .position(|value| *value < cap)
            .filter(|free| (1..values.len() - 2).contains(free))?;
        let [near, far] = [1, 2].map(|ahead| (cap - values[free + ahead]).max(0.0).sqrt());
        let back = if far > near { (near / (far - near)).clamp(0.5, 2.5) } else { 1.5 };
        Some(self.surprises[free + 1] - back * (self.surprises[1] - self.surprises[0]))
    }
}

impl Solution {
    pub fn new(pool: &Pool, half_width: f64, fineness: usize) -> Self {
        let scheme = Scheme::new(pool, half_width, fineness);
        let (surprises, steps) = (&scheme.surprises, STEPS * fineness);
        let [mut optimal, mut security, mut life] =
            [(); 3].map(|()| Unknown { now: vec![0.0; surprises.len()], later: vec![0.0; surprises.len()] });
        let mut frontier = Vec::new();
        for step in (0..steps).rev() {
            let (time, is_first) = (step as f64 * scheme.length, step + 1 == steps);
            let (discount, balance, payment) = (pool.mean_discount(time), pool.balance(time), pool.payment());
            let cap = pool.repayment_multiple() * balance * discount;
            scheme.step(&mut optimal, is_first, cap, |node| [surprises[node], payment * discount]);
            let threshold = scheme.frontier(&optimal.now, cap);
            let refinancing = |surprise: &f64| {
                threshold.map_or(0.0, |threshold| pool.refinancing_rate(threshold - surprise))
            };
            let prepaying: Vec<f64> =
                surprises.iter().map(|surprise| pool.structural_rate(time) + refinancing(surprise)).collect();
            let discount = discount * exp(-pool.spread * time);
            scheme.step(&mut security, is_first, f64::INFINITY, |node| {
                [surprises[node] + prepaying[node], (payment + prepaying[node] * balance) * discount]
            });
            scheme.step(&mut life, is_first, f64::INFINITY, |node| [prepaying[node], balance]);
            frontier.push((time, threshold));
        }
        frontier.reverse();
        Self {
            spacing: surprises[1] - surprises[0],
            life: life.now[surprises.len() / 2],
            optimal: optimal.now,
            security: security.now,
            frontier,
        }
    }

    /// Of today's rate.
    pub fn middle(&self) -> usize {
        self.security.len() / 2
    }

    pub fn price(&self) -> f64 {
        self.security[self.middle()]
    }

    /// The duration and the convexity of some values at a node, to the short rate.
    pub fn bends(&self, values: &[f64], node: usize) -> [f64; 2] {
        bends([values[node - 1], values[node], values[node + 1]], self.spacing)
    }
}

/// The duration and the convexity, from the values at three rising rates that are a `step` apart.
pub fn bends([low, middle, high]: [f64; 3], step: f64) -> [f64; 2] {
    [(low - high) / (2.0 * step * middle), (low - 2.0 * middle + high) / (step * step * middle)]
}
