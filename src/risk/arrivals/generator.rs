//! Random paths of an arrival process: first its intensity, then the claims.

use super::spell::add_renewals;
use super::{Algorithm, Arrivals, Kind, Spell};
use crate::math::exp;
use crate::math::gamma::UnitGamma;
use crate::math::random::Random;
use crate::math::sampler::{Draws, Sampler};
use crate::risk::severity::sampler_of;

pub struct Generator {
    arrivals: Arrivals,
    algorithm: Algorithm,
    /// Exponential with mean 1, unless the process is a renewal process.
    waits: Sampler,
    factors: Option<UnitGamma>,
}

/// One path.
#[derive(Default)]
pub struct Arrived {
    /// In rising order.
    pub times: Vec<f64>,
    /// The intensity that was drawn, from time zero to the horizon.
    pub spells: Vec<Spell>,
}

impl Generator {
    pub fn new(arrivals: &Arrivals, algorithm: Algorithm) -> Self {
        let waits = match &arrivals.kind {
            Kind::Renewal { waits } => sampler_of(waits),
            _ => Sampler::exponential(),
        };
        let shape = match arrivals.kind {
            Kind::Mixed { shape } | Kind::Yearly { shape } => Some(shape),
            // The law that shot noise settles to, which it starts from.
            Kind::ShotNoise { shots, decay } => Some(shots / decay),
            Kind::Poisson | Kind::Renewal { .. } => None,
        };
        let factors = shape.map(UnitGamma::new);
        let using = |algorithm| Self {
            arrivals: arrivals.clone(),
            algorithm,
            waits: waits.clone(),
            factors: factors.clone(),
        };
        if algorithm != Algorithm::Automatic {
            return using(algorithm);
        }
        let [inversion, thinning] = [Algorithm::Inversion, Algorithm::Thinning].map(using);
        if thinning.cost(0.0) < inversion.cost(0.0) { thinning } else { inversion }
    }

    /// The work of a path in draws, if the caller spends `per_claim` more on each claim.
    pub fn cost(&self, per_claim: f64) -> f64 {
        let (count, horizon) = (self.arrivals.usual_count(), self.arrivals.horizon);
        let spell = self.typical_spell();
        let candidates = spell.highest() * horizon / count;
        let (spells, candidates) = match self.arrivals.kind {
            Kind::Renewal { .. } => return (count + 1.0) * (1.0 + self.waits.cost() + per_claim),
            Kind::Poisson | Kind::Mixed { .. } => (1.0, candidates),
            Kind::Yearly { .. } => (horizon.ceil(), candidates),
            // The bound is the factor just after a shot.
            Kind::ShotNoise { shots, decay } => (1.0 + shots * horizon, candidates * (1.0 + decay / shots)),
        };
        let per_spell = UnitGamma::COST + 6.0 * spell.cost();
        spells * per_spell + count * (spell.cost_of_claim(self.algorithm, candidates) + per_claim)
    }

    /// A spell that takes as much work to evaluate as the drawn ones.
    pub fn typical_spell(&self) -> Spell {
        match self.arrivals.kind {
            Kind::ShotNoise { decay, .. } => self.arrivals.expected().scaled(1.0, decay),
            _ => self.arrivals.expected(),
        }
    }

    /// A function that overwrites a path with a new one.
    pub fn paths(&self) -> impl FnMut(&mut Random, &mut Arrived) {
        let mut waits = Draws::new(&self.waits);
        move |random, Arrived { times, spells }| {
            times.clear();
            spells.clear();
            self.add_spells(random, spells);
            if self.arrivals.follows_intensity() {
                spells.iter().for_each(|spell| spell.draw(self.algorithm, &mut waits, random, times));
            } else {
                add_renewals(self.arrivals.horizon, &mut waits, random, times);
            }
        }
    }

    fn add_spells(&self, random: &mut Random, spells: &mut Vec<Spell>) {
        let Arrivals { intensity, horizon, .. } = self.arrivals;
        let Some(factors) = &self.factors else { return spells.push(self.arrivals.expected()) };
        let mut factor = factors.draw(random);
        let mut start = 0.0;
        loop {
            let (length, decay) = match self.arrivals.kind {
                Kind::Yearly { .. } => (1.0, 0.0),
                Kind::ShotNoise { shots, decay } => (self.waits.draw(random) / shots, decay),
                _ => (horizon, 0.0),
            };
            spells.push(Spell::new(intensity, start, horizon.min(start + length)).scaled(factor, decay));
            start += length;
            if start >= horizon {
                return;
            }
            factor = match self.arrivals.kind {
                // Leaps of this mean keep the factor's mean at 1.
                Kind::ShotNoise { shots, .. } => {
                    factor * exp(-decay * length) + self.waits.draw(random) * decay / shots
                }
                _ => factors.draw(random),
            };
        }
    }
}
