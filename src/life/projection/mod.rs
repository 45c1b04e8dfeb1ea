//! From observed deaths to projected life tables.

pub mod cairns_blake_dowd;
mod experience;
mod forecast;
pub mod lee_carter;
pub mod lifespans;
mod observations;
mod random_walk;
mod window;

pub use experience::{Experience, FittedRate};
pub use forecast::{AgeLine, CLOSING_AGE, Forecast, Link, YOUNGEST_AGE};
pub use observations::{MortalityInput, Observations, calendar_year};
pub use random_walk::{Factors, RandomWalk, Uncertainty};
pub use window::WindowInputs;
