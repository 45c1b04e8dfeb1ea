//! Three ways to fit ln m = a + b·k, with Σb = 1 and Σk = 0.

use super::{AgeLine, CLOSING_AGE, Experience};
use crate::math::singular::first_left_vector;
use crate::math::{dot, exp, ln};
use crate::report::Refusal;

/// The change in a log rate at which an iteration has settled.
const SETTLED: f64 = 1e-12;
const MOST_ROUNDS: usize = 5000;
/// Rounds times cells, which holds a fit that will not settle to a second or two.
const MOST_WORK: usize = 15_000_000;

#[derive(Clone)]
pub struct LeeCarter {
    /// a and b, by age.
    pub levels: Vec<f64>,
    pub sensitivities: Vec<f64>,
    /// k, by year.
    pub index: Vec<f64>,
}

/// The share of the log rates' variance over time that their first component explains.
pub fn variance_share(experience: &Experience) -> Result<f64, Refusal> {
    experience.require_deaths(0)?;
    Ok(LeeCarter::first_component(experience)?.1)
}

impl LeeCarter {
    pub fn by_singular_vectors(experience: &Experience) -> Result<Self, Refusal> {
        experience.require_deaths(0)?;
        Self::first_component(experience)?.0.normalised()
    }

    /// The same, with each k then moved until its year has the deaths that were observed.
    pub fn by_matching_deaths(experience: &Experience) -> Result<Self, Refusal> {
        let fit = Self::by_singular_vectors(experience)?;
        let matched = |year: usize| {
            let reason = || Refusal(format!("no value of k gives the deaths of {}", experience.years[year]));
            fit.matching_index(experience, year).ok_or_else(reason)
        };
        let index = (0..fit.index.len()).map(matched).collect::<Result<_, _>>()?;
        Self { index, ..fit }.normalised()
    }

    /// Poisson deaths, by Newton steps on a, k and b in turn.
    pub fn by_likelihood(experience: &Experience) -> Result<Self, Refusal> {
        check_for_deaths(experience)?;
        let (mut fit, _) = Self::first_component(experience)?;
        for _ in 0..MOST_ROUNDS.min(MOST_WORK / (fit.levels.len() * fit.index.len())) {
            let moves =
                [fit.step_levels(experience), fit.step_index(experience), fit.step_sensitivities(experience)];
            if !fit.levels.iter().chain(&fit.sensitivities).chain(&fit.index).all(|value| value.is_finite()) {
                break;
            }
            if moves.iter().all(|size| *size < SETTLED) {
                return fit.normalised();
            }
        }
        Err(Refusal::because("the likelihood does not settle on a maximum, as happens when deaths are few"))
    }

    pub fn rate(&self, age: usize, year: usize) -> f64 {
        exp(self.levels[age] + self.sensitivities[age] * self.index[year])
    }

    /// With a moved so that the last year's rates are the observed ones.
    pub fn starting_from_observed(&self, experience: &Experience) -> Result<Self, Refusal> {
        let last = self.index.len() - 1;
        experience.require_deaths(last)?;
        let level = |age: usize| ln(experience.rate(age, last)) - self.sensitivities[age] * self.index[last];
        Ok(Self { levels: (0..self.levels.len()).map(level).collect(), ..self.clone() })
    }

    /// A line for each age from `youngest_age` to the closing age.
    ///
    /// Above the last fitted age, ln m runs straight to zero at the plateau and stays there. So improvements
    /// fade out too, and ln m stays linear in k. Below the first, a goes on at its average slope.
    pub fn closed_lines(&self, experience: &Experience, youngest_age: u32, plateau_age: u32) -> Vec<AgeLine> {
        let (first_age, last_age, last) = (experience.ages[0], experience.last_age(), self.levels.len() - 1);
        let slope = ((self.levels[last] - self.levels[0]) / last as f64).max(0.0);
        let years_left = |age: u32| f64::from(plateau_age.saturating_sub(age));
        let line = |age: u32| {
            let nearest = (age.clamp(first_age, last_age) - first_age) as usize;
            let weight = if age > last_age { years_left(age) / years_left(last_age).max(1.0) } else { 1.0 };
            AgeLine {
                level: weight * self.levels[nearest] - slope * f64::from(first_age.saturating_sub(age)),
                loadings: [weight * self.sensitivities[nearest], 0.0],
            }
        };
        (youngest_age..=CLOSING_AGE).map(line).collect()
    }

    /// The fit with a b of unit length, and its share of the variance.
    fn first_component(experience: &Experience) -> Result<(Self, f64), Refusal> {
        let (years, mut levels, mut centred) = (0..experience.years.len(), Vec::new(), Vec::new());
        for age in 0..experience.ages.len() {
            let logs: Vec<f64> = years.clone().map(|year| ln(experience.starting_rate(age, year))).collect();
            let level = mean(&logs);
            centred.push(logs.iter().map(|log| log - level).collect::<Vec<f64>>());
            levels.push(level);
        }
        let variance: f64 = centred.iter().map(|row| dot(row, row)).sum();
        if variance < 1e-18 {
            return Err(Refusal::because("the death rates are the same in every year, so there is no trend"));
        }
        let sensitivities = first_left_vector(&centred);
        let along =
            |year: usize| centred.iter().zip(&sensitivities).map(|(row, weight)| row[year] * weight).sum();
        let index: Vec<f64> = years.map(along).collect();
        let share = (dot(&index, &index) / variance).min(1.0);
        Ok((Self { levels, sensitivities, index }, share))
    }

