//! House prices and affordability, as the loans of one year meet them.

use std::collections::BTreeMap;

use super::inputs::{IndexYear, IndicesInput, Inputs};
use crate::math::ln;
use crate::scenario::Error;

/// Both are logarithms of an index, by year: prices in January, and affordability at mid-year.
pub struct Economy {
    pub prices: BTreeMap<u32, f64>,
    pub affordability: BTreeMap<u32, f64>,
}

/// The logarithms of what has changed since a loan was advanced.
#[derive(Clone, Copy, Default)]
pub struct Change {
    /// G: prices from the advance to the start of the development year.
    pub growth: f64,
    /// A: affordability from the advance to the middle of the year before.
    pub affordability: f64,
    /// Prices from January to January, which set the size of a claim.
    pub price_ratio: f64,
}

fn check_years(years: impl Iterator<Item = u32>, at: &str) -> Result<(), Error> {
    let years: Vec<u32> = years.collect();
    match (0..years.len()).find(|row| years[..*row].contains(&years[*row])) {
        Some(row) => Err(Error::input(&format!("{at}.{row}.year"), "An earlier row has this year.")),
        None => Ok(()),
    }
}

impl Economy {
    pub fn check_path(inputs: &Inputs) -> Result<(), Error> {
        check_years(inputs.path.iter().map(|row| row.year), "path")
    }

    /// With the price growth of every projected year replaced, if a `stress` is given.
    pub fn projected(inputs: &Inputs, stress: Option<f64>) -> Self {
        let advances = || inputs.book.iter().map(|loans| loans.advance_year);
        let last = advances().max().unwrap_or(0) + inputs.last_development_year + 1;
        let mut economy = Self { prices: BTreeMap::new(), affordability: BTreeMap::new() };
        let (mut prices, mut affordability) = (0.0, 0.0);
        for year in advances().min().unwrap_or(0)..=last {
            let given = inputs.path.iter().find(|row| row.year == year);
            affordability += ln(1.0 + given.map_or(inputs.affordability_growth, |row| row.affordability));
            economy.affordability.insert(year, affordability);
            economy.prices.insert(year, prices);
            let usual = given.map_or(inputs.price_growth, |row| row.prices);
            prices += ln(1.0 + stress.filter(|_| year >= inputs.first_year).unwrap_or(usual));
        }
        economy
    }

    pub fn past(input: &IndicesInput) -> Result<Self, Error> {
        let year = |[year, residual_income, affordability, prices]: [Option<f64>; 4]| {
            Some(IndexYear { year: year? as u32, prices, affordability, residual_income })
        };
        let rows: Vec<IndexYear> = match input {
            IndicesInput::Sample(sample) => sample.rows().filter_map(year).collect(),
            IndicesInput::Values(rows) => rows.clone(),
        };
        check_years(rows.iter().map(|row| row.year), "indices.values")?;
        let column = |cell: fn(&IndexYear) -> Option<f64>| -> BTreeMap<u32, f64> {
            rows.iter().filter_map(|row| Some((row.year, cell(row)?))).collect()
        };
        let mut affordability = column(|row| row.affordability);
        if affordability.is_empty() {
            affordability = from_residual_income(&column(|row| row.residual_income));
        }
        let logarithms =
            |index: BTreeMap<u32, f64>| index.into_iter().map(|(year, value)| (year, ln(value))).collect();
        Ok(Self { prices: logarithms(column(|row| row.prices)), affordability: logarithms(affordability) })
    }

    /// `None` if an index lacks a year.
    pub fn change(&self, advance_year: u32, development_year: u32) -> Option<Change> {
        if development_year == 0 {
            return Some(Change::default());
        }
        let (year, prices) = (advance_year + development_year, |year: u32| self.prices.get(&year));
        Some(Change {
            growth: prices(year)? - prices(advance_year)?.midpoint(*prices(advance_year + 1)?),
            affordability: self.affordability.get(&(year - 1))? - self.affordability.get(&advance_year)?,
            price_ratio: prices(year)? - prices(advance_year)?,
        })
    }
}

/// The average of two Decembers, as an index that starts at 100.
fn from_residual_income(incomes: &BTreeMap<u32, f64>) -> BTreeMap<u32, f64> {
    let mid_year = |(year, income): (&u32, &f64)| Some((*year, income.midpoint(*incomes.get(&(year - 1))?)));
    let averages: Vec<(u32, f64)> = incomes.iter().filter_map(mid_year).collect();
    averages.iter().map(|(year, average)| (*year, 100.0 * average / averages[0].1)).collect()
}
