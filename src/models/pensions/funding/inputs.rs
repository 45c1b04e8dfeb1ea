//! The plan, its three rates, and how it pays off gains and losses.

use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::life::contract::{Contract, Frequency, at_force};
use crate::life::{Group, LifeTableInput, Lifetime, age};
use crate::math::ln1p;
use crate::report::Unit;
use crate::report::format::money;
use crate::scenario::Error;
use crate::scenario::attributes::{Attributes, fraction, input, number, positive_money, whole};
use crate::simulation::{SIMULATION, paths, seed};

const MODIFIED: &str = "Modified spreading";
const START: &str = "The start and the horizon";

#[derive(Deserialize, JsonSchema)]
pub struct Inputs {
    /// # Actual return i
    #[schemars(transform = rate(0.045))]
    pub actual_return: f64,
    /// # Assumed return
    #[schemars(transform = rate(0.06))]
    pub assumed_return: f64,
    /// # Discount rate of the liability
    #[schemars(transform = rate(0.04))]
    pub liability_rate: f64,
    /// # Amortisation period m
    #[schemars(transform = period(5))]
    pub amortisation_period: u32,
    /// # Spread period M
    #[schemars(transform = period(5))]
    pub spread_period: u32,
    /// # Plan
    #[schemars(transform = input(json!({ "kind": "given" })))]
    plan: PlanInput,
    /// # Random returns, with this standard deviation
    /// Their mean is the actual return.
    #[schemars(transform = fraction(0.1).between(0.001, 0.3).slider(0.01, 0.2).off())]
    pub return_deviation: Option<f64>,

    /// # Its own first factor K₁
    /// Without it, the factor of plain spreading.
    #[schemars(transform = factor(0.75).off())]
    pub first_factor: Option<f64>,
    /// # Second factor K₂
    #[schemars(transform = factor(0.8))]
    pub second_factor: f64,

    /// # Deficit at the start
    /// As a share of the liability. A surplus is negative.
    #[schemars(transform = fraction(0.0).between(-1.0, 1.0).slider(-0.5, 0.5).folded(START))]
    pub initial_deficit: f64,
    /// # It is paid off over
    #[schemars(transform = period(10).folded(START))]
    pub deficit_period: u32,
    /// # Returns of the first years
    /// Such as a crash or a history. The actual return follows them.
    #[schemars(transform = input(json!([])).rows(0, 200).folded(START))]
    pub first_returns: Vec<Return>,
    /// # Horizon
    #[schemars(transform = whole(50).unit(Unit::Years).between(1.0, 200.0).slider(10.0, 100.0).folded(START))]
    pub horizon: u32,

    /// # Paths, if returns are random
    #[schemars(transform = paths(10_000).folded(SIMULATION))]
    pub paths: u32,
    /// # Seed
    #[schemars(transform = seed())]
    pub seed: u32,
}

#[derive(Deserialize, JsonSchema)]
#[schemars(title = "Return", transform = fraction(-0.2).between(-0.9, 1.0).required())]
pub struct Return(pub f64);

fn rate(default: f64) -> Attributes {
    fraction(default).between(-0.1, 0.25).slider(0.0, 0.1)
}

fn period(default: u32) -> Attributes {
    whole(default).unit(Unit::Years).between(1.0, 40.0).slider(1.0, 30.0)
}

fn factor(default: f64) -> Attributes {
    number(default).between(0.0, 1.0).slider(0.0, 0.95).folded(MODIFIED)
}

#[derive(Deserialize, JsonSchema)]
#[serde(tag = "kind", rename_all = "kebab-case")]
enum PlanInput {
    /// # With a given liability
    Given {
        /// # Benefits a year B
        #[schemars(transform = positive_money(1.0))]
        benefits: f64,
        /// # Actuarial liability
        #[schemars(transform = positive_money(16.94))]
        liability: f64,
    },
    /// # From a life table
    /// A stationary population, with level pensions that accrue evenly and are paid yearly in advance.
    Table {
        /// # Benefits a year B
        #[schemars(transform = positive_money(1.0))]
        benefits: f64,
        /// # Entry age
        #[schemars(transform = age(20))]
        entry_age: u32,
        /// # Retirement age
        #[schemars(transform = age(65))]
        retirement_age: u32,
        /// # Life table
        #[schemars(transform = input(json!({ "sample": "elt12-male" })))]
        life_table: LifeTableInput,
    },
}

impl Inputs {
    /// The actuarial liability, and the normal cost that keeps it steady.
    pub fn liability_and_cost(&self) -> Result<(f64, f64), Error> {
        let (benefits, liability) = match &self.plan {
            PlanInput::Given { benefits, liability } => (*benefits, *liability),
            PlanInput::Table { benefits, entry_age, retirement_age, life_table } => {
                let table = life_table.table("plan.life_table")?;
                table.check_age(*entry_age, "plan.entry_age")?;
                let life = Lifetime::new(&table, *entry_age);
                let service = retirement_age.saturating_sub(*entry_age) as usize;
                if !(1..life.horizon()).contains(&service) {
                    return Err(Error::input(
                        "plan.retirement_age",
                        "Must be above the entry age, and an age that some reach.",
                    ));
                }
                (*benefits, benefits * unit_credit(&life, service, self.liability_rate))
            }
        };
        let interest = self.liability_rate / (1.0 + self.liability_rate);
        let cost = benefits - liability * interest;
        match self.plan {
            _ if cost > 1e-9 * benefits => Ok((liability, cost)),
            PlanInput::Table { .. } => {
                Err(Error::input("liability_rate", "It is so high that the plan would cost nothing."))
            }
            PlanInput::Given { .. } => {
                let message = format!(
                    "Must be below {}. Otherwise its interest alone pays the benefits, and there is no normal cost.",
                    money(benefits / interest)
                );
                Err(Error::input("plan.liability", message))
            }
        }
    }
}

/// The liability for each 1 of yearly benefits.
fn unit_credit(life: &Lifetime, service: usize, rate: f64) -> f64 {
    let mut pension = Contract::unit(life.horizon(), Frequency::Yearly);
    for (year, due) in pension.years.iter_mut().enumerate() {
        (due.on_death, due.annuity) = (0.0, f64::from(year >= service));
    }
    let (alive, values) = (life.alive(), pension.values_for(Group::one(life), &at_force(ln1p(rate))));
    let accrued = |year: usize| alive[year] * (year as f64 / service as f64).min(1.0) * values.benefits[year];
    (0..life.horizon()).map(accrued).sum::<f64>() / alive[service..].iter().sum::<f64>()
}

pub fn presets() -> Vec<(&'static str, Value)> {
    vec![
        ("Optimistic: 6% assumed", json!({})),
        ("Cautious: 1% assumed", json!({ "assumed_return": 0.01 })),
        ("A crash of 25%", json!({ "assumed_return": 0.045, "first_returns": [-0.25], "horizon": 30 })),
        (
            "Random returns",
            json!({ "assumed_return": 0.045, "return_deviation": 0.1, "plan": { "kind": "table" } }),
        ),
    ]
}
