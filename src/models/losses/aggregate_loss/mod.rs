//! The distribution of a year's total claims.

mod charts;
mod inputs;
mod solver;
mod tables;
mod uncertain_ruin;

pub use inputs::Inputs;
use serde_json::Value;

use self::inputs::Grid;
use self::solver::Solver;
use crate::models::{Info, Model};
use crate::report::Unit::{Money, Number, Probability};
use crate::report::format::{self, brief, money};
use crate::report::{Estimate, Refusal, ReportBuilder};
use crate::risk::compound::{Method, TailRisk, Total};
use crate::risk::deductible::Deductible;
use crate::scenario::Error;

impl Model for Inputs {
    const INFO: Info = Info {
        id: "aggregate-loss",
        area: "losses",
        title: "Aggregate loss",
        question: "Given how many claims occur and how large they are, what are the distribution, \
                   VaR, TVaR and stop-loss premiums of the total?",
        keywords: "compound collective frequency severity Poisson negative binomial FFT Panjer \
                   Hesselager recursion VaR TVaR value at risk CTE expected shortfall return period PML \
                   exceedance AEP layer XL annual aggregate deductible capital",
        neighbours: &[
            "loss-fit",
            "reinsurance-programme",
            "aggregate-tail-bound",
            "individual-life-portfolio",
        ],
    };
    const CORRECTS: &str = "The recursion for moments";
    const ABOUT: &str = include_str!("about.md");

    fn presets() -> Vec<(&'static str, Value)> {
        inputs::presets()
    }

    fn run(&self, report: &mut ReportBuilder) -> Result<(), Error> {
        let (count, losses) = (self.count.law("count")?, self.severity.law("severity")?);
        let terms = self.deductible.checked("deductible")?.schedule().capped(self.max_payment);
        let annual_terms = self.annual_deductible.checked("annual_deductible")?.schedule();
        let annual_terms = annual_terms.capped(self.annual_max_payment);
        let claims = terms.apply(&losses);
        let solver = Solver::new(Total::of(count.clone(), claims.clone()), self.grid);

        let risk = self.tail_risk(report, &solver)?;
        self.add_figures(report, &solver, &risk);
        let annual = solver.expected_payment(&annual_terms, risk.distribution.as_ref().ok());
        report.figure("annual_premium", "Expected payment under the terms on the year", Money.of(annual));
        if let Some(ruin) = self.uncertain_ruin {
            let label = "Probability of ruin with an uncertain claim rate";
            report.headline("ruin_probability", label, Probability.of(ruin.probability(&claims)));
        }
        if solver.total.cumulants.mean < 1e-12 * count.cumulants().mean * losses.typical() {
            report.warn("Next to nothing is paid under the terms on each claim. Compare them with the size of a claim.");
        }

        report.chart("density", || charts::density(self, &solver, &risk));
        report.chart("exceedance", || charts::exceedance(self, &solver, &risk));
        report.chart("stop_loss", || charts::stop_loss(self, &solver));
        report.chart("uncertain_ruin", || self.uncertain_ruin?.chart(&claims));
        report.table("quantiles", || tables::quantiles(self.level, &solver));
        report.table("methods", || tables::methods(self.level, &solver, &risk));
        if self.deductible != Deductible::None || self.max_payment.is_some() {
            let gross = Solver::new(Total::of(count, losses), self.grid);
            report.table("gross_and_net", || tables::gross_and_net(self.level, &gross, &solver));
        }
        report.table("distribution", || tables::distribution(&solver));
        Ok(())
    }
}

impl Inputs {
    /// By the chosen method, or by the transform, with a warning, where that method fails.
    fn tail_risk(&self, report: &mut ReportBuilder, solver: &Solver) -> Result<TailRisk, Error> {
        let mut method = self.method;
        let mut risk = solver.tail_risk(self.level, method);
        if let Err(Refusal(reason)) = &risk.distribution
            && method != Method::Fft
        {
            let name = method.name();
            report.warn(format!(
                "{name} failed, because {reason}. The figures come from the Fourier transform."
            ));
            method = Method::Fft;
            risk = solver.tail_risk(self.level, method);
        }
        match (&risk.distribution, self.grid) {
            (Ok(distribution), _) => {
                report.explain(format!("{} on {}", method.name(), distribution.describe()))
            }
            (Err(Refusal(reason)), Grid::Fixed { .. }) => {
                return Err(Error::input("grid.span", format!("Take a wider span: {reason}.")));
            }
            (Err(_), Grid::Automatic) => {}
        }
        self.warn_of_lattice(report, solver, &risk);
        Ok(risk)
    }

    fn warn_of_lattice(&self, report: &mut ReportBuilder, solver: &Solver, risk: &TailRisk) {
        let (Grid::Fixed { points, .. }, Ok(distribution)) = (self.grid, &risk.distribution) else {
            return;
        };
        let used = distribution.finest().cumulative.len();
        if let Some(asked) = points.filter(|asked| used > asked.next_power_of_two() as usize) {
            report.warn(format!("{asked} points do not reach the level, so the grid was widened to {used}."));
        }
        if !solver.total.lies_on(distribution.finest().span) {
            let unmoved = Money.of(solver.total.tail_risk(self.level, Method::Fft).var);
            report.warn(format!(
                "The claims were moved onto the lattice for every figure but the moments and the \
                 probability of no payment. For the claims as given, VaR is {}.",
                format::quantity(&unmoved)
            ));
        }
    }

    fn add_figures(&self, report: &mut ReportBuilder, solver: &Solver, risk: &TailRisk) {
        let Solver { total, .. } = solver;
        let (level, retention) = (format::number(self.level, Probability), self.retention);
        let known = risk.distribution.as_ref().ok();
        let stop_loss = solver.read_at(retention, known, |found| found.stop_loss(retention));
        let exceedance = solver.read_at(retention, known, |found| found.exceedance(retention));

        report.headline("mean", "Mean", Money.of(total.cumulants.mean));
        report.headline("var", format!("VaR {level}"), Money.of(&risk.var));
        report.headline("tvar", format!("TVaR {level}"), Money.of(&risk.tvar));
        report.headline("stop_loss_premium", "Stop-loss premium", Money.of(stop_loss));
        report.figure("sd", "Standard deviation", Money.of(total.standard_deviation()));
        report.figure("skewness", "Skewness", Number.of(total.skewness()));
        report.figure(
            "zero_probability",
            "Probability of no payment",
            Probability.of(total.zero_probability()),
        );
        report.figure(
            "exceedance_probability",
            "Probability of exceeding the retention",
            Probability.of(exceedance),
        );

        let mean = money(total.cumulants.mean);
        let told_apart = |var: &Estimate| match money(var.significant_value()) {
            short if short == mean => format::quantity(&Money.of(*var)),
            short => short,
        };
        report.summary(match &risk.var {
            Ok(var) => format!(
                "The mean of a year's claims is {mean}, and they exceed {} no more than once in {} years.",
                told_apart(var),
                brief(1.0 / (1.0 - self.level), Number),
            ),
            Err(Refusal(reason)) => {
                format!("The mean of a year's claims is {mean}. There is no VaR, because {reason}.")
            }
        });
    }
}
