//! European options: Black's formula, and prices from a characteristic function.

mod black;
mod dynamics;
mod heston;
mod strip;

pub use black::{Expiry, Side};
pub use dynamics::{Dynamics, Jumps};
pub use heston::Heston;
pub use strip::Strip;
