//! A claim rate with a trend and a yearly season.

use std::f64::consts::TAU;

use crate::math::{cos, expm1, sin};

/// λ(t) = rate + slope·t + amplitude·cos 2π(t − peak), in claims a year. A half-yearly season has 4π.
#[derive(Clone, Copy, Debug, Default)]
pub struct Intensity {
    pub rate: f64,
    pub slope: f64,
    /// Not negative.
    pub amplitude: f64,
    pub peak: f64,
    pub is_half_yearly: bool,
}

impl Intensity {
    pub fn linear(rate: f64, slope: f64) -> Self {
        Self { rate, slope, ..Self::default() }
    }

    pub fn seasonal(rate: f64, amplitude: f64, peak: f64) -> Self {
        Self { rate, amplitude, peak: peak.rem_euclid(1.0), ..Self::default() }
    }

    pub fn half_yearly(rate: f64, amplitude: f64, peak: f64) -> Self {
        Self { rate, slope: 0.0, amplitude, peak: peak.rem_euclid(0.5), is_half_yearly: true }
    }

    pub fn is_seasonal(&self) -> bool {
        self.amplitude > 0.0
    }

    #[inline]
    pub fn at(&self, time: f64) -> f64 {
        let season = if self.is_seasonal() { self.amplitude * cos(self.angle(time)) } else { 0.0 };
        self.rate + self.slope * time + season
    }

    pub fn times(self, factor: f64) -> Self {
        let Self { rate, slope, amplitude, .. } = self;
        Self { rate: factor * rate, slope: factor * slope, amplitude: factor * amplitude, ..self }
    }

    /// The same intensity on a clock that starts at `start`.
    pub fn seen_from(self, start: f64) -> Self {
        Self { rate: self.rate + self.slope * start, peak: self.peak - start, ..self }
    }

    /// Bounds from time zero to `end`. They are reached unless there is both a trend and a season.
    pub fn range(&self, end: f64) -> (f64, f64) {
        let rise = self.slope * end;
        let (low, high) = (self.rate + rise.min(0.0), self.rate + rise.max(0.0));
        if !self.is_seasonal() {
            return (low, high);
        }
        let (first_peak, end) = (self.cycles() * self.peak, self.cycles() * end);
        let crest = |peak: f64| {
            let at_ends = || cos(TAU * peak).max(cos(TAU * (end - peak)));
            self.amplitude * if peak.rem_euclid(1.0) <= end { 1.0 } else { at_ends() }
        };
        (low - crest(first_peak + 0.5), high + crest(first_peak))
    }

    /// Whether it falls below zero by `end`, by more than rounding.
    pub fn turns_negative(&self, end: f64) -> bool {
        let (low, high) = self.range(end);
        low < -1e-12 * high.abs()
    }

    /// Λ(t), the integral from zero.
    pub fn integral(&self, time: f64) -> f64 {
        self.fading_integral(0.0)(time)
    }

    /// The function ∫ λ(s)·e^(−decay·s) ds from zero to t.
    #[inline]
    pub fn fading_integral(self, decay: f64) -> impl Fn(f64) -> f64 {
        let season_at_start = self.season_primitive(0.0, decay);
        move |time| {
            if decay == 0.0 {
                let season = self.season_primitive(time, 0.0) - season_at_start;
                return (self.rate + self.slope * time / 2.0) * time + season;
            }
            let exponent = decay * time;
            let lost = -expm1(-exponent);
            let level = lost / decay;
            // The formula cancels for a small exponent, where three terms of its series are enough.
            let ramp = if exponent < 1e-4 {
                time * time * (0.5 - exponent / 3.0 + exponent * exponent / 8.0)
            } else {
                (level - time * (1.0 - lost)) / decay
            };
            let season = (1.0 - lost) * self.season_primitive(time, decay) - season_at_start;
            self.rate * level + self.slope * ramp + season
        }
    }

    /// An antiderivative of the fading season, without its factor e^(−decay·t).
    #[inline]
    fn season_primitive(&self, time: f64, decay: f64) -> f64 {
        if !self.is_seasonal() {
            return 0.0;
        }
        let (angle, speed) = (self.angle(time), TAU * self.cycles());
        let lag = if decay == 0.0 { 0.0 } else { decay * cos(angle) };
        self.amplitude * (speed * sin(angle) - lag) / (speed * speed + decay * decay)
    }

    fn angle(&self, time: f64) -> f64 {
        TAU * self.cycles() * (time - self.peak)
    }

    /// The seasons in a year.
    fn cycles(&self) -> f64 {
        if self.is_half_yearly { 2.0 } else { 1.0 }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::grid::linear;
    use crate::math::quadrature::integrate;
    use crate::math::{assert_close, exp};

    #[test]
    fn integrals_agree_with_quadrature() {
        for decay in [0.0, 1e-12, 2e-5, 0.05, 40.0] {
            for (end, is_half_yearly) in [(0.001, false), (0.3, false), (4.7, false), (0.3, true)] {
                let intensity =
                    Intensity { rate: 5.0, slope: 2.0, amplitude: 3.0, peak: 0.45, is_half_yearly };
                let fading = |time: f64| intensity.at(1.2 + time) * exp(-decay * time);
                let found = intensity.seen_from(1.2).fading_integral(decay)(end);
                assert_close(found, integrate(&fading, &linear(0.0, end, 20)), 1e-10);
            }
        }
    }

    #[test]
    fn the_range_of_a_season_is_that_of_its_values() {
        for (peak, end) in [(0.0, 0.1), (0.45, 0.3), (0.45, 0.6), (0.9, 0.45), (0.2, 3.0)] {
            for intensity in [Intensity::seasonal(5.0, 3.0, peak), Intensity::half_yearly(5.0, 3.0, peak)] {
                let values = || linear(0.0, end, 6000).into_iter().map(|time| intensity.at(time));
                assert_close(intensity.range(end).0, values().fold(f64::MAX, f64::min), 1e-6);
                assert_close(intensity.range(end).1, values().fold(0.0, f64::max), 1e-6);
            }
        }
    }
}
