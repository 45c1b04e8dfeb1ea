//! Fixed holdings of simple instruments that mimic a liability across scenarios.

mod flows;
mod inputs;
mod solver;
mod views;

pub use inputs::Inputs;
use serde_json::Value;

use self::flows::{Date, Flows};
use self::inputs::{Criterion, Source};
use self::solver::{Problem, Solution};
use crate::math::dot;
use crate::models::{Info, Model};
use crate::report::Unit::{Fraction, Money};
use crate::report::format::{self, counted, money};
use crate::report::{Estimate, Refusal, ReportBuilder};
use crate::scenario::Error;

impl Model for Inputs {
    const INFO: Info = Info {
        id: "replicating-portfolio",
        area: "solvency",
        title: "Replicating portfolio",
        question: "Which fixed holdings of bonds, index payments and options best mimic a liability across \
                   scenarios, and what mismatch remains?",
        keywords: "cash flow matching terminal value proxy model least squares internal model Solvency II ALM \
                   approximate valuation portfolio out-of-sample Natolski Werner",
    };
    const ABOUT: &str = include_str!("about.md");

    fn presets() -> Vec<(&'static str, Value)> {
        inputs::presets()
    }

    fn run(&self, report: &mut ReportBuilder) -> Result<(), Error> {
        let replica = Replica::new(self)?;
        replica.add_figures(report);
        replica.add_notes(report, self);
        report.chart("values", || views::values(&replica));
        report.chart("error_by_date", || views::error_by_date(&replica));
        report.chart("cash_flows", || views::cash_flows(&replica));
        report.table("holdings", || views::holdings(&replica));
        report.table("scores", || views::scores(&replica));
        report.table("dates", || views::dates(&replica));
        Ok(())
    }
}

struct Replica {
    flows: Flows,
    terminal: Date,
    /// The weights of the scenarios that are fitted, and of any that are held out.
    fitted: Vec<f64>,
    held_out: Option<Vec<f64>>,
    criterion: Criterion,
    /// For each criterion.
    solutions: [Solution; 3],
    redundant: [usize; 3],
}

/// The root mean square error of the holdings on a date.
fn error_on(date: &Date, holdings: &[f64], weights: &[f64]) -> f64 {
    let squares = |values: &mut dyn Iterator<Item = f64>| {
        values.zip(weights).map(|(value, weight)| weight * value * value).sum::<f64>().sqrt()
    };
    squares(&mut date.liability.iter().zip(date.paid(holdings)).map(|(owed, paid)| owed - paid))
}

impl Replica {
    fn new(inputs: &Inputs) -> Result<Self, Error> {
        let flows = Flows::new(&inputs.scenarios)?;
        let is_held = |scenario: usize| {
            inputs.hold_out.is_some_and(|every| (scenario + 1).is_multiple_of(every as usize))
        };
        let (fitted, held_out) =
            (flows.weights_of(|scenario| !is_held(scenario)).unwrap_or_default(), flows.weights_of(is_held));
        if inputs.hold_out.is_some() && held_out.is_none() {
            return Err(Error::input(
                "hold_out",
                format!(
                    "There {} only {}.",
                    if fitted.len() == 1 { "is" } else { "are" },
                    counted(fitted.len() as u32, "scenario", "scenarios")
                ),
            ));
        }
        let terminal = flows.terminal();
        let [dated, summed] = [&flows.dates[..], std::slice::from_ref(&terminal)]
            .map(|dates| Problem::new(dates, &fitted, flows.names.len()));
        let solutions = [dated.by_sum_of_roots(), dated.by_squares(), summed.by_squares()];
        let redundant = [dated.redundant(), dated.redundant(), summed.redundant()];
        Ok(Self { flows, terminal, fitted, held_out, criterion: inputs.criterion, solutions, redundant })
    }

    fn chosen(&self) -> &Solution {
        &self.solutions[self.criterion as usize]
    }

    /// Below this, an amount is rounding.
    fn noise(&self) -> f64 {
        1e-9 * self
            .flows
            .dates
            .iter()
            .map(|date| error_on(date, &vec![0.0; self.flows.names.len()], &self.fitted))
            .sum::<f64>()
    }

