//! From yearly rows to responses, each with the predictors that were known before it.

use super::inputs::{DataInput, Predictors, Row, Year, years_of};
use crate::math::{ln, ln1p};
use crate::report::Refusal;
use crate::report::Unit::{self, Fraction, Number};
use crate::risk::series::varies;
use crate::scenario::Error;
use crate::stats::columns::filled;
use crate::stats::sample::{deviation, mean};

const ROWS: &str = "data.rows";

pub struct Predictor {
    pub name: String,
    pub unit: Unit,
    /// At the end of each year.
    pub values: Vec<f64>,
    /// The first year that has one.
    pub start: usize,
}

pub struct History {
    pub first_year: u32,
    /// Each year's own. The first is not used.
    responses: Vec<f64>,
    pub unit: Unit,
    pub predictors: Vec<Predictor>,
    pub chosen: Vec<usize>,
}

/// The rows by year, each with its place in the list.
fn in_order<T>(rows: &[T], year: impl Fn(&T) -> u32) -> Result<Vec<(usize, &T)>, Error> {
    let mut ordered: Vec<(usize, &T)> = rows.iter().enumerate().collect();
    ordered.sort_by_key(|(_, row)| year(row));
    match ordered.windows(2).find(|pair| year(pair[1].1) != year(pair[0].1) + 1) {
        Some(pair) => Err(Error::input(
            &format!("{ROWS}.{}.year", pair[1].0),
            "The years must follow each other, with none missing or repeated.",
        )),
        None => Ok(ordered),
    }
}

impl History {
    pub fn new(input: &DataInput) -> Result<Self, Error> {
        let history = match input {
            DataInput::Sample { sample, predictors } => {
                Self::of_market(&years_of(*sample).collect::<Vec<_>>(), *predictors)
            }
            DataInput::Market { rows, predictors } => Self::of_market(rows, *predictors),
            DataInput::General { rows } => Self::of_rows(rows),
        }?;
        let mut chosen = history.chosen.iter().map(|place| &history.predictors[*place]);
        match chosen.find(|predictor| !crate::risk::series::varies(&predictor.values[predictor.start..])) {
            Some(still) => {
                Err(Error::input(ROWS, format!("“{}” never changes, so it predicts nothing.", still.name)))
            }
            None => Ok(history),
        }
    }

    fn of_market(rows: &[Year], wanted: Predictors) -> Result<Self, Error> {
        let years = in_order(rows, |row| row.year)?;
        if let Some((place, _)) = years.iter().find(|(_, year)| wanted.log_yield && year.dividend == 0.0) {
            return Err(Error::input(
                &format!("{ROWS}.{place}.dividend"),
                "A yield of zero has no logarithm.",
            ));
        }
        let excess = |pair: &[(usize, &Year)]| {
            ln((pair[1].1.price + pair[1].1.dividend) / pair[0].1.price) - ln1p(pair[0].1.short_rate)
        };
        let responses: Vec<f64> = [0.0].into_iter().chain(years.windows(2).map(excess)).collect();
        let column = |name: &str, unit: Unit, value: fn(&Year) -> f64| Predictor {
            name: name.to_owned(),
            unit,
            values: years.iter().map(|(_, year)| value(year)).collect(),
            start: 0,
        };
        let predictors = vec![
            match wanted.log_yield {
                true => column("Log dividend yield", Number, |year| ln(year.dividend / year.price)),
                false => column("Dividend yield", Fraction, |year| year.dividend / year.price),
            },
            Predictor { name: "Last return".to_owned(), unit: Fraction, values: responses.clone(), start: 1 },
            column("Inflation", Fraction, |year| year.inflation),
            column("Short rate", Fraction, |year| year.short_rate),
        ];
        let is_wanted = [wanted.dividend_yield, wanted.last_return, wanted.inflation, wanted.short_rate];
        if !is_wanted.contains(&true) {
            return Err(Error::input("data.dividend_yield", "Choose at least one predictor."));
        }
        Ok(Self {
            first_year: years[0].1.year,
            responses,
            unit: Fraction,
            predictors,
            chosen: (0..4).filter(|place| is_wanted[*place]).collect(),
        })
    }

    fn of_rows(rows: &[Row]) -> Result<Self, Error> {
        let cells: Vec<_> = rows
            .iter()
            .map(|row| [Some(row.predictor_1), row.predictor_2, row.predictor_3, row.predictor_4])
            .collect();
        let ((used, values), years) = (filled(&cells, ROWS, "predictor")?, in_order(rows, |row| row.year)?);
        let predictor = |(place, column): (usize, &usize)| Predictor {
            name: format!("Predictor {}", column + 1),
            unit: Number,
            values: years.iter().map(|(row, _)| values[*row][place]).collect(),
            start: 0,
        };
        Ok(Self {
            first_year: years[0].1.year,
            responses: years.iter().map(|(_, row)| row.response).collect(),
            unit: Number,
            predictors: used.iter().enumerate().map(predictor).collect(),
            chosen: (0..used.len()).collect(),
        })
    }

    /// The first year whose end has all these predictors.
    pub fn start(&self, predictors: &[usize]) -> usize {
        predictors.iter().map(|place| self.predictors[*place].start).max().unwrap_or(0)
    }

    pub fn cases(&self, predictors: &[usize], horizon: usize, start: usize) -> Result<Cases, Refusal> {
        let responses: Vec<f64> =
            self.responses[start + 1..].windows(horizon).map(|years| years.iter().sum()).collect();
        if responses.len() < 2 * horizon + 2 * predictors.len() + 8 {
            return Err(Refusal::because("too few years are left at this horizon"));
        }
        if !varies(&responses) {
            return Err(Refusal::because("the response never changes"));
        }
        let (mut scales, mut columns) = (Vec::new(), Vec::new());
        for predictor in predictors.iter().map(|place| &self.predictors[*place]) {
            let values =
                Some(&predictor.values[start..start + responses.len()]).filter(|values| varies(values));
            let values = values.ok_or_else(|| Refusal(format!("“{}” never changes", predictor.name)))?;
            let (centre, spread) = (mean(values), deviation(values));
            columns.push(values.iter().map(|value| (value - centre) / spread).collect());
            scales.push((centre, spread));
        }
        Ok(Cases { first_year: self.first_year + start as u32 + 1, horizon, responses, columns, scales })
    }
}

pub struct Cases {
    /// The first of the years that the first response adds up.
    pub first_year: u32,
    pub horizon: usize,
    pub responses: Vec<f64>,
    /// Each predictor in standard units, and its mean and standard deviation.
    pub columns: Vec<Vec<f64>>,
    pub scales: Vec<(f64, f64)>,
}

impl Cases {
    pub fn point(&self, case: usize) -> Vec<f64> {
        self.columns.iter().map(|column| column[case]).collect()
    }

    /// Only these cases.
    pub fn keeping(&self, is_kept: impl Fn(usize) -> bool) -> Self {
        let kept = |values: &Vec<f64>| {
            values.iter().enumerate().filter(|(case, _)| is_kept(*case)).map(|(_, value)| *value).collect()
        };
        Self {
            responses: kept(&self.responses),
            columns: self.columns.iter().map(kept).collect(),
            scales: Vec::new(),
            ..*self
        }
    }
}
