//! A severity as a scenario gives it.

use std::ops::RangeInclusive;
use std::rc::Rc;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::json;

use super::families::{Burr, Gamma, Lognormal, SinglePareto, Weibull};
use super::inverse_gaussian::InverseGaussian;
use super::{Claims, Continuous, Discrete, Exponentials};
use crate::report::{Unit, format};
use crate::samples::LossSample;
use crate::scenario::Error;
use crate::scenario::attributes::{editor, fraction, input, money, number, positive_money};
use crate::scenario::field::Editor;

pub const LOSS_HEADINGS: &[&str] =
    &["losses", "amount", "claim", "claims", "claim amount", "claim size", "severity", "paid", "incurred"];

/// The inverse Gaussian's shape over its mean, which is one over the square of its variation.
pub(super) const SHAPE_RATIOS: RangeInclusive<f64> = 0.01..=1e4;

#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(tag = "family", rename_all = "kebab-case")]
#[schemars(transform = editor(Editor::Severity))]
pub enum SeverityInput {
    /// # Lognormal
    Lognormal {
        /// # Mean of ln X, μ
        #[schemars(transform = number(0.0).between(-25.0, 35.0).slider(-5.0, 25.0))]
        mu: f64,
        /// # S.d. of ln X, σ
        #[schemars(transform = number(1.0).between(0.01, 5.0).slider(0.1, 3.0))]
        sigma: f64,
    },
    /// # Gamma
    Gamma {
        /// # Shape α
        #[schemars(transform = number(2.0).between(0.05, 1000.0).log_slider(0.1, 100.0))]
        shape: f64,
        /// # Scale
        #[schemars(transform = positive_money(1.0))]
        scale: f64,
    },
    /// # Exponential
    Exponential {
        /// # Mean
        #[schemars(transform = positive_money(1.0))]
        mean: f64,
    },
    /// # Weibull
    Weibull {
        /// # Shape τ
        #[schemars(transform = number(0.7).between(0.1, 50.0).slider(0.2, 4.0))]
        shape: f64,
        /// # Scale
        #[schemars(transform = positive_money(1.0))]
        scale: f64,
    },
    /// # Pareto
    /// The form that starts at zero, also called Lomax.
    Pareto {
        /// # Shape α
        #[schemars(transform = number(3.0).between(0.1, 1000.0).slider(0.5, 8.0))]
        shape: f64,
        /// # Scale λ
        #[schemars(transform = positive_money(2.0))]
        scale: f64,
    },
    /// # Burr
    Burr {
        /// # Shape α
        #[schemars(transform = number(2.0).between(0.1, 1000.0).slider(0.2, 8.0))]
        shape: f64,
        /// # Power τ
        #[schemars(transform = number(1.5).between(0.1, 50.0).slider(0.3, 5.0))]
        power: f64,
        /// # Scale
        #[schemars(transform = positive_money(1.0))]
        scale: f64,
    },
    /// # Pareto from a minimum
    /// The single-parameter form: no claim is below the minimum.
    SinglePareto {
        /// # Shape α
        #[schemars(transform = number(3.0).between(0.1, 1000.0).slider(0.5, 8.0))]
        shape: f64,
        /// # Minimum
        #[schemars(transform = positive_money(1.0))]
        minimum: f64,
    },
    /// # Inverse Gaussian
    InverseGaussian {
        /// # Mean μ
        #[schemars(transform = positive_money(1.0))]
        mean: f64,
        /// # Shape λ
        /// The variance is μ³/λ.
        #[schemars(transform = positive_money(1.0))]
        shape: f64,
    },
    /// # Mixture of exponentials
    ExponentialMixture {
        /// # Components
        /// The weights must add to 100%.
        #[schemars(transform = input(json!([
            { "weight": 0.8, "mean": 0.5 }, { "weight": 0.2, "mean": 3 }
        ])).rows(1, 20))]
        components: Vec<Component>,
    },
    /// # Table of amounts
    Discrete {
        /// # Amounts
        /// The probabilities must add to 100%.
        #[schemars(transform = input(json!([
            { "amount": 1, "probability": 0.5 },
            { "amount": 2, "probability": 0.3 },
            { "amount": 3, "probability": 0.2 }
        ])).rows(1, 10_000))]
        points: Vec<Point>,
    },
    /// # Observed losses
    /// Each loss is taken as equally likely, so no claim can exceed the largest.
    Empirical {
        /// # Losses
        #[schemars(transform = input(json!({ "sample": "danish-fire" })))]
        losses: Losses,
    },
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize, JsonSchema)]
pub struct Component {
    /// # Weight
    #[schemars(transform = fraction(0.0).required())]
    pub weight: f64,
    /// # Mean
    #[schemars(transform = positive_money(1.0).required())]
    pub mean: f64,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize, JsonSchema)]
