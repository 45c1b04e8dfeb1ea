//! The terms of a layer.

use crate::report::format::money;
use crate::scenario::Error;

/// A limit in excess of a retention.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Band {
    pub limit: f64,
    pub retention: f64,
}

impl Band {
    pub fn top(self) -> f64 {
        self.retention + self.limit
    }

    /// The part of an amount that falls in the band.
    pub fn part(self, amount: f64) -> f64 {
        (amount - self.retention).clamp(0.0, self.limit)
    }

    /// The rest of it, which is exactly the retention for any amount inside the band.
    pub fn rest(self, amount: f64) -> f64 {
        amount.min(self.retention) + (amount - self.top()).max(0.0)
    }

    /// Refuses a band so thin that rounding would blur it.
    pub fn check(self) -> Result<(), Error> {
        if self.limit < 1e-6 * self.retention {
            return Err(Error::input("limit", "Must be at least a millionth of the retention."));
        }
        Ok(())
    }

    /// `10 xs 20`.
    pub fn name(self) -> String {
        format!("{} xs {}", money(self.limit), money(self.retention))
    }
}

/// Cover of a band of each claim. Its amounts are for the whole layer, whatever share is placed.
#[derive(Clone, Debug, PartialEq)]
pub struct Layer {
    pub band: Band,
    pub annual_deductible: f64,
    /// The price of each, as a share of the initial premium. `None` if they are unlimited and free.
    pub reinstatements: Option<Vec<f64>>,
    pub placed: f64,
}

impl Layer {
    /// Whether what is recovered on a claim depends on the year's other claims.
    pub fn has_annual_terms(&self) -> bool {
        self.placed > 0.0 && (self.annual_deductible > 0.0 || self.reinstatements.is_some())
    }

    /// The same terms on claims that are all multiplied by a factor.
    pub fn times(&self, factor: f64) -> Self {
        let band = Band { limit: factor * self.band.limit, retention: factor * self.band.retention };
        Self { band, annual_deductible: factor * self.annual_deductible, ..self.clone() }
    }

    /// The band of the year's losses to the layer that is recovered.
    pub fn annual_band(&self) -> Band {
        let limits = self.reinstatements.as_ref().map_or(f64::INFINITY, |rates| (rates.len() + 1) as f64);
        Band { limit: limits * self.band.limit, retention: self.annual_deductible }
    }

    /// The band of the year's losses that each reinstatement restores, with its price.
    pub fn reinstated_bands(&self) -> impl Iterator<Item = (Band, f64)> {
        let limit = self.band.limit;
        let band = move |used: usize| Band { limit, retention: self.annual_deductible + used as f64 * limit };
        self.reinstatements.iter().flatten().enumerate().map(move |(used, rate)| (band(used), *rate))
    }

    /// What the placed share pays on a year's losses to the layer.
    pub fn recovery(&self, losses: f64) -> f64 {
        self.placed * self.annual_band().part(losses)
    }

    /// What it does not pay.
    pub fn unrecovered(&self, losses: f64) -> f64 {
        self.placed * self.annual_band().rest(losses) + (1.0 - self.placed) * losses
    }

    /// The reinstatement premiums on those losses, as a multiple of the initial premium.
    pub fn reinstated(&self, losses: f64) -> f64 {
        self.reinstated_bands().map(|(band, rate)| rate * band.part(losses) / band.limit).sum()
    }
}
