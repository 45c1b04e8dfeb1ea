//! What a method gives back: a number with its accuracy, or the reason that it has none.

use super::Accuracy;
use crate::math::grid::decimal;
use crate::math::log10;
use crate::scenario::Error;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Estimate {
    pub value: f64,
    pub accuracy: Accuracy,
}

/// Why a method does not apply, as a clause: "the claims have no finite variance".
#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Refusal(pub String);

pub type Answer = Result<Estimate, Refusal>;

impl Refusal {
    pub fn because(reason: impl Into<String>) -> Self {
        Self(reason.into())
    }

    /// As the fault of the input at a path, in a sentence with this opening.
    pub fn blame(self, path: &str, opening: &str) -> Error {
        Error::input(path, format!("{opening}: {}.", self.0))
    }
}

/// A result that several figures share.
pub fn borrowed<T>(result: &Result<T, Refusal>) -> Result<&T, Refusal> {
    result.as_ref().map_err(Refusal::clone)
}

/// The bare value, for a chart.
pub fn value_of(answer: &Answer) -> Option<f64> {
    answer.as_ref().ok().map(|found| found.value)
}

impl Estimate {
    pub fn exact(value: f64) -> Self {
        Self { value, accuracy: Accuracy::ClosedForm }
    }

    pub fn numerical(value: f64, error: f64) -> Self {
        Self { value, accuracy: Accuracy::Numerical { error } }
    }

    /// A measure of what a search has found. Its error is how far it moves at the `neighbours`, any of which the
    /// search could have ended at.
    pub fn searched<T>(found: &T, neighbours: &[T], measure: &dyn Fn(&T) -> Result<f64, Refusal>) -> Answer {
        let value = measure(found)?;
        if neighbours.is_empty() || value.is_infinite() {
            return Ok(Self::exact(value));
        }
        let mut error = 1e-10 * value.abs();
        for neighbour in neighbours {
            error += (measure(neighbour)? - value).abs();
        }
        match error {
            0.0 => Ok(Self::exact(value)),
            _ if error.is_finite() => Ok(Self::numerical(value, error)),
            _ => Err(Refusal::because("it is too near to being infinite")),
        }
    }

    pub fn bracket(low: f64, high: f64) -> Self {
        Self { value: (low + high) / 2.0, accuracy: Accuracy::Bracket { low, high } }
    }

    pub fn simulated(value: f64, standard_error: f64, (low, high): (f64, f64)) -> Self {
        Self { value, accuracy: Accuracy::Sampling { standard_error, low, high } }
    }

    pub fn approximation(value: f64) -> Self {
        Self { value, accuracy: Accuracy::Approximation }
    }

    pub fn error(&self) -> f64 {
        match self.accuracy {
            Accuracy::Sampling { low, high, .. } => (self.value - low).max(high - self.value),
            accuracy => accuracy.error(),
        }
    }

    /// Where the true value should lie.
    pub fn interval(&self) -> (f64, f64) {
        match self.accuracy {
            Accuracy::Sampling { low, high, .. } | Accuracy::Bracket { low, high } => (low, high),
            _ => (self.value - self.error(), self.value + self.error()),
        }
    }

    /// The value, if it is accurate enough to draw.
    pub fn drawable(self) -> Option<f64> {
        (self.error() <= 0.05 * self.value.abs()).then_some(self.value)
    }

    /// The value rounded to its error, but to one digit at least, for use in a sentence.
    pub fn significant_value(self) -> f64 {
        if self.error() == 0.0 || self.value == 0.0 {
            return self.value;
        }
        // A simulated value keeps the leading digit of its standard error.
        let is_simulated = matches!(self.accuracy, Accuracy::Sampling { .. });
        let place = if is_simulated {
            log10(self.accuracy.error() / 2.0).floor()
        } else {
            log10(self.error()).ceil()
        };
        let step = decimal(1.0, place.min(log10(self.value.abs()).floor()) as i32);
        (self.value / step).round() * step
    }

    /// How far this lies above a positive `reference`, as a share of it.
    pub fn relative_to(self, reference: Self) -> Self {
        let share = self.value / reference.value - 1.0;
        let error = (self.error() + (1.0 + share).abs() * reference.error()) / reference.value;
        match error {
            0.0 if share == 0.0 || share.abs() > 1e-6 => Self::exact(share),
            // The subtraction may have left nothing but rounding.
            _ => Self::numerical(share, error + 1e-11),
        }
    }

    /// A monotone function of this estimate, with its error carried through.
    pub fn map(self, function: impl Fn(f64) -> f64) -> Self {
        let value = function(self.value);
        match self.accuracy {
            _ if value.is_infinite() => Self::exact(value),
            Accuracy::ClosedForm | Accuracy::Approximation => Self { value, ..self },
            Accuracy::Sampling { standard_error, low, high } => {
                let ends = [low, high].map(function);
                let stretch = if high > low { (ends[1] - ends[0]).abs() / (high - low) } else { 0.0 };
                Self::simulated(value, stretch * standard_error, (ends[0].min(ends[1]), ends[0].max(ends[1])))
            }
            _ => {
                let moved = |shift: f64| (function(self.value + shift) - value).abs();
                Self::numerical(value, moved(self.error()).max(moved(-self.error())))
            }
        }
    }

    /// A function of two estimates, monotone in each. Their errors add.
    pub fn combine(self, other: Self, function: impl Fn(f64, f64) -> f64) -> Self {
        let by_first = self.map(|value| function(value, other.value));
        let by_second = other.map(|value| function(self.value, value));
        match (by_first.accuracy, by_second.accuracy) {
            (_, Accuracy::ClosedForm) => by_first,
            (Accuracy::ClosedForm, _) => by_second,
            _ => Self::numerical(by_first.value, by_first.error() + by_second.error()),
        }
    }

    /// As [`Self::combine`], but a result that rests on a simulation still says so. Its interval
    /// holds however the two are correlated.
    pub fn join(self, other: Self, function: impl Fn(f64, f64) -> f64) -> Self {
        let is_simulated = |found: Self| matches!(found.accuracy, Accuracy::Sampling { .. });
        let found = self.combine(other, function);
        match found.accuracy {
            Accuracy::Numerical { error } if is_simulated(self) || is_simulated(other) => {
                Self::simulated(found.value, error / 1.96, found.interval())
            }
            _ => found,
        }
    }
}

/// A plain number is the value of a formula.
impl From<f64> for Estimate {
    fn from(value: f64) -> Self {
        Self::exact(value)
    }
}
