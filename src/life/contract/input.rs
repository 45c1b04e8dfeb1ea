//! A contract as a scenario gives it.

use schemars::JsonSchema;
use serde::Deserialize;

use super::{Contract, Year};
use crate::math::powi;
use crate::report::Unit;
use crate::scenario::Error;
use crate::scenario::attributes::{Attributes, flag, money, positive_money, whole};

#[derive(Clone, Copy, Deserialize, JsonSchema)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum ContractInput {
    /// # Endowment
    /// It pays on death within the term, or else at its end.
    Endowment {
        /// # Term n
        #[schemars(transform = term())]
        term: u32,
        /// # Paid on death
        #[schemars(transform = money(1e5))]
        death_benefit: f64,
        /// # Paid at maturity
        #[schemars(transform = positive_money(1e5))]
        maturity_benefit: f64,
    },
    /// # Term assurance
    /// It pays only on death within the term.
    Term {
        /// # Term n
        #[schemars(transform = term())]
        term: u32,
        /// # Paid on death
        #[schemars(transform = positive_money(1e5))]
        death_benefit: f64,
    },
    /// # Whole life assurance
    WholeLife {
        /// # Paid on death
        #[schemars(transform = positive_money(1e5))]
        death_benefit: f64,
    },
    /// # Pure endowment
    /// It pays only on survival to the end of the term.
    PureEndowment {
        /// # Term n
        #[schemars(transform = term())]
        term: u32,
        /// # Paid at maturity
        #[schemars(transform = positive_money(1e5))]
        maturity_benefit: f64,
    },
    /// # Annuity
    Annuity {
        /// # Paid a year
        #[schemars(transform = positive_money(1e4))]
        amount: f64,
        /// # Deferred for
        #[schemars(transform = years(0).between(0.0, 150.0).slider(0.0, 45.0))]
        deferral: u32,
        /// # Guaranteed for
        /// Once it has started, it is paid for this long even after death.
        #[schemars(transform = years(0).between(0.0, 50.0).slider(0.0, 30.0))]
        certain_years: u32,
        /// # Limit the years of payment
        #[schemars(transform = term().off())]
        payment_years: Option<u32>,
        /// # In arrear
        /// Each payment comes at the end of its period, and not at the start.
        #[schemars(transform = flag(false))]
        in_arrear: bool,
    },
}

fn years(default: u32) -> Attributes {
    whole(default).unit(Unit::Years)
}

fn term() -> Attributes {
    years(20).between(1.0, 150.0).slider(1.0, 50.0)
}

#[derive(Clone, Copy, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Frequency {
    /// # Yearly
    Yearly,
    /// # Half-yearly
    HalfYearly,
    /// # Quarterly
    Quarterly,
    /// # Monthly
    Monthly,
    /// # Continuously
    Continuous,
}

impl Frequency {
    /// `None` if it is continuous.
    pub fn a_year(self) -> Option<u32> {
        [Some(1), Some(2), Some(4), Some(12), None][self as usize]
    }

    /// The years between payments.
    pub fn period(self) -> f64 {
        self.a_year().map_or(0.0, |count| 1.0 / f64::from(count))
    }

    pub fn name(self) -> &'static str {
        ["Yearly", "Half-yearly", "Quarterly", "Monthly", "Continuous"][self as usize]
    }
}

/// How a death benefit or an annuity changes on each anniversary.
#[derive(Clone, Copy, Default)]
pub struct Growth {
    pub compound: f64,
    /// As a share of the first year's.
    pub simple: f64,
}

impl Growth {
    fn after(self, years: u32) -> f64 {
        powi(1.0 + self.compound, years) * (1.0 + self.simple * f64::from(years)).max(0.0)
    }
}

impl ContractInput {
    pub fn name(self) -> &'static str {
        match self {
            Self::Endowment { .. } => "endowment",
            Self::Term { .. } => "term assurance",
            Self::WholeLife { .. } => "whole life assurance",
            Self::PureEndowment { .. } => "pure endowment",
            Self::Annuity { .. } => "annuity",
        }
    }

    pub fn is_annuity(self) -> bool {
        matches!(self, Self::Annuity { .. })
    }

    /// The years until it matures or its payments start, if it has such a date.
    pub fn fixed_term(self) -> Option<u32> {
        match self {
            Self::Endowment { term, .. } | Self::Term { term, .. } | Self::PureEndowment { term, .. } => {
                Some(term)
            }
            Self::Annuity { deferral, .. } => Some(deferral).filter(|years| *years > 0),
            Self::WholeLife { .. } => None,
        }
    }

    /// For lives that end within the `horizon`, and the input at the path `at`. Everything is paid yearly, and
    /// premiums for as long as they can be.
    pub fn contract(self, horizon: usize, growth: Growth, at: &str) -> Result<Contract, Error> {
        let horizon = horizon as u32;
        let assured = |term: u32, benefit: f64, maturity: f64| {
            let year = |year| Year { on_death: benefit * growth.after(year), ..Year::default() };
            let years: Vec<Year> = (0..term.min(horizon)).map(year).collect();
            Contract { maturity, years, ..Contract::unit(term.min(horizon) as usize, Frequency::Yearly) }
        };
        let outlives = |field: &str| {
            let message = format!("Must be below {horizon}, as nobody in this life table lives so long.");
            Error::input(field, message).inside(at)
        };
        Ok(match self {
            Self::Endowment { term, death_benefit, maturity_benefit } => {
                assured(term, death_benefit, maturity_benefit)
            }
            Self::Term { term, death_benefit } => assured(term, death_benefit, 0.0),
            Self::WholeLife { death_benefit } => assured(horizon, death_benefit, 0.0),
            Self::PureEndowment { term, .. } if term >= horizon => return Err(outlives("term")),
            Self::PureEndowment { term, maturity_benefit } => assured(term, 0.0, maturity_benefit),
            Self::Annuity { deferral, .. } if deferral >= horizon => return Err(outlives("deferral")),
            Self::Annuity { certain_years, payment_years: Some(most), .. } if certain_years > most => {
                let message = format!("Must be at most {most}, the years for which the annuity is paid.");
                return Err(Error::input("certain_years", message).inside(at));
            }
            Self::Annuity { amount, deferral, certain_years, payment_years, in_arrear } => {
                let paid = payment_years.unwrap_or(u32::MAX).min((horizon - deferral).max(certain_years));
                let year = |year| Year {
                    on_death: 0.0,
                    annuity: amount * growth.after(year),
                    is_certain: year < certain_years,
                };
                let years = (0..deferral).map(|_| Year::default()).chain((0..paid).map(year)).collect();
                Contract {
                    years,
                    is_in_arrear: in_arrear,
                    ..Contract::unit(deferral.max(1) as usize, Frequency::Yearly)
                }
            }
        })
    }
}
