//! The policies, as cells of like ones.

use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::{Value, json};

use super::cells::Cell;
use crate::life::{LifeTableInput, age};
use crate::samples::life::PolicySample;
use crate::scenario::Error;
use crate::scenario::attributes::{Attributes, fraction, input, money, number, positive_money, whole};

const MOST_ROWS: usize = 100_000;
const CHANGES: &str = "Shock and reinsurance";
const METHOD: &str = "The grid";

#[derive(Deserialize, JsonSchema)]
pub struct Inputs {
    /// # Portfolio
    #[schemars(transform = input(json!({ "kind": "sample" })))]
    portfolio: Portfolio,
    /// # Copies of it k
    #[schemars(transform = whole(1).between(1.0, 1e5).log_slider(1.0, 1e4))]
    copies: u32,
    /// # Level of VaR and TVaR
    #[schemars(transform = fraction(0.995).between(0.5, 0.999_999).slider(0.9, 0.999))]
    pub level: f64,
    /// # Stop-loss retention
    /// On the year's total.
    #[schemars(transform = money(10.0))]
    pub stop_loss_retention: f64,

    /// # Multiplier on mortality
    /// No rate goes above 1.
    #[schemars(transform = number(1.0).between(0.01, 100.0).slider(0.5, 3.0).folded(CHANGES))]
    mortality_multiplier: f64,
    /// # Keep at most this on one life
    /// A reinsurer pays the rest, and every result is then net.
    #[schemars(transform = positive_money(3.0).off().folded(CHANGES))]
    pub life_retention: Option<f64>,

    /// # Round the amounts to multiples of
    /// Without it, they are rounded only if they share no unit that the grid can hold.
    #[schemars(transform = positive_money(1.0).off().folded(METHOD))]
    pub unit: Option<f64>,
    /// # Tail that the table leaves out
    #[schemars(transform = number(1e-9).between(1e-9, 0.01).log_slider(1e-9, 0.01).folded(METHOD))]
    pub tolerance: f64,
}

#[derive(Deserialize, JsonSchema)]
#[serde(tag = "kind", rename_all = "kebab-case")]
enum Portfolio {
    /// # A sample
    Sample {
        /// # Sample
        #[schemars(transform = input(json!("gerber")))]
        sample: PolicySample,
    },
    /// # By rate of mortality
    Rates {
        /// # Policies
        #[schemars(transform = input(json!([
            { "amount": 1, "qx": 0.03, "policies": 40 }, { "amount": 3, "qx": 0.05, "policies": 20 }
        ])).rows(1, MOST_ROWS))]
        rows: Vec<RatedRow>,
    },
    /// # By age
    Ages {
        /// # Policies
        #[schemars(transform = input(json!([
            { "amount": 1, "age": 45, "policies": 800 }, { "amount": 3, "age": 60, "policies": 200 }
        ])).rows(1, MOST_ROWS))]
        lives: Vec<AgedRow>,
        /// # Life table
        #[schemars(transform = input(json!({ "sample": "sult" })))]
        life_table: LifeTableInput,
    },
}

#[derive(Deserialize, JsonSchema)]
struct RatedRow {
    /// # Sum at risk
    #[schemars(transform = amount())]
    amount: f64,
    /// # Rate qx
    #[schemars(transform = number(0.01).between(0.0, 1.0).required().known_as(&["q", "rate", "mortality", "probability"]))]
    qx: f64,
    /// # Policies
    #[schemars(transform = policies())]
    policies: u32,
}

#[derive(Deserialize, JsonSchema)]
struct AgedRow {
    /// # Sum at risk
    #[schemars(transform = amount())]
    amount: f64,
    /// # Age
    #[schemars(transform = age(50).required())]
    age: u32,
    /// # Policies
    #[schemars(transform = policies())]
    policies: u32,
}

fn amount() -> Attributes {
    money(1.0).required().known_as(&["sum insured", "sum assured", "benefit", "face amount"])
}

fn policies() -> Attributes {
    whole(1).between(0.0, 1e9).known_as(&["count", "lives", "number"])
}

impl Inputs {
    /// The path to blame for the policies as a whole.
    pub fn path(&self) -> &'static str {
        match self.portfolio {
            _ if self.copies > 1 => "copies",
            Portfolio::Sample { .. } => "portfolio",
            Portfolio::Rates { .. } => "portfolio.rows",
            Portfolio::Ages { .. } => "portfolio.lives",
        }
    }

    /// Before reinsurance.
    pub fn cells(&self) -> Result<Vec<Cell>, Error> {
        let rows: Vec<[f64; 3]> = match &self.portfolio {
            Portfolio::Sample { sample } => sample.cells(),
            Portfolio::Rates { rows } => {
                rows.iter().map(|row| [row.amount, row.qx, f64::from(row.policies)]).collect()
            }
            Portfolio::Ages { lives, life_table } => {
                let table = life_table.table("portfolio.life_table")?;
                let rated = |(place, row): (usize, &AgedRow)| {
                    table.check_age(row.age, &format!("portfolio.lives.{place}.age"))?;
                    Ok([row.amount, table.rate(row.age, None), f64::from(row.policies)])
                };
                lives.iter().enumerate().map(rated).collect::<Result<_, Error>>()?
            }
        };
        let cell = |[amount, rate, policies]: [f64; 3]| Cell {
            amount,
            rate: (rate * self.mortality_multiplier).min(1.0),
            policies: policies * f64::from(self.copies),
        };
        Ok(rows.into_iter().map(cell).collect())
    }
}

pub fn presets() -> Vec<(&'static str, Value)> {
    let staff = [(25, 50, 300), (35, 100, 400), (45, 150, 350), (55, 200, 200), (60, 250, 60), (55, 2000, 5)];
    let lives = staff.map(
        |(age, thousands, policies)| json!({ "amount": 1000 * thousands, "age": age, "policies": policies }),
    );
    let scheme = |retention: Option<u32>| json!({ "portfolio": { "kind": "ages", "lives": lives }, "stop_loss_retention": 500_000, "life_retention": retention });
    vec![
        ("Gerber's 31 policies", json!({})),
        ("155,000 policies", json!({ "copies": 5000, "stop_loss_retention": 23_000, "tolerance": 1e-4 })),
        ("A synthetic staff scheme", scheme(None)),
        ("The same, reinsured above 250,000", scheme(Some(250_000))),
    ]
}
