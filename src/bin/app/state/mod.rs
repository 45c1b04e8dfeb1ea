//! What the page remembers. Views are derived from it.

mod comparison;
mod consent;
mod draft;
pub mod held;
mod inquiry;
mod results;
pub mod saved;
mod simulation;
pub mod stash;
mod trials;
mod workspace;

use actuarium::Error;
use actuarium::internal::protocol::{Listing, Request};
use leptos::prelude::*;

pub use self::comparison::{Comparison, Pinned};
use self::consent::Consent;
pub use self::draft::Draft;
pub use self::inquiry::Inquiry;
pub use self::results::{Results, follow};
pub use self::simulation::{PATHS, Simulation};
pub use self::workspace::{Workspace, whole_json};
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

    /// The id itself, for a model that this release does not have.
    pub fn title_of(self, id: &str) -> String {
        let listing = self.listings().into_iter().find(|listing| listing.info.id == id);
        listing.map_or_else(|| id.to_owned(), |listing| listing.info.title)
    }

    pub fn error(self) -> Option<Error> {
        self.0.get()?.err()
    }
}
