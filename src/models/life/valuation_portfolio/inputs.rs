//! The policies, their lives and their market.

use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::{Value, json};

use super::market::MarketInput;
use crate::finance::interest_rate;
use crate::life::{LifeTableInput, Lifetime, age};
use crate::report::Unit;
use crate::scenario::Error;
use crate::scenario::attributes::{flag, fraction, input, number, positive_money, whole};

const LONGEST_TERM: usize = 100;
const BASES: &str = "Prudent and technical bases";

#[derive(Deserialize, JsonSchema)]
pub struct Inputs {
    /// # Contract
    #[schemars(transform = input(json!({ "kind": "index-linked" })))]
    pub contract: Benefit,
    /// # Sum insured
    /// Before it is indexed. For an annuity, the yearly payment.
    #[schemars(transform = positive_money(1e5))]
    pub sum_insured: f64,
    /// # Market
    #[schemars(transform = input(json!({ "kind": "sample" })))]
    pub market: MarketInput,
    /// # Lives
    #[schemars(transform = input(json!({ "kind": "numbers" })))]
    pub lives: Lives,
    /// # Prudent multiple of q
    /// In a year where a death would be a gain, the rate is divided by it instead.
    #[schemars(transform = number(1.5).between(1.0, 10.0).slider(1.0, 3.0).folded(BASES))]
    pub prudent_multiple: f64,
    /// # Technical rate
    /// The same holdings are also valued at this flat rate.
    #[schemars(transform = interest_rate(0.02).folded(BASES))]
    pub technical_rate: f64,
}

#[derive(Clone, Copy, Deserialize, JsonSchema)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum Benefit {
    /// # Index-linked endowment
    /// For level yearly premiums. It pays the index at maturity, or on death with a guarantee.
    IndexLinked {
        /// # Guaranteed rate i
        /// A year, from the start.
        #[schemars(transform = fraction(0.02).between(-0.1, 0.2).slider(0.0, 0.06))]
        guaranteed_rate: f64,
        /// # Volatility of the index σ
        #[schemars(transform = fraction(0.15).between(0.0, 1.0).slider(0.0, 0.4))]
        volatility: f64,
        /// # Guarantee at maturity too
        #[schemars(transform = flag(false))]
        maturity_guarantee: bool,
    },
    /// # Life annuity
    /// For a single premium. It pays at the end of each year of the term, and is not indexed.
    Annuity,
}

#[derive(Deserialize, JsonSchema)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum Lives {
    /// # Numbers alive
    Numbers {
        /// # Alive at the start, and after each year
        /// The term is one year less than the rows.
        #[schemars(transform = input(json!([1000, 996, 991, 986, 981, 975])).rows(2, LONGEST_TERM + 1))]
        alive: Vec<Alive>,
    },
    /// # From a life table
    Table {
        /// # Age x
        #[schemars(transform = age(50))]
        age: u32,
        /// # Term n
        #[schemars(transform = whole(5).unit(Unit::Years).between(1.0, LONGEST_TERM as f64).slider(1.0, 60.0))]
        term: u32,
        /// # Policies
        #[schemars(transform = whole(1000).between(1.0, 1e9))]
        policies: u32,
        /// # Life table
        #[schemars(transform = input(json!({ "sample": "ekm95-male" })))]
        life_table: LifeTableInput,
    },
}

#[derive(Deserialize, JsonSchema)]
#[schemars(title = "Alive", transform = number(970.0).between(0.0, 1e9).required().continuing(0.0).known_as(&["lx", "l", "lives", "survivors"]))]
pub struct Alive(f64);

impl Lives {
    pub fn warning(&self) -> Option<String> {
        let Self::Table { age, term, life_table, .. } = self else { return None };
        let table = life_table.table("").ok().filter(|table| table.covers(*age))?;
        Lifetime::new(&table, *age).early_end(*term as usize)
    }

    /// At the start and after each year. The list ends early if nobody is left.
    pub fn alive(&self) -> Result<Vec<f64>, Error> {
        let mut alive: Vec<f64> = match self {
            Self::Numbers { alive } => alive.iter().map(|alive| alive.0).collect(),
            Self::Table { age, term, policies, life_table } => {
                let table = life_table.table("lives.life_table")?;
                table.check_age(*age, "lives.age")?;
                let shares = Lifetime::new(&table, *age).alive();
                shares.iter().take(*term as usize + 1).map(|share| share * f64::from(*policies)).collect()
            }
        };
        if alive[0] < 1e-6 {
            return Err(Error::input("lives.alive.0", "Someone must be alive at the start."));
        }
        if let Some(before) = alive.windows(2).position(|pair| pair[1] > pair[0]) {
            return Err(Error::input(
                &format!("lives.alive.{}", before + 1),
                "Must be no more than the row before.",
            ));
        }
        alive.truncate(1 + alive.iter().take_while(|alive| **alive > 0.0).count());
        Ok(alive)
    }
}

pub fn presets() -> Vec<(&'static str, Value)> {
    let forward = json!({ "kind": "forward" });
    vec![
        ("Swiss shares from 2000", json!({})),
        (
            "Swiss wages",
            json!({ "contract": { "guaranteed_rate": 0.015, "volatility": 0.01 }, "market": { "index": "wages" } }),
        ),
        (
            "25 years, guaranteed at maturity",
            json!({ "contract": { "maturity_guarantee": true }, "market": forward, "lives": { "kind": "table", "age": 40, "term": 25 } }),
        ),
        (
            "A life annuity",
            json!({
                "contract": { "kind": "annuity" }, "sum_insured": 10_000, "market": forward,
                "lives": { "kind": "table", "age": 65, "term": 45, "life_table": { "sample": "pma92-c20" } }
            }),
        ),
    ]
}
