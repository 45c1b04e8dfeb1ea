//! Life tables, annuities and the projection of mortality.

mod annuity;
mod input;
pub mod projection;
mod table;

pub use annuity::{Annuity, Timing};
pub use input::LifeTableInput;
pub use table::{Improvement, LifeTable, Survival};
