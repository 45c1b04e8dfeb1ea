//! The parameters of the measures, and each measure's value under them.

use super::Inputs;
use super::bound::Bounded;
use super::inputs::{DistortionInput, MixtureRow, Utility};
use super::measure::{Measure, Property};
use crate::math::{exp, ln};
use crate::report::format::brief;
use crate::report::{Refusal, Unit};
use crate::risk::measures::Risk;
use crate::scenario::Error;

pub type Valued = Result<Bounded, Refusal>;

#[derive(Clone)]
pub struct Terms {
    pub tail: f64,
    pub power: f64,
    aversion: f64,
    swiss_weight: f64,
    utility: Utility,
    premiums_at_level: bool,
    distortion: DistortionInput,
    /// Tilts with their weights, which are positive and add to one.
    mixture: Vec<(f64, f64)>,
}

impl Terms {
    pub fn new(inputs: &Inputs) -> Result<Self, Error> {
        let total: f64 = inputs.mixture.iter().map(|row| row.weight).sum();
        if total <= 0.0 {
            return Err(Error::input("mixture", "At least one weight must be above zero."));
        }
        let scaled = |row: &MixtureRow| (row.multiple * inputs.risk_aversion, row.weight / total);
        Ok(Self {
            tail: 1.0 - inputs.level,
            power: inputs.power,
            aversion: inputs.risk_aversion,
            swiss_weight: inputs.swiss_weight,
            utility: inputs.utility,
            premiums_at_level: inputs.premiums_at_level,
            distortion: inputs.distortion,
            mixture: inputs.mixture.iter().filter(|row| row.weight > 0.0).map(scaled).collect(),
        })
    }

    pub fn at_level(&self, level: f64) -> Self {
        let mut terms = self.clone();
        terms.tail = 1.0 - level;
        terms
    }

    pub fn value(&self, measure: Measure, risk: &Risk) -> Valued {
        let (tail, power, mean) = (self.tail, self.power, risk.claims.mean());
        let chance = if self.premiums_at_level { tail } else { 1.0 };
        let markov = |value: f64| Bounded::by_power(value, 1.0, 0.0, 1.0);
        match measure {
            Measure::Mean => Ok(markov(mean)),
            Measure::Var => Ok(Bounded::by_exponential(risk.var(tail)?, tail, 0.0)),
            Measure::Tvar => above_var(risk, tail, 1.0, tail),
            Measure::ExcessOrlicz => above_var(risk, tail, power, 1.0),
            Measure::ExcessOrliczAtLevel => above_var(risk, tail, power, tail),
            Measure::Haezendonck => risk
                .haezendonck(power, tail)
                .map(|(value, origin)| Bounded::by_power(value, tail, origin, power)),
            Measure::Entropic => {
                risk.entropic(tail).map(|(value, tilt)| Bounded::by_exponential(value, tail, tilt))
            }
            Measure::Expectile => {
                risk.expectile(tail).map(|value| Bounded::by_power(value, mean / value, 0.0, 1.0))
            }
            Measure::Orlicz => above(risk, 0.0, power, tail),
            Measure::MeanValue => above(risk, 0.0, power, chance),
            Measure::Deviation => deviation(risk, power, 1.0),
            Measure::DeviationAtLevel => deviation(risk, power, tail),
            Measure::Swiss | Measure::ZeroUtility if self.utility == Utility::Exponential => {
                self.exponential(risk, chance)
            }
            Measure::Swiss => {
                let value = risk.swiss(self.swiss_weight, power, chance)?;
                Ok(Bounded::by_power(value, chance, self.swiss_weight * value, power))
            }
            Measure::ZeroUtility => {
                let reach = power / self.aversion;
                let value = risk.zero_utility(reach, power, chance)?;
                Ok(Bounded::by_power(value, chance, value - reach, power))
            }
            Measure::Exponential => self.exponential(risk, 1.0),
            Measure::Esscher => {
                let tilted = risk.tilted(self.aversion)?;
                // The margin is for the rounding of two large and nearly equal terms.
                let chernoff = exp(tilted.ln_total * (1.0 + 1e-15) - self.aversion * tilted.mean);
                Ok(Bounded::by_exponential(tilted.mean, chernoff, self.aversion))
            }
            Measure::EsscherMixture => self.esscher_mixture(risk),
            Measure::Distortion if matches!(self.distortion, DistortionInput::Tvar) => {
                above_var(risk, tail, 1.0, tail)
            }
            Measure::Distortion => risk.distorted(self.distortion.at_tail(tail)).map(markov),
        }
    }

