//! How unequal the ages at death are in a table of central death rates.

use crate::math::{exp, expm1, ln};

/// ln l at the first age and after each rate.
fn log_survivors(rates: &[f64]) -> Vec<f64> {
    let mut logs = vec![0.0];
    for rate in rates {
        logs.push(logs[logs.len() - 1] - rate);
    }
    logs
}

/// Keyfitz's entropy, −Σ l ln l / Σ l. It is zero if everyone dies at one age.
pub fn entropy(rates: &[f64]) -> f64 {
    let logs = log_survivors(rates);
    -logs.iter().map(|&log| exp(log) * log).sum::<f64>() / logs.iter().map(|&log| exp(log)).sum::<f64>()
}

/// The log chance of dying at each age, and last that of outliving them all.
fn log_ages_at_death(rates: &[f64]) -> Vec<f64> {
    let mut logs = log_survivors(rates);
    logs.iter_mut().zip(rates).for_each(|(log, rate)| *log += ln(-expm1(-rate)));
    logs
}

/// The Kullback-Leibler divergence of the ages at death from those of a reference with as many rates.
/// It is infinite if the reference has no deaths at an age that has some.
pub fn divergence(rates: &[f64], reference: &[f64]) -> f64 {
    let pairs = log_ages_at_death(rates).into_iter().zip(log_ages_at_death(reference));
    let possible = pairs.filter(|(own, _)| exp(*own) > 0.0);
    possible.map(|(own, other)| exp(own) * (own - other)).sum::<f64>().max(0.0)
}
