//! The smallest whole model, to copy. It is tested here, and is not in the catalogue.

use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::math::grid::linear;
use crate::models::{Info, Model};
use crate::report::Unit::{Money, Probability};
use crate::report::format::money;
use crate::report::{Axis, Chart, ReportBuilder, Series, Table};
use crate::risk::schedule::Schedule;
use crate::risk::severity::SeverityInput;
use crate::scenario::Error;
use crate::scenario::attributes::{input, positive_money};

#[derive(Deserialize, JsonSchema)]
pub struct Inputs {
    /// # Limit
    /// The most that is paid on one claim.
    #[schemars(transform = positive_money(5.0))]
    limit: f64,
    /// # Size of a claim
    #[schemars(transform = input(json!({ "family": "lognormal" })))]
    severity: SeverityInput,
}

impl Model for Inputs {
    const INFO: Info = Info {
        id: "limited-mean",
        area: "losses",
        title: "Limited mean",
        question: "What does a claim cost on average, if payments stop at a limit?",
        keywords: "cap limited expected value LEV",
        neighbours: &["deductibles"],
    };
    // A real model has `include_str!("about.md")`.
    const ABOUT: &str = r"The limited mean is $E[\min(X, m)]$.";

    fn presets() -> Vec<(&'static str, Value)> {
        vec![("Lognormal claims", json!({})), ("A high limit", json!({ "limit": 50 }))]
    }

    fn run(&self, report: &mut ReportBuilder) -> Result<(), Error> {
        let (claims, limit) = (self.severity.law("severity")?, self.limit);
        let paid = |limit: f64| Schedule::multiple(1.0).capped(Some(limit)).apply(&claims).mean();
        report.headline("limited_mean", "Limited mean", Money.of(paid(limit)));
        report.headline("mean", "Mean with no limit", Money.of(claims.mean()));
        report.headline("exceedance", "Claims above the limit", Probability.of(claims.survival(limit)));
        report.summary(format!("With a limit of {}, a claim costs {}.", money(limit), money(paid(limit))));
        report.chart("by_limit", || {
            let series = Series::graph("Limited mean", &linear(0.0, 2.0 * limit, 50), paid);
            let (x, y) = (Axis::new("Limit", Money), Axis::new("Limited mean", Money));
            Chart::of_series("Against the limit", x, y, [series]).mark("This limit", limit, paid(limit))
        });
        report.table("limits", || {
            let mut table = Table::by("Other limits", "Case").with_columns(Money, ["Limit", "Limited mean"]);
            for (case, other) in [("Half", limit / 2.0), ("Double", 2.0 * limit)] {
                table.row_for(case, [other, paid(other)]);
            }
            table
        });
        Ok(())
    }
}

#[test]
fn exponential_claims_have_the_closed_form() {
    let inputs = json!({ "limit": 2, "severity": { "family": "exponential", "mean": 1 } });
    let mut report = ReportBuilder::new(None);
    super::typed::<Inputs>(&inputs).unwrap().run(&mut report).unwrap();
    let found = report.finish().number("limited_mean").unwrap();
    crate::math::assert_close(found, 1.0 - crate::math::exp(-2.0), 1e-12);
}
