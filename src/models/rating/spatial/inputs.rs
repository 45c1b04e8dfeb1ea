use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::samples::rating::MapSample;
use crate::scenario::attributes::{Attributes, input, number, whole};
use crate::simulation::{SIMULATION, paths, seed};

pub const MOST_AREAS: usize = 2500;

#[derive(Deserialize, JsonSchema)]
pub struct Inputs {
    /// # Areas
    #[schemars(transform = input(json!({ "sample": "synthetic-map" })))]
    pub areas: AreasInput,
    /// # What was observed
    #[schemars(transform = input(json!({ "kind": "ratios" })))]
    pub noise: Noise,
    /// # Variances
    #[schemars(transform = input(json!({ "kind": "estimated" })))]
    pub variances: Variances,
    /// # Penalty on a difference between neighbours
    #[schemars(transform = input(json!("square")))]
    pub penalty: Penalty,
    /// # Limits between the bands
    #[schemars(transform = input(json!([0.5, 0.7, 0.9, 1.1, 1.3])).rows(1, 25).folded("Rating bands"))]
    pub band_limits: Vec<Limit>,
    /// # Borders
    /// They add to the other borders, or replace their weight of 1. A larger weight ties two areas more closely.
    #[schemars(transform = input(json!([])).rows(0, 20_000).folded("Borders with weights"))]
    pub borders: Vec<Border>,
    /// # Chains
    /// Where they only check the direct solution, they can be switched off.
    #[schemars(transform = paths(100).log_slider(100.0, 1e4).folded(SIMULATION))]
    pub paths: Option<u32>,
    /// # Steps that each chain discards
    #[schemars(transform = whole(500).between(0.0, 20_000.0).folded(SIMULATION))]
    pub burn_in: u32,
    /// # Steps after those
    #[schemars(transform = whole(1000).between(20.0, 20_000.0).folded(SIMULATION))]
    pub steps: u32,
    /// # Keep one step in
    #[schemars(transform = whole(10).between(1.0, 100.0).folded(SIMULATION))]
    pub thinning: u32,
    /// # Seed
    #[schemars(transform = seed())]
    pub seed: u32,
}

#[derive(Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum AreasInput {
    /// # A bundled map
    Sample(#[schemars(title = "Sample", transform = input(json!("synthetic-map")))] MapSample),
    /// # My own areas
    /// Part neighbours by spaces or semicolons. If none are given, areas that touch on the map are neighbours. It starts from synthetic ones.
    Values(#[schemars(title = "Areas", transform = input(synthetic_areas()).rows(2, MOST_AREAS))] Vec<Area>),
}

#[derive(Clone, Deserialize, JsonSchema)]
pub struct Area {
    /// # Area
    #[schemars(transform = name().known_as(&["postcode", "zip", "name", "district", "region", "id"]))]
    pub area: String,
    /// # East
    #[schemars(transform = position().known_as(&["column", "longitude", "lon", "easting"]))]
    pub x: f64,
    /// # North
    #[schemars(transform = position().known_as(&["row", "latitude", "lat", "northing"]))]
    pub y: f64,
    /// # Exposure
    #[schemars(transform = number(1000.0).between(0.0, 1e12).required().known_as(&["policies", "expected", "expected claims"]))]
    pub exposure: f64,
    /// # Observed
    #[schemars(transform = number(1.0).between(-1e9, 1e9).required().known_as(&["loss ratio", "ratio", "claims", "count"]))]
    pub observed: f64,
    /// # Neighbours
    #[schemars(transform = input(json!("")).known_as(&["neighbors", "adjacent"]))]
    pub neighbours: String,
}

fn name() -> Attributes {
    input(json!("1")).required()
}

fn position() -> Attributes {
    number(0.0).between(-1e9, 1e9).required()
}

fn synthetic_areas() -> Value {
    let area = |place: u32| {
        let (x, y) =
            (10 * (place % 5) + place * 7 % 5 + 4 * (place / 5 % 2), 9 * (place / 5) + place * 3 % 4);
        let ratio = f64::from(60 + x + y + place * 37 % 31) / 100.0;
        json!({ "area": (2001 + place).to_string(), "x": x, "y": y, "exposure": 1000 + place * 1777 % 5000, "observed": ratio })
    };
    (0..20).map(area).collect()
}

#[derive(Deserialize, JsonSchema)]
pub struct Border {
    /// # Area
    #[schemars(transform = name().known_as(&["from"]))]
    pub area: String,
    /// # Neighbour
    #[schemars(transform = input(json!("2")).required().known_as(&["neighbor", "to"]))]
    pub neighbour: String,
    /// # Weight
    #[schemars(transform = number(1.0).between(1e-3, 1e3))]
    pub weight: f64,
}

#[derive(Clone, Copy, Deserialize, JsonSchema)]
#[schemars(title = "Limit", transform = number(1.5).between(-1e9, 1e9).required())]
pub struct Limit(pub f64);

#[derive(Clone, Copy, Deserialize, JsonSchema)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum Noise {
    /// # Loss ratios
    /// Against a tariff that already has the other rating factors.
    Ratios {
        /// # Smoothing constant α
        /// A ratio's variance is this over its exposure.
        #[schemars(transform = number(100.0).between(1e-6, 1e9).log_slider(10.0, 1000.0))]
        constant: f64,
    },
    /// # Loss ratios, with α from the claims
    RatiosByClaims {
        /// # Claims for each unit of exposure θ
        #[schemars(transform = number(0.1).between(1e-6, 1e3).log_slider(0.01, 1.0))]
        frequency: f64,
        /// # Coefficient of variation of a claim r
        #[schemars(transform = number(3.0).between(0.0, 100.0).slider(0.0, 6.0))]
        variation: f64,
    },
    /// # Claim counts
    /// The exposure is then the count that the tariff expects.
    Counts,
}

#[derive(Clone, Copy, Deserialize, JsonSchema)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum Variances {
    /// # Estimated
    Estimated {
        /// # Prior constant ε
        /// It keeps the variances away from zero.
        #[schemars(transform = number(0.01).between(1e-6, 100.0).log_slider(1e-4, 1.0))]
        prior: f64,
    },
    /// # Fixed
    Fixed {
        /// # Between neighbours κ
        #[schemars(transform = variance(0.03))]
        spatial: f64,
        /// # Of an area's own part λ
        #[schemars(transform = variance(0.005))]
        local: f64,
    },
}

fn variance(default: f64) -> Attributes {
    number(default).between(1e-8, 100.0).log_slider(1e-4, 1.0)
}

#[derive(Clone, Copy, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Penalty {
    /// # Its square, for smooth changes
    Square,
    /// # Its size, which keeps sharp edges
    Absolute,
}

pub fn presets() -> Vec<(&'static str, Value)> {
    let fixed = json!({ "kind": "fixed" });
    vec![
        ("A synthetic map", json!({})),
        ("With fixed variances", json!({ "variances": fixed, "burn_in": 100, "steps": 200 })),
        ("From claim counts", json!({ "noise": { "kind": "counts" }, "burn_in": 200, "steps": 600 })),
        (
            "With sharp edges",
            json!({ "penalty": "absolute", "variances": { "kind": "fixed", "spatial": 0.15 }, "burn_in": 100, "steps": 200 }),
        ),
    ]
}
