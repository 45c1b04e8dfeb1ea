//! The correlations between several risks, as a scenario gives them.

use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::json;

use crate::math::matrix::Cholesky;
use crate::scenario::Error;
use crate::scenario::attributes::{input, number, whole};

#[derive(Clone, Deserialize, JsonSchema)]
pub struct CorrelationsInput {
    /// # Between any two
    #[schemars(transform = number(0.25).between(-1.0, 1.0).slider(-1.0, 1.0))]
    common: f64,
    /// # Except for these pairs
    /// Each is named by its places in the list, from 1.
    #[schemars(transform = input(json!([])).rows(0, 5000))]
    pairs: Vec<CorrelatedPair>,
}

#[derive(Clone, Deserialize, JsonSchema)]
struct CorrelatedPair {
    /// # First
    #[schemars(transform = whole(1).between(1.0, 1000.0).required().known_as(&["row", "i", "from"]))]
    first: u32,
    /// # Second
    #[schemars(transform = whole(2).between(1.0, 1000.0).required().known_as(&["column", "j", "to"]))]
    second: u32,
    /// # Correlation
    #[schemars(transform = number(0.5).between(-1.0, 1.0).required().known_as(&["rho", "corr"]))]
    correlation: f64,
}

impl CorrelationsInput {
    /// The matrix for so many risks. Errors name paths within this input.
    pub fn matrix(&self, size: usize) -> Result<Vec<Vec<f64>>, Error> {
        let mut given = vec![vec![None; size]; size];
        for (index, pair) in self.pairs.iter().enumerate() {
            let fault =
                |field: &str, message: String| Error::input(&format!("pairs.{index}.{field}"), message);
            let place = |field: &str, number: u32| match number as usize {
                number if number <= size => Ok(number - 1),
                _ => Err(fault(field, format!("The list has only {size}."))),
            };
            let (row, column) = (place("first", pair.first)?, place("second", pair.second)?);
            if row == column && pair.correlation != 1.0 {
                return Err(fault("second", "A pair needs two different places.".to_owned()));
            }
            if given[row][column].is_some_and(|earlier| earlier != pair.correlation) {
                return Err(fault("correlation", "An earlier row gives this pair another value.".to_owned()));
            }
            (given[row][column], given[column][row]) = (Some(pair.correlation), Some(pair.correlation));
        }
        let entry = |row: usize, column: usize| {
            given[row][column].unwrap_or(if row == column { 1.0 } else { self.common })
        };
        let matrix: Vec<Vec<f64>> =
            (0..size).map(|row| (0..size).map(|column| entry(row, column)).collect()).collect();
        if Cholesky::new(&matrix).is_none() {
            let field = if self.pairs.is_empty() { "common" } else { "pairs" };
            return Err(Error::input(field, "No risks can have all these correlations at once."));
        }
        Ok(matrix)
    }
}