    fn normalised(mut self) -> Result<Self, Refusal> {
        let total: f64 = self.sensitivities.iter().sum();
        if total.abs() < 1e-4 * largest_size(&self.sensitivities) {
            return Err(Refusal::because(
                "rising and falling ages cancel, so b cannot be scaled to add to 1",
            ));
        }
        self.sensitivities.iter_mut().for_each(|sensitivity| *sensitivity /= total);
        self.index.iter_mut().for_each(|value| *value *= total);
        self.centre_index();
        Ok(self)
    }

    fn centre_index(&mut self) {
        let centre = mean(&self.index);
        self.index.iter_mut().for_each(|value| *value -= centre);
        for (level, sensitivity) in self.levels.iter_mut().zip(&self.sensitivities) {
            *level += sensitivity * centre;
        }
    }

    /// The log of the fitted deaths is convex in k. So from a point where it rises, Newton's method finds
    /// the root at which it rises, or passes the lowest point if there is none.
    fn matching_index(&self, experience: &Experience, year: usize) -> Option<f64> {
        let gap_and_slope = |index: f64| {
            let fitted = |age: usize| {
                experience.exposures[age][year] * exp(self.levels[age] + self.sensitivities[age] * index)
            };
            let deaths: Vec<f64> = (0..self.levels.len()).map(fitted).collect();
            let total: f64 = deaths.iter().sum();
            (ln(total / experience.deaths_in(year)), dot(&deaths, &self.sensitivities) / total)
        };
        let stride = 0.5 / largest_size(&self.sensitivities);
        let mut starts = (0..200).map(|strides| self.index[year] + f64::from(strides) * stride);
        let mut index =
            starts.find(|start| matches!(gap_and_slope(*start), (gap, slope) if gap > 0.0 && slope > 0.0))?;
        for _ in 0..200 {
            let (gap, slope) = Some(gap_and_slope(index)).filter(|(_, slope)| *slope > 0.0)?;
            index -= gap / slope;
            if gap.abs() < SETTLED {
                return Some(index);
            }
        }
        None
    }

    /// The observed and the fitted deaths in a cell.
    fn deaths(&self, experience: &Experience, age: usize, year: usize) -> (f64, f64) {
        (experience.deaths[age][year], experience.exposures[age][year] * self.rate(age, year))
    }

    /// Like the other steps, it returns the most by which a log rate moved.
    fn step_levels(&mut self, experience: &Experience) -> f64 {
        let ones = vec![1.0; self.index.len()];
        let step = |age| newton_step(&ones, &|year| self.deaths(experience, age, year));
        let steps: Vec<f64> = (0..self.levels.len()).map(step).collect();
        add_steps(&mut self.levels, &steps)
    }

    fn step_index(&mut self, experience: &Experience) -> f64 {
        let step = |year| newton_step(&self.sensitivities, &|age| self.deaths(experience, age, year));
        let steps: Vec<f64> = (0..self.index.len()).map(step).collect();
        let moved = add_steps(&mut self.index, &steps);
        self.centre_index();
        moved * largest_size(&self.sensitivities)
    }

    fn step_sensitivities(&mut self, experience: &Experience) -> f64 {
        let step = |age| newton_step(&self.index, &|year| self.deaths(experience, age, year));
        let steps: Vec<f64> = (0..self.levels.len()).map(step).collect();
        add_steps(&mut self.sensitivities, &steps) * largest_size(&self.index)
    }
}

/// An age or a year with no deaths at all would send its parameter to minus infinity.
fn check_for_deaths(experience: &Experience) -> Result<(), Refusal> {
    if let Some(age) = experience.deaths.iter().position(|by_year| largest_size(by_year) == 0.0) {
        return Err(Refusal(format!("there are no deaths at age {} in any year", experience.ages[age])));
    }
    match (0..experience.years.len()).find(|year| experience.deaths_in(*year) == 0.0) {
        Some(year) => Err(Refusal(format!("there are no deaths in {} at any age", experience.years[year]))),
        None => Ok(()),
    }
}

/// For a parameter that enters the log rates of some cells with these loadings. No log rate moves by more
/// than 1, so that a poor start cannot overshoot.
fn newton_step(loadings: &[f64], deaths: &dyn Fn(usize) -> (f64, f64)) -> f64 {
    let (mut slope, mut curvature) = (0.0, 0.0);
    for (cell, loading) in loadings.iter().enumerate() {
        let (observed, fitted) = deaths(cell);
        slope += loading * (observed - fitted);
        curvature += loading * loading * fitted;
    }
    slope / curvature.max(slope.abs() * largest_size(loadings))
}

fn add_steps(values: &mut [f64], steps: &[f64]) -> f64 {
    values.iter_mut().zip(steps).for_each(|(value, step)| *value += step);
    largest_size(steps)
}

fn largest_size(values: &[f64]) -> f64 {
    values.iter().fold(0.0, |largest, value| value.abs().max(largest))
}

fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}
