//! The model at one power: its reserves, their errors, and its likelihood.

use std::ops::Range;

use super::inputs::Dispersion;
use super::payments::Payments;
use crate::math::minimum::of_smooth;
use crate::math::{exp, ln, pow};
use crate::report::Refusal;
use crate::risk::tweedie::Tweedie;
use crate::stats::glm::unit_deviance;
use crate::stats::two_way::{Entry, TwoWay};

/// Without counts, the likelihood is a series for each cell, and too slow beyond so many.
const MOST_SERIES_CELLS: usize = 1500;

#[derive(Clone)]
pub struct Fit {
    pub table: TwoWay,
    pub power: f64,
}

/// The two parts of a squared prediction error.
#[derive(Clone, Copy)]
pub struct Variances {
    pub process: f64,
    pub estimation: f64,
}

impl Variances {
    pub fn total(self) -> f64 {
        self.process + self.estimation
    }
}

/// The dispersion that makes the likelihood greatest, and its logarithm there.
#[derive(Clone, Copy)]
pub struct Profile {
    pub dispersion: f64,
    pub ln_likelihood: f64,
}

impl Fit {
    pub fn new(payments: &Payments, power: f64) -> Result<Self, Refusal> {
        payments.check(power)?;
        Ok(Self { table: TwoWay::fit(&payments.entries, payments.size(), power)?, power })
    }

    /// In money.
    pub fn expected(&self, payments: &Payments, (origin, lag): (usize, usize)) -> f64 {
        payments.volumes[origin] * self.table.mean(origin, lag)
    }

    pub fn reserve(&self, payments: &Payments, origins: Range<usize>) -> f64 {
        let cells = payments.future().filter(|(origin, _)| origins.contains(origin));
        cells.map(|cell| self.expected(payments, cell)).sum()
    }

    pub fn variances(&self, payments: &Payments, origins: Range<usize>, dispersion: f64) -> Variances {
        let (mut process, mut slopes) = (0.0, Vec::new());
        for (origin, lag) in payments.future().filter(|(origin, _)| origins.contains(origin)) {
            let (mean, volume) = (self.table.mean(origin, lag), payments.volumes[origin]);
            process += volume * pow(mean, self.power);
            slopes.extend(
                self.table.terms(origin, lag).into_iter().flatten().map(|(place, _)| (place, volume * mean)),
            );
        }
        Variances { process: dispersion * process, estimation: dispersion * self.table.glm.variance(slopes) }
    }

    pub fn dispersion(&self, payments: &Payments, method: Dispersion) -> Result<f64, Refusal> {
        let glm = &self.table.glm;
        match method {
            Dispersion::Deviance => Ok(glm.deviance / glm.freedom()?),
            Dispersion::Pearson => Ok(glm.pearson / glm.freedom()?),
            Dispersion::Likelihood => Ok(self.profile(payments, self.power)?.dispersion),
        }
    }

    pub fn cells(&self) -> impl Iterator<Item = (&Entry, f64)> {
        self.table.entries.iter().zip(self.table.glm.means.iter().copied())
    }

    /// At any power, with the means held where they are.
    pub fn profile(&self, payments: &Payments, power: f64) -> Result<Profile, Refusal> {
        if power <= 1.0 || power >= 2.0 {
            return Err(Refusal::because("the likelihood needs a power strictly between 1 and 2"));
        }
        match &payments.counts {
            Some(counts) => Ok(self.profile_with_counts(&|entry| counts[entry.row][entry.column], power)),
            None => self.profile_by_series(power),
        }
    }

    fn ln_likelihood(&self, dispersion: f64, power: f64, of_cell: &dyn Fn(Tweedie, &Entry) -> f64) -> f64 {
        let law = |entry: &Entry, mean: f64| Tweedie { mean, dispersion: dispersion / entry.weight, power };
        self.cells().map(|(entry, mean)| of_cell(law(entry, mean), entry)).sum()
    }

    fn profile_with_counts(&self, count: &dyn Fn(&Entry) -> f64, power: f64) -> Profile {
        let spent = |(entry, mean): (&Entry, f64)| {
            entry.weight * pow(mean, 1.0 - power) * (entry.response / (power - 1.0) + mean / (2.0 - power))
        };
        let counts: f64 = self.table.entries.iter().map(count).sum();
        let dispersion = self.cells().map(spent).sum::<f64>() / ((1.0 + Tweedie::shape(power)) * counts);
        let of_cell = |law: Tweedie, entry: &Entry| law.ln_joint(entry.response, count(entry));
        Profile { dispersion, ln_likelihood: self.ln_likelihood(dispersion, power, &of_cell) }
    }

    fn profile_by_series(&self, power: f64) -> Result<Profile, Refusal> {
        self.table.glm.freedom()?;
        let cells = self.table.entries.len();
        if cells > MOST_SERIES_CELLS {
            return Err(Refusal::because("without counts, the likelihood is found for at most 1,500 cells"));
        }
        let squares =
            |(entry, mean): (&Entry, f64)| entry.weight * unit_deviance(entry.response, mean, power);
        let misfit = |(entry, mean): (&Entry, f64)| (entry.response / mean - 1.0).abs();
        if self.cells().map(misfit).fold(0.0, f64::max) < 1e-5 {
            return Err(Refusal::because(
                "the model fits these payments exactly, which leaves no likelihood",
            ));
        }
        let guess = ln(self.cells().map(squares).sum::<f64>() / cells as f64);
        let of_cell = |law: Tweedie, entry: &Entry| law.ln_density(entry.response);
        let loss = |ln_dispersion: f64| -self.ln_likelihood(exp(ln_dispersion), power, &of_cell);
        let best = of_smooth(&loss, (guess - 3.0, guess + 2.0), 1e-7);
        let lost = || Refusal::because("the payments are too far apart for the likelihood");
        best.value
            .is_finite()
            .then(|| Profile { dispersion: exp(best.place), ln_likelihood: -best.value })
            .ok_or_else(lost)
    }
}
