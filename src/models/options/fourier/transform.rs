//! Carr and Madan's (1999) calls on a grid of strikes.

use std::f64::consts::{PI, TAU};

use super::super::terms::spread;
use super::inputs::{Inputs, Rule, Transformed};
use crate::finance::options::{Dynamics, Expiry, Side};
use crate::math::complex::{self, Complex};
use crate::math::grid::cubic;
use crate::math::{exp, fft, ln};
use crate::report::{Answer, Estimate, Refusal};

/// The time value's transform is 0/0 at zero, and is taken here instead.
const NEAR_ZERO: f64 = 1e-6;

/// The scenario's own strike is the middle node.
pub struct Grid {
    first_ln_strike: f64,
    spacing: f64,
    calls: Vec<f64>,
}

fn weight(rule: Rule, node: usize) -> f64 {
    match (rule, node) {
        (Rule::Trapezoid, 0) => 0.5,
        (Rule::Trapezoid, _) => 1.0,
        (Rule::Simpson, 0) => 1.0 / 3.0,
        (Rule::Simpson, _) => [2.0, 4.0][node % 2] / 3.0,
    }
}

impl Grid {
    pub fn new(inputs: &Inputs, dynamics: Dynamics, expiry: Expiry) -> Result<Self, Refusal> {
        Self::with_weights(inputs, dynamics, expiry, &|node| weight(inputs.rule, node))
    }

    fn with_weights(
        inputs: &Inputs,
        dynamics: Dynamics,
        expiry: Expiry,
        weight: &dyn Fn(usize) -> f64,
    ) -> Result<Self, Refusal> {
        let (points, step) = (inputs.points as usize, inputs.step);
        let is_damped = inputs.transformed == Transformed::DampedCall;
        let (damping, plain) =
            if is_damped { (inputs.damping, 0.0) } else { (0.0, spread(dynamics, expiry.term)) };
        if is_damped && dynamics.variance.explosion(damping + 1.0) <= expiry.term {
            return Err(Refusal::because(
                "at this term the price has no moment of order α + 1, so lower the damping",
            ));
        }
        let spacing = TAU / (points as f64 * step);
        let first = ln(inputs.strike / expiry.forward) - spacing * (points / 2) as f64;
        let term = |node: usize| {
            let frequency = if is_damped { step * node as f64 } else { (step * node as f64).max(NEAR_ZERO) };
            let z = Complex::new(damping + 1.0, frequency);
            let lognormal =
                if is_damped { Complex::ZERO } else { complex::exp(plain * plain / 2.0 * z * (z - 1.0)) };
            let transform = (complex::exp(dynamics.ln_moment(z, expiry.term)) - lognormal) / (z * (z - 1.0));
            transform * complex::exp(-Complex::I * step * node as f64 * first) * weight(node) * step
        };
        let mut sums: Vec<Complex> = (0..points).map(term).collect();
        fft::forward_each(&mut sums, points);
        let call = |(node, sum): (usize, &Complex)| {
            let place = first + spacing * node as f64;
            let known = if is_damped {
                0.0
            } else {
                expiry.price(Side::Call, expiry.forward * exp(place), plain / expiry.term.sqrt())
            };
            known + expiry.discount * expiry.forward * exp(-damping * place) * sum.re / PI
        };
        Ok(Self {
            first_ln_strike: first + ln(expiry.forward),
            spacing,
            calls: sums.iter().enumerate().map(call).collect(),
        })
    }

    fn position(&self, strike: f64) -> Option<f64> {
        Some((ln(strike) - self.first_ln_strike) / self.spacing)
            .filter(|place| (0.0..(self.calls.len() - 1) as f64).contains(place))
    }

    /// Between nodes it follows a cubic.
    pub fn call(&self, strike: f64) -> Answer {
        let position =
            self.position(strike).ok_or_else(|| Refusal::because("the strike is off the FFT's grid"))?;
        Some(cubic(&self.calls, position))
            .filter(|call| call.abs() < 1e100)
            .map(Estimate::approximation)
            .ok_or_else(|| Refusal::because("the damped price overflows, so lower the damping"))
    }

    /// The same, on a straight line.
    pub fn chord(&self, strike: f64) -> Option<f64> {
        let position = self.position(strike)?;
        let (low, high) = (self.calls[position as usize], self.calls[position as usize + 1]);
        Some(low + position.fract() * (high - low))
    }

    /// Each strike with its call.
    pub fn nodes(&self, (low, high): (f64, f64)) -> impl Iterator<Item = (f64, f64)> {
        let node =
            |(place, call): (usize, &f64)| (exp(self.first_ln_strike + self.spacing * place as f64), *call);
        self.calls
            .iter()
            .enumerate()
            .map(node)
            .filter(move |(strike, call)| (low..=high).contains(strike) && call.abs() < 1e100)
    }
}

#[test]
fn the_weights_as_they_are_printed_misprice_the_call() {
    let mut given = serde_json::json!({});
    crate::scenario::field::Field::from_schema(&crate::scenario::field::schema_of::<Inputs>())
        .fill(&mut given);
    let inputs: Inputs = crate::models::typed(&given).unwrap();
    let call = |weight: &dyn Fn(usize) -> f64| {
        let grid = Grid::with_weights(&inputs, inputs.dynamics.dynamics(), inputs.expiry(1.0), weight);
        grid.unwrap().call(100.0).unwrap().value
    };
    crate::math::assert_close(call(&|_| 1.0), 21.8494, 3e-6);
    crate::math::assert_close(
        call(&|node| ([4.0, 2.0][node % 2] - f64::from(node == 0)) / 3.0),
        20.6903,
        3e-6,
    );
}
