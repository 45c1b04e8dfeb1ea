//! The states, the moves between them, and the claims to price.

use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::life::{LifeTableInput, age};
use crate::report::Unit::Years;
use crate::scenario::attributes::{Attributes, fraction, input, number, whole};
use crate::simulation::{SIMULATION, paths, seed};

const BONDS: &str = "Options on rates";
const POLICY: &str = "A unit-linked policy";

#[derive(Deserialize, JsonSchema)]
pub struct Inputs {
    /// # Years to expiry T
    #[schemars(transform = years(5.0).between(0.01, 50.0).slider(0.25, 9.0))]
    pub term: f64,
    /// # Strike of the stock option
    /// The stock starts at 1.
    #[schemars(transform = level(1.2))]
    pub strike: f64,
    /// # Starting state
    #[schemars(transform = state(2))]
    pub start: u32,
    /// # Market
    #[schemars(transform = input(json!({ "kind": "intensities" })))]
    pub market: MarketInput,

    /// # Claim to hedge with bonds
    #[schemars(transform = input(json!("caplet")).folded(BONDS))]
    pub hedged: StateClaim,
    /// # Cap on the short rate
    #[schemars(transform = force(0.03).folded(BONDS))]
    pub cap: f64,
    /// # Maturity of the bond under a call
    #[schemars(transform = years(10.0).folded(BONDS))]
    pub bond_maturity: f64,
    /// # Strike of that call
    #[schemars(transform = level(0.8).slider(0.3, 1.0).folded(BONDS))]
    pub bond_strike: f64,
    /// # Maturities of the hedging bonds
    #[schemars(transform = input(json!([10])).rows(0, 9).folded(BONDS))]
    pub hedging_bonds: Vec<Maturity>,

    /// # Guarantee
    /// A survivor gets the stock, or this if it is more.
    #[schemars(transform = level(1.2).between(0.0, 100.0).folded(POLICY))]
    pub guarantee: f64,
    /// # Mortality
    #[schemars(transform = input(json!({ "kind": "constant" })).folded(POLICY))]
    pub mortality: Mortality,

    /// # Simulated paths
    #[schemars(transform = paths(50_000).folded(SIMULATION))]
    pub paths: Option<u32>,
    /// # Seed
    #[schemars(transform = seed())]
    pub seed: u32,
}

#[derive(Deserialize, JsonSchema)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum MarketInput {
    /// # From its pricing intensities
    Intensities {
        /// # States
        /// They are numbered from 1.
        #[schemars(transform = rates())]
        rates: Vec<Rate>,
        /// # Moves
        /// Each has a rate a year, and the change in the logarithm of the stock's price.
        #[schemars(transform = input(moves()).rows(1, 90))]
        moves: Vec<Move>,
    },
    /// # From its stocks
    /// The intensities are solved for. Options are on stock 1.
    Stocks {
        /// # States
        /// They are numbered from 1.
        #[schemars(transform = rates())]
        rates: Vec<Rate>,
        /// # Jumps
        /// A move can happen only if it is listed for some stock.
        #[schemars(transform = input(jumps()).rows(1, 900))]
        jumps: Vec<Jump>,
        /// # Drifts
        /// Of each stock in each state, between moves.
        #[schemars(transform = input(drifts()).rows(1, 100))]
        drifts: Vec<Drift>,
    },
    /// # One kind of jump, at a constant rate
    Poisson {
        /// # Force of interest r
        #[schemars(transform = force(0.04))]
        rate: f64,
        /// # Drift of the stock α
        #[schemars(transform = drift(0.1).slider(-0.2, 0.3))]
        drift: f64,
        /// # Jump in its logarithm β
        #[schemars(transform = jump(-0.1).slider(-0.5, 0.5))]
        jump: f64,
    },
}

#[derive(Deserialize, JsonSchema)]
#[schemars(title = "Force of interest", transform = force(0.04).required().continuing(0.01).known_as(&["rate"]))]
pub struct Rate(pub f64);

#[derive(Deserialize, JsonSchema)]
#[schemars(title = "Years", transform = years(10.0).required().continuing(2.0).known_as(&["maturity"]))]
pub struct Maturity(pub f64);

