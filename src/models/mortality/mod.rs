//! Projections of mortality, and the parts of a report that they share.

pub mod backtest;
pub mod biclustering;
mod diagnostics;
pub mod fan_chart;
mod fans;
pub mod lee_carter;
mod longevity;
mod outlook;
