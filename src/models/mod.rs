//! The models. Each is a folder with its inputs, its run, its presets and an `about.md`.

pub mod premiums {
    pub mod adverse_selection;
    pub mod deductibles;
    pub mod distortion;
    pub mod principles;
    pub mod risk_capital;
    pub mod risk_measures;
    pub mod ruin_target;
}
pub mod losses {
    pub mod aggregate_loss;
    pub mod extreme_values;
    pub mod loss_fit;
    pub mod robust_pareto;
    pub mod tail_bound;
}
pub mod ruin {
    mod axes;
    pub(super) mod catastrophes;
    pub mod discrete_time;
    pub mod finite_time;
    pub mod long_memory;
    mod methods;
    mod portfolio;
    pub mod stable_diffusion;
    pub mod surplus;
    mod treaty;
    pub mod ultimate;
}
pub mod reinsurance {
    pub mod cat_bond;
    pub mod dependent_layers;
    pub mod dynamic_retention;
    pub mod largest_claim;
    pub mod optimal_retention;
    pub mod programme;
}
pub mod solvency {
    pub mod capital_and_dividends;
    pub mod iterated;
    pub mod mismatch;
    pub mod portfolio_var;
    pub mod replication;
}
pub mod dependence {
    pub(super) mod clouds;
    pub mod copula_fit;
    pub mod shock_credit;
    pub mod shock_losses;
    pub mod tail_dependence;
}
pub mod reserving {
    pub mod chain_ladder;
    pub mod chain_ladder_bias;
    pub mod mortgage_insurance;
    pub mod tweedie;
    pub mod ulae;
}
pub mod rating {
    pub mod bonus_malus;
    pub mod credibility;
    pub mod deductible_loan;
    pub mod relativities;
    pub mod spatial;
}
pub mod life {
    pub mod contingencies;
    pub mod gao;
    pub mod gao_hedging;
    pub mod individual;
    pub mod market_value;
    mod policy;
    pub mod random_interest;
    pub mod valuation_portfolio;
}
pub mod pensions {
    pub mod funding;
    pub mod guarantee;
    pub mod risk_sharing;
}
pub mod markets {
    pub mod discounting;
    pub mod equilibrium;
    pub mod growth_optimal;
    pub mod insurer_value;
    pub mod markov_chain;
    pub mod mortgage_pool;
    pub mod savings;
}
pub mod options {
    pub mod fourier;
    pub mod heston;
    pub mod implied_tree;
    pub mod smile_factors;
    mod terms;
}
pub mod statistics {
    pub mod default_scoring;
    pub mod efficiency;
    pub mod money_demand;
    pub mod return_prediction;
    pub mod stable_law;
}
pub mod mortality;

mod entry;
#[cfg(test)]
mod example;
#[cfg(test)]
mod index;

use schemars::JsonSchema;
use serde::de::DeserializeOwned;
use serde_json::Value;

use self::Engine::{
    Capital, Claims, Dependence, Front, Life, Markets, Options, Policies, Pricing, Rating, Reinsurance,
    Reserving, Ruin, Statistics, Valuation,
};
pub use self::entry::{Code, Engine, Entry};
use crate::report::ReportBuilder;
use crate::scenario::Error;
use crate::simulation::Job;

