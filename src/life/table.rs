//! Rates of mortality by whole age, and the survival curves that follow from them.

use crate::math::{exp, expm1_ratio, ln, pow, powi};
use crate::samples::LifeTableSample;
use crate::scenario::Error;

pub struct LifeTable {
    pub name: &'static str,
    pub credit: Option<&'static str>,
    pub first_age: u32,
    /// The last is one.
    pub rates: Vec<f64>,
    pub improvement: Option<Improvement>,
    /// What the rates follow, if that is known between whole ages too.
    pub law: Option<Law>,
}

/// The force of mortality A + B·cˣ.
#[derive(Clone, Copy)]
pub struct Law {
    pub constant: f64,
    pub level: f64,
    pub growth: f64,
}

impl Law {
    pub fn force(self, age: f64) -> f64 {
        self.constant + self.level * pow(self.growth, age)
    }

    /// The integral of the force over a share of the year from a whole age.
    pub fn hazard(self, age: u32, share: f64) -> f64 {
        share * (self.constant + self.level * powi(self.growth, age) * expm1_ratio(share * ln(self.growth)))
    }
}

/// The share by which each age's rate falls a year, counted from a base year.
pub struct Improvement {
    pub base_year: u32,
    pub rates: Vec<f64>,
}

impl LifeTable {
    pub fn of_sample(sample: LifeTableSample) -> Self {
        let data = sample.load();
        let column = |name| data.column(name).expect("bundled tables have ages and rates");
        let improvement = |rates| Improvement { base_year: LifeTableSample::BASE_YEAR, rates };
        Self {
            name: sample.short_name(),
            credit: Some(data.credit),
            first_age: column("age")[0] as u32,
            rates: column("qx"),
            improvement: data.column("improvement").map(improvement),
            law: None,
        }
    }

    pub fn last_age(&self) -> u32 {
        self.first_age + self.rates.len() as u32 - 1
    }

    pub fn covers(&self, age: u32) -> bool {
        (self.first_age..=self.last_age()).contains(&age)
    }

    /// Refuses an age that the table lacks, as the fault of the input at the path `at`.
    pub fn check_age(&self, age: u32, at: &str) -> Result<(), Error> {
        let message =
            || format!("The life table covers only the ages {} to {}.", self.first_age, self.last_age());
        if self.covers(age) { Ok(()) } else { Err(Error::input(at, message())) }
    }

    /// The rate at an age, for the cohort born in that year if the table has improvements.
    pub fn rate(&self, age: u32, birth_year: Option<u32>) -> f64 {
        let index = (age - self.first_age) as usize;
        match (&self.improvement, birth_year) {
            (Some(improvement), Some(born)) if age < self.last_age() => {
                let years = f64::from(born + age) - f64::from(improvement.base_year);
                (self.rates[index] * pow(1.0 - improvement.rates[index], years)).min(1.0)
            }
            _ => self.rates[index],
        }
    }

    /// Survival from an age that the table covers.
    pub fn survival(&self, age: u32, birth_year: Option<u32>) -> Survival {
        let mut alive = vec![1.0];
        for reached in age..=self.last_age() {
            alive.push(alive[alive.len() - 1] * (1.0 - self.rate(reached, birth_year)));
        }
        Survival(alive)
    }
}

/// The probability of being alive after 0, 1, 2, … years, ending at zero.
#[derive(Clone)]
pub struct Survival(Vec<f64>);

impl Survival {
    /// With the force of mortality multiplied at every age.
    pub fn with_multiplier(&self, multiplier: f64) -> Self {
        let raised = |&alive: &f64| if multiplier == 1.0 { alive } else { exp(multiplier * ln(alive)) };
        Self(self.0.iter().map(raised).collect())
    }

    /// The same for many multipliers, with the logarithms taken once.
    pub fn with_multipliers(&self, multipliers: &[f64]) -> Vec<Self> {
        // A lone multiplier is often 1, which needs no logarithms and stays exact.
        if let [only] = multipliers {
            return vec![self.with_multiplier(*only)];
        }
        let logs: Vec<f64> = self.0.iter().map(|&alive| ln(alive)).collect();
        let raised = |multiplier: &f64| Self(logs.iter().map(|log| exp(multiplier * log)).collect());
        multipliers.iter().map(raised).collect()
    }

    /// The weighted sum of curves of one length.
    pub fn mixture(curves: &[(f64, Self)]) -> Self {
        let at = |year: usize| curves.iter().map(|(weight, curve)| weight * curve.0[year]).sum();
        Self((0..curves[0].1.0.len()).map(at).collect())
    }

    /// The whole years after which nobody is left.
    pub fn horizon(&self) -> u32 {
        self.0.len() as u32 - 1
    }

    /// Deaths are spread evenly over each year of age.
    pub fn at(&self, years: f64) -> f64 {
        let whole = |year: usize| self.0.get(year).copied().unwrap_or(0.0);
        let (year, share) = (years as usize, years.fract());
        whole(year) * (1.0 - share) + whole(year + 1) * share
    }

    /// The curtate expectation of life plus a half.
    pub fn life_expectancy(&self) -> f64 {
        self.0[1..].iter().sum::<f64>() + 0.5
    }
}

/// The table of the force of mortality A + B·cˣ, closed at age 130.
pub fn makeham_rates(constant: f64, level: f64, growth: f64) -> Vec<f64> {
    let a_year = expm1_ratio(ln(growth));
    let rate = |age: u32| -crate::math::expm1(-constant - level * powi(growth, age) * a_year);
    (0..130).map(rate).chain([1.0]).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::assert_close;

    #[test]
    fn every_bundled_table_has_its_known_expectation_at_65() {
        use LifeTableSample::*;
        let known = [
            (A55Male, 14.307),
            (Pma80C10, 16.926),
            (Pma92, 16.943),
            (Pma92C20, 19.832),
            (Iam2012Male, 22.296),
            (Iam2012Female, 24.184),
            (Sult, 22.742),
            (CanadaMale, 14.565),
            (Ekm95Male, 17.958),
            (Elt12Male, 11.957),
        ];
        for (sample, expected) in known {
            let table = LifeTable::of_sample(sample);
            assert_eq!(table.rates.last(), Some(&1.0));
            let found = table.survival(65, None).life_expectancy();
            assert!((found - expected).abs() < 5e-4, "{sample:?}: {found}");
        }
    }

    #[test]
    fn makehams_law_gives_the_standard_table() {
        assert_close(makeham_rates(0.00022, 2.7e-6, 1.124)[65], 0.005914652, 1e-7);
    }
}
