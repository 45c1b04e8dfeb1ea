use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::json;

use super::bootstrap::MOST_SAMPLES;
use super::losses::{Basis, Losses};
use crate::risk::fit::{Estimator, Family, Statistic};
use crate::risk::severity::SeverityInput;
use crate::scenario::attributes::{flag, fraction, input, positive_money};
use crate::simulation::{paths, seed};

const TERMS: &str = "Deductibles and limits";
const TESTS: &str = "Tests of fit";
const CLOSER_LOOK: &str = "A closer look";

#[derive(Deserialize, JsonSchema)]
pub struct Inputs {
    /// # Losses
    #[schemars(transform = input(json!({ "sample": "danish-profits" })))]
    pub losses: Losses,
    /// # Estimator
    #[schemars(transform = input(json!("anderson-darling")))]
    pub estimator: EstimatorInput,
    /// # Level of the quantile
    #[schemars(transform = fraction(0.995).between(0.001, 0.999999).slider(0.8, 0.999))]
    pub level: f64,
    /// # Families
    #[schemars(transform = input(json!({})))]
    pub families: Families,
    /// # Reporting threshold
    /// Smaller losses were never recorded, and the fit allows for that. Any in the data are left out.
    #[schemars(transform = positive_money(1.0).off().folded(TERMS))]
    pub threshold: Option<f64>,
    /// # Limit on every loss
    /// A loss that reaches it, from the ground up, is only known to be at least that large.
    #[schemars(transform = positive_money(20.0).off().folded(TERMS))]
    pub limit: Option<f64>,
    /// # A table of claims gives
    #[schemars(transform = input(json!("ground-up")).folded(TERMS))]
    pub basis: Basis,
    /// # Bootstrap samples
    /// Each is drawn from a fitted law and fitted afresh, which gives the p-values.
    #[schemars(transform = paths(1000)
        .between(100.0, MOST_SAMPLES).log_slider(100.0, MOST_SAMPLES).folded(TESTS))]
    pub paths: Option<u32>,
    /// # Half-sample tests
    /// Quick p-values for any number of losses. They vary a good deal with the seed.
    #[schemars(transform = flag(false).folded(TESTS))]
    pub half_sample: bool,
    /// # Significance level
    #[schemars(transform = fraction(0.05).between(0.001, 0.5).slider(0.01, 0.2).folded(TESTS))]
    pub significance: f64,
    /// # Seed
    #[schemars(transform = seed().folded(TESTS))]
    pub seed: u32,
    /// # Fit the tail on its own, above
    /// The excesses over this amount get a generalised Pareto law, by maximum likelihood.
    #[schemars(transform = positive_money(2.0).off().folded(CLOSER_LOOK))]
    pub tail_threshold: Option<f64>,
    /// # Retention
    /// For the table of limited means and mean excesses. Otherwise about a tenth of the losses exceed it.
    #[schemars(transform = positive_money(5.0).off().folded(CLOSER_LOOK))]
    pub retention: Option<f64>,
    /// # A law to compare
    /// It is tested as it stands, so it should not come from these same losses.
    #[schemars(transform = input(json!({ "family": "lognormal" })).off().folded(CLOSER_LOOK))]
    pub given_severity: Option<SeverityInput>,
}

#[derive(Clone, Copy, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum EstimatorInput {
    /// # Maximum likelihood
    /// It gives standard errors, and ranks the families by AIC.
    MaximumLikelihood,
    /// # Least A², Anderson-Darling
    /// The squared gap between the fitted and observed distributions, with most weight in the tails.
    AndersonDarling,
    /// # Least W², Cramér-von Mises
    /// The squared gap between the fitted and observed distributions.
    CramerVonMises,
    /// # Least D, Kolmogorov-Smirnov
    /// The largest gap between the fitted and observed distributions.
    KolmogorovSmirnov,
    /// # Least V, Kuiper
    /// The largest gap above the observed distribution plus the largest below.
    Kuiper,
    /// # Moments
    /// As many moments as the family has parameters. The largest losses decide it.
    Moments,
}

#[derive(Deserialize, JsonSchema)]
pub struct Families {
    /// # Lognormal
    #[schemars(transform = flag(true))]
    lognormal: bool,
    /// # Pareto
    #[schemars(transform = flag(true))]
    pareto: bool,
    /// # Burr
    #[schemars(transform = flag(true))]
    burr: bool,
    /// # Weibull
    #[schemars(transform = flag(true))]
    weibull: bool,
    /// # Gamma
    #[schemars(transform = flag(true))]
    gamma: bool,
    /// # Exponential
    #[schemars(transform = flag(true))]
    exponential: bool,
    /// # Mixture of two exponentials
    #[schemars(transform = flag(true))]
    exponential_mixture: bool,
}

impl From<EstimatorInput> for Estimator {
    fn from(input: EstimatorInput) -> Self {
        match input {
            EstimatorInput::MaximumLikelihood => Self::Likelihood,
            EstimatorInput::AndersonDarling => Self::Distance(Statistic::AndersonDarling),
            EstimatorInput::CramerVonMises => Self::Distance(Statistic::CramerVonMises),
            EstimatorInput::KolmogorovSmirnov => Self::Distance(Statistic::KolmogorovSmirnov),
            EstimatorInput::Kuiper => Self::Distance(Statistic::Kuiper),
            EstimatorInput::Moments => Self::Moments,
        }
    }
}

impl Families {
    pub fn chosen(&self) -> Vec<Family> {
        let all = [
            (self.lognormal, Family::Lognormal),
            (self.pareto, Family::Pareto),
            (self.burr, Family::Burr),
            (self.weibull, Family::Weibull),
            (self.gamma, Family::Gamma),
            (self.exponential, Family::Exponential),
            (self.exponential_mixture, Family::ExponentialMixture),
        ];
        all.into_iter().filter_map(|(is_chosen, family)| is_chosen.then_some(family)).collect()
    }
}
