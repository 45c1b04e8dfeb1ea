//! A stretch of time with a known intensity, and three ways to draw the Poisson arrivals in it.

use schemars::JsonSchema;
use serde::Deserialize;

use super::Intensity;
use crate::math::poisson::draw_poisson;
use crate::math::random::Random;
use crate::math::sampler::Draws;
use crate::math::{exp, roots};

/// The work of one sine or exponential, in draws.
const FUNCTION_COST: f64 = 6.0;

#[derive(Clone, Copy, PartialEq, Eq, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Algorithm {
    /// # Automatic
    /// Inversion or thinning, whichever is quicker.
    Automatic,
    /// # Inversion
    /// Exponential waits, on a clock that runs with the intensity.
    Inversion,
    /// # Thinning
    /// Draws claims at the highest rate, and drops some.
    Thinning,
    /// # Order statistics
    /// Draws the number of claims, and then their dates.
    OrderStatistics,
}

#[derive(Clone, Copy, Debug)]
pub struct Spell {
    pub start: f64,
    pub end: f64,
    /// On a clock that starts with the spell.
    intensity: Intensity,
    /// The rate at which the intensity fades from the start.
    decay: f64,
}

impl Spell {
    pub fn new(intensity: Intensity, start: f64, end: f64) -> Self {
        Self { start, end, intensity: intensity.seen_from(start), decay: 0.0 }
    }

    /// Multiplied by `factor`, which fades at the rate `decay`.
    pub fn scaled(self, factor: f64, decay: f64) -> Self {
        Self { intensity: self.intensity.times(factor), decay: self.decay + decay, ..self }
    }

    /// With each claim counted at its present value, under this force of interest.
    pub fn discounted(self, force: f64) -> Self {
        if force == 0.0 { self } else { self.scaled(exp(-force * self.start), force) }
    }

    #[inline]
    pub fn at(&self, time: f64) -> f64 {
        let elapsed = time - self.start;
        self.intensity.at(elapsed) * if self.decay == 0.0 { 1.0 } else { exp(-self.decay * elapsed) }
    }

    /// The expected number of claims.
    pub fn total(&self) -> f64 {
        self.intensity.fading_integral(self.decay)(self.length()).max(0.0)
    }

    fn length(&self) -> f64 {
        self.end - self.start
    }

    pub(super) fn highest(&self) -> f64 {
        self.intensity.range(self.length()).1
    }

    fn has_inverse(&self) -> bool {
        self.decay == 0.0 && !self.intensity.is_seasonal()
    }

    /// The work of finding the intensity or its integral at one time, in draws.
    pub fn cost(&self) -> f64 {
        let season = if self.intensity.is_seasonal() { FUNCTION_COST } else { 0.0 };
        1.0 + if self.decay == 0.0 { season } else { FUNCTION_COST + 2.0 * season }
    }

    /// The work of drawing one claim, where thinning would try so many `candidates` for it.
    pub(super) fn cost_of_claim(&self, algorithm: Algorithm, candidates: f64) -> f64 {
        let inverse = if self.has_inverse() { 1.0 } else { 15.0 * (self.cost() + 3.0) };
        match algorithm {
            Algorithm::Thinning => candidates * (4.0 + self.cost()),
            Algorithm::OrderStatistics => 12.0 + inverse,
            Algorithm::Inversion | Algorithm::Automatic => 1.0 + inverse,
        }
    }

    /// Adds the times of its claims, in rising order. `waits` are exponential with mean 1.
    pub(super) fn draw(
        &self,
        algorithm: Algorithm,
        waits: &mut Draws,
        random: &mut Random,
        times: &mut Vec<f64>,
    ) {
        let first = times.len();
        match algorithm {
            Algorithm::Thinning => return self.thin(waits, random, times),
            Algorithm::OrderStatistics => {
                let total = self.total();
                let count = draw_poisson(total, random);
                times.extend((0..count).map(|_| total * random.uniform()));
                times[first..].sort_unstable_by(f64::total_cmp);
            }
            Algorithm::Inversion | Algorithm::Automatic => add_renewals(self.total(), waits, random, times),
        }
        self.invert(&mut times[first..]);
    }

    fn thin(&self, waits: &mut Draws, random: &mut Random, times: &mut Vec<f64>) {
        let highest = self.highest();
        if highest <= 0.0 {
            return;
        }
        let mut time = self.start + waits.next(random) / highest;
        while time <= self.end {
            if random.uniform() * highest < self.at(time) {
                times.push(time);
            }
            time += waits.next(random) / highest;
        }
    }

    /// Turns rising values of the integral, none above the total, into the times that give them.
    fn invert(&self, values: &mut [f64]) {
        let Intensity { rate, slope, .. } = self.intensity;
        if self.has_inverse() {
            for value in values {
                // The root of a quadratic, in the form that holds for a slope of zero.
                let rate_then = (rate * rate + 2.0 * slope * *value).max(0.0).sqrt();
                *value = (self.start + 2.0 * *value / (rate + rate_then)).min(self.end);
            }
            return;
        }
        let (integral, mut elapsed) = (self.intensity.fading_integral(self.decay), 0.0);
        for value in values {
            // The bracket fails only for a value within rounding of the one before.
            let gap = |time| integral(time) - *value;
            elapsed = roots::solve_within(gap, elapsed, self.length(), 1e-13).unwrap_or(elapsed);
            *value = (self.start + elapsed).min(self.end);
        }
    }
}

/// Adds the running sums of the waits, as far as `end`.
pub(super) fn add_renewals(end: f64, waits: &mut Draws, random: &mut Random, times: &mut Vec<f64>) {
    let mut time = waits.next(random);
    while time <= end {
        times.push(time);
        time += waits.next(random);
    }
}

/// Fills `integrals` with the discounted integral of the intensity up to each of the rising `times`.
/// The spells follow one another, and the last ends no earlier than the times.
pub fn accumulate(spells: &[Spell], force: f64, mut times: &[f64], integrals: &mut Vec<f64>) {
    integrals.clear();
    let mut before = 0.0;
    for spell in spells.iter().map(|spell| spell.discounted(force)) {
        let integral = spell.intensity.fading_integral(spell.decay);
        let (inside, later) = times.split_at(times.partition_point(|time| *time <= spell.end));
        integrals.extend(inside.iter().map(|time| before + integral(time - spell.start)));
        before += integral(spell.length());
        times = later;
    }
}
