//! Scatters of pairs.

use crate::math::random::Random;
use crate::math::sampler::Sampler;
use crate::report::Unit::Fraction;
use crate::report::{Axis, Chart, Series};
use crate::risk::copula::Copula;

/// More dots than this add nothing to the picture, and are slow to draw.
pub const MOST_DOTS: usize = 2500;

/// A long list is thinned evenly.
pub fn cloud(label: &str, pairs: &[[f64; 2]]) -> Series {
    Series::scatter(
        label,
        pairs.iter().step_by(pairs.len().div_ceil(MOST_DOTS).max(1)).map(|[first, second]| (*first, *second)),
    )
}

pub fn drawn(copula: Copula, count: usize, seed: u32) -> Vec<[f64; 2]> {
    let (normal, mut random) = (Sampler::normal(), Random::for_illustration(seed));
    (0..count.min(MOST_DOTS)).map(|_| copula.draw(&normal, &mut random)).collect()
}

pub fn rank_axes(names: [&str; 2]) -> [Axis; 2] {
    names.map(|name| Axis::new(format!("{name}, by rank"), Fraction))
}

pub fn rank_chart(title: &str, names: [&str; 2], series: impl IntoIterator<Item = Series>) -> Chart {
    let [x, y] = rank_axes(names);
    Chart::of_series(title, x, y, series)
}
