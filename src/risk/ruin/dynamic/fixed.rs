//! The benchmark: the best retention among those that never change.

use super::{Limit, Market};
use crate::math::fitting::peak_of;
use crate::math::grid::{geometric, including};
use crate::math::{exp, ln};
use crate::report::{Estimate, Refusal};
use crate::risk::ruin::{Book, Precision};
use crate::risk::schedule::Schedule;

pub struct Fixed {
    /// Infinite for no cover.
    pub retention: Estimate,
    pub book: Book,
}

impl Market {
    fn book_at(&self, retention: f64) -> Result<Book, Refusal> {
        let cap = retention.is_finite().then_some(retention);
        let kept = Schedule::multiple(1.0).capped(cap).apply(&self.claims);
        let loading = self.net_premium(retention) / kept.mean() - 1.0;
        Book::new(kept, loading)
    }

    /// For one starting capital.
    pub fn best_fixed(&self, capital: f64, limit: Limit) -> Result<Fixed, Refusal> {
        let ruin = |retention: f64| {
            self.book_at(retention)
                .map_or(1.0.into(), |book| book.ruin_probability(capital, Precision::Chart))
        };
        let scan = geometric(limit.retention / 2.0, 256.0 * limit.retention, 18);
        let scan = including(scan, [capital, 0.999 * capital]);
        let heights: Vec<f64> = scan.iter().map(|retention| ruin(*retention).value).collect();
        let lowest = (0..scan.len()).min_by(|a, b| heights[*a].total_cmp(&heights[*b])).unwrap_or(0);
        if ruin(scan[lowest]).drawable().is_none() {
            return Err(Refusal::because("ruin is too rare to tell one fixed retention from another"));
        }
        let [low, high] = [lowest.saturating_sub(1), (lowest + 1).min(scan.len() - 1)].map(|at| ln(scan[at]));
        let refined = exp(peak_of(|ln_retention| -ruin(exp(ln_retention)).value, low, high));
        let best = if ruin(refined).value < heights[lowest] { refined } else { scan[lowest] };

        let least = ruin(best);
        if ruin(f64::INFINITY).value <= least.value * (1.0 + 1e-6) {
            return Ok(Fixed { retention: f64::INFINITY.into(), book: self.book_at(f64::INFINITY)? });
        }
        // The dip is flat, so its place is known only to where ψ has risen by its own error.
        let is_higher = |retention: f64| ruin(retention).value > least.value + least.error();
        let mut shares = (0..10).map(|doublings| 1e-3 * f64::from(1 << doublings));
        let share = shares.find(|share| is_higher(best * (1.0 - share)) && is_higher(best * (1.0 + share)));
        Ok(Fixed {
            retention: Estimate::numerical(best, best * share.unwrap_or(1.0)),
            book: self.book_at(best)?,
        })
    }
}
