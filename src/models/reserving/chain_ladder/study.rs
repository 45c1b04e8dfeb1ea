//! The triangle with the actuary's choices applied: its factors, their spreads and the projection.

use std::ops::Range;

use super::Inputs;
use super::selection::{Selection, TailUncertainty};
use super::timing::Period;
use crate::math::log10;
use crate::report::Refusal;
use crate::report::borrowed;
use crate::risk::reserving::{
    Bootstrap, Development, Link, Mack, Posterior, Projection, Spread, Triangle, tail_spread,
};
use crate::scenario::Error;

pub struct Study {
    pub triangle: Triangle,
    pub selection: Selection,
    pub period: Period,
    /// One for each step within the triangle.
    pub developments: Vec<Development>,
    /// The selected factor of each step. A tail is one more.
    pub factors: Vec<Result<f64, Refusal>>,
    pub spreads: Vec<Result<Spread, Refusal>>,
    projection: Result<Projection, Refusal>,
    posterior: Result<Posterior, Refusal>,
}

impl Study {
    pub fn new(inputs: &Inputs) -> Result<Self, Error> {
        let triangle = inputs.triangle.triangle("triangle")?;
        let selection = Selection::new(inputs, &triangle)?;
        let counts = |step, link: &Link| selection.counts(step, link);
        let developments = Development::of(&triangle, &counts, inputs.last_variance);
        let choices = developments.iter().zip(&selection.factors);
        let mut factors: Vec<_> = choices.map(|(step, own)| own.map_or(step.factor.clone(), Ok)).collect();
        let mut spreads: Vec<_> = developments.iter().map(Spread::of).collect();
        let mut priors = selection.priors.clone();
        if let Some(tail) = inputs.tail.factor(&factors) {
            let given = inputs.tail_uncertainty.map(TailUncertainty::spread);
            spreads.push(given.map_or_else(|| tail_spread(tail.clone()?, &factors, &spreads), Ok));
            factors.push(tail);
            priors.push(None);
        }
        let projection = Projection::new(&triangle, &factors);
        let posterior = borrowed(&projection).and_then(|projection| {
            Posterior::new(&triangle, Mack { projection, spreads: &spreads }, &priors)
        });
        let period = inputs.development_period;
        Ok(Self { triangle, selection, period, developments, factors, spreads, projection, posterior })
    }

    pub fn projection(&self) -> Result<&Projection, Refusal> {
        borrowed(&self.projection)
    }

    pub fn mack(&self) -> Result<Mack<'_>, Refusal> {
        Ok(Mack { projection: self.projection()?, spreads: &self.spreads })
    }

    pub fn posterior(&self) -> Result<&Posterior, Refusal> {
        borrowed(&self.posterior)
    }

    pub fn tail(&self) -> Option<Result<f64, Refusal>> {
        self.factors.get(self.developments.len()).cloned()
    }

    pub fn latest(&self, origins: Range<usize>) -> f64 {
        origins.map(|origin| self.triangle.latest(origin)).sum()
    }

    pub fn ultimate(&self, origins: Range<usize>) -> Result<f64, Refusal> {
        Ok(self.projection()?.ultimate(origins))
    }

    pub fn reserve(&self, origins: Range<usize>) -> Result<f64, Refusal> {
        Ok(self.projection()?.reserve(origins))
    }

    pub fn mack_error(&self, origins: Range<usize>) -> Result<f64, Refusal> {
        self.mack()?.error(origins)
    }

    /// The variance of each future year's claims development result. Periods are uncorrelated.
    pub fn yearly_variances(&self, origins: Range<usize>) -> Result<Vec<f64>, Refusal> {
        Ok(self.period.yearly(&self.mack()?.run_off(origins)?))
    }

    pub fn one_year_error(&self, origins: Range<usize>) -> Result<f64, Refusal> {
        Ok(self.yearly_variances(origins)?.first().map_or(0.0, |variance| variance.sqrt()))
    }

    pub fn bayesian_error(&self, origins: Range<usize>) -> Result<f64, Refusal> {
        self.posterior()?.error(origins)
    }

    pub fn bayesian_one_year_error(&self) -> Result<f64, Refusal> {
        if self.period != Period::Year {
            return Err(Refusal::because("its formula needs lags that are a year apart"));
        }
        self.posterior()?.next_period_error(self.triangle.origins())
    }

    pub fn bootstrap(&self) -> Result<Bootstrap, Refusal> {
        let projection = self.projection()?;
        let tail = self.spreads.get(self.developments.len()).cloned().transpose()?;
        let tail_error = tail.map_or(0.0, |spread| spread.factor_variance.sqrt());
        Bootstrap::new(&self.triangle, &self.developments, projection, tail_error)
    }

    /// Every link of the triangle with its step, whether it counts or not, origin by origin.
    pub fn links(&self) -> Vec<(usize, Link)> {
        let of_origin = |origin: usize| {
            let link = move |step| Some((step, Link::at(&self.triangle, origin, step)?));
            (0..self.developments.len()).filter_map(link)
        };
        self.triangle.origins().flat_map(of_origin).collect()
    }

    /// The rows of a table by origin, and then their total.
    pub fn rows(&self) -> Vec<(&str, Range<usize>)> {
        let single = self.triangle.origins().map(|origin| (self.triangle.name(origin), origin..origin + 1));
        single.chain([("Total", self.triangle.origins())]).collect()
    }

    /// The decimal places that give the largest amount five digits, unless the amounts are tiny.
    pub fn decimals(&self) -> Option<u8> {
        let places = 4.0 - log10(self.triangle.largest()).floor();
        (places <= 8.0).then_some(places.max(0.0) as u8)
    }
}
