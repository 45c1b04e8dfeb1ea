//! Quantiles and tail means of simulated values.

use serde::{Deserialize, Serialize};

use super::buckets::Buckets;
use super::{LEAST_CASES, SCORE, Share, Summary};
use crate::math::grid::linear;
use crate::report::{Answer, Estimate, Refusal, Series};

const USUAL_BUCKETS: usize = 4096;
/// The spread of fewer values than this gives no interval for their mean.
const LEAST_IN_TAIL: f64 = 9.0;
/// If none of something is seen, about so many at most were to be expected.
const MOST_UNSEEN: f64 = 4.0;
/// A curve of exceedance stops where fewer values than this lie beyond.
const LEAST_BEYOND: f64 = 5.0;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Histogram {
    buckets: Buckets,
}

impl Histogram {
    pub fn of(values: &[f64]) -> Self {
        Self::with_buckets(values, USUAL_BUCKETS)
    }

    pub(super) fn with_buckets(values: &[f64], most_buckets: usize) -> Self {
        Self { buckets: Buckets::of(values, most_buckets) }
    }

    pub fn count(&self) -> f64 {
        self.buckets.count()
    }

    /// The ends of the bucket that holds the value of this rank, from 1, and a guess at the value.
    fn at_rank(&self, rank: f64) -> (f64, f64, f64) {
        let Some(((low, high, count), below)) = self.buckets.span_at(rank) else {
            return (f64::NAN, f64::NAN, f64::NAN);
        };
        (low, low + (high - low) * (rank - below - 0.5) / count, high)
    }

    /// The quantile alone, for drawing. It is NaN if there are no values.
    pub fn rough_quantile(&self, level: f64) -> f64 {
        self.at_rank((level * self.count() - 1e-9).ceil().max(1.0)).1
    }

    /// Its interval runs between two order statistics, widened to the ends of their buckets.
    pub fn quantile(&self, level: f64) -> Answer {
        let count = self.count();
        let margin = SCORE * (count * level * (1.0 - level)).sqrt();
        let [first, last] = [-margin, margin].map(|offset| (count * level + 0.5 + offset).round());
        if first < 1.0 || last > count || count * level.min(1.0 - level) < 3.0 {
            return Err(too_far());
        }
        let (low, high) = (self.at_rank(first).0, self.at_rank(last).2);
        Ok(Estimate::simulated(self.rough_quantile(level), (high - low) / (2.0 * SCORE), (low, high)))
    }

    /// The mean of the values beyond the quantile: TVaR, or the conditional tail expectation. Its
    /// interval assumes a finite variance.
    pub fn tail_mean(&self, level: f64) -> Answer {
        let (threshold, paths) = (self.quantile(level)?.value, self.count());
        let unseen = self.unseen_excess(threshold)?;
        let (mut sum, mut squares) = (0.0, 0.0);
        for (low, high, count) in self.buckets.spans().filter(|(_, high, _)| *high > threshold) {
            let share = if low < threshold { (high - threshold) / (high - low) } else { 1.0 };
            let excess = (low.max(threshold) + high) / 2.0 - threshold;
            sum += share * count * excess;
            squares += share * count * excess * excess;
        }
        let beyond = paths * (1.0 - level);
        let spread = (squares - sum * sum / paths).max(0.0).sqrt();
        let mean = threshold + sum / beyond;
        let error = (spread + self.buckets.slack_from(threshold) / SCORE) / beyond;
        if !error.is_finite() {
            return Err(Refusal::because("the simulated values are too widely spread"));
        }
        let (low, high) = (mean - SCORE * error, mean + SCORE * error + unseen / beyond);
        Ok(Estimate::simulated(mean, error + unseen / beyond / (2.0 * SCORE), (low, high)))
    }

    /// With few values beyond the threshold, their spread gives no interval. If many lie exactly on it, as under
    /// a cover, this allows for some more beyond, each as far as the farthest or as the threshold itself.
    fn unseen_excess(&self, threshold: f64) -> Result<f64, Refusal> {
        let (paths, up_to) = (self.count(), self.count_up_to(threshold));
        if paths - up_to >= LEAST_IN_TAIL || self.buckets.is_single() {
            return Ok(0.0);
        }
        if threshold <= 0.0 || up_to - self.count_up_to(threshold.next_down()) < LEAST_CASES {
            return Err(too_far());
        }
        Ok(MOST_UNSEEN * threshold.max(self.at_rank(paths).2 - threshold))
    }

    /// How many values are at most `limit`, taking them as evenly spread within a bucket.
    fn count_up_to(&self, limit: f64) -> f64 {
        let part =
            |(low, high, count)| if high <= limit { count } else { count * (limit - low) / (high - low) };
        self.buckets.spans().take_while(|(low, ..)| *low <= limit).map(part).sum()
    }

