//! The capital for a guaranteed sum, when the assets are lognormal.

use super::inputs::{Inputs, Measure, Schedule};
use crate::math::special::{normal_cdf, normal_upper_quantile};
use crate::math::{exp, pow, powi};
use crate::report::Refusal;

#[derive(Clone, Copy, PartialEq)]
pub enum Rule {
    /// A measure of a measure, a year at a time.
    Iterated(Schedule),
    /// The mean of the last year's measure.
    Expected,
    /// One measure over the whole term, at the level compounded.
    Static,
}

impl Rule {
    pub fn label(self) -> &'static str {
        match self {
            Self::Iterated(schedule) => {
                ["Constant", "Linear", "Square", "Exponential", "Own levels"][schedule as usize]
            }
            Self::Expected => "Expected",
            Self::Static => "Static",
        }
    }
}

impl Measure {
    pub fn label(self) -> &'static str {
        ["VaR", "TVaR"][self as usize]
    }

    /// The level at which it asks for no margin: the median, or the mean.
    fn floor(self) -> f64 {
        [0.5, 0.0][self as usize]
    }

    /// The share of its mean that it leaves of a lognormal amount.
    fn kept(self, level: f64, spread: f64) -> Result<f64, Refusal> {
        match self {
            Self::Tvar if level == 0.0 || spread == 0.0 => Ok(1.0),
            Self::Var if level == 0.0 => Err(Refusal::because("VaR has no level of zero")),
            Self::Var => Ok(exp(spread * (normal_upper_quantile(level) - spread / 2.0))),
            Self::Tvar => Ok(normal_cdf(normal_upper_quantile(level) - spread) / (1.0 - level)),
        }
    }
}

#[derive(Clone, Copy)]
pub struct Guarantee<'a> {
    pub inputs: &'a Inputs,
    pub term: u32,
    pub elapsed: u32,
    pub assets: f64,
    pub drift: f64,
    pub volatility: f64,
}

impl<'a> Guarantee<'a> {
    pub fn new(inputs: &'a Inputs) -> Self {
        let Inputs { term, elapsed, stock_drift: drift, stock_volatility: volatility, .. } = *inputs;
        Self {
            inputs,
            term,
            elapsed,
            assets: inputs.assets.unwrap_or(inputs.contribution),
            drift,
            volatility,
        }
    }

    /// At its start, with another term.
    pub fn afresh(self, term: u32) -> Self {
        Self { term, elapsed: 0, assets: self.inputs.contribution, ..self }
    }

    fn last_level(self, measure: Measure) -> f64 {
        [self.inputs.var_level, self.inputs.tvar_level][measure as usize]
    }

    /// For the year that starts so many years before maturity.
    pub fn level(self, measure: Measure, schedule: Schedule, years_left: u32) -> f64 {
        let (floor, last, threshold) = (measure.floor(), self.last_level(measure), self.inputs.threshold);
        let left = f64::from(threshold.saturating_sub(years_left)) / f64::from(threshold - 1);
        match schedule {
            _ if years_left == 1 => last,
            Schedule::Constant => last,
            Schedule::Own => {
                self.inputs.own_levels.get(years_left as usize - 2).map_or(floor, |level| level.0)
            }
            _ if left == 0.0 => floor,
            Schedule::Linear => floor + (last - floor) * left,
            Schedule::Square => floor + (last - floor) * left * left,
            Schedule::Exponential => {
                floor + (last - floor) * pow(self.inputs.gap / (last - floor), 1.0 - left)
            }
        }
    }

    pub fn discounted_liability(self) -> f64 {
        let Inputs { contribution, guaranteed_rate, risk_free_rate, .. } = *self.inputs;
        contribution
            * exp(
                guaranteed_rate * f64::from(self.term) - risk_free_rate * f64::from(self.term - self.elapsed)
            )
    }

    /// Beyond the assets. It is negative if some of those could be released.
    pub fn capital(self, measure: Measure, rule: Rule) -> Result<f64, Refusal> {
        let (left, share) = (self.term - self.elapsed, self.inputs.stock_share);
        let (spread, last) = (share * self.volatility, self.last_level(measure));
        let kept = match rule {
            Rule::Iterated(schedule) => {
                (1..=left).map(|year| measure.kept(self.level(measure, schedule, year), spread)).product()
            }
            Rule::Expected => measure.kept(last, spread),
            Rule::Static => measure.kept(powi(last, left), spread * f64::from(left).sqrt()),
        }?;
        let liability = self.discounted_liability();
        let capital = liability
            - self.assets * exp(share * (self.drift - self.inputs.risk_free_rate) * f64::from(left)) * kept;
        Ok(if capital.abs() < 1e-13 * liability { 0.0 } else { capital })
    }
}
