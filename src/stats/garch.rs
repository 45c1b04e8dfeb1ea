//! An autoregression whose shocks have the changing variance of a GARCH(1,1) model.

use super::sample::deviation;
use crate::math::fitting::{Place, least_squares, simplex};
use crate::math::{exp, ln};
use crate::report::Refusal;

/// The next variance is the `base`, plus `reaction` times the last squared shock, plus `memory` times the last variance.
#[derive(Clone, Copy)]
pub struct Garch {
    base: f64,
    pub reaction: f64,
    pub memory: f64,
}

impl Garch {
    /// Every place gives a model whose variance has a long-run mean.
    fn at([base, persistence, split]: Place) -> Self {
        let [persistence, split] = [persistence, split].map(|ln_odds| 1.0 / (1.0 + exp(-ln_odds)));
        Self { base: exp(base), reaction: persistence * split, memory: persistence * (1.0 - split) }
    }

    /// Each shock with its variance. The shocks are scaled to a variance of 1, which is also the first.
    fn run(self, shocks: &[f64]) -> impl Iterator<Item = (f64, f64)> {
        shocks.iter().scan(1.0, move |variance, shock| {
            let next = self.base + self.reaction * shock * shock + self.memory * *variance;
            Some((*shock, std::mem::replace(variance, next)))
        })
    }

    /// The model, by least squares and then the normal likelihood, and each shock over its standard deviation.
    /// The first `lags` values have none.
    pub fn filter(series: &[f64], lags: usize) -> Result<(Self, Vec<f64>), Refusal> {
        let target = &series[lags..];
        let mut columns = vec![vec![1.0; target.len()]];
        columns.extend((1..=lags).map(|lag| series[lags - lag..series.len() - lag].to_vec()));
        let too_regular = || Refusal::because("a series is too regular to filter");
        let coefficients = least_squares(&columns, target).ok_or_else(too_regular)?;
        let fitted = |time: usize| {
            columns
                .iter()
                .zip(&coefficients)
                .map(|(column, coefficient)| coefficient * column[time])
                .sum::<f64>()
        };
        let shocks: Vec<f64> = target.iter().enumerate().map(|(time, value)| value - fitted(time)).collect();
        let scale = Some(deviation(&shocks))
            .filter(|scale| *scale > 1e-9 * deviation(series))
            .ok_or_else(too_regular)?;
        let shocks: Vec<f64> = shocks.iter().map(|shock| shock / scale).collect();
        let loss = |place: Place| {
            Self::at(place)
                .run(&shocks)
                .map(|(shock, variance)| ln(variance) + shock * shock / variance)
                .sum()
        };
        let model = Self::at(
            simplex(&loss, &|place| place.iter().all(|value| value.abs() < 25.0), [-3.0, 3.0, -2.0], 3, 0.7)
                .place,
        );
        Ok((model, model.run(&shocks).map(|(shock, variance)| shock / variance.sqrt()).collect()))
    }
}
