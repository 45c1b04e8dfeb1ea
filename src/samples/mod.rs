//! Bundled data. `docs/data.md` gives each set's origin and terms.

pub mod library;
pub mod life;
pub mod markets;
pub mod mortality;
pub mod rating;
pub mod reserving;
pub mod statistics;
pub mod tails;
mod triangles;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

pub use self::triangles::TriangleSample;
use crate::import::Date;

/// A CSV file of ours with a header row, and whose data it is.
pub struct Sample {
    csv: &'static str,
    pub credit: &'static str,
}

impl Sample {
    /// The numbers in a column, or `None` if the file has no such column.
    pub fn column(&self, name: &str) -> Option<Vec<f64>> {
        self.read(name, |cell| cell.parse().ok())
    }

    /// The same, each with the day in the column `date`.
    pub fn dated(&self, name: &str) -> Option<Vec<(Date, f64)>> {
        Some(self.read("date", Date::read)?.into_iter().zip(self.column(name)?).collect())
    }

    fn read<T>(&self, name: &str, parse: impl Fn(&str) -> Option<T>) -> Option<Vec<T>> {
        let mut lines = self.csv.lines();
        let position = lines.next()?.split(',').position(|header| header == name)?;
        lines.map(|line| parse(line.split(',').nth(position)?)).collect()
    }
}

/// The first so many columns of a CSV file of ours, as numbers. An empty cell is `None`.
fn optional_numbers<const COLUMNS: usize>(csv: &str) -> impl Iterator<Item = [Option<f64>; COLUMNS]> {
    csv.lines().skip(1).map(|line| {
        let mut cells = line.split(',');
        [(); COLUMNS].map(|()| cells.next()?.parse().ok())
    })
}

/// The same for a file with no empty cell.
fn numbers<const COLUMNS: usize>(csv: &str) -> impl Iterator<Item = [f64; COLUMNS]> {
    optional_numbers(csv).map(|row| row.map(|cell| cell.expect("bundled numbers parse")))
}

macro_rules! sample {
    ($file:literal, $credit:literal) => {
        Sample { csv: include_str!(concat!("data/", $file, ".csv")), credit: $credit }
    };
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum LossSample {
    /// # Danish fire losses, 1980-90
    /// 2,167 losses of at least 1, in millions of kroner. Smaller fires are not in the data.
    DanishFire,
    /// # Danish losses of profits, 1980-90
    /// 616 losses of profits, in millions of kroner, from fires that cost at least 1 in all.
    DanishProfits,
    /// # Catastrophes, 2000-09 (synthetic)
    /// 357 invented losses, in billions, with a season and a very heavy tail.
    SyntheticCatastrophes,
}

impl LossSample {
    pub fn load(self) -> Sample {
        match self {
            Self::DanishFire => sample!(
                "danish-fire-losses",
                "Danish fire losses of at least 1 million DKK, 1980-90, in millions at 1985 \
                 values. Collected at Copenhagen Reinsurance; from the R package fitdistrplus \
                 (Delignette-Muller and Dutang, GPL 2 or later)."
            ),
            Self::DanishProfits => sample!(
                "danish-fire-profits",
                "Losses of profits in Danish fires of at least 1 million DKK, 1980-90, in millions at \
                 1985 values. Collected at Copenhagen Reinsurance; from the R package fitdistrplus \
                 (Delignette-Muller and Dutang, GPL 2 or later)."
            ),
            Self::SyntheticCatastrophes => sample!(
                "synthetic-catastrophes",
                "Synthetic catastrophes, simulated from the seasonal intensity and the Burr law that \
                 Burnecki, Kukla and Taylor (2005) fitted to US losses. None of them happened."
            ),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum LifeTableSample {
    /// # a(55), male annuitants
    A55Male,
    /// # PMA80 (C10), male pensioners
    Pma80C10,
    /// # PMA92, male pensioners
    Pma92,
    /// # PMA92 (C20), male pensioners
    Pma92C20,
    /// # 2012 IAM, male
    Iam2012Male,
    /// # 2012 IAM, female
    Iam2012Female,
    /// # Standard Ultimate Life Table
    Sult,
    /// # Canada 1980-82, male
    #[serde(rename = "canada-1980-82-male")]
    CanadaMale,
    /// # EKM 95, male
    Ekm95Male,
    /// # English Life Table 12, male
    Elt12Male,
}

impl LifeTableSample {
    /// The calendar year to which the rates of the tables with an `improvement` column apply.
    pub const BASE_YEAR: u32 = 2012;

    pub fn short_name(self) -> &'static str {
        match self {
            Self::A55Male => "a(55)",
            Self::Pma80C10 => "PMA80 (C10)",
            Self::Pma92 => "PMA92",
            Self::Pma92C20 => "PMA92 (C20)",
            Self::Iam2012Male => "2012 IAM male",
            Self::Iam2012Female => "2012 IAM female",
            Self::Sult => "SULT",
            Self::CanadaMale => "Canada 1980-82",
            Self::Ekm95Male => "EKM 95",
            Self::Elt12Male => "ELT 12",
        }
    }

    pub fn load(self) -> Sample {
        match self {
            Self::A55Male => {
                sample!("mortality-a55-male", "a(55): Institute of Actuaries and Faculty of Actuaries, 1953.")
            }
            Self::Pma80C10 => sample!(
                "mortality-pma80-c10",
                "PMA80, projected to 2010: Continuous Mortality Investigation."
            ),
            Self::Pma92 => sample!("mortality-pma92", "PMA92: Continuous Mortality Investigation."),
            Self::Pma92C20 => sample!(
                "mortality-pma92-c20",
                "PMA92, projected to 2020: Continuous Mortality Investigation."
            ),
            Self::Iam2012Male => sample!(
                "mortality-iam2012-male",
                "2012 IAM Period table with Scale G2, which includes a valuation margin: American \
                 Academy of Actuaries and Society of Actuaries, 2011."
            ),
            Self::Iam2012Female => {
                Sample { csv: include_str!("data/mortality-iam2012-female.csv"), ..Self::Iam2012Male.load() }
            }
            Self::Sult => sample!(
                "mortality-sult",
                "Standard Ultimate Life Table: Society of Actuaries, after Dickson, Hardy and Waters."
            ),
            Self::CanadaMale => sample!(
                "mortality-canada-1980-82-male",
                "Canada Life Tables 1980-82: Statistics Canada, 1984."
            ),
            Self::Ekm95Male => {
                sample!("mortality-ekm95-male", "EKM 95: Swiss Association of Actuaries.")
            }
            Self::Elt12Male => {
                sample!("mortality-elt12-male", "English Life Table No. 12 (1960-62): HMSO.")
            }
        }
    }
}
