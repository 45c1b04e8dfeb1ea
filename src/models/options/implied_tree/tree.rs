//! The chances that make a grid agree with a smile (Derman, Kani and Chriss, 1996).

use super::grid::Grid;
use super::inputs::{Inputs, Quoting};
use super::surface::Surface;
use crate::finance::options::Side;
use crate::math::{exp, ln, ln_gamma, powi};

/// A chance may be so far outside 0 to 1 by rounding alone.
const ROUNDING: f64 = 1e-9;

pub struct Node {
    pub price: f64,
    /// Today's value of 1 that is paid here.
    pub state_price: f64,
    /// `None` at the last level.
    pub branch: Option<Branch>,
}

#[derive(Clone, Copy)]
pub struct Branch {
    pub rise: f64,
    pub fall: f64,
    pub local_volatility: f64,
    /// The option that is struck at the middle daughter, and its price by the smile.
    pub side: Side,
    pub option: f64,
    pub is_overridden: bool,
}

impl Node {
    pub fn is_overridden(&self) -> bool {
        self.branch.is_some_and(|branch| branch.is_overridden)
    }
}

pub struct Tree<'a> {
    pub grid: &'a Grid,
    pub surface: &'a Surface,
    quoting: Quoting,
    pub levels: Vec<Vec<Node>>,
}

impl<'a> Tree<'a> {
    pub fn new(grid: &'a Grid, surface: &'a Surface, quoting: Quoting) -> Self {
        let mut tree = Self {
            grid,
            surface,
            quoting,
            levels: vec![vec![Node { price: surface.spot, state_price: 1.0, branch: None }]],
        };
        for level in 0..grid.steps() {
            let daughters = grid.prices(level + 1);
            let mut next: Vec<Node> =
                daughters.iter().map(|&price| Node { price, state_price: 0.0, branch: None }).collect();
            for place in 0..=2 * level {
                let branch =
                    tree.branch(level, place, [daughters[place], daughters[place + 1], daughters[place + 2]]);
                let carried = tree.levels[level][place].state_price * tree.discount(level);
                next[place..]
                    .iter_mut()
                    .zip(branch.chances())
                    .for_each(|(node, chance)| node.state_price += carried * chance);
                tree.levels[level][place].branch = Some(branch);
            }
            tree.levels.push(next);
        }
        tree
    }

    fn length(&self, level: usize) -> f64 {
        self.grid.times[level + 1] - self.grid.times[level]
    }

    fn discount(&self, level: usize) -> f64 {
        self.surface.expiry(self.length(level)).discount
    }

    /// The price of an option that expires at a level, for a volatility of its own.
    pub fn quoted(&self, side: Side, strike: f64, level: usize, volatility: f64) -> f64 {
        let expiry = self.surface.expiry(self.grid.times[level]);
        if self.quoting == Quoting::BlackScholes {
            return expiry.price(side, strike, volatility);
        }
        // Two binomial half-steps make a step. That tree too grows with the forward if it must.
        let (halves, length) = (2.0 * level as f64, expiry.term / (2.0 * level as f64));
        let (jump, growth) = (volatility * length.sqrt(), self.surface.growth(length));
        let grows = self.grid.grows || ln(growth).abs() >= jump;
        let (centre, drift) = if grows { (expiry.forward, 1.0) } else { (self.surface.spot, growth) };
        let chance = (drift - exp(-jump)) / (exp(jump) - exp(-jump));
        let term = |rises: f64| match side.payoff(centre * exp(jump * (2.0 * rises - halves)), strike) {
            0.0 => 0.0,
            payoff => {
                let ln_ways = ln_gamma(halves + 1.0) - ln_gamma(rises + 1.0) - ln_gamma(halves - rises + 1.0);
                payoff * exp(ln_ways + rises * ln(chance) + (halves - rises) * ln(1.0 - chance))
            }
        };
        expiry.discount * (0..=2 * level).map(|rises| term(rises as f64)).sum::<f64>()
    }

    fn branch(&self, level: usize, place: usize, [up, middle, down]: [f64; 3]) -> Branch {
        let (nodes, growth) = (&self.levels[level], self.surface.growth(self.length(level)));
        let (side, outer) =
            if place < level { (Side::Call, &nodes[..place]) } else { (Side::Put, &nodes[place + 1..]) };
        let option =
            self.quoted(side, middle, level + 1, self.surface.volatility(middle, self.grid.times[level + 1]));
        // From every node further out, the option is sure to be exercised.
        let certain: f64 =
            outer.iter().map(|node| node.state_price * side.sign() * (node.price * growth - middle)).sum();
        let (own, forward) = (
            (option / self.discount(level) - certain) / nodes[place].state_price,
            nodes[place].price * growth,
        );
        let implied = match side {
            Side::Call => [own / (up - middle), (own - (forward - middle)) / (middle - down)],
            Side::Put => [(own + (forward - middle)) / (up - middle), own / (middle - down)],
        };
        let is_sound =
            implied.iter().all(|chance| *chance >= -ROUNDING) && implied[0] + implied[1] <= 1.0 + ROUNDING;
        let [rise, fall] = if is_sound {
            implied.map(|chance| chance.clamp(0.0, 1.0))
        } else {
            overridden([up, middle, down], forward)
        };
        let mut branch = Branch { rise, fall, local_volatility: 0.0, side, option, is_overridden: !is_sound };
        let squares = [up, middle, down]
            .into_iter()
            .zip(branch.chances())
            .map(|(price, chance)| chance * powi(price / forward - 1.0, 2));
        branch.local_volatility = (squares.sum::<f64>() / self.length(level)).sqrt();
        branch
    }