    /// An amount that follows from a solution's holdings.
    fn estimate(&self, amount: f64, solution: &Solution) -> Estimate {
        if amount.abs() <= self.noise() {
            0.0.into()
        } else {
            Estimate::numerical(amount, solution.gap + 0.01 * self.noise())
        }
    }

    fn score(&self, solution: &Solution, criterion: Criterion, weights: &[f64]) -> Estimate {
        let errors = || self.flows.dates.iter().map(|date| error_on(date, &solution.holdings, weights));
        let score = match criterion {
            Criterion::CashFlow => errors().sum(),
            Criterion::Squared => errors().map(|error| error * error).sum::<f64>().sqrt(),
            Criterion::Terminal => error_on(&self.terminal, &solution.holdings, weights),
        };
        self.estimate(score, solution)
    }

    fn liability_value(&self) -> f64 {
        dot(&self.terminal.liability, &self.fitted)
    }

    fn value_of(&self, solution: &Solution) -> Estimate {
        self.estimate(dot(&self.terminal.paid(&solution.holdings), &self.fitted), solution)
    }

    fn add_figures(&self, report: &mut ReportBuilder) {
        let (owed, mismatch) =
            (self.liability_value(), self.score(self.chosen(), self.criterion, &self.fitted));
        report.headline("liability_value", "Value of the liability", Money.of(owed));
        report.headline("portfolio_value", "Value of the portfolio", Money.of(self.value_of(self.chosen())));
        report.headline("mismatch", "Mismatch", Money.of(mismatch));
        if let Some(weights) = &self.held_out {
            report.headline(
                "held_out_mismatch",
                "Mismatch on the held-out scenarios",
                Money.of(self.score(self.chosen(), self.criterion, weights)),
            );
        }
        let spread = self
            .terminal
            .liability
            .iter()
            .zip(&self.fitted)
            .map(|(value, weight)| weight * (value - owed) * (value - owed))
            .sum::<f64>()
            .sqrt();
        let left = self.score(self.chosen(), Criterion::Terminal, &self.fitted);
        let explained =
            (spread > self.noise()).then(|| left.map(|left| 1.0 - left * left / (spread * spread)));
        report.headline(
            "explained",
            "Variance of the value that it explains",
            Fraction.of(explained.ok_or_else(|| Refusal::because("the liability's value is certain"))),
        );
        let instruments = counted(self.flows.names.len() as u32, "instrument", "instruments");
        report.summary(match mismatch.value {
            0.0 => format!("A portfolio of {instruments} matches this liability of {} exactly.", money(owed)),
            _ => format!(
                "The best portfolio of {instruments} misses this liability of {} by {}.",
                money(owed),
                format::estimate(mismatch, Money)
            ),
        });
    }

    fn add_notes(&self, report: &mut ReportBuilder, inputs: &Inputs) {
        for (criterion, what) in [(Criterion::Squared, "cash flows"), (Criterion::Terminal, "terminal value")]
        {
            let redundant = self.redundant[criterion as usize];
            let text = format!(
                "For {what}, the others make {} redundant. Of the many best portfolios, the table has the one with the least sum of squared holdings.",
                counted(redundant as u32, "instrument", "instruments"),
            );
            match (redundant, (criterion == Criterion::Terminal) == (self.criterion == Criterion::Terminal)) {
                (0, _) => {}
                (_, true) => report.warn(text),
                (_, false) => report.explain(text),
            }
        }
        let value = self.value_of(self.chosen());
        if (value.value - self.liability_value()).abs() > 1e3 * self.noise() + 10.0 * value.error() {
            report.warn("The portfolio and the liability differ in value. Add a zero-coupon bond for each date, or the bank account.");
        }
        if self.solutions[0].gap > 1e4 * self.noise() {
            report.explain("The search for the cash flow criterion closes in slowly here, so its results have fewer digits.");
        }
        if matches!(inputs.scenarios, Source::Lognormal { .. }) || self.held_out.is_some() {
            report.explain(
                "Values are means over the fitted scenarios. Another set of scenarios would give other ones.",
            );
        }
    }
}
