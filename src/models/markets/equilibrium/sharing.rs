//! The prices at which everyone's best payoffs add up to the total.
//!
//! With t = −ln(price density), an investor's risk tolerance is its level times e^(R·t). So each investor has one
//! unknown, a `position`: the logarithm of that level, or if R is zero, the payoff at t = 0 over the tolerance.

use super::inputs::Investor;
use super::wealth::Wealth;
use crate::math::fitting::marquardt::least_residuals;
use crate::math::half_line::ln_sum;
use crate::math::{exp, ln, roots};

/// The widest range of t.
const WIDEST: f64 = 300.0;

impl Investor {
    pub fn endowment(self, total: f64) -> f64 {
        self.share * total + self.cash
    }

    pub fn tolerance_at(self, wealth: f64) -> f64 {
        self.base_tolerance + self.cautiousness * wealth
    }

    /// The position that gives this wealth at t = 0.
    fn position_of(self, wealth: f64) -> f64 {
        if self.cautiousness == 0.0 { wealth / self.base_tolerance } else { ln(self.tolerance_at(wealth)) }
    }

    fn wealth_at(self, position: f64) -> f64 {
        match self.cautiousness {
            0.0 => position * self.base_tolerance,
            cautiousness => (exp(position) - self.base_tolerance) / cautiousness,
        }
    }

    /// How a position changes with t.
    fn pace(self) -> f64 {
        if self.cautiousness == 0.0 { 1.0 } else { self.cautiousness }
    }

    /// The sure wealth that is as good as these pairs of a chance and a position.
    fn certainty_equivalent(self, outcomes: impl Iterator<Item = (f64, f64)>) -> f64 {
        let power = if self.cautiousness == 0.0 { -1.0 } else { 1.0 - 1.0 / self.cautiousness };
        self.wealth_at(match power.abs() {
            ..1e-7 => outcomes.map(|(chance, position)| chance * position).sum(),
            _ => ln_total(outcomes.map(|(chance, position)| ln(chance) + power * position)) / power,
        })
    }
}

fn ln_total(ln_terms: impl Iterator<Item = f64>) -> f64 {
    ln_terms.reduce(ln_sum).unwrap_or(f64::NEG_INFINITY)
}

/// One outcome of the total.
struct Node {
    total: f64,
    chance: f64,
    t: f64,
}

pub struct Sharing<'a> {
    pub investors: &'a [Investor],
    pub wealth: &'a Wealth<'a>,
    panels: usize,
    positions: Vec<f64>,
    nodes: Vec<Node>,
    /// The sum of the weights of the wealth's points, and ln E[e^(−t)].
    weight: f64,
    ln_scale: f64,
}

/// What everyone has in one outcome.
pub struct Split {
    pub payoffs: Vec<f64>,
    /// Of each payoff in the total.
    pub slopes: Vec<f64>,
    /// The market's.
    pub tolerance: f64,
    pub cautiousness: f64,
    pub density: f64,
}

impl<'a> Sharing<'a> {
    /// `None` if the search fails. It starts from an `earlier` answer, or else from no trade at the mean.
    pub fn new(
        investors: &'a [Investor],
        wealth: &'a Wealth,
        panels: usize,
        earlier: Option<&Self>,
    ) -> Option<Self> {
        let points = wealth.points(wealth.range.0, panels);
        let weight: f64 = points.iter().map(|point| point.1).sum();
        let mean = points.iter().map(|(total, share)| total * share).sum::<f64>() / weight;
        let untraded =
            || investors.iter().map(|investor| investor.position_of(investor.endowment(mean))).collect();
        let start: Vec<f64> = earlier.map_or_else(untraded, |earlier| earlier.positions.clone());
        // Moving t changes nothing, so the first position is held. The others are sought as shifts of t.
        let trial = |shifts: &[f64]| {
            let moved = investors.iter().zip(&start).zip([&1.0].into_iter().chain(shifts));
            let positions =
                moved.map(|((investor, start), shift)| start + investor.pace() * (shift - 1.0)).collect();
            Self { investors, wealth, panels, positions, nodes: Vec::new(), weight, ln_scale: 0.0 }
                .cleared(&points)
        };
        let gaps = |shifts: &[f64]| {
            Some(trial(shifts).map_or(vec![1e6; investors.len()], |sharing| sharing.budget_gaps()))
        };
        let found =
            least_residuals(&gaps, &vec![1.0; investors.len() - 1]).filter(|found| found.misfit < 1e-18)?;
        trial(&found.place)
    }

