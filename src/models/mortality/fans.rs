//! Exact fans, of whatever rises with a weighted sum of the factors.

use super::diagnostics::year_axis;
use crate::life::projection::{Experience, Factors, RandomWalk};
use crate::report::format::percent;
use crate::report::{Axis, Chart, Series, Unit};

/// The value at some age or date, and at a [`RandomWalk::score`].
pub type Quantile<'a> = &'a dyn Fn(u32, f64) -> f64;

/// The scores at the ends of the central interval that has this probability.
pub fn scores(walk: &RandomWalk, coverage: f64) -> [f64; 2] {
    let upper = walk.score((1.0 + coverage) / 2.0);
    [-upper, upper]
}

pub fn edges(walk: &RandomWalk, coverage: f64, places: &[u32], quantile: Quantile) -> Vec<(f64, f64, f64)> {
    let [lower, upper] = scores(walk, coverage);
    places.iter().map(|&place| (f64::from(place), quantile(place, lower), quantile(place, upper))).collect()
}

/// A band for each coverage, which must rise.
pub fn bands(walk: &RandomWalk, coverages: &[f64], places: &[u32], quantile: Quantile) -> Vec<Series> {
    let band = |&coverage: &f64| {
        Series::band(format!("Central {}", percent(coverage)), edges(walk, coverage, places, quantile))
    };
    coverages.iter().map(band).collect()
}

/// A factor's fitted past and its fan.
pub struct FactorChart<'a> {
    pub experience: &'a Experience,
    pub past: &'a [Factors],
    pub walk: &'a RandomWalk,
    pub horizon: u32,
    pub coverages: &'a [f64],
}

impl FactorChart<'_> {
    pub fn draw(&self, factor: usize, title: &str, symbol: &str) -> Chart {
        let (walk, mut loadings) = (self.walk, [0.0; 2]);
        loadings[factor] = 1.0;
        let quantile = |year: u32, score: f64| {
            let ahead = year - walk.last_year;
            walk.central(ahead)[factor] + score * walk.spread(loadings, ahead)
        };
        let future: Vec<u32> = (walk.last_year..=walk.last_year + self.horizon).collect();
        let fitted = |year| self.experience.place_of(year).map(|place| self.past[place][factor]);
        let past = self.experience.span().map(|year| (f64::from(year), fitted(year)));
        let median = future[1..].iter().map(|&year| (f64::from(year), Some(quantile(year, 0.0))));
        let mut series = vec![Series::new("Fitted, then the median", past.chain(median))];
        series.extend(bands(walk, self.coverages, &future, &quantile));
        Chart::of_series(title, year_axis(), Axis::new(symbol, Unit::Number), series)
    }
}
