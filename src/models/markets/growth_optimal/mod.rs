//! The portfolio that grows fastest, and prices in units of it.

mod inputs;
mod market;
mod pricing;
mod simulation;
mod views;

pub use inputs::Inputs;
use serde_json::Value;

use self::inputs::MarketInput;
use self::market::Market;
use self::pricing::{Reserves, basic_prices, black_scholes, fair_price};
use crate::math::{dot, ln1p, powi};
use crate::models::{Info, Model};
use crate::report::ReportBuilder;
use crate::report::Unit::{Fraction, Number};
use crate::report::format::percent;
use crate::scenario::Error;
use crate::simulation::Job;

/// The furthest that the logarithm of a price may stray.
const WIDEST: f64 = 60.0;

impl Model for Inputs {
    const INFO: Info = Info {
        id: "growth-optimal-portfolio",
        area: "markets",
        title: "Growth optimal portfolio",
        question: "Which mix grows fastest, and what are guarantees and reserves worth in units of it?",
        keywords: "Kelly criterion fractional benchmark approach numeraire log utility real-world pricing fair unit-linked \
                   reserve drawdown Bühlmann Platen",
        neighbours: &["stochastic-discounting", "portfolio-insurance-equilibrium", "stock-return-prediction"],
    };
    const CORRECTS: &str = "(5.12), and the martingale of section 7";
    const ABOUT: &str = include_str!("about.md");

    fn presets() -> Vec<(&'static str, Value)> {
        inputs::presets()
    }

    fn run(&self, report: &mut ReportBuilder) -> Result<(), Error> {
        let market = self.checked_market()?;
        let reserves = Reserves::new(self, &market);
        self.add_growth(report, &market);
        self.add_prices(report, &market, &reserves);
        report.chart("growth_by_share", || views::growth(self, &market));
        report.chart("share_by_drift", || views::shares(&market));
        report.chart("benchmarked", || views::benchmarked(self, &market));
        report.chart("contract_path", || views::contract_path(self, &market, &reserves));
        report.table("portfolios", || views::portfolios(self, &market));
        report.table("reserves", || views::reserves(&market, &reserves));
        Ok(())
    }

    fn simulation(&self) -> Result<Option<Job>, Error> {
        let market = self.checked_market()?;
        self.paths.map(|paths| Job::new(simulation::Wealth::new(self, &market), paths, self.seed)).transpose()
    }
}

impl Inputs {
    fn checked_market(&self) -> Result<Market, Error> {
        if let Some(row) = self.payments.iter().position(|payment| payment.step > self.steps) {
            return Err(Error::input(&format!("payments.{row}.step"), "It is after the last step."));
        }
        let (market, steps) = (Market::new(&self.market)?, f64::from(self.steps));
        let reach = |holdings: &[f64]| {
            let mean = market.growth(holdings);
            let variance = market.mean(|gains| powi(ln1p(dot(holdings, gains)) - mean, 2));
            steps * mean.abs() + 6.0 * (steps * variance).sqrt()
        };
        if [reach(&[1.0]), reach(&market.best)].iter().all(|reach| *reach < WIDEST) {
            return Ok(market);
        }
        Err(Error::input("steps", "Over so many steps, prices would change by a factor of more than 10²⁶."))
    }

    /// The years in a step, or 1 for scenarios, and the words for it.
    fn period(&self) -> (f64, &'static str) {
        match self.market {
            MarketInput::Lognormal { step, .. } => (step, "a year"),
            MarketInput::Scenarios { .. } => (1.0, "a step"),
        }
    }

    fn add_growth(&self, report: &mut ReportBuilder, market: &Market) {
        let ((length, period), share) = (self.period(), market.best[0]);
        let (growth, asset) = (
            market.growth(&market.best) / length,
            if market.assets.len() > 1 { "first asset" } else { "stock" },
        );
        report.headline("best_share", format!("Best share in the {asset}"), Fraction.of(share));
        report.headline("growth", format!("Its growth {period}"), Fraction.of(growth));
        let careful = market.growth(&market.scaled_best(self.kelly_fraction)) / length;
        report.figure("careful_growth", format!("The careful mix's growth {period}"), Fraction.of(careful));
        let verdict = match basic_prices(market, 1) {
            [1.0, 1.0] => "Every portfolio is fair",
            [1.0, _] => "Only the stock is fair: cash falls behind it",
            _ => "Only cash is fair: the stock falls behind it",
        };
        report.summary(format!(
            "Holding {} in the {asset} grows fastest, by {} {period}. {verdict}.",
            percent(share),
            percent(growth)
        ));
    }

    fn add_prices(&self, report: &mut ReportBuilder, market: &Market, reserves: &Reserves) {
        let ([stock, bond], price) = (basic_prices(market, self.steps), fair_price(self, market));
        report.headline_if(
            price.is_ok(),
            "price",
            format!("Fair price of the {}", self.claim.name()),
            Number.of(price),
        );
        report.headline_if(
            market.lognormal.is_some(),
            "black_scholes_price",
            "By Black and Scholes",
            Number.of(black_scholes(self, market)),
        );
        report.figure("fair_bond", "Fair price of 1 at the end", Number.of(bond));
        report.figure("fair_stock", "Fair price of the stock at the end", Number.of(stock));
        let [usual, fair] = reserves.each[0];
        report.headline("reserve_gap", "Usual reserve less the fair one", Number.of(usual - fair));
        if stock.min(bond) < 1.0 {
            report.warn("An asset that is not fair has a fair price below its cost. No strategy delivers it for that price, so it is no price to trade at.");
        }
        if reserves.each.iter().any(|[usual, fair]| fair - usual > 1e-9 * usual.abs()) {
            report.warn("At some steps the premiums still to come outweigh the benefits, so the fair reserve is above the usual one.");
        }
    }
}
