//! An actuarial workbench. A model is a function from a [`Scenario`] to a [`Report`].
//!
//! ```
//! use actuarium::{Options, Scenario};
//!
//! let mut scenario = Scenario::new("ruin");
//! actuarium::set(&mut scenario, "capital", 20.into())?;
//! let report = actuarium::run(&scenario, &Options::default())?;
//! let probability = report.number("ruin_probability").unwrap();
//! assert!((probability - 0.057197).abs() < 1e-6);
//! # Ok::<(), actuarium::Error>(())
//! ```

mod chart;
mod engine;
mod export;
mod finance;
mod import;
mod life;
mod math;
mod models;
pub mod report;
mod risk;
mod samples;
mod scenario;
mod simulation;
mod stats;
mod study;

pub use engine::{ModelInfo, Options, Preset, complete, models, presets, run, schema, set};
pub use report::Report;
pub use scenario::{Error, ErrorKind, Scenario};

/// What this package's own programs need beyond the public interface. Any release may change it.
#[doc(hidden)]
pub mod internal {
    pub mod chart {
        pub use crate::chart::*;
    }
    pub mod engines {
        pub use crate::engine::catalogue::install;
        pub use crate::models::{Engine, Entry};
    }
    pub mod export {
        pub use crate::export::*;
    }
    pub mod extras {
        pub use crate::scenario::extras::*;
    }
    pub mod finance {
        pub use crate::finance::{HullWhite, Payment};
    }
    pub mod format {
        pub use crate::report::format::*;
    }
    pub mod import {
        pub use crate::import::*;
    }
    pub mod form {
        pub use crate::math::grid::{geometric, round_up, significant};
        pub use crate::scenario::check::MAX_LABEL;
        pub use crate::scenario::editable::{Handle, Preview};
        pub use crate::scenario::field::*;
        pub use crate::scenario::fill::json_number;
        pub use crate::scenario::library::{Saved, read_library, write_library};
        pub use crate::scenario::limits::{MAX_BYTES, MAX_TEXT, too_large};
        pub use crate::scenario::link::{fragment_of, model_of};
        pub use crate::scenario::listing::{Listed, row_count};
        pub use crate::scenario::malformed;
    }
    pub mod path {
        pub use crate::scenario::path::*;
    }
    pub mod protocol {
        pub use crate::engine::protocol::*;
        pub use crate::report::builder::FIRST_CHART;
    }
    pub mod stages {
        pub use crate::engine::pool::*;
        pub use crate::engine::studies::analyse;
        pub use crate::engine::{run_with_progress, start};
    }
    pub mod study {
        pub use crate::study::*;
    }
}
