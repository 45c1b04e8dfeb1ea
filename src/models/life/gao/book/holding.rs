//! One row of a book, and the contract that it stands for.

use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::math::powi;
use crate::models::life::policy::PolicyInputs;
use crate::models::life::policy::inputs::{
    LONGEST_TERM, RETIREMENT_AGES, certain_years, guaranteed_price, mortality_multiplier, retirement_age,
    share_up_to, term,
};
use crate::scenario::Error;
use crate::scenario::attributes::{Attributes, fraction, input, money, number, whole};
use crate::scenario::field::Content;

const NAMES: &[&str] = &["id", "policy id", "policy number", "policy no", "reference", "contract"];
const FUNDS: &[&str] = &["fund value", "fund today", "account value", "unit fund", "policy value"];
const AGES: &[&str] = &["current age", "age today", "attained age"];
const TERMS: &[&str] = &["outstanding term", "remaining term", "term to retirement", "years to maturity"];
const RETIREMENTS: &[&str] = &["nra", "normal retirement age", "vesting age", "maturity age", "pension age"];
const PRICES: &[&str] = &["g", "annuity factor", "guaranteed annuity factor", "conversion factor"];
const PENSIONS: &[&str] = &["pension per 1000", "per 1000", "per mille", "gar", "guaranteed annuity rate"];
const CERTAIN_PERIODS: &[&str] = &["certain period", "guarantee period", "guaranteed period"];

#[derive(Deserialize, JsonSchema)]
#[schemars(title = "Policy")]
pub struct Holding {
    /// # Policy
    #[schemars(transform = input(json!("")).known_as(NAMES))]
    pub policy: String,
    /// # Fund
    #[schemars(transform = money(100.0).required().known_as(FUNDS))]
    pub fund: f64,
    /// # Age
    #[schemars(transform = whole(55).between(0.0, 80.0).off().known_as(AGES))]
    age: Option<u32>,
    /// # Years to retirement
    #[schemars(transform = term().off().known_as(TERMS))]
    term: Option<u32>,
    /// # Retirement age
    #[schemars(transform = retirement_age().off().known_as(RETIREMENTS))]
    retirement_age: Option<u32>,
    /// # Guaranteed price
    #[schemars(transform = guaranteed_price().off().known_as(PRICES))]
    guaranteed_price: Option<f64>,
    /// # Pension per 1,000
    #[schemars(transform = number(111.0).between(25.0, 250.0).off().known_as(PENSIONS))]
    #[schemars(transform = Attributes::default().holding(Content::PerThousand))]
    pension_per_thousand: Option<f64>,
    /// # Years certain
    #[schemars(transform = certain_years().off().known_as(CERTAIN_PERIODS))]
    certain_years: Option<u32>,
    /// # Take-up
    #[schemars(transform = fraction(1.0).off().known_as(&["take-up rate", "takeup"]))]
    take_up: Option<f64>,
    /// # Lapse rate
    #[schemars(transform = share_up_to(0.25).off().known_as(&["lapse", "lapses", "surrender rate"]))]
    lapse_rate: Option<f64>,
    /// # Multiplier on mortality
    #[schemars(transform = mortality_multiplier(1.0).off().known_as(&["multiplier", "mortality factor"]))]
    mortality_multiplier: Option<f64>,
}

/// All that the value of one unit of fund depends on.
#[derive(Clone, Copy)]
pub struct Contract {
    pub term: u32,
    pub retirement_age: u32,
    pub certain_years: u32,
    /// Without one, the guarantee is that of the single policy.
    pub price: Option<f64>,
    pub multiplier: f64,
}

impl Contract {
    /// Equal for equal contracts.
    pub fn key(self) -> [u64; 5] {
        let [term, age, certain] = [self.term, self.retirement_age, self.certain_years].map(u64::from);
        [term, age, certain, self.price.map_or(0, f64::to_bits), self.multiplier.to_bits()]
    }

