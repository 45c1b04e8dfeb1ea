//! The law of total wealth, as weighted points.

use super::inputs::WealthInput;
use crate::math::quadrature::panel_nodes;
use crate::math::special::normal_density;
use crate::math::{exp, ln};
use crate::report::format::money;
use crate::scenario::Error;
use crate::stats::sample::sorted;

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
                if highest < 1.001 * lowest { "wealth.highest" } else { "wealth.median" },
            ),
            WealthInput::Scenarios { ref rows } => (
                rows.iter().fold((f64::MAX, 0.0_f64), |(low, high), row| {
                    (low.min(row.wealth), high.max(row.wealth))
                }),
                "wealth.rows",
            ),
        };
        if range.1 < 1.001 * range.0 {
            let message = match at {
                "wealth.median" => "It lies too far outside the lowest and highest wealth.",
                _ => "The wealth must have room to vary, from its lowest to its highest.",
            };
            return Err(Error::input(at, message));
        }
        Ok(Self { input, range })
    }

    /// Refuses if the outcomes that [`REACH`] leaves out have a price, given the price density where they begin.
    pub fn check_cut(&self, price_density: f64) -> Result<(), Error> {
        let WealthInput::Lognormal { median, volatility, lowest, highest } = *self.input else {
            return Ok(());
        };
        let likeliest = (ln(highest / median) / volatility).min(0.0);
        let share = price_density * normal_density(REACH) / normal_density(likeliest);
        if lowest >= self.range.0 || share < 1e-9 {
            return Ok(());
        }
        let message = format!(
            "Prices here rest on outcomes over ten standard deviations below the median. Raise it above {}.",
            money(self.range.0)
        );
        Err(Error::input("wealth.lowest", message))
    }

    /// A few totals to tabulate at, from the lowest to the highest. Scenarios give their own.
    pub fn landmarks(&self, most: usize, otherwise: Vec<f64>) -> Vec<f64> {
        let WealthInput::Scenarios { rows } = self.input else { return otherwise };
        let mut totals = sorted(rows.iter().map(|row| row.wealth).collect());
        totals.dedup();
        let last = totals.len() - 1;
        let steps = most.min(last);
        (0..=steps).map(|step| totals[step * last / steps]).collect()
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
