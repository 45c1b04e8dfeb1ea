use super::paths::Simulated;
use super::results::{LOW_LEVEL, Results};
use crate::report::Unit::{Money, Number, Probability, Years};
use crate::report::format::percent;
use crate::report::{Answer, Table, Unit};

const LEVELS: [f64; 9] = [0.001, 0.01, 0.05, 0.25, 0.5, 0.75, 0.95, 0.99, 0.999];

pub fn quantiles_by_year(simulated: &Simulated, dates: &[f64]) -> Table {
    let mut table =
        Table::new("Quantiles of the surplus by year", [("Year", Years), ("Ruined", Probability)])
            .with_columns(Money, LEVELS.map(percent));
    for (index, &date) in dates.iter().enumerate().skip(1) {
        if date.fract() == 0.0 || index + 1 == dates.len() {
            let ruined = Probability.of(simulated.ruined_by[index].estimate());
            let quantiles = LEVELS.map(|level| Money.of(simulated.fan.quantile(index, level)).into());
            table.row([date.into(), ruined.into()].into_iter().chain(quantiles));
        }
    }
    table
}

pub fn gross_and_net(gross: Results, net: Results) -> Table {
    let columns = ["Figure", "Gross", "Net"].map(|label| (label, Number));
    let mut table =
        Table::new("Without and with reinsurance, interest and dividends, on the same claims", columns);
    let mut add = |label: &str, unit: Unit, figure: fn(Results) -> Answer| {
        table.row([label.into(), unit.of(figure(gross)).into(), unit.of(figure(net)).into()]);
    };
    add("Premium for each expected claim", Money, |results| Ok(results.business.account.premium.into()));
    add("Mean payment on a claim", Money, |results| Ok(results.business.claims.mean().into()));
    add("Probability of ruin", Probability, |results| results.ruin_probability());
    add("Mean years to ruin", Years, |results| results.mean_ruin_time());
    add("Mean deficit at ruin", Money, |results| results.mean_deficit());
    add("Mean final surplus", Money, |results| results.mean_surplus());
    add("Its standard deviation", Money, |results| results.surplus_deviation());
    add(&format!("Its {} quantile", percent(LOW_LEVEL)), Money, |results| {
        results.surplus_quantile(LOW_LEVEL)
    });
    if net.business.account.barrier.is_finite() {
        add("Mean present value of dividends", Money, |results| results.mean_dividends());
    }
    table
}
