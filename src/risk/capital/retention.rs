//! Excess-of-loss reinsurance of a portfolio, and the search for its best retention.

use std::cell::RefCell;
use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::Deserialize;

use super::{FourCumulants, Portfolio};
use crate::math::grid::geometric;
use crate::math::{log10, minimum};
use crate::report::{Refusal, Unit};
use crate::risk::severity::Weight;
use crate::scenario::attributes::{fraction, money};

/// The search stops at the claim that is exceeded with this probability.
const FARTHEST_TAIL: f64 = 1e-15;
const STEPS_A_DECADE: f64 = 6.0;
/// Reinsurance that gains a smaller share than this is not told apart from none.
const LEAST_GAIN: f64 = 1e-9;

#[derive(Clone, Copy, Default, Deserialize, JsonSchema)]
pub struct Reinsurer {
    /// # Loading on the mean
    /// The reinsurer charges the mean of the ceded claims, and this share of it again.
    #[schemars(transform = fraction(1.0).between(0.0, 100.0).slider(0.0, 3.0))]
    pub loading: f64,
    /// # Loading on the variance
    /// Per unit of money, so it changes with the currency.
    #[schemars(transform = money(0.005).unit(Unit::PerMoney).between(0.0, 1e6))]
    pub variance_loading: f64,
}

/// A year's claims, parted at a retention on each.
#[derive(Clone, Copy)]
pub struct Split {
    pub retention: f64,
    pub kept: FourCumulants,
    pub ceded_mean: f64,
    ceded_variance: f64,
}

impl Split {
    /// With nothing ceded.
    pub fn whole(kept: FourCumulants, largest_claim: f64) -> Self {
        Self { retention: largest_claim, kept, ceded_mean: 0.0, ceded_variance: 0.0 }
    }

    pub fn is_reinsured(&self) -> bool {
        self.ceded_mean > 0.0
    }
}

impl Reinsurer {
    /// The reinsurance premium less the expected ceded claims.
    pub fn margin(&self, split: &Split) -> Result<f64, Refusal> {
        let unpriced =
            |moment| Refusal(format!("the ceded claims have an infinite {moment}, and so no price"));
        if split.ceded_mean.is_infinite() {
            return Err(unpriced("mean"));
        }
        let by_variance =
            if self.variance_loading > 0.0 { self.variance_loading * split.ceded_variance } else { 0.0 };
        if by_variance.is_infinite() {
            return Err(unpriced("variance"));
        }
        Ok(self.loading * split.ceded_mean + by_variance)
    }
}

/// The outcome of a search.
#[derive(Clone, Copy)]
pub struct Choice {
    pub split: Split,
    /// Whether a higher retention might be better still, had it been possible to judge one.
    pub is_cut_short: bool,
}

impl Choice {
    pub const CUT_SHORT: &str = "This is the highest retention at which the method holds, and the cost is \
                                 still falling there. A higher one may be better.";
}

impl From<Split> for Choice {
    fn from(split: Split) -> Self {
        Self { split, is_cut_short: false }
    }
}

pub struct Retentions<'a> {
    pub portfolio: &'a Portfolio,
    /// Zero, and then rising in constant ratio.
    pub grid: Vec<f64>,
    /// By the bits of the retention, as every search and chart visits the grid.
    splits: RefCell<BTreeMap<u64, Split>>,
}

impl<'a> Retentions<'a> {
    pub fn new(portfolio: &'a Portfolio) -> Self {
        let claims = &portfolio.claims;
        let (least, most) = (claims.typical() / 10.0, claims.upper_quantile(FARTHEST_TAIL));
        let steps = (STEPS_A_DECADE * log10(most / least)).clamp(16.0, 80.0) as usize;
        let mut grid = geometric(least, most, steps);
        grid[steps] = most;
        grid.insert(0, 0.0);
        Self { portfolio, grid, splits: RefCell::default() }
    }

    pub fn none(&self) -> Split {
        Split::whole(self.portfolio.cumulants, self.portfolio.largest_claim())
    }

    pub fn split(&self, retention: f64) -> Split {
        if retention >= self.portfolio.largest_claim() {
            return self.none();
        }
        let Portfolio { rate, claims, .. } = self.portfolio;
        let above = |power| rate * claims.integral(Weight::power(power), retention, f64::INFINITY);
        *self.splits.borrow_mut().entry(retention.to_bits()).or_insert_with(|| Split {
            retention,
            kept: FourCumulants::of_poisson(*rate, claims, retention),
            ceded_mean: above(0),
            ceded_variance: 2.0 * above(1),
        })
    }

    /// It is NaN where the `cost` is refused, which a search takes as not allowed.
    fn by_retention(&self, cost: &dyn Fn(&Split) -> Result<f64, Refusal>) -> impl Fn(f64) -> f64 {
        move |retention| cost(&self.split(retention)).unwrap_or(f64::NAN)
    }

    /// The split with the least `cost`, from ceding everything to ceding nothing.
    pub fn best(&self, cost: &dyn Fn(&Split) -> Result<f64, Refusal>) -> Result<Choice, Refusal> {
        let cost_at = self.by_retention(cost);
        let lowest = minimum::on_grid(&cost_at, &self.grid);
        let without = cost(&self.none());
        let beats_none =
            |value: f64| without.as_ref().map_or(true, |own| value < own - LEAST_GAIN * own.abs());
        let Some(lowest) = lowest.filter(|lowest| beats_none(lowest.value)) else {
            return without.map(|_| self.none().into());
        };
        let higher = (1.001 * lowest.place).max(self.grid[1] / 1000.0);
        let is_cut_short =
            cost_at(higher).is_nan() || (without.is_err() && higher > self.grid[self.grid.len() - 1]);
        Ok(Choice { split: self.split(lowest.place), is_cut_short })
    }

    /// The least `cost` among the retentions that have a dearer one on each side.
    pub fn deepest_dip(&self, cost: &dyn Fn(&Split) -> Result<f64, Refusal>) -> Option<Split> {
        let cost_at = self.by_retention(cost);
        let costs: Vec<f64> = self.grid.iter().map(|retention| cost_at(*retention)).collect();
        let is_dip = |at: &usize| costs[*at] < costs[at - 1] && costs[*at] < costs[at + 1];
        let deepest = (1..costs.len() - 1).filter(is_dip).min_by(|a, b| costs[*a].total_cmp(&costs[*b]))?;
        Some(self.split(minimum::on_grid(&cost_at, &self.grid[deepest - 1..=deepest + 1])?.place))
    }

    /// Retentions to draw, from where `cost` is well above its value at the `chosen` one.
    pub fn around(&self, chosen: f64, cost: &dyn Fn(&Split) -> Option<f64>) -> (f64, f64) {
        let (least, most) = (self.grid[1], self.grid[self.grid.len() - 1]);
        let far = self.portfolio.claims.upper_quantile((1e-4 / self.portfolio.rate).min(1e-3));
        let high = if chosen.is_finite() { far.max(3.0 * chosen).min(most) } else { far.min(most) };
        let centre = chosen.clamp(least, high.max(least));
        let ceiling = 1.5 * cost(&self.split(centre)).unwrap_or(f64::INFINITY);
        let is_dear = |retention: f64| retention < centre && cost(&self.split(retention)) > Some(ceiling);
        let low = self.grid[1..].iter().copied().rfind(|retention| is_dear(*retention)).unwrap_or(least);
        (low.min(high / 2.0), high)
    }
}
