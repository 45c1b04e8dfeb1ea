//! Losses above a known threshold, rounded or in groups.

use schemars::JsonSchema;
use serde::Deserialize;

use super::numbers;

#[derive(Clone, Copy, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum TailSample {
    /// # US wind catastrophes, 1977
    /// 40 losses above 1.5, in millions of dollars.
    WindCatastrophes,
    /// # US bodily injury liability claims, 1976
    /// 90 claims on owners, landlords and tenants above 25, in thousands of dollars.
    LiabilityClaims,
    /// # Norwegian fire claims, 1975
    /// 142 claims above 500, in thousands of kroner.
    NorwegianFire,
}

impl TailSample {
    pub fn credit(self) -> &'static str {
        match self {
            Self::WindCatastrophes => {
                "Wind catastrophes: Hogg and Klugman (1984), as printed by Brazauskas and Serfling (2003), ASTIN Bulletin 33."
            }
            Self::LiabilityClaims => {
                "Liability claims: the Insurance Services Office and Patrik (1980), as printed by Brazauskas and Serfling (2003), \
                 ASTIN Bulletin 33."
            }
            Self::NorwegianFire => {
                "Norwegian fire claims: Beirlant, Teugels and Vynckier (1996), as printed by Brazauskas and Serfling (2003), \
                 ASTIN Bulletin 33."
            }
        }
    }

    pub fn threshold(self) -> f64 {
        [1.5, 25.0, 500.0][self as usize]
    }

    /// Each group's lower end, upper end and count. The fire claims are rounded to whole numbers.
    pub fn groups(self) -> Vec<[f64; 3]> {
        match self {
            Self::WindCatastrophes => numbers(include_str!("data/wind-catastrophes.csv")).collect(),
            Self::LiabilityClaims => numbers(include_str!("data/liability-claims.csv")).collect(),
            Self::NorwegianFire => numbers(include_str!("data/norwegian-fire.csv"))
                .map(|[loss]| [loss - 0.5, loss + 0.5, 1.0])
                .collect(),
        }
    }
}
