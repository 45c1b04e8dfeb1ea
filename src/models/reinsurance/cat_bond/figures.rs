use super::inputs::Bond;
use super::{Contract, Inputs, Legs, Perils, Valuation};
use crate::report::Unit::{Fraction, Money, Number, Probability};
use crate::report::format::{estimate, money, percent, years};
use crate::report::{Answer, Refusal, ReportBuilder, Table, borrowed};

type Valued<'a> = Result<Valuation<'a>, Refusal>;

fn price(contract: &Contract, valuation: &Valued, bond: Bond) -> Answer {
    Ok(contract.price(bond, borrowed(valuation)?.legs))
}

fn trigger_probability(valuation: &Valued) -> Answer {
    borrowed(valuation)?.triggered.clone()
}

/// The coupon at which the coupon-bearing bond is worth its par.
fn par_coupon(Legs { principal, annuity }: Legs) -> Answer {
    if annuity.value <= 3.0 * annuity.error() {
        return Err(Refusal::because("the bond is all but sure to be triggered before it pays a coupon"));
    }
    Ok(principal.combine(annuity, |principal, annuity| (1.0 - principal) / annuity))
}

fn multiple(spread: &Answer, yearly_loss: &Answer) -> Answer {
    let loss = yearly_loss.clone()?;
    if loss.value <= 3.0 * loss.error() + 1e-9 {
        return Err(Refusal::because("the expected loss is all but zero"));
    }
    Ok(spread.clone()?.combine(loss, |spread, loss| spread / loss))
}

pub fn add(
    inputs: &Inputs,
    contract: &Contract,
    perils: &Perils,
    valuation: &Valued,
    report: &mut ReportBuilder,
) {
    for (bond, name, title) in Bond::ALL {
        let value = Fraction.of(price(contract, valuation, bond));
        report.headline_if(!matches!(bond, Bond::CouponsOnly), name, format!("{title} price"), value);
    }
    let triggered = trigger_probability(valuation);
    let eroded = borrowed(valuation).and_then(|found| found.at_maturity.eroded(contract.layer, 0.0));
    let loss = eroded.map(|eroded| eroded.map(|share| contract.at_risk * share));
    let par = borrowed(valuation).and_then(|found| par_coupon(found.legs));
    report.headline("trigger_probability", "Chance of a trigger", Probability.of(&triggered));
    report.headline("expected_loss", "Expected loss of principal", Fraction.of(&loss));
    report.headline("par_coupon", "Coupon for a price of par", Fraction.of(&par));
    if let Some(top) = inputs.exhaustion {
        let exhausted = borrowed(valuation).and_then(|found| found.at_maturity.reaching(top));
        report.figure("exhaustion_probability", "Chance of exhaustion", Probability.of(exhausted));
    }
    add_spreads(contract, &par, &loss, report);
    report.figure(
        "expected_claim_count",
        "Expected number of events",
        Number.of(perils.intensity.integral(inputs.term)),
    );
    report.figure("mean_claim", "Mean loss from one event", Money.of(perils.risk.claims.mean()));

    report.summary(summary(inputs, triggered, price(contract, valuation, Bond::CouponBearing)));
    if inputs.wang_shift == 0.0 {
        report.warn("These prices are expected values, with no risk premium. Investors would pay less.");
    }
}

/// Spreads are over the par coupon of a bond that cannot be triggered.
fn add_spreads(contract: &Contract, par: &Answer, loss: &Answer, report: &mut ReportBuilder) {
    let riskless = par_coupon(contract.riskless_from(0.0));
    let over_riskless =
        |coupon: Answer| Ok(coupon?.combine(riskless.clone()?, |coupon, riskless| coupon - riskless));
    let (fair, offered) = (over_riskless(par.clone()), over_riskless(Ok(contract.coupon_rate.into())));
    let yearly_loss = loss.clone().map(|loss| loss.map(|loss| loss / contract.term));
    report.figure("annual_expected_loss", "Expected loss, divided by the term", Fraction.of(&yearly_loss));
    if loss.as_ref().is_ok_and(|loss| loss.value > 0.1) {
        report.explain(
            "The spread is earned only until a trigger, and the expected loss is divided by the whole term. So \
             even with no risk premium, the par multiple of a bond as risky as this need not be 1.",
        );
    }
    report.figure("par_spread", "Spread for a price of par", Fraction.of(&fair));
    report.figure(
        "par_multiple",
        "Multiple of the expected loss, at the par coupon",
        Number.of(multiple(&fair, &yearly_loss)),
    );
    report.figure(
        "coupon_multiple",
        "Multiple of the expected loss, at this coupon",
        Number.of(multiple(&offered, &yearly_loss)),
    );
}

pub fn add_alternative(inputs: &Inputs, contract: &Contract, other: &Valued, report: &mut ReportBuilder) {
    let label = format!("{} price, other assumptions", inputs.bond.title());
    report.figure("alternative_price", label, Fraction.of(price(contract, other, inputs.bond)));
    let triggered = Probability.of(trigger_probability(other));
    report.figure("alternative_trigger_probability", "Chance of a trigger, other assumptions", triggered);
}

fn summary(inputs: &Inputs, triggered: Answer, price: Answer) -> String {
    match (triggered, price) {
        (Ok(triggered), Ok(price)) => format!(
            "The chance that losses reach {} within {} is {}, so with a coupon of {} the bond is worth {} of par.",
            money(inputs.threshold),
            years(inputs.term),
            estimate(triggered, Probability),
            percent(inputs.coupon_rate),
            estimate(price, Fraction),
        ),
        (Err(Refusal(reason)), _) | (_, Err(Refusal(reason))) => {
            format!("There is no price, because {reason}.")
        }
    }
}

pub fn prices(contract: &Contract, valuation: &Valued, other: Option<&Valued>) -> Table {
    let mut table = Table::by("Prices, as a share of par", "Bond")
        .with_columns(Fraction, ["Price", "With no risk of a trigger"])
        .with_columns(Fraction, other.map(|_| "Other assumptions"));
    for (bond, _, title) in Bond::ALL {
        let riskless = Ok(contract.price(bond, contract.riskless_from(0.0)));
        let prices = [price(contract, valuation, bond), riskless].into_iter();
        let prices = prices.chain(other.map(|other| price(contract, other, bond)));
        table.row_for(title, prices.map(|price| Fraction.of(price)));
    }
    table
}
