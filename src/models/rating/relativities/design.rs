//! Who is in each class in the long run, and what they should pay.

use super::portfolio::Portfolio;
use crate::report::Refusal;
use crate::risk::bonus_malus::{Drivers, Scale};

/// Fewer drivers than this are beyond the reach of the grid.
const LEAST_SHARE: f64 = 1e-10;
/// The yearly shares leave out frequencies that fewer drivers have.
const UNSEEN: f64 = 1e-8;
/// In the yearly shares, safer drivers than this count as having no claims.
const SAFE: f64 = 1e-7;

pub struct Design {
    pub portfolio: Portfolio,
    drivers: Vec<Drivers>,
    /// The sums over the drivers of each class.
    classes: Result<Vec<Drivers>, Refusal>,
}

fn long_run(drivers: &[Drivers], scale: &Scale) -> Result<Vec<Drivers>, Refusal> {
    let mut classes = vec![Drivers::default(); scale.classes()];
    for drivers in drivers {
        for (class, chance) in classes.iter_mut().zip(scale.stationary(drivers.frequency)?) {
            class.share += chance * drivers.share;
            class.factor += chance * drivers.factor;
            class.tariff += chance * drivers.tariff;
        }
    }
    Ok(classes)
}

impl Design {
    pub fn new(portfolio: Portfolio, scale: &Scale) -> Self {
        let drivers = Drivers::spread(&portfolio.classes, portfolio.shape, scale);
        Self { classes: long_run(&drivers, scale), portfolio, drivers }
    }

    pub fn shares(&self) -> Result<Vec<f64>, Refusal> {
        Ok(self.classes.clone()?.iter().map(|class| class.share).collect())
    }

    fn class(&self, place: usize) -> Result<Drivers, Refusal> {
        match self.classes.as_ref().map_err(Refusal::clone)?[place] {
            class if class.share >= LEAST_SHARE => Ok(class),
            _ => Err(Refusal::because("next to no driver is in this class in the long run")),
        }
    }

    pub fn relativity(&self, place: usize) -> Result<f64, Refusal> {
        self.class(place).map(|class| class.factor / class.share)
    }

    pub fn tariff_frequency(&self, place: usize) -> Result<f64, Refusal> {
        self.class(place).map(|class| class.tariff / class.share)
    }

    /// The lowest and the highest relativity.
    pub fn range(&self) -> Result<(f64, f64), Refusal> {
        let found = (0..self.shares()?.len()).filter_map(|place| self.relativity(place).ok());
        Ok(found.fold((f64::MAX, 0.0), |(low, high), relativity| (relativity.min(low), relativity.max(high))))
    }

    /// E(Θ − r)², where r is the relativity that `charged` gives the driver's class.
    fn squared_error(&self, charged: &dyn Fn(usize) -> f64) -> Result<f64, Refusal> {
        let part = |(place, class): (usize, &Drivers)| {
            (charged(place) - 1.0) * (class.share * (charged(place) + 1.0) - 2.0 * class.factor)
        };
        Ok(1.0 / self.portfolio.shape + self.classes.clone()?.iter().enumerate().map(part).sum::<f64>())
    }

    pub fn least_squared_error(&self) -> Result<f64, Refusal> {
        self.squared_error(&|place| self.relativity(place).unwrap_or(1.0))
    }

    /// The scale's own levels, scaled to average 1.
    pub fn own_relativities(&self, scale: &Scale) -> Result<Vec<f64>, Refusal> {
        let mean = scale.level(&self.shares()?).mean;
        Ok(scale.levels.iter().map(|level| level / mean).collect())
    }

    pub fn own_squared_error(&self, scale: &Scale) -> Result<f64, Refusal> {
        let own = self.own_relativities(scale)?;
        self.squared_error(&|place| own[place])
    }

    /// The shares of the classes at entry and after each year.
    pub fn years(&self, scale: &Scale) -> impl Iterator<Item = Vec<f64>> {
        let (safe, others): (Vec<Drivers>, Vec<Drivers>) =
            self.drivers.iter().partition(|drivers| drivers.frequency < SAFE);
        let safe = Drivers {
            frequency: SAFE,
            share: safe.iter().map(|drivers| drivers.share).sum(),
            ..Drivers::default()
        };
        let seen = others.into_iter().chain([safe]).filter(|drivers| drivers.share > UNSEEN);
        let mut chains: Vec<_> =
            seen.map(|drivers| (drivers.share, scale.years(drivers.frequency))).collect();
        std::iter::from_fn(move || {
            let mut shares = vec![0.0; scale.classes()];
            for (weight, chain) in &mut chains {
                shares.iter_mut().zip(chain.next()?).for_each(|(share, own)| *share += *weight * own);
            }
            Some(shares)
        })
    }
}
