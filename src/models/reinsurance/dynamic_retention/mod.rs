//! The excess-of-loss retention to hold at each capital, so that ruin is least likely.

mod charts;
mod inputs;
mod simulation;
mod tables;

pub use inputs::Inputs;
use serde_json::Value;

use crate::math::grid::{round_up, significant};
use crate::models::{Info, Model};
use crate::report::Unit::{Money, PerMoney, Probability};
use crate::report::format::{self, brief, money};
use crate::report::{Answer, Estimate, Refusal, ReportBuilder, borrowed};
use crate::risk::ruin::dynamic::{Fixed, Market, Retention, Solution};
use crate::risk::ruin::{Book, Precision};
use crate::risk::severity::Claims;
use crate::scenario::Error;
use crate::simulation::Job;

/// Loadings that are nearer than this to zero, or to each other, leave the grid no digits.
const LEAST_MARGIN: f64 = 1e-4;

impl Model for Inputs {
    const INFO: Info = Info {
        id: "xl-retention-dynamic",
        area: "reinsurance",
        title: "A retention that follows the capital",
        question: "If the excess-of-loss retention can be reset at any moment, which is best at each \
                   capital, and how far does the probability of ruin fall?",
        keywords: "optimal dynamic XL excess of loss reinsurance strategy stochastic control Hamilton \
                   Jacobi Bellman HJB priority ruin survival Hipp Vogt",
        neighbours: &["optimal-retention", "ruin", "largest-claim-reinsurance"],
    };
    const REPRODUCES: &str = "The switches and the retention of its examples";
    const CORRECTS: &str = "“Maximal” for minimal";
    const ABOUT: &str = include_str!("about.md");

    fn presets() -> Vec<(&'static str, Value)> {
        inputs::presets()
    }

    fn run(&self, report: &mut ReportBuilder) -> Result<(), Error> {
        let study = Study::new(self)?;
        study.add_headlines(report);
        study.add_figures(report);
        let Ok(solution) = &study.solution else { return Ok(()) };
        if solution.is_borderline(self.capital) {
            report
                .warn("This capital is at a switch of the strategy, where two retentions are about as good.");
        }
        report.chart("retention_by_capital", || charts::retention(self, solution));
        report.chart("ruin_curve", || charts::ruin_curve(&study, solution));
        report.chart("survival", || charts::survival(&study, solution));
        report.chart("objective", || charts::objective(self, solution));
        report.chart("sample_paths", || charts::sample_paths(self, solution));
        report.table("by_capital", || tables::by_capital(&study, solution));
        Ok(())
    }

    fn simulation(&self) -> Result<Option<Job>, Error> {
        let Some(paths) = self.paths else { return Ok(None) };
        // Where there is no strategy, the report says why and there is nothing to check.
        let solution = self.market(self.claims()?).and_then(|market| market.solve(self.step)).ok();
        solution
            .map(|found| Job::new(simulation::Paths::new(&found, self.capital), paths, self.seed))
            .transpose()
    }
}

impl Inputs {
    /// The probability of ruin and the reason for it, if the loadings alone decide it.
    fn foregone(&self) -> Option<(f64, &'static str)> {
        if self.loading >= self.reinsurer_loading {
            return Some((0.0, "the premium pays for ceding every claim in full, which removes ruin"));
        }
        (self.loading <= 0.0)
            .then_some((1.0, "the premium does not exceed the expected claims, so ruin is certain"))
    }

    fn check_step(&self, market: &Result<Market, Refusal>) -> Result<(), Error> {
        let Some((step, limit)) = self.step.zip(borrowed(market).and_then(Market::limit).ok()) else {
            return Ok(());
        };
        let (least, most) = limit.step_range();
        if !(least..=most).contains(&step) {
            let [least, most] = [1.01 * least, 0.99 * most].map(|end| money(significant(end, 3)));
            return Err(Error::input(
                "step",
                format!("For these claims, it must be from {least} to {most}."),
            ));
        }
        Ok(())
    }

    fn market(&self, claims: Claims) -> Result<Market, Refusal> {
        if let Some((_, reason)) = self.foregone() {
            return Err(Refusal::because(reason));
        }
        if self.loading.min(self.reinsurer_loading - self.loading) < LEAST_MARGIN {
            return Err(Refusal::because("the loading is within 0.01% of zero or of the reinsurer's"));
        }
        Ok(Market::new(claims, self.loading, self.reinsurer_loading))
    }
}

/// The strategy, and the two benchmarks for it.
struct Study<'a> {
    inputs: &'a Inputs,
    mean_claim: f64,
    market: Result<Market, Refusal>,
    solution: Result<Solution, Refusal>,
    fixed: Result<Fixed, Refusal>,
    /// With no cover, unless ruin is then certain.
    gross: Option<Book>,
}

impl<'a> Study<'a> {
    fn new(inputs: &'a Inputs) -> Result<Self, Error> {
        let claims = inputs.claims()?;
        let market = inputs.market(claims.clone());
        inputs.check_step(&market)?;
        Ok(Self {
            inputs,
            mean_claim: claims.mean(),
            solution: borrowed(&market).and_then(|market| market.solve(inputs.step)),
            fixed: borrowed(&market).and_then(|market| market.best_fixed(inputs.capital, market.limit()?)),
            gross: Book::new(claims, inputs.loading).ok(),
            market,
        })
    }

