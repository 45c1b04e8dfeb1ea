//! Evenly spaced and round numbers.

use super::{exp, ln, log10};

/// `steps + 1` points from `from` to `to`.
pub fn linear(from: f64, to: f64, steps: usize) -> Vec<f64> {
    let point = |i: usize| from + (to - from) * i as f64 / steps as f64;
    (0..steps).map(point).chain([to]).collect()
}

/// `steps + 1` points from `from` to `to`, in constant ratio.
pub fn geometric(from: f64, to: f64, steps: usize) -> Vec<f64> {
    linear(ln(from), ln(to), steps).into_iter().map(exp).collect()
}

/// The points, with the `extra` ones that lie among them, in rising order.
pub fn including(mut points: Vec<f64>, extra: impl IntoIterator<Item = f64>) -> Vec<f64> {
    if let (Some(&first), Some(&last)) = (points.first(), points.last()) {
        points.extend(extra.into_iter().filter(|x| (first..=last).contains(x)));
    }
    points.sort_by(f64::total_cmp);
    points.dedup();
    points
}

/// `digits` × 10^`exponent`, as the float that this decimal would be read as.
pub fn decimal(digits: f64, exponent: i32) -> f64 {
    format!("{digits}e{exponent}").parse().unwrap_or(digits)
}

/// The least of 1, 2 or 5 times a power of ten that is at least the positive `value`.
pub fn round_up(value: f64) -> f64 {
    let exponent = log10(value).floor() as i32;
    let mut candidates = [1.0, 2.0, 5.0, 10.0].into_iter().map(|digit| decimal(digit, exponent));
    candidates.find(|round| *round >= value * (1.0 - 1e-12)).unwrap_or(value)
}

/// The value rounded to so many significant digits.
pub fn significant(value: f64, digits: usize) -> f64 {
    format!("{value:.*e}", digits - 1).parse().unwrap_or(value)
}

/// The cubic through the four nearest of the `values`, at a position that counts from 0.
pub fn cubic(values: &[f64], position: f64) -> f64 {
    let (first, weights) = cubic_weights(position, values.len());
    weights.iter().zip(&values[first..]).map(|(weight, value)| weight * value).sum()
}

/// For a cubic through the four of so many `points` that are nearest to `position`: the first of
/// them, and the weight of each.
pub fn cubic_weights(position: f64, points: usize) -> (usize, [f64; 4]) {
    let first = (position as usize).saturating_sub(1).min(points - 4);
    let t = position - first as f64;
    let (a, b, c, d) = (t, t - 1.0, t - 2.0, t - 3.0);
    (first, [-b * c * d / 6.0, a * c * d / 2.0, -a * b * d / 2.0, a * b * c / 6.0])
}
