//! Two ways to fit logit q = A₁ + A₂·age in each year, where q = 1 − exp(−m).

use super::random_walk::weighted;
use super::{AgeLine, Experience, Factors, Link};
use crate::math::fitting::least_squares;
use crate::math::{exp, expm1, ln, ln1p};
use crate::report::Refusal;

const MOST_STEPS: u32 = 200;

/// The age is not centred.
pub fn line_at(age: u32) -> AgeLine {
    AgeLine { level: 0.0, loadings: [1.0, f64::from(age)] }
}

/// The central death rate m.
pub fn rate(factors: Factors, age: u32) -> f64 {
    ln1p(exp(logit(factors, age)))
}

fn logit(factors: Factors, age: u32) -> f64 {
    weighted(line_at(age).loadings, factors)
}

pub fn by_least_squares(experience: &Experience) -> Result<Vec<Factors>, Refusal> {
    experience.require_deaths(0)?;
    each_year(experience, line_of_logits)
}

/// Poisson deaths.
pub fn by_likelihood(experience: &Experience) -> Result<Vec<Factors>, Refusal> {
    each_year(experience, most_likely_line)
}

fn each_year(
    experience: &Experience,
    fit: fn(&Experience, usize) -> Option<Factors>,
) -> Result<Vec<Factors>, Refusal> {
    let fitted = |(year, date): (usize, &u32)| {
        fit(experience, year)
            .ok_or_else(|| Refusal(format!("no line fits best in {date}, as happens when deaths are few")))
    };
    experience.years.iter().enumerate().map(fitted).collect()
}

/// The weighted regression on age of a value at each age, which is given with its weight.
fn regression(ages: &[u32], point: &dyn Fn(usize) -> (f64, f64)) -> Option<Factors> {
    let (mut columns, mut target) = ([Vec::new(), Vec::new()], Vec::new());
    for (place, &age) in ages.iter().enumerate() {
        let (value, weight) = point(place);
        columns[0].push(weight.sqrt());
        columns[1].push(weight.sqrt() * f64::from(age));
        target.push(weight.sqrt() * value);
    }
    let line: Factors = least_squares(&columns, &target)?.try_into().ok()?;
    line.iter().all(|factor| factor.is_finite()).then_some(line)
}

fn line_of_logits(experience: &Experience, year: usize) -> Option<Factors> {
    regression(&experience.ages, &|age| (ln(expm1(experience.starting_rate(age, year))), 1.0))
}

/// Newton's method on a concave likelihood, with no logit moving by more than 1 in a step.
fn most_likely_line(experience: &Experience, year: usize) -> Option<Factors> {
    let (ages, mut line) = (&experience.ages, line_of_logits(experience, year)?);
    for _ in 0..MOST_STEPS {
        let step = regression(ages, &|age| {
            let (deaths, exposure) = (experience.deaths[age][year], experience.exposures[age][year]);
            let (slope, curvature) = derivatives(logit(line, ages[age]), deaths, exposure);
            (slope / curvature, curvature)
        })?;
        let size = logit(step, ages[0]).abs().max(logit(step, experience.last_age()).abs());
        line = [0, 1].map(|factor| line[factor] + step[factor] / size.max(1.0));
        if size < 1e-11 {
            return Some(line);
        }
    }
    None
}

/// The first derivative of a cell's log likelihood in its logit, and minus the second.
fn derivatives(logit: f64, deaths: f64, exposure: f64) -> (f64, f64) {
    // The derivative of m is q, and that of q is q(1 − q).
    let (rate, probability) = (ln1p(exp(logit)), Link::LogitProbability.probability(logit));
    let (ratio, rest) = (probability / rate, 1.0 - probability);
    (deaths * ratio - exposure * probability, deaths * ratio * (ratio - rest) + exposure * probability * rest)
}
