//! The index and the prices of bonds, on the day of issue and on its anniversaries.

use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::json;

use crate::finance::{Curve, CurveInput, KeyedRate, interest_rate, maturity};
use crate::math::{exp, ln, powi};
use crate::report::Unit;
use crate::samples::life::{MarketYear, YieldSample};
use crate::scenario::Error;
use crate::scenario::attributes::{fraction, input, number, whole};

#[derive(Deserialize, JsonSchema)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum MarketInput {
    /// # A past market
    Sample {
        /// # Sample
        #[schemars(transform = input(json!("swiss-yields")))]
        sample: YieldSample,
        /// # Index
        #[schemars(transform = input(json!("equity")))]
        index: Index,
        /// # Year of issue
        #[schemars(transform = whole(2000).unit(Unit::CalendarYear).between(1996.0, 2005.0).slider(1996.0, 2005.0))]
        issue_year: u32,
    },
    /// # Today's curve, and a steady index
    /// Later curves are today's forward rates.
    Forward {
        /// # Yield curve
        #[schemars(transform = input(json!({ "kind": "flat", "rate": 0.03 })))]
        curve: CurveInput,
        /// # Yearly growth of the index
        /// It moves the later reserves, and not the premium.
        #[schemars(transform = fraction(0.04).between(-0.5, 0.5).slider(-0.1, 0.1))]
        index_growth: f64,
    },
    /// # My own path
    Own {
        /// # The index at issue, and after each year
        #[schemars(transform = input(json!([100, 108])).rows(1, 101))]
        levels: Vec<Level>,
        /// # Zero yields
        /// Continuously compounded. A row for each year since issue and each maturity.
        #[schemars(transform = input(json!([
            { "year": 0, "maturity": 5, "rate": 0.035 }, { "year": 1, "maturity": 5, "rate": 0.03 }
        ])).rows(1, 10_000))]
        yields: Vec<Yield>,
    },
}

#[derive(Clone, Copy, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Index {
    /// # Shares
    Equity,
    /// # Wages
    Wages,
}

#[derive(Deserialize, JsonSchema)]
#[schemars(title = "Index", transform = number(100.0).between(1e-6, 1e9).required().continuing(0.0).known_as(&["level", "price", "close"]))]
pub struct Level(f64);

#[derive(Deserialize, JsonSchema)]
pub struct Yield {
    /// # Years since issue
    #[schemars(transform = whole(0).between(0.0, 100.0).required().known_as(&["t", "time"]))]
    year: u32,
    /// # Maturity
    #[schemars(transform = maturity(1.0))]
    maturity: f64,
    /// # Yield
    #[schemars(transform = interest_rate(0.03).required().known_as(&["spot", "zero"]))]
    rate: f64,
}

/// The market on one date.
#[derive(Clone)]
pub struct Prices {
    pub year: usize,
    /// It is 1 at issue.
    pub index: f64,
    /// Of 1 that is due after 0, 1, 2, … years, up to the contract's end.
    pub bonds: Vec<f64>,
}

pub struct Market {
    /// From the issue, for as long as they are known and the contract runs.
    pub dates: Vec<Prices>,
    /// The longest yield that is given at issue.
    pub last_point: Option<f64>,
}

impl Prices {
    /// From a curve whose rates are continuously compounded.
    fn new(year: usize, index: f64, yields: &Curve, term: usize) -> Self {
        let bond = |years: usize| exp(-(years as f64) * yields.rate(years as f64));
        Self { year, index, bonds: (0..=term - year).map(bond).collect() }
    }

    /// At issue, on a curve of annual effective rates.
    pub fn on_curve(curve: &Curve, term: usize) -> Self {
        Self { year: 0, index: 1.0, bonds: (0..=term).map(|years| curve.discount(years as f64)).collect() }
    }
}

impl MarketInput {
    pub fn market(&self, term: usize) -> Result<Market, Error> {
        match self {
            Self::Sample { sample, index, issue_year } => {
                Ok(past(&sample.years(), *index, *issue_year, term))
            }
            Self::Forward { curve: given, index_growth } => {
                let curve = given.curve("market.curve")?;
                let today = Prices::on_curve(&curve, term).bonds;
                let on = |year: usize| Prices {
                    year,
                    index: powi(1.0 + index_growth, year as u32),
                    bonds: today[year..].iter().map(|price| price / today[year]).collect(),
                };
                let last_point =
                    curve.maturities().last().filter(|_| matches!(given, CurveInput::Points { .. }));
                Ok(Market { dates: (0..term).map(on).collect(), last_point })
            }
            Self::Own { levels, yields } => own(levels, yields, term),
        }
    }
}

fn past(years: &[MarketYear], index: Index, issue_year: u32, term: usize) -> Market {
    let (mut dates, mut ln_index) = (Vec::new(), 0.0);
    for (year, found) in years.iter().filter(|found| found.year >= issue_year).take(term).enumerate() {
        if year > 0 {
            ln_index += match index {
                Index::Equity => found.equity_log_return,
                Index::Wages => ln(1.0 + found.wage_growth),
            };
        }
        let points: Vec<(f64, f64)> = (1..).map(f64::from).zip(found.yields).collect();
        dates.push(Prices::new(year, exp(ln_index), &Curve::through(&points), term));
    }
    Market { dates, last_point: Some(years[0].yields.len() as f64) }
}

fn own(levels: &[Level], yields: &[Yield], term: usize) -> Result<Market, Error> {
    let keyed = |row: &Yield| KeyedRate { key: f64::from(row.year), maturity: row.maturity, rate: row.rate };
    let curves = Curve::each_of(&yields.iter().map(keyed).collect::<Vec<_>>(), "market.yields")?;
    let on = |(year, level): (usize, &Level)| {
        let found = curves.iter().find(|(row, _)| yields[*row].year as usize == year);
        let missing = || {
            Error::input(
                "market.yields",
                format!("Year {year} has a level of the index, and needs a yield too."),
            )
        };
        Ok(Prices::new(year, level.0 / levels[0].0, &found.ok_or_else(missing)?.1, term))
    };
    let dates = levels.iter().take(term).enumerate().map(on).collect::<Result<_, Error>>()?;
    Ok(Market { dates, last_point: curves[0].1.maturities().last() })
}
