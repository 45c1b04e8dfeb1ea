//! The premium that earns shareholders their return on one year's capital, and each line's share.

mod charts;
mod inputs;
mod lines;
mod tables;

pub use inputs::Inputs;
use serde_json::Value;

use self::lines::Business;
use crate::math::grid::significant;
use crate::models::{Info, Model};
use crate::report::Unit::{Fraction, Money};
use crate::report::format::{self, money, percent};
use crate::report::{Answer, Estimate, Refusal, ReportBuilder, borrowed};
use crate::risk::capital::{Allocation, Shareholders, exact_excess};
use crate::risk::compound::{Budget, Distribution};
use crate::scenario::Error;

/// An expansion whose capital is further than this share from the exact one earns a warning.
const NOTABLE_ERROR: f64 = 0.1;

impl Model for Inputs {
    const INFO: Info = Info {
        id: "risk-capital-premium",
        area: "premiums",
        title: "Premium for risk capital",
        question: "What capital does a portfolio need, what premium earns shareholders their return \
                   on it, and how is that premium shared between lines?",
        keywords: "risk-based capital RBC SCR Solvency II cost of capital RAROC allocation top-down marginal premium \
                   diversification Shapley Euler TVaR correlation Cornish Fisher normal power cumulants skewness kurtosis",
        neighbours: &["optimal-retention", "premiums", "ruin-target-premium"],
    };
    const REPRODUCES: &str = "Table 20.1, variant 6";
    const ABOUT: &str = include_str!("about.md");

    fn presets() -> Vec<(&'static str, Value)> {
        inputs::presets()
    }

    fn run(&self, report: &mut ReportBuilder) -> Result<(), Error> {
        let study = Study::new(self)?;
        study.add_figures(report);
        study.warn(report);
        if self.correlations.is_some() && study.business.lines.len() > 1 {
            report.explain(
                "Correlation adds to the variance alone. Lines that share their worst years need more capital than \
                 this, and there is no exact quantile.",
            );
        }
        report.summary(study.summary());
        report.chart("loading_by_line", || charts::loading_by_line(&study));
        report.chart("premium_by_tail", || charts::premium_by_tail(self, &study));
        report.chart("capital_by_tail", || charts::capital_by_tail(self, &study));
        report.table("lines", || tables::lines(&study));
        report.table("methods", || tables::methods(&study));
        report.table("shapley", || tables::shapley(&study));
        report.table("tail_shares", || tables::tail_shares(&study));
        report.table("cumulants", || tables::cumulants(&study.business));
        Ok(())
    }
}

struct Study {
    business: Business,
    shareholders: Shareholders,
    /// The quantile less the mean, by the chosen method.
    excess: Answer,
    allocation: Result<Allocation, Refusal>,
    distribution: Result<Distribution, Refusal>,
}

impl Study {
    fn new(inputs: &Inputs) -> Result<Self, Error> {
        let shareholders = inputs.shareholders.checked()?;
        let expansion = shareholders.expansion;
        let business = Business::new(inputs)?;
        let distribution = match &business.total {
            Some(total) => total.quantiles_within(&[1.0 - shareholders.tail], 1e-5, Budget::Figure),
            None => Err(Refusal::because("it needs the claims of each line, and not only their cumulants")),
        };
        let excess = expansion.excess(&business.whole).map(Estimate::approximation);
        let allocation = Allocation::new(expansion, &business.whole);
        Ok(Self { business, shareholders, excess, allocation, distribution })
    }

    fn exact_excess(&self) -> Answer {
        exact_excess(borrowed(&self.distribution)?, self.business.whole.mean, self.shareholders.tail)
    }

    fn all_marginal(&self, allocation: &Allocation) -> f64 {
        self.business.lines.iter().map(|line| allocation.marginal(&line.increment())).sum()
    }

    /// The premium, its loading and the capital.
    fn priced(&self, excess: &Answer) -> [Answer; 3] {
        let (mean, shareholders) = (self.business.whole.mean, &self.shareholders);
        let mapped = |function: &dyn Fn(f64) -> f64| Ok(excess.clone()?.map(function));
        [
            mapped(&|excess| mean + shareholders.margin(excess)),
            mapped(&|excess| shareholders.margin(excess) / mean),
            mapped(&|excess| shareholders.capital(excess)),
        ]
    }

    fn add_figures(&self, report: &mut ReportBuilder) {
        let [premium, loading, capital] = self.priced(&self.excess);
        let unpaid = |shares: &Allocation| shares.basic(&self.business.whole) - self.all_marginal(shares);
        let gain = borrowed(&self.allocation).map(|shares| self.shareholders.margin(unpaid(shares)));
        report.headline("premium", "Premium", Money.of(premium));
        report.headline("loading", "Loading on the mean", Fraction.of(loading));
        report.headline("capital", "Risk-based capital", Money.of(capital));
        report.headline(
            "diversification_gain",
            "Diversification gain",
            Money.of(gain.map(Estimate::approximation)),
        );
        if self.business.total.is_some() {
            let [premium, _, capital] = self.priced(&self.exact_excess());
            report.figure("exact_premium", "Premium by the exact quantile", Money.of(premium));
            report.headline("exact_capital", "Capital by the exact quantile", Money.of(capital));
        }
        self.business.whole.add_figures(report);
        self.shareholders.add_tolerance(report);
    }

    fn warn(&self, report: &mut ReportBuilder) {
        let (expansion, whole) = (self.shareholders.expansion, &self.business.whole);
        let (Ok(excess), name) = (&self.excess, expansion.method.name()) else { return };
        if !expansion.is_rising(whole) {
            report.warn(format!(
                "The {name} formula does not rise steadily with the level here, as a quantile must. The \
                 claims are too far from normal for it."
            ));
        }
        match self.exact_excess().ok().map(|exact| excess.value / exact.value - 1.0) {
            Some(error) if error.abs() > NOTABLE_ERROR => report.warn(format!(
                "The {name} formula puts the capital {} {} what the exact quantile needs.",
                percent(significant(error.abs(), 2)),
                if error > 0.0 { "above" } else { "below" },
            )),
            Some(_) => {}
            None => whole.warn_of_skewness(report),
        }
    }

    fn summary(&self) -> String {
        match (self.priced(&self.excess), self.priced(&self.exact_excess())) {
            ([Ok(premium), _, Ok(capital)], _) => format!(
                "The portfolio needs a capital of {}. A premium of {} covers expected claims of {} and \
                 earns {} on that capital above the riskless rate.",
                money(capital.value),
                money(premium.value),
                money(self.business.whole.mean),
                percent(self.shareholders.excess_return),
            ),
            ([Err(Refusal(reason)), ..], [Ok(exact), ..]) => format!(
                "This method gives no premium, because {reason}. The exact quantile gives {}.",
                format::estimate(exact, Money)
            ),
            ([Err(Refusal(reason)), ..] | [.., Err(Refusal(reason))], _) => {
                format!("This method gives no premium, because {reason}.")
            }
        }
    }
}
