//! A model with its input type erased, and the part of the catalogue that each engine holds.

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::{CATALOGUE, Info, Model, typed};
use crate::report::ReportBuilder;
use crate::scenario::Error;
use crate::scenario::field::schema_of;
use crate::simulation::Job;

/// A program of `src/bin/engines/`. A browser downloads only the one that it needs.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Engine {
    /// For the home page and the tours.
    Front,
    Claims,
    Ruin,
    Reinsurance,
    Capital,
    Pricing,
    Reserving,
    Rating,
    Dependence,
    Life,
    Policies,
    Valuation,
    Options,
    Markets,
    Statistics,
    /// It runs no model, but knows the inputs of all, for "Use in…" and the library.
    Directory,
}

#[derive(Clone, Copy)]
pub struct Entry {
    pub(crate) info: Info,
    pub(crate) engine: Engine,
    pub(crate) schema: Option<fn() -> Value>,
    pub(crate) code: Option<Code>,
    #[cfg(test)]
    pub(super) record: [&'static str; 2],
}

#[derive(Clone, Copy)]
pub struct Code {
    pub about: &'static str,
    pub presets: fn() -> Vec<(&'static str, Value)>,
    pub run: fn(&Value, &mut ReportBuilder) -> Result<(), Error>,
    pub simulation: fn(&Value) -> Result<Option<Job>, Error>,
}

impl Entry {
    pub(super) const fn of<M: Model>(engine: Engine) -> Self {
        let code = Code {
            about: M::ABOUT,
            presets: M::presets,
            run: |inputs, report| typed::<M>(inputs)?.run(report),
            simulation: |inputs| typed::<M>(inputs)?.simulation(),
        };
        Self {
            info: M::INFO,
            engine,
            schema: Some(titled_schema::<M>),
            code: Some(code),
            #[cfg(test)]
            record: [M::REPRODUCES, M::CORRECTS],
        }
    }
}

fn titled_schema<M: Model>() -> Value {
    let mut schema = schema_of::<M>();
    schema["title"] = M::INFO.title.into();
    schema
}

impl Engine {
    /// Worked out while compiling, so that the linker drops the models that are left out.
    pub const fn catalogue(self) -> [Entry; CATALOGUE.len()] {
        let (mut entries, mut index) = ([CATALOGUE[0]; CATALOGUE.len()], 0);
        while index < entries.len() {
            let entry = CATALOGUE[index];
            entries[index] = match self {
                _ if entry.engine as u8 == self as u8 => entry,
                Self::Directory => Entry { code: None, ..entry },
                _ => Entry { schema: None, code: None, ..entry },
            };
            index += 1;
        }
        entries
    }
}
