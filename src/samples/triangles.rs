//! Published triangles of cumulative claims.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::Sample;

#[derive(Clone, Copy, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum TriangleSample {
    /// # Taylor and Ashe
    /// Ten years of paid claims.
    Genins,
    /// # RAA general liability
    /// 1981-90. Volatile, with one amount that falls.
    Raa,
    /// # Merz and Wüthrich
    /// Nine years of paid claims that settle quickly.
    Mw2008,
}

impl TriangleSample {
    pub fn load(self) -> Sample {
        match self {
            Self::Genins => Sample {
                csv: include_str!("data/triangle-genins.csv"),
                credit: "Paid claims of Taylor and Ashe (1983), Journal of Econometrics 23, 37-61; from \
                         chainladder-python (Casualty Actuarial Society and contributors, MPL 2.0).",
            },
            Self::Raa => Sample {
                csv: include_str!("data/triangle-raa.csv"),
                credit: "General liability, 1981-90: Reinsurance Association of America, Historical Loss \
                         Development Study (1991); from chainladder-python (Casualty Actuarial Society and \
                         contributors, MPL 2.0).",
            },
            Self::Mw2008 => Sample {
                csv: include_str!("data/triangle-mw2008.csv"),
                credit: "Paid claims of Merz and Wüthrich (2008), CAS E-Forum, Fall 2008, 542-568; from \
                         chainladder-python (Casualty Actuarial Society and contributors, MPL 2.0).",
            },
        }
    }

    /// Each origin, and its amounts from lag 0.
    pub fn rows(self) -> Vec<(String, Vec<Option<f64>>)> {
        let row = |line: &str| {
            let (origin, amounts) = line.split_once(',')?;
            Some((origin.to_owned(), amounts.split(',').map(|cell| cell.parse().ok()).collect()))
        };
        self.load().csv.lines().skip(1).filter_map(row).collect()
    }
}
