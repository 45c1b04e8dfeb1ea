//! Units with their inputs and outputs.

use super::inputs::{Frontier, Inputs, Row, UnitsInput};
use crate::math::random::Random;
use crate::math::{pow, powi};
use crate::samples::statistics::UnitSample;
use crate::scenario::Error;
use crate::stats::columns::filled;

const ROWS: &str = "units.rows";
/// The most by which two amounts in a column may differ, as a factor.
const WIDEST: f64 = 1e9;

/// The inputs, and then the outputs.
pub type Unit = [Vec<f64>; 2];

pub struct Units {
    pub names: Vec<String>,
    pub all: Vec<Unit>,
    pub labels: [Vec<String>; 2],
    pub truth: Option<Frontier>,
}

impl Frontier {
    pub fn at(self, input: f64) -> f64 {
        match self {
            Self::Concave => 1.0 + input.sqrt(),
            Self::Wavy => 3.0 * powi(input - 1.5, 3) + 0.25 * input + 1.125,
        }
    }
}

fn labels(inputs: &[&str], outputs: &[&str]) -> [Vec<String>; 2] {
    [inputs, outputs].map(|labels| labels.iter().map(|label| (*label).to_owned()).collect())
}

impl Units {
    pub fn new(inputs: &Inputs) -> Result<Self, Error> {
        let plain = labels(&["Input"], &["Output"]);
        Ok(match inputs.units {
            UnitsInput::Own { ref rows } => Self::own(rows)?,
            UnitsInput::Sample { sample } => {
                let is_synthetic = sample == UnitSample::SyntheticUnits;
                let agencies = labels(
                    &["Clients A", "Clients B", "Clients C", "Potential premium"],
                    &["New contracts", "New premium"],
                );
                let word = if is_synthetic { "Unit" } else { "Agency" };
                let (names, all) = sample
                    .rows()
                    .into_iter()
                    .map(|(number, inputs, outputs)| (format!("{word} {number}"), [inputs, outputs]))
                    .unzip();
                Self {
                    names,
                    all,
                    labels: if is_synthetic { plain } else { agencies },
                    truth: is_synthetic.then_some(Frontier::Concave),
                }
            }
            UnitsInput::Simulated { frontier, count } => {
                let mut random = Random::for_illustration(inputs.seed);
                // The shortfall's logarithm is exponential with a mean of a third.
                let unit = |number: u32| {
                    let input = random.uniform() + f64::from(matches!(frontier, Frontier::Wavy));
                    (
                        format!("Unit {number}"),
                        [vec![input], vec![frontier.at(input) * pow(random.uniform(), 1.0 / 3.0)]],
                    )
                };
                let (names, all) = (1..=count).map(unit).unzip();
                Self { names, all, labels: plain, truth: Some(frontier) }
            }
        })
    }

    fn own(rows: &[Row]) -> Result<Self, Error> {
        let sides = [
            ("input", filled(&rows.iter().map(Row::inputs).collect::<Vec<_>>(), ROWS, "input")?),
            ("output", filled(&rows.iter().map(Row::outputs).collect::<Vec<_>>(), ROWS, "output")?),
        ];
        for (stem, (columns, values)) in &sides {
            check(stem, columns, values)?;
        }
        let name = |(place, row): (usize, &Row)| {
            if row.name.trim().is_empty() { format!("Unit {}", place + 1) } else { row.name.clone() }
        };
        let label = |stem: &str, column: &usize| {
            crate::report::format::name_in_words(&format!("{stem}_{}", column + 1))
        };
        Ok(Self {
            names: rows.iter().enumerate().map(name).collect(),
            all: (0..rows.len())
                .map(|row| sides.each_ref().map(|(_, (_, values))| values[row].clone()))
                .collect(),
            labels: sides
                .each_ref()
                .map(|(stem, (columns, _))| columns.iter().map(|column| label(stem, column)).collect()),
            truth: None,
        })
    }
}

fn check(stem: &str, columns: &[usize], values: &[Vec<f64>]) -> Result<(), Error> {
    if let Some(row) = values.iter().position(|row| row.iter().all(|value| *value == 0.0)) {
        return Err(Error::input(
            &format!("{ROWS}.{row}.{stem}_1"),
            format!("A unit needs some {stem} above zero."),
        ));
    }
    for (place, column) in columns.iter().enumerate() {
        let largest = values.iter().map(|row| row[place]).fold(0.0, f64::max);
        if let Some(row) = values.iter().position(|row| row[place] > 0.0 && row[place] < largest / WIDEST) {
            return Err(Error::input(
                &format!("{ROWS}.{row}.{stem}_{}", column + 1),
                "It is under a billionth of the column's largest. Is it meant to be zero?",
            ));
        }
    }
    Ok(())
}
