//! The data, the fit and its projection.

use super::inputs::{Inputs, Method};
use crate::life::projection::lee_carter::LeeCarter;
use crate::life::projection::{
    Experience, Factors, Forecast, Link, Observations, RandomWalk, Uncertainty, YOUNGEST_AGE,
};
use crate::math::exp;
use crate::models::mortality::diagnostics::no_fit;
use crate::models::mortality::outlook::Outlook;
use crate::report::Refusal;
use crate::scenario::Error;

/// Two changes are the fewest that give a standard deviation.
const LEAST_YEARS: u32 = 3;

pub struct Study<'a> {
    pub inputs: &'a Inputs,
    pub data: Observations,
    pub experience: Experience,
    pub fit: LeeCarter,
    pub outlook: Outlook,
}

impl Method {
    pub const ALL: [Self; 3] = [Self::Svd, Self::DeathsMatched, Self::Poisson];

    pub fn name(self) -> &'static str {
        match self {
            Self::Svd => "Singular value decomposition",
            Self::DeathsMatched => "Deaths matched",
            Self::Poisson => "Poisson likelihood",
        }
    }

    pub fn fit(self, experience: &Experience) -> Result<LeeCarter, Refusal> {
        match self {
            Self::Svd => LeeCarter::by_singular_vectors(experience),
            Self::DeathsMatched => LeeCarter::by_matching_deaths(experience),
            Self::Poisson => LeeCarter::by_likelihood(experience),
        }
    }
}

pub fn factors(fit: &LeeCarter) -> Vec<Factors> {
    fit.index.iter().map(|index| [*index, 0.0]).collect()
}

impl Inputs {
    pub(super) fn outlook(
        &self,
        experience: &Experience,
        fit: &LeeCarter,
        method: Method,
    ) -> Result<Outlook, Refusal> {
        let start = if self.start_from_observed { &fit.starting_from_observed(experience)? } else { fit };
        let uncertainty = if self.drift_uncertainty { Uncertainty::Drift } else { Uncertainty::None };
        let first_age = experience.ages[0].min(YOUNGEST_AGE);
        let forecast = Forecast {
            first_age,
            lines: start.closed_lines(experience, first_age, self.plateau_age),
            link: Link::LogRate,
            walk: RandomWalk::fit(&experience.years, &factors(fit), 1.0, uncertainty),
            is_iterated: method != Method::Svd,
        };
        let age = self.age.clamp(experience.ages[0], experience.last_age());
        Ok(Outlook { forecast, age, horizon: self.horizon, interest_rate: self.interest_rate })
    }
}

impl<'a> Study<'a> {
    pub fn new(inputs: &'a Inputs) -> Result<Self, Error> {
        let data = inputs.mortality.observations("mortality")?;
        let experience = inputs.window.window(LEAST_YEARS).select(&data)?;
        let fit = inputs
            .method
            .fit(&experience)
            .map_err(|refusal| no_fit(refusal, inputs.method == Method::Poisson))?;
        let outlook = inputs
            .outlook(&experience, &fit, inputs.method)
            .map_err(|refusal| refusal.blame("start_from_observed", "The projection cannot start there"))?;
        Ok(Self { inputs, data, experience, fit, outlook })
    }

    pub fn walk(&self) -> &RandomWalk {
        &self.outlook.forecast.walk
    }

    /// The central death rate in the last fitted year or a later one, at a normal score.
    pub fn projected_rate(&self, age: u32, year: u32, score: f64) -> f64 {
        exp(self.outlook.forecast.linked_quantile(age, year - self.walk().last_year, score))
    }

    /// From the last fitted year to the horizon.
    pub fn future(&self) -> Vec<u32> {
        (self.walk().last_year..=self.outlook.last_year()).collect()
    }

    /// The fitted ages whose rates the trend raises.
    pub fn worsening_ages(&self) -> usize {
        self.fit.sensitivities.iter().filter(|sensitivity| *sensitivity * self.walk().drift[0] > 0.0).count()
    }

    /// Observed over projected deaths at the fitted ages, if the data go on after the fit.
    pub fn later_deaths_ratio(&self) -> Option<f64> {
        let (mut observed, mut projected) = (0.0, 0.0);
        let is_wanted = |year: &u32| !self.experience.excluded_years.contains(year);
        for year in self.future().into_iter().skip(1).filter(is_wanted) {
            for (age, cell) in
                self.experience.ages.iter().filter_map(|&age| Some((age, self.data.cell(year, age)?)))
            {
                observed += cell.deaths;
                projected += cell.exposure * self.projected_rate(age, year, 0.0);
            }
        }
        (projected > 0.0).then(|| observed / projected)
    }
}
