//! Claims experience that is more than a triangle.

use schemars::JsonSchema;
use serde::Deserialize;

use super::{numbers, optional_numbers};

#[derive(Clone, Copy, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum PaymentSample {
    /// # Swiss motor payments
    /// Nine accident years over eleven lags, with the number of payments in each cell.
    SwissMotor,
}

impl PaymentSample {
    pub fn credit(self) -> &'static str {
        "Swiss motor payments: Tables 6.2 and 6.3 of Wüthrich (2003), ASTIN Bulletin 33. The last payment \
         prints as 0.00, and is restored from the fit in its Table 6.5."
    }

    /// The origin, the lag, the payments for each unit of volume, their number and the volume.
    pub fn rows(self) -> impl Iterator<Item = [f64; 5]> {
        numbers(include_str!("data/swiss-motor-payments.csv"))
    }
}

#[derive(Clone, Copy, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum MortgageSample {
    /// # New South Wales mortgages, 1980-90
    /// 425 claims on lenders' mortgage insurance, observed from June 1984.
    NewSouthWales,
}

impl MortgageSample {
    pub fn credit(self) -> &'static str {
        "Mortgage insurance claims in New South Wales: Appendix G of Taylor (1994), ASTIN Bulletin 24."
    }

    /// The year of advance, the development year, the loans, the months observed and the claims.
    pub fn rows(self) -> impl Iterator<Item = [f64; 5]> {
        numbers(include_str!("data/mortgage-claims.csv"))
    }
}

#[derive(Clone, Copy, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum HousingSample {
    /// # Sydney house prices and affordability, 1978-90
    Sydney,
}

impl HousingSample {
    pub fn credit(self) -> &'static str {
        "Sydney house prices, from the index of Residex, and home affordability: section 3 and Appendix F of \
         Taylor (1994), ASTIN Bulletin 24."
    }

    /// The year, the residual income in per cent at its end, affordability at its middle and prices at its start.
    pub fn rows(self) -> impl Iterator<Item = [Option<f64>; 4]> {
        optional_numbers(include_str!("data/mortgage-indices.csv"))
    }
}
