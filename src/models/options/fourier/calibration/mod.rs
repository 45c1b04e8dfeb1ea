//! A model's parameters from quoted options.

mod annealing;
mod family;
mod quotes;
mod views;

use std::cell::Cell;

use serde::{Deserialize, Serialize};

pub use self::annealing::Annealing;
use self::family::Family;
use self::quotes::{Priced, QUOTES, Smile, smiles};
use super::inputs::{Calibration, Inputs, Measure};
use crate::finance::options::{Dynamics, Expiry, Heston, Jumps, Side};
use crate::math::fitting::marquardt::{Bounded, Standing};
use crate::models::options::terms::{count_distinct, fitted, reach_of};
use crate::report::Estimate;
use crate::scenario::Error;

/// The values of the transform that a descent may use, for each of its terms and in all.
const WORK: usize = 1_500_000;
const MOST_WORK: usize = 12_000_000;
/// An absolute error is rounded off within this share of the price, to give it a slope.
const ROUNDED: f64 = 1e-4;

pub struct Problem {
    family: Family,
    smiles: Vec<Smile>,
    measure: Measure,
    /// The scenario's own model and option.
    given: Dynamics,
    expiry: Expiry,
    strike: f64,
}

/// Where the best descent ended, and where a second from near it did.
#[derive(Serialize, Deserialize)]
pub struct Fit {
    places: [Vec<f64>; 2],
    misfits: [f64; 2],
    standings: Vec<Standing>,
}

impl Measure {
    /// Its square is the quote's part of the measure, with any kink rounded off.
    fn residual(self, quote: &Priced, found: f64) -> f64 {
        let relative = found / quote.time_value - 1.0;
        let rooted = relative / (relative * relative + ROUNDED * ROUNDED).sqrt().sqrt();
        quote.weight.sqrt()
            * match self {
                Self::SquaredRelative => relative,
                Self::AbsoluteRelative => rooted,
                Self::Absolute => rooted * quote.time_value.sqrt(),
            }
    }

    fn part(self, quote: &Priced, found: f64) -> f64 {
        let gap = (found - quote.time_value).abs();
        quote.weight
            * match self {
                Self::SquaredRelative => crate::math::powi(gap / quote.time_value, 2),
                Self::AbsoluteRelative => gap / quote.time_value,
                Self::Absolute => gap,
            }
    }
}

impl Problem {
    pub fn new(inputs: &Inputs, wanted: &Calibration) -> Result<Self, Error> {
        let (family, smiles) = (Family::of(inputs.dynamics), smiles(inputs, &wanted.quotes)?);
        let strikes = |smile: &Smile| count_distinct(smile.quotes.iter().map(|quote| quote.strike));
        let parameters = family.ranges().len();
        if smiles.iter().map(strikes).sum::<usize>() < parameters {
            return Err(Error::input(
                QUOTES,
                format!("This model needs at least {parameters} different options."),
            ));
        }
        Ok(Self {
            family,
            smiles,
            measure: wanted.measure,
            given: inputs.dynamics.dynamics(),
            expiry: inputs.expiry(inputs.term),
            strike: inputs.strike,
        })
    }

    fn quotes(&self) -> impl Iterator<Item = &Priced> {
        self.smiles.iter().flat_map(|smile| &smile.quotes)
    }

    /// The values of the transform that one descent may use.
    fn allowance(&self) -> usize {
        (WORK * self.smiles.len()).min(MOST_WORK)
    }

    /// Each quote with its time value under a model. The values of the transform that it took are added to the `work`.
    fn valued(&self, place: &[f64], work: &Cell<usize>) -> Vec<(&Priced, f64)> {
        let mut valued = Vec::new();
        for smile in &self.smiles {
            let strip = smile.strip(self.family.at(place));
            work.set(work.get() + strip.nodes() * (20 + smile.quotes.len()) / 20);
            valued.extend(smile.quotes.iter().map(|quote| (quote, strip.time_value(quote.strike).value)));
        }
        valued
    }

    /// `None` once the work is past its allowance.
    fn residuals(&self, measure: Measure, place: &[f64], work: &Cell<usize>) -> Option<Vec<f64>> {
        let residuals =
            self.valued(place, work).into_iter().map(|(quote, found)| measure.residual(quote, found));
        (work.get() < self.allowance()).then(|| residuals.collect())
    }

    /// The weighted mean, with no rounding.
    fn misfit(&self, place: &[f64], work: &Cell<usize>) -> f64 {
        let parts =
            self.valued(place, work).into_iter().map(|(quote, found)| self.measure.part(quote, found));
        parts.sum::<f64>() / self.quotes().map(|quote| quote.weight).sum::<f64>()
    }

    /// The scenario's own call.
    fn price(&self, fit: &Fit) -> Estimate {
        let strip =
            |place: &Vec<f64>| self.family.at(place).strip(self.expiry, reach_of(self.expiry, [self.strike]));
        fitted(fit.places.each_ref().map(|place| strip(place).price(Side::Call, self.strike).value))
    }

    /// A start at the level of the quotes.
    fn typical(&self) -> Vec<f64> {
        let level =
            crate::stats::sample::mean(&self.quotes().map(|quote| quote.volatility).collect::<Vec<_>>());
        let variance =
            Heston { reversion: 2.0, volatility: 2.0 * level, correlation: -0.3, ..Heston::constant(level) };
        self.family.place(Dynamics { variance, jumps: Jumps { rate: 0.3, mean: -0.1, deviation: 0.1 } })
    }

    /// From the scenario's own model and from a typical one.
    pub fn descend(&self) -> Result<Fit, Error> {
        let (work, ranges) = (Cell::new(0), self.family.ranges());
        // Squares are the easiest to descend, so they give every measure its start.
        let squares = Bounded {
            residuals: &|place| self.residuals(Measure::SquaredRelative, place, &work),
            ranges: &ranges,
        };
        let starts = [self.typical(), self.family.place(self.given)].map(|start| squares.from(&start));
        let start = starts.into_iter().flatten().min_by(|one, other| one.misfit.total_cmp(&other.misfit));
        work.set(work.get() / 2);
        start
            .and_then(|start| self.settle(start.place, &work))
            .ok_or_else(|| Error::input(QUOTES, "These quotes cannot be fitted."))
    }

    fn settle(&self, start: Vec<f64>, work: &Cell<usize>) -> Option<Fit> {
        let ranges = self.family.ranges();
        let search =
            Bounded { residuals: &|place| self.residuals(self.measure, place, work), ranges: &ranges };
        let fits = search.best_of(&[start])?;
        Some(Fit {
            misfits: fits.each_ref().map(|fit| self.misfit(&fit.place, work)),
            standings: search.standings(&fits),
            places: fits.map(|fit| fit.place),
        })
    }
}
