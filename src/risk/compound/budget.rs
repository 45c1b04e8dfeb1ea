//! A distribution on a limited grid, for a model that needs many of them.

use super::grids::FIRST_POINTS;
use super::{Distribution, Method, Rule, Total};
use crate::report::Refusal;

impl Total {
    /// A distribution whose probability at this positive amount is within `tolerance`, or as nearly as
    /// `most_points` allow.
    pub fn on_budget(
        &self,
        amount: f64,
        tolerance: f64,
        most_points: usize,
    ) -> Result<Distribution, Refusal> {
        let reach = 1.02 * amount;
        if let Some(span) = self.natural_span().filter(|span| reach / span + 2.0 <= most_points as f64) {
            let points = ((reach / span) as usize + 2).next_power_of_two().max(16);
            return self.on_lattice((span, points), Rule::Rounding, Method::Fft);
        }
        let mut points = FIRST_POINTS;
        loop {
            let distribution = self.spread(reach, points, Method::Fft)?;
            points *= 4;
            if points > most_points || distribution.exceedance(amount)?.error() <= tolerance {
                return Ok(distribution);
            }
        }
    }
}
