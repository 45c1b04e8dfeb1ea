//! Parker's recursion for the law of the cost, which takes the integrated force y to be a Markov chain.
//!
//! It carries the law of the earlier years' cost, given the score of y on the latest date. That law is close to
//! lognormal, so it is stored as normal scores on a standardised scale, where a few points are enough.

use super::sum::DiscountedSum;
use crate::math::grid::{cubic_weights, linear};
use crate::math::roots::solve_rising;
use crate::math::special::{normal_cdf, normal_density, normal_upper_quantile};
use crate::math::{dot, exp, expm1, ln, ln1p};
use crate::report::{Answer, Estimate, Refusal};

/// The grids and the integrals reach this many standard deviations.
const REACH: f64 = 6.0;
const WIDEST_SPREAD: f64 = 1.5;
const MOST_NODES: [f64; 2] = [300.0, 40_000.0];
/// Two grids must agree this well, in a premium relatively and in a chance absolutely.
const AGREEMENT: f64 = 2e-4;

/// The cost's law, given one score of y.
#[derive(Clone)]
struct Slice {
    /// Of the logarithm, for a lognormal law with the same mean and variance.
    centre: f64,
    spread: f64,
    /// The normal score of the distribution function, on an even grid of the standardised logarithm.
    scores: Vec<f64>,
}

impl Slice {
    fn score(&self, cost: f64) -> f64 {
        if cost <= 0.0 {
            return f64::NEG_INFINITY;
        }
        let standard = (ln(cost) - self.centre) / self.spread;
        let inside = standard.clamp(-REACH, REACH);
        let (first, weights) =
            cubic_weights((inside / REACH + 1.0) / 2.0 * (self.scores.len() - 1) as f64, self.scores.len());
        dot(&weights, &self.scores[first..]) + standard - inside
    }

    fn mean(&self) -> f64 {
        exp(self.centre + self.spread * self.spread / 2.0)
    }

    fn variance(&self) -> f64 {
        self.mean() * self.mean() * expm1(self.spread * self.spread)
    }

    /// At any score, from the slices on an even grid of them.
    fn between(slices: &[Self], score: f64) -> Self {
        let position =
            (score.clamp(-1.2 * REACH, 1.2 * REACH) / REACH + 1.0) / 2.0 * (slices.len() - 1) as f64;
        let (first, weights) = cubic_weights(position, slices.len());
        let mixed = |part: &dyn Fn(&Self) -> f64| {
            weights.iter().zip(&slices[first..]).map(|(weight, slice)| weight * part(slice)).sum::<f64>()
        };
        Self {
            centre: mixed(&|slice| slice.centre),
            spread: exp(mixed(&|slice| ln(slice.spread))),
            scores: (0..slices[0].scores.len()).map(|place| mixed(&|slice| slice.scores[place])).collect(),
        }
    }
}

/// A year with a payment.
struct Step {
    /// The logarithm of its value is this, less the spread times the score of y.
    ln_value: f64,
    spread: f64,
    /// With the y of the next such year. It is zero for the last, which ends the conditioning.
    correlation: f64,
}

impl Step {
    fn score_before(&self, later: f64, shock: f64) -> f64 {
        self.correlation * later + (1.0 - self.correlation * self.correlation).sqrt() * shock
    }

    fn first_slice(&self, later: f64, grid: &[f64]) -> Slice {
        let spread = self.spread * (1.0 - self.correlation * self.correlation).sqrt();
        Slice {
            centre: self.ln_value - self.spread * self.correlation * later,
            spread,
            scores: grid.to_vec(),
        }
    }

    /// For each node of the integral over this year's y: its weight, this year's value, and the earlier years' law.
    fn nodes(&self, earlier: &[Slice], later: f64, count: usize) -> Vec<(f64, f64, Slice)> {
        let shocks = linear(-REACH - 1.0, REACH + 1.0, count);
        let total: f64 = shocks.iter().map(|shock| normal_density(*shock)).sum();
        let node = |&shock: &f64| {
            let score = self.score_before(later, shock);
            (
                normal_density(shock) / total,
                exp(self.ln_value - self.spread * score),
                Slice::between(earlier, score),
            )
        };
        shocks.iter().map(node).collect()
    }

    /// The more this year's y matters beside the earlier years' spread, the sharper is the integrand.
    fn node_count(&self, earlier: &[Slice], density: f64) -> Result<usize, Refusal> {
        let sharpness =
            (moments(&self.nodes(earlier, 0.0, 14)).1 / Slice::between(earlier, 0.0).variance()).sqrt();
        let count = density * sharpness.max(1.0);
        Some(count as usize)
            .filter(|_| sharpness.is_finite() && count < MOST_NODES[usize::from(self.correlation == 0.0)])
            .ok_or_else(|| {
                Refusal::because("one year's payment outweighs the earlier ones too far for its grid")
            })
    }

