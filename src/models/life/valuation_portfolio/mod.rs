//! A life policy as a portfolio of financial instruments.

mod holdings;
mod inputs;
mod market;
mod views;

pub use inputs::Inputs;
use serde_json::Value;

use self::holdings::{Holdings, Replication};
use self::inputs::Benefit;
use self::market::{Market, Prices};
use crate::finance::Curve;
use crate::models::{Info, Model};
use crate::report::ReportBuilder;
use crate::report::Unit::Money;
use crate::report::format::{money, years};
use crate::scenario::Error;

impl Model for Inputs {
    const INFO: Info = Info {
        id: "life-valuation-portfolio",
        area: "life",
        title: "Valuation portfolio",
        question: "Which bonds, index units and puts replicate a life policy with a guarantee, and what are its \
                   premium and reserves?",
        keywords: "VaPo unit-linked index-linked equity-linked endowment guaranteed minimum death benefit GMDB GMMB \
                   market-consistent replication put Black-Scholes mortality loading Wüthrich",
        neighbours: &["life-market-value", "replicating-portfolio", "gao"],
    };
    const REPRODUCES: &str = "The premium, puts and reserves of chapter 3";
    const CORRECTS: &str = "The heading of Table 3.2";
    const ABOUT: &str = include_str!("about.md");

    fn presets() -> Vec<(&'static str, Value)> {
        inputs::presets()
    }

    fn run(&self, report: &mut ReportBuilder) -> Result<(), Error> {
        let book = Book::new(self)?;
        book.add_figures(report);
        book.warn(report);
        if let Some(warning) = self.lives.warning() {
            report.warn(warning);
        }
        report.chart("reserve_by_instrument", || views::reserve_chart(&book));
        report.chart("index", || views::index(&book));
        report.chart("guarantee_by_volatility", || views::guarantee_by_volatility(&book));
        report.chart("loading_by_year", || views::loading_chart(&book));
        report.table("holdings", || views::holdings(&book));
        report.table("holdings_by_date", || views::holdings_by_date(&book));
        report.table("reserves", || views::reserves(&book));
        report.table("loadings", || views::loadings(&book));
        report.table("put_prices", || views::put_prices(&book));
        Ok(())
    }
}

struct Book {
    benefit: Benefit,
    sum_insured: f64,
    alive: Vec<f64>,
    rates: Vec<f64>,
    market: Market,
    /// At issue, on the technical rate.
    technical: Prices,
    /// For a benefit of 1, and the part of it for the guarantee.
    premium: f64,
    guarantee: f64,
    replication: Replication,
    prudent_multiple: f64,
}

/// A year's protection against its deaths.
struct Loading {
    prudent_rate: f64,
    /// Today's value of the portfolio at risk, for one policy.
    at_risk: f64,
    /// How many such portfolios are added.
    units: f64,
}

impl Book {
    fn new(inputs: &Inputs) -> Result<Self, Error> {
        let (alive, benefit) = (inputs.lives.alive()?, inputs.contract);
        let rates: Vec<f64> = alive.windows(2).map(|pair| (pair[0] - pair[1]) / pair[0]).collect();
        let market = inputs.market.market(rates.len())?;
        let (premium, guarantee) = Replication::fair_premium(benefit, &rates, &market.dates[0]);
        Ok(Self {
            technical: Prices::on_curve(&Curve::flat(inputs.technical_rate), rates.len()),
            replication: Replication::new(benefit, &rates, premium),
            sum_insured: inputs.sum_insured,
            prudent_multiple: inputs.prudent_multiple,
            benefit,
            alive,
            rates,
            market,
            premium,
            guarantee,
        })
    }

    fn term(&self) -> usize {
        self.rates.len()
    }

    fn at_issue(&self) -> &Prices {
        &self.market.dates[0]
    }

    fn is_linked(&self) -> bool {
        matches!(self.benefit, Benefit::IndexLinked { .. })
    }

    /// For all who are alive on an anniversary, just before what then passes.
    fn before(&self, year: usize) -> Holdings {
        self.replication.held[year].times(self.alive[year] * self.sum_insured)
    }

    fn after(&self, year: usize) -> Holdings {
        let passed = self.benefit.to_the_living(year, self.term(), self.premium);
        self.replication.held[year].clone().plus(-1.0, &passed).times(self.alive[year] * self.sum_insured)
    }

    fn loadings(&self) -> Vec<Loading> {
        let of_year = |(year, &rate): (usize, &f64)| {
            let at_risk =
                self.sum_insured * self.replication.at_risk[year].value(self.at_issue(), self.benefit);
            let prudent_rate = match at_risk < 0.0 {
                // The table's end is certain.
                _ if rate == 1.0 => 1.0,
                true => rate / self.prudent_multiple,
                false => (rate * self.prudent_multiple).min(1.0),
            };
            Loading { prudent_rate, at_risk, units: self.alive[year] * (prudent_rate - rate) }
        };
        self.rates.iter().enumerate().map(of_year).collect()
    }

    /// The portfolio at issue, with every year's loading.
    fn protected(&self) -> Holdings {
        let add = |held: Holdings, (loading, at_risk): (&Loading, &Holdings)| {
            held.plus(loading.units * self.sum_insured, at_risk)
        };
        self.loadings().iter().zip(&self.replication.at_risk).fold(self.before(0), add)
    }

    fn add_figures(&self, report: &mut ReportBuilder) {
        let [premium, guarantee] = [self.premium, self.guarantee].map(|share| share * self.sum_insured);
        let loading: f64 = self.loadings().iter().map(|loading| loading.units * loading.at_risk).sum();
        let technical =
            self.sum_insured * Replication::fair_premium(self.benefit, &self.rates, &self.technical).0;
        report.headline(
            "premium",
            if self.is_linked() { "Premium a year" } else { "Single premium" },
            Money.of(premium),
        );
        report.headline_if(
            self.is_linked(),
            "guarantee_premium",
            "Of which for the guarantee",
            Money.of(guarantee),
        );
        report.headline("mortality_loading", "Mortality loading, all policies", Money.of(loading));
        report.headline("technical_premium", "Premium at the technical rate", Money.of(technical));
        report.figure(
            "loading_per_policy",
            "Mortality loading, one policy",
            Money.of(loading / self.alive[0]),
        );
        let (premium, guarantee) = (money(premium), money(guarantee));
        report.summary(match self.is_linked() {
            true => format!("The index units and puts that replicate one policy cost {premium} a year, of which {guarantee} buys the guarantee."),
            false => format!("The bonds that replicate one annuity cost {premium}."),
        });
    }

    fn warn(&self, report: &mut ReportBuilder) {
        if let Some(last) = self.market.last_point.filter(|last| *last < self.term() as f64) {
            report
                .warn(format!("The yields reach only {}, and longer bonds take the last one.", years(last)));
        }
        if self.market.dates.len() < self.term() {
            let known = years((self.market.dates.len() - 1) as f64);
            report.explain(format!(
                "The market is known for {known} after the issue, so the reserves stop there."
            ));
        }
    }
}
