//! The Hurst index of a series, by Robinson's (1995) local Whittle estimator. With long memory the
//! periodogram rises towards frequency zero like f^(1 − 2H), and only that end of it is fitted.

use crate::math::{exp, fft, ln, pow, roots};
use crate::report::Refusal;

const LEAST_VALUES: usize = 64;
/// Of n values, the lowest n to this power frequencies are used.
const BANDWIDTH: f64 = 0.65;

/// The index and its standard error.
pub fn estimate_hurst(series: &[f64]) -> Result<(f64, f64), Refusal> {
    if series.len() < LEAST_VALUES {
        return Err(Refusal(format!("it takes at least {LEAST_VALUES} values")));
    }
    // The transform takes an even number. Taking off the first makes a constant series exactly zero.
    let spectrum = fft::forward(series[series.len() % 2..].iter().map(|value| value - series[0]).collect());
    let count = pow(series.len() as f64, BANDWIDTH) as usize;
    let logs: Vec<f64> = (1..=count).map(|frequency| ln(frequency as f64)).collect();
    let centre = logs.iter().sum::<f64>() / count as f64;
    let distances = || logs.iter().map(|log| log - centre);
    let score = |hurst: f64| -> f64 {
        let terms = distances().zip(&spectrum[1..]);
        terms.map(|(distance, term)| distance * exp((2.0 * hurst - 1.0) * distance) * term.norm_sqr()).sum()
    };
    let hurst = roots::solve(score, 0.0, 1.0).filter(|hurst| *hurst > 0.0);
    let hurst = hurst.ok_or_else(|| {
        Refusal::because("no index between 0 and 1 fits: the series may be flat, or have a trend")
    })?;
    Ok((hurst, 0.5 / distances().map(|distance| distance * distance).sum::<f64>().sqrt()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::random::Random;
    use crate::risk::ruin::diffusion::FractionalSurplus;

    #[test]
    fn the_index_of_simulated_noise_is_found_within_its_error() {
        let mut random = Random::stream(1, 0);
        for hurst in [0.5, 0.8] {
            let surplus = FractionalSurplus { drift: -20.0, deviation: 1.0, hurst };
            let paths = (0..50).flat_map(|_| surplus.draw_losses(1.0, 1024, &mut random).unwrap());
            let scores = paths
                .map(|losses| estimate_hurst(&losses).unwrap())
                .map(|(found, error)| (found - hurst) / error);
            let mean_square = scores.map(|score| score * score).sum::<f64>() / 100.0;
            assert!((0.6..1.5).contains(&mean_square), "{mean_square}");
        }
    }

    #[test]
    fn a_short_flat_or_trending_series_is_refused() {
        let trend: Vec<f64> = (0..101).map(f64::from).map(|time| (time - 50.0) * (time - 50.0)).collect();
        for series in [&[1.0; 63][..], &[0.3; 100], &trend] {
            assert!(estimate_hurst(series).is_err());
        }
    }
}
