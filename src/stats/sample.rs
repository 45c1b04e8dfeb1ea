//! Plain descriptions of a list of numbers.

use crate::report::{Series, Style};

pub fn sorted(mut values: Vec<f64>) -> Vec<f64> {
    values.sort_unstable_by(f64::total_cmp);
    values
}

pub fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

/// With the divisor n − 1.
pub fn deviation(values: &[f64]) -> f64 {
    let mean = mean(values);
    (values.iter().map(|value| (value - mean) * (value - mean)).sum::<f64>() / (values.len() - 1) as f64)
        .sqrt()
}

/// On the straight line between the two nearest of the `rising` values, as a spreadsheet does it.
pub fn quantile(rising: &[f64], level: f64) -> f64 {
    let place = level * (rising.len() - 1) as f64;
    let (below, above) = (rising[place.floor() as usize], rising[place.ceil() as usize]);
    below + place.fract() * (above - below)
}

/// A histogram of the `rising` values, scaled as a density.
pub fn density_columns(label: &str, rising: &[f64], (from, to): (f64, f64)) -> Series {
    let bins = (2.0 * (rising.len() as f64).sqrt()).clamp(6.0, 50.0).floor();
    let (width, below) = ((to - from) / bins, |limit: f64| rising.partition_point(|value| *value < limit));
    let column = |bin: usize| {
        let start = from + bin as f64 * width;
        (start + width / 2.0, (below(start + width) - below(start)) as f64 / (rising.len() as f64 * width))
    };
    Series::new(label, (0..bins as usize).map(column)).styled(Style::Columns)
}

/// The places of at most about 400 of so many rising values: all the largest, and fewer of the rest.
pub fn thinned(count: usize) -> impl Iterator<Item = usize> {
    let growth = if count <= 400 { usize::MAX } else { 60 };
    let from_top = std::iter::successors(Some(0), move |rank| Some(rank + 1 + rank / growth));
    from_top.take_while(move |rank| *rank < count).map(move |rank| count - 1 - rank)
}

/// The `rising` values, against a law's `quantile` at each one's rank.
pub fn against_quantiles(label: &str, rising: &[f64], quantile: &dyn Fn(f64) -> f64) -> Series {
    Series::scatter(
        label,
        thinned(rising.len())
            .map(|place| (quantile((place + 1) as f64 / (rising.len() + 1) as f64), rising[place])),
    )
}
