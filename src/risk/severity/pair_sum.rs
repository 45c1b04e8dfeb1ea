//! The sum of two claims that a copula ties together, as a severity. Its tail is tabulated on a logarithmic scale.

use std::rc::Rc;

use super::continuous::Family;
use super::{Claims, Continuous, Discrete, Form, Point, sampler_of};
use crate::math::grid::{cubic_weights, linear};
use crate::math::quadrature::nodes;
use crate::math::sampler::Sampler;
use crate::math::{dot, exp, ln, powi};
use crate::report::Refusal;
use crate::risk::copula::Shared;

const POINTS: usize = 140;
const HIGHEST_ORDER: u32 = 4;
/// The table runs between the sums of the claims' quantiles at these tails.
const TAILS: [f64; 2] = [1.0 - 1e-9, 1e-14];
/// Two tables of amounts are added if that gives no more points than this.
const MOST_SUMS: usize = 40_000;
const LARGEST_ERROR: f64 = 2e-3;

pub struct PairSum {
    pub claims: Claims,
    /// How far its amounts may be out, as a share of themselves.
    pub error: f64,
}

struct Pair<'a> {
    claims: [&'a Claims; 2],
    samplers: [Sampler; 2],
    copula: Shared,
}

impl Pair<'_> {
    /// Integrates over the log-odds of one claim's tail, in panels of at most this width.
    fn integral(&self, side: usize, (from, to): (f64, f64), width: f64, needed: &dyn Fn(f64) -> f64) -> f64 {
        let height = |ln_odds: f64| {
            let tail = 1.0 / (1.0 + exp(ln_odds));
            let other = self.claims[1 - side]
                .survival(needed(self.samplers[side].exceeded_with(tail).unwrap_or(0.0)));
            tail * (1.0 - tail) * self.copula.tail_given(other, tail)
        };
        let edges = linear(from, to, ((to - from) / width).ceil().max(1.0) as usize);
        edges
            .windows(2)
            .flat_map(|panel| nodes(panel[0], panel[1]))
            .map(|(place, weight)| weight * height(place))
            .sum()
    }

    /// Either one claim is below half the amount and the other makes up the rest, or both are above half.
    fn survival(&self, amount: f64, width: f64) -> f64 {
        const LOWEST: f64 = -18.0;
        let half = self
            .claims
            .map(|claims| claims.survival(amount / 2.0))
            .map(|tail| ln((1.0 - tail) / tail).clamp(LOWEST, 45.0));
        let rest = |side: usize| {
            self.integral(side, (LOWEST, half[side]), width, &|own| (amount - own).max(amount / 2.0))
        };
        let rarer = usize::from(half[1] > half[0]);
        rest(0)
            + rest(1)
            + self.integral(rarer, (half[rarer], half[rarer].max(0.0) + 18.0), width, &|_| amount / 2.0)
    }
}

/// Its points are evenly spaced in the logarithm of the amount above the least.
struct Table {
    least: f64,
    ln_first: f64,
    step: f64,
    ln_survivals: Vec<f64>,
    /// For each order k from 1, the integral of k·xᵏ⁻¹·S(x) beyond each point.
    beyond: Vec<Vec<f64>>,
}

impl Table {
    fn place(&self, amount: f64) -> f64 {
        (ln((amount - self.least).max(0.0)) - self.ln_first) / self.step
    }

    fn amount(&self, point: usize) -> f64 {
        self.between(point as f64)
    }

    fn between(&self, place: f64) -> f64 {
        self.least + exp(self.ln_first + place * self.step)
    }

    /// Past the table, the tail falls as this power.
    fn last_power(&self) -> f64 {
        ((self.ln_survivals[POINTS - 2] - self.ln_survivals[POINTS - 1]) / self.step).max(0.05)
    }

    fn part(&self, order: u32, from: f64, to: f64) -> f64 {
        nodes(from, to)
            .map(|(x, weight)| weight * f64::from(order) * powi(x, order - 1) * exp(self.ln_survival(x)))
            .sum()
    }

    fn past_end(&self, order: u32, from: f64) -> f64 {
        let spare = self.last_power() - f64::from(order);
        if spare > 0.0 {
            f64::from(order) * exp(f64::from(order) * ln(from) + self.ln_survival(from)) / spare
        } else {
            f64::INFINITY
        }
    }

    fn integrals(&self, order: u32, is_finite: bool) -> Vec<f64> {
        let mut sums =
            vec![
                if is_finite { self.past_end(order, self.amount(POINTS - 1)) } else { f64::INFINITY };
                POINTS
            ];
        (0..POINTS - 1).rev().for_each(|point| {
            sums[point] = sums[point + 1] + self.part(order, self.amount(point), self.amount(point + 1))
        });
        sums
    }
}

