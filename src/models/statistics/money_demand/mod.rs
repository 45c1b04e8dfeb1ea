//! How real money follows income and interest rates, by regression and by fuzzy regimes.

mod charts;
mod cointegration;
mod data;
mod diagnostics;
mod equations;
mod fuzzy;
mod inputs;
mod johansen;
mod tables;
mod unit_roots;

pub use inputs::Inputs;
use serde_json::Value;

use self::data::Data;
use self::equations::{Equation, INCOME, LAG, RATE, fixed_terms, level_terms};
use self::fuzzy::Fuzzy;
use self::unit_roots::UnitRoots;
use crate::models::{Info, Model};
use crate::report::ReportBuilder;
use crate::report::Unit::{Fraction, Number, Years};
use crate::report::format::{brief, percent};
use crate::scenario::Error;
use crate::simulation::Job;

impl Model for Inputs {
    const INFO: Info = Info {
        id: "money-demand",
        area: "statistics",
        title: "Money demand",
        question: "How does real money respond to income and interest rates, and does that relation survive a crisis?",
        keywords: "econometrics time series regression error correction partial adjustment elasticity unit root Dickey-Fuller \
                   Perron cointegration Engle-Granger Johansen structural break CUSUM fuzzy clustering Takagi-Sugeno",
        neighbours: &["stock-return-prediction", "savings-account-value"],
    };
    const REPRODUCES: &str = "The elasticities, from its coefficients";
    const CORRECTS: &str = "A denominator of the last elasticity";
    const ABOUT: &str = include_str!("about.md");

    fn presets() -> Vec<(&'static str, Value)> {
        inputs::presets()
    }

    fn run(&self, report: &mut ReportBuilder) -> Result<(), Error> {
        let data = Data::new(self)?;
        let fixed = fixed_terms(self, &data)?;
        let equation = Equation::partial_adjustment(
            [level_terms(self, &data, 0, data.change), fixed.clone()].concat(),
            &data,
        )
        .map_err(|refusal| {
            refusal.blame(
                if self.dummies.is_empty() { "series" } else { "dummies" },
                "The equation cannot be fitted",
            )
        })?;
        let (general, roots) = (Equation::error_correction(self, &data, fixed), UnitRoots::new(self, &data));
        self.add_figures(report, &data, &equation);
        report.figure("money_unit_root", "Dickey-Fuller t of real money", Number.of(&roots.statistics[0]));
        let fuzzy = std::cell::LazyCell::new(|| Fuzzy::new(self, &data));
        report.chart("long_run", || charts::long_run(&data, &equation));
        report.chart("fits", || charts::fits(&data, &equation, &fuzzy));
        report.chart("residuals", || charts::residuals(&data, &equation, &fuzzy));
        charts::add_stability(self, report, &data);
        report.chart("memberships", || charts::memberships(&data, &fuzzy));
        charts::add_series(self, report, &data);
        report.table("elasticities", || tables::elasticities(&data, &equation, &general));
        report.table("coefficients", || tables::coefficients("Partial adjustment", &equation));
        report.table("adjustment_form", || tables::adjustment_form(&data, &equation));
        report.table("error_correction", || {
            general
                .as_ref()
                .ok()
                .map(|general| tables::coefficients("Error correction: the change in money", general))
        });
        report.table("diagnostics", || tables::diagnostics(&equation, &general));
        report.table("unit_roots", || roots.table());
        report.table("cointegration", || cointegration::table(&data, self.lags as usize));
        report.table("relations", || johansen::table(self, &data));
        report.table("clusters", || tables::clusters(&fuzzy));
        report.table("rules", || tables::rules(&fuzzy));
        Ok(())
    }

    fn simulation(&self) -> Result<Option<Job>, Error> {
        self.paths
            .map(|paths| Job::new(UnitRoots::new(self, &Data::new(self)?), paths, self.seed))
            .transpose()
    }
}

impl Inputs {
    fn add_figures(&self, report: &mut ReportBuilder, data: &Data, equation: &Equation) {
        let is_after = data.change.is_some();
        let effect = |driver: usize| equation.long_run(driver, is_after).map(|(effect, _)| effect);
        let (speed, when) = (equation.speed(is_after), if is_after { ", after the change" } else { "" });
        let speed_when = if self.change.is_some_and(|change| change.speed) { when } else { "" };
        let kind = if self.log_rate { "elasticity to the rate" } else { "effect of a rate one point higher" };
        report.headline(
            "adjustment_speed",
            format!("Gap that closes in a quarter{speed_when}"),
            Fraction.of(speed),
        );
        report.headline(
            "income_elasticity",
            format!("Long-run elasticity to income{when}"),
            Number.of(effect(INCOME)),
        );
        report.headline("rate_elasticity", format!("Long-run {kind}{when}"), Number.of(effect(RATE)));
        report.headline("half_life", "Half-life of a gap, in years", Years.of(equation.half_life(is_after)));
        report.figure("r_squared", "R²", Fraction.of(equation.fit.r_squared()));
        report.figure("quarters", "Quarters fitted", Number.of(equation.target.len() as f64));
        report.summary(match equation.long_run(INCOME, is_after) {
            Ok((effect, error)) => format!(
                "In the long run{}, 1% more income changes real money by {}, with a standard error of {}.",
                when.trim_start_matches(','),
                percent(crate::math::grid::significant(effect / 100.0, 3)),
                percent(crate::math::grid::significant(error / 100.0, 2))
            ),
            Err(_) => format!(
                "Last quarter's money has a coefficient of {}, so money settles to no long run.",
                brief(1.0 - speed, Number)
            ),
        });
        // With series that wander, it takes about this t-ratio to show a long-run relation at 5%.
        if speed < 3.5 * equation.fit.standard_error(&equation.in_regime(LAG, is_after)) {
            report.warn("The adjustment is too slow to tell from none, so there may be no long-run relation. The elasticities are then unreliable.");
        }
        if diagnostics::serial_correlation(equation).is_ok_and(|(_, chance)| chance < 0.05) {
            report.warn("The errors are correlated from quarter to quarter, which biases this equation. Compare the error-correction one below.");
        }
    }
}