    fn slice(&self, earlier: &[Slice], later: f64, count: usize, grid: &[f64]) -> Slice {
        let nodes = self.nodes(earlier, later, count);
        let (mean, variance) = moments(&nodes);
        let spread = ln1p(variance / mean / mean).sqrt();
        let centre = ln(mean) - spread * spread / 2.0;
        let score = |&standard: &f64| {
            // The smaller tail keeps its digits.
            let (cost, side) = (exp(centre + spread * standard), standard.signum());
            let tail: f64 = nodes
                .iter()
                .map(|(weight, value, slice)| weight * normal_cdf(-side * slice.score(cost - value)))
                .sum();
            side * normal_upper_quantile(tail.clamp(1e-30, 1.0 - 1e-15))
        };
        Slice { centre, spread, scores: grid.iter().map(score).collect() }
    }
}

fn moments(nodes: &[(f64, f64, Slice)]) -> (f64, f64) {
    let mean: f64 = nodes.iter().map(|(weight, value, slice)| weight * (value + slice.mean())).sum();
    let square = |(weight, value, slice): &(f64, f64, Slice)| {
        let gap = value + slice.mean() - mean;
        weight * (slice.variance() + gap * gap)
    };
    (mean, nodes.iter().map(square).sum())
}

/// The cost's law on a coarse grid and on a fine one.
pub struct Recursion([Slice; 2]);

impl Recursion {
    pub fn new(sum: &DiscountedSum) -> Result<Self, Refusal> {
        let steps = steps(&sum.as_markov());
        let spread = steps.last().map_or(0.0, |step| step.spread);
        if spread < 1e-7 {
            return Err(Refusal::because("the cost is certain, or all but so"));
        }
        if spread > WIDEST_SPREAD {
            return Err(Refusal::because("the rates vary too widely for its grid"));
        }
        Ok(Self([solve(&steps, (6, 18, 12.0))?, solve(&steps, (8, 28, 16.0))?]))
    }

    pub fn quantile(&self, level: f64) -> Answer {
        let on = |slice: &Slice| {
            let cost = |standard: f64| exp(slice.centre + slice.spread * standard);
            let target = -normal_upper_quantile(level);
            solve_rising(|standard| slice.score(cost(standard)) - target, target, 0.5, 20.0)
                .map_or(f64::NAN, cost)
        };
        let [coarse, fine] = self.0.each_ref().map(on);
        agreed(fine, (fine / coarse - 1.0).abs())
    }

    pub fn probability(&self, cost: f64) -> Answer {
        let [coarse, fine] = self.0.each_ref().map(|slice| normal_cdf(slice.score(cost)));
        agreed(fine, (fine - coarse).abs())
    }
}

fn agreed(value: f64, gap: f64) -> Answer {
    (gap < AGREEMENT)
        .then(|| Estimate::approximation(value))
        .ok_or_else(|| Refusal::because("its grid is too coarse for these inputs"))
}

fn steps(chain: &DiscountedSum) -> Vec<Step> {
    let dates: Vec<usize> = (0..chain.weights.len()).filter(|date| chain.weights[*date] > 0.0).collect();
    let step = |(place, &date): (usize, &usize)| Step {
        ln_value: ln(chain.weights[date]) - chain.means[date],
        spread: chain.covariances[date][date].sqrt(),
        correlation: dates.get(place + 1).map_or(0.0, |next| chain.correlation(date, *next)),
    };
    dates.iter().enumerate().map(step).collect()
}

/// With so many steps in the score of y and in the cost, and so many nodes for a smooth integrand.
fn solve(steps: &[Step], (of_rate, of_cost, density): (usize, usize, f64)) -> Result<Slice, Refusal> {
    let (scores, grid) = (linear(-REACH, REACH, of_rate), linear(-REACH, REACH, of_cost));
    let mut slices: Vec<Slice> = scores.iter().map(|later| steps[0].first_slice(*later, &grid)).collect();
    for step in &steps[1..] {
        let count = step.node_count(&slices, density)?;
        let needed = if step.correlation == 0.0 { &scores[..1] } else { &scores };
        slices = needed.iter().map(|later| step.slice(&slices, *later, count, &grid)).collect();
    }
    Ok(slices.swap_remove(0))
}
