//! Yield curves and interest rate models.

mod bond_hedge;
mod condense;
mod curve;
mod exchange;
mod hull_white;
pub mod options;
mod rate_factor;
mod sensitivity;
mod smith_wilson;
mod swaptions;
mod vasicek;

pub use bond_hedge::{BondCall, Deltas};
pub use condense::Condenser;
pub use curve::{Curve, CurveInput, CurvePoint, KeyedRate, interest_rate, maturity};
pub use exchange::Exchange;
pub use hull_white::{BondOption, HullWhite};
pub use rate_factor::{CurveMove, FactorDate, FactorStep, RateFactor};
pub use sensitivity::derivatives;
pub use smith_wilson::SmithWilson;
pub use swaptions::SwaptionBasket;
pub use vasicek::Vasicek;

use crate::math::{exp, expm1, ln, roots};

/// An amount due after so many years.
#[derive(Clone, Copy, Debug)]
pub struct Payment {
    pub time: f64,
    pub amount: f64,
}

/// The annual effective rate at which the payments are worth `price`, if there is one.
pub fn yield_rate(payments: &[Payment], price: f64) -> Option<f64> {
    let worth = |force: f64| payments.iter().map(|due| due.amount * exp(-force * due.time)).sum();
    roots::solve_rising(|force| ln(price) - ln(worth(force)), 0.05, 0.05, 4.0).map(expm1)
}
