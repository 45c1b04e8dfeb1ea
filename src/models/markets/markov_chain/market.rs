//! A market whose rate of interest and stocks are driven by a Markov chain. States count from 0.

use super::inputs::{Drift, Jump, MarketInput, Move, Rate};
use crate::math::complex::{self, Complex};
use crate::math::exponential::Square;
use crate::math::linear::Closest;
use crate::math::programme::{Programme, Relation};
use crate::math::{dot, expm1};
use crate::scenario::Error;

/// A year.
const MOST_INTENSITY: f64 = 50.0;
const LEAST_INTENSITY: f64 = 1e-6;
const TOO_FAST: &str = "It would take more than 50 moves a year. Make the jumps larger, or bring the drifts nearer to the rate of interest.";

#[derive(Clone)]
pub struct Exit {
    pub to: usize,
    pub intensity: f64,
    /// In the logarithm of each stock.
    pub jumps: Vec<f64>,
}

#[derive(Clone)]
pub struct State {
    pub rate: f64,
    /// Only those that can happen.
    pub exits: Vec<Exit>,
}

#[derive(Clone)]
pub struct Market {
    pub states: Vec<State>,
    pub stocks: usize,
    /// Whether the stocks leave a choice of intensities.
    pub is_ambiguous: bool,
}

impl State {
    /// Of the first stock between moves, so that it earns the rate of interest.
    pub fn drift(&self) -> f64 {
        self.rate - self.exits.iter().map(|exit| exit.intensity * expm1(exit.jumps[0])).sum::<f64>()
    }

    pub fn leaving(&self) -> f64 {
        self.exits.iter().map(|exit| exit.intensity).sum()
    }

    /// A stock's relative jump at each exit.
    pub fn gains(&self, stock: usize) -> Vec<f64> {
        self.exits.iter().map(|exit| expm1(exit.jumps[stock])).collect()
    }
}

fn states_of(rates: &[Rate]) -> Vec<State> {
    rates.iter().map(|Rate(rate)| State { rate: *rate, exits: Vec::new() }).collect()
}

fn place_of(state: u32, count: usize, at: &str) -> Result<usize, Error> {
    Some(state as usize - 1)
        .filter(|place| *place < count)
        .ok_or_else(|| Error::input(at, format!("There are only {count} states.")))
}

/// The places of a move's two states, for the row at the path `at`.
fn ends_of(from: u32, to: u32, count: usize, at: &str) -> Result<(usize, usize), Error> {
    if from == to {
        return Err(Error::input(&format!("{at}.to"), "A move must lead to another state."));
    }
    Ok((place_of(from, count, &format!("{at}.from"))?, place_of(to, count, &format!("{at}.to"))?))
}

impl Market {
    pub fn new(input: &MarketInput) -> Result<Self, Error> {
        match *input {
            MarketInput::Intensities { ref rates, ref moves } => Self::of_moves(rates, moves),
            MarketInput::Stocks { ref rates, ref jumps, ref drifts } => Self::of_stocks(rates, jumps, drifts),
            MarketInput::Poisson { rate, drift, jump } => {
                let intensity = (rate - drift) / expm1(jump);
                if !(LEAST_INTENSITY..=MOST_INTENSITY).contains(&intensity) {
                    let message = match intensity > MOST_INTENSITY && jump != 0.0 {
                        true => TOO_FAST,
                        false => {
                            "To rule out arbitrage, the jumps must pull the drift back to the rate of interest."
                        }
                    };
                    return Err(Error::input("market.jump", message));
                }
                // Each jump swaps two states that are alike.
                let state =
                    |to: usize| State { rate, exits: vec![Exit { to, intensity, jumps: vec![jump] }] };
                Ok(Self { states: vec![state(1), state(0)], stocks: 1, is_ambiguous: false })
            }
        }
    }

    fn of_moves(rates: &[Rate], moves: &[Move]) -> Result<Self, Error> {
        let mut states = states_of(rates);
        for (row, &Move { from, to, intensity, jump }) in moves.iter().enumerate() {
            let (from, to) = ends_of(from, to, states.len(), &format!("market.moves.{row}"))?;
            if states[from].exits.iter().any(|exit| exit.to == to) {
                return Err(Error::input(&format!("market.moves.{row}.to"), "An earlier row has this move."));
            }
            states[from].exits.push(Exit { to, intensity, jumps: vec![jump] });
        }
        states.iter_mut().for_each(|state| state.exits.retain(|exit| exit.intensity > 0.0));
        Ok(Self { states, stocks: 1, is_ambiguous: false })
    }

