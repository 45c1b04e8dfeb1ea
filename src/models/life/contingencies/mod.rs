//! Annuities, assurances, premiums and policy values on a life table and one rate of interest.

mod charts;
mod columns;
mod factors;
mod inputs;
mod policy;
mod tables;

pub use inputs::Inputs;
use serde_json::Value;

use self::factors::{complete_expectation, of_life, whole_life};
use self::inputs::Until;
use self::policy::{Basis, Policy};
use crate::life::contract::ContractInput;
use crate::life::{Group, Lifetime, Status};
use crate::models::{Info, Model};
use crate::report::ReportBuilder;
use crate::report::Unit::{Money, Number, Probability, Years};
use crate::report::format::{money, years};
use crate::scenario::Error;

impl Model for Inputs {
    const INFO: Info = Info {
        id: "life-contingencies",
        area: "life",
        title: "Life premiums and policy values",
        question: "On this life table and interest rate, what is a benefit worth, what premium pays for it, and \
                   what reserve builds up?",
        keywords: "life contingencies annuity assurance insurance endowment term whole life net gross premium reserve \
                   commutation columns joint last survivor reversionary Thiele Woolhouse UDD SULT expectancy pension",
        neighbours: &["life-market-value", "lee-carter", "individual-life-portfolio", "gao"],
    };
    const REPRODUCES: &str = "The Standard Ultimate Life Table";
    const ABOUT: &str = include_str!("about.md");

    fn presets() -> Vec<(&'static str, Value)> {
        inputs::presets()
    }

    fn run(&self, report: &mut ReportBuilder) -> Result<(), Error> {
        let basis = Basis::new(self)?;
        let policy = basis.policy(self.age, self.interest_rate)?;
        add_premiums(report, &basis, &policy);
        add_factors(report, &policy);
        if let Some((second, _)) = &policy.lives.second {
            add_two_lives(report, &policy, second);
        }
        add_notes(report, &basis, &policy);

        report.chart("policy_value", || charts::policy_value(&basis, &policy));
        report.chart("loss", || charts::loss(&policy));
        report.chart("premium_by_age", || charts::premium_by_age(&basis, &policy));
        report.chart("premium_by_interest", || charts::premium_by_interest(&basis, &policy));
        report.chart("survival", || charts::survival(self.age, &policy));
        report.chart("deaths", || charts::deaths(self.age, &policy));
        report.chart("mortality", || charts::mortality(self.age, &policy));
        report.table("policy_values", || tables::policy_values(&basis, &policy));
        report.table("cash_flows", || tables::cash_flows(&basis, &policy));
        report.table("annuity_methods", || tables::methods(&basis, &policy, tables::Factor::Annuity));
        report.table("assurance_methods", || tables::methods(&basis, &policy, tables::Factor::Assurance));
        report.table("by_age", || columns::by_age(&basis, policy.force));
        report.table("commutation", || columns::commutation(&basis, policy.force));
        Ok(())
    }
}

fn add_premiums(report: &mut ReportBuilder, basis: &Basis, policy: &Policy) {
    let (values, outcomes) = (&policy.values, policy.outcomes());
    let (value, net, gross) = (values.benefits[0], values.net_premium(), basis.gross_premium(values));
    let is_single = basis.regular_premiums().is_none();
    let each = if is_single { "single premium" } else { "premium a year" };
    report.headline("net_premium", format!("Net {each}"), Money.of(net));
    report.headline_if(basis.has_expenses(), "gross_premium", format!("Gross {each}"), Money.of(gross));
    report.headline_if(!is_single, "value", "Value of the benefits", Money.of(value));
    let deviation = outcomes.deviation(&|found| found.benefits);
    report.headline_if(
        is_single || !basis.has_expenses(),
        "value_deviation",
        "Standard deviation of the benefits",
        Money.of(deviation),
    );
    report.headline_if(
        !is_single,
        "premium_annuity",
        "Annuity factor of the premiums",
        Number.of(values.premiums[0]),
    );
    if let ContractInput::Annuity { amount, .. } = basis.inputs.contract {
        report.headline_if(is_single, "annuity_factor", "Annuity factor", Number.of(value / amount));
    }
    report.figure(
        "loss_deviation",
        "Standard deviation of the loss",
        Money.of(outcomes.deviation(&policy.loss())),
    );
    let chance = outcomes.chance_above_zero(&policy.loss());
    report.figure("loss_probability", "Chance of a loss, at the net premium", Probability.of(chance));

    let worth = format!("This {} is worth {} today", basis.inputs.contract.name(), money(value));
    let longest = years(policy.contract.premium_years as f64);
    let paid = match basis.inputs.contract {
        _ if is_single => ", which is its net single premium".to_owned(),
        ContractInput::WholeLife { .. } if basis.inputs.premium_term.is_none() => {
            format!(", and {} a year for life pays for it", money(net))
        }
        _ => format!(", and {} a year for up to {longest} pays for it", money(net)),
    };
    let expenses = format!(" With expenses the premium is {}.", money(gross));
    report.summary(format!("{worth}{paid}.{}", if basis.has_expenses() { &expenses } else { "" }));
}

