//! Prices and hedges when the economy jumps between a few states.

mod hedging;
mod inputs;
mod market;
mod policy;
mod simulation;
mod stock;
mod views;

pub use inputs::Inputs;
use serde_json::Value;

use self::hedging::{Hedge, closest, jumps_of};
use self::inputs::{MarketInput, StateClaim};
use self::market::Market;
use self::policy::Life;
use self::stock::{Options, poisson_call};
use crate::finance::options::Side;
use crate::math::linear::Closest;
use crate::math::{dot, exp, ln};
use crate::models::{Info, Model};
use crate::report::Unit::{Fraction, Number};
use crate::report::format::{brief, estimate};
use crate::report::{Estimate, Refusal, ReportBuilder};
use crate::scenario::Error;
use crate::simulation::Job;

impl Model for Inputs {
    const INFO: Info = Info {
        id: "markov-chain-market",
        area: "markets",
        title: "Markov chain market",
        question: "If a few economic states drive rates and stocks, what do options and guarantees cost, and what cannot be hedged?",
        keywords: "regime switching arbitrage complete incomplete risk minimisation caplet bond option Asian unit-linked \
                   Poisson jump yield curve Norberg",
        neighbours: &["stochastic-discounting", "life-valuation-portfolio", "option-pricing-fft"],
    };
    const CORRECTS: &str = "(3.5) and (4.8)";
    const ABOUT: &str = include_str!("about.md");

    fn presets() -> Vec<(&'static str, Value)> {
        inputs::presets()
    }

    fn run(&self, report: &mut ReportBuilder) -> Result<(), Error> {
        let study = Study::new(self)?;
        study.add_hedge(report);
        study.add_stock(report);
        study.add_policy(report);
        report.chart("yield_curves", || views::yield_curves(&study));
        report.chart("call_by_stock", || views::calls(&study));
        report.chart("risk_by_bonds", || views::risk_by_bonds(&study));
        let path = std::cell::LazyCell::new(|| views::path(&study));
        report.chart("stock_path", || views::stock_path(&path));
        report.chart("state_path", || (!study.is_poisson()).then(|| views::state_path(&path)));
        report.chart("rate_path", || views::rate_path(&study, &path));
        report.table("prices", || views::prices(&study));
        report.table("holdings", || views::holdings(&study));
        report.table("states", || (!study.is_poisson()).then(|| views::states(&study)));
        report.table("moves", || (!study.is_poisson()).then(|| views::moves(&study)));
        report.table("transitions", || (!study.is_poisson()).then(|| views::transitions(&study)));
        Ok(())
    }

    fn simulation(&self) -> Result<Option<Job>, Error> {
        let (market, life) = (self.checked_market()?, Life::new(&self.mortality, self.term)?);
        self.paths
            .map(|paths| Job::new(simulation::Paths::new(self, market, life), paths, self.seed))
            .transpose()
    }
}

impl Inputs {
    fn checked_market(&self) -> Result<Market, Error> {
        let market = Market::new(&self.market)?;
        if self.start as usize > market.states.len() {
            return Err(Error::input("start", format!("There are only {} states.", market.states.len())));
        }
        if let Some(row) = self.hedging_bonds.iter().position(|maturity| maturity.0 < self.term) {
            return Err(Error::input(
                &format!("hedging_bonds.{row}"),
                "A hedging bond must last until the expiry.",
            ));
        }
        Ok(market)
    }
}

struct Study<'a> {
    inputs: &'a Inputs,
    market: Market,
    life: Life,
    start: usize,
    maturities: Vec<f64>,
    /// Today's price of the bond of each maturity, in each state.
    bonds: Vec<Vec<f64>>,
    /// In each state at the expiry.
    caplet: Vec<f64>,
    bond_call: Result<Vec<f64>, Refusal>,
    options: Options,
}

