//! What solvency costs, as shares of the liabilities.

use super::inputs::{Inputs, Mismatch};
use crate::finance::Exchange;
use crate::math::minimum::of_smooth;
use crate::math::quadrature::integrate;
use crate::math::roots::solve_within;
use crate::math::special::{ln_normal_cdf, normal_density, normal_upper_quantile};
use crate::math::{exp, expm1, ln};
use crate::report::{Answer, Estimate, Refusal};

const USUAL_DRIFT: f64 = 0.24;

/// The yearly change in the logarithm of assets over liabilities.
#[derive(Clone, Copy)]
pub struct Ratio {
    pub drift: f64,
    pub volatility: f64,
}

impl Inputs {
    pub fn ratio_with(&self, volatility: f64) -> Ratio {
        Ratio { drift: self.drift.unwrap_or(USUAL_DRIFT * volatility), volatility }
    }

    pub fn ratio(&self) -> Ratio {
        self.ratio_with(self.mismatch.volatility())
    }

    pub fn shortfall_loading(&self) -> Answer {
        let (ratio, tail) = (self.ratio(), self.shortfall_tail);
        match self.mismatch {
            Mismatch::Parts { assets, liabilities, correlation }
                if liabilities > 0.0 && ratio.volatility > 0.0 =>
            {
                let own = assets * (1.0 - correlation * correlation).sqrt();
                Deficit { drift: ratio.drift, liabilities, shared: assets * correlation, own, tail }
                    .loading(ratio)
            }
            _ => Ok(ratio.shortfall_loading(tail).into()),
        }
    }
}

impl Ratio {
    /// To give assets of so much for liabilities of 1, after so many years.
    pub fn option(self, assets: f64, years: f64) -> Exchange {
        Exchange { received: 1.0, given: assets, spread: self.volatility * years.sqrt() }
    }

    fn ln_needed(self, tail: f64) -> f64 {
        self.volatility * normal_upper_quantile(tail) - self.drift
    }

    pub fn var_loading(self, tail: f64) -> f64 {
        expm1(self.ln_needed(tail)).max(0.0)
    }

    /// With the deficit measured in units of the liabilities.
    pub fn shortfall_loading(self, tail: f64) -> f64 {
        let in_tail = if self.volatility == 0.0 {
            0.0
        } else {
            ln_normal_cdf(-normal_upper_quantile(tail) - self.volatility) - ln(tail)
        };
        expm1(-self.drift - self.volatility * self.volatility / 2.0 - in_tail).max(0.0)
    }
}

/// Next year's liabilities less its assets, in money, when both are lognormal.
struct Deficit {
    drift: f64,
    /// Volatilities: of the liabilities, of the assets on the same shock, and of the assets on their own.
    liabilities: f64,
    shared: f64,
    own: f64,
    tail: f64,
}

impl Deficit {
    /// The mean by which it passes a `limit`. Given the liabilities, that is a put on the assets.
    fn excess(&self, assets: f64, limit: f64) -> f64 {
        let given = |score: f64| {
            let mean = assets * exp(self.drift + self.shared * score + self.own * self.own / 2.0);
            normal_density(score)
                * Exchange { received: exp(self.liabilities * score) - limit, given: mean, spread: self.own }
                    .value()
        };
        integrate(&given, &[-9.0, -3.0, 0.0, 3.0, 10.0])
    }

    /// The expected shortfall is the least of c + E(Z − c)⁺/α. Only its sign is needed, so c stays below zero.
    fn shortfall(&self, assets: f64) -> f64 {
        let range = assets * exp(self.drift);
        of_smooth(&|limit| limit + self.excess(assets, limit) / self.tail, (-range, 0.0), 1e-7 * range).value
    }

    fn loading(&self, ratio: Ratio) -> Answer {
        let least = ratio.ln_needed(self.tail);
        let most = least + 6.0 * ratio.volatility + 1e-6;
        let found = solve_within(|logarithm| -self.shortfall(exp(logarithm)), least - 1e-6, most, 1e-9);
        let logarithm = found
            .ok_or_else(|| Refusal::because("no amount of such assets keeps up with the liabilities"))?;
        Ok(if logarithm < 0.0 {
            0.0.into()
        } else {
            Estimate::numerical(expm1(logarithm), 1e-6 * exp(logarithm))
        })
    }
}
