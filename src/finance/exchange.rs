//! The option to give one asset for another, when their ratio is lognormal (Margrabe, 1978).

use crate::math::ln;
use crate::math::quadrature::nodes;
use crate::math::special::{normal_cdf, normal_density};

/// A put is the case where a bond is received, and a call the case where one is given.
#[derive(Clone, Copy)]
pub struct Exchange {
    /// Today's value of each.
    pub received: f64,
    pub given: f64,
    /// The standard deviation of the logarithm of their ratio at the expiry.
    pub spread: f64,
}

impl Exchange {
    /// The scores d and d − s.
    fn scores(self) -> [f64; 2] {
        let gap = ln(self.received / self.given);
        let middle = if gap == 0.0 { 0.0 } else { gap / self.spread };
        [middle + self.spread / 2.0, middle - self.spread / 2.0]
    }

    /// The units of the received asset to hold, and of the given one to owe, that replicate the option.
    pub fn hedge(self) -> [f64; 2] {
        self.scores().map(normal_cdf)
    }

    pub fn value(self) -> f64 {
        let ([_, lower], [held, owed]) = (self.scores(), self.hedge());
        if self.spread > 0.01 || self.spread == 0.0 {
            return (self.received * held - self.given * owed).max(0.0);
        }
        // The two chances all but cancel, so their difference is integrated.
        let between: f64 =
            nodes(0.0, 1.0).map(|(share, weight)| weight * normal_density(lower + share * self.spread)).sum();
        (self.given * self.spread * between + (self.received - self.given) * held).max(0.0)
    }
}
