//! Where the nodes are. Within a level they count from the top.

use super::Inputs;
use super::surface::Surface;
use crate::math::grid::linear;
use crate::math::{exp, powi};

/// The most by which the skew may widen or narrow the spacing, as a factor.
const MOST_STRETCH: f64 = 3.0;

pub struct Grid {
    pub times: Vec<f64>,
    /// The prices of the last level, before any growth.
    rows: Vec<f64>,
    /// What the rows are multiplied by at each time.
    growths: Vec<f64>,
    /// Whether the nodes grow with the forward, as they must if one would fall outside its daughters.
    pub grows: bool,
}

impl Grid {
    pub fn new(inputs: &Inputs, surface: &Surface) -> Self {
        let even = linear(0.0, inputs.term, inputs.steps as usize);
        let times = if inputs.follows_terms { by_variance(even, surface) } else { even };
        let volatility =
            inputs.grid_volatility.unwrap_or_else(|| surface.volatility(inputs.spot, inputs.term));
        let spacing = volatility * (2.0 * inputs.term / f64::from(inputs.steps)).sqrt();
        let stretch = |price: f64| match inputs.follows_skew {
            true => (surface.volatility(price, inputs.term) / surface.volatility(inputs.spot, inputs.term))
                .clamp(1.0 / MOST_STRETCH, MOST_STRETCH),
            false => 1.0,
        };
        let outwards = |sign: f64| {
            let next = move |price: &f64| Some(price * exp(sign * spacing * stretch(*price)));
            std::iter::successors(Some(inputs.spot), next).take(times.len())
        };
        let mut rows: Vec<f64> = outwards(1.0).collect();
        rows.reverse();
        rows.extend(outwards(-1.0).skip(1));
        let closest = rows.windows(2).map(|pair| pair[0] / pair[1]).fold(f64::MAX, f64::min);
        let escapes = |pair: &[f64]| {
            surface.growth(pair[1] - pair[0]).max(surface.growth(pair[0] - pair[1])) >= closest
        };
        let grows = times.windows(2).any(escapes);
        let growths = times.iter().map(|time| if grows { surface.growth(*time) } else { 1.0 }).collect();
        Self { times, rows, growths, grows }
    }

    pub fn steps(&self) -> usize {
        self.times.len() - 1
    }

    /// The first row at or beyond a barrier, unless the rows move.
    pub fn row_beyond(&self, barrier: f64) -> Option<f64> {
        let row = match barrier < self.rows[self.steps()] {
            true => self.rows.iter().find(|row| **row <= barrier),
            false => self.rows.iter().rfind(|row| **row >= barrier),
        };
        row.copied().filter(|_| !self.grows)
    }

    pub fn prices(&self, level: usize) -> Vec<f64> {
        self.rows[self.steps() - level..=self.steps() + level]
            .iter()
            .map(|row| row * self.growths[level])
            .collect()
    }
}

/// Steps whose lengths go inversely with the variance at their ends, by damped iteration.
fn by_variance(mut times: Vec<f64>, surface: &Surface) -> Vec<f64> {
    let term = times[times.len() - 1];
    for _ in 0..100 {
        let lengths: Vec<f64> =
            times[1..].iter().map(|time| 1.0 / powi(surface.volatility(surface.spot, *time), 2)).collect();
        let (total, mut passed) = (lengths.iter().sum::<f64>(), 0.0);
        for (time, length) in times[1..].iter_mut().zip(lengths) {
            passed += length;
            *time = (*time + term * (passed / total)) / 2.0;
        }
    }
    times
}
