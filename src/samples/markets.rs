//! Prices.

use schemars::JsonSchema;
use serde::Deserialize;

use super::numbers;

#[derive(Clone, Copy, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum MarketSample {
    /// # European stock indices, 1991-98
    /// 1,860 daily closes of four indices.
    EuStockMarkets,
}

#[derive(Clone, Copy, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Index {
    /// # DAX
    Dax,
    /// # SMI
    Smi,
    /// # CAC
    Cac,
    /// # FTSE
    Ftse,
}

impl Index {
    pub fn name(self) -> &'static str {
        ["DAX", "SMI", "CAC", "FTSE"][self as usize]
    }
}

impl MarketSample {
    pub fn credit(self) -> &'static str {
        "European stock indices, 1991-98: supplied by Erste Bank AG, Vienna; EuStockMarkets in the datasets package of R."
    }

    pub fn prices(self, index: Index) -> Vec<f64> {
        numbers(include_str!("data/eu-stock-markets.csv"))
            .map(|row: [f64; 5]| row[1 + index as usize])
            .collect()
    }
}