    fn exponential(&self, risk: &Risk, chance: f64) -> Valued {
        let value = (risk.tilted(self.aversion)?.ln_total - ln(chance)) / self.aversion;
        Ok(Bounded::by_exponential(value, chance, self.aversion))
    }

    fn esscher_mixture(&self, risk: &Risk) -> Valued {
        let mut value = 0.0;
        for (tilt, weight) in &self.mixture {
            value += weight * risk.tilted(*tilt)?.mean;
        }
        // The bound holds at every smaller rate too, so the least tilt will do if the best is not found.
        let least = self.mixture.iter().map(|(tilt, _)| *tilt).fold(f64::INFINITY, f64::min);
        let rate = if value.is_finite() { risk.tilt_for(value).unwrap_or(least) } else { least };
        Ok(Bounded::by_exponential(value, 1.0, rate))
    }

    /// Why this measure is infinite, given that it is.
    pub fn why_infinite(&self, measure: Measure, risk: &Risk) -> String {
        let is_exponential = match measure {
            Measure::Entropic | Measure::Exponential | Measure::Esscher | Measure::EsscherMixture => true,
            Measure::Swiss | Measure::ZeroUtility => self.utility == Utility::Exponential,
            _ => false,
        };
        let written = |limit: f64| brief(limit, Unit::Number);
        match risk.claims.tilt_limit() {
            _ if !is_exponential => {
                format!("the loss has moments only below the order {}", written(risk.tail_index))
            }
            0.0 => "the loss has a heavy tail, so no exponential moment".to_owned(),
            limit => format!("the loss has exponential moments only below {}", written(limit)),
        }
    }

    /// Those that hold for every loss, at a power above 1.
    pub fn properties(&self, measure: Measure) -> &'static [Property] {
        use Property::*;
        let is_exponential = self.utility == Utility::Exponential;
        match measure {
            Measure::Mean => {
                &[Homogeneous, TranslationInvariant, Subadditive, AddsIfIndependent, AddsIfComonotonic]
            }
            Measure::Var => &[Homogeneous, TranslationInvariant, AddsIfComonotonic],
            Measure::Tvar | Measure::Distortion => {
                &[Homogeneous, TranslationInvariant, Subadditive, AddsIfComonotonic]
            }
            Measure::Expectile if self.tail > 0.5 => &[Homogeneous, TranslationInvariant],
            Measure::Haezendonck
            | Measure::Entropic
            | Measure::Expectile
            | Measure::Deviation
            | Measure::DeviationAtLevel => &[Homogeneous, TranslationInvariant, Subadditive],
            Measure::ExcessOrlicz | Measure::ExcessOrliczAtLevel => &[Homogeneous, TranslationInvariant],
            Measure::Swiss | Measure::ZeroUtility if is_exponential && self.premiums_at_level => {
                &[TranslationInvariant]
            }
            Measure::Swiss | Measure::ZeroUtility if is_exponential => {
                &[TranslationInvariant, AddsIfIndependent]
            }
            Measure::Orlicz | Measure::MeanValue | Measure::Swiss => &[Homogeneous, Subadditive],
            Measure::ZeroUtility => &[TranslationInvariant],
            Measure::Exponential | Measure::Esscher | Measure::EsscherMixture => {
                &[TranslationInvariant, AddsIfIndependent]
            }
        }
    }
}

/// The amount at which Markov's bound on a power of the excess over `origin` reaches `chance`.
fn above(risk: &Risk, origin: f64, power: f64, chance: f64) -> Valued {
    Ok(Bounded::by_power(origin + risk.excess_norm(origin, power, chance)?, chance, origin, power))
}

fn above_var(risk: &Risk, tail: f64, power: f64, chance: f64) -> Valued {
    // An infinite measure stays so even if the VaR is too large to compute.
    let origin = if risk.has_moment(power) { risk.var(tail)? } else { 0.0 };
    Ok(above(risk, origin, power, chance)?.at_most(tail))
}

fn deviation(risk: &Risk, power: f64, chance: f64) -> Valued {
    let mean = risk.claims.mean();
    Ok(Bounded::by_power(mean + risk.deviation_norm(power, chance)?, chance, mean, power))
}
