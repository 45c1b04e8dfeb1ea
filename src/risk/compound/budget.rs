//! Distributions on a limited grid, where a wide stated error is better than a long wait.

use super::{Distribution, MAX_POINTS, Method, Total};
use crate::report::{Estimate, Refusal};

/// How fine a grid may become. It may always have two points for each expected claim, or eight for a figure.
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

    /// A distribution whose tail can be drawn at each of the rising `amounts`, until it is lost in rounding.
    pub fn curve_within(&self, amounts: &[f64]) -> Result<Distribution, Refusal> {
        let is_good = |distribution: &Distribution| {
            let mut tails = amounts.iter().flat_map(|amount| distribution.exceedance(*amount));
            tails.all(|found| found.error() <= 0.02 * found.value + 1e-9)
        };
        self.within(1.02 * amounts[amounts.len() - 1], self.chart_budget(), &is_good)
    }

    /// A distribution whose probability at this positive amount is within `tolerance`, or as nearly as
    /// `most_points` allow.
    pub fn on_budget(
        &self,
        amount: f64,
        tolerance: f64,
        most_points: usize,
    ) -> Result<Distribution, Refusal> {
        let is_good =
            |found: &Distribution| found.exceedance(amount).is_ok_and(|found| found.error() <= tolerance);
        self.refined_within(most_points, 1.02 * amount, Method::Fft, &is_good)
    }

    /// A distribution for the limited moments up to this positive amount. They need a far coarser grid
    /// than the probability at a kink does.
    pub fn up_to_limit(&self, amount: f64) -> Result<Distribution, Refusal> {
        let enough_points = 64.0 * (amount / self.parts.first().map_or(1.0, |part| part.claims.typical()));
        let is_good = |distribution: &Distribution| {
            let is_close = |found: Estimate| found.error() <= 1e-7 * found.value;
            let points = distribution.finest().cumulative.len();
            (points >= Budget::Chart as usize && points as f64 >= enough_points)
                || distribution.limited_mean(amount).is_ok_and(is_close)
        };
        self.refined_within(1 << 18, 1.02 * amount, Method::Fft, &is_good)
    }

    /// With many claims, a chart's usual grid is too coarse to draw anything.
    pub fn chart_budget(&self) -> Budget {
        if self.expected_claims() > 200.0 { Budget::Figure } else { Budget::Chart }
    }

    fn expected_claims(&self) -> f64 {
        self.parts.iter().map(|part| part.count.cumulants().mean).filter(|mean| mean.is_finite()).sum()
    }

    fn within(
        &self,
        reach: f64,
        budget: Budget,
        is_good: &dyn Fn(&Distribution) -> bool,
    ) -> Result<Distribution, Refusal> {
        let claims = self.expected_claims();
        let points_a_claim = if matches!(budget, Budget::Figure) { 8.0 } else { 2.0 };
        let most_points = ((points_a_claim * claims) as usize)
            .min(MAX_POINTS / self.parts.len().max(1))
            .max(budget as usize);
        self.refined_within(most_points, reach, Method::Fft, is_good)
    }
}
