use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::{Value, json};

use super::pricing::Principle;
use crate::report::Unit;
use crate::risk::compound::{Part, Total};
use crate::risk::count::{CountInput, Law, check_expected_claims};
use crate::risk::deductible::Deductible;
use crate::risk::severity::SeverityInput;
use crate::scenario::Error;
use crate::scenario::attributes::{Attributes, fraction, input, money, number, positive_money, whole};
use crate::simulation::{SIMULATION, paths, seed};

const PARAMETERS: &str = "Parameters of the other principles";

#[derive(Deserialize, JsonSchema)]
pub struct Inputs {
    /// # Principle
    #[schemars(transform = input(json!("quantile")))]
    pub principle: Principle,
    /// # Tail probability ε
    /// For the quantile, TVaR and cost-of-capital principles.
    #[schemars(transform = fraction(0.01).between(1e-6, 0.99).log_slider(0.001, 0.25))]
    pub tail_probability: f64,
    /// # Portfolio
    #[schemars(transform = input(json!({ "kind": "individual" })))]
    pub portfolio: Portfolio,
    /// # Safety loading θ
    #[schemars(transform = fraction(0.2).between(0.0, 100.0).slider(0.0, 1.0).folded(PARAMETERS))]
    pub loading: f64,
    /// # Weight of the standard deviation b
    #[schemars(transform = number(0.5).between(0.0, 100.0).slider(0.0, 4.0).folded(PARAMETERS))]
    pub sd_weight: f64,
    /// # Weight of the variance a
    /// Per unit of money, so it changes with the currency.
    #[schemars(transform = per_money(1e-10).between(0.0, 1e6))]
    pub variance_weight: f64,
    /// # Risk aversion c
    /// Per unit of money. For the exponential and Esscher principles.
    #[schemars(transform = per_money(1e-9).between(1e-30, 1e6))]
    pub risk_aversion: f64,
    /// # Cost of capital
    /// The return asked on the capital between the mean and the quantile.
    #[schemars(transform = fraction(0.06).slider(0.0, 0.25).folded(PARAMETERS))]
    pub cost_of_capital: f64,
    /// # Deductible on each claim
    #[schemars(transform = input(json!({ "kind": "none" })).folded("Cover"))]
    pub deductible: Deductible,
    /// # Maximum payment on each claim
    #[schemars(transform = positive_money(1e9).off().folded("Cover"))]
    pub max_payment: Option<f64>,
    /// # Fixed expenses
    #[schemars(transform = money(0.0).folded("Expenses and the market"))]
    pub expenses: f64,
    /// # Commission
    /// As a share of the gross premium.
    #[schemars(transform = fraction(0.0).between(0.0, 0.9).slider(0.0, 0.5).folded("Expenses and the market"))]
    pub commission: f64,
    /// # A gross premium on offer
    /// Shows the parameter of each principle that would lead to it.
    #[schemars(transform = positive_money(6e9).off().folded("Expenses and the market"))]
    pub market_premium: Option<f64>,
    /// # Check by simulating years
    #[schemars(transform = paths(10_000).off().folded(SIMULATION))]
    pub paths: Option<u32>,
    /// # Seed
    #[schemars(transform = seed())]
    pub seed: u32,
}

fn per_money(default: f64) -> Attributes {
    money(default).unit(Unit::PerMoney).folded(PARAMETERS)
}

#[derive(Deserialize, JsonSchema)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum Portfolio {
    /// # Individual model
    /// Groups of independent policies, each with at most one claim.
    Individual {
        /// # Groups
        #[schemars(transform = input(json!([{}])).rows(1, 50))]
        groups: Vec<Group>,
    },
    /// # Collective model
    /// A random number of claims for the whole portfolio.
    Collective {
        /// # Number of claims
        #[schemars(transform = input(json!({ "family": "poisson", "mean": 34.2 })))]
        count: CountInput,
        /// # Size of a claim
        #[schemars(transform = input(catastrophe_lognormal()))]
        severity: SeverityInput,
    },
}

/// # Group
#[derive(Deserialize, JsonSchema)]
pub struct Group {
    /// # Policies n
    #[schemars(transform = whole(500).between(1.0, 1e9).log_slider(1.0, 10_000.0))]
    policies: u32,
    /// # Probability of a claim q
    #[schemars(transform = fraction(0.05).slider(0.0, 0.25))]
    claim_probability: f64,
    /// # Size of a claim
    #[schemars(transform = input(catastrophe_lognormal()))]
    severity: SeverityInput,
}

impl Inputs {
    /// The year's payments.
    pub fn total(&self) -> Result<Total, Error> {
        let cover = self.deductible.checked("deductible")?.schedule().capped(self.max_payment);
        let parts = self.portfolio.parts().map_err(|error| error.inside("portfolio"))?;
        let covered = |part: Part| Part { claims: cover.apply(&part.claims), ..part };
        Ok(Total::new(parts.into_iter().map(covered).collect()))
    }
}

impl Portfolio {
    fn parts(&self) -> Result<Vec<Part>, Error> {
        let groups = match self {
            Self::Individual { groups } => groups,
            Self::Collective { count, severity } => {
                return Ok(vec![Part { count: count.law("count")?, claims: severity.law("severity")? }]);
            }
        };
        let expected = groups.iter().map(|group| f64::from(group.policies) * group.claim_probability);
        check_expected_claims(expected.sum(), "groups")?;
        let part = |(row, group): (usize, &Group)| {
            let law = Law::Binomial { trials: group.policies, probability: group.claim_probability };
            let claims = group.severity.law(&format!("groups.{row}.severity"))?;
            Ok(Part { count: law.into(), claims })
        };
        groups.iter().enumerate().map(part).collect()
    }
}

// Iwanik and Nowicka-Zagrajek's fits to US catastrophe losses, in dollars.

fn catastrophe_lognormal() -> Value {
    json!({ "family": "lognormal", "mu": 18.3806, "sigma": 1.1052 })
}

fn catastrophe_gamma() -> Value {
    json!({ "family": "gamma", "shape": 0.9185, "scale": 1.0 / 5.687e-9 })
}

pub fn presets() -> Vec<(&'static str, Value)> {
    let collective =
        |count: Value| json!({ "kind": "collective", "count": count, "severity": catastrophe_gamma() });
    let negative_binomial = json!({ "family": "negative-binomial", "size": 11.4, "probability": 0.25 });
    let two_groups = json!([
        { "policies": 1000, "claim_probability": 0.02,
          "severity": { "family": "gamma", "shape": 2, "scale": 500 } },
        { "policies": 200, "claim_probability": 0.1,
          "severity": { "family": "lognormal", "mu": 7, "sigma": 1 } },
    ]);
    vec![
        ("US catastrophes, 500 policies", json!({})),
        (
            "Gamma claims",
            json!({ "principle": "exponential", "portfolio": { "groups": [{ "severity": catastrophe_gamma() }] } }),
        ),
        ("Poisson, lognormal", json!({ "portfolio": { "kind": "collective" } })),
        ("Poisson, gamma", json!({ "portfolio": collective(json!({})) })),
        (
            "Negative binomial, gamma",
            json!({ "principle": "tvar", "portfolio": collective(negative_binomial) }),
        ),
        (
            "Two groups and a quote (synthetic)",
            json!({
                "portfolio": { "groups": two_groups }, "variance_weight": 5e-5, "risk_aversion": 5e-5,
                "max_payment": 25_000, "expenses": 4000, "commission": 0.15, "market_premium": 90_000,
            }),
        ),
        ("Checked by simulation", json!({ "paths": 10_000 })),
    ]
}