#[derive(Deserialize, JsonSchema)]
pub struct Move {
    /// # From
    #[schemars(transform = state(1).required())]
    pub from: u32,
    /// # To
    #[schemars(transform = state(2).required())]
    pub to: u32,
    /// # Intensity
    #[schemars(transform = number(0.25).between(0.0, 50.0).required())]
    pub intensity: f64,
    /// # Jump
    #[schemars(transform = jump(0.0))]
    pub jump: f64,
}

#[derive(Deserialize, JsonSchema)]
pub struct Jump {
    /// # Stock
    #[schemars(transform = state(1))]
    pub stock: u32,
    /// # From
    #[schemars(transform = state(1).required())]
    pub from: u32,
    /// # To
    #[schemars(transform = state(2).required())]
    pub to: u32,
    /// # Jump
    #[schemars(transform = jump(0.1).required())]
    pub jump: f64,
}

#[derive(Deserialize, JsonSchema)]
pub struct Drift {
    /// # Stock
    #[schemars(transform = state(1))]
    pub stock: u32,
    /// # State
    #[schemars(transform = state(1).required())]
    pub state: u32,
    /// # Drift
    #[schemars(transform = drift(0.05).required())]
    pub drift: f64,
}

#[derive(Clone, Copy, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum StateClaim {
    /// # The caplet
    Caplet,
    /// # The call on a bond
    BondCall,
}

#[derive(Deserialize, JsonSchema)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum Mortality {
    /// # A constant force
    Constant {
        /// # Force of mortality
        #[schemars(transform = fraction(0.01).between(0.0, 0.5).slider(0.0, 0.1))]
        force: f64,
    },
    /// # A life table
    Table {
        /// # Age
        #[schemars(transform = age(60))]
        age: u32,
        /// # Life table
        #[schemars(transform = input(json!({ "sample": "sult" })))]
        life_table: LifeTableInput,
    },
}

fn state(default: u32) -> Attributes {
    whole(default).between(1.0, 10.0)
}

fn years(default: f64) -> Attributes {
    number(default).unit(Years).between(0.01, 100.0).slider(1.0, 30.0)
}

fn level(default: f64) -> Attributes {
    number(default).between(0.01, 100.0).slider(0.5, 2.0)
}

fn force(default: f64) -> Attributes {
    fraction(default).between(-0.05, 0.3).slider(0.0, 0.1)
}

fn drift(default: f64) -> Attributes {
    fraction(default).between(-2.0, 2.0)
}

fn jump(default: f64) -> Attributes {
    number(default).between(-2.0, 2.0)
}

fn rates() -> Attributes {
    input(json!([0.01, 0.04, 0.08])).rows(2, 10)
}

/// The states, the intensity and the first stock's jump.
const MOVES: [(u32, u32, f64, f64); 6] = [
    (1, 2, 0.5, -0.1),
    (1, 3, 0.1, -0.25),
    (2, 1, 0.25, 0.1),
    (2, 3, 0.25, -0.15),
    (3, 1, 0.1, 0.25),
    (3, 2, 0.5, 0.15),
];

fn moves() -> Value {
    json!(MOVES.map(
        |(from, to, intensity, jump)| json!({ "from": from, "to": to, "intensity": intensity, "jump": jump })
    ))
}

fn jumps() -> Value {
    let first = MOVES.map(|(from, to, _, jump)| json!({ "stock": 1, "from": from, "to": to, "jump": jump }));
    let second = [(1, 3), (2, 3), (3, 1)]
        .map(|(from, to)| json!({ "stock": 2, "from": from, "to": to, "jump": -0.2 }));
    first.into_iter().chain(second).collect()
}

fn drifts() -> Value {
    let rows = [(1, 1, 0.08), (1, 2, 0.05), (1, 3, -0.03), (2, 1, 0.03), (2, 2, 0.085), (2, 3, 0.1)];
    json!(rows.map(|(stock, state, drift)| json!({ "stock": stock, "state": state, "drift": drift })))
}

pub fn presets() -> Vec<(&'static str, Value)> {
    vec![
        ("Three states", json!({})),
        ("Two bonds complete the hedge", json!({ "hedging_bonds": [6, 10] })),
        ("Intensities from two stocks", json!({ "market": { "kind": "stocks" } })),
        ("A Poisson market", json!({ "market": { "kind": "poisson" } })),
    ]
}
