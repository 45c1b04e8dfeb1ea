//! Estimates from quantiles and from the characteristic function. The values are in rising order.

use std::f64::consts::{PI, TAU};

use super::inputs::Estimator;
use super::law::Law;
use super::likelihood::Density;
use crate::math::complex::{self, Complex};
use crate::math::fitting::least_squares;
use crate::math::fitting::marquardt::Bounded;
use crate::math::stable::Centred;
use crate::math::{atan2, exp, ln};
use crate::report::Refusal;
use crate::stats::sample::quantile;

pub const INDICES: (f64, f64) = (0.6, 2.0);
const LEVELS: [f64; 5] = [0.05, 0.25, 0.5, 0.75, 0.95];

/// The law, and another that the search could as well have ended at.
pub type Found = [Law; 2];

pub fn estimate(estimator: Estimator, rising: &[f64]) -> Result<Found, Refusal> {
    refine(estimator, rising, by_quantiles(rising)?)
}

/// From McCulloch's estimate.
pub fn refine(estimator: Estimator, rising: &[f64], start: Found) -> Result<Found, Refusal> {
    let tenths: Vec<f64> = (1..=10).map(|place| f64::from(place) / 10.0).collect();
    let both = |step: &dyn Fn(Law) -> Result<Law, Refusal>| Ok([step(start[0])?, step(start[1])?]);
    let regressed = || by_transform(rising, start[0], &tenths, &tenths).unwrap_or(start[0]);
    match estimator {
        Estimator::Quantiles => Ok(start),
        Estimator::Moments => both(&|law| by_transform(rising, law, &[0.2, 0.8], &[0.1, 0.4])),
        Estimator::KogonWilliams => both(&|law| by_transform(rising, law, &tenths, &tenths)),
        Estimator::Koutrouvelis => by_iteration(rising, start[0]),
        Estimator::Likelihood => Density::Tabled.most_likely(rising, regressed()),
        Estimator::LikelihoodFft => Density::Gridded.most_likely(rising, regressed()),
    }
}

/// The weight of the tails, in logarithms, and their imbalance.
fn ratios([lowest, low, middle, high, highest]: [f64; 5]) -> [f64; 2] {
    [ln((highest - lowest) / (high - low)), (highest + lowest - 2.0 * middle) / (highest - lowest)]
}

pub fn by_quantiles(rising: &[f64]) -> Result<Found, Refusal> {
    let seen = LEVELS.map(|level| quantile(rising, level));
    if seen[3] - seen[1] <= 1e-9 * (seen[4] - seen[0]) {
        return Err(Refusal::because("half the values are all but equal"));
    }
    let quantiles = |shape: Centred| {
        let found = LEVELS.map(|level| shape.quantile(level, Centred::quickly_at));
        found.iter().all(Option::is_some).then(|| found.map(Option::unwrap_or_default))
    };
    let (shape_at, wanted) = (|place: &[f64]| Centred { index: place[0], skewness: place[1] }, ratios(seen));
    // The tails' weight comes first, if no law has both ratios.
    let gaps = |place: &[f64]| {
        quantiles(shape_at(place))
            .map(ratios)
            .map(|own| vec![10.0 * (own[0] - wanted[0]), own[1] - wanted[1]])
    };
    let guess = (2.0 / (1.0 + 0.9 * (wanted[0] - 0.89).max(0.0))).clamp(0.7, 1.9);
    let failed = || Refusal::because("no stable law has these quantiles");
    let found = Bounded { residuals: &gaps, ranges: &[INDICES, (-1.0, 1.0)] }
        .from(&[guess, 0.0])
        .ok_or_else(failed)?;
    let law = |shape: Centred| {
        let own = quantiles(shape).ok_or_else(failed)?;
        let scale = (seen[3] - seen[1]) / (own[3] - own[1]);
        Ok(Law { shape, scale, centre: seen[2] - scale * own[2] })
    };
    let shape = within_range(found.place[0], found.place[1]);
    let slack = if found.misfit < 1e-14 { 1e-6 } else { 1e-4 };
    Ok([law(shape)?, law(within_range(shape.index - slack, shape.skewness * (1.0 - slack)))?])
}

/// The normal law has no skewness.
pub fn within_range(index: f64, skewness: f64) -> Centred {
    match index {
        1.9999.. => Centred { index: 2.0, skewness: 0.0 },
        _ => Centred { index: index.max(INDICES.0), skewness: skewness.clamp(-1.0, 1.0) },
    }
}

/// The characteristic function of the values, once a law has standardised them.
fn transform(values: &[f64], law: Law, frequency: f64) -> Complex {
    values.iter().map(|value| complex::exp(Complex::I * frequency * law.standard(*value))).sum::<Complex>()
        / values.len() as f64
}

/// The index and the scale from its size at some frequencies, and then the rest from its angle at others.
fn by_transform(values: &[f64], start: Law, for_size: &[f64], for_angle: &[f64]) -> Result<Law, Refusal> {
    let failed = || Refusal::because("the characteristic function of these values is unlike a stable law's");
    let heights: Vec<f64> = for_size
        .iter()
        .map(|frequency| ln(-ln(complex::size(transform(values, start, *frequency)))))
        .collect();
    let line =
        least_squares(&[vec![1.0; heights.len()], for_size.iter().copied().map(ln).collect()], &heights)
            .ok_or_else(failed)?;
    let stretch = Some(exp(line[0] / line[1]))
        .filter(|stretch| line[1] > 0.3 && (0.01..100.0).contains(stretch))
        .ok_or_else(failed)?;
    let (index, scaled) = (within_range(line[1], 0.0).index, Law { scale: start.scale * stretch, ..start });
    let unwrapped = |last: &mut f64, frequency: &f64| {
        let found = transform(values, scaled, *frequency);
        let angle = atan2(found.im, found.re);
        *last = angle - TAU * ((angle - *last) / TAU).round();
        Some(*last)
    };
    let angles: Vec<f64> = for_angle.iter().scan(0.0, unwrapped).collect();
    let twists: Vec<f64> =
        for_angle.iter().map(|frequency| -Centred::twist(index, ln(*frequency).into()).re).collect();
    let free = if index < 2.0 {
        least_squares(&[for_angle.to_vec(), twists.clone()], &angles).ok_or_else(failed)?[1]
    } else {
        0.0
    };
    let shape = within_range(index, free);
    let rest: Vec<f64> =
        angles.iter().zip(twists).map(|(angle, twist)| angle - shape.skewness * twist).collect();
    let shift = least_squares(&[for_angle.to_vec()], &rest).ok_or_else(failed)?[0];
    Ok(Law { shape, centre: scaled.centre + scaled.scale * shift, ..scaled })
}

fn by_iteration(values: &[f64], start: Law) -> Result<Found, Refusal> {
    // A heavier tail has a characteristic function that stays clear of the noise for longer.
    let count = (10.0 + 12.0 * (1.6 - start.shape.index).max(0.0)).round() as u32;
    let [for_size, for_angle] = [(count, 25.0), (14, 50.0)]
        .map(|(count, parts)| (1..=count).map(|place| PI * f64::from(place) / parts).collect::<Vec<_>>());
    let mut both = [start; 2];
    for _ in 0..30 {
        both = [by_transform(values, both[0], &for_size, &for_angle)?, both[0]];
        if (both[0].scale / both[1].scale - 1.0).abs() < 1e-7 {
            break;
        }
    }
    Ok(both)
}
