//! What the simulation adds to the report.

use super::paths::{Paths, Simulated};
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
        report.summary(summary(net));
        report.chart("surplus", || charts::surplus(self, &simulated.fan));
        report.chart("time_of_ruin", || charts::time_of_ruin(simulated, study.horizon()));
        tally.check_against("ruin_probability", ruin_axis(), report);
        if let Some((business, comparison)) = study.gross.as_ref().zip(simulated.comparison.as_ref()) {
            let gross = Results { business, endings: &comparison.gross, ..net };
            let [ruin, saved, lost] =
                [gross.endings.ruined, comparison.only_gross_ruined, comparison.only_net_ruined]
                    .map(|share| Probability.of(share.estimate()));
            report.figure("simulated_gross_ruin_probability", "Gross ruin, simulated", ruin);
            report.figure("ruined_only_gross", "Paths ruined gross but not net", saved);
            report.figure("ruined_only_net", "Paths ruined net but not gross", lost);
            report.table("gross_and_net", || tables::gross_and_net(gross, net));
        }
        report.table("quantiles_by_year", || tables::quantiles_by_year(simulated, &study.dates));
        report.explain(format!(
            "The 0.1% and 99.9% quantiles each rest on one path in a thousand, which here is {}.",
            format::count(tally.paths / 1000)
        ));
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

fn add_counts(net: Results, report: &mut ReportBuilder) {
    // It stands in for the expected count where that is not computed.
    let add = if net.arrivals.follows_intensity() { ReportBuilder::figure } else { ReportBuilder::headline };
    add(report, "mean_claim_count", "Mean number of claims", Number.of(net.mean_count()));
    let deviation = Number.of(net.count_deviation());
    report.figure("claim_count_deviation", "Standard deviation of the number of claims", deviation);
}

fn summary(net: Results) -> String {
    let median = net.surplus_quantile(0.5).ok().filter(|median| median.drawable().is_some());
    let ending = |median| format!(", and the median final surplus is {}", format::estimate(median, Money));
    format!(
        "Starting from {}, the simulated chance of ruin within {} is {}{}.",
        money(net.business.account.capital),
        years(net.arrivals.horizon),
        format::estimate(net.endings.ruined.estimate(), Probability),
        median.map(ending).unwrap_or_default(),
    )
}
