//! The law of total wealth, as weighted points.

use super::inputs::WealthInput;
use crate::math::quadrature::panel_nodes;
use crate::math::special::normal_density;
use crate::math::{exp, ln};
use crate::scenario::Error;

/// In standard deviations. A lognormal law has nothing beyond it.
const REACH: f64 = 10.0;

pub struct Wealth<'a> {
    input: &'a WealthInput,
    pub range: (f64, f64),
}

impl<'a> Wealth<'a> {
    pub fn new(input: &'a WealthInput) -> Result<Self, Error> {
        let (range, at) = match *input {
            WealthInput::Uniform { lowest, highest } => ((lowest, highest), "wealth.highest"),
            WealthInput::Lognormal { median, volatility, lowest, highest } => (
                (
                    lowest.max(median * exp(-REACH * volatility)),
                    highest.min(median * exp(REACH * volatility)),
                ),
                "wealth.highest",
            ),
            WealthInput::Scenarios { ref rows } => (
                rows.iter().fold((f64::MAX, 0.0_f64), |(low, high), row| {
                    (low.min(row.wealth), high.max(row.wealth))
                }),
                "wealth.rows",
            ),
        };
        if range.1 < 1.001 * range.0 {
            return Err(Error::input(
                at,
                "The wealth must have room to vary, from its lowest to its highest.",
            ));
        }
        Ok(Self { input, range })
    }

    /// The amounts from `least` up, each with a weight that is in proportion to its chance.
    pub fn points(&self, least: f64, panels: usize) -> Vec<(f64, f64)> {
        let density = |ln_wealth: f64| match *self.input {
            WealthInput::Lognormal { median, volatility, .. } => {
                normal_density((ln_wealth - ln(median)) / volatility)
            }
            _ => exp(ln_wealth),
        };
        match self.input {
            WealthInput::Scenarios { rows } => {
                rows.iter().filter(|row| row.wealth >= least).map(|row| (row.wealth, row.weight)).collect()
            }
            _ => panel_nodes(ln(least), ln(self.range.1), panels)
                .map(|(at, weight)| (exp(at), weight * density(at)))
                .collect(),
        }
    }
}
