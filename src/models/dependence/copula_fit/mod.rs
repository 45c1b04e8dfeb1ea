//! Copulas, to explore and to fit.

mod conditional;
mod fitting;
mod inputs;
mod portrait;

pub use inputs::Inputs;
use serde_json::Value;

use self::inputs::Task;
use super::clouds::{cloud, drawn, rank_chart};
use crate::models::{Info, Model};
use crate::report::Unit::{Number, Probability};
use crate::report::format::sketched;
use crate::report::{Estimate, ReportBuilder};
use crate::risk::copula::Copula;
use crate::scenario::Error;

impl Model for Inputs {
    const INFO: Info = Info {
        id: "copula-fit",
        area: "dependence",
        title: "Copulas",
        question: "How do two risks move together once their own laws are set aside, and which copula describes it?",
        keywords: "copula fit Gaussian Student t Clayton Frank Gumbel Galambos Archimedean extreme-value Kendall's tau rank \
                   correlation pseudo-likelihood AIC Pickands GARCH conditional",
        neighbours: &["tail-dependence", "portfolio-var-copula", "common-shock-losses"],
    };
    const CORRECTS: &str = "Signs in (2.19) and (2.21) to (2.23)";
    const ABOUT: &str = include_str!("about.md");

    fn presets() -> Vec<(&'static str, Value)> {
        inputs::presets()
    }

    fn run(&self, report: &mut ReportBuilder) -> Result<(), Error> {
        match self.task {
            Task::Fit { ref data, part } => fitting::run(&data.pairs("task.data")?, part, self.seed, report),
            Task::Explore { copula, kendall_tau, pairs } => {
                let copula = kendall_tau.map_or(Ok(copula), |tau| copula.with_kendall_tau(tau));
                self.explore(
                    copula.map_err(|refusal| refusal.blame("task.kendall_tau", "No copula has this τ"))?,
                    pairs as usize,
                    report,
                );
                Ok(())
            }
        }
    }
}

impl Inputs {
    fn explore(&self, copula: Copula, pairs: usize, report: &mut ReportBuilder) {
        let names = ["First risk", "Second risk"];
        let [upper, lower] = copula.tail_dependence().map(Estimate::exact);
        portrait::add_measures([copula.kendall_tau(), upper, lower].map(Ok), true, report);
        if let Some((_, parameter)) = copula.family() {
            report.headline(
                "parameter",
                if copula.elliptical().is_some() { "Correlation ρ" } else { "θ" },
                Number.of(parameter),
            );
        }
        let [upper, lower] = copula
            .joint_extremes(0.05)
            .map(|chance| sketched((1e4 * chance.value).round() / 1e4, Probability));
        report.summary(format!("When one risk is in its top twentieth, so is the other {upper} of the time. In the bottom twentieth it is {lower}."));
        report.chart("sample", || {
            rank_chart("Pairs from this copula", names, [cloud("Drawn", &drawn(copula, pairs, self.seed))])
        });
        portrait::add_charts(copula, names, report);
        report.chart("pickands", || portrait::pickands(&[("This copula", copula)]));
        report.table("diagonal", || portrait::diagonal(copula));
    }
}