    /// For drawing. A figure should count its own [`Share`], which needs no interpolation.
    pub fn share_above(&self, limit: f64) -> Estimate {
        let count = self.count();
        Share { hits: (count - self.count_up_to(limit)).round() as u64, trials: count as u64 }.estimate()
    }

    /// The share of the values, each raised by `shift`, that exceeds each of the rising `limits`.
    pub fn exceedance(&self, label: &str, limits: &[f64], shift: f64) -> Series {
        let shares = limits.iter().map(|limit| (*limit, self.share_above(limit - shift)));
        let seen = shares.take_while(|(_, share)| share.value * self.count() >= LEAST_BEYOND);
        Series::simulated(label, seen.map(|(limit, share)| (limit, Ok(share))))
    }

    /// The share of all values that falls in each of so many equal bins, at the bin's middle.
    pub fn bins(&self, label: &str, (from, to): (f64, f64), bins: usize) -> Series {
        let (edges, count) = (linear(from, to, bins), self.count());
        let mut counts: Vec<f64> = edges.iter().map(|edge| self.count_up_to(*edge)).collect();
        counts[0] = self.count_up_to(from.next_down());
        let bin = |k: usize| ((edges[k] + edges[k + 1]) / 2.0, (counts[k + 1] - counts[k]) / count);
        Series::new(label, (0..bins).map(bin))
    }
}

fn too_far() -> Refusal {
    Refusal::because("too few paths reach this far into the tail")
}

impl Summary for Histogram {
    fn merge(&mut self, later: Self) {
        self.buckets.merge(later.buckets);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::{assert_close, exp, ln};

    /// An exponential law, less one, as evenly as so many values can show it.
    fn exponential(count: usize) -> Vec<f64> {
        (0..count).map(|rank| -ln((rank as f64 + 0.5) / count as f64) - 1.0).collect()
    }

    fn in_chunks(values: &[f64]) -> Histogram {
        let mut merged = Histogram::of(&[]);
        values.chunks(7001).for_each(|chunk| merged.merge(Histogram::of(chunk)));
        merged
    }

    #[test]
    fn merging_gives_the_histogram_of_the_whole_and_stays_small() {
        let values = exponential(300_000);
        let merged = in_chunks(&values);
        assert!(merged.buckets.spans().eq(Histogram::of(&values).buckets.spans()));
        assert!(merged.buckets.spans().count() <= USUAL_BUCKETS);
        for level in [0.01, 0.5, 0.995] {
            assert_close(merged.quantile(level).unwrap().value, -ln(1.0 - level) - 1.0, 2e-4);
            assert_close(merged.tail_mean(level).unwrap().value, -ln(1.0 - level), 2e-3);
            assert_close(merged.share_above(-ln(1.0 - level) - 1.0).value, 1.0 - level, 1e-3);
        }
    }

    #[test]
    fn a_point_mass_at_zero_stays_exact() {
        let floored: Vec<f64> = exponential(100_000).into_iter().map(|value| value.max(0.0)).collect();
        assert_eq!(Histogram::of(&floored).quantile(0.5).unwrap().interval(), (0.0, 0.0));
    }

    /// A cover of 3 xs 2.3 leaves exactly 2.3 in the ranks from 96.3% to 99.8%.
    #[test]
    fn a_point_mass_among_other_values_stays_exact() {
        let net = |loss: f64| loss.min(2.3) + (loss - 5.3).max(0.0);
        let merged = in_chunks(&exponential(300_000).into_iter().map(net).collect::<Vec<_>>());
        assert_eq!(merged.quantile(0.99).unwrap().interval(), (2.3, 2.3));
        assert_close(merged.tail_mean(0.99).unwrap().value, 2.3 + exp(-6.3) / 0.01, 2e-4);
    }

    #[test]
    fn the_tail_mean_at_a_cap_is_that_cap() {
        for cap in [0.3, 1.0, 2.3, 2.71, 3.0] {
            let capped: Vec<f64> = exponential(300_000).into_iter().map(|loss| loss.min(cap)).collect();
            let merged = in_chunks(&capped);
            assert_eq!(merged.quantile(0.995).unwrap().value, cap);
            let (low, high) = merged.tail_mean(0.995).unwrap().interval();
            assert!(low <= cap && cap <= high && high - low < 0.01 * cap, "{low} to {high}");
        }
    }

    #[test]
    fn a_level_beyond_the_paths_is_refused() {
        assert!(Histogram::of(&exponential(100)).quantile(0.995).is_err());
        assert!(Histogram::of(&[]).tail_mean(0.5).is_err());
        assert!(Histogram::of(&exponential(100)).tail_mean(0.95).is_err());
    }
}
