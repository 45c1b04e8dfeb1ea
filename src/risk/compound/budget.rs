//! Distributions for a check or a chart, where a wide stated error is better than a long wait.

use super::grids::FIRST_POINTS;
use super::{Distribution, MAX_POINTS, Method, Total};
use crate::report::Refusal;

/// How fine a grid may become. It may always have about two points for each expected claim.
#[derive(Clone, Copy)]
pub enum Budget {
    Figure = 1 << 16,
    Chart = 1 << 14,
}

impl Total {
    /// A distribution that gives each of the rising `levels` to a relative `tolerance`, if the budget allows.
    pub fn quantiles_within(
        &self,
        levels: &[f64],
        tolerance: f64,
        budget: Budget,
    ) -> Result<Distribution, Refusal> {
        let is_good = |distribution: &Distribution| {
            let mut quantiles = levels.iter().flat_map(|level| distribution.quantile(*level));
            quantiles.all(|found| found.error() <= tolerance * found.value)
        };
        self.within(self.reach_for(levels[levels.len() - 1])?, budget, &is_good)
    }

    /// A distribution that is accurate at this positive amount, if the budget allows.
    pub fn amounts_within(&self, amount: f64, budget: Budget) -> Result<Distribution, Refusal> {
        self.within(1.02 * amount, budget, &|distribution| distribution.is_accurate_at(amount))
    }

    fn within(
        &self,
        reach: f64,
        budget: Budget,
        is_good: &dyn Fn(&Distribution) -> bool,
    ) -> Result<Distribution, Refusal> {
        let claims: f64 =
            self.parts.iter().map(|part| part.count.cumulants().mean).filter(|mean| mean.is_finite()).sum();
        let most_points =
            ((2.0 * claims) as usize).min(MAX_POINTS / self.parts.len().max(1)).max(budget as usize);
        if self.natural_span().is_some_and(|span| reach / span + 2.0 <= most_points as f64) {
            return self.refined(reach, Method::Fft, is_good);
        }
        let mut points = FIRST_POINTS;
        let mut best = self.spread(reach, points, Method::Fft)?;
        while !is_good(&best) && 4 * points <= most_points {
            points *= 4;
            let Ok(finer) = self.spread(reach, points, Method::Fft) else { break };
            best = finer;
        }
        Ok(best)
    }
}