    /// Makes `inputs` those of this contract on a fund of 1 that never lapses and is all converted.
    pub fn write_into(self, inputs: &mut PolicyInputs, usual: &PolicyInputs) {
        (inputs.fund, inputs.take_up, inputs.lapse_rate) = (1.0, 1.0, 0.0);
        (inputs.term, inputs.retirement_age) = (self.term, self.retirement_age);
        (inputs.certain_years, inputs.mortality_multiplier) = (self.certain_years, self.multiplier);
        inputs.guaranteed_price = self.price.unwrap_or(usual.guaranteed_price);
        inputs.guaranteed_rate = usual.guaranteed_rate.filter(|_| self.price.is_none());
        inputs.retirement_year = usual.retirement_year.map(|year| year - usual.term + self.term);
    }
}

impl Holding {
    /// An error names a column.
    pub fn contract(&self, usual: &PolicyInputs) -> Result<Contract, Error> {
        let (term, retirement_age) = self.term_and_retirement_age(usual)?;
        Ok(Contract {
            term,
            retirement_age,
            certain_years: self.certain_years.unwrap_or(usual.certain_years),
            price: self.price()?,
            multiplier: self.mortality_multiplier.unwrap_or(usual.mortality_multiplier),
        })
    }

    /// The fund that stays until retirement and is converted, before deaths.
    pub fn staying_fund(&self, usual: &PolicyInputs, term: u32) -> f64 {
        let staying = powi(1.0 - self.lapse_rate.unwrap_or(usual.lapse_rate), term);
        self.fund * staying * self.take_up.unwrap_or(usual.take_up)
    }

    /// The column that sets today's age.
    pub fn age_column(&self) -> &'static str {
        if self.age.is_some() { "age" } else { "term" }
    }

    fn price(&self) -> Result<Option<f64>, Error> {
        if self.guaranteed_price.is_some() && self.pension_per_thousand.is_some() {
            return Err(Error::input(
                "pension_per_thousand",
                "Give this or the guaranteed price, and not both.",
            ));
        }
        Ok(self.guaranteed_price.or(self.pension_per_thousand.map(|pension| 1000.0 / pension)))
    }

    fn term_and_retirement_age(&self, usual: &PolicyInputs) -> Result<(u32, u32), Error> {
        let retirement = self.retirement_age.unwrap_or(usual.retirement_age);
        let Some(age) = self.age else { return Ok((self.term.unwrap_or(usual.term), retirement)) };
        let Some(term) = self.term else {
            let term = retirement.checked_sub(age).filter(|term| *term <= LONGEST_TERM);
            let youngest = retirement.saturating_sub(LONGEST_TERM);
            let message =
                || format!("Must be from {youngest} to {retirement}, for retirement at {retirement}.");
            return Ok((term.ok_or_else(|| Error::input("age", message()))?, retirement));
        };
        let fault = match self.retirement_age {
            Some(given) if given != age + term => format!("the retirement age is {given}"),
            _ if RETIREMENT_AGES.contains(&(age + term)) => return Ok((term, age + term)),
            _ => format!("retirement must be at {} to {}", RETIREMENT_AGES.start(), RETIREMENT_AGES.end()),
        };
        Err(Error::input("term", format!("With the age it makes {}, but {fault}.", age + term)))
    }
}

/// Two generations of contracts, of which the older people hold the more generous.
pub fn synthetic_book() -> Vec<Value> {
    let policy = |number: u32| {
        let age = 41 + number * 7 % 24;
        json!({
            "policy": format!("P{:03}", number + 1),
            "fund": 500 * (2 * age - 70 + number * 37 % 53),
            "age": age,
            "retirement_age": if age < 60 && number.is_multiple_of(5) { 60 } else { 65 },
            "guaranteed_price": if age + number % 9 > 55 { 9 } else { 11 },
            "take_up": 0.75,
        })
    };
    (0..120).map(policy).collect()
}
