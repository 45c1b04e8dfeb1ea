//! Premium principles on the individual and the collective model.

mod charts;
mod inputs;
mod pricing;
mod simulation;
mod tables;

pub use inputs::Inputs;
use serde_json::Value;

use self::pricing::{Pricing, Principle};
use crate::models::{Info, Model};
use crate::report::Unit::{Fraction, Money, Number, Probability};
use crate::report::format::{estimate, money, percent};
use crate::report::{Answer, Refusal, ReportBuilder};
use crate::scenario::Error;
use crate::simulation::Job;

impl Model for Inputs {
    const INFO: Info = Info {
        id: "premiums",
        area: "premiums",
        title: "Premium principles",
        question: "What should this portfolio be charged under each premium principle, and how \
                   wrong are the usual approximations?",
        keywords: "pricing price rate loading risk margin individual collective variance standard \
                   deviation exponential utility Esscher quantile VaR TVaR CTE expected shortfall \
                   cost of capital normal translated gamma commission",
        neighbours: &["deductibles", "risk-measure-comparison", "risk-capital-premium", "aggregate-loss"],
    };
    const REPRODUCES: &str = "The portfolios' moments in section 18.2.3";
    const ABOUT: &str = include_str!("about.md");

    fn presets() -> Vec<(&'static str, Value)> {
        inputs::presets()
    }

    fn run(&self, report: &mut ReportBuilder) -> Result<(), Error> {
        let pricing = Pricing::new(self, self.total()?);
        self.add_figures(report, &pricing);
        add_notes(report, &pricing);

        report.chart("density", || charts::density(&pricing));
        report.chart("loadings", || charts::loadings(&pricing));
        report.chart("quantile_premium", || charts::quantile_premium(&pricing));
        report.chart("exponential_premium", || charts::exponential_premium(&pricing));
        report.table("principles", || tables::principles(&pricing));
        report.table("implied", || self.market_premium.map(|gross| tables::implied(&pricing, gross)));
        Ok(())
    }

    fn simulation(&self) -> Result<Option<Job>, Error> {
        self.paths.map(|paths| Job::new(simulation::Years::new(self)?, paths, self.seed)).transpose()
    }
}

impl Inputs {
    fn add_figures(&self, report: &mut ReportBuilder, pricing: &Pricing) {
        let premium = pricing.exact(self.principle);
        let loading = pricing.loading_of(premium.clone());
        let ceiling = if self.principle == Principle::Quantile { self.tail_probability } else { 1.0 };
        let shortfall = pricing.shortfall(premium.clone(), ceiling);
        report.summary(summary(self.principle, &premium, &loading, &shortfall));

        let label = format!("{} premium", self.principle.title());
        report.headline("premium", label, Money.of(&premium));
        report.headline("pure_premium", "Pure premium", Money.of(pricing.mean()));
        report.headline("premium_loading", "Loading", Fraction.of(loading));
        report.headline("shortfall_probability", "Chance of a shortfall", Probability.of(shortfall));
        let gross = premium.map(|net| net.map(|net| (net + self.expenses) / (1.0 - self.commission)));
        report.figure("gross_premium", "Gross premium, with expenses and commission", Money.of(gross));

        for (principle, name, title) in Principle::ALL {
            report.figure(name, format!("{title} premium"), Money.of(pricing.exact(principle)));
        }
        let total = &pricing.total;
        report.figure("sd", "Standard deviation of the claims", Money.of(total.standard_deviation()));
        report.figure("skewness", "Skewness of the claims", Number.of(total.skewness()));
        report.figure(
            "zero_probability",
            "Probability of no payment",
            Probability.of(total.zero_probability()),
        );
    }
}

fn add_notes(report: &mut ReportBuilder, pricing: &Pricing) {
    for (principle, _, title) in Principle::ALL {
        let highest = pricing.exact(principle).map(|found| found.value + found.error());
        if highest.is_ok_and(|premium| premium < pricing.mean() * (1.0 - 1e-9)) {
            report.warn(format!(
                "The {} premium is below the pure premium, so it loses money on average.",
                title.to_lowercase()
            ));
        }
    }
    if let Ok(distribution) = &pricing.risk.distribution {
        report.explain(format!("Quantiles come from a Fourier transform on {}", distribution.describe()));
    }
}

fn summary(principle: Principle, premium: &Answer, loading: &Answer, shortfall: &Answer) -> String {
    let title = principle.title();
    match (premium, loading, shortfall) {
        (Err(Refusal(reason)), ..) => {
            format!("{title}: this principle gives no premium, because {reason}.")
        }
        (Ok(premium), Ok(loading), Ok(shortfall)) => format!(
            "A premium of {} is {} {} the expected claims, and falls short in {} of years.",
            estimate(*premium, Money),
            percent(loading.value.abs()),
            if loading.value < 0.0 { "below" } else { "above" },
            estimate(*shortfall, Probability),
        ),
        (Ok(premium), ..) => format!("{title}: the premium is {}.", money(premium.value)),
    }
}
