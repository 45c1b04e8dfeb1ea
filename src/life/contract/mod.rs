//! Assurances and annuities, as the payments of each year of their term.

mod input;
mod outcomes;
mod values;

pub use self::input::{ContractInput, Frequency, Growth};
pub use self::outcomes::{Outcomes, PresentValues};
pub use self::values::Values;
use crate::math::exp;

#[derive(Clone, Copy, Default)]
pub struct Year {
    pub on_death: f64,
    /// The total of the year's payments to the living.
    pub annuity: f64,
    /// Whether those are made even after a death, once the annuity has started.
    pub is_certain: bool,
}

#[derive(Clone)]
pub struct Contract {
    pub years: Vec<Year>,
    /// Paid on survival to the end.
    pub maturity: f64,
    /// Of the annuity, and of the dates on which a death benefit is paid.
    pub frequency: Frequency,
    pub is_in_arrear: bool,
    pub premium_years: usize,
    pub premium_frequency: Frequency,
}

impl Contract {
    /// 1 on death, with premiums in advance at the same frequency. So its values are those of the assurance and
    /// of the annuity-due.
    pub fn unit(years: usize, frequency: Frequency) -> Self {
        Self {
            years: vec![Year { on_death: 1.0, ..Year::default() }; years],
            maturity: 0.0,
            frequency,
            is_in_arrear: false,
            premium_years: years,
            premium_frequency: frequency,
        }
    }

    pub fn term(&self) -> usize {
        self.years.len()
    }

    fn first_certain_year(&self) -> Option<usize> {
        self.years.iter().position(|year| year.is_certain)
    }
}

/// The discount at a constant force of interest.
pub fn at_force(force: f64) -> impl Fn(f64) -> f64 {
    move |time| exp(-force * time)
}
