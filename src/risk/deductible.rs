//! The kinds of deductible, as a scenario gives them.

use schemars::JsonSchema;
use serde::Deserialize;

use super::schedule::Schedule;
use crate::report::Unit;
use crate::report::format::{money as written, percent};
use crate::scenario::Error;
use crate::scenario::attributes::{fraction, money};

#[derive(Clone, Copy, Debug, PartialEq, Deserialize, JsonSchema)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum Deductible {
    /// # None
    None,
    /// # Fixed amount
    /// The insured keeps the first part of every loss.
    Fixed {
        /// # Amount b
        #[schemars(transform = money(500_000.0))]
        amount: f64,
    },
    /// # Franchise
    /// A loss that reaches the threshold is paid in full, and a smaller one not at all.
    Franchise {
        /// # Threshold a
        #[schemars(transform = money(500_000.0))]
        amount: f64,
    },
    /// # Proportional
    /// The insured keeps a share of every loss.
    Proportional {
        /// # Insured's share c
        #[schemars(transform = fraction(0.2).slider(0.0, 1.0))]
        share: f64,
    },
    /// # Limited proportional
    /// The insured keeps a share of every loss, within a minimum and a maximum.
    LimitedProportional {
        /// # Insured's share c
        #[schemars(transform = fraction(0.2).slider(0.0, 1.0))]
        share: f64,
        /// # Minimum kept m₁
        #[schemars(transform = money(100_000.0))]
        minimum: f64,
        /// # Maximum kept m₂
        #[schemars(transform = money(1_000_000.0))]
        maximum: Option<f64>,
    },
    /// # Disappearing
    /// A fixed deductible that shrinks to nothing as the loss grows.
    Disappearing {
        /// # Payments start at d₁
        #[schemars(transform = money(100_000.0))]
        start: f64,
        /// # Paid in full from d₂
        #[schemars(transform = money(1_000_000.0))]
        end: f64,
    },
}

impl Deductible {
    /// Checks the terms against each other, for the input at the path `at`.
    pub fn checked(self, at: &str) -> Result<Self, Error> {
        let too_low = |name: &str, what: &str, floor: f64| {
            let message = format!("Must be at least the {what}, {}.", written(floor));
            Err(Error::input(name, message).inside(at))
        };
        match self {
            Self::LimitedProportional { minimum, maximum: Some(most), .. } if most < minimum => {
                too_low("maximum", "minimum", minimum)
            }
            Self::Disappearing { start, end } if end < start => too_low("end", "start", start),
            _ => Ok(self),
        }
    }

    pub fn schedule(self) -> Schedule {
        match self {
            Self::None => Schedule::multiple(1.0),
            Self::Fixed { amount } => Schedule::new(&[(amount, 0.0, 1.0)]),
            Self::Franchise { amount } => Schedule::new(&[(amount, amount, 1.0)]),
            Self::Proportional { share } => Schedule::multiple(1.0 - share),
            Self::LimitedProportional { share: 0.0, minimum, .. } => {
                Self::Fixed { amount: minimum }.schedule()
            }
            Self::LimitedProportional { share, minimum, maximum } => {
                let maximum = maximum.unwrap_or(f64::INFINITY);
                Schedule::new(&[
                    (minimum, 0.0, 1.0),
                    (minimum / share, minimum / share - minimum, 1.0 - share),
                    (maximum / share, maximum / share - maximum, 1.0),
                ])
            }
            Self::Disappearing { start, end } => {
                Schedule::new(&[(start, 0.0, end / (end - start)), (end, end, 1.0)])
            }
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::None => "No deductible",
            Self::Fixed { .. } => "Fixed amount",
            Self::Franchise { .. } => "Franchise",
            Self::Proportional { .. } => "Proportional",
            Self::LimitedProportional { .. } => "Limited proportional",
            Self::Disappearing { .. } => "Disappearing",
        }
    }

    /// The terms in a few words.
    pub fn terms(self) -> String {
        match self {
            Self::None => String::new(),
            Self::Fixed { amount } | Self::Franchise { amount } => written(amount),
            Self::Proportional { share } => percent(share),
            Self::LimitedProportional { share, minimum, maximum: None } => {
                format!("{}, at least {}", percent(share), written(minimum))
            }
            Self::LimitedProportional { share, minimum, maximum: Some(maximum) } => {
                format!("{}, {} to {}", percent(share), written(minimum), written(maximum))
            }
            Self::Disappearing { start, end } => format!("{} to {}", written(start), written(end)),
        }
    }

    /// The one term that sets how deep the deductible cuts.
    pub fn level(self) -> f64 {
        match self {
            Self::None => 0.0,
            Self::Fixed { amount } | Self::Franchise { amount } => amount,
            Self::Proportional { share } => share,
            Self::LimitedProportional { minimum, .. } => minimum,
            Self::Disappearing { start, .. } => start,
        }
    }

    pub fn level_unit(self) -> Unit {
        if matches!(self, Self::Proportional { .. }) { Unit::Fraction } else { Unit::Money }
    }

    /// The same kind at another level. An upper threshold keeps its distance from the lower one.
    pub fn at_level(self, level: f64) -> Self {
        match self {
            Self::None | Self::Fixed { .. } => Self::Fixed { amount: level },
            Self::Franchise { .. } => Self::Franchise { amount: level },
            Self::Proportional { .. } => Self::Proportional { share: level },
            Self::LimitedProportional { share, minimum, maximum } => {
                let maximum = maximum.map(|maximum| level + (maximum - minimum));
                Self::LimitedProportional { share, minimum: level, maximum }
            }
            Self::Disappearing { start, end } => {
                Self::Disappearing { start: level, end: level + (end - start) }
            }
        }
    }
}
