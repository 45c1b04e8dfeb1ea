use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::scenario::attributes::{Attributes, fraction, input, money, number, whole};
use crate::simulation::{paths, seed};

const MOST_SECTORS: usize = 50;
const MOST_CELLS: usize = 500;

#[derive(Deserialize, JsonSchema)]
pub struct Inputs {
    /// # Portfolio
    #[schemars(transform = input(json!({ "kind": "by-share" })))]
    pub portfolio: PortfolioInput,
    /// # What is counted
    #[schemars(transform = input(json!("events")))]
    pub counting: Counting,
    /// # Level of the quantile
    #[schemars(transform = fraction(0.99).between(0.5, 0.9999).slider(0.9, 0.999))]
    pub level: f64,
    /// # Simulated years
    /// They check the count, and give the loss where exposures differ.
    #[schemars(transform = paths(20_000))]
    pub paths: Option<u32>,
    /// # Seed
    #[schemars(transform = seed())]
    pub seed: u32,
}

#[derive(Clone, Copy, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Counting {
    /// # Default events
    /// A firm can default more than once, as in the source.
    Events,
    /// # Firms that default
    Firms,
}

#[derive(Deserialize, JsonSchema)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum PortfolioInput {
    /// # The example, by the share due to shocks
    /// 100,000 synthetic firms in four sectors and two ratings.
    ByShare {
        /// # Share of defaults due to shocks c
        #[schemars(transform = fraction(0.6).slider(0.0, 1.0))]
        share: f64,
    },
    /// # The example, by how often shocks come
    /// The rarer they are, the harder they hit.
    ByFrequency {
        /// # Frequency of shocks f
        #[schemars(transform = number(1.0).between(0.05, 100.0).log_slider(0.2, 20.0))]
        frequency: f64,
    },
    /// # My own, by the chances in a shock
    Chances {
        /// # Global shocks a year
        #[schemars(transform = rate(0.2))]
        global_rate: f64,
        /// # Sectors
        #[schemars(transform = sectors())]
        sectors: Vec<Sector>,
        /// # Groups of firms
        /// A rate r is an intensity: the chance of default is 1 − exp(−r). It starts from synthetic ones.
        #[schemars(transform = input(synthetic_chances()).rows(1, MOST_CELLS))]
        cells: Vec<ChanceCell>,
    },
    /// # My own, by the shares of each cause
    /// The chances in a shock are solved for.
    Shares {
        /// # Global shocks a year
        #[schemars(transform = rate(0.2))]
        global_rate: f64,
        /// # Sectors
        #[schemars(transform = sectors())]
        sectors: Vec<Sector>,
        /// # Groups of firms
        /// A rate r is an intensity: the chance of default is 1 − exp(−r). It starts from synthetic ones.
        #[schemars(transform = input(synthetic_shares()).rows(1, MOST_CELLS))]
        cells: Vec<ShareCell>,
    },
}

fn rate(default: f64) -> Attributes {
    number(default).between(0.0, 500.0).slider(0.0, 5.0)
}

fn sectors() -> Attributes {
    input(json!([{ "sector": "Industry", "rate": 0.5 }, { "sector": "Services", "rate": 1 }]))
        .rows(1, MOST_SECTORS)
}

fn sector() -> Attributes {
    input(json!("Industry")).required().known_as(&["industry", "name"])
}

fn rating() -> Attributes {
    input(json!("")).known_as(&["grade", "class"])
}

fn firms() -> Attributes {
    whole(1000).between(0.0, 1e7).required().known_as(&["obligors", "borrowers", "loans", "count"])
}

fn intensity(default: f64) -> Attributes {
    fraction(default).known_as(&["pd", "default rate"])
}

fn exposure() -> Attributes {
    money(1.0).known_as(&["loss on default", "ead", "amount"])
}

#[derive(Deserialize, JsonSchema)]
pub struct Sector {
    /// # Sector
    #[schemars(transform = sector())]
    pub sector: String,
    /// # Shocks a year
    #[schemars(transform = rate(1.0).required().known_as(&["frequency", "intensity"]))]
    pub rate: f64,
}

#[derive(Deserialize, JsonSchema)]
pub struct ChanceCell {
    /// # Sector
    #[schemars(transform = sector())]
    pub sector: String,
    /// # Rating
    #[schemars(transform = rating())]
    pub rating: String,
    /// # Firms
    #[schemars(transform = firms())]
    pub firms: u32,
    /// # Own default rate
    #[schemars(transform = fraction(0.005).required().known_as(&["idiosyncratic"]))]
    pub own_rate: f64,
    /// # Chance in a sector shock
    #[schemars(transform = fraction(0.005).required())]
    pub sector_chance: f64,
    /// # Chance in a global shock
    #[schemars(transform = fraction(0.01).required())]
    pub global_chance: f64,
    /// # Intended default rate
    #[schemars(transform = intensity(0.01).off())]
    pub default_rate: Option<f64>,
    /// # Exposure
    #[schemars(transform = exposure())]
    pub exposure: f64,
}

#[derive(Deserialize, JsonSchema)]
pub struct ShareCell {
    /// # Sector
    #[schemars(transform = sector())]
    pub sector: String,
    /// # Rating
    #[schemars(transform = rating())]
    pub rating: String,
    /// # Firms
    #[schemars(transform = firms())]
    pub firms: u32,
    /// # Default rate
    #[schemars(transform = intensity(0.01).required())]
    pub default_rate: f64,
    /// # Share from sector shocks
    #[schemars(transform = fraction(0.2).required())]
    pub sector_share: f64,
    /// # Share from global shocks
    #[schemars(transform = fraction(0.3).required())]
    pub global_share: f64,
    /// # Exposure
    #[schemars(transform = exposure())]
    pub exposure: f64,
}

const SYNTHETIC: [(&str, &str, u32, f64, u32); 4] = [
    ("Industry", "A", 800, 0.004, 90),
    ("Industry", "B", 500, 0.02, 40),
    ("Services", "A", 1200, 0.004, 50),
    ("Services", "B", 1500, 0.02, 15),
];

fn synthetic_chances() -> Value {
    let cell = |(sector, rating, firms, rate, exposure): (&str, &str, u32, f64, u32)| json!({ "sector": sector, "rating": rating, "firms": firms, "own_rate": rate / 2.0, "sector_chance": rate / 4.0, "global_chance": 2.0 * rate, "exposure": exposure });
    SYNTHETIC.into_iter().map(cell).collect()
}

fn synthetic_shares() -> Value {
    let cell = |(sector, rating, firms, rate, exposure): (&str, &str, u32, f64, u32)| json!({ "sector": sector, "rating": rating, "firms": firms, "default_rate": rate, "sector_share": 0.2, "global_share": 0.3, "exposure": exposure });
    SYNTHETIC.into_iter().map(cell).collect()
}

pub fn presets() -> Vec<(&'static str, Value)> {
    vec![
        ("A synthetic book, with 60% from shocks", json!({})),
        ("Rare, hard shocks", json!({ "portfolio": { "kind": "by-frequency" } })),
        ("A small book, with exposures", json!({ "portfolio": { "kind": "shares" }, "counting": "firms" })),
    ]
}