    fn cleared(mut self, points: &[(f64, f64)]) -> Option<Self> {
        let mut t = 0.0;
        for &(total, weight) in points {
            t = self.t_at(total, t)?;
            self.nodes.push(Node { total, chance: weight / self.weight, t });
        }
        self.ln_scale = ln_total(self.nodes.iter().map(|node| ln(node.chance) - node.t));
        Some(self)
    }

    fn moved(&self, t: f64) -> impl Iterator<Item = (Investor, f64)> {
        self.investors
            .iter()
            .zip(&self.positions)
            .map(move |(investor, position)| (*investor, position + investor.pace() * t))
    }

    fn t_at(&self, total: f64, guess: f64) -> Option<f64> {
        let excess = |t: f64| {
            self.moved(t).map(|(investor, position)| investor.wealth_at(position)).sum::<f64>() - total
        };
        roots::solve_rising(excess, guess, 0.05, WIDEST)
    }

    fn ln_price(&self, node: &Node) -> f64 {
        ln(node.chance) - node.t - self.ln_scale
    }

    /// The price of the total.
    pub fn total_price(&self) -> f64 {
        self.nodes.iter().map(|node| exp(self.ln_price(node)) * node.total).sum()
    }

    pub fn total_mean(&self) -> f64 {
        self.nodes.iter().map(|node| node.chance * node.total).sum()
    }

    /// By how much t would have to move for each investor to spend just what they have.
    fn budget_gaps(&self) -> Vec<f64> {
        let price = self.total_price();
        let gap = |(investor, position): (Investor, f64)| {
            let spent = match investor.cautiousness {
                0.0 => self.nodes.iter().map(|node| exp(self.ln_price(node)) * node.t).sum(),
                pace => ln_total(self.nodes.iter().map(|node| self.ln_price(node) + pace * node.t)),
            };
            (position + spent - investor.position_of(investor.endowment(price))) / investor.pace()
        };
        self.moved(0.0).map(gap).collect()
    }

    pub fn split(&self, total: f64) -> Option<Split> {
        let t = self.t_at(total, 0.0)?;
        let tolerance = |(investor, position): (Investor, f64)| {
            if investor.cautiousness == 0.0 { investor.base_tolerance } else { exp(position) }
        };
        let market: f64 = self.moved(t).map(tolerance).sum();
        let slopes: Vec<f64> = self.moved(t).map(|own| tolerance(own) / market).collect();
        Some(Split {
            payoffs: self.moved(t).map(|(investor, position)| investor.wealth_at(position)).collect(),
            cautiousness: self
                .investors
                .iter()
                .zip(&slopes)
                .map(|(investor, slope)| investor.cautiousness * slope)
                .sum(),
            tolerance: market,
            density: exp(-t - self.ln_scale),
            slopes,
        })
    }

    /// On the total.
    pub fn call(&self, strike: f64) -> Option<f64> {
        let value = |(total, weight): (f64, f64)| {
            Some(weight / self.weight * exp(-self.t_at(total, 0.0)? - self.ln_scale) * (total - strike))
        };
        self.wealth.points(strike, self.panels / 4).into_iter().map(value).sum()
    }

    /// An investor's certainty equivalent before trade and after it.
    pub fn welfare(&self, place: usize) -> [f64; 2] {
        let investor = self.investors[place];
        [
            investor.certainty_equivalent(
                self.nodes
                    .iter()
                    .map(|node| (node.chance, investor.position_of(investor.endowment(node.total)))),
            ),
            investor.certainty_equivalent(
                self.nodes.iter().map(|node| (node.chance, self.positions[place] + investor.pace() * node.t)),
            ),
        ]
    }
}
