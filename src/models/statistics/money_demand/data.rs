//! The series in logarithms, within the window.

use super::inputs::{Inputs, Quarter, SeriesInput, quarters_of};
use crate::math::ln;
use crate::scenario::Error;

const ROWS: &str = "series.rows";
const LEAST_QUARTERS: usize = 20;

/// In quarters since the year 0.
fn count_of(year: u32, quarter: u32) -> usize {
    (4 * year + quarter - 1) as usize
}

pub struct Data {
    first: usize,
    /// Real money.
    pub money: Vec<f64>,
    pub income: Vec<f64>,
    pub prices: Vec<f64>,
    /// In per cent, or the logarithm of that.
    pub rate: Vec<f64>,
    /// The first quarter of a new regime.
    pub change: Option<usize>,
}

impl Data {
    pub fn new(inputs: &Inputs) -> Result<Self, Error> {
        let all: Vec<Quarter> = match &inputs.series {
            SeriesInput::Sample { sample } => quarters_of(*sample).collect(),
            SeriesInput::Own { rows } => rows.clone(),
        };
        let window = inputs.first_year.unwrap_or(0)..=inputs.last_year.unwrap_or(u32::MAX);
        let mut rows: Vec<(usize, Quarter)> =
            all.into_iter().enumerate().filter(|(_, row)| window.contains(&row.year)).collect();
        rows.sort_by_key(|(_, row)| (row.year, row.quarter));
        check(inputs, &rows)?;
        let column = |value: &dyn Fn(&Quarter) -> f64| rows.iter().map(|(_, row)| value(row)).collect();
        let mut data = Self {
            first: count_of(rows[0].1.year, rows[0].1.quarter),
            money: column(&|row| ln(row.money / row.price_index)),
            income: column(&|row| ln(row.income)),
            prices: column(&|row| ln(row.price_index)),
            rate: column(&|row| if inputs.log_rate { ln(100.0 * row.rate) } else { 100.0 * row.rate }),
            change: None,
        };
        if inputs.inflation && !crate::risk::series::varies(&data.prices) {
            return Err(Error::input(
                "inflation",
                "The price index never changes, so there is no inflation.",
            ));
        }
        data.change = inputs
            .change
            .map(|change| {
                data.place(change.year, change.quarter, [6 + inputs.lags as usize, 6], "change.year")
            })
            .transpose()?;
        Ok(data)
    }

    pub fn count(&self) -> usize {
        self.money.len()
    }

    /// Of a quarter that has at least so many others before and after it, for the input at the path `at`.
    pub fn place(
        &self,
        year: u32,
        quarter: u32,
        [before, after]: [usize; 2],
        at: &str,
    ) -> Result<usize, Error> {
        let (earliest, latest) = (before, (self.count() - 1).saturating_sub(after));
        if earliest > latest {
            return Err(Error::input(at, "There are too few quarters for it, with so many lags."));
        }
        let place = count_of(year, quarter)
            .checked_sub(self.first)
            .filter(|place| (earliest..=latest).contains(place));
        place.ok_or_else(|| {
            Error::input(at, format!("It must be from {} to {}.", self.name(earliest), self.name(latest)))
        })
    }

    pub fn name(&self, place: usize) -> String {
        format!("{} Q{}", (self.first + place) / 4, (self.first + place) % 4 + 1)
    }

    pub fn time(&self, place: usize) -> f64 {
        (self.first + place) as f64 / 4.0
    }

    pub fn column(&self, value: impl Fn(usize) -> f64) -> Vec<f64> {
        (0..self.count()).map(value).collect()
    }

    /// For the first three quarters, centred so that a year adds to zero.
    pub fn seasons(&self) -> [Vec<f64>; 3] {
        [0, 1, 2].map(|season| self.column(|place| f64::from((self.first + place) % 4 == season) - 0.25))
    }

    /// A straight line, with a step and a bend at any change of regime.
    pub fn trends(&self) -> Vec<Vec<f64>> {
        let since =
            |start: usize| self.column(|place| place.saturating_sub(start) as f64 / self.count() as f64);
        let broken =
            self.change.map(|change| [self.column(|place| f64::from(place >= change)), since(change)]);
        [since(0)].into_iter().chain(broken.into_iter().flatten()).collect()
    }
}

fn check(inputs: &Inputs, rows: &[(usize, Quarter)]) -> Result<(), Error> {
    if rows.len() < LEAST_QUARTERS {
        let at = if inputs.last_year.is_some() { "last_year" } else { "first_year" };
        return Err(Error::input(
            at,
            format!("These years hold {} quarters, and {LEAST_QUARTERS} are needed.", rows.len()),
        ));
    }
    let count = |(_, row): &(usize, Quarter)| count_of(row.year, row.quarter);
    if let Some(pair) = rows.windows(2).find(|pair| count(&pair[1]) != count(&pair[0]) + 1) {
        return Err(Error::input(
            &format!("{ROWS}.{}.quarter", pair[1].0),
            "The quarters must follow each other, with none missing or repeated.",
        ));
    }
    match rows.iter().find(|(_, row)| inputs.log_rate && row.rate <= 0.0) {
        Some((place, _)) => Err(Error::input(
            &format!("{ROWS}.{place}.rate"),
            "It has no logarithm. Switch off “Take the rate's logarithm”.",
        )),
        None => Ok(()),
    }
}
