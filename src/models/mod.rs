//! The models. Each is a folder with its inputs, its run, its presets and an `about.md`.

pub mod premiums {
    pub mod deductibles;
    pub mod principles;
}
pub mod losses {
    pub mod aggregate_loss;
    pub mod loss_fit;
}
pub mod ruin {
    mod axes;
    mod catastrophes;
    pub mod finite_time;
    mod methods;
    pub mod surplus;
    mod treaty;
    pub mod ultimate;
}
pub mod reserving {
    pub mod chain_ladder;
}
pub mod life {
    pub mod gao;
    pub mod gao_hedging;
    mod policy;
}
pub mod mortality;

use schemars::JsonSchema;
use serde::de::DeserializeOwned;
use serde_json::Value;

use crate::report::ReportBuilder;
use crate::scenario::Error;
use crate::scenario::field::schema_of;
use crate::simulation::Job;

/// Every model, in the order of the home page.
pub static CATALOGUE: &[Entry] = &[
    Entry::of::<premiums::principles::Inputs>(),
    Entry::of::<premiums::deductibles::Inputs>(),
    Entry::of::<losses::loss_fit::Inputs>(),
    Entry::of::<losses::aggregate_loss::Inputs>(),
    Entry::of::<ruin::ultimate::Inputs>(),
    Entry::of::<ruin::finite_time::Inputs>(),
    Entry::of::<ruin::surplus::Inputs>(),
    Entry::of::<reserving::chain_ladder::Inputs>(),
    Entry::of::<life::gao::Inputs>(),
    Entry::of::<life::gao_hedging::Inputs>(),
    Entry::of::<mortality::lee_carter::Inputs>(),
    Entry::of::<mortality::fan_chart::Inputs>(),
];

/// A model is its inputs, with a pure function from them to a report.
pub trait Model: DeserializeOwned + JsonSchema {
    const INFO: Info;

    /// Each is a title and the inputs that differ from the defaults. The first is the default.
    fn presets() -> Vec<(&'static str, Value)>;

    /// The inputs are within their ranges. An error is for inputs that contradict each other; a
    /// method that does not apply is a figure with a reason.
    fn run(&self, report: &mut ReportBuilder) -> Result<(), Error>;

    /// The simulation that adds to that report. Every worker builds it, so it should be quick to build.
    fn simulation(&self) -> Result<Option<Job>, Error> {
        Ok(None)
    }
}

pub struct Info {
    pub id: &'static str,
    pub area: &'static str,
    pub title: &'static str,
    pub question: &'static str,
    /// Other words that people search for it by.
    pub keywords: &'static str,
    /// "How it is computed", in Markdown with TeX between dollar signs.
    pub about: &'static str,
    /// For the models with a live tile on the home page.
    pub tile: Option<Tile>,
}

/// The path of a tile's one input, and the names of its figure and its chart.
pub struct Tile {
    pub input: &'static str,
    pub figure: &'static str,
    pub chart: &'static str,
}

/// A model with its input type erased.
pub struct Entry {
    pub info: Info,
    pub schema: fn() -> Value,
    pub presets: fn() -> Vec<(&'static str, Value)>,
    pub run: fn(&Value, &mut ReportBuilder) -> Result<(), Error>,
    pub simulation: fn(&Value) -> Result<Option<Job>, Error>,
}

impl Entry {
    const fn of<M: Model>() -> Self {
        Self {
            info: M::INFO,
            schema: schema_of::<M>,
            presets: M::presets,
            run: |inputs, report| typed::<M>(inputs)?.run(report),
            simulation: |inputs| typed::<M>(inputs)?.simulation(),
        }
    }
}

/// Inputs that have passed their schema, as their Rust type.
pub fn typed<T: DeserializeOwned>(inputs: &Value) -> Result<T, Error> {
    T::deserialize(inputs).map_err(|error| Error::input("", error.to_string()))
}
