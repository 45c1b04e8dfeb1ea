//! Three ways for a defined-benefit plan to pay off its investment gains and losses.

mod inputs;
mod plan;
mod simulation;
mod views;

pub use inputs::Inputs;
use serde_json::Value;

use self::plan::{Method, Plan, Position};
use self::simulation::RandomReturns;
use self::views::Side;
use crate::models::{Info, Model};
use crate::report::Unit::{Fraction, Money, Number};
use crate::report::format::percent;
use crate::report::{Refusal, ReportBuilder, borrowed};
use crate::scenario::Error;
use crate::simulation::Job;

impl Model for Inputs {
    const INFO: Info = Info {
        id: "pension-funding",
        area: "pensions",
        title: "Pension funding",
        question: "If a defined-benefit plan assumes one return and earns another, where do its funding level and \
                   contributions go?",
        keywords: "defined benefit DB deficit surplus amortisation amortization spreading gains losses normal cost \
                   actuarial liability unit credit recovery plan contribution rate Owadally Dufresne",
        neighbours: &["risk-sharing-pension", "dc-minimum-guarantee", "life-contingencies"],
    };
    const REPRODUCES: &str = "Tables 1 and 2";
    const CORRECTS: &str = "The contribution at 4.5%, and the condition for stability";
    const ABOUT: &str = include_str!("about.md");

    fn presets() -> Vec<(&'static str, Value)> {
        inputs::presets()
    }

    fn run(&self, report: &mut ReportBuilder) -> Result<(), Error> {
        let funding = Funding::new(self)?;
        funding.add_figures(report, self);
        funding.summarise(report, self);
        report.chart("funding", || views::by_year(&funding, Side::Funding));
        report.chart("contribution", || views::by_year(&funding, Side::Contribution));
        report.chart("limit_by_assumption", || views::by_assumption(self, &funding));
        report.chart("payments", || views::payments(self, &funding.plan));
        report.chart("trade_off", || views::trade_off(self, &funding.plan));
        report.table("methods", || views::methods(&funding));
        report.table("by_year", || views::years_table(self, &funding));
        Ok(())
    }

    fn simulation(&self) -> Result<Option<Job>, Error> {
        let job = |deviation| {
            Job::new(RandomReturns::new(self, Funding::new(self)?.plan, deviation), self.paths, self.seed)
        };
        self.return_deviation.map(job).transpose()
    }
}

struct Funding {
    liability: f64,
    cost: f64,
    plan: Plan,
    /// For each method, with no chance in the returns.
    paths: [Result<Vec<Position>, Refusal>; 3],
    limits: [Result<Position, Refusal>; 3],
}

impl Funding {
    fn new(inputs: &Inputs) -> Result<Self, Error> {
        let (liability, cost) = inputs.liability_and_cost()?;
        let plan = Plan::new(inputs, cost / liability, inputs.assumed_return);
        let earned =
            |year: usize| inputs.first_returns.get(year).map_or(inputs.actual_return, |earned| earned.0);
        let returns: Vec<f64> = (0..inputs.horizon as usize).map(earned).collect();
        let paths = Method::ALL.map(|method| plan.check(method).map(|()| plan.path(method, &returns)));
        let limits = Method::ALL.map(|method| plan.limit(method, inputs.actual_return));
        Ok(Self { liability, cost, plan, paths, limits })
    }

    fn peak(&self, method: Method) -> Result<f64, Refusal> {
        borrowed(&self.paths[method as usize])
            .map(|path| path.iter().map(|year| year.contribution).fold(f64::MIN, f64::max))
    }

    fn add_figures(&self, report: &mut ReportBuilder, inputs: &Inputs) {
        for method in Method::ALL {
            let (name, label) = (method.name(), method.label().to_lowercase());
            let limit =
                |side: Side| Fraction.of(borrowed(&self.limits[method as usize]).map(|limit| side.of(limit)));
            report.headline(
                &format!("{name}_funding"),
                format!("Long-run funding, {label}"),
                limit(Side::Funding),
            );
            report.figure(
                &format!("{name}_contribution"),
                format!("Long-run contribution, {label}"),
                limit(Side::Contribution),
            );
            report.figure(
                &format!("{name}_peak"),
                format!("Peak contribution by the horizon, at steady returns, {label}"),
                Fraction.of(self.peak(method)),
            );
        }
        report.headline("normal_cost", "Normal cost a year", Money.of(self.cost));
        report.figure("liability", "Actuarial liability", Money.of(self.liability));
        report.figure("spreading_factor", "Spreading factor K", Number.of(self.plan.kept));
        if let Some(deviation) = inputs.return_deviation {
            let found = self.plan.spreading_deviations(self.plan.kept, inputs.actual_return, deviation);
            let of = |side: Side| Fraction.of(borrowed(&found).map(|found| side.of(found)));
            report.figure(
                "funding_deviation",
                "Long-run standard deviation of the funding, spreading",
                of(Side::Funding),
            );
            report.figure("contribution_deviation", "Of the contribution, spreading", of(Side::Contribution));
        }
    }

    fn summarise(&self, report: &mut ReportBuilder, inputs: &Inputs) {
        let ends = Method::ALL.map(|method| match &self.limits[method as usize] {
            Ok(limit) => format!("settles at {}", percent(limit.funding)),
            Err(_) if self.plan.check(method).is_err() => "does not apply".to_owned(),
            Err(_) => "never settles".to_owned(),
        });
        let (assumed, earned, [amortised, spread, modified]) =
            (percent(inputs.assumed_return), percent(inputs.actual_return), ends);
        report.summary(format!(
            "Assuming {assumed} and earning a steady {earned}, funding by amortisation {amortised}, by spreading {spread}, and by modified spreading {modified}."
        ));
        let positions = || self.paths.iter().flatten().flatten();
        if positions().any(|year| year.funding < 0.0) {
            report.warn("Under some method the fund runs out, and the model lets it borrow.");
        }
        if positions().any(|year| year.contribution < 0.0) {
            report.warn("Some contributions are negative. The model refunds them to the sponsor, which few plans can do.");
        }
        if inputs.first_returns.len() > inputs.horizon as usize {
            report.warn("The returns that fall after the horizon are not used.");
        }
    }
}
