//! An option's price and its smile when the variance is random.

mod calibration;
mod greeks;
mod inputs;
mod views;

pub use inputs::Inputs;
use serde_json::Value;

use super::terms::reach_of;
use crate::finance::options::{Dynamics, Expiry, Heston, Side, Strip};
use crate::models::{Info, Model};
use crate::report::Unit::{Fraction, Money, Number};
use crate::report::format::{estimate, percent};
use crate::report::{ReportBuilder, value_of};
use crate::scenario::Error;

impl Model for Inputs {
    const INFO: Info = Info {
        id: "heston-smile",
        area: "options",
        title: "Heston's smile",
        question: "What is an option worth when volatility is random, and which parameters fit a quoted smile?",
        keywords: "stochastic volatility implied skew FX currency Greeks delta gamma vega calibration risk reversal \
                   butterfly Feller Black-Scholes Garman-Kohlhagen call put",
        neighbours: &["option-pricing-fft", "implied-trinomial-tree", "implied-volatility-factors"],
    };
    const CORRECTS: &str = "The logarithm in (7.14), and the integral's cut-off";
    const ABOUT: &str = include_str!("about.md");

    fn presets() -> Vec<(&'static str, Value)> {
        inputs::presets()
    }

    fn run(&self, report: &mut ReportBuilder) -> Result<(), Error> {
        let model = self.priced()?;
        let fits =
            self.calibration.as_ref().map(|wanted| calibration::fit(self, wanted, model)).transpose()?;
        self.add_price(report, model);
        greeks::add(self, report, model);
        self.add_variance(report);
        if let Some(fits) = &fits {
            views::add_fits(self, report, fits);
        }
        report.chart("smile", || views::smiles(self, model));
        report.chart("smile_by_delta", || views::by_delta(self, model));
        report.chart("density", || views::density(self, model));
        let paths = std::cell::LazyCell::new(|| views::Paths::draw(self));
        report.chart("paths", || paths.prices());
        report.chart("volatility_path", || paths.volatilities());
        report.table("by_strike", || views::by_strike(self, model));
        Ok(())
    }
}

impl Inputs {
    fn real_world(&self) -> Heston {
        Heston {
            initial: self.initial_variance,
            long_run: self.long_run_variance,
            reversion: self.mean_reversion,
            volatility: self.variance_volatility,
            correlation: self.correlation,
        }
    }

    /// Under the pricing measure.
    fn priced(&self) -> Result<Heston, Error> {
        let (model, reversion) = (self.real_world(), self.mean_reversion + self.risk_price);
        if reversion < 1e-3 * model.reversion {
            return Err(Error::input(
                "risk_price",
                "Added to the mean reversion, it must leave that above zero.",
            ));
        }
        Ok(Heston { reversion, long_run: model.long_run * model.reversion / reversion, ..model })
    }

    fn expiry(&self, term: f64) -> Expiry {
        Expiry::new(self.spot, self.domestic_rate, self.foreign_rate, term)
    }

    /// It reaches the option's own strike.
    fn strip(&self, model: Heston, term: f64) -> Strip {
        let expiry = self.expiry(term);
        Dynamics::from(model).strip(expiry, reach_of(expiry, [self.strike]))
    }

    fn add_price(&self, report: &mut ReportBuilder, model: Heston) {
        let strip = self.strip(model, self.term);
        let (price, implied) = (strip.price(self.side, self.strike), strip.volatility(self.strike));
        report.headline("price", format!("Price of the {}", self.side.name()), Money.of(price));
        report.headline("implied_volatility", "Implied volatility", Fraction.of(&implied));
        for (side, label) in [(Side::Call, "Call"), (Side::Put, "Put")] {
            report.figure(&format!("{}_price", side.name()), label, Money.of(strip.price(side, self.strike)));
        }
        let ending = value_of(&implied).map_or(String::new(), |implied| {
            format!(
                ", which is Black and Scholes's price at a volatility of {}",
                percent(crate::math::grid::significant(implied, 4))
            )
        });
        report.summary(format!("The {} is worth {}{ending}.", self.side.name(), estimate(price, Money)));
    }

    fn add_variance(&self, report: &mut ReportBuilder) {
        let model = self.real_world();
        report.headline("feller_ratio", "Feller ratio 2κθ/σ²", Number.of(model.feller_ratio()));
        report.figure("variance_mean", "Mean of the variance at expiry", Number.of(model.mean(self.term)));
        let deviation = model.volatility * model.unit_variance(self.term).sqrt();
        report.figure("variance_deviation", "Its standard deviation", Number.of(deviation));
        if model.feller_ratio() < 1.0 {
            report.explain(
                "The Feller ratio is below 1, so the variance can touch zero. The prices still hold.",
            );
        }
    }
}
