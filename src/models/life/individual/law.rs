//! The law of a total on a grid.

use crate::math::sums_to_end;

pub struct Law {
    pub unit: f64,
    pub masses: Vec<f64>,
    /// The chance of each total or more, with a last entry of zero.
    tails: Vec<f64>,
}

impl Law {
    pub fn new(unit: f64, mut masses: Vec<f64>) -> Self {
        masses.push(0.0);
        let tails = sums_to_end(&masses);
        masses.pop();
        Self { unit, masses, tails }
    }

    /// The chance of passing so many units.
    pub fn exceedance(&self, units: usize) -> f64 {
        self.tails.get(units + 1).map_or(0.0, |tail| tail.clamp(0.0, 1.0))
    }

    /// The fewest units that are passed with at most this chance.
    pub fn cutoff(&self, tail: f64) -> usize {
        (0..self.masses.len())
            .find(|units| self.exceedance(*units) <= tail * (1.0 + 1e-9))
            .unwrap_or(self.masses.len())
    }

    pub fn stop_loss(&self, retention: f64) -> f64 {
        let part = |(units, mass): (usize, &f64)| mass * (units as f64 * self.unit - retention).max(0.0);
        self.masses.iter().enumerate().map(part).sum::<f64>().max(0.0)
    }

    /// VaR and TVaR.
    pub fn risk_measures(&self, level: f64) -> [f64; 2] {
        let value_at_risk = self.cutoff(1.0 - level) as f64 * self.unit;
        [value_at_risk, value_at_risk + self.stop_loss(value_at_risk) / (1.0 - level)]
    }

    /// The mean and the standard deviation.
    pub fn moments(&self) -> [f64; 2] {
        let weighted = |value: &dyn Fn(f64) -> f64| {
            self.masses.iter().enumerate().map(|(units, mass)| mass * value(units as f64)).sum::<f64>()
        };
        let mean = weighted(&|units| units);
        [mean, weighted(&|units| (units - mean) * (units - mean)).max(0.0).sqrt()]
            .map(|moment| moment * self.unit)
    }

    /// The largest difference between the distribution functions, and the area between them.
    pub fn gaps(&self, other: &Self) -> [f64; 2] {
        let gaps = || self.tails.iter().zip(&other.tails).map(|(own, other)| (own - other).abs());
        [gaps().fold(0.0, f64::max), self.unit * gaps().sum::<f64>()]
    }
}