/// For the first life alone, at the frequency of the benefits.
fn add_factors(report: &mut ReportBuilder, policy: &Policy) {
    let (life, frequency) = (&policy.lives.first, policy.contract.frequency);
    let whose = if policy.lives.second.is_some() { ", first life" } else { "" };
    let expectation = complete_expectation(&Status::of(Group::one(life)));
    report.headline("life_expectancy", format!("Life expectancy{whose}"), Years.of(expectation));
    report.figure(
        "curtate_expectancy",
        format!("Curtate life expectancy{whose}"),
        Years.of(life.curtate_expectation()),
    );
    let (first, second) =
        (of_life(life, frequency, policy.force), of_life(life, frequency, 2.0 * policy.force));
    report.figure("annuity_due", format!("Whole-life annuity-due ä{whose}"), Number.of(first.premiums[0]));
    report.figure("assurance", format!("Whole-life assurance A{whose}"), Number.of(first.benefits[0]));
    report.figure("second_moment", format!("Second moment ²A{whose}"), Number.of(second.benefits[0]));
}

fn add_two_lives(report: &mut ReportBuilder, policy: &Policy, second: &Lifetime) {
    let (first, frequency) = (&policy.lives.first, policy.contract.frequency);
    let [joint, last] = [Status::of(Group::both(first, second)), Status::last_survivor(first, second)]
        .map(|status| whole_life(&status, frequency, policy.force));
    let reversionary = (of_life(second, frequency, policy.force).premiums[0] - joint.premiums[0]).max(0.0);
    report.figure("joint_annuity", "Annuity-due while both live", Number.of(joint.premiums[0]));
    report.figure("last_survivor_annuity", "Annuity-due while either lives", Number.of(last.premiums[0]));
    report.figure(
        "reversionary_annuity",
        "Annuity to the second life after the first's death",
        Number.of(reversionary),
    );
    report.figure("first_death_assurance", "Assurance on the first death", Number.of(joint.benefits[0]));
    report.figure("second_death_assurance", "Assurance on the second death", Number.of(last.benefits[0]));
    let expectation = complete_expectation(&policy.lives.status());
    let is_joint = matches!(policy.lives.second, Some((_, Until::FirstDeath)));
    let label = format!("Expected time to the {} death", if is_joint { "first" } else { "second" });
    report.figure("status_expectancy", label, Years.of(expectation));
}

fn add_notes(report: &mut ReportBuilder, basis: &Basis, policy: &Policy) {
    let (inputs, horizon) = (basis.inputs, policy.lives.status().horizon());
    // The whole-life factors always reach the end.
    let lives = [Some(&policy.lives.first), policy.lives.second.as_ref().map(|(second, _)| second)];
    for warning in lives.into_iter().flatten().filter_map(|life| life.early_end(usize::MAX)) {
        report.warn(warning);
    }
    if inputs.contract.fixed_term().is_some_and(|term| term as usize >= horizon) {
        report.warn(format!(
            "Nobody in this life table lives for {} more, so the contract ends by then.",
            years(horizon as f64)
        ));
    }
    let improves = [Some(&basis.table), basis.second_table.as_ref()]
        .into_iter()
        .flatten()
        .any(|table| table.improvement.is_some());
    match (inputs.issue_year, improves) {
        (Some(_), false) => {
            report.warn("The life table has no improvements, so the year of issue changes nothing.")
        }
        (None, true) => {
            report.explain("The life table's improvements are not used. Give a year of issue to follow them.")
        }
        _ => {}
    }
    if inputs.premium_term.is_some() && basis.regular_premiums().is_none() {
        report.warn("There is a single premium, so the term of the premiums is not used.");
    }
    let is_pure = matches!(inputs.contract, ContractInput::PureEndowment { .. });
    if is_pure && (inputs.escalation != 0.0 || inputs.increase != 0.0) {
        report.warn("A maturity benefit does not rise, so the rises change nothing here.");
    }
}