impl<'a> Study<'a> {
    fn new(inputs: &'a Inputs) -> Result<Self, Error> {
        let (market, life) = (inputs.checked_market()?, Life::new(&inputs.mortality, inputs.term)?);
        let bond_call = match inputs.bond_maturity - inputs.term {
            ..0.0 => Err(Refusal::because("the bond matures before the expiry")),
            left => Ok(market
                .bonds(left)
                .into_iter()
                .map(|bond| Side::Call.payoff(bond, inputs.bond_strike))
                .collect()),
        };
        if let (StateClaim::BondCall, Err(refusal)) = (inputs.hedged, &bond_call) {
            return Err(refusal.clone().blame("bond_maturity", "The call cannot be hedged"));
        }
        let strikes = [inputs.strike, inputs.guarantee].into_iter().filter(|strike| *strike > 0.0);
        let reach = strikes.map(|strike| ln(strike).abs().min(5.0)).fold(0.0, f64::max) + 0.5;
        Ok(Self {
            start: inputs.start as usize - 1,
            maturities: inputs.hedging_bonds.iter().map(|maturity| maturity.0).collect(),
            bonds: inputs.hedging_bonds.iter().map(|maturity| market.bonds(maturity.0)).collect(),
            caplet: market.states.iter().map(|state| (state.rate - inputs.cap).max(0.0)).collect(),
            options: Options::new(&market, inputs.term, reach),
            inputs,
            market,
            life,
            bond_call,
        })
    }

    fn hedge<'b>(&'b self, maturities: &'b [f64]) -> Hedge<'b> {
        let payoffs = match (self.inputs.hedged, &self.bond_call) {
            (StateClaim::BondCall, Ok(payoffs)) => payoffs,
            _ => &self.caplet,
        };
        Hedge { market: &self.market, payoffs, term: self.inputs.term, maturities }
    }

    /// Today's holdings in a state, of each stock and then each bond, for a claim with a price by state and stock.
    fn replication(&self, from: usize, price: &dyn Fn(usize, f64) -> f64) -> Closest {
        let state = &self.market.states[from];
        let bonds = self.bonds.iter().map(|prices| jumps_of(&self.market, from, prices));
        let assets: Vec<Vec<f64>> =
            (0..self.market.stocks).map(|stock| state.gains(stock)).chain(bonds).collect();
        let jumps: Vec<f64> =
            state.exits.iter().map(|exit| price(exit.to, exp(exit.jumps[0])) - price(from, 1.0)).collect();
        closest(state, &assets, &jumps)
    }

    /// What is left of a claim's price in a state, once so many of each bond are bought.
    fn less_bonds(&self, state: usize, price: f64, units: &[f64]) -> f64 {
        let bonds: Vec<f64> = self.bonds.iter().map(|prices| prices[state]).collect();
        price - dot(units, &bonds)
    }

    /// Each holding and then the bank's, for a price with an error: the sum of how far each state's error moves it.
    fn holdings(&self, from: usize, price: &dyn Fn(usize, f64) -> Estimate) -> Vec<Estimate> {
        let moved = |raised: Option<usize>| {
            let value = |state: usize, stock: f64| {
                let found = price(state, stock);
                found.value + if raised == Some(state) { found.error() } else { 0.0 }
            };
            let mut units = self.replication(from, &value).weights;
            // Every stock is worth 1 today.
            let (stocks, bonds) = units.split_at(self.market.stocks);
            units.push(self.less_bonds(from, value(from, 1.0) - stocks.iter().sum::<f64>(), bonds));
            units
        };
        let (middle, others) =
            (moved(None), (0..self.market.states.len()).map(Some).map(moved).collect::<Vec<_>>());
        let error = |asset: usize| {
            others.iter().map(|other| (other[asset] - middle[asset]).abs()).sum::<f64>() + 1e-10
        };
        (0..middle.len()).map(|asset| Estimate::numerical(middle[asset], error(asset))).collect()
    }

    fn is_complete(&self, state: usize) -> bool {
        self.replication(state, &|_, _| 0.0).rank == self.market.states[state].exits.len()
    }

