//! Exact steps of one Hull-White factor, and the bond prices that follow from it.
//!
//! Everything is relative to today's curve. Independent factors add, so two of them make the
//! two-factor Gaussian model.

use super::HullWhite;
use crate::math::exp;
use crate::math::quadrature::nodes;

/// The short rate less its mean, and the integral of that since today.
#[derive(Clone, Copy, Default)]
pub struct RateFactor {
    level: f64,
    integral: f64,
}

impl RateFactor {
    pub fn level(self) -> f64 {
        self.level
    }

    pub fn integral(self) -> f64 {
        self.integral
    }
}

/// ∫B and ∫B² from zero to a time.
pub(super) fn sensitivity_integrals(rates: HullWhite, time: f64) -> (f64, f64) {
    let speed = rates.mean_reversion;
    if speed * time > 0.5 {
        let end = rates.sensitivity(time);
        let first = (time - end) / speed;
        return (first, (first - end * end / 2.0) / speed);
    }
    // The closed forms cancel as the mean reversion vanishes, and here ten points are exact.
    nodes(0.0, time).fold((0.0, 0.0), |(first, second), (at, weight)| {
        let sensitivity = rates.sensitivity(at);
        (first + weight * sensitivity, second + weight * sensitivity * sensitivity)
    })
}

pub struct FactorStep {
    mean_reversion: f64,
    /// B over the step.
    sensitivity: f64,
    /// The standard deviation of σ·ΔW.
    shock: f64,
    /// How the new part of the integral, σ∫B dW, loads on ΔW and on a score of its own.
    loadings: [f64; 2],
}

impl FactorStep {
    pub fn new(rates: HullWhite, length: f64) -> Self {
        let (first, second) = sensitivity_integrals(rates, length);
        let shared = first / length.sqrt();
        Self {
            mean_reversion: rates.mean_reversion,
            sensitivity: rates.sensitivity(length),
            shock: rates.volatility * length.sqrt(),
            loadings: [shared, (second - shared * shared).sqrt()].map(|loading| rates.volatility * loading),
        }
    }

    /// The first of the two normal scores is that of the factor's Brownian motion.
    pub fn advance(&self, factor: &mut RateFactor, scores: [f64; 2]) {
        let noise = self.loadings[0] * scores[0] + self.loadings[1] * scores[1];
        let added = factor.level * self.sensitivity + noise;
        factor.integral += added;
        factor.level += self.shock * scores[0] - self.mean_reversion * added;
    }
}

/// What prices need to know of one date before an expiry.
#[derive(Clone, Copy)]
pub struct FactorDate {
    /// The surprise less the factor.
    offset: f64,
    /// The variance of the surprise.
    variance: f64,
    /// Half the variance of the factor's integral.
    bank_convexity: f64,
    /// B for the time that is left, and the share of a surprise that lasts until the expiry.
    sensitivity: f64,
    persistence: f64,
}

/// How the forward prices for the expiry have moved since today.
#[derive(Clone, Copy)]
pub struct CurveMove {
    shift: f64,
    convexity: f64,
}

impl CurveMove {
    /// The change in the log forward price of a payment with the sensitivity B, timed from the expiry.
    pub fn of(self, sensitivity: f64) -> f64 {
        -sensitivity * (self.shift + sensitivity * self.convexity)
    }
}

impl FactorDate {
    pub fn new(rates: HullWhite, time: f64, expiry: f64) -> Self {
        let (exposure, deviation) = (rates.volatility * rates.sensitivity(time), rates.deviation(time));
        Self {
            offset: exposure * exposure / 2.0,
            variance: deviation * deviation,
            bank_convexity: rates.volatility * rates.volatility * sensitivity_integrals(rates, time).1 / 2.0,
            sensitivity: rates.sensitivity(expiry - time),
            persistence: exp(-rates.mean_reversion * (expiry - time)),
        }
    }

    /// The variance of the logarithm of the bank account.
    pub fn bank_variance(&self) -> f64 {
        2.0 * self.bank_convexity
    }

    /// The change in the log price of the bond that matures at the expiry, discounted by the bank account.
    pub fn discounted_bond(&self, factor: RateFactor) -> f64 {
        let surprise = factor.level + self.offset;
        let bond = -self.sensitivity * (surprise + self.sensitivity * self.variance / 2.0);
        bond - factor.integral - self.bank_convexity
    }

    pub fn curve_move(&self, factor: RateFactor) -> CurveMove {
        CurveMove {
            shift: self.persistence * (factor.level + self.offset + self.sensitivity * self.variance),
            convexity: self.persistence * self.persistence * self.variance / 2.0,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::assert_close;

    #[test]
    fn the_integrals_meet_their_limits_and_each_other() {
        let at = |mean_reversion| sensitivity_integrals(HullWhite { mean_reversion, volatility: 0.01 }, 10.0);
        for (found, expected) in [(at(0.0), (50.0, 1000.0 / 3.0)), (at(0.05 + 1e-14), at(0.05 - 1e-14))] {
            assert_close(found.0, expected.0, 1e-12);
            assert_close(found.1, expected.1, 1e-12);
        }
    }

    /// A log price is linear in the scores, so its mean and variance can be found without sampling.
    #[test]
    fn discounted_bonds_are_martingales() {
        for mean_reversion in [0.0, 1e-9, 0.35, 3.0] {
            let rates = HullWhite { mean_reversion, volatility: 0.02 };
            let (step, date) = (FactorStep::new(rates, 0.5), FactorDate::new(rates, 3.0, 10.0));
            let log_price = |kicked: Option<usize>| {
                let mut factor = RateFactor::default();
                for first in (0..12).step_by(2) {
                    step.advance(
                        &mut factor,
                        [first, first + 1].map(|score| f64::from(kicked == Some(score))),
                    );
                }
                date.discounted_bond(factor) + date.curve_move(factor).of(rates.sensitivity(8.0))
            };
            let mean = log_price(None);
            let loadings = (0..12).map(|score| log_price(Some(score)) - mean);
            assert_close(loadings.map(|loading| loading * loading).sum(), -2.0 * mean, 1e-10);
        }
    }
}
