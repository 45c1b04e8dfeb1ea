//! What the page remembers. Views are derived from it.

mod draft;
pub mod held;
mod results;
mod simulation;

use actuarium::Error;
use actuarium::internal::protocol::{Listing, Request};
use leptos::prelude::*;

pub use self::draft::Draft;
pub use self::results::{Results, follow};
pub use self::simulation::{PATHS, Simulation};
use crate::engine;

#[derive(Clone, Copy)]
pub struct Catalogue(ReadSignal<Option<Result<Vec<Listing>, Error>>>);

impl Catalogue {
    pub fn load() -> Self {
        Self(engine::fetch(&Request::Catalogue {}))
    }

    /// Empty until the engine has answered.
    pub fn listings(self) -> Vec<Listing> {
        self.0.get().and_then(Result::ok).unwrap_or_default()
    }

    pub fn error(self) -> Option<Error> {
        self.0.get()?.err()
    }
}
