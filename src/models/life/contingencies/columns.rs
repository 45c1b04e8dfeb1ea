//! The first life's table, with the columns that a textbook prints.

use super::factors::of_life;
use super::policy::Basis;
use crate::life::Lifetime;
use crate::life::contract::Frequency::Yearly;
use crate::math::{exp, sums_to_end};
use crate::report::Table;
use crate::report::Unit::Number;

const RADIX: f64 = 100_000.0;
/// As in the Standard Ultimate Life Table.
const USUAL_FIRST_AGE: u32 = 20;
const USUAL_TERM: u32 = 10;

/// The age at which the columns start, and the life from there. It is the first that can reach the age at issue.
fn youngest(basis: &Basis) -> Option<(u32, Lifetime)> {
    let age = basis.inputs.age;
    let reaching = |start: u32| {
        let life = basis.first_life(start, age).ok()?;
        (life.horizon() > (age - start) as usize).then_some((start, life))
    };
    (USUAL_FIRST_AGE.min(age)..=age).find_map(reaching)
}

pub fn by_age(basis: &Basis, force: f64) -> Option<Table> {
    let (start, life) = youngest(basis)?;
    let term = basis.inputs.contract.fixed_term().unwrap_or(USUAL_TERM) as usize;
    let [undiscounted, first, second] = [0.0, force, 2.0 * force].map(|force| of_life(&life, Yearly, force));
    let labels =
        ["Alive l", "Deaths d", "Rate q", "Curtate e", "Annuity-due ä", "Assurance A", "Second moment ²A"];
    let mut table = Table::by("The life table, and yearly factors for whole life", "Age")
        .with_columns(Number, labels)
        .with_columns(Number, [format!("Pure endowment, n = {term}")]);
    for (year, alive) in life.alive()[..life.horizon()].iter().enumerate() {
        let (living, rate) = (RADIX * alive, life.rate(year));
        let endowment = (year..year + term).map(|later| exp(-force) * (1.0 - life.rate(later))).product();
        let expectation = (1.0 - rate) * undiscounted.premiums[year + 1];
        let factors = [first.premiums[year], first.benefits[year], second.benefits[year], endowment];
        table.row_for(
            f64::from(start) + year as f64,
            [living, living * rate, rate, expectation].into_iter().chain(factors),
        );
    }
    Some(table)
}

pub fn commutation(basis: &Basis, force: f64) -> Option<Table> {
    let (start, life) = youngest(basis)?;
    let (alive, age) = (life.alive(), |year: usize| f64::from(start) + year as f64);
    let living: Vec<f64> =
        (0..life.horizon()).map(|year| RADIX * alive[year] * exp(-force * age(year))).collect();
    let dying: Vec<f64> =
        (0..life.horizon()).map(|year| living[year] * life.rate(year) * exp(-force)).collect();
    let with_sums = |column: Vec<f64>| {
        let once = sums_to_end(&column);
        let twice = sums_to_end(&once);
        [column, once, twice]
    };
    let columns = [with_sums(living), with_sums(dying)].concat();
    let mut table =
        Table::by("Commutation columns", "Age").with_columns(Number, ["D", "N", "S", "C", "M", "R"]);
    for year in 0..life.horizon() {
        table.row_for(age(year), columns.iter().map(|column| column[year]));
    }
    Some(table)
}
