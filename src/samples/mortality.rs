//! Bundled deaths and exposures.
//!
//! A file has a column for each age from 0. Its first half is a row of deaths for each year, and its
//! second half a row of exposures. The source's open group, 99 and over, is left out.

use schemars::JsonSchema;
use serde::Deserialize;

#[derive(Clone, Copy, Debug, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum MortalitySample {
    /// # Danish males, 1974-2012
    DenmarkMale,
    /// # Danish females, 1974-2012
    DenmarkFemale,
}

/// One year's values at each age from 0.
pub struct SampleYear {
    pub year: u32,
    pub deaths: Vec<f64>,
    pub exposures: Vec<f64>,
}

impl MortalitySample {
    pub fn credit(self) -> &'static str {
        "Own calculations based on data from Statistics Denmark (www.statbank.dk), which may be reused if it \
         is named as the source. Person-years were calculated from its population counts by Bendix \
         Carstensen, as distributed in M.dk of the R package Epi 2.47 (GPL 2). Here they are rearranged and \
         rounded to two decimals, and the open group of ages 99 and over is left out."
    }

    pub fn load(self) -> Vec<SampleYear> {
        let csv = match self {
            Self::DenmarkMale => include_str!("data/deaths-denmark-male.csv"),
            Self::DenmarkFemale => include_str!("data/deaths-denmark-female.csv"),
        };
        let lines: Vec<&str> = csv.lines().skip(1).collect();
        let (deaths, exposures) = lines.split_at(lines.len() / 2);
        let year = |(deaths, exposures): (&&str, &&str)| SampleYear {
            year: deaths[..4].parse().expect("a bundled row starts with its year"),
            deaths: by_age(deaths),
            exposures: by_age(exposures),
        };
        deaths.iter().zip(exposures).map(year).collect()
    }
}

fn by_age(line: &str) -> Vec<f64> {
    line.split(',').skip(2).map(|cell| cell.parse().expect("bundled deaths and exposures parse")).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cell_of_each_sex_is_as_published() {
        let published = [
            (MortalitySample::DenmarkMale, 543.0, 37_428.0),
            (MortalitySample::DenmarkFemale, 376.0, 38_121.5),
        ];
        for (sample, deaths, exposure) in published {
            let years = sample.load();
            assert!(years.iter().all(|year| year.deaths.len() == 99 && year.exposures.len() == 99));
            assert_eq!(
                (years[38].year, years[38].deaths[65], years[38].exposures[65]),
                (2012, deaths, exposure)
            );
        }
    }
}