pub struct Point {
    /// # Amount
    #[schemars(transform = money(1.0).required().known_as(LOSS_HEADINGS))]
    pub amount: f64,
    /// # Probability
    #[schemars(transform = fraction(0.0).required().known_as(&["chance", "prob", "p"]))]
    pub probability: f64,
}

#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Losses {
    /// # A bundled sample
    Sample(#[schemars(title = "Sample", transform = input(json!("danish-fire")))] LossSample),
    /// # My own losses
    Values(#[schemars(title = "Amounts", transform = input(json!([1, 2, 5])).rows(1, 100_000))] Vec<Loss>),
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize, JsonSchema)]
#[schemars(title = "Loss", transform = money(1.0).required().known_as(LOSS_HEADINGS))]
pub struct Loss(pub f64);

impl Losses {
    pub fn amounts(&self) -> Vec<f64> {
        match self {
            Self::Sample(sample) => sample.load().column("loss").expect("bundled losses parse"),
            Self::Values(losses) => losses.iter().map(|loss| loss.0).collect(),
        }
    }
}

impl SeverityInput {
    /// The law, for the input at the path `at`.
    pub fn law(&self, at: &str) -> Result<Claims, Error> {
        self.check().map_err(|error| error.inside(at))?;
        Ok(match *self {
            Self::Lognormal { mu, sigma } => Rc::new(Continuous::new(Lognormal { mu, sigma })),
            Self::Gamma { shape, scale } => Rc::new(Continuous::new(Gamma { shape, scale })),
            Self::Exponential { mean } => Rc::new(Exponentials::single(mean)),
            Self::Weibull { shape, scale } => Rc::new(Continuous::new(Weibull { shape, scale })),
            Self::Pareto { shape, scale } => Rc::new(Continuous::new(Burr { shape, power: 1.0, scale })),
            Self::Burr { shape, power, scale } => Rc::new(Continuous::new(Burr { shape, power, scale })),
            Self::SinglePareto { shape, minimum } => {
                Rc::new(Continuous::new(SinglePareto { shape, minimum }))
            }
            Self::InverseGaussian { mean, shape } => {
                Rc::new(Continuous::new(InverseGaussian { mean, shape }))
            }
            Self::ExponentialMixture { ref components } => Rc::new(Exponentials::new(components)),
            Self::Discrete { ref points } => Rc::new(Discrete::new(points.clone())),
            Self::Empirical { ref losses } => Rc::new(Discrete::of_sample(&losses.amounts())),
        })
    }

    pub fn name(&self) -> &'static str {
        match self {
            Self::Lognormal { .. } => "Lognormal",
            Self::Gamma { .. } => "Gamma",
            Self::Exponential { .. } => "Exponential",
            Self::Weibull { .. } => "Weibull",
            Self::Pareto { .. } => "Pareto",
            Self::Burr { .. } => "Burr",
            Self::SinglePareto { .. } => "Pareto from a minimum",
            Self::InverseGaussian { .. } => "Inverse Gaussian",
            Self::ExponentialMixture { .. } => "Mixture of exponentials",
            Self::Discrete { .. } => "Table of amounts",
            Self::Empirical { .. } => "Observed losses",
        }
    }

    pub fn credit(&self) -> Option<&'static str> {
        match self {
            Self::Empirical { losses: Losses::Sample(sample) } => Some(sample.load().credit),
            _ => None,
        }
    }

    fn check(&self) -> Result<(), Error> {
        match self {
            Self::ExponentialMixture { components } => {
                check_total("components", "weights", components.iter().map(|part| part.weight))
            }
            Self::Discrete { points } => {
                check_total("points", "probabilities", points.iter().map(|at| at.probability))?;
                let possible = points.iter().filter(|point| point.probability > 0.0);
                check_some_loss("points", possible.map(|point| point.amount))
            }
            Self::Empirical { losses: Losses::Values(losses) } => {
                check_some_loss("losses.values", losses.iter().map(|loss| loss.0))
            }
            Self::InverseGaussian { mean, shape } if !SHAPE_RATIOS.contains(&(shape / mean)) => {
                Err(Error::input("shape", "The shape must be between 0.01 and 10,000 times the mean."))
            }
            _ => Ok(()),
        }
    }
}

/// The margin lets thirds be typed to six places.
pub fn check_total(at: &str, what: &str, shares: impl Iterator<Item = f64>) -> Result<(), Error> {
    let total: f64 = shares.sum();
    if (total - 1.0).abs() <= 1e-5 {
        return Ok(());
    }
    let total = format::number(total, Unit::Fraction);
    Err(Error::input(at, format!("The {what} add to {total}, and must add to 100%.")))
}

fn check_some_loss(at: &str, mut amounts: impl Iterator<Item = f64>) -> Result<(), Error> {
    if amounts.any(|amount| amount >= crate::scenario::attributes::SMALLEST_AMOUNT) {
        return Ok(());
    }
    Err(Error::input(at, "At least one possible amount must be above zero."))
}
