//! The actuary's choices: which link ratios count, which factors are overridden, and the tail.

use std::collections::BTreeSet;

use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::{Value, json};

use super::Inputs;
use crate::report::Refusal;
use crate::risk::reserving::{Link, MOST_LAGS, Prior, Spread, Triangle, fitted_tail};
use crate::scenario::Error;
use crate::scenario::attributes::{Attributes, input, number, whole};

#[derive(Deserialize, JsonSchema)]
pub struct Exclusion {
    /// # Origin
    #[schemars(transform = input(json!("1")).required())]
    origin: String,
    /// # From lag
    #[schemars(transform = lag())]
    lag: u32,
}

#[derive(Deserialize, JsonSchema)]
pub struct SelectedFactor {
    /// # From lag
    #[schemars(transform = lag())]
    lag: u32,
    /// # Factor
    #[schemars(transform = factor())]
    factor: f64,
}

#[derive(Deserialize, JsonSchema)]
pub struct PriorFactor {
    /// # From lag
    #[schemars(transform = lag())]
    lag: u32,
    /// # Factor
    #[schemars(transform = factor())]
    factor: f64,
    /// # Strength γ
    #[schemars(transform = number(100.0).between(1.0, 1e12).required().continuing(0.0))]
    strength: f64,
}

#[derive(Clone, Copy, Deserialize, JsonSchema)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum Tail {
    /// # No more development
    None,
    /// # A tail factor
    Given {
        /// # Tail factor
        #[schemars(transform = number(1.05).between(0.1, 10.0).slider(1.0, 1.3))]
        factor: f64,
    },
    /// # A fitted tail
    /// The factors' excess over 1 goes on falling exponentially.
    Fitted,
}

#[derive(Clone, Copy, Deserialize, JsonSchema)]
pub struct TailUncertainty {
    /// # Standard error of the tail factor
    #[schemars(transform = number(0.01).between(0.0, 10.0).slider(0.0, 0.1))]
    standard_error: f64,
    /// # Scatter s in the tail
    /// On the scale of the table of factors.
    #[schemars(transform = number(0.0).between(0.0, 1e8))]
    sigma: f64,
}

fn lag() -> Attributes {
    whole(0).between(0.0, (MOST_LAGS - 2) as f64).required().continuing(1.0)
}

fn factor() -> Attributes {
    number(1.0).between(0.001, 1e4).required()
}

impl Tail {
    /// `None` if nothing develops after these factors.
    pub fn factor(self, factors: &[Result<f64, Refusal>]) -> Option<Result<f64, Refusal>> {
        match self {
            Self::None | Self::Given { factor: 1.0 } => None,
            Self::Given { factor } => Some(Ok(factor)),
            Self::Fitted => Some(fitted_tail(factors)),
        }
    }
}

impl TailUncertainty {
    pub fn spread(self) -> Spread {
        Spread {
            variance: self.sigma * self.sigma,
            factor_variance: self.standard_error * self.standard_error,
        }
    }
}

/// Those choices, checked against the triangle.
pub struct Selection {
    /// The origin and the step of each link that is excluded by name.
    excluded: BTreeSet<(usize, usize)>,
    /// For each step, the oldest origin that is recent enough.
    oldest: Vec<usize>,
    excludes_zeros: bool,
    /// One place for each step.
    pub factors: Vec<Option<f64>>,
    pub priors: Vec<Option<Prior>>,
}

impl Selection {
    pub fn new(inputs: &Inputs, triangle: &Triangle) -> Result<Self, Error> {
        let steps = triangle.last_lag();
        let located = |(row, exclusion): (usize, &Exclusion)| {
            exclusion.locate(triangle).map_err(|error| error.inside(&format!("excluded.{row}")))
        };
        let oldest = |step| {
            let mut linked = triangle.origins().rev().filter(|origin| triangle.pair(*origin, step).is_some());
            inputs.latest_ratios.and_then(|count| linked.nth(count as usize - 1)).unwrap_or(0)
        };
        let selected = inputs.selected_factors.iter().map(|row| (row.lag, row.factor));
        let priors =
            inputs.priors.iter().map(|row| (row.lag, Prior { factor: row.factor, strength: row.strength }));
        Ok(Self {
            excluded: inputs.excluded.iter().enumerate().map(located).collect::<Result<_, _>>()?,
            oldest: (0..steps).map(oldest).collect(),
            excludes_zeros: inputs.exclude_zeros,
            factors: by_step(selected, steps, "selected_factors")?,
            priors: by_step(priors, steps, "priors")?,
        })
    }

    pub fn excludes_by_name(&self, origin: usize, step: usize) -> bool {
        self.excluded.contains(&(origin, step))
    }

    pub fn counts(&self, step: usize, link: &Link) -> bool {
        let is_ruled_out = link.origin < self.oldest[step] || (self.excludes_zeros && link.from == 0.0);
        !is_ruled_out && !self.excludes_by_name(link.origin, step)
    }
}

impl Exclusion {
    /// As a scenario gives it.
    pub fn entry(origin: &str, step: usize) -> Value {
        json!({ "origin": origin, "lag": step })
    }

    fn locate(&self, triangle: &Triangle) -> Result<(usize, usize), Error> {
        let (origin, step) = (find_origin(triangle, &self.origin)?, self.lag as usize);
        if triangle.pair(origin, step).is_none() {
            return Err(Error::input(
                "lag",
                format!("Origin {} has no link ratio from lag {step}.", self.origin),
            ));
        }
        Ok((origin, step))
    }
}

/// For the column `origin` of a list.
pub fn find_origin(triangle: &Triangle, name: &str) -> Result<usize, Error> {
    triangle.find(name).ok_or_else(|| {
        let [first, last] = [0, triangle.origins().len() - 1].map(|origin| triangle.name(origin));
        Error::input(
            "origin",
            format!("The triangle has no origin {name:?}. They run from {first} to {last}."),
        )
    })
}

fn by_step<T: Copy>(
    rows: impl Iterator<Item = (u32, T)>,
    steps: usize,
    list: &str,
) -> Result<Vec<Option<T>>, Error> {
    let mut places = vec![None; steps];
    for (row, (lag, value)) in rows.enumerate() {
        let message = match places.get_mut(lag as usize).map(|place| place.replace(value)) {
            Some(None) => continue,
            Some(Some(_)) => "An earlier row has this lag already.".to_owned(),
            None => format!("The last factor starts from lag {}. Beyond it, use the tail.", steps - 1),
        };
        return Err(Error::input(&format!("{list}.{row}.lag"), message));
    }
    Ok(places)
}
