//! The spread of simulated paths through time.

use serde::{Deserialize, Serialize};

use super::{Histogram, Summary};
use crate::report::Series;
use crate::report::format::percent;

/// Enough to draw. A figure should have a [`Histogram`] of its own.
const BUCKETS: usize = 1024;
/// The lower level of each band, innermost first.
const LEVELS: [f64; 4] = [0.25, 0.05, 0.01, 0.001];

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Fan(Vec<Histogram>);

impl Fan {
    /// From every path's value at each date.
    pub fn of(dates: &[Vec<f64>]) -> Self {
        Self(dates.iter().map(|values| Histogram::with_buckets(values, BUCKETS)).collect())
    }

    pub fn at(&self, date: usize) -> &Histogram {
        &self.0[date]
    }

    /// The median, and each band that has at least two paths outside either edge.
    pub fn series(&self, times: &[f64]) -> Vec<Series> {
        let dated = || times.iter().copied().zip(&self.0);
        let median = Series::new("Median", dated().map(|(time, values)| (time, values.rough_quantile(0.5))));
        let band = |level: f64| {
            let edges = |(time, values): (f64, &Histogram)| {
                (time, values.rough_quantile(level), values.rough_quantile(1.0 - level))
            };
            Series::band(format!("{} to {}", percent(level), percent(1.0 - level)), dated().map(edges))
        };
        let paths = self.0.first().map_or(0.0, Histogram::count);
        [median]
            .into_iter()
            .chain(LEVELS.into_iter().filter(|level| level * paths >= 2.0).map(band))
            .collect()
    }
}

impl Summary for Fan {
    fn merge(&mut self, later: Self) {
        self.0.merge(later.0);
    }
}
