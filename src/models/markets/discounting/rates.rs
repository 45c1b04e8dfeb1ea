//! Vasicek's model in yearly steps: r′ = b + β·r + g·ε.

use crate::math::{exp, ln};

#[derive(Clone, Copy)]
pub struct Rates {
    pub start: f64,
    pub drift: f64,
    pub persistence: f64,
    pub volatility: f64,
    pub price_of_risk: f64,
}

/// A bond with so many years to run costs exp(A − r·B).
#[derive(Clone, Copy, Default)]
pub struct Affine {
    level: f64,
    slope: f64,
}

impl Affine {
    pub fn ln_price(self, rate: f64) -> f64 {
        self.level - rate * self.slope
    }

    /// Its mean, when the rate is normal.
    pub fn mean_price(self, (mean, variance): (f64, f64)) -> f64 {
        exp(self.ln_price(mean) + self.slope * self.slope * variance / 2.0)
    }
}

impl Rates {
    /// The same under the pricing measure, where the persistence is k = β − λg and risk has no price.
    pub fn risk_neutral(self) -> Self {
        Self {
            persistence: self.persistence - self.price_of_risk * self.volatility,
            price_of_risk: 0.0,
            ..self
        }
    }

    pub fn next(self, rate: f64, shock: f64) -> f64 {
        self.drift + self.persistence * rate + self.volatility * shock
    }

    /// The logarithm of one year's deflator.
    pub fn ln_deflator(self, rate: f64, shock: f64) -> f64 {
        let risk = self.price_of_risk * rate;
        -rate - risk * (risk / 2.0 + shock)
    }

    pub fn long_run_mean(self) -> Option<f64> {
        (self.persistence.abs() < 1.0).then(|| self.drift / (1.0 - self.persistence))
    }

    /// With 0, 1, … up to so many years to run.
    pub fn bonds(self, years: usize) -> Vec<Affine> {
        let persistence = self.risk_neutral().persistence;
        let longer = |&Affine { level, slope }: &Affine| {
            let exposure = self.volatility * slope;
            Some(Affine {
                level: level - self.drift * slope + exposure * exposure / 2.0,
                slope: 1.0 + persistence * slope,
            })
        };
        std::iter::successors(Some(Affine::default()), longer).take(years + 1).collect()
    }

    /// The mean and the variance of the rate now and in each later year.
    pub fn moments(self) -> impl Iterator<Item = (f64, f64)> {
        let later = move |&(mean, variance): &(f64, f64)| {
            Some((
                self.next(mean, 0.0),
                self.persistence * self.persistence * variance + self.volatility * self.volatility,
            ))
        };
        std::iter::successors(Some((self.start, 0.0)), later)
    }

    /// The logarithm of the deflator's mean square after 0, 1, … years, for as long as that is finite. It is
    /// a + b·r + c·r², and the square of a deflator shifts the shocks twice as far as the deflator does.
    pub fn ln_mean_squares(self) -> impl Iterator<Item = f64> {
        let Self { drift, volatility, price_of_risk, start, .. } = self;
        let persistence = self.persistence - 2.0 * price_of_risk * volatility;
        let longer = move |&[constant, linear, square]: &[f64; 3]| {
            let room = Some(1.0 - 2.0 * square * volatility * volatility).filter(|room| *room > 0.0)?;
            Some([
                constant - ln(room) / 2.0
                    + (drift * (linear + square * drift) + linear * linear * volatility * volatility / 2.0)
                        / room,
                persistence * (linear + 2.0 * square * drift) / room - 2.0,
                square * persistence * persistence / room + price_of_risk * price_of_risk,
            ])
        };
        std::iter::successors(Some([0.0; 3]), longer)
            .map(move |[constant, linear, square]| constant + start * (linear + start * square))
    }
}