/// Every model, in the order of the home page, with the engine that runs it in a browser.
pub const CATALOGUE: &[Entry] = &[
    Entry::of::<premiums::principles::Inputs>(Front),
    Entry::of::<premiums::deductibles::Inputs>(Front),
    Entry::of::<premiums::ruin_target::Inputs>(Capital),
    Entry::of::<premiums::risk_capital::Inputs>(Capital),
    Entry::of::<premiums::risk_measures::Inputs>(Pricing),
    Entry::of::<premiums::distortion::Inputs>(Pricing),
    Entry::of::<premiums::adverse_selection::Inputs>(Pricing),
    Entry::of::<losses::loss_fit::Inputs>(Claims),
    Entry::of::<losses::extreme_values::Inputs>(Claims),
    Entry::of::<losses::robust_pareto::Inputs>(Claims),
    Entry::of::<losses::aggregate_loss::Inputs>(Claims),
    Entry::of::<losses::tail_bound::Inputs>(Capital),
    Entry::of::<ruin::ultimate::Inputs>(Front),
    Entry::of::<ruin::finite_time::Inputs>(Ruin),
    Entry::of::<ruin::surplus::Inputs>(Ruin),
    Entry::of::<ruin::discrete_time::Inputs>(Ruin),
    Entry::of::<ruin::stable_diffusion::Inputs>(Ruin),
    Entry::of::<ruin::long_memory::Inputs>(Ruin),
    Entry::of::<reinsurance::programme::Inputs>(Reinsurance),
    Entry::of::<reinsurance::optimal_retention::Inputs>(Capital),
    Entry::of::<reinsurance::dynamic_retention::Inputs>(Capital),
    Entry::of::<reinsurance::dependent_layers::Inputs>(Reinsurance),
    Entry::of::<reinsurance::largest_claim::Inputs>(Reinsurance),
    Entry::of::<reinsurance::cat_bond::Inputs>(Pricing),
    Entry::of::<solvency::capital_and_dividends::Inputs>(Capital),
    Entry::of::<solvency::portfolio_var::Inputs>(Dependence),
    Entry::of::<solvency::mismatch::Inputs>(Valuation),
    Entry::of::<solvency::iterated::Inputs>(Valuation),
    Entry::of::<solvency::replication::Inputs>(Valuation),
    Entry::of::<dependence::copula_fit::Inputs>(Dependence),
    Entry::of::<dependence::tail_dependence::Inputs>(Dependence),
    Entry::of::<dependence::shock_losses::Inputs>(Dependence),
    Entry::of::<dependence::shock_credit::Inputs>(Dependence),
    Entry::of::<reserving::chain_ladder::Inputs>(Reserving),
    Entry::of::<reserving::tweedie::Inputs>(Reserving),
    Entry::of::<reserving::chain_ladder_bias::Inputs>(Reserving),
    Entry::of::<reserving::ulae::Inputs>(Reserving),
    Entry::of::<reserving::mortgage_insurance::Inputs>(Reserving),
    Entry::of::<rating::credibility::Inputs>(Rating),
    Entry::of::<rating::bonus_malus::Inputs>(Rating),
    Entry::of::<rating::relativities::Inputs>(Rating),
    Entry::of::<rating::deductible_loan::Inputs>(Rating),
    Entry::of::<rating::spatial::Inputs>(Rating),
    Entry::of::<life::contingencies::Inputs>(Policies),
    Entry::of::<life::market_value::Inputs>(Policies),
    Entry::of::<life::valuation_portfolio::Inputs>(Policies),
    Entry::of::<life::random_interest::Inputs>(Policies),
    Entry::of::<life::individual::Inputs>(Policies),
    Entry::of::<life::gao::Inputs>(Front),
    Entry::of::<life::gao_hedging::Inputs>(Life),
    Entry::of::<mortality::lee_carter::Inputs>(Life),
    Entry::of::<mortality::fan_chart::Inputs>(Life),
    Entry::of::<mortality::backtest::Inputs>(Life),
    Entry::of::<mortality::biclustering::Inputs>(Life),
    Entry::of::<pensions::funding::Inputs>(Policies),
    Entry::of::<pensions::guarantee::Inputs>(Valuation),
    Entry::of::<pensions::risk_sharing::Inputs>(Valuation),
    Entry::of::<markets::discounting::Inputs>(Valuation),
    Entry::of::<markets::insurer_value::Inputs>(Valuation),
    Entry::of::<markets::mortgage_pool::Inputs>(Markets),
    Entry::of::<markets::savings::Inputs>(Markets),
    Entry::of::<markets::markov_chain::Inputs>(Markets),
    Entry::of::<markets::growth_optimal::Inputs>(Markets),
    Entry::of::<markets::equilibrium::Inputs>(Markets),
    Entry::of::<options::heston::Inputs>(Options),
    Entry::of::<options::fourier::Inputs>(Options),
    Entry::of::<options::implied_tree::Inputs>(Options),
    Entry::of::<options::smile_factors::Inputs>(Options),
    Entry::of::<statistics::stable_law::Inputs>(Statistics),
    Entry::of::<statistics::return_prediction::Inputs>(Statistics),
    Entry::of::<statistics::default_scoring::Inputs>(Statistics),
    Entry::of::<statistics::money_demand::Inputs>(Statistics),
    Entry::of::<statistics::efficiency::Inputs>(Statistics),
];

/// The live tiles of the home page: a model, the path of one input, a figure and a chart.
pub const TILES: [[&str; 4]; 4] = [
    ["premiums", "tail_probability", "premium", "density"],
    ["deductibles", "deductible.amount", "premium_per_loss", "premium_by_level"],
    ["ruin", "capital", "ruin_probability", "ruin_curve"],
    ["gao", "curve.rate", "value", "value_by_rate"],
];

/// A model is its inputs, with a pure function from them to a report.
pub trait Model: DeserializeOwned + JsonSchema {
    const INFO: Info;
    /// For the index of models: the source's printed results that tests check, and its faults that are put right.
    #[cfg_attr(not(test), expect(dead_code))]
    const REPRODUCES: &str = "";
    #[cfg_attr(not(test), expect(dead_code))]
    const CORRECTS: &str = "";
    /// "How it is computed", in Markdown with TeX between dollar signs.
    const ABOUT: &str;

    /// Each is a title and the inputs that differ from the defaults. The first is the default.
    fn presets() -> Vec<(&'static str, Value)>;

    /// The inputs are within their ranges. An error is for inputs that contradict each other; a
    /// method that does not apply is a figure with a reason.
    fn run(&self, report: &mut ReportBuilder) -> Result<(), Error>;

    /// The simulation or search that adds to that report. Every worker builds it, so it should be quick to build.
    fn simulation(&self) -> Result<Option<Job>, Error> {
        Ok(None)
    }
}

#[derive(Clone, Copy)]
pub struct Info {
    pub id: &'static str,
    /// The name of the folder that the model's own is in.
    pub area: &'static str,
    pub title: &'static str,
    pub question: &'static str,
    /// Other words that people search for it by. The first three count most.
    pub keywords: &'static str,
    /// The models that its page points on to.
    pub neighbours: &'static [&'static str],
}

/// Inputs that have passed their schema, as their Rust type.
pub fn typed<T: DeserializeOwned>(inputs: &Value) -> Result<T, Error> {
    T::deserialize(inputs).map_err(|error| Error::input("", error.to_string()))
}