impl Family for Table {
    fn ln_survival(&self, x: f64) -> f64 {
        let (place, last) = (self.place(x), (POINTS - 1) as f64);
        if place <= 0.0 {
            return self.ln_survivals[0] * exp(place * self.step);
        }
        if place >= last {
            return self.ln_survivals[POINTS - 1] - self.last_power() * self.step * (place - last);
        }
        let (first, weights) = cubic_weights(place, POINTS);
        dot(&weights, &self.ln_survivals[first..]).min(0.0)
    }

    fn upper_moment(&self, order: u32, x: f64) -> f64 {
        let own = powi(x, order) * exp(self.ln_survival(x));
        let Some(beyond) = order.checked_sub(1).map(|order| &self.beyond[order as usize]) else { return own };
        match self.place(x).max(0.0).ceil() as usize {
            _ if beyond[0].is_infinite() => f64::INFINITY,
            POINTS.. => own + self.past_end(order, x),
            next => own + self.part(order, x, self.amount(next)) + beyond[next],
        }
    }

    fn scale(&self) -> f64 {
        self.amount(self.ln_survivals.partition_point(|ln_survival| *ln_survival > -0.7))
    }
}

/// Where a law starts, if that is above zero.
fn least_of(claims: &Claims) -> f64 {
    let low = claims.upper_quantile(1.0 - 1e-12);
    if claims.survival(low * (1.0 - 1e-6)) == 1.0 { low } else { 0.0 }
}

impl Table {
    fn new(pair: &Pair, width: f64) -> Self {
        let sum_of = |value: &dyn Fn(&Claims) -> f64| value(pair.claims[0]) + value(pair.claims[1]);
        let least = sum_of(&least_of);
        let [low, high, usual] =
            [TAILS[0], TAILS[1], 0.5].map(|tail| sum_of(&|claims| claims.upper_quantile(tail)) - least);
        let ln_first = ln(low.max(1e-4 * usual));
        let step = (ln(high) - ln_first) / (POINTS - 1) as f64;
        let mut table = Self { least, ln_first, step, ln_survivals: Vec::new(), beyond: Vec::new() };
        let ln_survival = |point: usize| ln(pair.survival(table.amount(point), width).clamp(1e-200, 1.0));
        table.ln_survivals = (0..POINTS).map(ln_survival).collect();
        let is_finite = |order: u32| sum_of(&|claims| claims.moment(order)).is_finite();
        table.beyond = (1..=HIGHEST_ORDER).map(|order| table.integrals(order, is_finite(order))).collect();
        table
    }

    /// The mean is known, and points between those of the table are worked out again more finely.
    fn error(&self, pair: &Pair, width: f64) -> f64 {
        let misfit = |point: usize| {
            let (amount, width_in_logs) =
                (self.between(point as f64 + 0.5), ln(self.amount(point + 1) / self.amount(point)));
            let slope = (self.ln_survivals[point] - self.ln_survivals[point + 1]) / width_in_logs;
            (ln(pair.survival(amount, width / 2.0)) - self.ln_survival(amount)).abs() / slope.max(0.05)
        };
        let mean = pair.claims[0].mean() + pair.claims[1].mean();
        let of_mean = if mean.is_finite() { (self.upper_moment(1, 0.0) / mean - 1.0).abs() } else { 0.0 };
        let checked = (0..POINTS - 1).step_by(7).filter(|point| self.ln_survivals[*point] > -21.0);
        of_mean + checked.map(misfit).fold(1e-6, f64::max)
    }
}

fn of_points(first: &[Point], second: &[Point]) -> Claims {
    let joined = |one: &Point, other: &Point| Point {
        amount: one.amount + other.amount,
        probability: one.probability * other.probability,
    };
    Rc::new(Discrete::new(
        first.iter().flat_map(|one| second.iter().map(move |other| joined(one, other))).collect(),
    ))
}

impl PairSum {
    pub fn new(claims: [&Claims; 2], copula: Shared) -> Result<Self, Refusal> {
        match claims.map(|claims| claims.form()) {
            [Form::Points(first), Form::Points(second)]
                if copula == Shared::Independent && first.len() * second.len() <= MOST_SUMS =>
            {
                return Ok(Self { claims: of_points(first, second), error: 0.0 });
            }
            [Form::Points(_), _] | [_, Form::Points(_)] => {
                return Err(Refusal::because(
                    "such a sum of two claims from a table or a sample is only simulated",
                ));
            }
            _ if copula.kendall_tau() > 0.9 + 1e-9 => {
                return Err(Refusal::because("the sum of two claims is worked out only up to a τ of 0.9"));
            }
            _ => {}
        }
        // The stronger the copula, the more sharply one claim's chances turn with the other.
        let (pair, width) =
            (Pair { claims, samplers: claims.map(sampler_of), copula }, 4.0 * (1.0 - copula.kendall_tau()));
        let table = Table::new(&pair, width);
        match table.error(&pair, width) {
            error @ ..LARGEST_ERROR => Ok(Self { claims: Rc::new(Continuous::new(table)), error }),
            _ => Err(Refusal::because("the sum of two such claims cannot be tabulated closely enough")),
        }
    }
}
