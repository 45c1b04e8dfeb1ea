//! The capital, dividend and retention that make the premium least, at a target probability of ruin.

mod charts;
mod company;
mod figures;
mod inputs;
mod simulation;
mod tables;

pub use inputs::Inputs;
use serde_json::Value;

use self::company::{Business, Company};
use self::simulation::Surplus;
use crate::models::{Info, Model};
use crate::report::ReportBuilder;
use crate::risk::capital::{Dividend, DividendPolicy, SafetyMethod};
use crate::scenario::Error;
use crate::simulation::Job;

impl Model for Inputs {
    const INFO: Info = Info {
        id: "capital-and-dividends",
        area: "solvency",
        title: "Capital and dividends",
        question: "For a target probability of ruin and a dividend rate, which capital, retention and \
                   profit share give the lowest premium in the long run?",
        keywords: "optimal capital cost of capital shareholders payout profit share flexible dividend \
                   excess of loss XL retention top-down De Vylder Beekman Bowers diffusion Bühlmann",
        neighbours: &["ruin-target-premium", "optimal-retention", "risk-capital-premium"],
    };
    const REPRODUCES: &str = "Tables 20.2 and 20.3";
    const CORRECTS: &str = "Section 20.7.1, and the optimum of variant 2B";
    const ABOUT: &str = include_str!("about.md");

    fn presets() -> Vec<(&'static str, Value)> {
        inputs::presets()
    }

    fn run(&self, report: &mut ReportBuilder) -> Result<(), Error> {
        let business = Business::new(&self.portfolio)?;
        let cover = business.cover();
        let company = Company { business: &business, cover: cover.as_ref(), policy: self.policy()? };
        let best = company.best(self.goal);
        figures::add(report, self, &company, &best);
        if let Ok(plan) = &best {
            report.chart("premium_by_capital", || charts::premium_by_capital(&company, plan));
            report.chart("parts_of_loading", || charts::parts_of_loading(&company, plan));
            report.chart("premium_by_retention", || charts::premium_by_retention(&company, plan));
            report.chart("retention_and_capital", || charts::retention_and_capital(&company, plan));
        }
        report.table("designs", || tables::designs(&company, self.goal));
        report.table("methods", || tables::methods(&company, self.goal));
        Ok(())
    }

    fn simulation(&self) -> Result<Option<Job>, Error> {
        let Some(paths) = self.paths else { return Ok(None) };
        let business = Business::new(&self.portfolio)?;
        let cover = business.cover();
        let company = Company { business: &business, cover: cover.as_ref(), policy: self.policy()? };
        // The report of `run` says why there is no plan.
        let Ok(plan) = company.best(self.goal) else { return Ok(None) };
        let surplus = Surplus::new(&plan, self.horizon)
            .map_err(|why| why.blame("paths", "Nothing can be simulated"))?;
        Job::new(surplus, paths, self.seed).map(Some)
    }
}

impl Inputs {
    fn policy(&self) -> Result<DividendPolicy, Error> {
        if self.dividend == Dividend::Flexible && self.method != SafetyMethod::DeVylder {
            return Err(Error::input("method", "A flexible dividend needs De Vylder's approximation."));
        }
        Ok(DividendPolicy { dividend: self.dividend, method: self.method, target: self.target })
    }
}
