//! From values to pixels, and the round values to label.

use super::text;
use crate::math::grid::{decimal, round_up, significant};
use crate::math::{log10, pow};
use crate::report::{Axis, Unit, format};

/// Narrower ranges than this, relative to their size, have no distinct ticks.
const NARROWEST: f64 = 1e-9;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Scale {
    pub low: f64,
    pub high: f64,
    pub log: bool,
    /// The pixels of `low` and `high`.
    pub start: f64,
    pub end: f64,
}

pub struct Tick {
    pub value: f64,
    pub label: String,
}

/// The least and the greatest.
pub fn extent(values: impl IntoIterator<Item = f64>) -> Option<(f64, f64)> {
    let pairs = values.into_iter().map(|value| (value, value));
    pairs.reduce(|(low, high), (value, _)| (low.min(value), high.max(value)))
}

impl Tick {
    pub(super) fn suits(&self, axis: &Axis) -> bool {
        !axis.whole || self.value.fract() == 0.0
    }
}

impl Scale {
    /// A range that is missing or has no width is opened up.
    pub(super) fn new(range: Option<(f64, f64)>, log: bool) -> Self {
        let (low, high) = range.unwrap_or((if log { 0.1 } else { 0.0 }, 1.0));
        let (low, high) = (low.max(if log { 1e-300 } else { -1e300 }).min(1e300), high.min(1e300));
        let size = low.abs().max(high.abs());
        let (low, high) = match size {
            _ if high - low > (NARROWEST * size).max(1e-300) => (low, high),
            _ if log => (low / 2.0, low * 2.0),
            ..1e-290 => (0.0, 1.0),
            _ => (low - 0.1 * size, low + 0.1 * size),
        };
        Self { low, high, log, start: 0.0, end: 1.0 }
    }

    pub(super) fn onto(self, start: f64, end: f64) -> Self {
        Self { start, end, ..self }
    }

    /// Widened a little, to round numbers if they are near.
    pub(super) fn rounded(self, most_ticks: usize) -> Self {
        if self.log {
            let (low, high) = (log10(self.low), log10(self.high));
            let margin = 0.03 * (high - low);
            return Self {
                low: pow(10.0, (low - margin).max(-305.0)),
                high: pow(10.0, high + margin).min(1e305),
                ..self
            };
        }
        let step = self.step(most_ticks);
        let (low, high) = (step * (self.low / step + 1e-6).floor(), step * (self.high / step - 1e-6).ceil());
        // A round end is not worth most of a step of empty paper.
        let near = |round: f64, end: f64| {
            if (round - end).abs() > 0.6 * step { end + 0.15 * (round - end) } else { round }
        };
        Self { low: near(low, self.low), high: near(high, self.high), ..self }
    }

    fn along(&self, value: f64) -> f64 {
        if self.log { log10(value) } else { value }
    }

    /// `None` for a value that a logarithmic scale has no place for.
    pub fn pixel(&self, value: f64) -> Option<f64> {
        let share =
            (self.along(value) - self.along(self.low)) / (self.along(self.high) - self.along(self.low));
        (!self.log || value > 0.0).then(|| self.start + share.clamp(-1e9, 1e9) * (self.end - self.start))
    }

    pub fn value(&self, pixel: f64) -> f64 {
        let share = (pixel - self.start) / (self.end - self.start);
        let along = self.along(self.low) + share * (self.along(self.high) - self.along(self.low));
        if self.log { pow(10.0, along) } else { along }
    }

    pub fn contains(&self, value: f64) -> bool {
        let slack = |bound: f64| 1e-12 * bound.abs();
        (self.low - slack(self.low)..=self.high + slack(self.high)).contains(&value)
    }

    /// The range between two pixels, unless it is too narrow to show.
    pub(super) fn between(&self, from: f64, to: f64) -> Option<(f64, f64)> {
        let (low, high) = extent([from, to].map(|pixel| self.value(pixel)))?;
        (high - low > 1e3 * NARROWEST * high.abs().max(low.abs())).then_some((low, high))
    }

    fn step(&self, most_ticks: usize) -> f64 {
        round_up((self.high - self.low) / most_ticks as f64)
    }

    pub(super) fn ticks(&self, most: usize, unit: Unit) -> Vec<Tick> {
        let step = self.step(most);
        let (first, last) =
            ((self.low / step - 1e-6).ceil() as i64, (self.high / step + 1e-6).floor() as i64);
        // A lone tick says nothing of the scale.
        if self.log && (self.high > 8.0 * self.low || (first >= last && self.log_ticks(most).len() > 1)) {
            let tick = |value| Tick { value, label: format::tick(value, value, unit) };
            return self.log_ticks(most).into_iter().map(tick).collect();
        }
        let values = (first..=last).map(|count| significant(count as f64 * step, 13));
        values.map(|value| Tick { value, label: format::tick(value, step, unit) }).collect()
    }

    fn log_ticks(&self, most: usize) -> Vec<f64> {
        let (first, last) = (log10(self.low).floor() as i32, log10(self.high).ceil() as i32);
        let ticks = |digits: &[f64], stride: i32| -> Vec<f64> {
            let powers = (first..=last).filter(|power| power % stride == 0);
            let values = powers.flat_map(|power| digits.iter().map(move |digit| decimal(*digit, power)));
            values.filter(|value| self.contains(*value)).collect()
        };
        let strides = [1, 2, 3, 4, 5, 10, 20, 50, 100, 200].map(|stride| (&[1.0][..], stride));
        let choices = [(&[1.0, 2.0, 5.0][..], 1), (&[1.0, 3.0][..], 1)].into_iter().chain(strides);
        choices
            .map(|(digits, stride)| ticks(digits, stride))
            .find(|ticks| ticks.len() <= most + 1)
            .unwrap_or_default()
    }

    /// As many ticks as fit side by side.
    pub(super) fn ticks_across(&self, axis: &Axis) -> Vec<Tick> {
        let are_apart = |pair: &[Tick]| {
            let gap = self.pixel(pair[1].value).unwrap_or(0.0) - self.pixel(pair[0].value).unwrap_or(0.0);
            // A label at either end may be pushed inwards by half its width.
            gap >= 1.5 * text::width(&pair[0].label).max(text::width(&pair[1].label)) + 4.0
        };
        let most = ((self.end - self.start) / 55.0).clamp(2.0, 10.0) as usize;
        let is_wanted = |tick: &Tick| tick.suits(axis);
        let ticks = |most| self.ticks(most, axis.unit).into_iter().filter(is_wanted).collect::<Vec<_>>();
        let mut choices = (1..=most).rev().map(ticks);
        choices.find(|ticks| ticks.windows(2).all(are_apart)).unwrap_or_default()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(low: f64, high: f64, log: bool, unit: Unit) -> Vec<String> {
        Scale::new(Some((low, high)), log).ticks(5, unit).into_iter().map(|tick| tick.label).collect()
    }

    #[test]
    fn ticks_are_round() {
        assert_eq!(labels(0.0, 2.4e6, false, Unit::Money), ["0", "500k", "1m", "1.5m", "2m"]);
        assert_eq!(labels(1e-7, 1.0, true, Unit::Probability), ["10⁻⁶", "0.01%", "1%", "100%"]);
        assert_eq!(labels(0.0, 0.0, false, Unit::Number).len(), 6);
    }

    #[test]
    fn a_short_logarithmic_scale_has_two_ticks() {
        let ticks = Scale::new(Some((1.5, 9.9)), true).ticks(2, Unit::Number);
        assert_eq!(ticks.iter().map(|tick| tick.value).collect::<Vec<_>>(), [2.0, 5.0]);
    }
}
