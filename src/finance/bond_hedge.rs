//! The bonds that replicate a call on a coupon bond in the Hull-White model.

use super::hull_white::critical_surprise;
use crate::math::exp;
use crate::math::special::normal_cdf;

/// A call as it stands at one date.
#[derive(Clone, Copy)]
pub struct BondCall {
    pub strike: f64,
    /// The standard deviation and the mean of the surprise that is still to come before expiry.
    pub deviation: f64,
    pub drift: f64,
}

/// What replicates a call. It is kept from date to date, so that a simulation allocates nothing.
#[derive(Default)]
pub struct Deltas {
    /// The share of each payment to hold.
    pub payments: Vec<f64>,
    /// The share of the strike to owe at expiry.
    pub strike: f64,
    lines: Vec<(f64, f64)>,
}

impl Deltas {
    /// From the log forward price and the sensitivity B of each payment. The split of the strike is
    /// found afresh, since market prices need not lie on any curve that the model could produce.
    pub fn update(&mut self, call: BondCall, payments: impl Iterator<Item = (f64, f64)>) {
        let BondCall { strike, deviation, drift } = call;
        let variance = deviation * deviation;
        self.lines.clear();
        self.lines.extend(payments.map(|(level, slope)| (level - slope * slope * variance / 2.0, slope)));
        let critical = critical_surprise(&self.lines, strike, 0.0).unwrap_or(f64::NEG_INFINITY);
        let below = |bound: f64| {
            if deviation > 0.0 { normal_cdf(bound / deviation) } else { f64::from(bound > 0.0) }
        };
        let share =
            |(_, slope): &(f64, f64)| exp(-slope * drift) * below(critical - drift + slope * variance);
        self.payments.clear();
        self.payments.extend(self.lines.iter().map(share));
        self.strike = below(critical - drift);
    }
}
