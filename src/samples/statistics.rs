//! Tables for the models of smiles, returns, defaults, money and efficiency.

use schemars::JsonSchema;
use serde::Deserialize;

use super::{numbers, optional_numbers};

#[derive(Clone, Copy, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum SmileSample {
    /// # Daily smiles (synthetic)
    /// 77 invented smiles of one month and 66 of two, each at 21 strikes.
    SyntheticSmiles,
}

impl SmileSample {
    pub fn credit(self) -> &'static str {
        "Synthetic smiles, simulated from three factors and noise. No market quoted them."
    }

    /// The group, then the day, the moneyness and the volatility.
    pub fn rows(self) -> impl Iterator<Item = (&'static str, [f64; 3])> {
        let csv = include_str!("data/synthetic-implied-vol-curves.csv");
        let groups = csv.lines().skip(1).filter_map(|line| line.split(',').next());
        let values = optional_numbers(csv)
            .map(|[_, rest @ ..]: [_; 4]| rest.map(|cell| cell.expect("bundled numbers parse")));
        groups.zip(values)
    }
}

#[derive(Clone, Copy, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum ReturnSample {
    /// # A stock market (synthetic)
    /// 80 invented years, in which the dividend yield has a weak effect.
    SyntheticStocks,
}

impl ReturnSample {
    pub fn credit(self) -> &'static str {
        "A synthetic stock market, with a weak effect of the dividend yield built in. It is no evidence about real markets."
    }

    /// The year, the price, the dividend, and in per cent the short rate and inflation.
    pub fn rows(self) -> impl Iterator<Item = [f64; 5]> {
        numbers(include_str!("data/synthetic-stock-dividends.csv"))
    }
}

#[derive(Clone, Copy, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum FirmSample {
    /// # Firms' ratios (synthetic)
    /// 84 invented firms, of which half failed.
    SyntheticFirms,
}

impl FirmSample {
    pub fn credit(self) -> &'static str {
        "Synthetic firms, drawn to resemble the US sample of Härdle, Moro and Schäfer (2005). None of them exists."
    }

    /// The firm's number, its net income and its liabilities over its assets, and 1 if it failed.
    pub fn rows(self) -> impl Iterator<Item = [f64; 4]> {
        numbers(include_str!("data/synthetic-firm-ratios.csv"))
    }
}

#[derive(Clone, Copy, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum MoneySample {
    /// # US money and income, 1959-2009
    /// 203 quarters of M1, consumer prices, real GDP and the Treasury bill rate.
    UsMoney,
}

impl MoneySample {
    pub fn credit(self) -> &'static str {
        "US M1, consumer prices, real GDP and Treasury bill rates: FRED (Federal Reserve Bank of St. Louis) and the \
         Bureau of Labor Statistics, as compiled in macrodata of statsmodels. Public domain."
    }

    /// The year, the quarter, money, prices, real income, and the rate in per cent.
    pub fn rows(self) -> impl Iterator<Item = [f64; 6]> {
        numbers(include_str!("data/us-money-quarterly.csv"))
    }
}

#[derive(Clone, Copy, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum UnitSample {
    /// # Production units (synthetic)
    /// 50 invented units with one input and one output.
    SyntheticUnits,
    /// # Five insurance agencies
    /// Three kinds of client and the potential premium go in; new contracts and their premium come out.
    InsuranceAgencies,
}

impl UnitSample {
    pub fn credit(self) -> &'static str {
        match self {
            Self::SyntheticUnits => "Synthetic units, simulated below the frontier 1 + √x.",
            Self::InsuranceAgencies => {
                "Five of 63 German insurance agencies, from Table 12.1 of Härdle and Jeong (2005), after Scheel (1999)."
            }
        }
    }

    /// Each unit's number, inputs and outputs.
    pub fn rows(self) -> Vec<(f64, Vec<f64>, Vec<f64>)> {
        let split =
            |row: &[f64], inputs: usize| (row[0], row[1..=inputs].to_vec(), row[inputs + 1..].to_vec());
        match self {
            Self::SyntheticUnits => numbers::<3>(include_str!("data/synthetic-production-units.csv"))
                .map(|row| split(&row, 1))
                .collect(),
            Self::InsuranceAgencies => {
                numbers::<7>(include_str!("data/insurance-agencies.csv")).map(|row| split(&row, 4)).collect()
            }
        }
    }
}
