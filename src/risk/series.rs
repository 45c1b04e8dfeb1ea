//! Losses in the order of time, alone or in pairs, as a scenario gives them.

use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::import::calendar_year;
use crate::math::special::normal_upper_quantile;
use crate::math::{dot, ln};
use crate::report::ReportBuilder;
use crate::samples::markets::{Index, MarketSample};
use crate::scenario::Error;
use crate::scenario::attributes::{Attributes, LARGEST_AMOUNT, SMALLEST_AMOUNT, input, number};
use crate::scenario::field::Content;
use crate::stats::sample::{mean, sorted};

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

pub fn optional_date() -> Attributes {
    input(json!("2024-12-31")).off().holding(Content::Date)
}

/// Prices often come with the newest first, which would turn every loss into a gain.
pub fn oldest_first<T: Copy>(rows: &[(Option<&str>, T)], at: &str) -> Result<Vec<T>, Error> {
    let is_dated = rows.iter().any(|(date, _)| date.is_some());
    let timed = |(row, (date, value)): (usize, &(Option<&str>, T))| {
        let time = if is_dated { date.and_then(calendar_year) } else { Some(0.0) };
        let fault = || {
            Error::input(
                &format!("{at}.{row}.date"),
                "Either no row has a date, or each has one such as 2024-12-31.",
            )
        };
        Ok((time.ok_or_else(fault)?, *value))
    };
    let mut rows: Vec<(f64, T)> = rows.iter().enumerate().map(timed).collect::<Result<_, Error>>()?;
    rows.sort_by(|one, other| one.0.total_cmp(&other.0));
    Ok(rows.into_iter().map(|(_, value)| value).collect())
}

impl Meaning {
    /// From each row's date and value, for the list at the path `at` and its `column`.
    pub fn losses(self, rows: &[(Option<&str>, f64)], at: &str, column: &str) -> Result<Vec<f64>, Error> {
        if let Some(row) = rows.iter().position(|(_, value)| self == Self::Prices && *value < SMALLEST_AMOUNT)
        {
            return Err(Error::input(&format!("{at}.{row}.{column}"), "A price must be above zero."));
        }
        let values = oldest_first(rows, at)?;
        Ok(match self {
            Self::Losses => values,
            Self::Returns => values.into_iter().map(|gain| 0.0 - gain).collect(),
            Self::Prices => falls(&values),
        })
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
        /// Oldest first, or with their dates. It starts from synthetic ones.
        #[schemars(transform = input(synthetic_pairs()).rows(LEAST_PAIRS, MOST_PAIRS))]
        rows: Vec<Pair>,
    },
}

#[derive(Deserialize, JsonSchema)]
pub struct Pair {
    /// # Date
    #[schemars(transform = optional_date())]
    date: Option<String>,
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
    /// Whether they are falls in prices.
    pub is_per_cent: bool,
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
                    is_per_cent: true,
                });
            }
            Self::Own { meaning, rows } => (meaning, rows),
        };
        let column = |name: &str, value: fn(&Pair) -> f64| {
            let dated: Vec<_> = rows.iter().map(|pair| (pair.date.as_deref(), value(pair))).collect();
            if dated.windows(2).all(|rows| rows[1].1 - rows[0].1 == 1.0) {
                return Err(
                    Error::input("rows", format!("The {name} column only numbers the rows.")).inside(at)
                );
            }
            let losses = meaning.losses(&dated, &format!("{at}.rows"), name)?;
            let is_constant = || {
                Error::input("rows", format!("The losses of the {name} column are all the same.")).inside(at)
            };
            Some(losses).filter(|losses| varies(losses)).ok_or_else(is_constant)
        };
        Ok(Pairs {
            names: ["First", "Second"],
            losses: [column("first", |pair| pair.first)?, column("second", |pair| pair.second)?],
            is_per_cent: *meaning == Meaning::Prices,
        })
    }
}

impl Pairs {
    pub fn count(&self) -> usize {
        self.losses[0].len()
    }

    pub fn warn(&self, report: &mut ReportBuilder) {
        if self.losses.iter().all(|losses| persistence(losses) > LIKE_PRICES) {
            report.warn("Each value is close to the one before it. If these are prices, say so: their levels show a dependence that is not there.");
        }
    }
}

/// The correlation of each value with the one before it.
pub fn persistence(values: &[f64]) -> f64 {
    let centre = mean(values);
    let gaps: Vec<f64> = values.iter().map(|value| value - centre).collect();
    dot(&gaps[1..], &gaps) / dot(&gaps, &gaps)
}

/// Whether more than a tenth of the values are one and the same.
pub fn is_lumpy(values: &[f64]) -> bool {
    sorted(values.to_vec())
        .chunk_by(|one, other| one == other)
        .any(|equals| 10 * equals.len() > values.len().max(20))
}
