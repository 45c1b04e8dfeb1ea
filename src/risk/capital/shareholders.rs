//! What shareholders ask for the capital that backs one year.

use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::json;

use super::{Expansion, QuantileMethod};
use crate::math::special::normal_upper_quantile;
use crate::report::format::{brief, percent};
use crate::report::{ReportBuilder, Unit};
use crate::scenario::Error;
use crate::scenario::attributes::{fraction, input, number};

#[derive(Clone, Copy, Deserialize, JsonSchema)]
pub struct ShareholdersInput {
    /// # Excess return r*
    /// What shareholders expect on their capital, above the riskless rate.
    #[schemars(transform = fraction(0.1).between(0.001, 1.0).slider(0.02, 0.25))]
    pub excess_return: f64,
    /// # Tail probability ε
    /// The chance of a year in which they lose more than they accept.
    #[schemars(transform = fraction(0.02).between(1e-6, 0.49).log_slider(0.001, 0.2))]
    pub tail_probability: f64,
    /// # Quantile
    #[schemars(transform = input(json!("cornish-fisher")))]
    pub method: QuantileMethod,
    /// # Loss that shareholders accept
    #[schemars(transform = input(json!({ "kind": "market" })).folded("Shareholders' tolerance"))]
    tolerance: Tolerance,
}

#[derive(Clone, Copy, Deserialize, JsonSchema)]
#[serde(tag = "kind", rename_all = "kebab-case")]
enum Tolerance {
    /// # As in the market
    /// What a market portfolio with the same return loses with the same probability.
    Market {
        /// # Substitution rate s
        /// The market's standard deviation for each unit of excess return: one over its Sharpe ratio.
        #[schemars(transform = number(2.0).between(0.1, 100.0).slider(1.0, 5.0))]
        substitution_rate: f64,
    },
    /// # A share of the capital
    Share {
        /// # Share of the capital η
        /// At 0% the premium is the quantile itself.
        #[schemars(transform = fraction(0.3).slider(0.0, 1.0))]
        share: f64,
    },
}

#[derive(Clone, Copy)]
pub struct Shareholders {
    pub excess_return: f64,
    /// The share η of the capital that is lost in the year at the quantile.
    pub loss_share: f64,
    pub tail: f64,
    pub expansion: Expansion,
}

impl ShareholdersInput {
    pub fn at_tail(self, tail_probability: f64) -> Self {
        Self { tail_probability, ..self }
    }

    pub fn at_return(self, excess_return: f64) -> Self {
        Self { excess_return, ..self }
    }

    pub fn checked(&self) -> Result<Shareholders, Error> {
        let Self { excess_return, tail_probability: tail, method, .. } = *self;
        let score = normal_upper_quantile(tail);
        let loss_share = match self.tolerance {
            Tolerance::Market { substitution_rate } => excess_return * (score * substitution_rate - 1.0),
            Tolerance::Share { share } => share,
        };
        if loss_share < 0.0 {
            let message = format!(
                "Must be at least {} at this tail probability, or the market would gain even in its bad year.",
                brief(1.0 / score, Unit::Number)
            );
            return Err(Error::input("tolerance.substitution_rate", message));
        }
        Ok(Shareholders { excess_return, loss_share, tail, expansion: Expansion::new(method, tail) })
    }
}

impl Shareholders {
    /// The risk-based capital, for a quantile that lies this `excess` above the mean.
    pub fn capital(&self, excess: f64) -> f64 {
        excess / (self.excess_return + self.loss_share)
    }

    /// The return on that capital, which the premium must earn on top of the mean.
    pub fn margin(&self, excess: f64) -> f64 {
        self.excess_return * self.capital(excess)
    }

    pub fn using(&self, method: QuantileMethod) -> Self {
        Self { expansion: Expansion::new(method, self.tail), ..*self }
    }

    pub fn add_tolerance(&self, report: &mut ReportBuilder) {
        report.figure("loss_share", "Share of the capital at risk η", Unit::Fraction.of(self.loss_share));
        if self.loss_share > 1.0 {
            report.warn(format!(
                "Shareholders would accept losing {} of the capital, which is more than there is. Lower the \
                 excess return or the substitution rate.",
                percent(self.loss_share)
            ));
        }
    }
}
