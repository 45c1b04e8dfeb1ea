//! The augmented Dickey-Fuller test of whether a series wanders like a random walk.

use super::sample::{deviation, mean};
use crate::math::dot;
use crate::math::matrix::Cholesky;
use crate::report::Refusal;

const LEAST_VALUES: usize = 25;
const MOST_LAGS: usize = 12;

pub struct UnitRoot {
    pub statistic: f64,
    /// A statistic below this rejects the random walk at 5% (MacKinnon, 2010).
    pub critical: f64,
}

impl UnitRoot {
    /// With a constant, and as many lagged changes as the cube root of the length.
    pub fn test(series: &[f64]) -> Result<Self, Refusal> {
        if series.len() < LEAST_VALUES {
            return Err(Refusal(format!("the test needs {LEAST_VALUES} values")));
        }
        let lags = (1..=MOST_LAGS).take_while(|lags| lags * lags * lags < series.len()).count();
        let count = (series.len() - 1 - lags) as f64;
        let critical = -2.86154 - (2.8903 + (4.234 + 40.04 / count) / count) / count;
        Ok(Self { statistic: dickey_fuller(series, lags, &[])?, critical })
    }
}

/// The t-ratio of the last level, where each change is regressed on that, a constant, so many earlier changes, and
/// any `fixed` terms. Those are as long as the series.
pub fn dickey_fuller(series: &[f64], lags: usize, fixed: &[Vec<f64>]) -> Result<f64, Refusal> {
    ratio_of_level(series, lags, true, fixed)
}

/// The same for a regression's residuals, which have no mean and so take no constant.
pub fn dickey_fuller_of_residuals(residuals: &[f64], lags: usize) -> Result<f64, Refusal> {
    ratio_of_level(residuals, lags, false, &[])
}

fn ratio_of_level(
    series: &[f64],
    lags: usize,
    has_constant: bool,
    fixed: &[Vec<f64>],
) -> Result<f64, Refusal> {
    if series.len() < 2 * lags + fixed.len() + 8 {
        return Err(Refusal::because("the series is too short for the test"));
    }
    let (centre, scale) = (mean(series), deviation(series));
    let levels: Vec<f64> = series.iter().map(|value| (value - centre) / scale).collect();
    let changes: Vec<f64> = levels.windows(2).map(|pair| pair[1] - pair[0]).collect();
    let (target, ones) = (&changes[lags..], vec![1.0; changes.len() - lags]);
    let mut columns = vec![&levels[lags..changes.len()]];
    columns.extend(has_constant.then_some(&ones[..]));
    columns.extend((1..=lags).map(|lag| &changes[lags - lag..changes.len() - lag]));
    columns.extend(fixed.iter().map(|term| &term[lags + 1..]));
    let products = |column: &[f64]| columns.iter().map(|other| dot(column, other)).collect::<Vec<_>>();
    let too_regular = || Refusal::because("the series is too regular for the test");
    let factor = Cholesky::invertible(&columns.iter().map(|column| products(column)).collect::<Vec<_>>())
        .ok_or_else(too_regular)?;
    let (sums, total, count) = (products(target), dot(target, target), target.len() as f64);
    let squares = Some(total - factor.inverse_form(&sums))
        .filter(|squares| *squares > 1e-9 * total)
        .ok_or_else(too_regular)?;
    let first: Vec<f64> = (0..columns.len()).map(|place| f64::from(place == 0)).collect();
    let variance = squares / (count - columns.len() as f64) * factor.inverse_form(&first);
    Ok(factor.solve(&sums)[0] / variance.sqrt())
}
