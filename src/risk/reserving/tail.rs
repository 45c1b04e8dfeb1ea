//! Development beyond the last lag, read off straight lines through the logarithms of the earlier steps.

use super::development::log_line;
use super::{Spread, finite};
use crate::math::{exp, ln};
use crate::report::Refusal;

const MOST_STEPS: usize = 2000;
const LARGEST_TAIL: f64 = 10.0;

/// The level and the slope of the logarithm of the factors' excess over 1.
fn decay(factors: &[Result<f64, Refusal>]) -> Option<(f64, f64)> {
    let excess = |factor: &Result<f64, Refusal>| Some(factor.as_ref().ok()? - 1.0).filter(|gain| *gain > 0.0);
    log_line(&factors.iter().map(excess).collect::<Vec<_>>()).filter(|(_, slope)| *slope < 0.0)
}

/// The product of all later factors, if their excess over 1 goes on falling exponentially.
pub fn fitted_tail(factors: &[Result<f64, Refusal>]) -> Result<f64, Refusal> {
    let no_fit = || Refusal::because("the factors do not fall towards 1 quickly enough to fit a tail");
    let (level, slope) = decay(factors).ok_or_else(no_fit)?;
    let mut tail = 1.0;
    for step in factors.len()..MOST_STEPS {
        let excess = exp(level + slope * step as f64);
        tail *= 1.0 + excess;
        if excess < 1e-13 && tail <= LARGEST_TAIL {
            return Ok(tail);
        }
    }
    Err(no_fit())
}

/// The tail is taken to be as uncertain as an ordinary factor of its size would be.
pub fn tail_spread(
    tail: f64,
    factors: &[Result<f64, Refusal>],
    spreads: &[Result<Spread, Refusal>],
) -> Result<Spread, Refusal> {
    let unknown =
        || Refusal::because("the factors do not show how uncertain this tail is, so that must be given");
    let (level, slope) = decay(factors).filter(|_| tail > 1.0).ok_or_else(unknown)?;
    let place = Some((ln(tail - 1.0) - level) / slope).filter(|place| *place >= 0.0).ok_or_else(unknown)?;
    let read_off = |part: fn(&Spread) -> f64| {
        let values = spreads.iter().map(|spread| spread.as_ref().ok().map(part).filter(|value| *value > 0.0));
        let (level, slope) = log_line(&values.collect::<Vec<_>>()).ok_or_else(unknown)?;
        finite(exp(level + slope * place))
    };
    Ok(Spread {
        variance: read_off(|spread| spread.variance)?,
        factor_variance: read_off(|spread| spread.factor_variance)?,
    })
}
