//! The home page, a model's page, the library, and the page for a link that will not open.

mod address;
mod home;
mod library;
mod model;
mod problem;
mod toolbar;

pub use home::Home;
pub use library::Library;
pub use model::ModelPage;
