//! Bonus-malus scales: a Markov chain of classes, moved by each year's Poisson number of claims.

mod chain;
mod drivers;
mod input;
mod shares;

pub use chain::{Level, Scale};
pub use drivers::{Drivers, LARGEST_SHAPE, LEAST_SHAPE};
pub use input::ScaleInput;
pub use shares::{class_axis, shares_chart, years_to_settle};
