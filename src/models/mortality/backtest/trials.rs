//! Fits to earlier years, scored on later ones.

use std::ops::RangeInclusive;

use super::fits::{Contender, Fit, probability_of};
use super::inputs::{Design, Inputs, LEAST_YEARS};
use crate::life::projection::{Experience, Uncertainty};
use crate::math::ln;
use crate::math::special::normal_upper_quantile;
use crate::models::mortality::diagnostics::check_cells;
use crate::report::{Refusal, borrowed};
use crate::scenario::Error;
use crate::stats::sample::deviation;

pub struct Study<'a> {
    pub inputs: &'a Inputs,
    pub data: Experience,
    /// The years in each fit, which leave at least one to test.
    pub window: u32,
    pub trials: Vec<Trial>,
}

pub struct Trial {
    /// All that the fits have seen.
    pub past: Experience,
    /// Places among the data's years.
    pub tested: Vec<usize>,
    pub fits: [Result<Fit, Refusal>; 3],
}

/// Over some cells.
pub struct Score {
    pub cells: usize,
    pub error: f64,
    pub log_error: f64,
    pub ratio: f64,
    pub inside: usize,
}

impl<'a> Study<'a> {
    pub fn new(inputs: &'a Inputs) -> Result<Self, Error> {
        let data =
            inputs.cells.window(LEAST_YEARS + 1).select(&inputs.mortality.observations("mortality")?)?;
        check_cells(&data, true)?;
        let longest = data.last_year() - data.years[0];
        let mut study = Self { inputs, data, window: inputs.window.min(longest), trials: Vec::new() };
        study.trials = study.trials_of(inputs.design);
        if study.trials.is_empty() {
            return Err(Error::input(
                "excluded_years",
                format!("A fit needs {LEAST_YEARS} years that are not left out."),
            ));
        }
        Ok(study)
    }

    pub fn trials_of(&self, design: Design) -> Vec<Trial> {
        let (window, last) = (self.window, self.data.last_year());
        let stride = match design {
            Design::Fixed => usize::MAX,
            Design::Jumping { jump } => jump as usize,
            Design::Rolling => 1,
        };
        let trial = |start: u32| {
            let next = start + window;
            let tested = match design {
                Design::Fixed => next..=last,
                Design::Jumping { jump } => next..=next + jump - 1,
                Design::Rolling => last..=last,
            };
            self.trial(start..=next - 1, tested)
        };
        (self.data.years[0]..=last - window).step_by(stride).filter_map(trial).collect()
    }

    /// `None` if the years that are left out leave too little.
    fn trial(&self, fitted: RangeInclusive<u32>, tested: RangeInclusive<u32>) -> Option<Trial> {
        let past = Some(self.data.within(&fitted)).filter(|past| past.years.len() >= LEAST_YEARS as usize)?;
        let tested: Vec<usize> = tested.filter_map(|year| self.data.place_of(year)).collect();
        let uncertainty = if self.inputs.drift_error { Uncertainty::Drift } else { Uncertainty::None };
        let fits = Contender::ALL.map(|contender| Fit::new(contender, &past, uncertainty));
        (!tested.is_empty()).then_some(Trial { past, tested, fits })
    }

    pub fn observed(&self, age: usize, year: usize) -> f64 {
        probability_of(self.data.rate(age, year))
    }

    /// The low end, the median and the high end, by places in the data.
    pub fn forecast(&self, fit: &Fit, age: usize, year: usize) -> [f64; 3] {
        let score = normal_upper_quantile((1.0 - self.inputs.level) / 2.0);
        fit.forecast(
            age,
            self.data.years[year],
            score,
            self.inputs.poisson_error.then(|| self.data.exposures[age][year]),
        )
    }

    pub fn score(&self, trials: &[Trial], contender: Contender) -> Result<Score, Refusal> {
        let mut sums = Score { cells: 0, error: 0.0, log_error: 0.0, ratio: 0.0, inside: 0 };
        for trial in trials {
            let fit = borrowed(&trial.fits[contender as usize])?;
            for (age, &year) in
                (0..self.data.ages.len()).flat_map(|age| trial.tested.iter().map(move |year| (age, year)))
            {
                let ([low, median, high], observed) =
                    (self.forecast(fit, age, year), self.observed(age, year));
                let log_ratio = ln(median.max(f64::MIN_POSITIVE) / observed);
                sums.cells += 1;
                sums.error += (median - observed) * (median - observed);
                sums.log_error += log_ratio * log_ratio;
                sums.ratio += median / observed;
                // An interval of no width must still hold a forecast that is right.
                sums.inside += usize::from((low * (1.0 - 1e-9)..=high * (1.0 + 1e-9)).contains(&observed));
            }
        }
        let cells = sums.cells as f64;
        Ok(Score {
            error: (sums.error / cells).sqrt(),
            log_error: (sums.log_error / cells).sqrt(),
            ratio: sums.ratio / cells,
            ..sums
        })
    }

    /// The nearest fitted age to each that is to be charted, as a place.
    pub fn charted(&self) -> Vec<usize> {
        let (first, last) = (self.data.ages[0], self.data.last_age());
        self.inputs.chart_ages.iter().map(|age| (age.0.clamp(first, last) - first) as usize).collect()
    }
}

impl Score {
    pub fn coverage(&self) -> f64 {
        self.inside as f64 / self.cells as f64
    }
}

impl Trial {
    /// Λ²: the share of an age's variance over the fitted years that a model explains. It can be negative.
    pub fn explained(&self, contender: Contender, age: usize) -> Option<f64> {
        let fit = self.fits[contender as usize].as_ref().ok()?;
        let observed: Vec<f64> =
            (0..self.past.years.len()).map(|year| probability_of(self.past.rate(age, year))).collect();
        let misses: Vec<f64> =
            observed.iter().enumerate().map(|(year, seen)| seen - fit.fitted(age, year)).collect();
        let share = deviation(&misses) / deviation(&observed);
        (deviation(&observed) > 1e-12 * observed[0]).then_some(1.0 - share * share)
    }

    pub fn fitted_years(&self) -> String {
        format!("{} to {}", self.past.years[0], self.past.last_year())
    }
}
