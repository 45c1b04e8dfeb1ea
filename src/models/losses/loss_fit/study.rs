//! Every chosen family fitted to the losses, and ranked.

use std::cell::OnceCell;
use std::mem::discriminant;

use super::Inputs;
use crate::math::ln;
use crate::report::format::brief;
use crate::report::{Answer, Estimate, Refusal};
use crate::risk::fit::{Claim, Estimator, Family, Fit, Fitter, Law, Limit, Observations, Statistic};
use crate::scenario::Error;

pub struct Study {
    pub data: Observations,
    pub estimator: Estimator,
    /// The chance that a loss exceeds the quantile.
    pub tail: f64,
    /// The best first, and any given law last.
    pub candidates: Vec<Candidate>,
    pub failures: Vec<(Family, Refusal)>,
}

pub struct Candidate {
    /// `None` for the given law.
    pub family: Option<Family>,
    pub fit: Fit,
    log_likelihood: f64,
    distances: OnceCell<[f64; 4]>,
}

impl Study {
    pub fn new(inputs: &Inputs, claims: Vec<Claim>) -> Result<Self, Error> {
        let (families, given) = (inputs.families.chosen(), given_law(inputs)?);
        if families.is_empty() && given.is_none() {
            return Err(Error::input("families", "Choose at least one family."));
        }
        let unusable = |refusal: Refusal| refusal.blame("losses", "These cannot be fitted");
        let (data, estimator) = (Observations::new(claims).map_err(unusable)?, inputs.estimator.into());
        check_estimator(estimator, &data)?;
        let (mut candidates, mut failures) = (Vec::new(), Vec::new());
        let fitter = Fitter::new(&data, estimator);
        for family in families {
            match fitter.fit(family) {
                Ok(fit) => candidates.push(Candidate::new(Some(family), fit, &data)),
                Err(refusal) => failures.push((family, refusal)),
            }
        }
        let mut study = Self { data, estimator, tail: 1.0 - inputs.level, candidates: Vec::new(), failures };
        // A family that has only reached another's law goes after it.
        candidates.sort_by(|a, b| {
            study
                .misfit(a)
                .total_cmp(&study.misfit(b))
                .then(a.fit.limit.is_some().cmp(&b.fit.limit.is_some()))
        });
        candidates.extend(given.map(|law| Candidate::new(None, Fit::exact(law), &study.data)));
        study.candidates = candidates;
        Ok(study)
    }

    pub fn best(&self) -> Result<&Candidate, Refusal> {
        self.candidates.first().ok_or_else(|| Refusal::because("no family has a fit"))
    }

    /// The candidates, less the limits that repeat a better one's law.
    pub fn distinct(&self) -> Vec<&Candidate> {
        let mut distinct: Vec<&Candidate> = Vec::new();
        for candidate in &self.candidates {
            if !distinct.iter().any(|earlier| candidate.repeats(earlier)) {
                distinct.push(candidate);
            }
        }
        distinct
    }

    /// The statistic whose test gives the verdict.
    pub fn test(&self) -> Statistic {
        match self.estimator {
            Estimator::Distance(statistic) => statistic,
            _ if self.best().is_ok_and(|best| self.can_test(best, Statistic::AndersonDarling).is_err()) => {
                Statistic::CramerVonMises
            }
            _ => Statistic::AndersonDarling,
        }
    }

