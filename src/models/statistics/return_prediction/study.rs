//! One model of the returns at a time, with its best bandwidth.

use std::ops::RangeInclusive;

use super::data::{Cases, History};
use super::inputs::{Inputs, Shape};
use super::smoothing::Smoother;
use crate::report::Unit::Number;
use crate::report::{Answer, Refusal};

const BANDWIDTHS: [f64; 12] = [1.0, 1.5, 2.0, 2.5, 3.0, 3.5, 4.0, 5.0, 6.0, 8.0, 12.0, f64::INFINITY];
/// An additive fit is some hundred times the work.
const ADDITIVE_BANDWIDTHS: [f64; 5] = [2.0, 3.0, 4.0, 6.0, f64::INFINITY];
pub const HORIZONS: usize = 6;

pub struct Study {
    pub history: History,
    pub shape: Shape,
    bandwidth: Option<f64>,
    /// The years that are scored.
    window: RangeInclusive<u32>,
}

/// A model with its bandwidth chosen.
pub struct Trial {
    pub cases: Cases,
    pub scored: Vec<usize>,
    pub smoother: Smoother,
    pub validated: f64,
    /// Every bandwidth that was tried, with its validated score.
    pub tried: Vec<(f64, Option<f64>)>,
}

impl Trial {
    pub fn classical(&self) -> Answer {
        self.smoother.known(self.smoother.classical(&self.cases, &self.scored))
    }

    pub fn bandwidth(&self) -> crate::report::Quantity {
        Number.of(self.smoother.bandwidth)
    }
}

impl Study {
    pub fn new(inputs: &Inputs, history: History) -> Self {
        let window = inputs.scored_from.unwrap_or(0)..=inputs.scored_until.unwrap_or(u32::MAX);
        Self { history, shape: inputs.shape, bandwidth: inputs.bandwidth, window }
    }

    pub fn trial(
        &self,
        predictors: &[usize],
        horizon: usize,
        start: usize,
        shape: Shape,
    ) -> Result<Trial, Refusal> {
        let cases = self.history.cases(predictors, horizon, start)?;
        let scored: Vec<usize> = (0..cases.responses.len())
            .filter(|case| self.window.contains(&(cases.first_year + *case as u32)))
            .collect();
        let shape = if shape == Shape::Additive && predictors.len() == 1 { Shape::Local } else { shape };
        let bandwidths = match (shape, &self.bandwidth) {
            (Shape::Linear, _) => &[f64::INFINITY][..],
            (_, Some(fixed)) => std::slice::from_ref(fixed),
            (Shape::Local, None) => &BANDWIDTHS,
            (Shape::Additive, None) => &ADDITIVE_BANDWIDTHS,
        };
        let tried: Vec<_> = bandwidths
            .iter()
            .map(|bandwidth| (*bandwidth, Smoother::of(shape, *bandwidth).validated(&cases, &scored)))
            .collect();
        let best = tried
            .iter()
            .filter_map(|(bandwidth, score)| Some((*bandwidth, (*score)?)))
            .max_by(|one, other| one.1.total_cmp(&other.1));
        let (bandwidth, validated) = best.ok_or_else(|| {
            Refusal::because("some year has too few others near it, or two predictors repeat each other")
        })?;
        Ok(Trial { cases, scored, smoother: Smoother::of(shape, bandwidth), validated, tried })
    }

    /// The linear model and the scenario's own, at each horizon from 1.
    pub fn by_horizon(&self) -> Vec<[Result<Trial, Refusal>; 2]> {
        let chosen = &self.history.chosen;
        let both = |horizon: usize| {
            [Shape::Linear, self.shape]
                .map(|shape| self.trial(chosen, horizon, self.history.start(chosen), shape))
        };
        (1..=HORIZONS).map(both).collect()
    }
}
