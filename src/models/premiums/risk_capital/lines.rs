//! The lines of the portfolio, however they were given.

use super::inputs::{Lines, ModelledLine, TypedLine};
use crate::report::Unit::Number;
use crate::report::format::brief;
use crate::risk::capital::{FourCumulants, QuantileMethod};
use crate::risk::compound::Total;
use crate::risk::count::check_expected_claims;
use crate::scenario::Error;

#[derive(Clone)]
pub struct Line {
    pub name: String,
    pub cumulants: FourCumulants,
}

pub struct Business {
    pub lines: Vec<Line>,
    pub whole: FourCumulants,
    /// The law of the year's claims, if more than its cumulants is known.
    pub total: Option<Total>,
}

impl Line {
    fn new(index: usize, name: &str, cumulants: FourCumulants) -> Self {
        let name = if name.trim().is_empty() { format!("Line {}", index + 1) } else { name.to_owned() };
        Self { name, cumulants }
    }
}

impl Business {
    pub fn new(input: &Lines, method: QuantileMethod) -> Result<Self, Error> {
        let (lines, total) = match input {
            Lines::Cumulants { lines } => (typed(lines, method)?, None),
            Lines::Claims { lines } => modelled(lines).map(|(lines, total)| (lines, Some(total)))?,
        };
        Ok(Self { whole: lines.iter().map(|line| line.cumulants).sum(), lines, total })
    }

    /// At most so many lines: those with the greatest variance, and then the others as one.
    pub fn leading(&self, most: usize) -> Vec<Line> {
        let mut lines = self.lines.clone();
        if lines.len() > most {
            lines.sort_by(|a, b| b.cumulants.variance.total_cmp(&a.cumulants.variance));
            let others = lines.drain(most - 1..).map(|line| line.cumulants).sum();
            lines.push(Line { name: "Other lines".to_owned(), cumulants: others });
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
