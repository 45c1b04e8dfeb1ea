//! Quantiles of simulated values, from a histogram that picks its own buckets.
//!
//! A bucket is the floats that share their leading bits. Whenever too many buckets are in use, one
//! more bit is dropped. So no scale need be known beforehand, a heavy tail costs little, and a few
//! distinct values, or a point mass at zero, stay exact.

use serde::{Deserialize, Serialize};

use super::{SCORE, Share, Summary};
use crate::math::grid::linear;
use crate::report::{Answer, Estimate, Refusal, Series};

const SIGN: u64 = 1 << 63;
const USUAL_BUCKETS: usize = 4096;
/// The spread of fewer values than this gives no interval for their mean.
const LEAST_IN_TAIL: f64 = 9.0;
/// A curve of exceedance stops where fewer values than this lie beyond.
const LEAST_BEYOND: f64 = 5.0;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Histogram {
    most_buckets: usize,
    dropped_bits: u32,
    /// The leading bits and the count of each bucket in use, in rising order.
    buckets: Vec<(u64, u32)>,
}

/// A whole number that rises with the value.
fn key_of(value: f64) -> u64 {
    let bits = (value.clamp(-1e300, 1e300) + 0.0).to_bits();
    if bits & SIGN == 0 { bits | SIGN } else { !bits }
}

fn value_of(key: u64) -> f64 {
    f64::from_bits(if key & SIGN == 0 { !key } else { key ^ SIGN })
}

impl Histogram {
    pub fn of(values: &[f64]) -> Self {
        Self::with_buckets(values, USUAL_BUCKETS)
    }

    pub(super) fn with_buckets(values: &[f64], most_buckets: usize) -> Self {
        debug_assert!(!values.iter().any(|value| value.is_nan()), "a simulated value is NaN");
        let mut keys: Vec<u64> = values.iter().copied().map(key_of).collect();
        keys.sort_unstable();
        let buckets = keys.into_iter().map(|key| (key, 1)).collect();
        let mut histogram = Self { most_buckets, dropped_bits: 0, buckets };
        histogram.shrink();
        histogram
    }

    /// Drops the fewest bits that leave few enough buckets.
    fn shrink(&mut self) {
        // Neighbours stay apart until every bit in which they differ has gone.
        let mut joined_by = [0_usize; 65];
        for pair in self.buckets.windows(2) {
            joined_by[64 - (pair[0].0 ^ pair[1].0).leading_zeros() as usize] += 1;
        }
        let (mut left, mut bits) = (self.buckets.len() - joined_by[0], 0);
        while left > self.most_buckets {
            bits += 1;
            left -= joined_by[bits];
        }
        self.drop_bits(bits as u32);
    }

    fn drop_bits(&mut self, bits: u32) {
        self.dropped_bits += bits;
        self.buckets.iter_mut().for_each(|(key, _)| *key >>= bits);
        self.buckets.dedup_by(|later, kept| {
            let is_same = later.0 == kept.0;
            kept.1 += if is_same { later.1 } else { 0 };
            is_same
        });
    }

    /// The least value, the greatest value and the count of each bucket.
    fn spans(&self) -> impl Iterator<Item = (f64, f64, f64)> {
        self.buckets.iter().map(|&(key, count)| {
            let first = key << self.dropped_bits;
            let last = if first == SIGN { first } else { first | ((1 << self.dropped_bits) - 1) };
            (value_of(first), value_of(last), f64::from(count))
        })
    }

    pub fn count(&self) -> f64 {
        self.buckets.iter().map(|(_, count)| f64::from(*count)).sum()
    }

    /// The ends of the bucket that holds the value of this rank, from 1, and a guess at the value.
    fn at_rank(&self, rank: f64) -> (f64, f64, f64) {
        let mut below = 0.0;
        for (low, high, count) in self.spans() {
            if rank <= below + count {
                return (low, low + (high - low) * (rank - below - 0.5) / count, high);
            }
            below += count;
        }
        (f64::NAN, f64::NAN, f64::NAN)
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
        if paths - self.count_up_to(threshold) < LEAST_IN_TAIL && self.buckets.len() > 1 {
            return Err(too_far());
        }
        let (mut sum, mut squares) = (0.0, 0.0);
        for (low, high, count) in self.spans().filter(|(_, high, _)| *high > threshold) {
            let share = if low < threshold { (high - threshold) / (high - low) } else { 1.0 };
            let excess = (low.max(threshold) + high) / 2.0 - threshold;
            sum += share * count * excess;
            squares += share * count * excess * excess;
        }
        let beyond = paths * (1.0 - level);
        let (mean, error) =
            (threshold + sum / beyond, (squares - sum * sum / paths).max(0.0).sqrt() / beyond);
        if !error.is_finite() {
            return Err(Refusal::because("the simulated values are too widely spread"));
        }
        Ok(Estimate::simulated(mean, error, (mean - SCORE * error, mean + SCORE * error)))
    }

    /// How many values are at most `limit`, taking them as evenly spread within a bucket.
    fn count_up_to(&self, limit: f64) -> f64 {
        let part =
            |(low, high, count)| if high <= limit { count } else { count * (limit - low) / (high - low) };
        self.spans().take_while(|(low, ..)| *low <= limit).map(part).sum()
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
    fn merge(&mut self, mut later: Self) {
        let bits = self.dropped_bits.max(later.dropped_bits);
        self.drop_bits(bits - self.dropped_bits);
        later.drop_bits(bits - later.dropped_bits);
        self.buckets.append(&mut later.buckets);
        // This sort finds the two rising runs and merges them.
        self.buckets.sort_by_key(|(key, _)| *key);
        self.shrink();
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::{assert_close, ln};

    /// An exponential law, less one, as evenly as so many values can show it.
    fn exponential(count: usize) -> Vec<f64> {
        (0..count).map(|rank| -ln((rank as f64 + 0.5) / count as f64) - 1.0).collect()
    }

    #[test]
    fn merging_gives_the_histogram_of_the_whole_and_stays_small() {
        let values = exponential(300_000);
        let mut merged = Histogram::of(&[]);
        values.chunks(7001).for_each(|chunk| merged.merge(Histogram::of(chunk)));
        assert_eq!(merged.buckets, Histogram::of(&values).buckets);
        assert!(merged.buckets.len() <= USUAL_BUCKETS);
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

    #[test]
    fn a_level_beyond_the_paths_is_refused() {
        assert!(Histogram::of(&exponential(100)).quantile(0.995).is_err());
        assert!(Histogram::of(&[]).tail_mean(0.5).is_err());
        assert!(Histogram::of(&exponential(100)).tail_mean(0.95).is_err());
    }
}
