//! The events that can trigger the bond, and the share of it that they are expected to erode.

use super::inputs::Trigger;
use crate::math::chebyshev::Chebyshev;
use crate::math::expm1;
use crate::math::extrapolate::to_zero_step;
use crate::math::grid::linear;
use crate::report::Unit::Number;
use crate::report::format::brief;
use crate::report::{Answer, Estimate, Refusal};
use crate::risk::arrivals::{History, Intensity, IntensityInput};
use crate::risk::compound::{Distribution, KnownTails, Total};
use crate::risk::count::Law;
use crate::risk::measures::{Distortion, Risk};
use crate::risk::severity::SeverityInput;
use crate::scenario::Error;

const MOST_EVENTS: f64 = 2000.0;
/// The grid points that all the totals of one timeline share.
const GRID_BUDGET: usize = 1 << 20;
const LAYER_SLICES: usize = 256;
const ROUGH_SLICES: usize = 16;

pub struct Perils {
    pub risk: Risk,
    pub intensity: Intensity,
    pub trigger: Trigger,
    known_tails: KnownTails,
}

/// The bond is lost at once at the threshold, or in proportion up to the exhaustion point.
#[derive(Clone, Copy)]
pub struct Layer {
    pub threshold: f64,
    pub exhaustion: Option<f64>,
}

/// The law of the losses that count, on one date.
pub enum Index<'a> {
    Total(Distribution),
    Largest { risk: &'a Risk, events: f64 },
}

/// The index on enough dates to interpolate between. It depends on the date only through the expected
/// number of events, and is smooth in the square root of that.
pub struct Timeline<'a> {
    indices: Vec<Index<'a>>,
    intensity: Intensity,
    events: f64,
}

/// The expected share of the bond that is lost, against time.
pub struct Erosion {
    series: Chebyshev,
    pub error: f64,
    intensity: Intensity,
    events: f64,
}

impl Layer {
    pub fn top(self) -> f64 {
        self.exhaustion.unwrap_or(self.threshold)
    }

    pub fn times(self, factor: f64) -> Self {
        Self { threshold: factor * self.threshold, exhaustion: self.exhaustion.map(|top| factor * top) }
    }

    /// The share that is lost when the index stands at this amount.
    pub fn eroded_by(self, index: f64) -> f64 {
        match self.exhaustion {
            Some(top) => ((index - self.threshold) / (top - self.threshold)).clamp(0.0, 1.0),
            // A sum such as 0.1 + 0.7 reaches 0.8.
            None => f64::from(index >= self.threshold * (1.0 - 1e-13)),
        }
    }
}

impl Perils {
    /// Errors name the inputs `severity` and `intensity`.
    pub fn new(
        severity: &SeverityInput,
        intensity: IntensityInput,
        trigger: Trigger,
        term: f64,
        history: Option<&History>,
    ) -> Result<Self, Error> {
        let intensity = intensity.resolve_after(term, history).map_err(|error| error.inside("intensity"))?;
        if intensity.integral(term) > MOST_EVENTS {
            let limit = brief(MOST_EVENTS, Number);
            return Err(Error::input(
                "intensity",
                format!("More events are expected in the term than the limit of {limit}."),
            ));
        }
        Ok(Self { risk: severity.risk("severity")?, intensity, trigger, known_tails: KnownTails::default() })
    }

    /// The law after so many expected events, up to the amount `reach`.
    pub fn index(
        &self,
        events: f64,
        reach: f64,
        tolerance: f64,
        most_points: usize,
    ) -> Result<Index<'_>, Refusal> {
        if self.trigger == Trigger::PerEvent {
            return Ok(Index::Largest { risk: &self.risk, events });
        }
        let total = Total::of(Law::Poisson { mean: events }.into(), self.risk.claims.clone());
        total.sharing(&self.known_tails).on_budget(reach, tolerance, most_points).map(Index::Total)
    }

    pub fn timeline(&self, end: f64, reach: f64, tolerance: f64) -> Result<Timeline<'_>, Refusal> {
        let events = self.intensity.integral(end);
        let count = 14 + (5.0 * events.sqrt()) as usize;
        let index = |root: f64| self.index(root * root * events, reach, tolerance, GRID_BUDGET / count);
        let indices = Chebyshev::nodes(count).into_iter().map(index).collect::<Result<_, _>>()?;
        Ok(Timeline { indices, intensity: self.intensity, events })
    }
}

