//! The life that a unit-linked pure endowment is written on.

use super::inputs::Mortality;
use super::market::Market;
use crate::life::Survival;
use crate::math::quadrature::integrate;
use crate::math::{exp, ln1p};
use crate::scenario::Error;

pub enum Life {
    Constant(f64),
    Table(Survival),
}

impl Life {
    pub fn new(mortality: &Mortality, term: f64) -> Result<Self, Error> {
        let life = match mortality {
            Mortality::Constant { force } => return Ok(Self::Constant(*force)),
            Mortality::Table { age, life_table } => {
                let table = life_table.table("mortality.life_table")?;
                table.check_age(*age, "mortality.age")?;
                Self::Table(table.survival(*age, None))
            }
        };
        match life.alive(term) {
            ..1e-12 => {
                Err(Error::input("mortality.age", "By this table, nobody of this age lives to the expiry."))
            }
            _ => Ok(life),
        }
    }

    pub fn alive(&self, time: f64) -> f64 {
        match self {
            Self::Constant(force) => exp(-force * time),
            Self::Table(survival) => survival.at(time),
        }
    }

    /// The variance that mortality adds is p·(1 − p) times the mean of the squared discounted price at a random time,
    /// where p is the chance of reaching the term. One over the chance of being alive is uniform at that time, and
    /// this is its quantile.
    pub fn risk_time(&self, term: f64, level: f64) -> f64 {
        let rise = level * (1.0 / self.alive(term) - 1.0);
        match self {
            _ if rise == 0.0 => level * term,
            Self::Constant(force) => (ln1p(rise) / force).min(term),
            Self::Table(_) => {
                crate::math::roots::solve(|time| 1.0 / self.alive(time) - 1.0 - rise, 0.0, term)
                    .unwrap_or(term)
            }
        }
    }

    pub fn risk_weight(&self, term: f64) -> f64 {
        self.alive(term) * (1.0 - self.alive(term))
    }

    /// That variance with no guarantee.
    pub fn plain_risk(&self, market: &Market, start: usize, term: f64) -> f64 {
        let square =
            |level: f64| market.moments(2.0.into(), 2.0, self.risk_time(term, level)).row_sums()[start].re;
        let level_at = |year: f64| (1.0 / self.alive(year) - 1.0) / (1.0 / self.alive(term) - 1.0);
        let birthdays = (1..)
            .map(f64::from)
            .take_while(|year| *year < term && matches!(self, Self::Table(_)))
            .map(level_at);
        let edges = crate::math::grid::including(vec![0.0, 1.0], birthdays.filter(|level| level.is_finite()));
        self.risk_weight(term) * integrate(&square, &edges)
    }
}
