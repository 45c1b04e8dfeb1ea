//! The premium at which a given capital has a target probability of ever being lost.

mod charts;
mod inputs;
mod tables;

pub use inputs::Inputs;
use serde_json::Value;

use crate::math::powi;
use crate::models::{Info, Model};
use crate::report::Unit::{Fraction, Money, Probability};
use crate::report::format::{self, brief, money};
use crate::report::{Answer, Estimate, Refusal, ReportBuilder};
use crate::risk::capital::{FourCumulants, Portfolio};
use crate::risk::ruin::{Book, PremiumMethod, RuinTarget, series_margin};
use crate::scenario::Error;

impl Model for Inputs {
    const INFO: Info = Info {
        id: "ruin-target-premium",
        area: "premiums",
        title: "Premium for a ruin target",
        question: "With the capital that I have, what premium holds the probability of ever being \
                   ruined to my target, and how far do the approximations disagree?",
        keywords: "top-down safety loading solvency Lundberg Cramér Cramer De Vylder Beekman Bowers \
                   diffusion subexponential exponential premium Bühlmann single risk",
        neighbours: &["ruin", "risk-capital-premium", "capital-and-dividends"],
    };
    const CORRECTS: &str = "A moment in the Beekman-Bowers loading";
    const ABOUT: &str = include_str!("about.md");

    fn presets() -> Vec<(&'static str, Value)> {
        inputs::presets()
    }

    fn run(&self, report: &mut ReportBuilder) -> Result<(), Error> {
        let portfolio = self.portfolio.checked()?;
        let book = Book::new(portfolio.claims.clone(), 1.0)
            .map_err(|why| why.blame("severity", "Ruin is certain"))?;
        let target = RuinTarget {
            book: &book,
            cumulants: &portfolio.cumulants,
            capital: self.capital,
            target: self.target,
        };
        let study =
            Study { portfolio: &portfolio, target, exact: book.loading_for(self.capital, self.target) };
        study.add_figures(report);
        if let Some(risk) = &self.risk {
            study.add_risk(report, risk);
        }
        report.summary(study.summary());
        report.chart("loading_by_capital", || charts::loading_by_capital(&study));
        report.chart("errors", || charts::errors(&study));
        report.chart("loading_by_target", || charts::loading_by_target(&study));
        report.table("methods", || tables::methods(&study));
        report.table("risk", || self.risk.map(|risk| tables::risk(&study, &risk)));
        Ok(())
    }
}

struct Study<'a> {
    portfolio: &'a Portfolio,
    target: RuinTarget<'a>,
    /// The loading.
    exact: Answer,
}

impl Study<'_> {
    /// The subexponential formula is shown for a capped heavy tail too, to show how it fails there.
    fn approximate(&self, target: &RuinTarget, method: PremiumMethod) -> Answer {
        if method == PremiumMethod::Subexponential && !self.portfolio.has_heavy_losses {
            return Err(Refusal::because("it is for heavy tails, and these claims have a light one"));
        }
        target.loading(method).map(Estimate::approximation)
    }

    fn is_misapplied(&self, method: PremiumMethod) -> bool {
        method == PremiumMethod::Subexponential
            && self.portfolio.has_heavy_losses
            && self.portfolio.largest_claim().is_finite()
    }

    fn premium(&self, loading: &Answer) -> Answer {
        Ok(loading.clone()?.map(|loading| (1.0 + loading) * self.portfolio.cumulants.mean))
    }

    /// The adjustment coefficient at the exact loading.
    fn exact_rate(&self) -> Result<f64, Refusal> {
        let loading = self.exact.clone()?.drawable();
        let loading = loading.ok_or_else(|| Refusal::because("the exact loading is known too roughly"))?;
        self.target.book.with_loading(loading).adjustment_rate()
    }

    /// The exponential premium at that rate, to four cumulants.
    fn risk_premium(risk: &FourCumulants, rate: Result<f64, Refusal>) -> Answer {
        Ok(Estimate::approximation(risk.mean + series_margin(risk, rate?)))
    }

    fn add_risk(&self, report: &mut ReportBuilder, risk: &FourCumulants) {
        let rate = self.exact_rate();
        let premium = Money.of(Self::risk_premium(risk, rate.clone()));
        report.headline("risk_premium", "Premium for the single risk", premium);
        let last_share = |rate: f64| powi(rate, 3) * risk.fourth / 24.0 / series_margin(risk, rate);
        if rate.is_ok_and(|rate| last_share(rate).abs() > 0.1) {
            report.warn(
                "The single risk's claims are not small beside 1/R, so its four cumulants may price it far too low.",
            );
        }
    }

    fn add_figures(&self, report: &mut ReportBuilder) {
        let mean = self.portfolio.cumulants.mean;
        let margin = self.exact.clone().map(|loading| loading.map(|loading| loading * mean));
        report.headline("premium", "Premium for a year", Money.of(self.premium(&self.exact)));
        report.headline("loading", "Safety loading θ", Fraction.of(&self.exact));
        report.headline("margin", "Premium above expected claims", Money.of(margin));
        self.portfolio.cumulants.add_figures(report);
    }

    fn summary(&self) -> String {
        let (capital, target) = (money(self.target.capital), brief(self.target.target, Probability));
        match (&self.exact, self.premium(&self.exact)) {
            (Ok(loading), Ok(premium)) => format!(
                "With a capital of {capital}, a premium of {} a year holds the chance of ever being ruined \
                 to {target}. That is a loading of {}.",
                format::estimate(premium, Money),
                format::estimate(*loading, Fraction),
            ),
            _ => {
                format!("With a capital of {capital}, the loading for {target} is too close to zero to find.")
            }
        }
    }
}
