use super::Study;
use super::holdings::{Holdings, Swaptions};
use super::simulation::Hedging;
use crate::report::Unit::{Money, Number};
use crate::report::format::{self, money, percent};
use crate::report::{Answer, ReportBuilder};
use crate::stats::Measures;

pub fn add_computed(report: &mut ReportBuilder, study: &Study) {
    let policy = &study.policy;
    let price = policy.value();
    let [long_bonds] = policy.averaged(|step| [Holdings::new(policy, study.longest, step).long_bonds]);
    report.summary(format!(
        "The hedge starts with {} in the fund and {} in long bonds, which are paid for by selling the \
         bond that matures at retirement.",
        money(price.significant_value()),
        money(long_bonds.significant_value()),
    ));
    report.headline("price", "Price of the guarantee", Money.of(price));
    report.headline("long_bonds", "Long bonds to hold", Money.of(long_bonds));
    report.figure("fund_holding", "Holding in the fund", Money.of(price));
    report.figure(
        "short_bond",
        "Holding in the bond due at retirement",
        Money.of(long_bonds.map(|long| -long)),
    );
    let discount = policy.curve.discount(f64::from(policy.term));
    let units = long_bonds.map(|long| -long / discount);
    report.figure("short_bond_units", "Units of the bond due at retirement", Number.of(units));
    let swaptions = Swaptions::new(policy).map(|swaptions| swaptions.price);
    report.figure("swaption_price", "Price of the swaptions", Money.of(swaptions));
    let expected = Money.of(study.world.expected_cost());
    report.figure("expected_unhedged_cost", "Mean cost with no hedge, by formula", expected);
}

pub fn add_simulated(
    report: &mut ReportBuilder,
    level: f64,
    price: f64,
    error: &Measures,
    unhedged: &Measures,
) {
    let (level, hedged) = (percent(level), error.plus(price));
    let headlines = [
        ("error_deviation", "Hedging error, standard deviation".to_owned(), &error.deviation),
        ("hedged_cte", format!("Reserve with the hedge, {level} TVaR"), &hedged.tail_mean),
        ("unhedged_cte", format!("Reserve with no hedge, {level} TVaR"), &unhedged.tail_mean),
    ];
    for (name, label, found) in headlines {
        report.headline(name, label, Money.of(found.clone()));
    }
    let others = [
        ("error_mean", "Hedging error, mean".to_owned(), &error.mean),
        ("error_quantile", format!("Hedging error, {level} quantile"), &error.quantile),
        ("error_cte", format!("Hedging error, {level} TVaR"), &error.tail_mean),
        ("hedged_quantile", format!("Reserve with the hedge, {level} quantile"), &hedged.quantile),
        ("unhedged_quantile", format!("Reserve with no hedge, {level} quantile"), &unhedged.quantile),
        ("unhedged_mean", "Mean cost with no hedge".to_owned(), &unhedged.mean),
    ];
    for (name, label, found) in others {
        report.figure(name, label, Money.of(found.clone()));
    }
}

pub fn add_trading_costs(report: &mut ReportBuilder, costs: Answer) {
    report.figure("trading_costs", "Mean trading costs, within the error", Money.of(costs));
}

/// The sentence on the holdings stays if the reserves are not known.
pub fn summarise(report: &mut ReportBuilder, hedging: &Hedging, error: &Measures, unhedged: &Measures) {
    let price = hedging.hedge.price;
    let (Ok(hedged), Ok(unhedged)) = (error.plus(price).tail_mean, &unhedged.tail_mean) else { return };
    let how_often = match hedging.calendar.a_year {
        1 => "once a year".to_owned(),
        times => format!("{times} times a year"),
    };
    report.summary(format!(
        "In the worst {} of outcomes the guarantee costs on average {} with a hedge that is rebalanced \
         {how_often}, and {} with none.",
        percent(1.0 - hedging.level),
        format::quantity(&Money.of(hedged)),
        format::quantity(&Money.of(*unhedged)),
    ));
}
