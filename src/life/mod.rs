//! Life tables, contracts on lives and the projection of mortality.

mod annuity;
pub mod contract;
mod input;
mod lifetime;
pub mod projection;
mod status;
mod table;

pub use annuity::{Annuity, Timing};
pub use input::{LifeTableInput, age};
pub use lifetime::{BetweenAges, Lifetime};
pub use status::{Group, Status};
pub use table::{Improvement, LifeTable, Survival};
