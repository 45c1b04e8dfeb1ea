//! Fair prices: real-world means, in units of the best portfolio.

use super::inputs::{Claim, Inputs};
use super::market::Market;
use crate::finance::options::{Expiry, Side, Strip};
use crate::math::complex::{self, Complex};
use crate::math::{ln, ln1p, powi};
use crate::report::{Answer, Estimate, Refusal};

/// Beyond this frequency, in standard deviations of a step, the transform is below rounding.
const HIGHEST_FREQUENCY: f64 = 28.0;

impl Claim {
    pub fn name(self) -> &'static str {
        ["put", "call", "guaranteed stock", "bond"][self as usize]
    }

    /// Every claim is so much of a put, of the stock and of a bond that pays 1.
    pub fn parts(self, strike: f64) -> [f64; 3] {
        match self {
            Self::Put => [1.0, 0.0, 0.0],
            Self::Call => [1.0, 1.0, -strike],
            Self::Guarantee => [1.0, 1.0, 0.0],
            Self::Bond => [0.0, 0.0, 1.0],
        }
    }

    /// From the prices of the stock and the bond, and from those of the two sides of an option.
    fn price(self, strike: f64, bond: f64, option: impl Fn(Side) -> Answer) -> Answer {
        match self {
            Self::Put => option(Side::Put),
            Self::Call => option(Side::Call),
            Self::Guarantee => Ok(option(Side::Call)?.map(|call| call + strike * bond)),
            Self::Bond => Ok(Estimate::exact(bond)),
        }
    }
}

/// Of the stock and of a bond that pays 1, after so many steps.
pub fn basic_prices(market: &Market, steps: u32) -> [f64; 2] {
    [market.fairness(&[1.0]), market.fairness(&[])].map(|ratio| powi(ratio, steps))
}

pub fn fair_price(inputs: &Inputs, market: &Market) -> Answer {
    let Inputs { strike, steps, .. } = *inputs;
    let [stock, bond] = basic_prices(market, steps);
    inputs.claim.price(strike, bond, |side| {
        let (_, deviation) = market
            .lognormal
            .ok_or_else(|| Refusal::because("with scenarios, an option is priced only by simulation"))?;
        let (expiry, cash) =
            (Expiry { term: 1.0, forward: stock / bond, discount: bond }, market.fairness(&[]));
        let ln_forward = ln(expiry.forward) / f64::from(steps);
        let nodes: Vec<(f64, f64)> = market
            .outcomes
            .iter()
            .map(|outcome| {
                (
                    outcome.chance / market.benchmark(&outcome.gains) / cash,
                    ln1p(outcome.gains[0]) - ln_forward,
                )
            })
            .collect();
        let moment = |z: Complex| {
            if z.im * deviation > HIGHEST_FREQUENCY {
                return (Complex::ZERO, 0.0);
            }
            let step: Complex = nodes.iter().map(|(weight, gain)| weight * complex::exp(z * gain)).sum();
            let whole = step.powu(steps);
            (whole, complex::size(whole))
        };
        let price = Strip::new(expiry, &moment, ln(strike / expiry.forward).abs()).price(side, strike);
        Ok(Estimate::numerical(
            price.value,
            price.error() + 1e-12 * f64::from(steps) * (stock + strike * bond),
        ))
    })
}

pub fn black_scholes(inputs: &Inputs, market: &Market) -> Answer {
    let (_, deviation) = market.lognormal.ok_or_else(|| Refusal::because("it needs a lognormal stock"))?;
    let expiry = Expiry::new(1.0, 0.0, 0.0, f64::from(inputs.steps));
    inputs.claim.price(inputs.strike, 1.0, |side| Ok(expiry.price(side, inputs.strike, deviation).into()))
}

/// A contract's expected units at each step, and its reserves in units just after each: the usual, and then the fair.
pub struct Reserves {
    pub units: Vec<f64>,
    pub each: Vec<[f64; 2]>,
}

impl Reserves {
    pub fn new(inputs: &Inputs, market: &Market) -> Self {
        let mut units = vec![0.0; inputs.steps as usize + 1];
        units[inputs.steps as usize] = inputs.final_units;
        inputs.payments.iter().for_each(|payment| units[payment.step as usize] += payment.units);
        let (fairness, mut each) = (market.fairness(&[inputs.fund_share]), vec![[0.0; 2]; units.len()]);
        for step in (1..units.len()).rev() {
            each[step - 1] = [each[step][0] + units[step], fairness * (each[step][1] + units[step])];
        }
        Self { units, each }
    }
}
