//! Deflators and state prices, on Vasicek's curve in yearly steps.

mod inputs;
mod rates;
mod simulation;
mod states;
mod views;

pub use inputs::Inputs;
use serde_json::{Value, json};

use self::rates::Rates;
use self::simulation::Paths;
use crate::finance::{Curve, CurveInput};
use crate::math::{dot, exp, expm1, ln};
use crate::models::{Info, Model};
use crate::report::Unit::{Fraction, Money, Number, Years};
use crate::report::format::{money, percent};
use crate::report::{Axis, Refusal, ReportBuilder};
use crate::scenario::Error;
use crate::scenario::field::Editor;
use crate::simulation::Job;

const SHORTEST_CURVE: usize = 30;
/// Of a bond's price. Beyond it the model has exploded.
const WIDEST_LOGARITHM: f64 = 50.0;

/// A forward rate that lies further below the expected spot rate than this rests on freak paths.
const MOST_CONVEXITY: f64 = 0.05;

impl Model for Inputs {
    const INFO: Info = Info {
        id: "stochastic-discounting",
        area: "markets",
        title: "Stochastic discounting",
        question: "What is a cash flow worth when interest rates are random, and why do deflators and risk-neutral \
                   pricing agree?",
        keywords: "state price deflator stochastic discount factor pricing kernel Arrow-Debreu arbitrage martingale \
                   test Vasicek yield curve market-consistent economic scenario generator ESG Wüthrich",
        neighbours: &["life-market-value", "growth-optimal-portfolio", "markov-chain-market"],
    };
    const REPRODUCES: &str = "The market of one period";
    const CORRECTS: &str = "Exercise 4.1";
    const ABOUT: &str = include_str!("about.md");

    fn presets() -> Vec<(&'static str, Value)> {
        inputs::presets()
    }

    fn run(&self, report: &mut ReportBuilder) -> Result<(), Error> {
        let valuation = Valuation::new(self)?;
        valuation.add_figures(report, self);
        report.chart("curves", || views::curves(&valuation));
        report.chart("run_off", || views::run_off(&valuation));
        report.table("maturities", || views::maturities(&valuation));
        report.table("reserves", || views::reserves(&valuation));
        let effective = |year: f64| expm1(-ln(valuation.prices[year as usize]) / year);
        if let Some(curve) =
            CurveInput::sampled((1..valuation.prices.len()).map(|year| year as f64), effective)
        {
            report.offer("curve", "Today's curve", Editor::Curve, json!(curve));
        }
        self.market.as_ref().map_or(Ok(()), |market| market.add_to(report))
    }

    fn simulation(&self) -> Result<Option<Job>, Error> {
        self.paths
            .map(|paths| Job::new(Paths::new(self, Valuation::new(self)?), paths, self.seed))
            .transpose()
    }
}

fn years_axis() -> Axis {
    Axis::new("Years from now", Years).whole()
}

/// Its lists are by year from now, and of one length.
struct Valuation {
    rates: Rates,
    payments: Vec<f64>,
    prices: Vec<f64>,
    flat_prices: Vec<f64>,
}

impl Valuation {
    fn new(inputs: &Inputs) -> Result<Self, Error> {
        let Inputs {
            spot_rate: start,
            drift,
            persistence,
            volatility,
            market_price_of_risk: price_of_risk,
            ..
        } = *inputs;
        let rates = Rates { start, drift, persistence, volatility, price_of_risk };
        let last = inputs.cash_flows.iter().map(|due| due.year as usize).fold(1, usize::max);
        let logs = rates.bonds(last.max(SHORTEST_CURVE)).into_iter().map(|bond| bond.ln_price(start));
        let prices: Vec<f64> =
            logs.take_while(|logarithm| logarithm.abs() < WIDEST_LOGARITHM).map(exp).collect();
        if prices.len() <= last {
            let at = if rates.risk_neutral().persistence.abs() > 1.0 {
                "market_price_of_risk"
            } else {
                "persistence"
            };
            return Err(Error::input(
                at,
                format!("Bond prices explode after {} years, before the last payment.", prices.len() - 1),
            ));
        }
        let mut payments = vec![0.0; prices.len()];
        inputs.cash_flows.iter().for_each(|due| payments[due.year as usize] += due.amount);
        let flat = Curve::flat(inputs.technical_rate);
        Ok(Self {
            rates,
            payments,
            flat_prices: (0..prices.len()).map(|year| flat.discount(year as f64)).collect(),
            prices,
        })
    }

    /// Of the payments.
    fn last_year(&self) -> usize {
        self.payments.iter().rposition(|due| *due != 0.0).unwrap_or(0)
    }

    fn add_figures(&self, report: &mut ReportBuilder, inputs: &Inputs) {
        let (value, flat, neutral) = (
            dot(&self.payments, &self.prices),
            dot(&self.payments, &self.flat_prices),
            self.rates.risk_neutral(),
        );
        let mean = |rates: Rates| {
            Fraction.of(rates.long_run_mean().ok_or_else(|| Refusal::because("the rate does not revert")))
        };
        report.headline("value", "Value of the cash flow", Money.of(value));
        report.headline("value_gap", "Above its value at the flat rate", Money.of(value - flat));
        report.headline("real_world_mean", "Long-run rate, real world", mean(self.rates));
        report.headline("risk_neutral_mean", "Long-run rate, risk-neutral", mean(neutral));
        report.figure("flat_value", "Value at the flat rate", Money.of(flat));
        report.figure(
            "risk_neutral_persistence",
            "Risk-neutral persistence k",
            Number.of(neutral.persistence),
        );
        let premium = -inputs.spot_rate
            * inputs.market_price_of_risk
            * inputs.asset_volatility
            * inputs.asset_correlation;
        report.figure("asset_premium", "The asset's consistent risk premium this year", Fraction.of(premium));
        let (value, flat, rate) = (money(value), money(flat), percent(inputs.technical_rate));
        report.summary(format!(
            "On this model's curve the payments are worth {value}. A flat {rate} says {flat}."
        ));
        if neutral.persistence.abs() >= 1.0 {
            report.warn("Under the pricing measure the rate does not revert, so long yields run away.");
        }
        let mut years = self.prices[..=self.last_year()].windows(2).zip(neutral.moments());
        if let Some(year) = years.position(|(pair, (mean, _))| mean - ln(pair[0] / pair[1]) > MOST_CONVEXITY)
        {
            report.warn(format!("From year {year}, paths with deeply negative rates rule the prices. Lower the volatility or the persistence."));
        }
    }
}
