//! The spread of simulated paths through time.

use serde::{Deserialize, Serialize};

use super::{Histogram, Summary};
use crate::report::format::percent;
use crate::report::{Answer, Estimate, Series};

/// Enough to draw and tabulate. A figure should have a [`Histogram`] of its own.
const BUCKETS: usize = 1024;
/// The lower level of each band, innermost first.
const LEVELS: [f64; 4] = [0.25, 0.05, 0.01, 0.001];

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Fan(Vec<Spread>);

/// The values on one date. Many paths may share the highest, as on a barrier, and a bucket alone
/// would smear them to both sides of it.
#[derive(Clone, Debug, Serialize, Deserialize)]
struct Spread {
    values: Histogram,
    highest: f64,
    at_highest: f64,
}

impl Fan {
    /// From every path's value at each date.
    pub fn of(dates: &[Vec<f64>]) -> Self {
        Self(dates.iter().map(|values| Spread::of(values)).collect())
    }

    pub fn quantile(&self, date: usize, level: f64) -> Answer {
        let spread = &self.0[date];
        let found = spread.values.quantile(level)?.map(|value| value.min(spread.highest));
        Ok(Estimate { value: self.rough_quantile(date, level), ..found })
    }

    /// The quantile alone, for drawing.
    pub fn rough_quantile(&self, date: usize, level: f64) -> f64 {
        let Spread { values, highest, at_highest } = &self.0[date];
        let is_highest = (1.0 - level) * values.count() < at_highest - 1e-6;
        if is_highest { *highest } else { values.rough_quantile(level).min(*highest) }
    }

    /// The median, and each band that has at least two paths outside either edge.
    pub fn series(&self, times: &[f64]) -> Vec<Series> {
        let dated = || times.iter().copied().enumerate();
        let median =
            Series::new("Median", dated().map(|(date, time)| (time, self.rough_quantile(date, 0.5))));
        let band = |level: f64| {
            let edges = |(date, time)| {
                (time, self.rough_quantile(date, level), self.rough_quantile(date, 1.0 - level))
            };
            Series::band(format!("{} to {}", percent(level), percent(1.0 - level)), dated().map(edges))
        };
        let paths = self.0.first().map_or(0.0, |spread| spread.values.count());
        [median]
            .into_iter()
            .chain(LEVELS.into_iter().filter(|level| level * paths >= 2.0).map(band))
            .collect()
    }
}

impl Spread {
    fn of(values: &[f64]) -> Self {
        let highest = values.iter().copied().fold(f64::MIN, f64::max);
        let at_highest = values.iter().filter(|value| **value == highest).count() as f64;
        Self { values: Histogram::with_buckets(values, BUCKETS), highest, at_highest }
    }
}

impl Summary for Spread {
    fn merge(&mut self, later: Self) {
        self.values.merge(later.values);
        if later.highest > self.highest {
            (self.highest, self.at_highest) = (later.highest, later.at_highest);
        } else if later.highest == self.highest {
            self.at_highest += later.at_highest;
        }
    }
}

impl Summary for Fan {
    fn merge(&mut self, later: Self) {
        self.0.merge(later.0);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::assert_close;
    use crate::math::grid::linear;

    #[test]
    fn paths_on_a_barrier_stay_exactly_on_it() {
        let capped: Vec<f64> = linear(0.0, 100.0, 99_999).into_iter().map(|value| value.min(70.3)).collect();
        let mut fan = Fan::of(&[capped[..80_000].to_vec()]);
        fan.merge(Fan::of(&[capped[80_000..].to_vec()]));
        assert_close(fan.rough_quantile(0, 0.5), 50.0, 1e-3);
        for level in [0.71, 0.999] {
            let found = fan.quantile(0, level).unwrap();
            assert_eq!((found.value, found.interval().1), (70.3, 70.3));
        }
    }
}
