//! The insurer, and the move in rates.

use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::report::Unit;
use crate::scenario::attributes::{fraction, input, number};

const VALUATION: &str = "Rates and tax";

#[derive(Deserialize, JsonSchema)]
pub struct Inputs {
    /// # Move in the rate
    #[schemars(transform = fraction(0.01).between(-0.1, 0.1).slider(-0.03, 0.03))]
    pub rate_move: f64,
    /// # Kind of move
    #[schemars(transform = input(json!("real")))]
    pub cause: Cause,
    /// # Combined ratio
    #[schemars(transform = fraction(0.95).between(0.0, 3.0).slider(0.85, 1.15))]
    pub combined_ratio: f64,
    /// # Growth g
    #[schemars(transform = fraction(0.05).between(-0.5, 0.5).slider(0.0, 0.08))]
    pub growth: f64,
    /// # Net premiums, in multiples of equity
    #[schemars(transform = number(4.0).between(0.01, 100.0).slider(0.5, 8.0))]
    pub premiums: f64,
    /// # Reserves, and the bonds that back them
    #[schemars(transform = input(json!({ "kind": "given" })))]
    pub reserves: Reserves,

    /// # Risk-free rate i
    #[schemars(transform = fraction(0.05).between(-0.05, 0.5).slider(-0.01, 0.12).folded(VALUATION))]
    pub interest_rate: f64,
    /// # Risk premium in the discount rate
    #[schemars(transform = fraction(0.04).between(0.0, 0.3).slider(0.0, 0.1).folded(VALUATION))]
    pub risk_premium: f64,
    /// # Extra return on invested equity z
    #[schemars(transform = fraction(0.0).between(0.0, 0.3).slider(0.0, 0.06).folded(VALUATION))]
    pub extra_return: f64,
    /// # Tax rate t
    #[schemars(transform = fraction(0.35).between(0.0, 0.99).slider(0.0, 0.6).folded(VALUATION))]
    pub tax_rate: f64,
    /// # Points of combined ratio for each point of the move
    /// Competition may pass higher interest on to customers.
    #[schemars(transform = number(0.0).between(-10.0, 10.0).slider(0.0, 3.0).folded(VALUATION))]
    pub pricing_link: f64,
}

#[derive(Clone, Copy, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Cause {
    /// # In the real rate
    Real,
    /// # In inflation, so that growth moves too
    Inflation,
}

#[derive(Clone, Copy, Deserialize, JsonSchema)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum Reserves {
    /// # Given
    Given {
        /// # In multiples of equity x
        #[schemars(transform = number(4.0).between(0.0, 100.0).slider(0.0, 10.0))]
        amount: f64,
        /// # Term of the bonds m
        /// Zero means a floating rate.
        #[schemars(transform = number(5.0).unit(Unit::Years).between(0.0, 50.0).slider(0.0, 15.0))]
        bond_term: f64,
    },
    /// # From the business, with matched bonds
    Matched {
        /// # Claims reserves over a year's claims
        #[schemars(transform = fraction(1.0).between(0.0, 20.0).slider(0.0, 5.0))]
        reserve_ratio: f64,
        /// # Loss ratio
        #[schemars(transform = fraction(0.5).between(0.0, 3.0).slider(0.3, 1.0))]
        loss_ratio: f64,
        /// # Unearned premiums over a year's premiums
        #[schemars(transform = fraction(0.5).slider(0.0, 1.0))]
        unearned_ratio: f64,
    },
}

impl Reserves {
    /// In multiples of equity, and the term of their bonds.
    pub fn amount_and_term(self, premiums: f64) -> (f64, f64) {
        match self {
            Self::Given { amount, bond_term } => (amount, bond_term),
            Self::Matched { reserve_ratio, loss_ratio, unearned_ratio } => {
                // Each part runs off evenly, so its mean term is half the years that it stands for.
                let claims = reserve_ratio * loss_ratio;
                let total = claims + unearned_ratio;
                (
                    total * premiums,
                    (claims * reserve_ratio + unearned_ratio) / (2.0 * total).max(f64::MIN_POSITIVE),
                )
            }
        }
    }
}

pub fn presets() -> Vec<(&'static str, Value)> {
    vec![
        ("A: a strong franchise", json!({})),
        ("B: 102% combined", json!({ "combined_ratio": 1.02 })),
        ("B, holding shares", json!({ "combined_ratio": 1.02, "extra_return": 0.03 })),
        (
            "C: long-tailed",
            json!({ "combined_ratio": 1.1, "growth": 0, "premiums": 3, "reserves": { "amount": 8 } }),
        ),
    ]
}
