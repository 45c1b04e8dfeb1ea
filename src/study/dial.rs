//! A numeric input that a study can move.

use serde_json::Value;

use crate::math::grid::{geometric, linear, round_up, significant};
use crate::report::{Axis, Unit, format};
use crate::scenario::extras::Span;
use crate::scenario::field::{Field, Number, Shape, Slider};
use crate::scenario::{Error, path};

/// Arithmetic leaves dust beyond so many digits.
const CLEAN_DIGITS: usize = 12;

#[derive(Clone, Debug, PartialEq)]
pub struct Dial {
    pub path: String,
    pub label: String,
    pub number: Number,
    pub value: f64,
}

impl Dial {
    /// Every number that is switched on, but for those in long tables.
    pub fn all(form: &Field, inputs: &Value) -> Vec<Self> {
        let listed = form.list(inputs).into_iter();
        listed.filter_map(|input| Self::new(input.path, input.label, input.field, input.value)).collect()
    }

    pub fn find(form: &Field, inputs: &Value, at: &str) -> Result<Self, Error> {
        let field = form.at(inputs, at).map_err(|message| Error::input(at, message))?;
        let value = path::get(inputs, at).unwrap_or(&Value::Null);
        let listed = form.list(inputs).into_iter().find(|input| input.path == at);
        let label = listed.map_or_else(|| at.to_owned(), |input| input.label);
        let fault =
            if value.is_null() { "Switch this input on first." } else { "This input is not a number." };
        Self::new(at.to_owned(), label, field, value).ok_or_else(|| Error::input(at, fault))
    }

    fn new(path: String, label: String, field: &Field, value: &Value) -> Option<Self> {
        let Shape::Number(number) = &field.shape else { return None };
        Some(Self { path, label, number: number.clone(), value: value.as_f64()? })
    }

    /// About the range of its slider. One that must be `even` stays near the value instead of spanning decades.
    pub fn usual_span(&self, points: u32, even: bool) -> Span {
        let (value, size) = (self.value, if self.value == 0.0 { 1.0 } else { self.value.abs() });
        let (from, to, log) = match self.number.slider {
            Some(Slider::Linear { from, to }) => (from.min(value), to.max(value), false),
            Some(Slider::Log { from, to }) if !even && value > 0.0 => (from.min(value), to.max(value), true),
            Some(Slider::Adaptive) => {
                let end = round_up(2.0 * size);
                (if self.number.minimum > 0.0 { end / 20.0 } else { 0.0 }, end, false)
            }
            _ if self.number.unit == Unit::CalendarYear => (value - 10.0, value + 10.0, false),
            _ => (value - size / 2.0, value + size, false),
        };
        Span { input: self.path.clone(), from: self.allowed(from), to: self.allowed(to), points, log }
    }

    /// The nearest value that the input may take.
    pub(super) fn allowed(&self, value: f64) -> f64 {
        let value = if self.number.whole { value.round() } else { significant(value, CLEAN_DIGITS) };
        value.clamp(self.number.minimum, self.number.maximum) + 0.0
    }

    pub(super) fn check_range(&self, from: f64, to: f64) -> Result<(), Error> {
        if !self.number.allows(from) || !self.number.allows(to) {
            let [from, to] = [from, to].map(|end| self.write(end));
            let range = self.number.range_on_page();
            return Err(self.fault(&format!("Each end must be {range}, and these are {from} and {to}.")));
        }
        if from >= to {
            return Err(self.fault("The range must start below its end."));
        }
        Ok(())
    }

    pub(super) fn fault(&self, message: &str) -> Error {
        Error::input(&self.path, message)
    }

    /// Whole numbers stay evenly spaced, and so may be fewer than were asked for and stop short of the end.
    pub(super) fn values(&self, &Span { from, to, points, log, .. }: &Span) -> Vec<f64> {
        let steps = points as usize - 1;
        let values = if log {
            geometric(from, to, steps)
        } else if self.number.whole {
            let step = ((to - from) / steps as f64).ceil();
            (0..=steps).map(|count| from + count as f64 * step).filter(|value| *value <= to).collect()
        } else {
            let is_dust = |value: f64| from < 0.0 && value.abs() < 1e-12 * (to - from);
            linear(from, to, steps)
                .into_iter()
                .map(|value| if is_dust(value) { 0.0 } else { value })
                .collect()
        };
        let mut values: Vec<f64> = values.into_iter().map(|value| self.allowed(value)).collect();
        values.dedup();
        values
    }

    pub(super) fn axis(&self) -> Axis {
        Axis { whole: self.number.whole, ..Axis::new(&self.label, self.number.unit) }
    }

    pub(super) fn write(&self, value: f64) -> String {
        format::number(value, self.number.unit)
    }
}