impl Index<'_> {
    /// The chance that the index has reached this amount.
    pub fn reaching(&self, amount: f64) -> Answer {
        match self {
            Self::Total(distribution) => distribution.at_least(amount),
            Self::Largest { risk, events } => {
                Ok((-expm1(-events * risk.claims.survival(amount.next_down()))).into())
            }
        }
    }

    /// The expected share of the layer that is lost, after a Wang transform with this shift.
    pub fn eroded(&self, layer: Layer, shift: f64) -> Answer {
        let (from, wang) = (layer.threshold, Distortion::Wang { shift });
        let Some(to) = layer.exhaustion else {
            return Ok(self.reaching(from)?.map(|chance| wang.at(chance)));
        };
        let found = match self {
            Self::Largest { risk, events } => {
                (risk.integral_between(&|chance| wang.at(-expm1(-events * chance)), from, to) / (to - from))
                    .into()
            }
            Self::Total(distribution) => total_layer(distribution, (from, to), shift)?,
        };
        Ok(Estimate { value: found.value.clamp(0.0, 1.0), ..found })
    }

    /// The same, well enough to draw.
    pub fn roughly_eroded(&self, layer: Layer, shift: f64) -> Answer {
        let Some(to) = layer.exhaustion else { return self.eroded(layer, shift) };
        let mut sum = 0.0;
        for slice in 0..ROUGH_SLICES {
            let middle =
                layer.threshold + (to - layer.threshold) * (slice as f64 + 0.5) / ROUGH_SLICES as f64;
            sum += Distortion::Wang { shift }.at(self.reaching(middle)?.value);
        }
        Ok(Estimate::approximation(sum / ROUGH_SLICES as f64))
    }
}

/// The average of the distorted chance of exceeding each amount in a layer.
fn total_layer(distribution: &Distribution, (from, to): (f64, f64), shift: f64) -> Answer {
    let height = |amount: f64| {
        Ok(distribution.exceedance(amount)?.map(|chance| Distortion::Wang { shift }.at(chance)))
    };
    let heights =
        linear(from, to, LAYER_SLICES).into_iter().map(height).collect::<Result<Vec<Estimate>, Refusal>>()?;
    let (first, last) = (heights[0].value, heights[LAYER_SLICES].value);
    let trapezoid = |step: usize| {
        let sum: f64 = heights.iter().step_by(step).map(|height| height.value).sum();
        (sum - (first + last) / 2.0) * step as f64 / LAYER_SLICES as f64
    };
    // Steps defeat extrapolation, but a falling function lies between its two Riemann sums.
    let bracketed = (trapezoid(1), (first - last).abs() / (2 * LAYER_SLICES) as f64);
    let (value, error) =
        if distribution.is_exact() { bracketed } else { to_zero_step([1, 2, 4].map(trapezoid)) };
    let inherited = heights.iter().map(Estimate::error).sum::<f64>() / LAYER_SLICES as f64;
    let sliced = Estimate::numerical(value, error + inherited);

    let whole = distribution
        .limited_mean(to)?
        .combine(distribution.limited_mean(from)?, |top, bottom| (top - bottom) / (to - from));
    Ok(if shift == 0.0 && whole.error() < sliced.error() { whole } else { sliced })
}

impl Timeline<'_> {
    pub fn erosion(&self, eroded: &dyn Fn(&Index) -> Answer) -> Result<Erosion, Refusal> {
        let found = self.indices.iter().map(eroded).collect::<Result<Vec<Estimate>, _>>()?;
        let series = Chebyshev::through(&found.iter().map(|share| share.value).collect::<Vec<_>>());
        let error = series.error() + 2.0 * found.iter().map(Estimate::error).fold(1e-13, f64::max);
        Ok(Erosion { series, error, intensity: self.intensity, events: self.events })
    }
}

impl Erosion {
    pub fn at(&self, time: f64) -> f64 {
        self.series.at((self.intensity.integral(time) / self.events).clamp(0.0, 1.0).sqrt()).clamp(0.0, 1.0)
    }

    /// The expected number of events by this time.
    pub fn events_by(&self, time: f64) -> f64 {
        self.intensity.integral(time)
    }
}
