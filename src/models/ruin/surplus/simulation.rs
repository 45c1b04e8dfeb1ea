//! What the simulation adds to the report.

use super::paths::{Comparison, Endings, Paths, Simulated};
use super::results::{LOW_LEVEL, Results};
use super::{charts, tables};
use crate::math::random::Random;
use crate::models::ruin::axes::ruin_axis;
use crate::report::Unit::{Money, Number, Probability, Years};
use crate::report::format::{self, money, percent, years};
use crate::report::{Answer, ReportBuilder};
use crate::simulation::{Simulation, Tally};

impl Simulation for Paths {
    type Summary = Simulated;

    const LEADS: bool = true;

    fn cost(&self) -> f64 {
        self.work()
    }

    fn chunk(&self, random: &mut Random, paths: usize) -> Simulated {
        self.simulate(random, paths)
    }

    fn estimate(&self, simulated: &Simulated) -> Answer {
        Ok(simulated.net.ruined.estimate())
    }

    fn report(&self, tally: &Tally<Simulated>, report: &mut ReportBuilder) {
        let (study, simulated) = (&self.study, &tally.summary);
        let (arrivals, claim_count) = (&study.arrivals, &simulated.claim_count);
        let net = Results { business: &study.net, endings: &simulated.net, arrivals, claim_count };
        add_figures(net, report);
        add_counts(net, report);
        report.summary(summary(net, simulated.comparison.as_ref()));
        report.chart("surplus", || charts::surplus(self, &simulated.fan));
        report.chart("time_of_ruin", || charts::time_of_ruin(simulated, study.horizon()));
        tally.check_against("ruin_probability", ruin_axis(), report);
        if let Some((business, comparison)) = study.gross.as_ref().zip(simulated.comparison.as_ref()) {
            add_comparison(comparison, report);
            let gross = Results { business, endings: &comparison.gross, ..net };
            report.table("gross_and_net", || tables::gross_and_net(gross, net));
        }
        report.table("quantiles_by_year", || tables::quantiles_by_year(simulated, &study.dates));
        report.explain("The 0.1% and 99.9% quantiles rest on one path in a thousand, so they settle slowly.");
    }
}

fn add_figures(net: Results, report: &mut ReportBuilder) {
    report.headline("simulated_ruin_probability", "Ruin, simulated", Probability.of(net.ruin_probability()));
    report.headline("mean_final_surplus", "Mean final surplus", Money.of(net.mean_surplus()));
    let label = format!("Its {} quantile", percent(LOW_LEVEL));
    report.headline("final_surplus_quantile", label, Money.of(net.surplus_quantile(LOW_LEVEL)));
    report.figure(
        "mean_ruin_time",
        "Mean years to ruin, if it comes in time",
        Years.of(net.mean_ruin_time()),
    );
    report.figure("mean_ruin_deficit", "Mean deficit at ruin", Money.of(net.mean_deficit()));
    report.figure("median_ruin_deficit", "Median deficit at ruin", Money.of(net.median_deficit()));
    report.figure("median_final_surplus", "Median final surplus", Money.of(net.surplus_quantile(0.5)));
    let deviation = Money.of(net.surplus_deviation());
    report.figure("final_surplus_deviation", "Standard deviation of the final surplus", deviation);
    if net.business.account.barrier.is_finite() {
        report.figure("mean_dividends", "Mean present value of dividends", Money.of(net.mean_dividends()));
    }
}

fn add_comparison(comparison: &Comparison, report: &mut ReportBuilder) {
    let shares = [
        ("simulated_gross_ruin_probability", "Gross ruin, simulated", comparison.gross.ruined),
        ("ruined_only_gross", "Paths ruined gross but not net", comparison.only_gross_ruined),
        ("ruined_only_net", "Paths ruined net but not gross", comparison.only_net_ruined),
    ];
    for (name, label, share) in shares {
        report.figure(name, label, Probability.of(share.estimate()));
    }
}

fn add_counts(net: Results, report: &mut ReportBuilder) {
    // It stands in for the expected count where that is not computed.

    report.headline_if(
        !net.arrivals.follows_intensity(),
        "mean_claim_count",
        "Mean number of claims",
        Number.of(net.mean_count()),
    );
    let deviation = Number.of(net.count_deviation());
    report.figure("claim_count_deviation", "Standard deviation of the number of claims", deviation);
}

fn summary(net: Results, comparison: Option<&Comparison>) -> String {
    let chance = |endings: &Endings| format::estimate(endings.ruined.estimate(), Probability);
    let gross = comparison.map(|comparison| format!("; gross, it is {}", chance(&comparison.gross)));
    format!(
        "Starting from {}, the simulated chance of ruin within {} is {}{}.",
        money(net.business.account.capital),
        years(net.arrivals.horizon),
        chance(net.endings),
        gross.unwrap_or_default(),
    )
}
