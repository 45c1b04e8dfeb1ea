//! The contract year by year, and the methods for payments within the year.

use super::factors::{METHODS, Shortcuts};
use super::policy::{Basis, Policy};
use crate::life::contract::{Frequency, at_force};
use crate::report::Unit::{Money, Number, Probability};
use crate::report::{Cell, Table};

pub fn policy_values(basis: &Basis, policy: &Policy) -> Table {
    let (values, premium, survivors) =
        (&policy.values, policy.values.net_premium(), policy.lives.survivors());
    let all = policy.lives.all();
    let mut table = Table::by("Policy values, just before each anniversary's premium", "Years since issue")
        .with_columns(Money, [if survivors.is_empty() { "Net" } else { "Both alive" }])
        .with_columns(Money, survivors.iter().map(|(label, _)| *label))
        .with_columns(Money, basis.has_expenses().then_some("Gross"));
    if survivors.is_empty() {
        table =
            table.with_columns(Money, ["Sum at risk in the next year", "Risk premium", "Savings premium"]);
    }
    let alone: Vec<_> = survivors
        .iter()
        .map(|(_, group)| (*group, policy.contract.values_for(*group, &at_force(policy.force))))
        .collect();
    for duration in 0..=policy.contract.term().min(policy.lives.status().horizon() - 1) {
        let can_be = |group| policy.durations(group).contains(&duration);
        let mut cells = vec![can_be(all).then(|| values.reserve(duration, premium))];
        cells.extend(alone.iter().map(|(group, values)| {
            (duration > 0 && can_be(*group)).then(|| values.reserve(duration, premium))
        }));
        cells
            .extend(basis.has_expenses().then(|| can_be(all).then(|| basis.gross_reserve(values, duration))));
        if survivors.is_empty() {
            cells.extend(split_of_premium(policy, duration));
        }
        table.row_for(duration as f64, cells);
    }
    table
}

/// The sum at risk, and the parts of the year's net premiums that pay for it and that are saved. Both parts are
/// values at the start of the year.
fn split_of_premium(policy: &Policy, year: usize) -> [Option<f64>; 3] {
    let Some(due) = policy.contract.years.get(year) else { return [None; 3] };
    let (values, premium, group) = (&policy.values, policy.values.net_premium(), policy.lives.all());
    let (discount, dying) = (at_force(policy.force), group.dying(year, 1.0));
    let flow = policy.contract.flow(group, year, &discount);
    let left_to_heirs = if due.is_certain { values.certain[year + 1] } else { 0.0 };
    // Where nobody is left, there is no reserve to release.
    let released = if dying < 1.0 { values.reserve(year + 1, premium) } else { 0.0 };
    let if_certain = policy.contract.annuity_if_certain(group, year, &discount);
    let risk = flow.on_death + flow.annuity - if_certain + discount(1.0) * dying * (left_to_heirs - released);
    // A death also cancels a yearly payment that is due at the year's end.
    let is_cancelled =
        policy.contract.is_in_arrear && policy.contract.frequency == Frequency::Yearly && !due.is_certain;
    let at_risk = due.on_death + left_to_heirs - released - f64::from(is_cancelled) * due.annuity;
    [at_risk, risk, premium * flow.premiums - risk]
        .map(|amount| Some(if amount.abs() < 1e-13 * values.benefits[year] { 0.0 } else { amount }))
}

pub fn cash_flows(basis: &Basis, policy: &Policy) -> Table {
    let (status, term, inputs) = (policy.lives.status(), policy.contract.term(), basis.inputs);
    let (alive, premium) = (status.alive(term), basis.gross_premium(&policy.values));
    let mut table = Table::by("Expected cash flows, for each policy issued", "Year")
        .with_columns(Probability, ["In force at its start"])
        .with_columns(Money, ["Premiums", "Death benefits", "Other benefits"])
        .with_columns(Money, basis.has_expenses().then_some("Expenses"));
    for (year, flow) in policy.contract.flows(&status, &|_| 1.0).into_iter().enumerate() {
        let maturity = if year + 1 == term { alive[term] * policy.contract.maturity } else { 0.0 };
        let initial = if year == 0 { inputs.initial_expense } else { 0.0 };
        let expenses =
            initial + alive[year] * inputs.yearly_expense + inputs.premium_expense * premium * flow.premiums;
        let cells = [alive[year], premium * flow.premiums, flow.on_death, flow.annuity + maturity];
        table.row_for(year as f64 + 1.0, cells.into_iter().chain(basis.has_expenses().then_some(expenses)));
    }
    table
}

#[derive(Clone, Copy)]
pub enum Factor {
    Annuity,
    Assurance,
}

pub fn methods(basis: &Basis, policy: &Policy, factor: Factor) -> Table {
    let age = basis.inputs.age;
    let younger = age.checked_sub(1).and_then(|younger| basis.first_life(younger, age).ok());
    let shortcuts = Shortcuts {
        life: &policy.lives.first,
        rate_before: younger.map(|life| life.rate(0)),
        force: policy.force,
    };
    let frequencies =
        [Frequency::HalfYearly, Frequency::Quarterly, Frequency::Monthly, Frequency::Continuous];
    let found = frequencies.map(|frequency| shortcuts.each(frequency));
    let name = ["annuity-due", "assurance"][factor as usize];
    let mut table = Table::by(format!("The whole-life {name} at {age}, paid within the year"), "Method")
        .with_columns(Number, frequencies.map(Frequency::name));
    for (method, label) in METHODS.into_iter().enumerate() {
        table.row_for(label, found.iter().map(|each| Cell::from(Number.of(&each[method][factor as usize]))));
    }
    table
}
