//! The lines of the portfolio, however they were given.

use super::inputs::{Inputs, Lines, ModelledLine, TypedLine};
use crate::report::Unit::Number;
use crate::report::format::brief;
use crate::risk::capital::{FourCumulants, QuantileMethod};
use crate::risk::compound::Total;
use crate::risk::correlations::CorrelationsInput;
use crate::risk::count::check_expected_claims;
use crate::scenario::Error;

#[derive(Clone)]
pub struct Line {
    pub name: String,
    pub cumulants: FourCumulants,
    /// With all the other lines together.
    pub covariance: f64,
}

pub struct Business {
    pub lines: Vec<Line>,
    pub whole: FourCumulants,
    /// The law of the year's claims, if more than its cumulants is known.
    pub total: Option<Total>,
    /// `None` for independent lines.
    correlations: Option<Vec<Vec<f64>>>,
}

impl Line {
    fn new(index: usize, name: &str, cumulants: FourCumulants) -> Self {
        let name = if name.trim().is_empty() { format!("Line {}", index + 1) } else { name.to_owned() };
        Self { name, cumulants, covariance: 0.0 }
    }

    /// Its part of the portfolio's cumulants. These add up to the whole.
    pub fn share(&self) -> FourCumulants {
        FourCumulants { variance: self.cumulants.variance + self.covariance, ..self.cumulants }
    }

    /// What the portfolio's cumulants would lose without it.
    pub fn increment(&self) -> FourCumulants {
        FourCumulants { variance: self.cumulants.variance + 2.0 * self.covariance, ..self.cumulants }
    }
}

impl Business {
    pub fn new(inputs: &Inputs) -> Result<Self, Error> {
        let (lines, total) = match &inputs.portfolio {
            Lines::Cumulants { lines } => (typed(lines, inputs.shareholders.method)?, None),
            Lines::Claims { lines } => modelled(lines).map(|(lines, total)| (lines, Some(total)))?,
        };
        let apart = Self { whole: lines.iter().map(Line::share).sum(), lines, total, correlations: None };
        match inputs.correlations.as_ref().filter(|_| apart.lines.len() > 1) {
            Some(input) => apart.correlated(input).map_err(|error| error.inside("correlations")),
            None => Ok(apart),
        }
    }

    fn correlated(mut self, input: &CorrelationsInput) -> Result<Self, Error> {
        if self.whole.variance.is_infinite() {
            return Err(Error::input("", "A line with an infinite variance has no correlation."));
        }
        let count = self.lines.len();
        self.correlations = Some(input.matrix(count)?);
        for line in 0..count {
            let others = (0..count).filter(|other| *other != line);
            self.lines[line].covariance = others.map(|other| self.covariance(line, other)).sum();
        }
        let whole: FourCumulants = self.lines.iter().map(Line::share).sum();
        if whole.variance < 1e-6 * self.whole.variance {
            return Err(Error::input("", "These lines offset each other entirely, and leave no risk."));
        }
        Ok(Self { whole, total: None, ..self })
    }

    pub fn covariance(&self, first: usize, second: usize) -> f64 {
        let [one, other] = [first, second].map(|line| self.lines[line].cumulants);
        match &self.correlations {
            _ if first == second => one.variance,
            Some(matrix) => matrix[first][second] * one.deviation() * other.deviation(),
            None => 0.0,
        }
    }

    /// At most so many lines: those with the greatest variance, and then the others as one.
    pub fn leading(&self, most: usize) -> Vec<Line> {
        let mut lines = self.lines.clone();
        if lines.len() > most {
            lines.sort_by(|a, b| b.cumulants.variance.total_cmp(&a.cumulants.variance));
            let others = lines.drain(most - 1..).map(|line| line.share()).sum();
            lines.push(Line::new(most, "Other lines", others));
        }
        lines
    }
}

fn typed(rows: &[TypedLine], method: QuantileMethod) -> Result<Vec<Line>, Error> {
    let line = |(index, row): (usize, &TypedLine)| {
        let TypedLine { mean, variance, third, fourth, .. } = *row;
        let cumulants = FourCumulants { mean, variance, third, fourth };
        // The other methods let the column stay empty.
        if method == QuantileMethod::CornishFisher && !cumulants.is_possible() {
            let least = brief(cumulants.least_fourth(), Number);
            let message =
                format!("No distribution with this variance and third cumulant has a fourth below {least}.");
            return Err(Error::input(&format!("portfolio.lines.{index}.fourth"), message));
        }
        Ok(Line::new(index, &row.name, cumulants))
    };
    rows.iter().enumerate().map(line).collect()
}

fn modelled(rows: &[ModelledLine]) -> Result<(Vec<Line>, Total), Error> {
    let (mut lines, mut parts, mut expected_claims) = (Vec::new(), Vec::new(), 0.0);
    for (index, row) in rows.iter().enumerate() {
        let line = row.claims.checked().map_err(|error| error.inside(&format!("portfolio.lines.{index}")))?;
        lines.push(Line::new(index, &row.name, line.cumulants));
        parts.push(line.part(f64::INFINITY));
        expected_claims += line.rate;
    }
    check_expected_claims(expected_claims, "portfolio.lines")?;
    Ok((lines, Total::new(parts)))
}
