//! A value with its unit and accuracy.

use serde::{Deserialize, Serialize};

use super::{Estimate, Refusal};

/// The reason given in place of a NaN. It marks a bug, and the catalogue's tests look for it.
const LOST_DIGITS: &str = "the calculation lost all its digits for these inputs";

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Quantity {
    pub value: Value,
    /// Why the value is unavailable.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
    pub unit: Unit,
    pub accuracy: Accuracy,
}

/// In JSON: a number, `"infinite"` or `null`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Value {
    Infinite,
    #[serde(untagged)]
    Number(f64),
    #[serde(untagged)]
    Unavailable,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Unit {
    #[default]
    Number,
    /// In whatever unit the inputs use.
    Money,
    PerMoney,
    /// A fraction, shown in per cent unless it is tiny.
    Probability,
    /// A rate or share: a fraction, shown in per cent.
    Fraction,
    Years,
    /// A calendar year, shown without a thousands separator.
    CalendarYear,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Accuracy {
    /// A formula. Any one-dimensional integral or root in it is found to about ten digits.
    ClosedForm,
    /// An estimate of the absolute error.
    Numerical { error: f64 },
    /// The true value lies between these bounds.
    Bracket { low: f64, high: f64 },
    /// A simulation's standard error, and its 95% confidence interval.
    Sampling { standard_error: f64, low: f64, high: f64 },
    /// The exact value of a formula that only approximates the answer.
    Approximation,
    /// There is no value.
    None,
}

impl Value {
    /// The number, with `f64::INFINITY` for an infinite value.
    pub fn number(self) -> Option<f64> {
        match self {
            Self::Number(value) => Some(value),
            Self::Infinite => Some(f64::INFINITY),
            Self::Unavailable => None,
        }
    }
}

impl Quantity {
    /// What the method gave.
    pub(crate) fn answer(&self) -> Result<Estimate, Refusal> {
        let value = self.value.number().ok_or_else(|| Refusal(self.reason.clone().unwrap_or_default()))?;
        Ok(Estimate { value, accuracy: self.accuracy })
    }
}

impl Accuracy {
    /// The absolute error that is stated, or zero. For a simulation it is half the interval.
    pub fn error(self) -> f64 {
        match self {
            Self::Numerical { error } => error,
            Self::Bracket { low, high } | Self::Sampling { low, high, .. } => (high - low) / 2.0,
            _ => 0.0,
        }
    }
}

impl Unit {
    pub fn is_per_cent(self) -> bool {
        matches!(self, Self::Probability | Self::Fraction)
    }

    /// What a method gave, in this unit.
    pub(crate) fn of(self, outcome: impl Outcome) -> Quantity {
        let quantity = |value, accuracy, reason| Quantity { value, reason, unit: self, accuracy };
        let refused = |reason| quantity(Value::Unavailable, Accuracy::None, Some(reason));
        match outcome.into_answer() {
            Err(Refusal(reason)) => refused(reason),
            Ok(estimate) if estimate.value == f64::INFINITY => {
                quantity(Value::Infinite, Accuracy::ClosedForm, None)
            }
            Ok(estimate) if estimate.value.is_finite() && estimate.error().is_finite() => {
                // Adding zero turns −0 into 0.
                quantity(Value::Number(estimate.value + 0.0), estimate.accuracy, None)
            }
            Ok(_) => refused(LOST_DIGITS.to_owned()),
        }
    }
}

/// A number or an estimate, either of which may have been refused.
pub trait Outcome {
    fn into_answer(self) -> Result<Estimate, Refusal>;
}

impl<T: Into<Estimate>> Outcome for T {
    fn into_answer(self) -> Result<Estimate, Refusal> {
        Ok(self.into())
    }
}

impl<T: Into<Estimate>> Outcome for Result<T, Refusal> {
    fn into_answer(self) -> Result<Estimate, Refusal> {
        self.map(Into::into)
    }
}

impl<T: Into<Estimate> + Clone> Outcome for &Result<T, Refusal> {
    fn into_answer(self) -> Result<Estimate, Refusal> {
        self.clone().into_answer()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_are_a_number_a_word_or_null() {
        let values = [Value::Number(1.5), Value::Infinite, Value::Unavailable];
        let json = serde_json::to_string(&values).unwrap();
        assert_eq!(json, r#"[1.5,"infinite",null]"#);
        assert_eq!(serde_json::from_str::<[Value; 3]>(&json).unwrap(), values);
    }

    #[test]
    fn a_nan_becomes_a_reason() {
        let quantity = Unit::Money.of(f64::NAN);
        assert_eq!(quantity.value, Value::Unavailable);
        assert_eq!(quantity.reason.as_deref(), Some(LOST_DIGITS));
    }
}
