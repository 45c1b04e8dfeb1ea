//! The median of the sums of all sets of a given size.

use crate::math::complex::Complex;
use crate::math::random::Random;
use crate::math::{choose, fft};
use crate::report::Estimate;

/// Up to so many sets are listed.
const MOST_SETS: f64 = 150_000.0;
const POINTS: usize = 1 << 16;
/// A bootstrap sample is dealt into sets so many times, which adds under 1% to the estimate's variance.
pub const DEALS: usize = 60;

fn median(sums: &mut [f64]) -> f64 {
    let count = sums.len();
    let (below, middle, _) = sums.select_nth_unstable_by(count / 2, f64::total_cmp);
    // The estimates are the reciprocals, and it is those that are averaged.
    let partner = if count % 2 == 1 { *middle } else { below.iter().copied().fold(0.0, f64::max) };
    2.0 / (1.0 / partner + 1.0 / *middle)
}

fn list_sums(values: &[f64], size: usize, so_far: f64, sums: &mut Vec<f64>) {
    if size == 1 {
        return sums.extend(values.iter().map(|value| so_far + value));
    }
    for first in 0..=values.len() - size {
        list_sums(&values[first + 1..], size - 1, so_far + values[first], sums);
    }
}

/// The values are rounded to a lattice. The transform of the sums is then an elementary symmetric polynomial in
/// the values' own, which Newton's identities give from the sums of their powers.
fn on_lattice(rising: &[f64], size: usize) -> Estimate {
    // Most sets lie wholly below some value. One that holds more than all those together is above the median anyway.
    let count = rising.len() as f64;
    let is_most = |kept: &usize| {
        (0..size).map(|taken| (kept - taken) as f64 / (count - taken as f64)).product::<f64>() > 0.5
    };
    let cap = size as f64 * rising[(size..=rising.len()).find(is_most).unwrap_or(rising.len()) - 1];
    let span = size as f64 * cap.min(rising[rising.len() - 1]) / (POINTS - 16) as f64;
    if span == 0.0 {
        return Estimate::exact(0.0);
    }
    let mut shares = vec![0.0; POINTS];
    rising.iter().for_each(|value| shares[(value.min(cap) / span).round() as usize] += 1.0);
    let spectrum = fft::forward(shares);
    let power_sum = |frequency: usize| match frequency % POINTS {
        low if low <= POINTS / 2 => spectrum[low],
        high => spectrum[POINTS - high].conj(),
    };
    let sets = choose(rising.len() as u32, size as u32);
    let polynomial = |frequency: usize| {
        let mut found = [Complex::new(1.0, 0.0); 11];
        for order in 1..=size {
            let term = |power: usize| found[order - power] * power_sum(power * frequency);
            found[order] =
                (1..=order).rev().fold(Complex::default(), |later, power| term(power) - later) / order as f64;
        }
        found[size] / sets
    };
    let mut below = 0.0;
    let is_half = |share: &f64| {
        below += share;
        below >= 0.5
    };
    let place =
        fft::inverse((0..=POINTS / 2).map(polynomial).collect()).iter().position(is_half).unwrap_or(POINTS);
    Estimate::numerical(place as f64 * span, size as f64 * span / 2.0)
}

pub fn median_sum(rising: &[f64], size: usize) -> Estimate {
    if choose(rising.len() as u32, size as u32) > MOST_SETS {
        return on_lattice(rising, size);
    }
    let mut sums = Vec::new();
    list_sums(rising, size, 0.0, &mut sums);
    Estimate::exact(median(&mut sums))
}

/// From sets that are dealt like cards, so that no value is in one twice and all are used alike.
pub fn dealt_median_sum(values: &[f64], size: usize, random: &mut Random) -> f64 {
    let (mut pack, mut sums) = (values.to_vec(), Vec::with_capacity(DEALS * values.len() / size));
    for _ in 0..DEALS {
        for last in (1..pack.len()).rev() {
            pack.swap(last, ((random.uniform() * (last + 1) as f64) as usize).min(last));
        }
        sums.extend(pack.chunks_exact(size).map(|set| set.iter().sum::<f64>()));
    }
    median(&mut sums)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// With 23 values each count of sets is odd, so that the median is one of the sums.
    #[test]
    fn the_lattice_agrees_with_the_list_even_beside_a_huge_outlier() {
        let rising: Vec<f64> =
            (1..23).map(|place| -crate::math::ln(1.0 - f64::from(place) / 26.0)).chain([40.0]).collect();
        for size in [2, 3, 5] {
            let (found, listed) = (on_lattice(&rising, size), median_sum(&rising, size).value);
            assert!((found.value - listed).abs() <= found.error(), "{size}");
            assert!(found.error() < 1e-3 * listed);
        }
    }
}
