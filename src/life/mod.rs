//! Life tables and annuities.

mod annuity;
mod input;
mod table;

pub use annuity::{Annuity, Timing};
pub use input::LifeTableInput;
pub use table::{LifeTable, Survival};
