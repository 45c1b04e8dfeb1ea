//! When the claims are paid, and what a payment then is worth today.

use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::json;

use super::Inputs;
use crate::finance::{Curve, CurveInput, CurvePoint, interest_rate};
use crate::math::exp;
use crate::scenario::Error;
use crate::scenario::attributes::input;

#[derive(Clone, Copy, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Period {
    /// # A year
    Year,
    /// # Half a year
    HalfYear,
    /// # A quarter
    Quarter,
    /// # A month
    Month,
}

#[derive(Deserialize, JsonSchema)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum Discounting {
    /// # None
    None,
    /// # One rate for all terms
    Flat {
        /// # Interest rate
        #[schemars(transform = interest_rate(0.015))]
        rate: f64,
    },
    /// # Zero rates by term
    /// Linear between the points and flat outside them.
    Curve {
        /// # Points
        #[schemars(transform = input(json!([
            { "maturity": 1, "rate": 0.01 }, { "maturity": 10, "rate": 0.025 }
        ])).rows(1, 200))]
        points: Vec<CurvePoint>,
    },
}

#[derive(Clone, Copy, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Compounding {
    /// # Continuous
    Continuous,
    /// # Annual
    Annual,
}

#[derive(Clone, Copy, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum PaymentTiming {
    /// # At the end of each period
    End,
    /// # In the middle of each period
    Middle,
}

impl Period {
    pub fn per_year(self) -> usize {
        match self {
            Self::Year => 1,
            Self::HalfYear => 2,
            Self::Quarter => 4,
            Self::Month => 12,
        }
    }

    pub fn noun(self) -> &'static str {
        match self {
            Self::Year => "year",
            Self::HalfYear => "half-year",
            Self::Quarter => "quarter",
            Self::Month => "month",
        }
    }

    /// The sum of each year's periods.
    pub fn yearly(self, by_period: &[f64]) -> Vec<f64> {
        by_period.chunks(self.per_year()).map(|year| year.iter().sum()).collect()
    }
}

pub struct Discounter {
    curve: Curve,
    compounding: Compounding,
    timing: PaymentTiming,
    period: Period,
}

impl Discounter {
    pub fn new(inputs: &Inputs) -> Result<Self, Error> {
        let curve = match &inputs.discounting {
            Discounting::None => Curve::flat(0.0),
            Discounting::Flat { rate } => Curve::flat(*rate),
            Discounting::Curve { points } => {
                CurveInput::Points { points: points.clone() }.curve("discounting")?
            }
        };
        let (compounding, timing) = (inputs.compounding, inputs.payment_timing);
        Ok(Self { curve, compounding, timing, period: inputs.development_period })
    }

    pub fn is_neutral(&self) -> bool {
        self.curve.flat_rate() == Some(0.0)
    }

    pub fn discount(&self, years: f64) -> f64 {
        match self.compounding {
            Compounding::Continuous => exp(-self.curve.rate(years) * years),
            Compounding::Annual => self.curve.discount(years),
        }
    }

    /// Of the payments in each future period.
    pub fn present_values(&self, payments: &[f64]) -> Vec<f64> {
        let first = match self.timing {
            PaymentTiming::End => 1.0,
            PaymentTiming::Middle => 0.5,
        };
        let years = |period: usize| (first + period as f64) / self.period.per_year() as f64;
        payments.iter().enumerate().map(|(period, paid)| paid * self.discount(years(period))).collect()
    }

    pub fn describe(&self) -> String {
        let compounded = match self.compounding {
            Compounding::Continuous => "continuously",
            Compounding::Annual => "annually",
        };
        let when = match self.timing {
            PaymentTiming::End => "at the end",
            PaymentTiming::Middle => "in the middle",
        };
        format!("Claims are paid {when} of each {}, and rates compound {compounded}.", self.period.noun())
    }
}
