//! Data for setting a tariff.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::numbers;

#[derive(Clone, Copy, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum ExperienceSample {
    /// # Hachemeister's bodily injury claims
    /// The average claim of five US states over twelve quarters, weighted by the number of claims.
    Hachemeister,
}

impl ExperienceSample {
    pub fn credit(self) -> &'static str {
        "US bodily injury claims, 1970-73: Hachemeister (1975), from the R package actuar 3.3-2 by Dutang, Goulet \
         and Pigeon."
    }

    /// The risk, the period, the ratio and its weight.
    pub fn rows(self) -> impl Iterator<Item = [f64; 4]> {
        numbers(include_str!("data/credibility-hachemeister.csv"))
    }
}

#[derive(Clone, Copy, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum ScaleSample {
    /// # Taiwan's bonus-malus scale
    /// Nine classes from 50 to 150, entered at class 4.
    Taiwan,
}

impl ScaleSample {
    pub fn credit(self) -> &'static str {
        "Taiwan's bonus-malus scale: Table 1 of Lemaire and Zi (1994), ASTIN Bulletin 24."
    }

    pub fn entry(self) -> u32 {
        4
    }

    /// The class, its level, and the next class after each number of claims.
    pub fn rows(self) -> impl Iterator<Item = [f64; 8]> {
        numbers(include_str!("data/bonus-malus-taiwan.csv"))
    }
}

#[derive(Clone, Copy, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum CountSample {
    /// # Belgian motor claim counts, 1997
    /// How many of 158,061 policies had each number of claims.
    BelgianMotor,
}

impl CountSample {
    pub fn credit(self) -> &'static str {
        "Belgian motor claim counts: Table 5.1 of Pitrebois, Denuit and Walhin (2003), ASTIN Bulletin 33."
    }

    /// The number of claims, and the policies that had it.
    pub fn rows(self) -> impl Iterator<Item = [f64; 2]> {
        numbers(include_str!("data/belgian-claim-counts.csv"))
    }
}

#[derive(Clone, Copy, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum MapSample {
    /// # A map of 100 areas (synthetic)
    /// Invented loss ratios on a square grid, with a band of high risk across it.
    SyntheticMap,
}

impl MapSample {
    pub fn credit(self) -> &'static str {
        "A synthetic map. Its areas, exposures and loss ratios are invented, so their true risks are known."
    }

    /// The area, its place across and up, its exposure, its loss ratio and its true risk.
    pub fn rows(self) -> impl Iterator<Item = [f64; 6]> {
        numbers(include_str!("data/synthetic-map.csv"))
    }
}
