//! Heston's variance: dv = (inflow − reversion·v)·dt + volatility·√v·dW.

use crate::math::complex::{self, Complex};
use crate::math::quadrature::integrate;
use crate::math::{atan2, exp, expm1_ratio, ln};

/// A volatility of variance below this moves no digit of a price.
const STEADY: f64 = 1e-10;

#[derive(Clone, Copy, Debug)]
pub struct Heston {
    pub initial: f64,
    pub long_run: f64,
    pub reversion: f64,
    pub volatility: f64,
    /// Of the variance's shocks with the price's.
    pub correlation: f64,
}

impl Heston {
    /// Black and Scholes's case.
    pub fn constant(volatility: f64) -> Self {
        let variance = volatility * volatility;
        Self { initial: variance, long_run: variance, reversion: 1.0, volatility: 0.0, correlation: 0.0 }
    }

    pub fn mean(self, time: f64) -> f64 {
        self.long_run + (self.initial - self.long_run) * exp(-self.reversion * time)
    }

    /// The variance of the variance at a time, for each unit of σ².
    pub fn unit_variance(self, time: f64) -> f64 {
        let faded = |age: f64| self.mean(time - age) * exp(-2.0 * self.reversion * age);
        integrate(&faded, &[0.0, time.min(10.0 / self.reversion), time])
    }

    /// 2κθ/σ². Below 1, the variance can touch zero.
    pub fn feller_ratio(self) -> f64 {
        match self.volatility {
            ..STEADY => f64::INFINITY,
            volatility => 2.0 * self.reversion * self.long_run / (volatility * volatility),
        }
    }

    /// A and B in ln E[e^(zX)] = A + B·v₀, where X is the logarithm of the price over its forward. This
    /// form stays on one branch of the logarithm, and has no 0/0 as σ vanishes.
    fn coefficients(self, z: Complex, term: f64) -> [Complex; 2] {
        let (Self { reversion, volatility, .. }, q) = (self, z - z * z);
        if volatility < STEADY {
            let memory = term * expm1_ratio(-reversion * term);
            return [-q / 2.0 * self.long_run * (term - memory), -q / 2.0 * memory];
        }
        let (a, square) = (reversion - self.correlation * volatility * z, volatility * volatility);
        let d = complex::sqrt(a * a + square * q);
        let decay = complex::exp_minus_one(-d * term);
        let span = if d == Complex::ZERO { term.into() } else { -decay / d };
        // (a − d)/σ², by whichever form does not cancel.
        let root = if a.re > 0.0 { -q / (a + d) } else { (a - d) / square };
        let bend = square * root * span / 2.0;
        let ratio = if bend.l1_norm() < 1e-100 { Complex::ONE } else { complex::ln_one_plus(bend) / bend };
        [reversion * self.long_run * root * (term - span * ratio), -q * span / (a * span + 2.0 + decay)]
    }

    pub fn ln_moment(self, z: Complex, term: f64) -> Complex {
        let [level, slope] = self.coefficients(z, term);
        level + slope * self.initial
    }

    /// The same, where today's variance is drawn from its long-run gamma law.
    pub fn stationary_ln_moment(self, z: Complex, term: f64) -> Complex {
        let ([level, slope], shape) = (self.coefficients(z, term), self.feller_ratio().min(1e30));
        level - shape * complex::ln_one_plus(-slope * self.long_run / shape)
    }

    /// The term from which the price has no moment of this order above 1 (Andersen and Piterbarg, 2007).
    pub fn explosion(self, order: f64) -> f64 {
        let a = self.reversion - self.correlation * self.volatility * order;
        let square = a * a - self.volatility * self.volatility * order * (order - 1.0);
        let root = square.abs().sqrt();
        match square {
            ..0.0 => 2.0 * atan2(root, -a) / root,
            _ if a >= 0.0 => f64::INFINITY,
            0.0 => -2.0 / a,
            _ => ln((a - root) / (a + root)) / root,
        }
    }

    /// One step of Euler's scheme with full truncation, from two independent normal scores. It
    /// returns the change in X.
    pub fn step(self, variance: &mut f64, length: f64, [own, other]: [f64; 2]) -> f64 {
        let (used, correlation) = (variance.max(0.0), self.correlation);
        let spread = (used * length).sqrt();
        let shock = correlation * own + (1.0 - correlation * correlation).sqrt() * other;
        *variance +=
            (self.reversion * length).min(1.0) * (self.long_run - used) + self.volatility * spread * shock;
        spread * own - used * length / 2.0
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use super::*;
    use crate::finance::options::Expiry;
    use crate::math::assert_close;
    use crate::math::quadrature::panel_nodes;

    const SMILE: Heston =
        Heston { initial: 0.01, long_run: 0.015, reversion: 1.5, volatility: 0.25, correlation: 0.05 };

    #[test]
    fn the_price_keeps_its_forward_and_the_variance_has_its_spread() {
        assert!(SMILE.ln_moment(Complex::ONE, 30.0).l1_norm() < 1e-15);
        assert_close(SMILE.unit_variance(1.0) * exp(3.0), 0.083_822_05, 1e-7);
    }

    /// Weron and Wystup integrate Heston's two chances up to 100. The true prices are 0.004828 and 0.000262.
    #[test]
    fn an_integral_that_stops_at_100_misprices_a_week() {
        let term = 7.0 / 360.0;
        let expiry = Expiry::new(0.84, 0.05, 0.03, term);
        for (strike, expected) in [(0.84, 0.004065), (0.86, 0.000752)] {
            let chance = |order: f64| {
                let height = |u: f64| {
                    let turn = Complex::new(0.0, u * ln(expiry.forward / strike));
                    complex::exp(turn + SMILE.ln_moment(Complex::new(order, u), term)).im / u
                };
                0.5 + panel_nodes(0.0, 100.0, 10).map(|(u, weight)| weight * height(u)).sum::<f64>() / PI
            };
            let call = expiry.discount * (expiry.forward * chance(1.0) - strike * chance(0.0));
            assert!((call - expected).abs() < 5e-7, "{call}");
        }
    }

    #[test]
    fn a_moment_grows_without_bound_as_its_explosion_nears() {
        for correlation in [0.0, 0.99] {
            let wild = Heston { reversion: 0.1, volatility: 1.0, correlation, ..SMILE };
            let ln_moment = |share: f64| wild.ln_moment(1.75.into(), share * wild.explosion(1.75)).re;
            assert!(ln_moment(0.9) < 1.0 && ln_moment(1.0 - 1e-7) > 1e4);
        }
    }
}
