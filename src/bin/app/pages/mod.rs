//! The home page, a model's page, and the page for a link that will not open.

mod address;
mod home;
mod model;
mod problem;
mod toolbar;

pub use home::Home;
pub use model::ModelPage;
