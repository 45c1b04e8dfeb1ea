//! The units, and what counts as possible for them.

use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::samples::statistics::UnitSample;
use crate::scenario::attributes::{Attributes, LARGEST_AMOUNT, input, number, whole};
use crate::simulation::{SIMULATION, paths, seed};

#[derive(Deserialize, JsonSchema)]
pub struct Inputs {
    /// # What is possible
    #[schemars(transform = input(json!("variable")))]
    pub technology: Technology,
    /// # Ask how far a unit could
    #[schemars(transform = input(json!("input")))]
    pub orientation: Orientation,
    /// # Units
    #[schemars(transform = input(json!({ "kind": "sample" })))]
    pub units: UnitsInput,
    /// # Bootstrap samples
    /// They correct the scores, which flatter.
    #[schemars(transform = paths(200).between(100.0, 10_000.0).log_slider(100.0, 1e4).off().folded(SIMULATION))]
    pub paths: Option<u32>,
    /// # Seed
    #[schemars(transform = seed())]
    pub seed: u32,
}

#[derive(Clone, Copy, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Technology {
    /// # DEA, variable returns
    /// Any weighted mean of the units.
    Variable,
    /// # DEA, constant returns
    /// Any such mean, at any size.
    Constant,
    /// # DEA, non-increasing returns
    /// Any such mean, or a smaller copy.
    NonIncreasing,
    /// # DEA, non-decreasing returns
    /// Any such mean, or a larger copy.
    NonDecreasing,
    /// # FDH, the free disposal hull
    /// Only what some one unit does.
    FreeDisposal,
}

#[derive(Clone, Copy, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Orientation {
    /// # Cut its inputs
    /// Scores are 1 or less.
    Input,
    /// # Raise its outputs
    /// Scores are 1 or more.
    Output,
}

#[derive(Deserialize, JsonSchema)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum UnitsInput {
    /// # A sample
    Sample {
        /// # Sample
        #[schemars(transform = input(json!("synthetic-units")))]
        sample: UnitSample,
    },
    /// # My own
    Own {
        /// # Units
        /// Every column that is filled is used. It starts from three invented bank branches.
        #[schemars(transform = input(branches()).rows(2, 1000))]
        rows: Vec<Row>,
    },
    /// # Simulated below a known frontier
    Simulated {
        /// # Frontier
        #[schemars(transform = input(json!("concave")))]
        frontier: Frontier,
        /// # Units
        #[schemars(transform = whole(50).between(5.0, 500.0).log_slider(5.0, 500.0))]
        count: u32,
    },
}

#[derive(Clone, Copy, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Frontier {
    /// # Concave: 1 + √x
    Concave,
    /// # With a bend each way
    Wavy,
}

#[derive(Deserialize, JsonSchema)]
pub struct Row {
    /// # Name
    #[schemars(transform = input(json!("")).known_as(&["unit", "branch", "agency", "dmu", "company", "id"]))]
    pub name: String,
    /// # Input 1
    #[schemars(transform = amount().required().known_as(&["input", "x1"]))]
    input_1: f64,
    /// # Input 2
    #[schemars(transform = amount().off().known_as(&["x2"]))]
    input_2: Option<f64>,
    /// # Input 3
    #[schemars(transform = amount().off().known_as(&["x3"]))]
    input_3: Option<f64>,
    /// # Input 4
    #[schemars(transform = amount().off().known_as(&["x4"]))]
    input_4: Option<f64>,
    /// # Input 5
    #[schemars(transform = amount().off().known_as(&["x5"]))]
    input_5: Option<f64>,
    /// # Output 1
    #[schemars(transform = amount().required().known_as(&["output", "y1"]))]
    output_1: f64,
    /// # Output 2
    #[schemars(transform = amount().off().known_as(&["y2"]))]
    output_2: Option<f64>,
    /// # Output 3
    #[schemars(transform = amount().off().known_as(&["y3"]))]
    output_3: Option<f64>,
    /// # Output 4
    #[schemars(transform = amount().off().known_as(&["y4"]))]
    output_4: Option<f64>,
}

impl Row {
    pub fn inputs(&self) -> [Option<f64>; 5] {
        [Some(self.input_1), self.input_2, self.input_3, self.input_4, self.input_5]
    }

    pub fn outputs(&self) -> [Option<f64>; 4] {
        [Some(self.output_1), self.output_2, self.output_3, self.output_4]
    }
}

fn amount() -> Attributes {
    number(1.0).between(0.0, LARGEST_AMOUNT)
}

/// Staff, and then personal and business transactions.
fn branches() -> Value {
    let rows = [("A", 25, 60_000, 50_000), ("B", 15, 50_000, 25_000), ("C", 10, 45_000, 15_000)];
    json!(rows.map(|(name, staff, personal, business)| json!({ "name": name, "input_1": staff, "output_1": personal, "output_2": business })))
}

pub fn presets() -> Vec<(&'static str, Value)> {
    vec![
        ("Synthetic units", json!({})),
        ("Three bank branches", json!({ "units": { "kind": "own" }, "technology": "constant" })),
        ("Five insurance agencies", json!({ "units": { "kind": "sample", "sample": "insurance-agencies" } })),
        (
            "A synthetic frontier that is not concave",
            json!({ "units": { "kind": "simulated", "frontier": "wavy" }, "technology": "free-disposal", "orientation": "output" }),
        ),
        ("Corrected by a bootstrap", json!({ "orientation": "output", "paths": 100 })),
    ]
}
