//! Claims reserves from a triangle of cumulative amounts.
//!
//! A lag is a column, counted from 0, and step `j` leads from lag `j` to lag `j + 1`.

mod bayes;
mod bootstrap;
mod development;
mod expected;
mod input;
mod mack;
mod pattern;
mod projection;
mod tail;
mod triangle;

pub use bayes::{Posterior, Prior};
pub use bootstrap::Bootstrap;
pub use development::{Development, Link, VarianceRule};
pub use expected::Pattern;
pub use input::{MOST_LAGS, MOST_ORIGINS, TriangleInput};
pub use mack::{Mack, Spread};
pub use pattern::{LagShare, Ultimate, shares_by_lag};
pub use projection::Projection;
pub use tail::{fitted_tail, tail_spread};
pub use triangle::{Triangle, origin_axis};

use crate::report::Refusal;

/// A product of many factors can overflow.
pub fn finite(value: f64) -> Result<f64, Refusal> {
    if value.is_finite() { Ok(value) } else { Err(too_large()) }
}

fn too_large() -> Refusal {
    Refusal::because("the factors multiply to more than can be computed")
}
