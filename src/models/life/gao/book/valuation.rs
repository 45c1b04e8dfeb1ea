//! The book as its distinct contracts. Each is valued once, however many policies hold it.

use indexmap::IndexMap;

use super::holding::{Contract, Holding};
use crate::models::life::policy::Policy;
use crate::report::format::count;
use crate::report::{Estimate, Refusal};
use crate::scenario::Error;

/// Options on single payments: in the valuation, and in the revaluations behind one chart or table.
/// A million take about a third of a second.
const MOST_WORK: f64 = 1e7;
const MOST_EXTRA_WORK: f64 = 3e6;
/// The outcomes of uncertain mortality in a figure and in the two coarser rules that check it.
const MORTALITY_OUTCOMES: f64 = 200.0;

pub struct Book<'a> {
    /// The single policy, which fills the empty cells.
    pub usual: Policy<'a>,
    pub contracts: Vec<Contract>,
    pub places: Vec<Place<'a>>,
}

/// A policy in the book.
pub struct Place<'a> {
    pub holding: &'a Holding,
    /// Its index among the contracts, and how many units of that it holds.
    pub contract: usize,
    pub units: f64,
}

/// What some policies add up to.
#[derive(Clone, Copy, Default)]
pub struct Total {
    pub policies: u32,
    pub fund: f64,
    pub intrinsic: f64,
    pub value: f64,
    pub error: f64,
}

/// What one unit of a contract is worth.
#[derive(Clone, Copy)]
pub struct UnitValue {
    pub value: Estimate,
    pub intrinsic: f64,
    pub price: f64,
}

impl<'a> Book<'a> {
    pub fn new(usual: Policy<'a>, holdings: &'a [Holding]) -> Result<Self, Error> {
        let (mut contracts, mut places) = (IndexMap::new(), Vec::with_capacity(holdings.len()));
        for (row, holding) in holdings.iter().enumerate() {
            let terms =
                holding.contract(usual.inputs).map_err(|error| error.inside(&format!("book.{row}")))?;
            let (contract, _) = contracts.insert_full(terms.key(), terms);
            places.push(Place { holding, contract, units: holding.staying_fund(usual.inputs, terms.term) });
        }
        let book = Self { usual, contracts: contracts.into_values().collect(), places };
        book.check_ages()?;
        book.check_work()?;
        Ok(book)
    }

    fn check_ages(&self) -> Result<(), Error> {
        let checks = self.each_contract(&|policy| policy.check_ages());
        for (row, place) in self.places.iter().enumerate() {
            if let Err(Refusal(reason)) = &checks[place.contract] {
                let is_covered = self.usual.table.covers(self.contracts[place.contract].retirement_age);
                let column = if is_covered { place.holding.age_column() } else { "retirement_age" };
                return Err(Error::input(&format!("book.{row}.{column}"), format!("Too far: {reason}.")));
            }
        }
        Ok(())
    }

    fn check_work(&self) -> Result<(), Error> {
        if self.work() <= MOST_WORK {
            return Ok(());
        }
        let most = (MOST_WORK / self.work() * self.contracts.len() as f64) as u32;
        let message = format!(
            "The policies have {} different sets of ages, guarantee and mortality, and with these payments and \
             this mortality risk the limit is about {}. Round the guarantees or the multipliers, or split the book.",
            count(self.contracts.len() as u32),
            count(most),
        );
        Err(Error::input("book", message))
    }

    fn work(&self) -> f64 {
        let years = |contract: &Contract| {
            (self.usual.table.last_age() + 1 - contract.retirement_age).max(contract.certain_years)
        };
        let outcomes = if self.usual.inputs.mortality_volatility > 0.0 { MORTALITY_OUTCOMES } else { 1.0 };
        let payments: f64 = self.contracts.iter().map(|contract| f64::from(years(contract))).sum();
        payments * f64::from(self.usual.annuity().payments_a_year()) * outcomes
    }

    /// Whether there is time for so many more valuations of the whole book.
    pub fn affords(&self, valuations: u32) -> bool {
        f64::from(valuations) * self.work() <= MOST_EXTRA_WORK
    }

    /// Something about one unit of each contract.
    pub fn each_contract<T>(&self, find: &dyn Fn(&Policy) -> T) -> Vec<T> {
        let mut inputs = self.usual.inputs.clone();
        let found = |contract: &Contract| {
            contract.write_into(&mut inputs, self.usual.inputs);
            find(&Policy {
                inputs: &inputs,
                term: contract.term,
                multiplier: contract.multiplier,
                ..self.usual.clone()
            })
        };
        self.contracts.iter().map(found).collect()
    }

    pub fn unit_values(&self) -> Vec<UnitValue> {
        self.each_contract(&|policy| UnitValue {
            value: policy.value(),
            intrinsic: policy.intrinsic_value(),
            price: policy.guaranteed_price(),
        })
    }

    /// The sum over the policies of something that is proportional to the fund.
    pub fn sum(&self, of_unit: &dyn Fn(&Policy) -> Estimate) -> Estimate {
        let (units, mut total) = (self.each_contract(of_unit), Total::default());
        self.places.iter().for_each(|place| total.add_value(place.units, units[place.contract]));
        total.estimate()
    }
}

impl Total {
    pub fn add(&mut self, place: &Place, units: &[UnitValue]) {
        let unit = units[place.contract];
        self.policies += 1;
        self.fund += place.holding.fund;
        self.intrinsic += place.units * unit.intrinsic;
        self.add_value(place.units, unit.value);
    }

    /// The errors come from one rule of integration and may all point one way, so they add.
    fn add_value(&mut self, units: f64, value: Estimate) {
        self.value += units * value.value;
        self.error += units * value.error();
    }

    pub fn estimate(&self) -> Estimate {
        if self.error > 0.0 {
            Estimate::numerical(self.value, self.error)
        } else {
            Estimate::exact(self.value)
        }
    }

    pub fn share(&self) -> Result<Estimate, Refusal> {
        match self.fund > 0.0 {
            true => Ok(self.estimate().map(|value| value / self.fund)),
            false => Err(Refusal::because("the funds are zero")),
        }
    }
}
