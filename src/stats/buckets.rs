//! Values gathered into buckets that pick their own width.
//!
//! A bucket is the floats that share their leading bits. Whenever too many buckets are in use, one
//! more bit is dropped. So no scale need be known beforehand, and a heavy tail costs little. A value
//! that fills most of its bucket, such as a cover's limit, stays exact.

use serde::{Deserialize, Serialize};

use super::Summary;

const SIGN: u64 = 1 << 63;
/// A value that leads its bucket by so many votes is a point mass.
const LEAST_LEAD: u32 = 9;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Buckets {
    most: usize,
    dropped_bits: u32,
    /// In rising order.
    in_use: Vec<Bucket>,
}

/// It holds a Boyer-Moore majority vote: unequal values cancel in pairs, and the leader is what is left.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
struct Bucket {
    leader: u64,
    lead: u32,
    count: u32,
}

/// The least value, the greatest value, and how many are taken as evenly spread between them.
pub type Span = (f64, f64, f64);

/// A whole number that rises with the value.
fn key_of(value: f64) -> u64 {
    let bits = (value.clamp(-1e300, 1e300) + 0.0).to_bits();
    if bits & SIGN == 0 { bits | SIGN } else { !bits }
}

fn value_of(key: u64) -> f64 {
    f64::from_bits(if key & SIGN == 0 { !key } else { key ^ SIGN })
}

impl Bucket {
    fn absorb(&mut self, other: Self) {
        self.count += other.count;
        if self.leader == other.leader {
            self.lead += other.lead;
            return;
        }
        if other.lead > self.lead {
            self.leader = other.leader;
        }
        self.lead = self.lead.abs_diff(other.lead);
    }

    fn ends(self, dropped_bits: u32) -> (f64, f64) {
        let first = self.leader >> dropped_bits << dropped_bits;
        let last = if first == SIGN { first } else { first | ((1 << dropped_bits) - 1) };
        (value_of(first), value_of(last))
    }

    fn has_point_mass(self) -> bool {
        self.lead >= LEAST_LEAD
    }

    /// What lies below any point mass, that mass, and what lies above. Some may be empty.
    fn spans(self, dropped_bits: u32) -> [Span; 3] {
        let ((low, high), count) = (self.ends(dropped_bits), f64::from(self.count));
        if !self.has_point_mass() || low == high {
            return [(low, high, count), (high, high, 0.0), (high, high, 0.0)];
        }
        let (point, others) = (value_of(self.leader), f64::from((self.count - self.lead) / 2));
        let below = (others * (point - low) / (high - low)).round();
        [(low, point, below), (point, point, count - others), (point, high, others - below)]
    }
}

impl Buckets {
    pub fn of(values: &[f64], most: usize) -> Self {
        debug_assert!(!values.iter().any(|value| value.is_nan()), "a simulated value is NaN");
        let mut keys: Vec<u64> = values.iter().copied().map(key_of).collect();
        keys.sort_unstable();
        let in_use = keys.into_iter().map(|leader| Bucket { leader, lead: 1, count: 1 }).collect();
        let mut buckets = Self { most, dropped_bits: 0, in_use };
        buckets.shrink();
        buckets
    }

    /// Drops the fewest bits that leave few enough buckets.
    fn shrink(&mut self) {
        // Neighbours stay apart until every bit in which they differ has gone.
        let mut joined_by = [0_usize; 65];
        for pair in self.in_use.windows(2) {
            let difference = (pair[0].leader ^ pair[1].leader) >> self.dropped_bits;
            joined_by[64 - difference.leading_zeros() as usize] += 1;
        }
        let (mut left, mut bits) = (self.in_use.len() - joined_by[0], 0);
        while left > self.most {
            bits += 1;
            left -= joined_by[bits];
        }
        self.coarsen(self.dropped_bits + bits as u32);
    }

    fn coarsen(&mut self, dropped_bits: u32) {
        self.dropped_bits = dropped_bits;
        self.in_use.dedup_by(|later, kept| {
            let is_same = later.leader >> dropped_bits == kept.leader >> dropped_bits;
            if is_same {
                kept.absorb(*later);
            }
            is_same
        });
    }

    /// In rising order.
    pub fn spans(&self) -> impl Iterator<Item = Span> {
        let all = self.in_use.iter().flat_map(|bucket| bucket.spans(self.dropped_bits));
        all.filter(|(.., count)| *count > 0.0)
    }

    /// The span that holds the value of this rank, from 1, and how many values lie before that span.
    pub fn span_at(&self, rank: f64) -> Option<(Span, f64)> {
        let mut below = 0.0;
        let mut holds = |count: f64| {
            let is_here = rank <= below + count;
            below += if is_here { 0.0 } else { count };
            is_here
        };
        let bucket = self.in_use.iter().find(|bucket| holds(f64::from(bucket.count)))?;
        let span =
            bucket.spans(self.dropped_bits).into_iter().find(|(.., count)| *count > 0.0 && holds(*count))?;
        Some((span, below))
    }

    pub fn count(&self) -> f64 {
        self.in_use.iter().map(|bucket| u64::from(bucket.count)).sum::<u64>() as f64
    }

    pub fn is_single(&self) -> bool {
        self.in_use.len() <= 1
    }

    /// How far the sum of the values from `limit` up may be out. Those that share a bucket with a
    /// point mass may all lie on one side of it.
    pub fn slack_from(&self, limit: f64) -> f64 {
        let slack = |bucket: &Bucket| {
            let (low, high) = bucket.ends(self.dropped_bits);
            if high < limit { 0.0 } else { (high - low) * f64::from(bucket.count - bucket.lead) }
        };
        self.in_use.iter().filter(|bucket| bucket.has_point_mass()).map(slack).sum()
    }
}

impl Summary for Buckets {
    fn merge(&mut self, mut later: Self) {
        let bits = self.dropped_bits.max(later.dropped_bits);
        self.coarsen(bits);
        later.coarsen(bits);
        self.in_use.append(&mut later.in_use);
        // This sort finds the two rising runs and merges them.
        self.in_use.sort_by_key(|bucket| bucket.leader >> bits);
        self.shrink();
    }
}
