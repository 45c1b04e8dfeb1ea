//! A portfolio of drivers. Each has the frequency of their tariff class, times a gamma factor Θ with a mean of 1.

use std::collections::BTreeMap;

use super::Scale;
use crate::math::special::{gamma_upper_quantile, ln_gamma_kernel};
use crate::math::{exp, ln};
use crate::report::Refusal;

pub const LEAST_SHAPE: f64 = 0.01;
pub const LARGEST_SHAPE: f64 = 1e4;
/// Drivers who are safer than this share one frequency.
const LEAST_FREQUENCY: f64 = 1e-14;
const NEGLIGIBLE: f64 = 1e-20;

/// Those who have one true frequency.
#[derive(Clone, Copy, Default)]
pub struct Drivers {
    pub frequency: f64,
    pub share: f64,
    /// The share, times their mean Θ.
    pub factor: f64,
    /// The share, times their mean tariff frequency.
    pub tariff: f64,
}

impl Drivers {
    /// The trapezoid rule in the logarithm of the frequency, on one grid for all the `classes`, which are a
    /// frequency and a share each. It is fine enough for ten digits with the steepest scale of this size.
    pub fn spread(classes: &[(f64, f64)], shape: f64, scale: &Scale) -> Vec<Self> {
        let step = (1.0 / scale.classes() as f64).min(0.1).min(0.5 / shape.sqrt());
        let (lowest, largest) =
            ((ln(LEAST_FREQUENCY) / step).floor() as i32, gamma_upper_quantile(shape, NEGLIGIBLE) / shape);
        let mut grid: BTreeMap<i32, Self> = BTreeMap::new();
        for &(tariff, share) in classes.iter().filter(|(_, share)| *share > 0.0) {
            let mut left = 1.0;
            for place in (lowest..=(ln(tariff * largest) / step).ceil() as i32).rev() {
                let frequency = exp(f64::from(place) * step);
                let factor = frequency / tariff;
                let weight = if place == lowest {
                    f64::max(left, 0.0)
                } else {
                    step * exp(ln_gamma_kernel(shape, shape * factor))
                };
                if weight < NEGLIGIBLE && factor < 1.0 {
                    break;
                }
                left -= weight;
                let drivers = grid.entry(place).or_insert(Self { frequency, ..Self::default() });
                drivers.share += share * weight;
                drivers.factor += share * weight * factor;
                drivers.tariff += share * weight * tariff;
            }
        }
        grid.into_values().collect()
    }

    /// The mean of their efficiencies. By parts, that is a·E[(Θ − 1) ln P], with P the long-run premium.
    pub fn efficiency(frequency: f64, shape: f64, scale: &Scale) -> Result<f64, Refusal> {
        let middle = scale.long_run(frequency)?.mean;
        let part = |drivers: Self| {
            Ok(shape
                * (drivers.factor - drivers.share)
                * ln(scale.long_run(drivers.frequency)?.mean / middle))
        };
        Self::spread(&[(frequency, 1.0)], shape, scale).into_iter().map(part).sum()
    }
}
