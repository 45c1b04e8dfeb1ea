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
use crate::math::random::Random;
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
        neighbours: &["life-valuation-portfolio", "margrabe-solvency", "gao-hedging"],
    };
    const CORRECTS: &str = "The claim that the solution is unique";
    const ABOUT: &str = include_str!("about.md");

    fn presets() -> Vec<(&'static str, Value)> {
        inputs::presets()
    }

    fn run(&self, report: &mut ReportBuilder) -> Result<(), Error> {
        let replica = Replica::new(self)?;
        replica.add_figures(report);
        replica.warn(report, self);
        replica.note_redundancy(report);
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
    /// The weights of all the scenarios, of those that are fitted, and of any that are held out.
    all: Vec<f64>,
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

/// Always the same ones, by a shuffle. Every nth would follow any order that the scenarios come in.
fn held_out_of(count: usize, one_in: Option<u32>) -> Vec<bool> {
    let mut random = Random::for_illustration(0);
    let mut order: Vec<usize> = (0..count).collect();
    order.sort_by_cached_key(|_| random.bits());
    order.into_iter().map(|rank| one_in.is_some_and(|one_in| rank < count / one_in as usize)).collect()
}

impl Replica {
    fn new(inputs: &Inputs) -> Result<Self, Error> {
        let flows = Flows::new(&inputs.scenarios)?;
        let is_held = held_out_of(flows.weights.len(), inputs.hold_out);
        let held_out = flows.weights_of(|scenario| is_held[scenario]);
        if inputs.hold_out.is_some() && held_out.is_none() {
            return Err(Error::input(
                "hold_out",
                format!("Must be at most the number of scenarios, {}.", is_held.len()),
            ));
        }
        let all = flows.weights_of(|_| true).unwrap_or_default();
        let fitted = flows.weights_of(|scenario| !is_held[scenario]).unwrap_or_default();
        let terminal = flows.terminal();
        let [dated, summed] = [&flows.dates[..], std::slice::from_ref(&terminal)]
            .map(|dates| Problem::new(dates, &fitted, flows.names.len()));
        let solutions = [dated.by_sum_of_roots(), dated.by_squares(), summed.by_squares()];
        let redundant = [dated.redundant(), dated.redundant(), summed.redundant()];
        Ok(Self { flows, terminal, all, fitted, held_out, criterion: inputs.criterion, solutions, redundant })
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
        if amount.abs() <= self.noise() && solution.is_settled {
            return 0.0.into();
        }
        Estimate::numerical(amount, solution.payment_error + 0.01 * self.noise())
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
        dot(&self.terminal.liability, &self.all)
    }

    /// Of the liability's present value, over the fitted scenarios.
    fn spread(&self) -> f64 {
        let mean = dot(&self.terminal.liability, &self.fitted);
        self.terminal
            .liability
            .iter()
            .zip(&self.fitted)
            .map(|(value, weight)| weight * (value - mean) * (value - mean))
            .sum::<f64>()
            .sqrt()
    }

    /// The minimum itself is known to within the gap, wherever the holdings lie.
    fn mismatch(&self) -> Estimate {
        match self.score(self.chosen(), self.criterion, &self.fitted) {
            found if found.value == 0.0 => found,
            found => Estimate::numerical(found.value, self.chosen().gap + 0.01 * self.noise()),
        }
    }

    fn value_of(&self, solution: &Solution) -> Estimate {
        self.estimate(dot(&self.terminal.paid(&solution.holdings), &self.all), solution)
    }

    fn add_figures(&self, report: &mut ReportBuilder) {
        let (owed, mismatch, spread) = (self.liability_value(), self.mismatch(), self.spread());
        let held_out =
            self.held_out.as_ref().map(|weights| self.score(self.chosen(), self.criterion, weights));
        report.headline("liability_value", "Liability's value, in these scenarios", Money.of(owed));
        report.headline(
            "portfolio_value",
            "Portfolio's value, in the same",
            Money.of(self.value_of(self.chosen())),
        );
        report.headline("mismatch", "Mismatch", Money.of(mismatch));
        if let Some(found) = held_out {
            report.headline("held_out_mismatch", "Mismatch on the held-out scenarios", Money.of(found));
        }
        let left = self.score(self.chosen(), Criterion::Terminal, &self.fitted);
        let explained =
            (spread > self.noise()).then(|| left.map(|left| 1.0 - left * left / (spread * spread)));
        let explained = explained.ok_or_else(|| Refusal::because("the liability's value is certain"));
        report.headline("explained", "Variance of the value that it explains", Fraction.of(explained));
        let (instruments, owed) =
            (counted(self.flows.names.len() as u32, "instrument", "instruments"), money(owed));
        let fit = match mismatch.value {
            0.0 => format!("A portfolio of {instruments} matches this liability of {owed} exactly."),
            _ => format!(
                "The best portfolio of {instruments} misses this liability of {owed} by {}.",
                format::estimate(mismatch, Money)
            ),
        };
        let test = held_out.map(|found| {
            format!(" On the held-out scenarios it misses by {}.", format::estimate(found, Money))
        });
        report.summary(fit + &test.unwrap_or_default());
    }

    fn warn(&self, report: &mut ReportBuilder, inputs: &Inputs) {
        let paid =
            self.estimate(dot(&self.terminal.paid(&self.chosen().holdings), &self.fitted), self.chosen());
        if (paid.value - dot(&self.terminal.liability, &self.fitted)).abs()
            > 1e3 * self.noise() + paid.error()
        {
            report.warn("The portfolio and the liability differ in value. Add a zero-coupon bond for each date, or the bank account.");
        }
        if let Some(date) = self.flows.dates.iter().find(|date| date.instruments.is_empty()) {
            report.warn(format!("No instrument pays on date {}, when the liability does.", date.time));
        }
        if !self.solutions[Criterion::CashFlow as usize].is_settled {
            report.warn("The search for the cash flow criterion did not settle. Its mismatch holds within its error, but its holdings are not to be relied on.");
        }
        if let Source::Lognormal { count, .. } = inputs.scenarios {
            let error = format::sketched(self.spread() / f64::from(count).sqrt(), Money);
            report.explain(format!("Other scenarios would give other values. The liability's has a standard error of about {error}."));
        }
    }

    fn note_redundancy(&self, report: &mut ReportBuilder) {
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
    }
}
