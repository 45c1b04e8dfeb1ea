//! What a measure guarantees about the chance of a larger loss.

use crate::math::{exp, pow};

/// A measure's value, with the Markov bound that it comes from.
#[derive(Clone, Copy)]
pub struct Bounded {
    pub value: f64,
    /// The bound at the value itself.
    chance: f64,
    decay: Decay,
    /// What is known of the chance apart from that bound.
    ceiling: f64,
}

/// How the bound falls beyond the value.
#[derive(Clone, Copy)]
enum Decay {
    Power { origin: f64, power: f64 },
    Exponential { rate: f64 },
}

impl Bounded {
    pub fn by_power(value: f64, chance: f64, origin: f64, power: f64) -> Self {
        Self { value, chance, decay: Decay::Power { origin, power }, ceiling: 1.0 }
    }

    pub fn by_exponential(value: f64, chance: f64, rate: f64) -> Self {
        Self { value, chance, decay: Decay::Exponential { rate }, ceiling: 1.0 }
    }

    pub fn at_most(self, ceiling: f64) -> Self {
        Self { ceiling, ..self }
    }

    /// The most that P(S > amount) can be. A measure says nothing of amounts below it.
    pub fn bound_at(&self, amount: f64) -> Option<f64> {
        let factor = match self.decay {
            _ if amount < self.value || self.value.is_infinite() => return None,
            _ if amount == self.value => 1.0,
            Decay::Power { origin, power } => pow((self.value - origin).max(0.0) / (amount - origin), power),
            Decay::Exponential { rate } => exp(-rate * (amount - self.value)),
        };
        Some((self.chance * factor).min(self.ceiling))
    }
}
