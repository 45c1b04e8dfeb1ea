//! Non-life risk theory: claim sizes, claim counts, their totals, and ruin.

pub mod arrivals;
pub mod capital;
pub mod compound;
pub mod correlations;
pub mod count;
pub mod deductible;
pub mod fit;
pub mod largest;
pub mod measures;
pub mod programme;
pub mod reserving;
pub mod ruin;
pub mod schedule;
pub mod severity;
pub mod tail_bound;
