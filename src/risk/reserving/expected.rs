//! Reserves that lean on an expectation from outside the triangle: Bornhuetter-Ferguson and Cape Cod.

use super::{Triangle, finite};
use crate::math::dot;
use crate::report::Refusal;

/// The share of each origin's ultimate that the factors say has developed.
pub struct Pattern {
    developed: Vec<f64>,
    latest_total: f64,
}

impl Pattern {
    pub fn new(triangle: &Triangle, factors: &[Result<f64, Refusal>]) -> Result<Self, Refusal> {
        let developed = |origin: usize| {
            let onward: f64 =
                factors[triangle.latest_lag(origin)..].iter().cloned().product::<Result<_, _>>()?;
            if finite(onward)? < 1e-40 {
                return Err(Refusal::because("the factors do not lead to a positive ultimate"));
            }
            Ok(1.0 / onward)
        };
        Ok(Self {
            developed: triangle.origins().map(developed).collect::<Result<_, _>>()?,
            latest_total: triangle.origins().map(|origin| triangle.latest(origin)).sum(),
        })
    }

    /// The part of each expected ultimate that is still to come.
    pub fn reserves(&self, expected: &[f64]) -> Vec<f64> {
        expected
            .iter()
            .zip(&self.developed)
            .map(|(ultimate, developed)| ultimate * (1.0 - developed))
            .collect()
    }

    /// Cape Cod's: the claims so far, over the premium that is used up.
    pub fn loss_ratio(&self, premiums: &[f64]) -> Result<f64, Refusal> {
        let used = dot(premiums, &self.developed);
        if used < 1e-100 {
            return Err(Refusal::because("none of the premium is used up"));
        }
        Ok(self.latest_total / used)
    }
}