    fn of_stocks(rates: &[Rate], jumps: &[Jump], drifts: &[Drift]) -> Result<Self, Error> {
        let stocks =
            jumps.iter().map(|row| row.stock).chain(drifts.iter().map(|row| row.stock)).max().unwrap_or(1)
                as usize;
        let mut market = Self { states: states_of(rates), stocks, is_ambiguous: false };
        for (row, &Jump { stock, from, to, jump }) in jumps.iter().enumerate() {
            if jumps[..row].iter().any(|other| (other.stock, other.from, other.to) == (stock, from, to)) {
                return Err(Error::input(
                    &format!("market.jumps.{row}.to"),
                    "An earlier row has this stock and move.",
                ));
            }
            let (from, to) = ends_of(from, to, rates.len(), &format!("market.jumps.{row}"))?;
            let exits = &mut market.states[from].exits;
            let place = exits.iter().position(|exit| exit.to == to).unwrap_or(exits.len());
            exits.resize(exits.len().max(place + 1), Exit { to, intensity: 0.0, jumps: vec![0.0; stocks] });
            exits[place].jumps[stock as usize - 1] = jump;
        }
        for (row, drift) in drifts.iter().enumerate() {
            place_of(drift.state, rates.len(), &format!("market.drifts.{row}.state"))?;
        }
        for (number, state) in (1..).zip(&mut market.states) {
            let shortfall = |stock: u32| match drifts
                .iter()
                .filter(|row| (row.stock, row.state) == (stock, number))
                .collect::<Vec<_>>()[..]
            {
                [row] => Ok(state.rate - row.drift),
                _ => Err(Error::input(
                    "market.drifts",
                    format!("Stock {stock} needs exactly one drift in state {number}."),
                )),
            };
            let shortfalls = (1..=stocks as u32).map(shortfall).collect::<Result<Vec<f64>, _>>()?;
            let fault = || match solved(state, &shortfalls, f64::INFINITY) {
                Some(_) => format!("State {number} cannot be priced. {TOO_FAST}"),
                None => format!(
                    "State {number} allows arbitrage: no intensities above zero make every stock earn its rate of interest."
                ),
            };
            let (intensities, is_unique) = solved(state, &shortfalls, MOST_INTENSITY)
                .ok_or_else(|| Error::input("market.drifts", fault()))?;
            state.exits.iter_mut().zip(intensities).for_each(|(exit, intensity)| exit.intensity = intensity);
            market.is_ambiguous |= !is_unique;
        }
        Ok(market)
    }

    /// By the state at the start and the state after the `time`: E[S^z × the discount factor to this `power`].
    pub fn moments(&self, z: Complex, power: f64, time: f64) -> Square {
        let entry = |from: usize, to: usize| match &self.states[from] {
            state if from == to => z * state.drift() - state.leaving() - power * state.rate,
            state => state
                .exits
                .iter()
                .filter(|exit| exit.to == to)
                .map(|exit| exit.intensity * complex::exp(z * exit.jumps[0]))
                .sum(),
        };
        Square::new(self.states.len(), |from, to| entry(from, to) * time).exp()
    }

    /// In each state, of amounts that depend on the state after a time.
    pub fn prices(&self, payoffs: &[f64], time: f64) -> Vec<f64> {
        self.moments(Complex::ZERO, 1.0, time).apply(payoffs)
    }

    pub fn bonds(&self, term: f64) -> Vec<f64> {
        self.prices(&vec![1.0; self.states.len()], term)
    }
}

/// Intensities above zero whose jumps make up each stock's shortfall, and whether they are the only ones. Of
/// several, it takes those whose least is largest, up to one a year.
fn solved(state: &State, shortfalls: &[f64], most: f64) -> Option<(Vec<f64>, bool)> {
    let gains: Vec<Vec<f64>> = (0..shortfalls.len()).map(|stock| state.gains(stock)).collect();
    let exits = state.exits.len();
    let columns: Vec<Vec<f64>> =
        (0..exits).map(|exit| gains.iter().map(|stock| stock[exit]).collect()).collect();
    let direct = Closest::new(&columns, shortfalls, 1e-10);
    // Drifts that were rounded to six decimals still agree.
    if direct.misfit > 1e-11 {
        return None;
    }
    if direct.rank == exits {
        return Some((direct.weights, true))
            .filter(|(found, _)| found.iter().all(|rate| (LEAST_INTENSITY..=most).contains(rate)));
    }
    // The last variable is the least intensity.
    let search = |costs: [f64; 2], least: f64| {
        let mut programme =
            Programme::new((0..exits).map(|_| (costs[0], (0.0, most))).chain([(costs[1], (least, 1.0))]));
        gains.iter().for_each(|stock| {
            programme.require(stock.iter().copied(), Relation::Eq, dot(stock, &direct.weights))
        });
        for exit in 0..exits {
            programme.require(
                (0..exits).map(|other| f64::from(other == exit)).chain([-1.0]),
                Relation::Ge,
                0.0,
            );
        }
        programme.solve()
    };
    let least = search([0.0, -1.0], LEAST_INTENSITY)?[exits];
    Some((search([1.0, 0.0], least.min(1.0) * (1.0 - 1e-9))?[..exits].to_vec(), false))
}