    fn add_hedge(&self, report: &mut ReportBuilder) {
        let (hedge, start) = (self.hedge(&self.maturities), self.start);
        let price = |payoffs: &Vec<f64>| self.market.prices(payoffs, hedge.term)[start];
        let is_caplet = matches!(self.inputs.hedged, StateClaim::Caplet);
        report.headline_if(is_caplet, "caplet", "Caplet", Number.of(price(&self.caplet)));
        report.headline_if(
            !is_caplet,
            "bond_call",
            "Call on the bond",
            Number.of(crate::report::borrowed(&self.bond_call).map(price)),
        );
        report.figure("bond", "Bond to the expiry", Number.of(self.market.bonds(hedge.term)[start]));
        report.figure("long_yield", "Yield of a very long bond", Fraction.of(self.long_yield()));
        let (bare, left) = (self.hedge(&[]).risk(start), hedge.risk(start));
        let share = match bare.value {
            ..1e-12 => Err(Refusal::because("the claim has no risk")),
            _ => Ok(left.combine(bare, |left, bare| 1.0 - crate::math::powi(left / bare, 2))),
        };
        report.figure("unhedged_deviation", "Standard deviation of its cost, unhedged", Number.of(bare));
        report.headline(
            "hedged_deviation",
            "Its risk after the hedge, as a standard deviation",
            Number.of(left),
        );
        report.headline("hedged_share", "Share of its variance that is hedged", Fraction.of(share));
        if let Some(units) = hedge.at(0.0)[start].weights.first() {
            report.figure("hedge_units", "Units of the first hedging bond", Number.of(*units));
        }
        let cost = match bare.value {
            ..1e-12 => {
                format!("The call on the stock costs {}.", estimate(self.stock_call(), Number))
            }
            _ => format!(
                "The {} costs {}, and bonds take its standard deviation from {} to {}.",
                if is_caplet { "caplet" } else { "call on the bond" },
                brief(self.market.prices(hedge.payoffs, hedge.term)[start], Number),
                estimate(bare, Number),
                estimate(left, Number)
            ),
        };
        report.summary(format!("The market is free of arbitrage, and {}. {cost}", self.completeness()));
        if self.market.is_ambiguous {
            report.warn("The stocks do not fix the intensities. The prices are for one choice of many: that whose least intensity is largest, up to one a year.");
        }
        if left.value > 0.0 && hedge.is_blurred() {
            report.warn("Some of these bonds move alike to nine digits, so they count as one. Bonds that mature nearer to the expiry hedge better.");
        }
    }

    fn completeness(&self) -> &'static str {
        match (0..self.market.states.len()).all(|state| self.is_complete(state)) {
            true if self.market.is_ambiguous => "complete only once the bonds' prices are given",
            true => "with these stocks and bonds it is complete",
            false => "with these stocks and bonds it is incomplete, so prices rest on the intensities",
        }
    }

    fn is_poisson(&self) -> bool {
        matches!(self.inputs.market, MarketInput::Poisson { .. })
    }

    fn stock_call(&self) -> Estimate {
        self.options.call(self.start, 1.0, self.inputs.strike)
    }

    /// The forward rate far ahead, with how much it still changes there.
    fn long_yield(&self) -> Estimate {
        let [early, middle, late] = [100.0, 200.0, 300.0].map(|term| ln(self.market.bonds(term)[self.start]));
        let (before, after) = ((early - middle) / 100.0, (middle - late) / 100.0);
        Estimate::numerical(after, 10.0 * (after - before).abs() + 1e-10)
    }

    fn add_stock(&self, report: &mut ReportBuilder) {
        let Inputs { term, strike, .. } = *self.inputs;
        report.headline("stock_call", "Call on the stock", Number.of(self.stock_call()));
        report.figure(
            "stock_put",
            "Put on the stock",
            Number.of(self.options.0[self.start].price(Side::Put, strike)),
        );
        if self.is_poisson() {
            let call = Estimate::numerical(poisson_call(&self.market, term, strike), 1e-10 * (1.0 + strike));
            report.figure("poisson_call", "Call, as a sum over the number of jumps", Number.of(call));
            report.figure(
                "poisson_intensity",
                "Pricing intensity",
                Number.of(self.market.states[0].leaving()),
            );
        }
    }

    fn policy(&self, state: usize, stock: f64) -> Estimate {
        self.options
            .guaranteed(state, stock, self.inputs.guarantee)
            .map(|price| price * self.life.alive(self.inputs.term))
    }

    fn add_policy(&self, report: &mut ReportBuilder) {
        report.headline(
            "policy_premium",
            "Single premium of the policy",
            Number.of(self.policy(self.start, 1.0)),
        );
        let risk = Some(self.life.plain_risk(&self.market, self.start, self.inputs.term))
            .filter(|risk| *risk < 1e100);
        let risk = risk.ok_or_else(|| Refusal::because("it is too large to compute"));
        report.figure(
            "plain_policy_risk",
            "Variance that no hedge removes, with no guarantee",
            Number.of(risk),
        );
    }
}