    fn ruin_probability(&self, capital: f64) -> Answer {
        let solved = || Ok(borrowed(&self.solution)?.ruin_probability(capital));
        self.inputs.foregone().map_or_else(solved, |(probability, _)| Ok(probability.into()))
    }

    fn fixed_ruin_probability(&self, capital: f64, precision: Precision) -> Answer {
        let solved = || Ok(borrowed(&self.fixed)?.book.ruin_probability(capital, precision));
        self.inputs.foregone().map_or_else(solved, |(probability, _)| Ok(probability.into()))
    }

    fn gross_ruin_probability(&self, capital: f64, precision: Precision) -> Estimate {
        self.gross.as_ref().map_or(1.0.into(), |book| book.ruin_probability(capital, precision))
    }

    fn retention(&self) -> Answer {
        if self.inputs.foregone().is_some_and(|(probability, _)| probability == 0.0) {
            return Ok(0.0.into());
        }
        Ok(borrowed(&self.solution)?.retention_amount(self.inputs.capital))
    }

    /// For a year.
    fn reinsurance_premium(&self, retention: Answer) -> Answer {
        let (market, retention) = (borrowed(&self.market)?, retention?);
        Ok(retention.map(|retention| self.inputs.claim_rate * market.reinsurance_premium(retention.max(0.0))))
    }

    fn add_headlines(&self, report: &mut ReportBuilder) {
        let capital = self.inputs.capital;
        let (retention, probability) = (self.retention(), self.ruin_probability(capital));
        let fixed = self.fixed_ruin_probability(capital, Precision::Figure);
        let gross = self.gross_ruin_probability(capital, Precision::Figure);
        report.headline("retention", "Best retention now", Money.of(&retention));
        report.headline("ruin_probability", "Ruin, with this strategy", Probability.of(&probability));
        report.headline("fixed_ruin_probability", "Ruin, best fixed retention", Probability.of(fixed));
        report.headline("gross_ruin_probability", "Ruin, with no cover", Probability.of(gross));
        report.summary(match &self.solution {
            Ok(solution) => summary(capital, solution, gross),
            Err(Refusal(reason)) => format!("There is no strategy to show, because {reason}."),
        });
    }

    fn add_figures(&self, report: &mut ReportBuilder) {
        let Inputs { claim_rate, loading, target, .. } = *self.inputs;
        let (solution, market) = (|| borrowed(&self.solution), || borrowed(&self.market));
        let start = solution().and_then(|found| {
            found.first_switch(&|switch| switch.before == Retention::NoCover, "cover never pays")
        });
        let never = "the retention never equals the capital";
        let end = solution()
            .and_then(|found| found.first_switch(&|switch| switch.before == Retention::WholeCapital, never));
        let limit = market().and_then(Market::limit);
        let is_reached = self.solution.as_ref().map_or(true, Solution::cover_lasts);
        let last = limit.clone().map(|limit| if is_reached { limit.retention } else { f64::INFINITY });
        let needed = solution().map(|found| found.capital_for(target));
        let fixed = borrowed(&self.fixed).map(|fixed| fixed.retention);

        report.figure("cover_starts_at", "Capital at which cover starts", Money.of(start));
        report.figure("whole_capital_until", "The retention equals the capital up to", Money.of(end));
        report.headline("limiting_retention", "Limiting retention", Money.of(last));
        let coefficient = PerMoney.of(limit.map(|limit| limit.adjustment));
        report.figure("adjustment_coefficient", "Adjustment coefficient R in the limit", coefficient);
        report.figure("fixed_retention", "Best fixed retention from this capital", Money.of(fixed));
        let lowest = Money.of(market().and_then(Market::lowest_retention));
        report.figure("lowest_retention", "Lowest affordable retention", lowest);
        report.figure(
            "capital_for_target",
            format!("Capital for {}", brief(target, Probability)),
            Money.of(needed),
        );
        report.figure(
            "annual_premium",
            "Premium a year",
            Money.of((1.0 + loading) * claim_rate * self.mean_claim),
        );
        let ceded = Money.of(self.reinsurance_premium(self.retention()));
        report.figure("reinsurance_premium", "Reinsurance premium a year, now", ceded);
    }

    /// The largest capital in the charts of probabilities.
    fn reach(&self, solution: &Solution) -> f64 {
        let usual = || {
            round_up(1.2 * self.inputs.capital.max(solution.capital_for(0.002).value).max(self.mean_claim))
        };
        self.inputs.chart_capital.unwrap_or_else(usual)
    }
}

fn summary(capital: f64, solution: &Solution, gross: Estimate) -> String {
    let (retention, probability) = (solution.retention_amount(capital), solution.ruin_probability(capital));
    let advice = match retention.value {
        f64::INFINITY => "buy no cover for now".to_owned(),
        _ => format!("keep each claim up to {}", money(retention.significant_value())),
    };
    format!(
        "With a capital of {}, {advice}; resetting the retention as the capital moves takes the chance of ruin \
         from {} with no cover to {}.",
        money(capital),
        format::estimate(gross, Probability),
        format::estimate(probability, Probability),
    )
}
