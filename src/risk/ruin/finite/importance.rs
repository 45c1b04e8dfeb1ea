//! Importance sampling: paths from a world where ruin is common, each weighted by how much less
//! likely it is in the real one.

use super::Process;
use crate::math::random::Random;
use crate::math::sampler::{Draws, Sampler};
use crate::math::{exp, ln};
use crate::report::{Answer, Refusal};
use crate::risk::ruin::Book;
use crate::risk::severity::{sampler_of, tilted_sampler};
use crate::stats::Moments;

/// A wider interval than this share of the estimate means that a few dozen weights carry it. Their
/// spread then says little, and the truth can lie powers of ten away.
const WIDEST: f64 = 0.3;

pub struct Importance {
    process: Process,
    capital: f64,
    horizon: f64,
    claims: Sampler,
    change: Change,
}

enum Change {
    /// For a light tail. A claim x is weighted by e^(tilt·x), and claims arrive `rate` = M(tilt)
    /// times as often.
    Tilt { tilt: f64, rate: f64 },
    /// For a heavy tail. With this chance, a claim's tail probability is drawn evenly in logarithms
    /// between e^(−depth) and 1.
    LargeClaims { chance: f64, depth: f64 },
}

impl Importance {
    pub fn new(process: &Process, capital: f64, horizon: f64) -> Result<Self, Refusal> {
        let claims = &process.claims;
        let (sampler, change) = if claims.tilt_limit() > 0.0 {
            let tilt = best_tilt(process, capital, horizon)?;
            (tilted_sampler(claims, tilt), Change::Tilt { tilt, rate: 1.0 + claims.generating(tilt)?.excess })
        } else {
            // Any claim beyond the capital and all the premiums ruins for certain.
            let certain = claims.survival(capital + process.premium * horizon);
            let depth = 3.0 - ln(certain.max(1e-130));
            (sampler_of(claims), Change::LargeClaims { chance: 1.0 / (horizon + 1.5), depth })
        };
        Ok(Self { process: process.clone(), capital, horizon, claims: sampler, change })
    }

    pub fn describe(&self) -> &'static str {
        match self.change {
            Change::Tilt { .. } => "tilting the claims exponentially",
            Change::LargeClaims { .. } => "drawing about one claim a path from far in the tail",
        }
    }

    /// The work of a path, in draws.
    pub fn cost(&self) -> f64 {
        match self.change {
            Change::Tilt { rate, .. } => {
                (2.0 + self.claims.cost()) * (rate * self.horizon).min(self.most_claims())
            }
            Change::LargeClaims { .. } => 6.0 * self.horizon + 500.0,
        }
    }

    /// A generous guess at the claims that a tilted path meets before its ruin.
    fn most_claims(&self) -> f64 {
        let Change::Tilt { tilt, rate } = self.change else { return self.horizon };
        let drift = self.process.tilted_moment(1, tilt) - self.process.premium;
        if drift > 0.0 { 10.0 + 2.0 * rate * self.capital / drift } else { f64::INFINITY }
    }

    /// The weights are in units of this, so that their squares do not underflow.
    fn unit(&self) -> f64 {
        exp(self.ln_unit())
    }

    fn ln_unit(&self) -> f64 {
        match self.change {
            Change::Tilt { tilt, rate } => {
                -tilt * self.capital + self.horizon * (rate - 1.0 - self.process.premium * tilt).max(0.0)
            }
            Change::LargeClaims { depth, .. } => -depth / 2.0,
        }
    }

    pub fn estimate(&self, weights: &Moments) -> Answer {
        let mean = weights.mean()?;
        if mean.error() >= WIDEST * mean.value {
            return Err(Refusal::because("too few of the weighted paths bear on it"));
        }
        let found = mean.map(|mean| (mean * self.unit()).clamp(0.0, 1.0));
        Some(found).filter(|found| found.value > 1e-280).ok_or_else(too_small)
    }

    /// For each path, its weight if it is ruined and otherwise zero.
    pub fn weights(&self, random: &mut Random, paths: usize) -> Vec<f64> {
        let exponential = Sampler::exponential();
        let (mut waits, mut claims) = (Draws::new(&exponential), Draws::new(&self.claims));
        let path = |_| match self.change {
            Change::Tilt { tilt, rate } => {
                let ruin = self.ruin(|| (waits.next(random) / rate, claims.next(random)));
                ruin.map_or(0.0, |(time, paid)| exp((rate - 1.0) * time - tilt * paid - self.ln_unit()))
            }
            Change::LargeClaims { chance, depth } => {
                let (mut likelihood, least) = (self.unit(), exp(-depth));
                let ruin = self.ruin(|| {
                    let is_large = random.uniform() < chance;
                    let tail = if is_large { exp(-depth * random.uniform()) } else { random.uniform() };
                    likelihood *= 1.0 - chance + if tail > least { chance / (depth * tail) } else { 0.0 };
                    let claim = self.claims.exceeded_with(tail);
                    (waits.next(random), claim.unwrap_or_else(|| self.process.claims.upper_quantile(tail)))
                });
                ruin.map_or(0.0, |_| 1.0 / likelihood)
            }
        };
        (0..paths).map(path).collect()
    }

    /// The time of ruin and the claims paid by then. `next` draws a wait and the claim after it.
    fn ruin(&self, mut next: impl FnMut() -> (f64, f64)) -> Option<(f64, f64)> {
        let (mut time, mut paid) = (0.0, 0.0);
        while paid <= self.capital + self.process.premium * time {
            let (wait, claim) = next();
            (time, paid) = (time + wait, paid + claim);
            if time > self.horizon {
                return None;
            }
        }
        Some((time, paid))
    }
}

fn too_small() -> Refusal {
    Refusal::because("the probability is too small for a float to hold")
}

/// The adjustment coefficient, or the larger tilt that brings ruin on by the horizon.
fn best_tilt(process: &Process, capital: f64, horizon: f64) -> Result<f64, Refusal> {
    let pace = process.premium + capital / horizon;
    if pace <= process.claims.mean() {
        return Err(Refusal::because("ruin is already the usual outcome"));
    }
    let in_time =
        process.tilt_for(pace).ok_or_else(|| Refusal::because("no tilt of these claims brings ruin on"))?;
    let adjustment = Book::new(process.claims.clone(), process.loading()).and_then(|book| book.adjustment());
    Ok(adjustment.map_or(in_time, |found| found.coefficient.value.max(in_time)))
}
