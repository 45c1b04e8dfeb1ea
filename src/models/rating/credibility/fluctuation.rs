//! The classical rule, which trusts experience in full once it has enough claims.

use super::inputs::FluctuationInput;
use super::weight_chart;
use crate::math::grid::{including, linear};
use crate::math::special::normal_upper_quantile;
use crate::report::Unit::{Fraction, Money, Number, Probability};
use crate::report::format::{brief, money, percent, sketched};
use crate::report::{Chart, ReportBuilder, Series, Table};
use crate::scenario::Error;

impl FluctuationInput {
    /// In expected claims.
    fn standard(&self, probability: f64, tolerance: f64) -> f64 {
        let reach = normal_upper_quantile((1.0 - probability) / 2.0) / tolerance;
        reach * reach * (self.count_dispersion + self.severity_variation * self.severity_variation)
    }

    fn credibility(&self, claims: f64) -> f64 {
        (claims / self.standard(self.probability, self.tolerance)).sqrt().min(1.0)
    }

    pub fn run(&self, report: &mut ReportBuilder) -> Result<(), Error> {
        let standard = self.standard(self.probability, self.tolerance);
        if standard < 1e-12 {
            return Err(Error::input(
                "approach.severity_variation",
                "With no variance in the count, the claims must vary.",
            ));
        }
        let credibility = self.credibility(self.claims);
        let premium = credibility * self.observed + (1.0 - credibility) * self.manual;
        report.headline("premium", "Premium", Money.of(premium));
        report.headline("credibility", "Credibility Z", Fraction.of(credibility));
        report.headline("full_standard", "Claims for full credibility", Number.of(standard));
        report.summary(format!(
            "Full credibility needs {} claims, so {} earn a weight of {} and the premium is {}.",
            brief(standard.round().max(1.0), Number),
            brief(self.claims, Number),
            sketched(credibility, Fraction),
            money(premium),
        ));
        report.chart("credibility_by_weight", || self.chart(standard));
        report.table("standards", || self.standards());
        Ok(())
    }

    fn chart(&self, standard: f64) -> Chart {
        let reach = 1.25 * standard.max(self.claims);
        let claims = including(
            linear(0.0, 1.0, 80).into_iter().map(|root| reach * root * root).collect(),
            [standard, self.claims],
        );
        let chart = weight_chart(
            "Claims",
            [Series::graph("Square-root rule", &claims, |claims| self.credibility(claims))],
        );
        chart.mark("This risk", self.claims, self.credibility(self.claims)).rule("Full credibility", standard)
    }

    fn standards(&self) -> Table {
        let tolerances = [0.1, 0.05, 0.025, 0.01];
        let table = Table::by("Claims for full credibility", "Probability");
        let mut table = table
            .with_columns(Number, tolerances.map(|tolerance| format!("Within {}", percent(tolerance))))
            .with_decimals(Number, Some(0));
        for probability in [0.8, 0.9, 0.95, 0.99] {
            table.row_for(
                brief(probability, Probability),
                tolerances.map(|tolerance| self.standard(probability, tolerance)),
            );
        }
        table
    }
}
