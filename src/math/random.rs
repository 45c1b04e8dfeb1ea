//! Random streams. A link must give the same digits for ever, so nothing here may change.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{Rng, SeedableRng};

#[derive(Clone)]
pub struct Random(Xoshiro256PlusPlus);

impl Random {
    /// The stream of one chunk of a simulation.
    pub fn stream(seed: u32, chunk: u32) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(u64::from(seed) << 32 | u64::from(chunk)))
    }

    /// A stream that no chunk uses, for the few paths that a chart draws.
    pub fn for_illustration(seed: u32) -> Self {
        Self::stream(seed, u32::MAX)
    }

    #[inline]
    pub fn bits(&mut self) -> u64 {
        self.0.next_u64()
    }

    /// Strictly between 0 and 1.
    #[inline]
    pub fn uniform(&mut self) -> f64 {
        const STEP: f64 = 1.0 / (1_u64 << 52) as f64;
        ((self.bits() >> 12) as i64 as f64 + 0.5) * STEP
    }
}
