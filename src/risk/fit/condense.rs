//! Many weighted amounts as a few, for sums of smooth functions.
//!
//! Each run of neighbours becomes the two points that have its weight and its first three moments
//! in ln x. That is Gauss's rule, whose error falls as the fourth power of the run's width.

use super::data::{Amount, Weighted, total};
use crate::math::{exp, powi};

/// Up to so many points are used as they are, however fine the detail that is asked for.
const MOST_UNCONDENSED: usize = 4096;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Detail {
    /// Some tens of points, which place an optimum to a small share of its standard error.
    Coarse,
    /// Some thousands, which give a sum to about ten digits.
    Fine,
}

/// The `points` are in rising order, and their weights have one sign. `spread` is that of ln x.
pub fn condensed(points: &[Weighted], detail: Detail, spread: f64) -> Vec<Weighted> {
    let fineness = match detail {
        Detail::Coarse => 0.4,
        Detail::Fine if points.len() <= MOST_UNCONDENSED => return points.to_vec(),
        Detail::Fine => 0.01,
    };
    let width = fineness * spread.min(1.0);
    let (mut result, mut first) = (Vec::new(), 0);
    while first < points.len() {
        // Runs shorten towards both ends, where logarithms of probabilities change fastest.
        let from_end = first.min(points.len() - first);
        let longest = &points[first..first + ((fineness * from_end as f64) as usize).max(1)];
        let reach = longest[0].amount.ln + width;
        let run = &longest[..longest.partition_point(|point| point.amount.ln <= reach)];
        match two_points(run) {
            Some(pair) => result.extend(pair),
            None => result.extend(run),
        }
        first += run.len();
    }
    result
}

fn two_points(run: &[Weighted]) -> Option<[Weighted; 2]> {
    if run.len() <= 2 {
        return None;
    }
    let (weight, origin) = (total(run, |_| 1.0), run[0].amount.ln);
    let mean = origin + total(run, |amount| amount.ln - origin) / weight;
    let [variance, third] = [2, 3].map(|order| total(run, |amount| powi(amount.ln - mean, order)) / weight);
    let lean = third / (2.0 * variance);
    let reach = (lean * lean + variance).sqrt();
    let point = |side: f64| {
        let ln = mean + lean + side * reach;
        Weighted { amount: Amount { value: exp(ln), ln }, weight: weight * (1.0 - side * lean / reach) / 2.0 }
    };
    reach.is_normal().then(|| [point(-1.0), point(1.0)])
}
