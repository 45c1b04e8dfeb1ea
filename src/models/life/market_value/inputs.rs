//! The contract, its two bases, and past curves.

use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::finance::{Curve, CurveInput, KeyedRate, SmithWilson, interest_rate, maturity};
use crate::import::{Date, calendar_year};
use crate::life::contract::ContractInput;
use crate::life::{LifeTableInput, age};
use crate::samples::life::RateSample;
use crate::scenario::Error;
use crate::scenario::attributes::{flag, input};
use crate::scenario::field::Content;

const PAYMENTS: &str = "When it is paid";
const HISTORY: &str = "Past curves";

#[derive(Deserialize, JsonSchema)]
pub struct Inputs {
    /// # Yield curve
    #[schemars(transform = input(json!({ "kind": "flat", "rate": 0.0623 })))]
    pub curve: CurveInput,
    /// # Technical rate
    /// The fixed rate that the premium is charged on.
    #[schemars(transform = interest_rate(0.03))]
    pub technical_rate: f64,
    /// # Contract
    #[schemars(transform = input(json!({ "kind": "pure-endowment", "term": 10, "maturity_benefit": 100 })))]
    pub contract: ContractInput,
    /// # Age x
    #[schemars(transform = age(40))]
    pub age: u32,
    /// # Life table
    /// The default law is that of the Norwegian N 1963 table for men.
    #[schemars(transform = input(json!({ "makeham": { "constant": 0.0009, "level": 0.000044, "growth": 1.101539309541415 } })))]
    pub life_table: LifeTableInput,
    /// # Extend the curve by Smith-Wilson
    /// Beyond the last point, the forward rate then tends to an ultimate one.
    #[schemars(transform = input(json!({})).off())]
    pub extrapolation: Option<SmithWilson>,

    /// # Level yearly premiums
    /// In place of a single one. They run until the contract ends or the annuity starts.
    #[schemars(transform = flag(false).folded(PAYMENTS))]
    pub yearly_premiums: bool,
    /// # Death benefit paid at once
    /// And not at the end of the year of death.
    #[schemars(transform = flag(false).folded(PAYMENTS))]
    pub paid_at_death: bool,

    /// # Price it on past curves too
    #[schemars(transform = input(json!({ "kind": "sample" })).folded(HISTORY))]
    pub history: Option<History>,
    /// # Other ages, for that chart
    #[schemars(transform = input(json!([60, 80])).rows(0, 4).folded(HISTORY))]
    pub other_ages: Vec<OtherAge>,
}

#[derive(Deserialize, JsonSchema)]
#[schemars(title = "Age", transform = age(50).required())]
pub struct OtherAge(pub u32);

#[derive(Deserialize, JsonSchema)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum History {
    /// # A sample
    Sample {
        /// # Sample
        #[schemars(transform = input(json!("norway-2002")))]
        sample: RateSample,
    },
    /// # My own curves
    Own {
        /// # Zero rates
        /// A row for each date and maturity. Rates are annual effective.
        #[schemars(transform = input(json!([
            { "date": "2020-01", "maturity": 10, "rate": 0.01 }, { "date": "2021-01", "maturity": 10, "rate": 0.02 }
        ])).rows(1, 20_000))]
        rows: Vec<PastRate>,
    },
}

#[derive(Deserialize, JsonSchema)]
pub struct PastRate {
    /// # Date
    #[schemars(transform = input(json!("2022-01")).required().holding(Content::Date))]
    date: String,
    /// # Years
    #[schemars(transform = maturity(10.0))]
    maturity: f64,
    /// # Rate
    #[schemars(transform = interest_rate(0.03).required().known_as(&["yield", "spot", "zero"]))]
    rate: f64,
}

pub struct PastCurve {
    pub written: String,
    /// The date as a year and its fraction.
    pub year: f64,
    pub curve: Curve,
}

impl History {
    const MOST_DATES: usize = 1000;

    /// Oldest first.
    pub fn curves(&self) -> Result<Vec<PastCurve>, Error> {
        let rows = match self {
            Self::Sample { sample } => {
                let past = |(date, rate): (Date, f64)| PastCurve {
                    written: date.to_string(),
                    year: date.start(),
                    curve: Curve::flat(rate),
                };
                return Ok(sample.rates().into_iter().map(past).collect());
            }
            Self::Own { rows } => rows,
        };
        let keyed = |(place, row): (usize, &PastRate)| {
            let message = "Must be a date such as 1998, 1998-06 or 1998-06-30.";
            let key = calendar_year(&row.date)
                .ok_or_else(|| Error::input(&format!("history.rows.{place}.date"), message))?;
            Ok(KeyedRate { key, maturity: row.maturity, rate: row.rate })
        };
        let rates = rows.iter().enumerate().map(keyed).collect::<Result<Vec<_>, Error>>()?;
        let curves = Curve::each_of(&rates, "history.rows")?;
        if curves.len() > Self::MOST_DATES {
            return Err(Error::input("history.rows", "There can be at most 1,000 dates."));
        }
        let past = |(row, curve): (usize, Curve)| PastCurve {
            written: rows[row].date.clone(),
            year: rates[row].key,
            curve,
        };
        Ok(curves.into_iter().map(past).collect())
    }
}

pub fn presets() -> Vec<(&'static str, Value)> {
    let points = |points: &[(u32, f64)]| {
        let points: Value =
            points.iter().map(|(maturity, rate)| json!({ "maturity": maturity, "rate": rate })).collect();
        json!({ "kind": "points", "points": points })
    };
    let buhlmann = |curve: Value| {
        json!({
            "contract": { "kind": "endowment", "term": 5, "death_benefit": 50_000, "maturity_benefit": 50_000 },
            "age": 50, "life_table": { "sample": "ekm95-male" }, "technical_rate": 0.025, "yearly_premiums": true,
            "curve": curve, "history": null
        })
    };
    vec![
        ("Norway, January 2002", json!({})),
        ("Term assurance", json!({ "contract": { "kind": "term", "term": 10, "death_benefit": 100 } })),
        ("Bühlmann's policy at 4%", buhlmann(json!({ "kind": "flat", "rate": 0.04 }))),
        ("The same after rates fall", buhlmann(points(&[(1, 0.01), (5, 0.02)]))),
        (
            "A pension beyond a synthetic curve",
            json!({
                "contract": { "kind": "annuity", "deferral": 25 }, "life_table": { "sample": "pma92-c20" },
                "curve": points(&[(1, 0.01), (5, 0.015), (10, 0.02), (20, 0.022)]), "extrapolation": {},
                "yearly_premiums": true, "history": null
            }),
        ),
    ]
}
