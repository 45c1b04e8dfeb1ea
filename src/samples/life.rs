//! Markets and policies for the models of life insurance.

use schemars::JsonSchema;
use serde::Deserialize;

use super::{Sample, numbers};
use crate::import::Date;

#[derive(Clone, Copy, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum RateSample {
    /// # Norwegian ten-year rates, 2002
    /// One for each month, which stands for every term.
    #[serde(rename = "norway-2002")]
    Norway2002,
}

impl RateSample {
    pub fn credit(self) -> &'static str {
        "Norwegian ten-year zero rates of 2002: worked back from the premiums in Aase and Persson (2003), ASTIN \
         Bulletin 33, who took their rates from Norges Bank."
    }

    pub fn rates(self) -> Vec<(Date, f64)> {
        let sample = Sample { csv: include_str!("data/norway-rates.csv"), credit: self.credit() };
        sample.dated("rate").expect("bundled rates have dates")
    }
}

#[derive(Clone, Copy, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum YieldSample {
    /// # Swiss yields, shares and wages, 1996-2005
    /// Yields for one to five years.
    SwissYields,
}

/// All as fractions.
pub struct MarketYear {
    pub year: u32,
    pub equity_log_return: f64,
    pub wage_growth: f64,
    /// Continuously compounded, for 1, 2, … years.
    pub yields: [f64; 5],
}

impl YieldSample {
    pub fn credit(self) -> &'static str {
        "Swiss yields, share returns and wage growth, 1996-2005: Swiss National Bank, as printed by Wüthrich (2016), \
         Market-Consistent Actuarial Valuation."
    }

    pub fn years(self) -> Vec<MarketYear> {
        let year = |[year, equity, wages, yields @ ..]: [f64; 8]| MarketYear {
            year: year as u32,
            equity_log_return: equity / 100.0,
            wage_growth: wages / 100.0,
            yields: yields.map(|rate| rate / 100.0),
        };
        numbers(include_str!("data/swiss-yields.csv")).map(year).collect()
    }
}

#[derive(Clone, Copy, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum PolicySample {
    /// # Gerber's life portfolio
    /// 31 policies, with sums at risk from 1 to 5.
    Gerber,
}

impl PolicySample {
    pub fn credit(self) -> &'static str {
        "Life portfolio: Gerber (1979), as printed by Waldmann (1994), ASTIN Bulletin 24."
    }

    /// The amount, the rate of mortality and the number of policies.
    pub fn cells(self) -> Vec<[f64; 3]> {
        numbers(include_str!("data/life-portfolio-gerber.csv")).collect()
    }
}
