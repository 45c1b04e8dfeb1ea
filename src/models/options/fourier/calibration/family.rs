//! A model as a place for a search to move.

use super::super::inputs::DynamicsInput;
use crate::finance::options::{Dynamics, Heston, Jumps};
use crate::math::{exp, expm1, ln};
use crate::models::options::terms::{HESTON_RANGES, heston_at, place_of};

/// For the logarithm of a constant volatility, and for the rate, the mean and the deviation of jumps.
const VOLATILITY_RANGE: (f64, f64) = (-4.6, 1.1);
const JUMP_RANGES: [(f64, f64); 3] = [(0.0, 10.0), (-1.0, 0.5), (0.0, 1.0)];

/// Which parameters a model has.
#[derive(Clone, Copy)]
pub struct Family {
    pub has_random_variance: bool,
    pub has_jumps: bool,
}

impl Family {
    pub fn of(input: DynamicsInput) -> Self {
        Self {
            has_random_variance: matches!(input, DynamicsInput::Heston { .. } | DynamicsInput::Bates { .. }),
            has_jumps: matches!(input, DynamicsInput::Merton { .. } | DynamicsInput::Bates { .. }),
        }
    }

    /// One entry for each parameter.
    fn list<T: Copy>(self, heston: [T; 5], constant: T, jumps: [T; 3]) -> Vec<T> {
        let mut list = if self.has_random_variance { heston.to_vec() } else { vec![constant] };
        list.extend(jumps.into_iter().filter(|_| self.has_jumps));
        list
    }

    pub fn ranges(self) -> Vec<(f64, f64)> {
        self.list(HESTON_RANGES, VOLATILITY_RANGE, JUMP_RANGES)
    }

    pub fn place(self, Dynamics { variance, jumps }: Dynamics) -> Vec<f64> {
        self.list(
            place_of(variance),
            ln(variance.initial.max(1e-12)) / 2.0,
            [jumps.rate, jumps.mean, jumps.deviation],
        )
    }

    pub fn at(self, place: &[f64]) -> Dynamics {
        let variance =
            if self.has_random_variance { heston_at(place) } else { Heston::constant(exp(place[0])) };
        let jumps = place.last_chunk().filter(|_| self.has_jumps).map(|&[rate, mean, deviation]| Jumps {
            rate,
            mean,
            deviation,
        });
        Dynamics { variance, jumps: jumps.unwrap_or_default() }
    }

    /// As the inputs give them.
    pub fn parameters(self, Dynamics { variance, jumps }: Dynamics) -> Vec<(&'static str, f64)> {
        let size = match self.has_random_variance {
            true => ("Mean jump", expm1(jumps.mean + jumps.deviation * jumps.deviation / 2.0)),
            false => ("Mean logarithm of a jump μ", jumps.mean),
        };
        let heston = [
            ("Variance today v₀", variance.initial),
            ("Long-run variance θ", variance.long_run),
            ("Mean reversion κ", variance.reversion),
            ("Volatility of variance σ", variance.volatility),
            ("Correlation ρ", variance.correlation),
        ];
        let jumps = [("Jumps a year λ", jumps.rate), size, ("Deviation of a jump δ", jumps.deviation)];
        self.list(heston, ("Volatility σ", variance.initial.sqrt()), jumps)
    }
}