    pub fn european(&self, side: Side, strike: f64, level: usize) -> f64 {
        self.levels[level].iter().map(|node| node.state_price * side.payoff(node.price, strike)).sum()
    }

    /// The furthest that an option that was fitted is from its price in the tree.
    pub fn repricing_error(&self) -> f64 {
        let at_level = |level: usize| {
            let error = move |(node, daughter): (&Node, &Node)| {
                node.branch.map_or(0.0, |branch| {
                    (self.european(branch.side, daughter.price, level + 1) - branch.option).abs()
                })
            };
            self.levels[level].iter().zip(&self.levels[level + 1][1..]).map(error)
        };
        (0..self.grid.steps()).flat_map(at_level).fold(0.0, f64::max)
    }

    pub fn overridden(&self, level: usize) -> impl Iterator<Item = &Node> {
        self.levels[level].iter().filter(|node| node.is_overridden())
    }

    /// The largest chance, at any one date, of being at an overridden node.
    pub fn overridden_chance(&self) -> f64 {
        let chance = |level: usize| {
            let discount = self.surface.expiry(self.grid.times[level]).discount;
            self.overridden(level).map(|node| node.state_price).sum::<f64>() / discount
        };
        (0..self.grid.steps()).map(chance).fold(0.0, f64::max).min(1.0)
    }

    /// The scenario's option, by backward induction.
    pub fn value(&self, inputs: &Inputs) -> f64 {
        let is_dead = |price: f64| {
            inputs.barrier.is_some_and(|barrier| (price - barrier) * (inputs.spot - barrier) <= 0.0)
        };
        let mut values: Vec<f64> = Vec::new();
        for (level, nodes) in self.levels.iter().enumerate().rev() {
            let value = |(place, node): (usize, &Node)| {
                let exercised = inputs.side.payoff(node.price, inputs.strike);
                let held = node.branch.map_or(exercised, |branch| {
                    self.discount(level) * crate::math::dot(&branch.chances(), &values[place..])
                });
                match inputs.american {
                    _ if is_dead(node.price) => 0.0,
                    true => held.max(exercised),
                    false => held,
                }
            };
            values = nodes.iter().enumerate().map(value).collect();
        }
        values[0]
    }
}

impl Branch {
    fn chances(self) -> [f64; 3] {
        [self.rise, (1.0 - self.rise - self.fall).max(0.0), self.fall]
    }
}

/// Halfway between the two binomial moves that keep the forward.
fn overridden([up, middle, down]: [f64; 3], forward: f64) -> [f64; 2] {
    let wide = [(forward - down) / (up - down), (up - forward) / (up - down)];
    let narrow = [(forward - middle).max(0.0) / (up - middle), (middle - forward).max(0.0) / (middle - down)];
    [0, 1].map(|way| (wide[way] + narrow[way]) / 2.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Two steps of the source's knock-out call on the DAX. It prints 184.33 and 303.28, from chances with more digits.
    #[test]
    fn a_step_back_discounts_the_sources_printed_chances() {
        let given = serde_json::json!({ "spot": 5290, "strike": 5200, "barrier": 4800, "rate": 0.04, "term": 2.0 / 52.0, "steps": 1 });
        let scenario = crate::Scenario::new("implied-trinomial-tree").with_inputs(given);
        let inputs: Inputs = serde_json::from_value(crate::complete(&scenario).unwrap().inputs).unwrap();
        let surface = Surface::new(&inputs);
        let grid = Grid::new(&inputs, &surface);
        for ([rise, fall], gains, expected) in
            [([0.22, 0.23], [606.07, 90.0, -380.0], 182.56), ([0.25, 0.25], [639.8, 251.7, 79.7], 305.26)]
        {
            let mut tree = Tree::new(&grid, &surface, inputs.quoting);
            tree.levels[0][0].branch = tree.levels[0][0].branch.map(|branch| Branch { rise, fall, ..branch });
            tree.levels[1].iter_mut().zip(gains).for_each(|(node, gain)| node.price = inputs.strike + gain);
            assert!((tree.value(&inputs) - expected).abs() < 0.005);
        }
    }
}
