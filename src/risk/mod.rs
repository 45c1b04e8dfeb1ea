//! Non-life risk theory: claim sizes, claim counts, their totals, and ruin.

pub mod arrivals;
pub mod bonus_malus;
pub mod capital;
pub mod compound;
pub mod copula;
pub mod correlations;
pub mod count;
pub mod deductible;
pub mod extremes;
pub mod fit;
pub mod largest;
pub mod measures;
pub mod programme;
pub mod reserving;
pub mod ruin;
pub mod schedule;
pub mod series;
pub mod severity;
pub mod tail_bound;
pub mod tweedie;
