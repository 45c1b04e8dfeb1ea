//! The contract, its lives and its basis.

use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::life::contract::{ContractInput, Frequency};
use crate::life::{BetweenAges, LifeTableInput, age};
use crate::report::Unit;
use crate::scenario::attributes::{fraction, input, money, number, whole};

const PAYMENTS: &str = "When and how much is paid";
const MORTALITY: &str = "Adjust the mortality";
const EXPENSES: &str = "Expenses";

#[derive(Deserialize, JsonSchema)]
pub struct Inputs {
    /// # Contract
    #[schemars(transform = input(json!({ "kind": "endowment" })))]
    pub contract: ContractInput,
    /// # Age x
    #[schemars(transform = age(40))]
    pub age: u32,
    /// # Interest rate i
    /// Annual effective.
    #[schemars(transform = fraction(0.05).between(-0.5, 1.0).slider(0.0, 0.15))]
    pub interest_rate: f64,
    /// # Life table
    /// The default law is that of the Standard Ultimate Life Table.
    #[schemars(transform = input(json!({ "makeham": {} })))]
    pub life_table: LifeTableInput,
    /// # A second life
    #[schemars(transform = input(json!({})).off())]
    pub second_life: Option<SecondLife>,

    /// # Premiums are paid
    /// In advance. An annuity that starts at once always has a single premium.
    #[schemars(transform = input(json!("yearly")).folded(PAYMENTS))]
    pub premium_frequency: PremiumFrequency,
    /// # Limit the years of premiums
    /// Without it, they run until the contract ends or the annuity starts.
    #[schemars(transform = whole(10).unit(Unit::Years).between(1.0, 150.0).slider(1.0, 50.0).off().folded(PAYMENTS))]
    pub premium_term: Option<u32>,
    /// # Benefits are paid
    /// A death benefit comes at the end of the period of death, or at once if this is continuous.
    #[schemars(transform = input(json!("yearly")).folded(PAYMENTS))]
    pub benefit_frequency: Frequency,
    /// # Compound rise a year
    /// Of the death benefit or the annuity, from its second year.
    #[schemars(transform = fraction(0.0).between(-0.5, 0.5).slider(0.0, 0.1).folded(PAYMENTS))]
    pub escalation: f64,
    /// # Simple rise a year
    /// As a share of the first year's. 100% gives 1, 2, 3, …, and −5% runs down to nothing in 20 years.
    #[schemars(transform = fraction(0.0).between(-1.0, 1.0).slider(-0.1, 0.1).folded(PAYMENTS))]
    pub increase: f64,

    /// # Age rating
    /// Years that are added to the first life's age when the table is read.
    #[schemars(transform = whole(0).between(-50.0, 50.0).slider(-10.0, 20.0).folded(MORTALITY))]
    pub age_rating: i32,
    /// # Multiplier on mortality
    /// For the first life. No rate goes above 1.
    #[schemars(transform = number(1.0).between(0.1, 20.0).slider(0.5, 3.0).folded(MORTALITY))]
    pub mortality_multiplier: f64,
    /// # Year of issue
    /// Follows each life through the improvements of a table that has them.
    #[schemars(transform = whole(2025).unit(Unit::CalendarYear).between(1950.0, 2150.0).slider(2012.0, 2060.0))]
    #[schemars(transform = whole(2025).off().folded(MORTALITY))]
    pub issue_year: Option<u32>,
    /// # Between whole ages
    #[schemars(transform = input(json!("natural")).folded(MORTALITY))]
    pub between_ages: BetweenAges,

    /// # At issue
    #[schemars(transform = money(0.0).folded(EXPENSES))]
    pub initial_expense: f64,
    /// # At the start of every year
    /// From the first, for as long as the life or the contract lasts.
    #[schemars(transform = money(0.0).folded(EXPENSES))]
    pub yearly_expense: f64,
    /// # Share of each premium
    #[schemars(transform = fraction(0.0).between(0.0, 0.9).slider(0.0, 0.2).folded(EXPENSES))]
    pub premium_expense: f64,
}

#[derive(Deserialize, JsonSchema)]
pub struct SecondLife {
    /// # Its age y
    #[schemars(transform = age(40))]
    pub age: u32,
    /// # The contract runs until
    #[schemars(transform = input(json!("first-death")))]
    pub until: Until,
    /// # Its own life table
    /// Without it, both lives have the same.
    #[schemars(transform = input(json!({ "sample": "iam2012-female" })).off())]
    pub life_table: Option<LifeTableInput>,
}

#[derive(Clone, Copy, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Until {
    /// # The first death (joint life)
    FirstDeath,
    /// # The second death (last survivor)
    SecondDeath,
}

#[derive(Clone, Copy, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum PremiumFrequency {
    /// # Once, as a single premium
    Single,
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

impl PremiumFrequency {
    pub fn regular(self) -> Option<Frequency> {
        match self {
            Self::Single => None,
            Self::Yearly => Some(Frequency::Yearly),
            Self::HalfYearly => Some(Frequency::HalfYearly),
            Self::Quarterly => Some(Frequency::Quarterly),
            Self::Monthly => Some(Frequency::Monthly),
            Self::Continuous => Some(Frequency::Continuous),
        }
    }
}

pub fn presets() -> Vec<(&'static str, Value)> {
    vec![
        ("20-year endowment", json!({})),
        ("Term assurance", json!({ "contract": { "kind": "term" } })),
        ("Whole life", json!({ "contract": { "kind": "whole-life" } })),
        ("With expenses", json!({ "initial_expense": 500, "yearly_expense": 50, "premium_expense": 0.03 })),
        (
            "Pension from 65",
            json!({
                "contract": { "kind": "annuity", "deferral": 25, "certain_years": 10 },
                "premium_frequency": "monthly", "benefit_frequency": "monthly"
            }),
        ),
        (
            "A couple's annuity",
            json!({ "contract": { "kind": "annuity" }, "age": 65, "second_life": { "age": 62, "until": "second-death" } }),
        ),
    ]
}
