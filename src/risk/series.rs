//! Losses in the order of time, alone or in pairs, as a scenario gives them.

use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::math::special::normal_upper_quantile;
use crate::math::{dot, ln};
use crate::report::ReportBuilder;
use crate::samples::markets::{Index, MarketSample};
use crate::scenario::Error;
use crate::scenario::attributes::{Attributes, LARGEST_AMOUNT, SMALLEST_AMOUNT, input, number};
use crate::stats::sample::mean;

const MOST_PAIRS: usize = 20_000;
const LEAST_PAIRS: usize = 30;
/// Returns and losses are nowhere near so closely correlated with the ones before them.
const LIKE_PRICES: f64 = 0.9;

#[derive(Clone, Copy, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Meaning {
    /// # Losses
    Losses,
    /// # Returns or gains
    /// A loss is their negative.
    Returns,
    /// # Prices
    /// A loss is the fall in their logarithm, times 100.
    Prices,
}

pub fn observation() -> Attributes {
    number(1.0).between(-LARGEST_AMOUNT, LARGEST_AMOUNT).required()
}

/// As near as a loss in per cent.
pub fn falls(prices: &[f64]) -> Vec<f64> {
    prices.windows(2).map(|pair| 100.0 * ln(pair[0] / pair[1])).collect()
}

impl Meaning {
    /// `path_of` gives the input that holds a row's value.
    pub fn losses(self, values: Vec<f64>, path_of: &dyn Fn(usize) -> String) -> Result<Vec<f64>, Error> {
        match self {
            Self::Losses => Ok(values),
            Self::Returns => Ok(values.into_iter().map(|gain| 0.0 - gain).collect()),
            Self::Prices => match values.iter().position(|price| *price < SMALLEST_AMOUNT) {
                Some(row) => Err(Error::input(&path_of(row), "A price must be above zero.")),
                None => Ok(falls(&values)),
            },
        }
    }
}

/// Whether the values differ by enough to compute with.
pub fn varies(values: &[f64]) -> bool {
    values.iter().any(|value| (value - values[0]).abs() > SMALLEST_AMOUNT.max(1e-9 * values[0].abs()))
}

/// Synthetic values with a heavy tail, spread evenly by the multiples of an irrational `step`.
pub fn synthetic(place: usize, step: f64) -> f64 {
    let score = normal_upper_quantile((step * (place + 1) as f64).fract());
    score * (1.0 + score * score / 8.0)
}

#[derive(Deserialize, JsonSchema)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum PairsInput {
    /// # Two stock indices
    /// Their daily losses, in per cent.
    Indices {
        /// # Sample
        #[schemars(transform = input(json!("eu-stock-markets")))]
        sample: MarketSample,
        /// # First
        #[schemars(transform = input(json!("dax")))]
        first: Index,
        /// # Second
        #[schemars(transform = input(json!("cac")))]
        second: Index,
    },
    /// # My own pairs
    Own {
        /// # They are
        #[schemars(transform = input(json!("losses")))]
        meaning: Meaning,
        /// # Pairs
        /// Oldest first. It starts from synthetic ones.
        #[schemars(transform = input(synthetic_pairs()).rows(LEAST_PAIRS, MOST_PAIRS))]
        rows: Vec<Pair>,
    },
}

#[derive(Deserialize, JsonSchema)]
pub struct Pair {
    /// # First
    #[schemars(transform = observation().known_as(&["x", "loss"]))]
    first: f64,
    /// # Second
    #[schemars(transform = observation().known_as(&["y", "expense", "alae"]))]
    second: f64,
}

fn synthetic_pairs() -> Value {
    let pair = |place: usize| {
        let (shared, own) = (synthetic(place, 0.754_877_666), synthetic(place, 0.569_840_291));
        json!({ "first": (100.0 * shared).round() / 100.0, "second": (60.0 * shared + 80.0 * own).round() / 100.0 })
    };
    (0..200).map(pair).collect()
}

pub struct Pairs {
    pub names: [&'static str; 2],
    /// They are as long as each other, and both vary.
    pub losses: [Vec<f64>; 2],
}

impl PairsInput {
    /// The pairs, for the input at the path `at`.
    pub fn pairs(&self, at: &str) -> Result<Pairs, Error> {
        let (meaning, rows) = match self {
            Self::Indices { first, second, .. } if first == second => {
                return Err(Error::input("second", "It must differ from the first.").inside(at));
            }
            Self::Indices { sample, first, second } => {
                return Ok(Pairs {
                    names: [first.name(), second.name()],
                    losses: [first, second].map(|index| falls(&sample.prices(*index))),
                });
            }
            Self::Own { meaning, rows } => (meaning, rows),
        };
        let column = |name: &str, value: fn(&Pair) -> f64| {
            let losses =
                meaning.losses(rows.iter().map(value).collect(), &|row| format!("{at}.rows.{row}.{name}"))?;
            let is_constant = || {
                Error::input("rows", format!("The losses of the {name} column are all the same.")).inside(at)
            };
            Some(losses).filter(|losses| varies(losses)).ok_or_else(is_constant)
        };
        Ok(Pairs {
            names: ["First", "Second"],
            losses: [column("first", |pair| pair.first)?, column("second", |pair| pair.second)?],
        })
    }
}

impl Pairs {
    pub fn count(&self) -> usize {
        self.losses[0].len()
    }

    pub fn warn(&self, report: &mut ReportBuilder) {
        let follows_itself = |losses: &Vec<f64>| {
            let centre = mean(losses);
            let gaps: Vec<f64> = losses.iter().map(|loss| loss - centre).collect();
            dot(&gaps[1..], &gaps) > LIKE_PRICES * dot(&gaps, &gaps)
        };
        if self.losses.iter().all(follows_itself) {
            report.warn("Each value is close to the one before it. If these are prices, say so: their levels show a dependence that is not there.");
        }
        let is_lumpy = |losses: &Vec<f64>| {
            let rising = crate::stats::sample::sorted(losses.clone());
            rising.chunk_by(|one, other| one == other).any(|equals| 10 * equals.len() > losses.len())
        };
        if self.losses.iter().any(is_lumpy) {
            report.warn("More than a tenth of a column has one value. These methods assume that there are next to no ties.");
        }
    }
}
