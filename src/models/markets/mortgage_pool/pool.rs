//! What is known of a pool of level-payment mortgages without solving anything. The principal is 1.

use super::inputs::{Inputs, Rates};
use crate::finance::{Curve, HullWhite, Vasicek};
use crate::math::grid::{including, linear};
use crate::math::quadrature::integrate;
use crate::math::{exp, expm1, expm1_ratio, ln, pow, powi};
use crate::scenario::Error;

/// The standard prepayment curve: its rise a year, and its ceiling.
const PSA: (f64, f64) = (0.024, 0.06);
/// Past this variance of the bank account's logarithm, bond prices are absurd.
const WIDEST_VARIANCE: f64 = 6.0;

#[derive(Clone)]
pub enum Shape {
    Forwards { short: f64, long: f64, time_scale: f64 },
    Yields(Curve),
}

#[derive(Clone)]
pub struct Pool<'a> {
    pub inputs: &'a Inputs,
    pub shape: Shape,
    pub rates: HullWhite,
    /// Added to the forward rates: to all, and to that at the end of the term in proportion to time.
    pub shift: f64,
    pub tilt: f64,
    /// Added to the rate that discounts the security, but not to the one that borrowers see.
    pub spread: f64,
}

impl<'a> Pool<'a> {
    pub fn new(inputs: &'a Inputs) -> Result<Self, Error> {
        let shape = match inputs.rates {
            Rates::Forwards { short, long, time_scale } => Shape::Forwards { short, long, time_scale },
            Rates::Yields { ref curve } => Shape::Yields(curve.curve("rates.curve")?),
        };
        let rates = HullWhite { mean_reversion: inputs.mean_reversion, volatility: inputs.rate_volatility };
        let pool = Self { inputs, shape, rates, shift: 0.0, tilt: 0.0, spread: 0.0 };
        if pool.bank_variance(inputs.term) > WIDEST_VARIANCE {
            let message = "Over this term, rates would wander by tens of per cent. Lower it, or raise the mean reversion.";
            return Err(Error::input("rate_volatility", message));
        }
        Ok(pool)
    }

    fn bank_variance(&self, time: f64) -> f64 {
        Vasicek { shocks: self.rates, start: 0.0, level: 0.0 }.integral_covariance(time, time)
    }

    fn ln_discount(&self, time: f64) -> f64 {
        let own = match &self.shape {
            Shape::Forwards { short, long, time_scale } => {
                -time * (long + (short - long) * expm1_ratio(-time / time_scale))
            }
            Shape::Yields(curve) => ln(curve.discount(time)),
        };
        own - time * (self.shift + self.tilt * time / (2.0 * self.inputs.term))
    }

    pub fn forward_rate(&self, time: f64) -> f64 {
        const STEP: f64 = 1e-6;
        (self.ln_discount(time) - self.ln_discount(time + STEP)) / STEP
    }

    /// The short rate is this plus a surprise that starts at zero and reverts to it.
    pub fn mean_rate(&self, time: f64) -> f64 {
        self.forward_rate(time) + powi(self.rates.volatility * self.rates.sensitivity(time), 2) / 2.0
    }

    /// The discount factor along that mean.
    pub fn mean_discount(&self, time: f64) -> f64 {
        exp(self.ln_discount(time) - self.bank_variance(time) / 2.0)
    }

    /// A year.
    pub fn payment(&self) -> f64 {
        1.0 / self.annuity(self.inputs.term)
    }

    fn annuity(&self, years: f64) -> f64 {
        years * expm1_ratio(-self.inputs.coupon * years)
    }

    pub fn balance(&self, time: f64) -> f64 {
        self.annuity(self.inputs.term - time) * self.payment()
    }

    /// What it costs a borrower to refinance 1 of the balance.
    pub fn repayment_multiple(&self) -> f64 {
        1.0 + self.inputs.refinancing_cost
    }

    pub fn structural_rate(&self, time: f64) -> f64 {
        self.inputs.speed * (PSA.0 * time).min(PSA.1)
    }

    /// The `incentive` is how far the short rate is below the best threshold.
    pub fn refinancing_rate(&self, incentive: f64) -> f64 {
        let Inputs { refinancing_rate, incentive_scale, incentive_shape, .. } = *self.inputs;
        match incentive / incentive_scale {
            ..=0.0 => 0.0,
            scaled => -refinancing_rate * expm1(-pow(scaled, incentive_shape)),
        }
    }

    /// With no prepayment, had today's short rate this surprise.
    pub fn plain_value(&self, surprise: f64) -> f64 {
        let kinks: Vec<f64> = match &self.shape {
            Shape::Yields(curve) => curve.maturities().collect(),
            Shape::Forwards { .. } => Vec::new(),
        };
        let discount = |time: f64| exp(self.ln_discount(time) - surprise * self.rates.sensitivity(time));
        self.payment() * integrate(&discount, &including(linear(0.0, self.inputs.term, 2), kinks))
    }
}
