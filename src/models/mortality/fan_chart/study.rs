//! The factors, fitted or typed, and their projection.

use super::inputs::{Inputs, Method, Parameters};
use crate::life::projection::cairns_blake_dowd::{by_least_squares, by_likelihood, line_at, rate};
use crate::life::projection::{Experience, Factors, Forecast, Link, RandomWalk, Uncertainty, YOUNGEST_AGE};
use crate::models::mortality::diagnostics::no_fit;
use crate::models::mortality::outlook::{Outlook, check_reach};
use crate::scenario::Error;

/// With fewer, the Student t of uncertain parameters has no mean.
const LEAST_YEARS: u32 = 5;
/// The oldest cohort reaches this age at the longest horizon.
const OLDEST_AGE: u32 = 200;

pub struct Study {
    pub outlook: Outlook,
    /// Typed parameters have none.
    pub fit: Option<Fit>,
}

pub struct Fit {
    pub experience: Experience,
    /// By fitted year.
    pub factors: Vec<Factors>,
}

impl Fit {
    fn new(inputs: &Inputs) -> Result<Self, Error> {
        let data = inputs.mortality.observations("mortality")?;
        let experience = inputs.window.window(LEAST_YEARS).select(&data)?;
        check_reach(experience.last_age()).map_err(|refusal| refusal.blame("last_age", "Too young"))?;
        let is_poisson = inputs.method == Method::Poisson;
        let found = if is_poisson { by_likelihood(&experience) } else { by_least_squares(&experience) };
        let factors = found.map_err(|refusal| no_fit(refusal, is_poisson))?;
        Ok(Self { experience, factors })
    }

    /// The central death rate in a cell.
    pub fn rate(&self, age: usize, year: usize) -> f64 {
        rate(self.factors[year], self.experience.ages[age])
    }
}

impl Parameters {
    fn walk(self, uncertainty: Uncertainty) -> Result<RandomWalk, Error> {
        let most = (self.level_variance * self.slope_variance).sqrt();
        if self.covariance.abs() > most * (1.0 + 1e-12) {
            let message = format!("Must lie within ±{most:.6e}, or the correlation would be beyond ±1.");
            return Err(Error::input("parameters.covariance", message));
        }
        Ok(RandomWalk {
            last_year: self.year,
            last: [self.level, self.slope],
            drift: [self.level_drift, self.slope_drift],
            covariance: [[self.level_variance, self.covariance], [self.covariance, self.slope_variance]],
            changes: f64::from(self.changes),
            span: f64::from(self.changes),
            uncertainty,
        })
    }
}

fn uncertainty(is_allowed_for: bool) -> Uncertainty {
    if is_allowed_for { Uncertainty::DriftAndCovariance } else { Uncertainty::None }
}

impl Study {
    pub fn new(inputs: &Inputs) -> Result<Self, Error> {
        let Inputs { cohort_age: age, horizon, interest_rate, .. } = *inputs;
        if inputs.target_age < age {
            return Err(Error::input("target_age", format!("Must be at least the cohort's age, {age}.")));
        }
        let uncertainty = uncertainty(inputs.parameter_uncertainty);
        let (walk, fit) = match inputs.parameters {
            Some(parameters) => (parameters.walk(uncertainty)?, None),
            None => {
                let fit = Fit::new(inputs)?;
                (RandomWalk::fit(&fit.experience.years, &fit.factors, 0.0, uncertainty), Some(fit))
            }
        };
        let first_age = fit.as_ref().map_or(age, |fit| fit.experience.ages[0].min(age)).min(YOUNGEST_AGE);
        let forecast = Forecast {
            first_age,
            lines: (first_age..=OLDEST_AGE).map(line_at).collect(),
            link: Link::LogitProbability,
            walk,
            is_iterated: fit.is_some() && inputs.method == Method::Poisson,
        };
        Ok(Self { outlook: Outlook { forecast, age, horizon, interest_rate }, fit })
    }

    pub fn is_uncertain(&self) -> bool {
        self.outlook.forecast.walk.uncertainty != Uncertainty::None
    }

    /// The forecast with or without the error in its parameters.
    pub fn variant(&self, is_uncertain: bool) -> Forecast {
        let forecast = &self.outlook.forecast;
        Forecast {
            walk: RandomWalk { uncertainty: uncertainty(is_uncertain), ..forecast.walk },
            ..forecast.clone()
        }
    }
}

/// The probability of death at an age, for the cohort that has `cohort_age` in the first projected year.
pub fn cohort_quantile(forecast: &Forecast, cohort_age: u32, age: u32, score: f64) -> f64 {
    forecast.probability_quantile(age, age - cohort_age + 1, score)
}

pub fn variant_name(is_uncertain: bool) -> &'static str {
    if is_uncertain { "uncertain parameters" } else { "known parameters" }
}