    /// What the families are ranked by.
    pub fn criterion(&self) -> &'static str {
        if self.estimator == Estimator::Likelihood { "AIC" } else { self.test().symbol() }
    }

    fn misfit(&self, candidate: &Candidate) -> f64 {
        match self.estimator {
            Estimator::Likelihood => candidate.parameter_count() - candidate.log_likelihood,
            _ => candidate.distances(&self.data)[self.test() as usize],
        }
    }

    /// Of the losses that reach the lowest deductible, as are the next two.
    pub fn mean(&self, law: &Law) -> Result<f64, Refusal> {
        Ok(self.data.threshold + law.layers().mean(self.data.threshold, f64::INFINITY)?)
    }

    pub fn standard_deviation(&self, law: &Law) -> Result<f64, Refusal> {
        law.layers().standard_deviation(self.data.threshold)
    }

    pub fn quantile(&self, law: &Law) -> Result<f64, Refusal> {
        Ok(self.data.threshold + law.excess_quantile(self.tail, self.data.threshold)?)
    }

    pub fn log_likelihood(&self, candidate: &Candidate) -> Answer {
        let value = candidate.log_likelihood;
        if !value.is_finite() {
            return Err(Refusal::because("the law gives some of the losses no chance"));
        }
        // At its own maximum the likelihood is level, so the search's error hardly moves it.
        let slope = if self.estimator == Estimator::Likelihood { 1e-3 } else { 3.0 };
        Ok(within(value, candidate.fit.precision * slope * self.data.count()))
    }

    /// AIC and BIC.
    pub fn information_criteria(&self, candidate: &Candidate) -> [Answer; 2] {
        let penalised = |penalty: f64, found: Estimate| {
            found.map(|log_likelihood| penalty * candidate.parameter_count() - 2.0 * log_likelihood)
        };
        [2.0, ln(self.data.count())].map(|penalty| Ok(penalised(penalty, self.log_likelihood(candidate)?)))
    }

    pub fn distance(&self, candidate: &Candidate, statistic: Statistic) -> Estimate {
        let value = candidate.distances(&self.data)[statistic as usize];
        // A sum of squared gaps moves by at most twice its root times the move in the gaps.
        let slope = if statistic.is_quadratic() { 2.0 * (self.data.count() * value).sqrt() } else { 1.0 };
        within(value, candidate.fit.precision * slope)
    }

    /// A loss at the very start of a law makes A² infinite, however well the rest fit.
    pub fn can_test(&self, candidate: &Candidate, statistic: Statistic) -> Result<(), Refusal> {
        let starts_at_a_loss = self.estimator == Estimator::Likelihood
            && candidate.fit.limit == Some(Limit::SinglePareto)
            && candidate.distances(&self.data)[statistic as usize].is_infinite();
        match statistic {
            Statistic::AndersonDarling if self.data.empirical().touches_start() => {
                Err(Refusal::because("a loss equals the threshold, so A² is infinite for every law"))
            }
            _ if starts_at_a_loss => {
                Err(Refusal::because("the law starts at the smallest loss, so A² is infinite"))
            }
            _ => Ok(()),
        }
    }
}

fn within(value: f64, error: f64) -> Estimate {
    if error > 0.0 && value.is_finite() { Estimate::numerical(value, error) } else { value.into() }
}

fn given_law(inputs: &Inputs) -> Result<Option<Law>, Error> {
    let Some(input) = &inputs.given_severity else { return Ok(None) };
    input.law("given_severity")?;
    let message = "Only a law of a fitted family can be compared, and a mixture may have two exponentials.";
    Law::of_input(input).map(Some).ok_or_else(|| Error::input("given_severity", message))
}

fn check_estimator(estimator: Estimator, data: &Observations) -> Result<(), Error> {
    let obstacle = match estimator {
        Estimator::Moments if !data.is_complete() => "Moments cannot allow for deductibles or limits",
        Estimator::Distance(Statistic::AndersonDarling) if data.empirical().touches_start() => {
            "A loss equals the threshold or lowest deductible, which makes A² infinite for every law"
        }
        _ => return Ok(()),
    };
    Err(Error::input("estimator", format!("{obstacle}. Maximum likelihood suits these losses.")))
}

impl Candidate {
    fn new(family: Option<Family>, fit: Fit, data: &Observations) -> Self {
        Self { family, log_likelihood: fit.law.log_likelihood(data), fit, distances: OnceCell::new() }
    }

    pub fn distances(&self, data: &Observations) -> [f64; 4] {
        *self.distances.get_or_init(|| self.fit.law.distances(data.empirical()))
    }

    /// A limit counts as its family does, since the search had that much freedom.
    fn parameter_count(&self) -> f64 {
        self.family.map_or(0, Family::parameter_count) as f64
    }

    fn repeats(&self, other: &Self) -> bool {
        let is_alike = discriminant(&self.fit.law) == discriminant(&other.fit.law);
        self.fit.limit.is_some() && is_alike && self.log_likelihood == other.log_likelihood
    }

    /// The start of the names of its figures.
    pub fn key(&self) -> String {
        let suffix = if self.fit.limit.is_some() { "_limit" } else { "" };
        format!("{}{suffix}", self.family.map_or("given", Family::key))
    }

    pub fn title(&self) -> String {
        let suffix = if self.fit.limit.is_some() { " at its limit" } else { "" };
        format!("{}{suffix}", self.family.map_or("Given law", Family::title))
    }

    /// The law in a sentence: `Pareto (shape α 1.625, scale 0.5315)`.
    pub fn described(&self) -> String {
        let noun = match self.fit.limit {
            Some(Limit::SinglePareto) => "single-parameter Pareto",
            Some(Limit::Family(family)) => family.noun(),
            None => self.family.map_or("given law", Family::noun),
        };
        let parameters = self.fit.law.parameters().into_iter();
        let written: Vec<String> =
            parameters.map(|own| format!("{} {}", own.label, brief(own.value, own.unit))).collect();
        format!("{noun} ({})", written.join(", "))
    }
}
