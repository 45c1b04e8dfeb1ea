//! A short rate that reverts to a level, with normal shocks: the Ornstein-Uhlenbeck process.

use super::HullWhite;
use super::rate_factor::sensitivity_integrals;
use crate::math::exp;

#[derive(Clone, Copy)]
pub struct Vasicek {
    pub shocks: HullWhite,
    pub start: f64,
    pub level: f64,
}

impl Vasicek {
    pub fn mean_rate(self, time: f64) -> f64 {
        self.level + (self.start - self.level) * exp(-self.shocks.mean_reversion * time)
    }

    /// Of the rate's integral from today.
    pub fn mean_integral(self, time: f64) -> f64 {
        self.level * time + (self.start - self.level) * self.shocks.sensitivity(time)
    }

    /// Of that integral at two times. It holds as the mean reversion vanishes, where the usual form cancels.
    pub fn integral_covariance(self, one: f64, other: f64) -> f64 {
        let (earlier, shocks) = (one.min(other), self.shocks);
        let (own, later) = (shocks.sensitivity(earlier), shocks.sensitivity((one - other).abs()));
        shocks.volatility
            * shocks.volatility
            * (sensitivity_integrals(shocks, earlier).1 + own * own * later / 2.0)
    }

    /// The continuously compounded yield of a zero-coupon bond.
    pub fn bond_yield(self, term: f64) -> f64 {
        (self.mean_integral(term) - self.integral_covariance(term, term) / 2.0) / term
    }

    pub fn bond(self, term: f64) -> f64 {
        exp(-term * self.bond_yield(term))
    }
}
