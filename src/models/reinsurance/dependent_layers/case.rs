use std::cell::OnceCell;

use super::inputs::Dependence;
use super::sum::{Link, Sum};
use super::year::{Chances, Year};
use crate::report::{Answer, Refusal, borrowed};

pub const APART: &str = "Totals taken as independent";

/// The layers under one kind of dependence. The law of their sum is worked out when it is first needed.
pub struct Case {
    pub year: Year,
    link: Link,
    top_level: f64,
    sum: OnceCell<Result<Sum, Refusal>>,
    /// It stops at the level of the figures, so a layer with no limit gets a finer lattice.
    shorter_sum: OnceCell<Result<Sum, Refusal>>,
}

impl Dependence {
    pub fn name(self) -> &'static str {
        match self {
            Self::Independent => "Independent losses",
            Self::BivariatePareto => "Bivariate Pareto",
            Self::SameRisk => "One risk",
        }
    }
}

impl Case {
    pub fn new(year: Year, link: Link, top_level: f64) -> Self {
        Self { year, link, top_level, sum: OnceCell::new(), shorter_sum: OnceCell::new() }
    }

    pub fn name(&self) -> &'static str {
        if self.link == Link::None { APART } else { self.year.pair.dependence.name() }
    }

    pub fn sum(&self) -> Result<&Sum, Refusal> {
        borrowed(self.sum.get_or_init(|| Sum::new(&self.year, self.link, self.top_level)))
    }

    fn sum_for(&self, level: f64) -> Result<&Sum, Refusal> {
        let is_sharp = |sum: &&Sum| sum.var(level).is_ok_and(|var| var.error() <= 0.02 * var.value);
        let shorter = || borrowed(self.shorter_sum.get_or_init(|| Sum::new(&self.year, self.link, level)));
        self.sum().ok().filter(is_sharp).map_or_else(shorter, Ok)
    }

    pub fn hits(&self) -> Chances {
        let hits = self.year.hits();
        if self.link == Link::None { Chances { both: hits.each[0] * hits.each[1], ..hits } } else { hits }
    }

    pub fn correlation(&self) -> Answer {
        if self.link == Link::None { Ok(0.0.into()) } else { self.year.correlation() }
    }

    pub fn var(&self, level: f64) -> Answer {
        let hits = self.hits();
        if hits.each[0] + hits.each[1] - hits.both <= 1.0 - level {
            Ok(0.0.into())
        } else {
            self.sum_for(level)?.var(level)
        }
    }

    pub fn tvar(&self, level: f64) -> Answer {
        let mean = self.year.total(0).cumulants.mean + self.year.total(1).cumulants.mean;
        if mean.is_infinite() || self.var(level) == Ok(0.0.into()) {
            return Ok((mean / (1.0 - level)).into());
        }
        self.sum_for(level)?.tvar(level)
    }

    pub fn deviation(&self) -> Answer {
        self.year.deviation(if self.link == Link::None { Ok(0.0.into()) } else { self.year.covariance() })
    }
}
